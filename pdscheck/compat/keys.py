"""Our rule codes as NASA validate's message keys.

An entry is for `code:variant`, a code or a topic; the most exact wins. Its value names one key,
or several where NASA reports one cause in several ways. A key's first word is its severity,
unless `@SEVERITY` follows it.
"""

from __future__ import annotations

from typing import NamedTuple

from pdscheck.compat.options import Request
from pdscheck.model import Finding, Severity

BEYOND_NASA = "info.validation.general@WARNING"
"""For a fault that NASA does not look for and the archive accepts: shown, but no failure."""
_GENERAL = "info.validation.general"
_INVALID_LABEL = "error.validation.invalid_label"
TABLE_DEFINITION = "error.label.table_definition_problem"
_OBJECT = "error.label.invalid_object_definition"
_FORMAT_FAULTS = {
    "left": "table.field_value_not_left_justified",
    "precision": "table.field_value_format_precision_mismatch",
    "right": "table.field_value_not_right_justified",
    "specifier": "table.field_value_format_specifier_mismatch",
    "width": "table.field_value_too_long",
}
_NO_SCHEMATRON = "warning.label.missing_schematron_spec"

ERRORS = {
    "array": "error.array.bad_file_read",
    "array.checksum": "error.label.checksum_mismatch",
    "array.constant": "warning.array.invalid_special_constant",
    "array.statistics": "error.array.value_out_of_min_max_range",
    "array.statistics:scaled_maximum": "error.array.value_out_of_scaled_min_max_range",
    "array.statistics:scaled_minimum": "error.array.value_out_of_scaled_min_max_range",
    "checksum": "error.label.missing_checksum",
    "context": "error.label.context_ref_not_found",
    "context.unavailable": "error.label.unresolvable_resource",
    "field": "error.table.field_value_data_type_mismatch",
    "field.constant": "warning.field.invalid_special_constant",
    "field.cut": BEYOND_NASA,
    "field.length": "error.table.field_value_too_long",
    "field.statistics": "error.table.field_value_out_of_min_max_range",
    **{f"field.validation_format:{way}": f"error.{key}" for way, key in _FORMAT_FAULTS.items()},
    "file": "error.label.missing_file",
    "file.checksum": "error.label.checksum_mismatch",
    "file.claimed_twice": "error.label.file_areas_duplicated_reference",
    "file.missing:outside": "error.directory.unallowed_name",
    "file.size": "error.label.filesize_mismatch",
    "fits": BEYOND_NASA,
    "format.pdfa": "error.pdf.file.not_pdfa_compliant",
    "format.structure": BEYOND_NASA,
    "format.structure:jpeg": "error.file.not_jpeg_compliant",
    "format.structure:mp4": "error.file.not_mp4_m4a_compliant",
    "format.structure:png": "error.file.not_png_compliant",
    "format.structure:wav": "error.file.not_wav_compliant",
    "format.structure:wav_length": "warning.file.not_wav_mimetype",
    "identifier": "error.label.schema",
    "identifier.duplicate": "error.label.duplicate_identifier",
    "identifier.line_break": "error.validation.invalid_field_value",
    "identifier.local_unknown": "error.label.local_identifier_not_found",
    "identifier.syntax": BEYOND_NASA,
    "input": "error.validation.internal_error",
    "internal": "error.validation.internal_error",
    "inventory.duplicate": "error.inventory.duplicate_lidvid",
    "inventory.no_version": "error.integrity.missing_version",
    "inventory.prefix": "error.integrity.missing_parent_prefix",
    "inventory.records": "error.table.records_mismatch",
    "inventory.status": "error.inventory_table.invalid_member_status",
    "label": "error.label.schema",
    "label.count": _OBJECT,
    "label.incomplete_class": _INVALID_LABEL,
    "label.incomplete_class:data_type": "error.validation.unknown_value",
    "label.incomplete_class:file_name": "error.validation.unknown_value",
    "label.numbering": _OBJECT,
    "label.time_order": BEYOND_NASA,
    "layout": TABLE_DEFINITION,
    "layout.bits_outside": "error.table.bad_field_read",
    "layout.bits_overlap": "error.table.field_value_overlap",
    "layout.format": BEYOND_NASA,
    "layout.format:flag": _OBJECT,
    "layout.on_delimiter": "error.table.record_length_mismatch",
    "layout.outside": "error.table.bad_field_read",
    "layout.outside:group": TABLE_DEFINITION,
    "layout.overlap": "error.table.field_value_overlap",
    "member": "error.integrity.member_not_found",
    "name.case_clash": "error.validation.file_naming_problem",
    "name.file": "error.file.name_has_invalid_characters",
    "name.file:length": "error.file.name_too_long",
    "name.file:prohibited": "error.file.unallowed_name",
    "name.file:system": "error.file.unallowed_base_name",
    "name.folder": "error.directory.unallowed_name",
    "name.folder:characters": "error.directory.name_has_invalid_characters",
    "name.folder:length": "error.directory.name_too_long",
    "object": _OBJECT,
    "object.checksum": "error.label.checksum_mismatch",
    "object.extent:array": "error.array.bad_file_read",
    "object.extent:delimited": "error.table.records_mismatch",
    "object.tiff": BEYOND_NASA,
    "object.extent:table": TABLE_DEFINITION,
    "previous": BEYOND_NASA,
    "schema": "error.label.schema",
    "schema.unavailable": "error.label.unresolvable_resource",
    "schema.unavailable:catalog_schematron": "error.catalog.unresolvable_schematron",
    "schema.unavailable:catalog_xsd": "error.catalog.unresolvable_schema",
    "schema.unavailable:schematron": "error.label.schematron",
    "schema.unusable:schematron": "error.label.schematron",
    "schematron": "error.label.schematron",
    "table": "error.table.bad_file_read",
    "table.fields": "error.table.fields_mismatch",
    "table.longest_record": "error.table.record_length_mismatch",
    "table.quote": "error.validation.invalid_field_value",
    "table.record_delimiter:crlf": "error.table.missing_CRLF",
    "table.record_delimiter:lf": "error.table.missing_LF",
    "table.record_length": "error.table.record_length_mismatch",
    "table.record_length:gained_cr": "error.table.missing_LF",
    "table.records": "error.table.records_mismatch",
    "table.start": BEYOND_NASA,
    "xml": "error.label.schema",
}
"""For findings that are errors or incomplete."""

