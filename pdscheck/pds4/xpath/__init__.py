"""XPath 2 over lxml trees: the common forms as closures, and all others by elementpath."""

from pdscheck.pds4.xpath.expressions import Variables
from pdscheck.pds4.xpath.nodes import Attribute, Frame, Text, string_value
from pdscheck.pds4.xpath.values import Compiled, DynamicError, Unsupported, as_text

__all__ = [
    "Attribute",
    "Compiled",
    "DynamicError",
    "Frame",
    "Text",
    "Unsupported",
    "Variables",
    "as_text",
    "string_value",
]
