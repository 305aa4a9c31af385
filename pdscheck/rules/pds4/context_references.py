"""Look up the missions, hosts, instruments and targets that a PDS4 label refers to."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import Finding, Product, Severity, UsageError
from pdscheck.pds4.elements import Element, name_of, place, root_of, text_of
from pdscheck.pds4.parser import PDS
from pdscheck.resources import fetching
from pdscheck.resources.context_products import (
    ContextList,
    comparable,
    merged_lists,
    read_list,
    version_order,
)
from pdscheck.resources.sources import Sources
from pdscheck.rules import Context, check, declare
from pdscheck.rules.siblings import reading_only

UNKNOWN = declare(
    "context.unknown",
    Severity.ERROR,
    """A label refers to a context product that is not registered.

    Searches of the archive by mission, instrument or target will not find the product. A
    LIDVID may name an earlier version than the list has, but not a later one.
    Source: the PDS list of registered context products.
    Fix: Mend the identifier. If the product is new, run `pdscheck resources fetch --refresh`,
    or give it in a list of your own.
    """,
)
MISMATCH = declare(
    "context.mismatch",
    Severity.WARNING,
    """The name or type beside a context reference is not the registered one.

    The reference may point at the wrong product. Case is disregarded, and so is the type of
    an Observing_System_Component, which has a vocabulary of its own.
    Source: the PDS list of registered context products.
    Fix: Use a registered name and type, or mend the reference.
    """,
)
UNAVAILABLE = declare(
    "context.unavailable",
    Severity.INCOMPLETE,
    """The list of registered context products is not at hand.

    All other checks run, but references to missions, instruments and targets are not looked up.
    Source: the PDS list of registered context products.
    Fix: Run `pdscheck resources fetch` where there is a network, or `pdscheck resources add`.
    """,
)

_REFERENCES = (PDS + "lid_reference", PDS + "lidvid_reference")
_COMPONENT = PDS + "Observing_System_Component"
_OWNERS = frozenset({PDS + "Investigation_Area", _COMPONENT, PDS + "Target_Identification"})
_NAME, _TYPE = PDS + "name", PDS + "type"


@check(UNKNOWN, MISMATCH, UNAVAILABLE, on=Product)
@reading_only(*_REFERENCES, _NAME, _TYPE)
def context_references(product: Product, context: Context) -> Iterator[Finding]:
    options, path = context.options, product.path
    for element in root_of(product).iter(*_REFERENCES):
        reference = text_of(element)
        holder = element.getparent()
        owner = None if holder is None else holder.getparent()
        if owner is None or not reference or not _is_context(reference, owner):
            continue
        known, absence = _lists(options.context_lists, options.allowed_hosts)
        lid, _, version = reference.partition("::")
        if absence and not known.versions(lid):
            yield Finding(
                f"the list of context products is missing ({absence}), so the other checks "
                "ran without looking references up; get it with: pdscheck resources fetch",
                place(element, path),
                UNAVAILABLE.code,
                resource=fetching.CONTEXT_LIST_URL,
            )
            return
        if problem := _problem(known, lid, version):
            yield Finding(problem, place(element, path), UNKNOWN.code, found=reference)
        elif owner.tag in _OWNERS:
            yield from _mismatches(owner, known, lid, path)


def _is_context(reference: str, owner: Element) -> bool:
    if reference.split(":", 4)[3:4] == ["context"]:
        # The members of a context bundle are being delivered, and so are not registered yet.
        return reference.partition("::")[0].count(":") >= 5
    return owner.tag in _OWNERS


@storage.remembered(4)
def _lists(extra: tuple[str, ...], allowed_hosts: tuple[str, ...]) -> tuple[ContextList, str]:
    """The products that are known, and why the registered ones are not among them."""
    own = tuple((path, read_list(path)) for path in extra)
    try:
        registered = Sources(allowed_hosts=allowed_hosts).context_list()
        return merged_lists(((registered.path, registered.raw), *own)), ""
    except (fetching.Unavailable, UsageError) as error:
        return merged_lists(own), str(error)


@functools.lru_cache(1024)
def _problem(known: ContextList, lid: str, version: str) -> str:
    newest = known.by_lid(lid)
    if newest is None:
        return f"{lid} is not a registered context product{_suggestion(known, lid)}"
    if version and newest.version and version_order(version) > version_order(newest.version):
        return f"{lid} has no version {version}; the newest registered is {newest.version}"
    return ""


def _suggestion(known: ContextList, lid: str) -> str:
    import difflib

    collection, _, name = lid.lower().rpartition(":")
    names = [each[len(collection) + 1 :] for each in known.lids() if each.startswith(collection)]
    # Instruments were once named instrument.host, and are now host.instrument.
    swapped = ".".join(reversed(name.split(".")))
    close = [swapped] if swapped in names else difflib.get_close_matches(name, names, 1, 0.85)
    return f"; did you mean {collection}:{close[0]}?" if close else ""


def _mismatches(owner: Element, known: ContextList, lid: str, path: str) -> Iterator[Finding]:
    tags = (_NAME,) if owner.tag == _COMPONENT else (_NAME, _TYPE)
    for element in owner.iterchildren(*tags):
        what, value = name_of(element), text_of(element)
        if registered := _registered_instead(known, lid, what, value):
            listed = ", ".join(f"'{each}'" for each in registered[:4])
            yield Finding(
                f"the {what} '{value}' is not that of {lid}, which is registered as {listed}",
                place(element, path),
                MISMATCH.code,
                found=value,
                expected=registered[0],
                variant=what,
            )


@functools.lru_cache(1024)
def _registered_instead(known: ContextList, lid: str, what: str, value: str) -> list[str]:
    """The registered names or types, unless the value is one of them."""
    lists = (each.names if what == "name" else each.types for each in known.versions(lid))
    registered = list(dict.fromkeys(text for each in lists for text in each))
    return [] if comparable(value) in map(comparable, registered) else registered
