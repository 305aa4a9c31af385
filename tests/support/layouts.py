"""Build tables and arrays of the layout model directly, and read them back."""

import numpy as np

from pdscheck.data.reading import iter_rows
from pdscheck.model import DataType, Field, Form, Kind, Table


def text_field(grammar, name="value", offset=0, size=None, **more):
    data_type = DataType(str(grammar), Kind.TEXT, grammar=grammar)
    return Field(name=name, type=data_type, offset=offset, size=size, **more)


def binary_field(kind, size, little_endian=False, name="value", offset=0, **more):
    data_type = DataType(str(kind), kind, size, little_endian)
    return Field(name=name, type=data_type, offset=offset, size=size, **more)


def table_of(path, *members, rows, form=Form.BINARY, **more):
    if form is Form.DELIMITED:
        more = {"field_delimiter": b",", "record_delimiter": b"\r\n", **more}
    return Table(
        name="T", kind="TABLE", path=str(path), form=form, rows=rows, members=members, **more
    )


def read_column(table, name="value", attribute="stored"):
    column = table.column(name)
    return np.concatenate([getattr(rows.cells(column), attribute) for rows in iter_rows(table)])
