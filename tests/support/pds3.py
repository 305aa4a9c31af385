"""Build PDS3 label text and small products, without the code under test.

A keyword that starts with `_` is a pointer (`_TABLE` is `^TABLE`), `__` stands for a
namespace's colon, and a value of None leaves the keyword out. Values are written as given.
"""

IDENTIFICATION = {
    "DATA_SET_ID": '"MGS-M-MOLA-3-TEST-V1.0"',
    "PRODUCT_ID": '"TEST"',
    "INSTRUMENT_HOST_NAME": '"MARS GLOBAL SURVEYOR"',
    "INSTRUMENT_NAME": '"MARS ORBITER LASER ALTIMETER"',
    "TARGET_NAME": "MARS",
    "START_TIME": "1999-03-01T00:00:00",
    "STOP_TIME": "1999-03-01T01:00:00",
    "SPACECRAFT_CLOCK_START_COUNT": '"604713600"',
    "SPACECRAFT_CLOCK_STOP_COUNT": '"604717200"',
    "PRODUCT_CREATION_TIME": "2000-01-01T00:00:00",
}


def keywords(**values):
    return "".join(
        f"{'^' + name[1:] if name[0] == '_' else name.replace('__', ':')} = {value}\r\n"
        for name, value in values.items()
        if value is not None
    )


def block(name, *inner, kind="OBJECT", **values):
    return f"{kind} = {name}\r\n{keywords(**values)}{''.join(inner)}END_{kind} = {name}\r\n"


def column(name, data_type, start_byte, size, *inner, **values):
    own = {"NAME": name, "DATA_TYPE": data_type, "START_BYTE": start_byte, "BYTES": size}
    return block("COLUMN", *inner, **{**own, "DESCRIPTION": '"A column."', **values})


def table(*columns, rows, row_bytes, name="TABLE", form="BINARY", **values):
    own = {"INTERCHANGE_FORMAT": form, "ROWS": rows, "COLUMNS": len(columns)}
    return block(name, *columns, **{**own, "ROW_BYTES": row_bytes, **values})


def image(lines, samples, sample_type="MSB_INTEGER", bits=16, name="IMAGE", **values):
    own = {"LINES": lines, "LINE_SAMPLES": samples, "SAMPLE_TYPE": sample_type}
    return block(name, **{**own, "SAMPLE_BITS": bits, **values})


def label(*objects, **values):
    """A whole label, with the identification keywords that a data product needs."""
    head = keywords(**{"PDS_VERSION_ID": "PDS3", **values})
    rest = keywords(**{key: each for key, each in IDENTIFICATION.items() if key not in values})
    return f"{head}{rest}{''.join(objects)}END\r\n"


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode("latin-1") if isinstance(content, str) else content)
    return path


def _first_name(objects):
    return objects[0].split()[2]


def write_detached(path, data, *objects, record_bytes, **values):
    """Write the data, and a label that points its first object at them; give the label."""
    write(path, data)
    own = {
        "RECORD_TYPE": "FIXED_LENGTH",
        "RECORD_BYTES": record_bytes,
        "FILE_RECORDS": len(data) // record_bytes,
        f"_{_first_name(objects)}": f'"{path.name}"',
        "PRODUCT_ID": f'"{path.stem}"',
    }
    return write(path.with_suffix(".LBL"), label(*objects, **{**own, **values}))


def write_attached(path, data, *objects, record_bytes, padding=b" ", **values):
    """Write a label, padded to whole records, and then the data of its first object."""
    records = 1
    while True:
        own = {
            "RECORD_TYPE": "FIXED_LENGTH",
            "RECORD_BYTES": record_bytes,
            "FILE_RECORDS": records + len(data) // record_bytes,
            "LABEL_RECORDS": records,
            f"_{_first_name(objects)}": records + 1,
            "PRODUCT_ID": f'"{path.stem}"',
        }
        text = label(*objects, **{**own, **values}).encode("latin-1")
        if len(text) < records * record_bytes:
            return write(path, text.ljust(records * record_bytes, padding) + data)
        records = len(text) // record_bytes + 1


def variable_records(*records):
    """Each record after its two-byte length, and filled to an even length."""
    return b"".join(
        len(each).to_bytes(2, "little") + each + b"\0" * (len(each) % 2) for each in records
    )
