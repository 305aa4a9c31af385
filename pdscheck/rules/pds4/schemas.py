"""Hold a PDS4 label to the XML schemas and Schematron files that it cites."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from pdscheck.model import Finding, Location, Product, Severity
from pdscheck.pds4.citations import citations_of, first_element, used_namespaces
from pdscheck.pds4.elements import Element, name_of, place, root_of
from pdscheck.pds4.families import of_skeleton, sibling_of
from pdscheck.pds4.parser import NAMESPACE, line_of
from pdscheck.pds4.schema_set import Choices, Gap, schemas_for
from pdscheck.pds4.schematron_siblings import outcomes_of
from pdscheck.pds4.xsd_faults import faults_of
from pdscheck.resources.kinds import Kind
from pdscheck.resources.sources import Sources, base_name, is_url
from pdscheck.rules import Context, check, declare
from pdscheck.rules.pds4 import schematron

INVALID = declare(
    "schema.invalid",
    Severity.ERROR,
    """A label breaks its XML schema: a bad value or attribute, or a member unknown or misplaced.

    The archive refuses such a label. After a member that is unknown or out of order, the rest
    of its class is checked only once that is mended.
    Source: the XML schemas that the label cites.
    Fix: Mend the element at the line given.
    """,
)
CARDINALITY = declare(
    "schema.cardinality",
    Severity.ERROR,
    """A class has fewer or more of a member than its dictionary allows.

    The archive refuses such a label, and readers rely on the members that are required.
    Source: minOccurs and maxOccurs in the XML schemas that the label cites.
    Fix: Add or remove the member.
    """,
)
UNCITED = declare(
    "schema.uncited",
    Severity.ERROR,
    """A label uses a namespace for which it cites no XML schema.

    Nobody can tell whether the elements of that namespace are valid.
    Source: PDS4 Standards Reference, labels; XML Schema, xsi:schemaLocation.
    Fix: In xsi:schemaLocation, follow each namespace by the address of its schema.
    """,
)
PAIRING = declare(
    "schema.pairing",
    Severity.WARNING,
    """In xsi:schemaLocation, a schema's address follows the wrong namespace, or none.

    Each file is applied here to the namespace that it defines, but stricter tools refuse it.
    Source: XML Schema, xsi:schemaLocation.
    Fix: Write each namespace, as its schema defines it, and then that schema's address.
    """,
)
UNAVAILABLE = declare(
    "schema.unavailable",
    Severity.INCOMPLETE,
    """An XML schema or Schematron file that a label cites is not at hand.

    All other checks run, but the label has not been held to that file.
    Source: the label's xsi:schemaLocation and xml-model, and the imports of its schemas.
    Fix: Run `pdscheck resources fetch TARGET` where there is a network, or name a copy.
    """,
)
UNUSABLE = declare(
    "schema.unusable",
    Severity.INCOMPLETE,
    """An XML schema or Schematron file is at hand, but it or a part of it cannot be applied.

    It is damaged, or it does not fit the versions of the other dictionaries that are cited.
    Source: XML Schema 1.0; ISO Schematron.
    Fix: Replace the file, or cite dictionaries that were built for one information model.
    """,
)
_EXAMPLES = 5
_EXACT_LINES = 65_535


@check(
    INVALID,
    CARDINALITY,
    UNCITED,
    PAIRING,
    UNAVAILABLE,
    UNUSABLE,
    *schematron.RULES,
    on=Product,
)
def schemas(product: Product, context: Context) -> Iterator[Finding]:
    root, path, options = root_of(product), product.path, context.options
    label = product.label
    cited = of_skeleton(label, citations_of, lambda: citations_of(root, label.raw))
    used = of_skeleton(label, used_namespaces, lambda: used_namespaces(root, label.raw))
    sources = Sources(options.catalogs, options.allowed_hosts)
    choices = Choices(options.schemas, options.schematrons, sources)
    found = schemas_for(cited, used, choices, path, context.root)
    context.notes.update(each.note for _, each in found.files if each.note)

    uncited = [each for each in (cited.namespace, *used) if each not in found.covered]
    yield from (_uncited(each, root, path) for each in uncited)
    if cited.unpaired:
        message = f"xsi:schemaLocation holds pairs, but {cited.unpaired} has no partner"
        yield Finding(message, place(root, path), PAIRING.code, variant="odd")
    for address, written, defined in found.mispaired:
        if address != cited.unpaired:
            message = f"xsi:schemaLocation pairs {written} with {address}, which defines {defined}"
            yield Finding(message, place(root, path), PAIRING.code, variant="namespace")
    for gap in found.gaps:
        yield from _gap_findings(gap, place(root, path), context)

    faults = []
    if found.validator is not None:
        faults = list(faults_of(root, found.validator, found.unchecked.union(uncited)))
    if faults:
        yield from _merged(
            Finding(
                fault.message,
                Location(path, line_of(fault.element), keyword=fault.keyword),
                (CARDINALITY if fault.variant in ("missing", "excess") else INVALID).code,
                found=fault.found,
                expected=fault.expected,
                examples=_way_to(fault.element),
                variant=fault.variant,
            )
            for fault in faults
        )
    sibling = sibling_of(label)
    if found.rules is not None and (outcomes := outcomes_of(found.rules, root, sibling)):
        # A value that is no number, or a member given twice, also stops the rules that use it.
        explained = bool(faults) and {INVALID.code, CARDINALITY.code} <= context.active
        yield from _merged(schematron.judged(outcomes, found.rules, root, path, explained))


def _way_to(element: Element) -> tuple[str, ...]:
    """An element's path, where libxml2 no longer counts lines exactly."""
    if (line_of(element) or 0) < _EXACT_LINES:
        return ()
    return (re.sub(r"\{[^}]*\}", "", element.getroottree().getelementpath(element)),)


