"""Build MARSIS products and volumes from the ICD's own numbers, without the profile.

A label follows the sample of Appendix A. Keywords are given as in `tests.support.pds3`.
"""

import re
import struct

from tests.support import pds3, volume

FRM, GEO = "FRM_SS3_TRK_CMP_EDR_1886", "GEO_SS3_TRK_CMP_EDR_1886"
START, TICKS, ROWS = 68587732, 55509, 4
MODE_CODES = {"CAL": 5, "RXO": 6, "AIS": 7, "SS1": 8, "SS2": 9, "SS3": 10, "SS4": 11, "SS5": 12}
# Appendix C: the bytes of a frame's science data.
SOUNDINGS = [f"SS{number}_{state}" for state in ("ACQ", "TRK") for number in range(1, 6)]
TOTALS = {"CAL": 313600, "RXO": 313600, "AIS": 25600} | dict(
    zip(SOUNDINGS, (4608, 4608, 4608, 2560, 2560, 4608, 2560, 6656, 10752, 6656), strict=True)
)
UNC_TOTALS = dict(
    zip(SOUNDINGS, (16896, 16896, 16896, 8704, 8704, 16896, 4608, 25088, 41472, 25088), strict=True)
)
ECHO_SAMPLES = {"SS1": 4096, "SS2": 1024, "SS3": 6144, "SS4": 10240, "SS5": 6144}
# Appendix D, and the later archive: a name, a struct code and a value.
GEO_COLUMNS = (
    ("SCET_GEO_WHOLE", "I", "I", None),
    ("SCET_GEO_FRAC", "H", "H", TICKS),
    ("EPHEMERIS_TIME", "d", "d", 173779802.25),
    ("GEOMETRY_EPOCH", "23s", "23s", None),
    ("MARS_SOLAR_LONGITUDE", "f", "d", 243.5),
    ("MARS_SUN_DISTANCE", "f", "d", 2.07e8),
    ("ORBIT_NUMBER", "f", "I", 1886),
    ("TARGET_NAME", "6s", "6s", b"MARS  "),
    ("TARGET_SC_POSITION_VECTOR", "3d", "3d", (-3500.0, -1800.0, -1300.0)),
    ("SPACECRAFT_ALTITUDE", "f", "d", 750.0),
    ("SUB_SC_EAST_LONGITUDE", "d", "d", 207.741),
    ("SUB_SC_PLANETOCENTRIC_LATITUDE", "f", "d", -18.25),
    ("TARGET_SC_VELOCITY_VECTOR", "3d", "3d", (-0.5, -0.3, 3.9)),
    ("TARGET_SC_RADIAL_VELOCITY", "d", "d", -1.1),
    ("TARGET_SC_TANG_VELOCITY", "d", "d", 3.8),
    ("LOCAL_TRUE_SOLAR_TIME", "d", "d", 19.5),
    ("SOLAR_ZENITH_ANGLE", "d", "d", 101.0),
    ("DIPOLE_UNIT_VECTOR", "3d", "3d", (0.6, 0.8, 0.0)),
    ("MONOPOLE_UNIT_VECTOR", "3d", "3d", (0.0, 0.0, -1.0)),
)
LATER_NAMES = {
    "SCET_GEO_WHOLE": "SCET_FRAME_WHOLE",
    "SCET_GEO_FRAC": "SCET_FRAME_FRAC",
    "EPHEMERIS_TIME": "GEOMETRY_EPHEMERIS_TIME",
    "SUB_SC_EAST_LONGITUDE": "SUB_SC_LONGITUDE",
    "SUB_SC_PLANETOCENTRIC_LATITUDE": "SUB_SC_LATITUDE",
}
QUALITY_SCALE = (
    '"-1: percentage of corrupted data not available\r\n  0: no corrupted data\r\n'
    "  1: less than 2% corrupted data\r\n  2: less than 5% corrupted data\r\n"
    '  3: less than 10% corrupted data\r\n  4: more than 10% corrupted data"'
)
DATA_SETS = {
    "EDR": ("2-EDR", '"MARS EXPRESS MARS MARSIS EXPERIMENT\r\n  DATA RECORD V1.0"'),
    "RDR": ("3-RDR-SS", '"MARS EXPRESS MARS MARSIS REDUCED DATA RECORD\r\n  SUBSURFACE V1.0"'),
}
UNSIGNED = "MSB_UNSIGNED_INTEGER"


