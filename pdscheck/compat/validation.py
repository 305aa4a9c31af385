"""Run the engine as a request asks, and gather what NASA validate's report holds."""

from __future__ import annotations

import itertools
import os
import time
from collections.abc import Iterable, Iterator, Sequence
from urllib.parse import unquote, urlsplit

from pdscheck import __version__, storage
from pdscheck.compat.options import LEVELS, Request
from pdscheck.compat.results import Message, Parameter, Result, Section, Tally, Validation, url_of
from pdscheck.compat.settings import settings_for
from pdscheck.compat.translation import Translator, shown
from pdscheck.engine.results import Report
from pdscheck.engine.run import NoProducts, Progress, run
from pdscheck.report.wording import printable
from pdscheck.resources.folders import CONTEXT_LIST, kept

_INTEGRITY_LEVELS = {"pds4.bundle": "PDS4 Bundle", "pds4.collection": "PDS4 Collection"}


def validate(
    request: Request, arguments: Sequence[str] = (), progress: Progress | None = None
) -> Validation:
    """Raises UsageError if nothing can be checked as asked."""
    request.targets = [_local(target) for target in request.targets]
    refused = {target: fault for target in request.targets if (fault := _fault(target, request))}
    targets = [target for target in request.targets if target not in refused]
    first = [*_notices(request), *(Result(path, [fault]) for path, fault in refused.items())]
    products: Iterable[Result] = ()
    integrity: Iterable[Result] = ()
    notes: list[str] = []
    try:
        if targets:
            report = run(targets, settings_for(request, targets), progress)
            if request.pdf_error_dir:
                _write_pdf_faults(report, request.pdf_error_dir)
            translator = Translator(request, report)
            products, integrity = translator.product_results(), translator.integrity_results()
            notes = [note for note in report.summary.notes if not note.startswith(_OWN_SWITCHES)]
    except NoProducts:
        text = f"no label{_by_extension(request)} was found"
        message = Message("ERROR", "error.execution.no_products_found", text)
        first.append(Result(targets[0], [message], counted=False))
    sections = [Section("Product", itertools.chain(first, products))]
    if request.checks_membership:
        sections.append(Section(_INTEGRITY_LEVELS[request.rule], integrity))
    if request.checks_membership and request.every_nth > 1:
        notes.append("Members, references and unlabelled files were not checked.")
    deprecated = ", ".join(f"--{name}" for name in request.deprecated)
    return Validation(
        configuration=_configuration(arguments),
        parameters=list(_parameters(request)),
        sections=sections,
        tally=Tally(request.max_errors),
        notes=notes,
        deprecation=deprecated and f"These options are deprecated: {deprecated}.",
    )


# The engine's notes on settings that the adapter chose; the parameters say what the user did.
_OWN_SWITCHES = ("Only these rules", "These rules were", "No ICD profile", "Data content and")


def _write_pdf_faults(report: Report, folder: str) -> None:
    for product in report.products.with_findings():
        faults = [finding for finding in product.findings if finding.code == "format.pdfa"]
        if lines := [line for each in faults for line in (each.message, *each.examples)]:
            name = product.relative.replace("/", "_") + ".pdfa.txt"
            text = "".join(printable(line) + "\n" for line in lines)
            storage.write_bytes(os.path.join(folder, name), text.encode())


def _local(target: str) -> str:
    return unquote(urlsplit(target).path) if target.startswith("file:") else target


def _by_extension(request: Request) -> str:
    return "" if request.rule == "pds3.volume" else f" that ends in .{request.extension}"


def _fault(target: str, request: Request) -> Message | None:
    if not os.path.exists(target):
        reason = "is not on this machine; download it" if "://" in target else "does not exist"
        return Message("ERROR", "error.label.missing_file", f"{target} {reason}")
    is_label = not os.path.isdir(target) and request.rule != "pds3.volume"
    if is_label and not target.lower().endswith(f".{request.extension}"):
        text = f"{os.path.basename(target)} does not end in .{request.extension}; see -e"
        return Message("ERROR", "error.label.bad_extension", text)
    return None


def _notices(request: Request) -> Iterator[Result]:
    notices = [
        (path, "info.validation.general", "members are also looked for in this folder")
        for path in request.alternate_paths
    ]
    if request.context_products:
        text = "the context products of this file must be registered before delivery"
        notices.append((request.context_products, "warning.product_not_registered", text))
    for path, key, text in notices:
        if messages := shown([Message("WARNING", key, text)], request):
            yield Result(path, messages, counted=False)


def _listed(values: Iterable[str]) -> str:
    return f"[{', '.join(values)}]"


def _configuration(arguments: Sequence[str]) -> list[Parameter]:
    return [
        Parameter("version", "Version", f"pdscheck {__version__}"),
        Parameter("date", "Date", time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())),
        Parameter("cliArgs", "Arguments", " ".join(arguments)),
    ]


def _parameters(request: Request) -> Iterator[Parameter]:
    def files(paths: list[str]) -> str:
        return _listed(map(url_of, paths)) if paths else ""

    filters = (f"*.{request.extension}", f"*.{request.extension.upper()}")
    values: tuple[tuple[str, str, str | int], ...] = (
        ("targets", "Targets", files(request.targets)),
        ("ruleType", "Rule Type", request.rule),
        ("userSpecifiedSchemas", "User Specified Schemas", files(request.schemas)),
        ("userSpecifiedCatalogs", "User Specified Catalogs", files(request.catalogs)),
        ("userSpecifiedSchematrons", "User Specified Schematrons", files(request.schematrons)),
        ("severityLevel", "Severity Level", LEVELS[request.verbose]),
        ("recurseDirectories", "Recurse Directories", "false" if request.local else "true"),
        ("fileFiltersUsed", "File Filters Used", _listed(filters)),
        ("checksumManifestFile", "Checksum Manifest File", request.checksum_manifest),
        ("manifestFileBasePath", "Manifest File Base Path", request.base_path),
        ("dataContentValidation", "Data Content Validation", _on_unless(request.skip_content)),
        ("productLevelValidation", "Product Level Validation", _on_unless(request.skip_products)),
        ("dataEveryN", "Data Every N", request.every_nth if request.every_nth > 1 else 0),
        ("completeDescriptions", "Complete Descriptions", request.complete_descriptions),
        ("pdfErrorDirectory", "PDF Error Directory", request.pdf_error_dir),
        ("dataSpotCheck", "Data Spot Check", request.spot_check),
        ("allowUnlabeledFiles", "Allow Unlabeled Files", request.allow_unlabeled),
        ("skipStrictCollectionMembership", "Skip Strict Membership", request.lenient_membership),
        ("maxErrors", "Max Errors", request.max_errors),
        ("registeredContextsFile", "Registered Contexts File", kept(CONTEXT_LIST) or "none"),
        ("nonRegisteredContextsFile", "Non Registered Contexts File", request.context_products),
    )
    for key, title, value in values:
        if value:
            yield Parameter(key, title, "true" if value is True else str(value))


def _on_unless(skipped: bool) -> str:
    return "off" if skipped else "on"