def _uncited(namespace: str, root: Element, path: str) -> Finding:
    first = first_element(root, namespace)
    element = root if first is None else first
    return Finding(
        f"{name_of(element)} is in the namespace {namespace}, "
        "for which xsi:schemaLocation cites no schema",
        place(element, path),
        UNCITED.code,
        found=namespace,
        variant="label" if element is root else "namespace",
    )


def _gap_findings(gap: Gap, at: Location, context: Context) -> Iterator[Finding]:
    name = base_name(gap.address) or gap.address
    variant = "xsd" if gap.kind is Kind.XSD else "schematron"
    if gap.cause == "unusable":
        message = f"the {gap.kind} {name} could not be applied in full: {gap.reason}"
        yield Finding(message, at, UNUSABLE.code, variant=variant, resource=gap.address)
    elif gap.namespace in context.declared_namespaces:
        context.notes.add(
            f"{name} is not at hand, so the classes of {gap.namespace} were checked "
            "by the profile alone."
        )
    else:
        remedy = f"fetch {gap.address}" if is_url(gap.address) else f"add {name}"
        yield Finding(
            f"{name} is missing ({gap.reason}), so the other checks ran without {_lost(gap)}; "
            f"get it with: pdscheck resources {remedy}",
            at,
            UNAVAILABLE.code,
            variant=f"catalog_{variant}" if gap.cause == "catalog" else variant,
            resource=gap.address,
        )


def _lost(gap: Gap) -> str:
    if gap.kind is Kind.SCHEMATRON:
        return "its Schematron rules"
    if gap.namespace == NAMESPACE:
        return "XSD validation"
    return f"XSD validation of {gap.namespace} and of dictionaries that import it"


def _merged(findings: Iterable[Finding]) -> Iterator[Finding]:
    """One for each message, with the lines of its first few occurrences."""
    alike: dict[tuple[str, str], dict[Location, Finding]] = {}
    counts: dict[tuple[str, str], int] = {}
    for finding in findings:
        key = (finding.code, finding.message)
        counts[key] = counts.get(key, 0) + 1
        if len(places := alike.setdefault(key, {})) < _EXAMPLES:
            places.setdefault(finding.at, finding)
    for key, places in alike.items():
        first = next(iter(places.values()))
        if first.examples:
            first = replace(first, message=f"{first.message} (at {first.examples[0]})", examples=())
        lines = tuple(f"line {at.line}" for at in places)
        yield first if counts[key] == 1 else replace(first, count=counts[key], examples=lines)
