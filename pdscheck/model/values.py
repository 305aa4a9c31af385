"""How a value is stored, and what the label says that it means."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from pdscheck.model.finding import NOWHERE, Location


class Kind(StrEnum):
    SIGNED = "signed"
    UNSIGNED = "unsigned"
    IEEE = "ieee"
    IEEE_COMPLEX = "ieee_complex"
    VAX = "vax"
    """F (4 bytes), D (8) or H (16) floating point."""
    VAX_G = "vax_g"
    VAX_COMPLEX = "vax_complex"
    VAX_G_COMPLEX = "vax_g_complex"
    IBM = "ibm"
    BITS = "bits"
    SIGNED_BITS = "signed_bits"
    BOOLEAN = "boolean"
    TEXT = "text"
    OPAQUE = "opaque"
    """Spare bytes, or a legal type that has no values to check."""
    UNKNOWN = "unknown"
    """A type that is absent or that the standard does not have."""


class Grammar(StrEnum):
    """What a text value must look like. PDS4's character types go by their own names."""

    NONE = ""
    PDS3_CHARACTER = "CHARACTER"
    PDS3_INTEGER = "ASCII_INTEGER"
    PDS3_REAL = "ASCII_REAL"
    PDS3_COMPLEX = "ASCII_COMPLEX"
    PDS3_BOOLEAN = "BOOLEAN"
    PDS3_DATE = "DATE"
    PDS3_TIME = "TIME"
    ANY_URI = "ASCII_AnyURI"
    BIB_CODE = "ASCII_BibCode"
    BOOLEAN = "ASCII_Boolean"
    DOI = "ASCII_DOI"
    DATE = "ASCII_Date"
    DATE_DOY = "ASCII_Date_DOY"
    DATE_YMD = "ASCII_Date_YMD"
    DATE_TIME = "ASCII_Date_Time"
    DATE_TIME_UTC = "ASCII_Date_Time_UTC"
    DATE_TIME_DOY = "ASCII_Date_Time_DOY"
    DATE_TIME_DOY_UTC = "ASCII_Date_Time_DOY_UTC"
    DATE_TIME_YMD = "ASCII_Date_Time_YMD"
    DATE_TIME_YMD_UTC = "ASCII_Date_Time_YMD_UTC"
    TIME = "ASCII_Time"
    DIRECTORY_PATH_NAME = "ASCII_Directory_Path_Name"
    FILE_NAME = "ASCII_File_Name"
    FILE_SPECIFICATION_NAME = "ASCII_File_Specification_Name"
    INTEGER = "ASCII_Integer"
    NON_NEGATIVE_INTEGER = "ASCII_NonNegative_Integer"
    REAL = "ASCII_Real"
    BASE2 = "ASCII_Numeric_Base2"
    BASE8 = "ASCII_Numeric_Base8"
    BASE16 = "ASCII_Numeric_Base16"
    LID = "ASCII_LID"
    LIDVID = "ASCII_LIDVID"
    LIDVID_LID = "ASCII_LIDVID_LID"
    VID = "ASCII_VID"
    MD5 = "ASCII_MD5_Checksum"
    STRING = "ASCII_String"
    UTF8_STRING = "UTF8_String"


class DataType(NamedTuple):
    name: str
    """As the label writes it."""
    kind: Kind
    size: int | None = None
    """Bytes of one binary value; None for text, whose field gives the width."""
    little_endian: bool = False
    grammar: Grammar = Grammar.NONE


class Constant(NamedTuple):
    """A value from the label, kept as text so that no digit or bit pattern is lost.

    `text` may be a based integer (`16#FF7FFFFB#`, `0xFF7FFFFB`), which stands for stored bits.
    """

    text: str
    at: Location = NOWHERE


@dataclass(frozen=True, slots=True)
class Meaning:
    """What the label says of the values of a field or array: value = stored x scale + offset."""

    unit: str = ""
    scale: Constant | None = None
    offset: Constant | None = None
    special: Mapping[str, Constant] = field(default_factory=dict)
    """By the names of PDS4's Special_Constants, such as `missing_constant`; limits aside."""
    valid_minimum: Constant | None = None
    valid_maximum: Constant | None = None
    statistics: Mapping[str, Constant] = field(default_factory=dict)
    """By the names of PDS4's Object_Statistics (`minimum`, `maximum_scaled_value`, `mean`,
    `md5_checksum` and so on), and `checksum` for PDS3's sum."""


PLAIN = Meaning()