def design_of(stem):
    return re.sub(r"_\d+(_PH)?$", "", stem)


def sample_keywords(stem, rows):
    level = "RDR" if "RDR" in stem else "EDR"
    phobos = stem.endswith("_PH")
    return {
        "DATA_SET_ID": f'"MEX-M-MARSIS-{DATA_SETS[level][0]}-V1.0"',
        "DATA_SET_NAME": DATA_SETS[level][1],
        "PRODUCT_ID": stem,
        "PRODUCT_TYPE": level,
        "PRODUCT_CREATION_TIME": "2007-07-19T08:30:27.356",
        "RELEASE_ID": "0001",
        "REVISION_ID": "0000",
        "MISSION_NAME": '"MARS EXPRESS"',
        "INSTRUMENT_HOST_ID": "MEX",
        "INSTRUMENT_HOST_NAME": '"MARS EXPRESS"',
        "INSTRUMENT_NAME": '"MARS ADVANCED RADAR FOR SUBSURFACE AND\r\n  IONOSPHERE SOUNDING"',
        "INSTRUMENT_ID": "MARSIS",
        "TARGET_NAME": "PHOBOS" if phobos else "MARS",
        "TARGET_TYPE": "SATELLITE" if phobos else "PLANET",
        "MISSION_PHASE_NAME": '"ME PHASE 2"',
        "MISSION_ID": "MEX",
        "START_TIME": "2005-07-04T20:08:58.067",
        "STOP_TIME": "2005-07-04T20:34:53.758",
        "SPACECRAFT_CLOCK_START_COUNT": f'"1/{START:010}.{TICKS}"',
        "SPACECRAFT_CLOCK_STOP_COUNT": f'"1/{START + 2 * max(rows - 1, 0):010}.{TICKS}"',
        "ORBIT_NUMBER": 1886,
        "PRODUCER_ID": "MARSIS_TEAM",
        "PRODUCER_FULL_NAME": '"UNK"',
        "PRODUCER_INSTITUTION_NAME": '"UNIVERSITY OF ROME LA SAPIENZA"',
        "DATA_QUALITY_DESC": QUALITY_SCALE,
        "DATA_QUALITY_ID": 0,
        "INSTRUMENT_MODE_DESC": '"Made-up frames."',
        "INSTRUMENT_MODE_ID": design_of(stem)[4:-4],
        "INSTRUMENT_TYPE": "RADAR",
        "PROCESSING_LEVEL_ID": DATA_SETS[level][0][0],
        "PROCESSING_LEVEL_DESC": '"Made-up data."',
        "FOOTPRINT_POINT_LATITUDE": "((-18.26,-9.222,-0.641),\r\n  (-0.48,11.021,22.319))",
        "FOOTPRINT_POINT_LONGITUDE": "((207.741,207.641,207.563),\r\n  (207.561,207.507,207.54))",
    }


