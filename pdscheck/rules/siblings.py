"""Spare a PDS4 label the checks that found nothing in a sibling, and could find nothing new."""

from __future__ import annotations

import functools
from collections.abc import Callable, Collection, Iterable, Iterator

from pdscheck import storage
from pdscheck.model import Finding, Product
from pdscheck.pds4.elements import Element, root_of
from pdscheck.pds4.families import Family, sibling_of
from pdscheck.rules import Context

_Check = Callable[[Product, Context], Iterable[Finding]]


def reading_only(*tags: str) -> Callable[[_Check], _Check]:
    """For a check that leaves no facts, and reads no text but that of elements with these tags.

    It may also depend on the options, on the profile's namespaces, and on resources.
    """

    def decorate(function: _Check) -> _Check:
        def watched(product: Product, context: Context, family: Family) -> Iterator[Finding]:
            is_quiet = True
            with storage.tracing() as touched:
                for finding in function(product, context):
                    is_quiet = False
                    yield finding
            if is_quiet:
                family.known[function] = (context.options, context.declared_namespaces), touched

        @functools.wraps(function)
        def check(product: Product, context: Context) -> Iterable[Finding]:
            sibling = sibling_of(product.label)
            if sibling is None or not sibling.family.varying_tags.isdisjoint(tags):
                return function(product, context)
            setting, touched = sibling.family.known.get(function, (None, ()))
            if setting != (context.options, context.declared_namespaces):
                return watched(product, context, sibling.family)
            storage.touch_all(touched)
            return ()

        return check

    return decorate


def suspects(
    product: Product, tags: Collection[str], is_suspect: Callable[[Element], object]
) -> Iterator[Element]:
    """The elements with these tags that meet a test of their own text and place, in order.

    The test stands for itself and its tags in the family's memory, so it may not be a closure.
    """
    root, sibling = root_of(product), sibling_of(product.label)
    if sibling is None:
        return filter(is_suspect, root.iter(*tags))
    family, elements = sibling
    numbers = family.known.get(is_suspect)
    if numbers is None:
        tagged = set(root.iter(*tags))
        numbers = family.known[is_suspect] = [
            number
            for number, each in enumerate(elements)
            if each in tagged and (number in family.varying or is_suspect(each))
        ]
    return filter(is_suspect, map(elements.__getitem__, numbers))
