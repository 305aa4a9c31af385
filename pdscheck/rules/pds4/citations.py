"""A PDS4 label should cite each dictionary's two files, in one version, and cite them properly."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from pdscheck.model import Finding, Location, Product, Severity
from pdscheck.pds4.citations import (
    Citations,
    citations_of,
    dictionary_name,
    model_instructions,
    model_version_in,
    stem,
)
from pdscheck.pds4.elements import place, root_of, text_of
from pdscheck.pds4.parser import PDS, line_of
from pdscheck.rules import Context, check, declare
from pdscheck.rules.siblings import reading_only

REFERENCE = declare(
    "schematron.reference",
    Severity.WARNING,
    """A label has no xml-model instruction for its Schematron, or a faulty one.

    Other validators then skip those rules in silence. pdscheck applies the file that the
    instruction names, or without one the core's file that goes with the XML schema.
    Source: PDS4 Standards Reference, labels; W3C, Associating Schemas with XML documents.
    Fix: Before the root, write <?xml-model href="ADDRESS.sch"
    schematypens="http://purl.oclc.org/dsdl/schematron"?>.
    """,
)
VERSIONS = declare(
    "schema.versions",
    Severity.WARNING,
    """The XML schemas, Schematron files and information model that a label names do not match.

    Each version of a dictionary is a pair of files. With one left out or of another version,
    the label is held to rules that were not meant for it, or to too few.
    Source: PDS4 Standards Reference, labels.
    Fix: Cite the .xsd and .sch of one version for each dictionary, and give the core's version
    as information_model_version.
    """,
)


@check(REFERENCE, VERSIONS, on=Product)
@reading_only(PDS + "information_model_version")
def citations(product: Product, context: Context) -> Iterator[Finding]:
    root, path = root_of(product), product.path
    cited = citations_of(root, product.label.raw)
    for index, model in enumerate(cited.models):
        if model.fault:
            at = Location(path, line_of(model_instructions(root)[index]), keyword="xml-model")
            message = f"the xml-model instruction {model.problem}"
            yield Finding(message, at, REFERENCE.code, variant=model.fault)
    if not any(model.href or model.fault for model in cited.models):
        message = "the label has no xml-model instruction that names a Schematron file"
        yield Finding(message, place(root, path), REFERENCE.code, variant="absent")
    mismatches, version = _compared(cited, context.declared_namespaces)
    for variant, message in mismatches:
        yield Finding(message, place(root, path), VERSIONS.code, variant=variant)
    stated = next(root.iter(PDS + "information_model_version"), None)
    if version and stated is not None and text_of(stated) != version:
        yield Finding(
            f"information_model_version is {text_of(stated)}, "
            f"but the label cites the schema of {version}",
            place(stated, path),
            VERSIONS.code,
            found=text_of(stated),
            expected=version,
            variant="model",
        )


@functools.lru_cache(256)
def _compared(cited: Citations, declared: frozenset[str]) -> tuple[list[tuple[str, str]], str]:
    """The files that lack their partner, and the model version that the core's files agree on."""
    schematrons = {dictionary_name(each.href): each.href for each in cited.models if each.href}
    version = model_version_in(dict(cited.locations).get(cited.namespace, ""))
    mismatches = []
    for namespace, address in cited.locations if schematrons else ():
        partner = schematrons.pop(dictionary_name(address), None)
        if partner is None and namespace not in declared:
            message = f"{stem(address)}.xsd is cited without its Schematron file"
            mismatches.append(("no_schematron", message))
        elif partner is not None and stem(partner) != stem(address):
            message = f"{stem(address)}.xsd and {stem(partner)}.sch are of different versions"
            mismatches.append(("differ", message))
            version = "" if namespace == cited.namespace else version
        elif partner is not None and len({_folder(address), _folder(partner)} - {""}) == 2:
            message = f"{address} and {partner} are cited from different folders"
            mismatches.append(("folder", message))
    return mismatches, version


def _folder(address: str) -> str:
    """Of a URL, less its scheme; empty for a local file."""
    return address.partition("://")[2].rpartition("/")[0]