def write_file(folder, stem, rows, columns, *, size=None, formats=None, **changes):
    """A labelled file and its format file, which goes to `formats` or else beside it.

    `table` changes the TABLE's keywords, `edit` and `edit_format` are (old, new) texts, `padding`
    is the fill, `spare` adds label records, and `tail` follows the rows.
    """
    table, padding = changes.pop("table", {}), changes.pop("padding", b" ")
    edit, edit_format = changes.pop("edit", ("", "")), changes.pop("edit_format", ("", ""))
    spare, tail = changes.pop("spare", 0), changes.pop("tail", b"")
    size = size or len(rows[0])
    format_name = table.get("_STRUCTURE") or f'"{design_of(stem)}.FMT"'
    format_text = "".join(columns)
    assert edit_format[0] in format_text
    pds3.write((formats or folder) / format_name.strip('"'), format_text.replace(*edit_format, 1))
    layout = {
        "INTERCHANGE_FORMAT": "BINARY",
        "ROWS": f"{len(rows):04}",
        "ROW_BYTES": f"{size:06}",
        "_STRUCTURE": format_name,
        "COLUMNS": len(columns),
    }

    def label(records):
        head = {
            "PDS_VERSION_ID": "PDS3",
            "LABEL_REVISION_NOTE": '"2006-10-25: written."',
            "RECORD_TYPE": "FIXED_LENGTH",
            "RECORD_BYTES": f"{size:06}",
            "FILE_RECORDS": f"{records + len(rows):04}",
            "FILE_NAME": f'"{stem}.DAT"',
            "LABEL_RECORDS": f"{records:04}",
            "_TABLE": f"{records + 1:04}",
        }
        text = pds3.keywords(**head | sample_keywords(stem, len(rows)) | changes)
        text += pds3.block("TABLE", **layout | table) + "END\r\n"
        assert edit[0] in text
        return text.replace(*edit).encode("latin-1")

    records = len(label(1)) // size + 1 + spare
    content = label(records).ljust(records * size, padding) + b"".join(rows) + tail
    return pds3.write(folder / f"{stem}.DAT", content)


def _with(rows, put):
    """`put` maps (row, first byte), both from 1, to bytes; or a row alone to its new bytes."""
    for place, value in (put or {}).items():
        row, start = place if isinstance(place, tuple) else (place, 1)
        rows[row - 1][start - 1 : start - 1 + len(value)] = value
    return rows


def clock(seconds, ticks=TICKS):
    return struct.pack(">IH", seconds, ticks)


def frame_size(stem):
    mode = re.search(r"CAL|RXO|AIS|SS\d(_ACQ|_TRK)?", stem)[0]
    if "RDR" in stem:
        return 256 + 4 * ECHO_SAMPLES.get(mode[:3], 6144) + 512
    return 44 + UNC_TOTALS[mode] if "UNC" in stem else 256 + TOTALS.get(mode, 6656)