_BY_EXTENSION = {
    **{name: name for name in ("gif", "html", "latex", "postscript", "tiff")},
    "eps": "encapsulated_postscript",
    "mpeg4": "mp4",
    "excel": "msexcel",
    "word": "msword",
}
OTHERS = {
    "array.constant": "warning.array.invalid_special_constant",
    "array.constant:sign": _GENERAL,
    "array.range": "warning.array.value_out_of_special_constant_min_max_range",
    "context.mismatch": "warning.label.context_ref_mismatch",
    "field.constant": "warning.field.invalid_special_constant",
    "field.constant:sign": _GENERAL,
    **{f"field.format:{way}": f"warning.{key}" for way, key in _FORMAT_FAULTS.items()},
    "field.range": "warning.table.field_value_out_of_special_constant_min_max_range",
    "file.name_case": "warning.label.file_ref_case_mismatch",
    "file.undescribed": "warning.data.not_described",
    "file.unlabelled": "warning.file.not_referenced_in_label",
    "format.extension:encoded": "error.validation.file_naming_problem@WARNING",
    **{
        f"format.extension:{variant}": f"warning.file.not_{name}_mimetype"
        for variant, name in _BY_EXTENSION.items()
    },
    "format.structure:wav_length": "warning.file.not_wav_mimetype",
    "label.mixed_models": "warning.integrity.pds4_version_mismatch",
    "member.superseded": "info.integrity.unreferenced_file",
    "member.unlisted": "warning.integrity.unreferenced_member",
    "name.reserved:folder": "warning.sub_directory.unallowed_name",
    "name.reserved:label": "warning.file.reserved_name_mismatch",
    "object.order": "warning.data_objects.out_of_order",
    "reference.missing": "warning.integrity.reference_not_found",
    "schema.versions": "warning.label.schema",
    "schema.versions:model": _GENERAL,
    "schematron": "warning.label.schematron",
    "schematron.info": "info.label.schematron",
    "schematron.reference:absent": _NO_SCHEMATRON,
    "schematron.reference:bad_type": f"warning.label.bad_schematypens {_NO_SCHEMATRON}",
    "schematron.reference:no_type": f"warning.label.missing_schematypens {_NO_SCHEMATRON}",
    "schematron.reference:spacing": (
        f"warning.label.bad_schematypens {_NO_SCHEMATRON} warning.label.schema"
    ),
    "schematron.warning:white_space": _GENERAL,
    "table.gap_text": "warning.table.characters_between_fields",
}
"""For warnings and notes. Those that NASA has no key for become `info.validation.general`."""

_RESTATED = ("schema.invalid", "schematron.error")


class Key(NamedTuple):
    name: str
    severity: str


UNREAD_ARRAY = Key("error.array.bad_file_read", "ERROR")


def entry(table: dict[str, str], code: str, variant: str = "") -> str:
    names = (f"{code}:{variant}", code, code.partition(".")[0])
    return next((table[name] for name in names if name in table), "")


def keys_for(finding: Finding, standard: str, request: Request) -> list[Key]:
    is_error = finding.severity in (Severity.ERROR, Severity.INCOMPLETE)
    if standard == "pds3":
        return [Key(_INVALID_LABEL, "ERROR" if is_error else finding.severity.upper())]
    if finding.code == "member.missing" and request.lenient_membership:
        written = "warning.integrity.member_not_found"
    elif finding.code == "context.mismatch" and request.quiet_context:
        written = "info.label.context_ref_mismatch"
    elif finding.code == "layout.on_delimiter" and request.skip_content:
        written = BEYOND_NASA
    elif is_error:
        written = entry(ERRORS, finding.code, finding.variant) or _INVALID_LABEL
    else:
        written = entry(OTHERS, finding.code, finding.variant) or _GENERAL
    if written == BEYOND_NASA and finding.severity is Severity.INCOMPLETE:
        written = ERRORS["internal"]
    restated = [entry(ERRORS, code) for code in finding.silenced if code in _RESTATED]
    if restated and written == BEYOND_NASA:
        written = ""
    return [_key(each) for each in dict.fromkeys((*written.split(), *restated))]


def _key(written: str) -> Key:
    name, _, severity = written.partition("@")
    return Key(name, severity or name.partition(".")[0].upper())
