"""A label against the PDS3 data dictionary and local ones, when they are at hand."""

from __future__ import annotations

import os
from collections.abc import Iterator

from pdscheck import storage
from pdscheck.model import Finding, Location, Product, Severity
from pdscheck.pds3.dictionary import local_dictionaries
from pdscheck.pds3.dictionary_review import Placed, Reviewer, reviewer_for
from pdscheck.pds3.nodes import Block
from pdscheck.pds3.volume_catalog import CATALOGUED
from pdscheck.resources import pds3_dictionary
from pdscheck.rules import Context, Scope, check, declare
from pdscheck.rules.grouping import grouped

UNKNOWN_KEYWORD = declare(
    "dictionary.unknown_keyword",
    Severity.WARNING,
    """A keyword is in neither the data dictionary nor a local one.

    It may be misspelt. If it is the mission's own, nothing tells a reader what it means.

    Source: the PDS3 data dictionary.
    Fix: Correct it, or define it in a local dictionary: a .FUL file in the volume's DOCUMENT or
    LABEL folder, or one that is named for the run.
    """,
)

UNKNOWN_OBJECT = declare(
    "dictionary.unknown_object",
    Severity.WARNING,
    """An object's name does not end in a class that the dictionary defines.

    Software finds objects by their class, as TABLE in HK_TABLE.

    Source: the PDS3 data dictionary.
    Fix: End the name in its class, or use a GROUP for a set of keywords.
    """,
)

ALIAS = declare(
    "dictionary.alias",
    Severity.WARNING,
    """A keyword or object goes by a name that has been replaced.

    Source: the alias list of the PDS3 data dictionary.
    Fix: In a new label, use the name that the message gives.
    """,
)

TYPE = declare(
    "dictionary.type",
    Severity.WARNING,
    """A value is not of its keyword's type.

    A number in quotes is text, and an identifier without them loses its leading zeros.

    Source: GENERAL_DATA_TYPE in the PDS3 data dictionary.
    Fix: Write a value of that type, or N/A or UNK.
    """,
)

LENGTH = declare(
    "dictionary.length",
    Severity.WARNING,
    """A value is longer or shorter than its keyword allows.

    The archive's catalog would cut it short. A run of white space counts as one character.

    Source: MINIMUM_LENGTH and MAXIMUM_LENGTH in the PDS3 data dictionary.
    Fix: Give a value of a length within the limits.
    """,
)

RANGE = declare(
    "dictionary.range",
    Severity.WARNING,
    """A number lies outside its keyword's range.

    A number in another unit than the dictionary's is not compared.

    Source: MINIMUM and MAXIMUM in the PDS3 data dictionary.
    Fix: Correct it. Write UNK or N/A, not a fill value, for what is not known.
    """,
)

VALUE = declare(
    "dictionary.value",
    Severity.WARNING,
    """A value is not among its keyword's standard values.

    Searches match values exactly. Some lists are closed; others grow as missions deliver. In a
    volume, the names of its mission, hosts, instruments and targets are held to its own catalog
    instead.

    Source: STANDARD_VALUE_SET in the PDS3 data dictionary.
    Fix: Use the standard spelling, or list the new value in a local dictionary.
    """,
)

UNIT = declare(
    "dictionary.unit",
    Severity.WARNING,
    """A value's unit is unknown, or does not measure what its keyword does.

    Source: the unit list, and UNIT_ID, in the PDS3 data dictionary.
    Fix: Use the keyword's own unit, or another of the same kind.
    """,
)

REQUIRED = declare(
    "dictionary.required",
    Severity.WARNING,
    """An object lacks a keyword or an inner object that the dictionary requires of its class.

    Data objects and catalog objects are checked for this without a dictionary, by
    object.keyword and catalog.template.

    Source: the object definitions of the PDS3 data dictionary.
    Fix: Add what is named.
    """,
)

MISPLACED = declare(
    "dictionary.misplaced",
    Severity.WARNING,
    """An object holds a keyword or an inner object that its class does not allow.

    Source: the object definitions of the PDS3 data dictionary.
    Fix: Move it to the object that it belongs in.
    """,
)

UNREADABLE = declare(
    "dictionary.unreadable",
    Severity.WARNING,
    """A data dictionary could not be read, so its definitions were not used.

    The check is incomplete if the dictionary was named for the run.

    Source: the format of pdsdd.full.
    Fix: Give a file of ELEMENT_DEFINITION and OBJECT_DEFINITION objects.
    """,
)

_RULES = UNKNOWN_KEYWORD, UNKNOWN_OBJECT, ALIAS, TYPE, LENGTH, RANGE, VALUE, UNIT, REQUIRED
_NOT_AT_HAND = (
    "The PDS3 data dictionary was not at hand, so keywords were not checked against it; "
    "get it from the PDS, and run `pdscheck resources add pdsdd.full`."
)


@storage.remembered(16)
def _reviewer(volume: str, named: tuple[str, ...]) -> Reviewer:
    published = pds3_dictionary()
    own = local_dictionaries(volume) if volume else ()
    return reviewer_for((*([published] if published else []), *own, *named))


@check(*_RULES, MISPLACED, UNREADABLE, on=Product)
def dictionary(product: Product, context: Context) -> Iterator[Finding]:
    in_volume = context.scope is Scope.VOLUME
    named = context.options.dictionaries
    reviewer = _reviewer(context.root if in_volume else "", named)
    for path, why in reviewer.dictionary.unreadable.items():
        # What lies in a volume is reported once, with the volume's description.
        if path in named or product.kind == "volume" or not in_volume:
            yield Finding(
                f"the dictionary {os.path.basename(path)} was not used: {why}",
                Location(product.path),
                UNREADABLE.code,
                Severity.INCOMPLETE if path in named else Severity.DEFAULT,
                resource=path if path in named else "",
            )
    if not reviewer.dictionary.complete:
        context.notes.add(_NOT_AT_HAND)
    root = product.label.root
    if reviewer.dictionary.files and isinstance(root, Block):
        yield from grouped(_findings(reviewer.review(root), in_volume))


def _findings(faults: list[Placed], in_volume: bool) -> Iterator[Finding]:
    """Each different fault once, at its first place."""
    seen = set()
    for node, fault in faults:
        is_catalogued = fault.variant in ("open", "closed") and node.name in CATALOGUED
        if fault in seen or (in_volume and is_catalogued):
            continue
        seen.add(fault)
        yield Finding(
            fault.message,
            node.at,
            fault.code,
            found=fault.found,
            expected=fault.expected,
            variant=fault.variant,
        )