def frames(stem=FRM, count=ROWS, size=None, put=None):
    """Every byte that has no limit is 0xEE, so that a check at a wrong place would fire."""
    row = bytearray(b"\xee" * (size or frame_size(stem)))
    line = MODE_CODES.get(stem[4:7], 10) << 96 - 38 | 4 << 96 - 45 | 4 << 96 - 48 | 2 << 96 - 51
    row[8:20] = (line | 0xFFFFFFFF << 64 | 0xF << 96 - 42 | 1 << 96 - 49 | 2**45 - 1).to_bytes(12)
    if "ACQ" in stem:
        row[136], row[152], row[229], row[230] = 5, 0x44, 1, 1
    elif "SS" in stem:
        for first, last in ((81, 84), (93, 108), (155, 158), (167, 170), (189, 192)):
            row[first - 1 : last] = b"\x02\x00" * ((last - first + 1) // 2)
        row[248] = 5
    return _with([row[:32] + clock(START + 2 * n) + row[38:] for n in range(count)], put)


def frame_columns(size):
    return [
        pds3.column("HEADER", "MSB_BIT_STRING", 1, 8),
        pds3.column("OST_LINE", "MSB_BIT_STRING", 9, 12),
        pds3.column("FRAME_ID", UNSIGNED, 21, 2),
        pds3.column("SCET_FRAME_WHOLE", UNSIGNED, 33, 4),
        pds3.column("SCET_FRAME_FRAC", UNSIGNED, 37, 2),
        pds3.column("SAMPLES", "MSB_INTEGER", 257, size - 256, ITEMS=size - 256, ITEM_BYTES=1),
    ]


def write_frames(folder, stem=FRM, count=ROWS, size=None, put=None, **changes):
    size = size or frame_size(stem)
    rows = frames(stem, count, size, put)
    return write_file(folder, stem, rows, frame_columns(size), size=size, **changes)


def geo_rows(count=ROWS, later=False, cells=None, put=None):
    """`cells` change the second row."""
    rows = []
    for n in range(count):
        minutes, seconds = divmod(538 + 2 * n, 60)
        epoch = f"2005-07-04T{20 + minutes // 60}:{minutes % 60:02}:{seconds:02}.067".encode()
        given = {"SCET_GEO_WHOLE": START + 2 * n, "GEOMETRY_EPOCH": epoch}
        given |= cells if cells and n == 1 else {}
        row = bytearray()
        for name, *codes, value in GEO_COLUMNS:
            value = given.get(name, value)
            row += struct.pack(f">{codes[later]}", *value if isinstance(value, tuple) else [value])
        rows.append(row)
    return _with(rows, put)


def geo_columns(later=False):
    columns, start = [], 1
    for name, *codes, _ in GEO_COLUMNS:
        code, size = codes[later], struct.calcsize(f">{codes[later]}")
        integer = UNSIGNED if later else "MSB_INTEGER"
        kind = {"s": "CHARACTER", "f": "IEEE_REAL", "d": "IEEE_REAL"}.get(code[-1], integer)
        items = {"ITEMS": 3, "ITEM_BYTES": 8} if code == "3d" else {}
        name = LATER_NAMES.get(name, name) if later else name
        columns.append(pds3.column(name, kind, start, size, **items))
        start += size
    return columns


def write_geometry(folder, stem=GEO, count=ROWS, later=False, cells=None, put=None, **changes):
    rows, columns = geo_rows(count, later, cells, put), changes.pop("columns", geo_columns(later))
    return write_file(folder, stem, rows, columns, **{"size": 215 if later else 199} | changes)


def write_pair(folder, stem=FRM, *, frm=None, geo=None, **both):
    """`frm` and `geo` hold the changes to one file alone."""
    write_frames(folder, stem, **both | (frm or {}))
    write_geometry(folder, "GEO" + stem[3:], **both | (geo or {}))


def write_echoes(folder, stem=None, words=(0, 64, 128, 1, 65), samples=980, **changes):
    """An IND or RAW file: ancillary data, the index word and an echo. A word of None is lost."""
    rows = [
        bytes(230 + samples) if word is None else b"\xee" * 228 + word.to_bytes(2) + b"\1" * samples
        for word in words
    ]
    columns = [
        pds3.column("ANCILLARY_DATA", UNSIGNED, 1, 228, ITEMS=228, ITEM_BYTES=1),
        pds3.column("ECHO_INDEX", UNSIGNED, 229, 2),
        pds3.column("SAMPLES", "MSB_INTEGER", 231, samples, ITEMS=samples, ITEM_BYTES=1),
    ]
    write_file(folder, stem or f"FRM_SS3_TRK_IND_EDR_{START:010}", rows, columns, **changes)


def _text(note):
    head = pds3.keywords(PDS_VERSION_ID="PDS3", RECORD_TYPE="STREAM")
    text = pds3.block("TEXT", PUBLICATION_DATE="2007-07-19", NOTE=f'"{note}"')
    return f"{head}{text}END\r\n{note}\r\n"


def _document_label(stem, *extensions):
    pointers = {f"_{each}_DOCUMENT": f'"{stem}.{each}"' for each in extensions}
    objects = (
        pds3.block(
            f"{each}_DOCUMENT",
            DOCUMENT_NAME=f'"{stem}"',
            DOCUMENT_TOPIC_TYPE='"INSTRUMENT DESCRIPTION"',
            DOCUMENT_FORMAT='"ADOBE PDF"' if each == "PDF" else "TEXT",
            INTERCHANGE_FORMAT="BINARY" if each == "PDF" else "ASCII",
            PUBLICATION_DATE="2007-07-19",
        )
        for each in extensions
    )
    head = pds3.keywords(PDS_VERSION_ID="PDS3", RECORD_TYPE="UNDEFINED", **pointers)
    return f"{head}{''.join(objects)}END\r\n"


def _spreadsheet(path):
    field = pds3.block("FIELD", NAME="COUNT", DATA_TYPE="ASCII_INTEGER", FIELD_NUMBER=1, BYTES=1)
    sheet = pds3.block("SPREADSHEET", field, ROWS=1, ROW_BYTES=3, FIELDS=1, FIELD_DELIMITER="COMMA")
    stem = path.rpartition("/")[2]
    head = pds3.keywords(
        PDS_VERSION_ID="PDS3",
        RECORD_TYPE="STREAM",
        _SPREADSHEET=f'"{stem}.CSV"',
        **sample_keywords(FRM, ROWS) | {"PRODUCT_ID": stem},
    )
    return {f"{path}.CSV": "4\r\n", f"{path}.LBL": f"{head}{sheet}END\r\n"}


def _volume_files(paths, indexed):
    data_set = '"MEX-M-MARSIS-2-EDR-V1.0"'
    opening = pds3.keywords(PDS_VERSION_ID="PDS3", RECORD_TYPE="STREAM")
    described = pds3.block("VOLUME", VOLUME_ID="MEXME_1001", DATA_SET_ID=data_set)
    files = {"VOLDESC.CAT": f"{opening}{described}END\r\n"}
    for name in ("AAREADME", "INDEX/INDXINFO", "CATALOG/CATINFO", "DOCUMENT/DOCINFO"):
        files[f"{name}.TXT"] = _text("Made up for a test.")
    for name, kind in {
        "MISSION": "MISSION",
        "INSTHOST": "INSTRUMENT_HOST",
        "INST": "INSTRUMENT",
        "DATASET": "DATA_SET",
        "PERSON": "PERSONNEL",
        "REF": "REFERENCE",
        "SOFT": "SOFTWARE",
        "RELEASE": "DATA_SET_RELEASE",
    }.items():
        files[f"CATALOG/{name}.CAT"] = f"{opening}{pds3.block(kind, DATA_SET_ID=data_set)}END\r\n"
    for name in ("EAICD", "FUM", "OST", "PT", "PSD"):
        extensions = ("PDF", "TXT") if name == "EAICD" else ("PDF",)
        files[f"DOCUMENT/MARSIS_{name}.LBL"] = _document_label(f"MARSIS_{name}", *extensions)
        files |= {f"DOCUMENT/MARSIS_{name}.{each}": "%PDF-1.4\r\n%%EOF\r\n" for each in extensions}
    files |= _spreadsheet("CALIB/EDR188X/LOG_EDR_1886")
    files |= _spreadsheet("CALIB/EDR188X/MARSIS_APID20_T_1886")

    def rows(names):
        shared = {"VOLUME_ID": "MEXME_1001", "DATA_SET_ID": data_set.strip('"')}
        shared["PRODUCT_CREATION_TIME"] = "2007-07-19T08:30:27.356"
        return [
            {"FILE_SPECIFICATION_NAME": name, "PRODUCT_ID": name.rpartition("/")[2][:-4], **shared}
            for name in names
        ]

    return files | volume.listing(rows(indexed(paths))) | volume.listing(rows(paths), "GEO_MARS")


def write_volume(root, shelf="DATA/EDR188X", without=None, moved=None, indexed=list):
    """A pair and an IND file. Names that start with `without` are left out; `moved` renames."""
    write_pair(root / shelf, formats=root / "LABEL")
    write_echoes(root / shelf, formats=root / "LABEL")
    paths = sorted(path.relative_to(root).as_posix() for path in root.rglob("*.DAT"))
    files = {
        name.replace(*moved or ("", "")): content
        for name, content in _volume_files(paths, indexed).items()
        if not (without and name.startswith(without))
    }
    volume.save(root, files)
