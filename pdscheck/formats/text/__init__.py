"""Work out the layout of a delimited or fixed-width text table, as people save them."""

from pdscheck.formats.text.lines import TextFile, is_text
from pdscheck.formats.text.shapes import Hints, looks_tabular
from pdscheck.formats.text.table import describe

__all__ = ["Hints", "TextFile", "describe", "is_text", "looks_tabular"]
