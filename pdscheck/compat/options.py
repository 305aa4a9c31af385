"""NASA validate's options: their spellings, their keys in a config file, and what they set."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from pdscheck.model import UsageError

RULES = ("pds4.label", "pds4.folder", "pds4.collection", "pds4.bundle", "pds3.volume")
STYLES = ("full", "json", "xml")
LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR")


@dataclass
class Request:
    """What one command line asks for."""

    targets: list[str] = field(default_factory=list)
    target_manifest: str = ""
    rule: str = ""
    extension: str = "xml"
    local: bool = False
    report_file: str = ""
    style: str = "full"
    verbose: int = 2
    max_errors: int = 100_000
    schemas: list[str] = field(default_factory=list)
    schematrons: list[str] = field(default_factory=list)
    catalogs: list[str] = field(default_factory=list)
    checksum_manifest: str = ""
    base_path: str = ""
    skip_content: bool = False
    skip_products: bool = False
    skip_context: bool = False
    quiet_context: bool = False
    context_products: str = ""
    update_context: bool = False
    allow_unlabeled: bool = False
    lenient_membership: bool = False
    strict_fields: bool = False
    complete_descriptions: bool = False
    spot_check: int = 0
    every_nth: int = 1
    progress: int = 0
    pdf_error_dir: str = ""
    alternate_paths: list[str] = field(default_factory=list)
    debug: bool = False
    help: bool = False
    version: bool = False
    deprecated: list[str] = field(default_factory=list)
    """The deprecated options that were used."""

    @property
    def checks_membership(self) -> bool:
        return self.rule in ("pds4.collection", "pds4.bundle")


class Option(NamedTuple):
    short: str
    long: str
    value: str
    """Empty for a switch; it ends in `...` if several may follow."""
    attribute: str
    """Of Request; empty if the option has no effect."""
    keys: str
    """Its names in a config file, after `validate.`."""
    help: str
    """Empty for a deprecated option."""


# fmt: off
OPTIONS = (
    Option("t", "target", "PATH...", "targets", "target", "Labels or folders to check."),
    Option("", "target-manifest", "FILE", "target_manifest", "targetManifest",
           "More targets, one a line."),
    Option("R", "rule", "NAME", "rule", "rule", f"One of {', '.join(RULES)}."),
    Option("e", "label-extension", "EXT", "extension", "extension", "xml (the default) or lblx."),
    Option("L", "local", "", "local", "local", "Stay in the target folder."),
    Option("r", "report-file", "FILE", "report_file", "report", "Write the report there."),
    Option("s", "report-style", "STYLE", "style", "reportStyle", "full (text), json or xml."),
    Option("v", "verbose", "N", "verbose", "verbose",
           "Lowest severity shown: 1 info, 2 warning (the default), 3 error."),
    Option("E", "max-errors", "N", "max_errors", "maxErrors", "End the report after N errors."),
    Option("c", "config", "FILE", "", "", "Read settings from a properties file."),
    Option("x", "schema", "FILE...", "schemas", "schema", "XSD files to use."),
    Option("S", "schematron", "FILE...", "schematrons", "schematron", "Schematron files to use."),
    Option("C", "catalog", "FILE...", "catalogs", "catalog", "OASIS XML catalogs."),
    Option("M", "checksum-manifest", "FILE", "checksum_manifest", "checksum",
           "Compare files with a list of MD5 checksums."),
    Option("B", "base-path", "DIR", "base_path", "basePath", "Where that list's paths start."),
    Option("D", "skip-content-validation", "", "skip_content", "skipContentValidation",
           "Do not look at data files."),
    Option("", "skip-product-validation", "", "skip_products", "ignoreProductValidation",
           "Check only membership and references."),
    Option("", "skip-context-validation", "", "skip_context", "skipContextValidation",
           "Do not look context references up."),
    Option("", "skip-context-reference-check", "", "", "skipContextReferenceCheck",
           "Accepted; it has no effect."),
    Option("", "disable-context-mismatch-warnings", "", "quiet_context",
           "disableContextMismatchWarnings", "Make context name and type differences info."),
    Option("", "add-context-products", "FILE", "context_products", "addContextProducts",
           "More context products, as JSON."),
    Option("u", "update-context-products", "", "update_context", "updateContextProducts",
           "Download the list of context products anew."),
    Option("", "allow-unlabeled-files", "", "allow_unlabeled", "allowUnlabeledFiles",
           "Do not warn of files that no label names."),
    Option("", "skip-strict-collection-membership", "", "lenient_membership",
           "skipStrictCollectionMembership", "Make an absent member a warning."),
    Option("", "strict-field-checks", "", "strict_fields", "strictFieldChecks checkInbetweenFields",
           "Warn of text between the fields of a character table."),
    Option("", "complete-descriptions", "", "complete_descriptions", "completeDescriptions",
           "Warn of bytes that no object covers."),
    Option("", "spot-check-data", "N", "spot_check", "spotCheckData",
           "Accepted; every record is read all the same."),
    Option("", "everyN", "N", "every_nth", "everyN", "Check only every Nth label of a folder."),
    Option("", "progressN", "N", "progress", "progressN", "Print progress every N products."),
    Option("", "pdf-error-dir", "DIR", "pdf_error_dir", "pdfErrorDir",
           "Write the details of PDF/A faults there."),
    Option("", "alternate_file_paths", "DIR...", "alternate_paths", "",
           "More folders that hold members."),
    Option("", "debug-mode", "", "debug", "", "The same as -v 0."),
    Option("h", "help", "", "help", "", "Show this text."),
    Option("V", "version", "", "version", "", "Show the version."),
    Option("", "no-data-check", "", "skip_content", "noDataCheck", ""),
    Option("f", "force", "", "", "force", ""),
    Option("m", "model-version", "VERSION", "", "model", ""),
)
# fmt: on

_CHOICES = {"rule": RULES, "style": STYLES, "extension": ("xml", "lblx")}
_RANGES = {"verbose": range(4), "every_nth": range(1, 2**63), "max_errors": range(1, 2**63)}


def apply(option: Option, values: list[str], request: Request, written: str) -> None:
    """Set what an option sets, or add to it if it is a list. `written` is for messages."""
    if not option.help and option.long not in request.deprecated:
        request.deprecated.append(option.long)
    if not option.attribute:
        return
    current = getattr(request, option.attribute)
    if isinstance(current, list):
        current.extend(values)
    else:
        setattr(request, option.attribute, _converted(option, values[-1], written))


def _converted(option: Option, text: str, written: str) -> bool | int | str:
    if not option.value:
        if text.lower() not in ("true", "yes", "on", "", "false", "no", "off"):
            raise UsageError(f"{written} is true or false, not {text!r}")
        return text.lower() in ("true", "yes", "on", "")
    if option.value == "N":
        allowed = _RANGES.get(option.attribute, range(2**63))
        if not (text.isdecimal() and len(text) < 20 and int(text) in allowed):
            upper = f"to {allowed[-1]}" if allowed.stop < 10 else "up"
            raise UsageError(f"{written} takes a number from {allowed.start} {upper}, not {text!r}")
        return int(text)
    if choices := _CHOICES.get(option.attribute):
        if text.lower() not in choices:
            raise UsageError(f"{written} is one of {', '.join(choices)}, not {text!r}")
        return text.lower()
    return text


def usage() -> str:
    lines = [
        "Usage: pdscheck validate [OPTIONS] [TARGET...]",
        "",
        "  Check products with the arguments, reports and exit codes of NASA's validate.",
        "",
        "Options:",
    ]
    for option in OPTIONS:
        if option.help:
            names = f"{f'-{option.short},' if option.short else '':4}--{option.long} {option.value}"
            lines.append(f"  {names:40} {option.help}")
    return "\n".join(lines) + "\n"
