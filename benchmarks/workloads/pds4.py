"""The PDS4 workloads."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.workloads.pds4_labels import (
    BUNDLE,
    COLLECTION,
    context,
    delimited_head,
    file_class,
    leaf,
    leaves,
    node,
    write_observational,
    write_table_label,
    write_xml,
)
from benchmarks.workloads.records import binary_records, delimited_records, fixed_records
from benchmarks.workloads.tables import (
    PRODUCTS_PER_FOLDER,
    ROWS_PER_PRODUCT,
    Lines,
    Tally,
    big_table,
    crlf,
    product_count,
    small_tables,
    write,
)
from benchmarks.workloads.values import noise, utc

IMAGE_BYTES = 400_000_000


def pds4_table(form: str, root: Path, scale: float, defect: bool) -> None:
    name, encode = {
        "Character": ("table.tab", fixed_records),
        "Delimited": ("table.csv", delimited_records),
        "Binary": ("table.dat", binary_records),
    }[form]
    write_table_label(form, big_table(root / name, encode, scale, defect))


def pds4_array(root: Path, scale: float, defect: bool) -> None:
    samples, step, missing, top = 10_000, 20, -32_768, 4_095
    lines = max(1, round(IMAGE_BYTES * scale / (2 * samples)))
    tally, squares = Tally(), 0

    def chunks() -> Iterator[bytes]:
        nonlocal squares
        for first in range(0, lines, step):
            last = min(first + step, lines)
            words = noise(np.arange(first * samples // 4, last * samples // 4), 0)
            pixels = words.astype("<i8").view("<i2") & top
            pixels[500::1_009] = missing
            if defect and last == lines:
                pixels[-1] = top + 1_000
            valid = pixels[pixels != missing].astype(np.int64)
            tally.add(valid)
            squares += int(valid @ valid)
            yield pixels.astype(">i2").tobytes()

    file = write(root / "image.img", chunks())
    mean = tally.total / tally.count
    statistics = leaves(
        maximum=min(tally.high, top),  # the one statistic that leaves the defect out
        minimum=tally.low,
        mean=f"{mean:.6f}",
        standard_deviation=f"{math.sqrt(squares / tally.count - mean * mean):.6f}",
    )
    content = node(
        "Array_2D_Image",
        leaf("local_identifier", "image") + leaf("offset", 0, "byte"),
        leaves(axes=2, axis_index_order="Last Index Fastest"),
        node("Element_Array", leaf("data_type", "SignedMSB2")),
        node("Axis_Array", leaves(axis_name="Line", elements=lines, sequence_number=1)),
        node(
            "Axis_Array",
            leaves(axis_name="Sample", elements=samples, sequence_number=2),
        ),
        node("Special_Constants", leaf("missing_constant", missing)),
        node("Object_Statistics", statistics),
    )
    write_observational(file, (utc(0), utc(lines)), content)


def pds4_bundle(root: Path, scale: float, defect: bool) -> None:
    count = product_count(scale)

    def path_of(i: int) -> Path:
        return root / "data" / f"d{i // PRODUCTS_PER_FOLDER:04d}" / f"p{i:07d}.tab"

    def members() -> Iterator[str]:
        for table in small_tables(path_of, count, defect):
            write_table_label("Character", table)
            yield f"P,{COLLECTION}:{table.file.path.stem}::1.0"

    def column(name: str, number: int, data_type: str, length: int) -> Lines:
        return node(
            "Field_Delimited",
            leaves(name=name, field_number=number, data_type=data_type),
            leaf("maximum_field_length", length, "byte"),
        )

    file = write(root / "data" / "collection_data.csv", crlf(members()))
    span = utc(0), utc(count * ROWS_PER_PRODUCT - 1)
    inventory = node(
        "Inventory",
        delimited_head(count),
        node(
            "Record_Delimited",
            leaves(fields=2, groups=0),
            column("Member Status", 1, "ASCII_String", 1),
            column("LIDVID_LID", 2, "ASCII_LIDVID_LID", 255),
        ),
        leaf("reference_type", "inventory_has_member_product"),
    )
    write_xml(
        file.path.with_suffix(".xml"),
        "Product_Collection",
        COLLECTION,
        node("Context_Area", context("collection", span)),
        node("Collection", leaf("collection_type", "Data")),
        node("File_Area_Inventory", file_class(file), inventory),
    )
    member = leaves(
        lidvid_reference=f"{COLLECTION}::1.0",
        member_status="Primary",
        reference_type="bundle_has_data_collection",
    )
    write_xml(
        root / "bundle_pdscheck_bench.xml",
        "Product_Bundle",
        BUNDLE,
        node("Context_Area", context("bundle", span)),
        node("Bundle", leaf("bundle_type", "Archive")),
        node("Bundle_Member_Entry", member),
    )
