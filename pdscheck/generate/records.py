"""Work out a PDS3 file's records and pointers, with its label attached or not."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from pdscheck import storage
from pdscheck.formats.fits import BLOCK_BYTES
from pdscheck.generate.views import View
from pdscheck.model.draft import DraftFile, Refused


def _is_fits(file: View) -> bool:
    return any(each.get("standard") == "FITS" for each in file["objects"])


def _is_text(file: View) -> bool:
    return all(
        each["record_delimiter"] if each["is"] in ("table", "stream") else each["is"] == "header"
        for each in file["objects"]
    )


def _natural_record(file: View) -> int:
    """The row or the line of its largest object; 0 if that has none."""
    main = max(file["objects"], key=lambda each: (each["is"] != "header", each["size"]))
    if _is_fits(file):
        return BLOCK_BYTES
    if main["is"] == "array":
        return int(main["axes"][-1]["length"] * main["element_bytes"])
    return int(main["row_bytes"]) if main["class"] == "TABLE" else 0


def _with_records(file: View, record_bytes: int, **more: object) -> View:
    objects = [
        each | {"record": each["offset"] // record_bytes + 1}
        if record_bytes and each["offset"] % record_bytes == 0
        else each | {"record": ""}
        for each in file["objects"]
    ]
    loose = "STREAM" if _is_text(file) else "UNDEFINED"
    return file | {
        "objects": objects,
        "record_type": "FIXED_LENGTH" if record_bytes else loose,
        "record_bytes": record_bytes or "",
        "file_records": file["size"] // record_bytes if record_bytes else "",
        **more,
    }


def detached(file: View) -> View:
    record = _natural_record(file)
    fits_evenly = record and file["size"] % record == 0
    if _is_text(file) and not _is_fits(file) and len(file["objects"]) > 1:
        fits_evenly = (
            all(each.get("row_bytes") == record for each in file["objects"]) and fits_evenly
        )
    return _with_records(file, record if fits_evenly else 0, attached=False, label_records="")


def attached(
    file: DraftFile, view: View, render: Callable[[View], bytes]
) -> tuple[DraftFile, Iterator[bytes]]:
    """The file with its objects where they now lie, and its bytes: label, padding and data."""
    if _is_fits(view) or any(each["is"] == "stream" for each in view["objects"]):
        raise Refused("a label in front would spoil this format; leave out --attach")
    start = min(each["offset"] for each in view["objects"])
    stop = max(each["offset"] + each["size"] for each in view["objects"])
    record = _natural_record(view) if len(view["objects"]) == 1 or not _is_text(view) else 0
    unit = record or 1
    filler = -(stop - start) % unit
    length = 0
    while True:
        moved = view | {
            "md5": "",
            "size": length + stop - start + filler,
            "objects": [
                each | {"offset": each["offset"] - start + length} for each in view["objects"]
            ],
        }
        label_records = length // record if record else ""
        label = render(_with_records(moved, record, attached=True, label_records=label_records))
        if len(label) <= length:
            break
        length = -(-len(label) // unit) * unit

    def content() -> Iterator[bytes]:
        yield label.ljust(length)
        with storage.Reader(file.source) as reader:
            yield from reader.chunks(start, stop)
        yield bytes(filler)

    objects = tuple(
        replace(each, offset=(each.offset or 0) - start + length) for each in file.objects
    )
    return replace(file, objects=objects), content()
