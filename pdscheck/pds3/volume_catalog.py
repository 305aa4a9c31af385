"""The catalog objects of a label, and the templates that they follow."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from pdscheck.model import Node
from pdscheck.pds3.nodes import Block

CATALOGUED = (
    "DATA_SET_NAME",
    "MISSION_NAME",
    "INSTRUMENT_HOST_ID",
    "INSTRUMENT_HOST_NAME",
    "INSTRUMENT_ID",
    "INSTRUMENT_NAME",
    "TARGET_NAME",
)
"""The keywords whose values a volume's catalog lays down."""


class Template(NamedTuple):
    keywords: str
    """Those that it must have, separated by spaces."""
    objects: str = ""


TEMPLATES = {
    "MISSION": Template(
        "MISSION_NAME", "MISSION_INFORMATION MISSION_HOST MISSION_REFERENCE_INFORMATION"
    ),
    "MISSION_INFORMATION": Template(
        "MISSION_START_DATE MISSION_STOP_DATE MISSION_ALIAS_NAME MISSION_DESC "
        "MISSION_OBJECTIVES_SUMMARY"
    ),
    "MISSION_HOST": Template("INSTRUMENT_HOST_ID", "MISSION_TARGET"),
    "MISSION_TARGET": Template("TARGET_NAME"),
    "MISSION_REFERENCE_INFORMATION": Template("REFERENCE_KEY_ID"),
    "INSTRUMENT_HOST": Template(
        "INSTRUMENT_HOST_ID", "INSTRUMENT_HOST_INFORMATION INSTRUMENT_HOST_REFERENCE_INFO"
    ),
    "INSTRUMENT_HOST_INFORMATION": Template(
        "INSTRUMENT_HOST_NAME INSTRUMENT_HOST_TYPE INSTRUMENT_HOST_DESC"
    ),
    "INSTRUMENT_HOST_REFERENCE_INFO": Template("REFERENCE_KEY_ID"),
    "INSTRUMENT": Template(
        "INSTRUMENT_HOST_ID INSTRUMENT_ID", "INSTRUMENT_INFORMATION INSTRUMENT_REFERENCE_INFO"
    ),
    "INSTRUMENT_INFORMATION": Template("INSTRUMENT_NAME INSTRUMENT_TYPE INSTRUMENT_DESC"),
    "INSTRUMENT_REFERENCE_INFO": Template("REFERENCE_KEY_ID"),
    "DATA_SET": Template(
        "DATA_SET_ID",
        "DATA_SET_INFORMATION DATA_SET_MISSION DATA_SET_HOST DATA_SET_TARGET "
        "DATA_SET_REFERENCE_INFORMATION",
    ),
    "DATA_SET_INFORMATION": Template(
        "DATA_SET_NAME DATA_SET_COLLECTION_MEMBER_FLG DATA_OBJECT_TYPE START_TIME STOP_TIME "
        "DATA_SET_RELEASE_DATE PRODUCER_FULL_NAME DETAILED_CATALOG_FLAG DATA_SET_TERSE_DESC "
        "ABSTRACT_DESC CITATION_DESC DATA_SET_DESC CONFIDENCE_LEVEL_NOTE"
    ),
    "DATA_SET_MISSION": Template("MISSION_NAME"),
    "DATA_SET_HOST": Template("INSTRUMENT_HOST_ID INSTRUMENT_ID"),
    "DATA_SET_TARGET": Template("TARGET_NAME"),
    "DATA_SET_REFERENCE_INFORMATION": Template("REFERENCE_KEY_ID"),
    "REFERENCE": Template("REFERENCE_KEY_ID REFERENCE_DESC"),
    "PERSONNEL": Template("PDS_USER_ID", "PERSONNEL_INFORMATION PERSONNEL_ELECTRONIC_MAIL"),
    "PERSONNEL_INFORMATION": Template(
        "FULL_NAME LAST_NAME INSTITUTION_NAME ADDRESS_TEXT TELEPHONE_NUMBER "
        "ALTERNATE_TELEPHONE_NUMBER FAX_NUMBER NODE_ID PDS_AFFILIATION PDS_ADDRESS_BOOK_FLAG "
        "REGISTRATION_DATE"
    ),
    "PERSONNEL_ELECTRONIC_MAIL": Template("ELECTRONIC_MAIL_ID ELECTRONIC_MAIL_TYPE PREFERENCE_ID"),
    "TARGET": Template("TARGET_NAME", "TARGET_INFORMATION"),
}


def catalog_objects(root: Node) -> Iterator[Block]:
    """Those at the top of a catalog file, and those written inside VOLDESC.CAT."""
    for parent in (root, *root.all("VOLUME/CATALOG")):
        for child in parent.children:
            if isinstance(child, Block) and child.name != "VOLUME":
                yield child
