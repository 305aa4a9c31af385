"""Alice products and volumes, written from the ICD's own numbers and not through the profile."""

import struct
from typing import NamedTuple

from tests.support import fits, pds3, volume

STAMP = "040419231832"
START, STOP = "2004-04-19T23:18:32.250", "2004-04-19T23:18:52.398"
LEVELS = {"ENG": (2, "EDR"), "SCI": (3, "RDR"), "LIN": (4, "REFDR")}
TYPES = [f"{mode}_{suffix}" for mode in ("HIS0", "PIX0") for suffix in LEVELS]
TYPES += ["CNT0_ENG", "CNT0_SCI"]
HACK = 65535
WORDS = (HACK, 5 * 1024 + 100, 5 * 1024 + 100, HACK, 0, 31 * 1024 + 1023, HACK, 15 * 1024 + 512)
EVENTS = ((100, 5, 1216.0, 0), (0, 0, 2050.5, 1), (1023, 31, 680.25, 1))
FILL = "-1.0000000e+32"
HEADER = {
    "EXTEND": True,
    "DATE": "2004-09-20T22:37:07",
    "MISSION": "Rosetta",
    "INSTRUME": "R-Alice",
    "STRTTIME": 41037497.246,
    "STRTSCET": START,
    "DATE-OBS": START,
    "STOPSCET": STOP,
    "EXPTIME": 20.148,
}
GEOMETRY = {
    "SC_SUN_POSITION_VECTOR": "(1.1170497e+08, 71725860., 30237734.)",
    "SC_SUN_VELOCITY_VECTOR": "(-20.288503, 23.269792, 9.9525278)",
    "SUB_SOLAR_LONGITUDE": 160.16964,
    "SUB_SOLAR_LATITUDE": -4.4102611,
    "SC_TARGET_POSITION_VECTOR": f"({FILL}, {FILL}, {FILL})",
    "SC_TARGET_VELOCITY_VECTOR": f"({FILL}, {FILL}, {FILL})",
    "SUB_SPACECRAFT_LONGITUDE": FILL,
    "SUB_SPACECRAFT_LATITUDE": FILL,
    "SPACECRAFT_ALTITUDE": FILL,
    "CENTRAL_BODY_DISTANCE": FILL,
    "RIGHT_ASCENSION": 46.574495,
    "DECLINATION": -80.222574,
    "PHASE_ANGLE": 0,
    "INCIDENCE_ANGLE": FILL,
    "EMISSION_ANGLE": FILL,
    "SPICE_FILE_NAME": '{"naif0008.tls", "ROS_V06.TF"}',
}


def data_set(suffix):
    return f"RO-C/CAL/X-ALICE-{LEVELS[suffix][0]}-CVP1-V1.0"


def identification(stem, suffix):
    level, product_type = LEVELS[suffix]
    return {
        "FILE_NAME": f'"{stem}.LBL"',
        "START_TIME": START,
        "STOP_TIME": STOP,
        "SPACECRAFT_CLOCK_START_COUNT": '"1/41037497.246"',
        "SPACECRAFT_CLOCK_STOP_COUNT": '"1/41037517.395"',
        "EXPOSURE_DURATION": "20.1480",
        "DATA_QUALITY_ID": 0,
        "DATA_QUALITY_DESC": '"Nominal"',
        "MISSION_PHASE_NAME": '"COMMISSIONING 1"',
        "TARGET_NAME": "CHECKOUT",
        "TARGET_TYPE": '"N/A"',
        "INSTRUMENT_ID": '"ALICE"',
        "INSTRUMENT_NAME": '"ALICE"',
        "INSTRUMENT_TYPE": '"ULTRAVIOLET SPECTROMETER"',
        "INSTRUMENT_HOST_ID": '"RO"',
        "INSTRUMENT_HOST_NAME": '"ROSETTA-ORBITER"',
        "MISSION_ID": '"ROSETTA"',
        "MISSION_NAME": '"INTERNATIONAL ROSETTA MISSION"',
        "PRODUCT_ID": f'"{stem}"',
        "PRODUCT_TYPE": product_type,
        "PRODUCT_CREATION_TIME": "2004-09-20T22:37:07",
        "DATA_SET_ID": f'"{data_set(suffix)}"',
        "DATA_SET_NAME": f'"\r\n  ROSETTA-ORBITER 2002T7/CAL/CHECK ALICE {level} CVP1 V1.0"',
        "PRODUCER_ID": '"ROSETTA_ALICE"',
        "PRODUCER_FULL_NAME": '"N/A"',
        "PRODUCER_INSTITUTION_NAME": '"SOUTHWEST RESEARCH INSTITUTE"',
    }


class Unit(NamedTuple):
    """A FITS unit, and its object in the label. One with no name is not described."""

    name: str
    kind: str
    axes: tuple
    bitpix: int
    data: bytes
    cards: dict
    keywords: dict
    columns: tuple = ()


def unsigned(values):
    return struct.pack(f">{len(values)}h", *(each - 32768 for each in values))


def image(name, bitpix=-32, samples=1024, lines=32, data=None):
    is_raw = bitpix == 16
    pixel = unsigned([0]) if is_raw else struct.pack(">f", float("nan")) * (abs(bitpix) // 32)
    keywords = {
        "LINE_SAMPLES": samples,
        "LINES": lines,
        "SAMPLE_BITS": abs(bitpix),
        "SAMPLE_TYPE": "MSB_INTEGER" if bitpix > 0 else "IEEE_REAL",
        "OFFSET": 32768 if is_raw else "0.00000",
        "SCALING_FACTOR": "1.00000",
        "AXIS_ORDER_TYPE": "FIRST_INDEX_FASTEST",
        "LINE_DISPLAY_DIRECTION": "UP",
        "SAMPLE_DISPLAY_DIRECTION": "RIGHT",
    }
    cards = {"BZERO": 32768, "BSCALE": 1} if is_raw else {}
    data = data or pixel * samples * lines
    return Unit(name, "IMAGE", (samples, lines), bitpix, data, cards, keywords)


def rebuilt(words):
    counts = [0] * 32768
    for word in words:
        if word < 32768:
            counts[(word >> 10) * 1024 + (word & 1023)] += 1
    return image("IMAGE", 16, data=unsigned(counts))


def _table_keywords(name, rows, row_bytes, columns, form="BINARY"):
    keywords = {"INTERCHANGE_FORMAT": form, "ROWS": rows, "COLUMNS": columns}
    if name.endswith("SERIES"):
        keywords["SAMPLING_PARAMETER_NAME"] = "TIME"
        keywords["SAMPLING_PARAMETER_UNIT"] = "SECONDS"
        keywords["SAMPLING_PARAMETER_INTERVAL"] = 1.9
    return {**keywords, "ROW_BYTES": row_bytes}


def vector(name, values, real=False, as_image=False):
    size, rows = 4 if real else 2, len(values)
    data = struct.pack(f">{rows}f", *values) if real else unsigned(values)
    zero = None if real else 32768
    data_type = "IEEE_REAL" if real else "MSB_INTEGER"
    column = pds3.column("COUNTS", data_type, 1, size, ITEM_BYTES=size, OFFSET=zero)
    described = _table_keywords(name, rows, size, 1), (column,)
    if as_image:
        return Unit(name, "IMAGE", (rows,), -32 if real else 16, data, {"BZERO": zero}, *described)
    cards = {"TFIELDS": 1, "TFORM1": "1E" if real else "1I", "TZERO1": zero}
    return Unit(name, "BINTABLE", (size, rows), 8, data, cards, *described)


def event_table(events=EVENTS, text=False, fifth=False, defined=4):
    """Sample 4.5, or as `text` sample 4.6; the `fifth` column is the ephemeris time."""
    count = 5 if fifth or text else 4
    if text:
        rows = [b"%4d%3d%8.2f%6d%19.6f" % (*each, 1.3e8) for each in events]
        forms, starts = ("I4", "I3", "F8.2", "I6", "F19.6"), (1, 5, 8, 16, 22, 41)
        types = ["ASCII_INTEGER" if each[0] == "I" else "ASCII_REAL" for each in forms]
    else:
        rows = [struct.pack(">hBfhd", *each, 1.3e8)[: 17 if fifth else 9] for each in events]
        forms, starts = "IBEID", (1, 3, 4, 8, 10, 18)
        types = ["IEEE_REAL" if each in "ED" else "MSB_INTEGER" for each in forms]
    cards = {"TFIELDS": count}
    for n in range(count):
        cards |= {f"TFORM{n + 1}": forms[n], f"TBCOL{n + 1}": starts[n] if text else None}
    names = ('"X POSITION"', '"Y POSITION"', "WAVELENGTH", '"TIME STEP"', "ET")
    columns = tuple(
        pds3.column(names[n], types[n], starts[n], starts[n + 1] - starts[n])
        for n in range(defined)
    )
    name, width = "PIXEL_LIST_TABLE", starts[count] - 1
    keywords = _table_keywords(name, len(rows), width, count, "ASCII" if text else "BINARY")
    kind = "TABLE" if text else "BINTABLE"
    return Unit(name, kind, (width, len(rows)), 8, b"".join(rows), cards, keywords, columns)


def units_of(product_type, as_image=False):
    """All that the ICD's text lists, by object name."""
    mode, suffix = product_type[:3], product_type[-3:]
    real = mode == "CNT" and suffix != "ENG"
    rates = vector("COUNT_RATE_SERIES", [7] * (100 if mode == "HIS" else 1000), real, as_image)
    if mode == "CNT":
        units = [Unit("", "IMAGE", (), 8, b"", {}, {}), rates]
        return {each.name: each for each in units}
    if mode == "HIS":
        middle = vector("PULSE_HEIGHT_TABLE", range(16), as_image=as_image)
    elif suffix == "ENG":
        middle = vector("PIXEL_LIST_TABLE", WORDS, as_image=as_image)
    else:
        middle = event_table()
    if suffix == "ENG":
        units = [rebuilt(WORDS), middle, rates]
    else:
        linear = vector("WAVELENGTH_TABLE", range(700, 1724), True, as_image)
        wavelengths = linear if suffix == "LIN" else image("WAVELENGTH_IMAGE")
        units = [image("IMAGE"), image("ERROR_IMAGE"), wavelengths, middle, rates]
        units.append(image("CALIBRATION_IMAGE"))
    return {each.name: each for each in units}


def _header_name(unit):
    return f"{unit.name if unit.name == 'ERROR_IMAGE' else unit.name.rpartition('_')[0]}_HEADER"


def fits_file(units, header=HEADER):
    """The bytes, and each object's name, record and text. The primary header takes six records."""
    content, objects = b"", []
    for unit in units:
        if content:
            own = fits.extension(unit.kind, unit.axes, unit.bitpix, unit.data, **unit.cards)
        else:
            comments = [b"COMMENT a parameter of the instrument"] * 180
            own = fits.primary(unit.axes, unit.bitpix, unit.data, *comments, **unit.cards, **header)
        first, records = len(content) // 2880 + 1, 1 if content else 6
        if unit.name or not content:
            name = _header_name(unit) if content else "HEADER"
            sizes = {"BYTES": 2880 * records, "RECORDS": records}
            objects.append((name, first, sizes | {"HEADER_TYPE": "FITS"}, ()))
        if unit.name:
            objects.append((unit.name, first + records, unit.keywords, unit.columns))
        content += own
    return content, objects


def write_fits(
    folder,
    product_type="HIS0_ENG",
    *,
    stem=None,
    extension="FIT",
    units=None,
    swap=None,
    header=None,
    records=None,
    objects=None,
    edit=None,
    damage=None,
    **keywords,
):
    """Write a product and give its label.

    `swap` replaces or (with None) drops units, and `objects` changes or drops objects in the
    label alone. `records` moves or drops pointers, `edit` is (old, new) in the label's text,
    and `damage` changes the file's bytes after the label is made.
    """
    stem, suffix = stem or f"RA_{STAMP}_{product_type}", product_type[-3:]
    units = units or (units_of(product_type) | (swap or {})).values()
    content, described = fits_file([each for each in units if each], HEADER | (header or {}))
    own = {"RECORD_TYPE": "FIXED_LENGTH", "RECORD_BYTES": 2880}
    own |= {"FILE_RECORDS": len(content) // 2880, "DATA_FORMAT": "FITS"}
    blocks = []
    for name, record, values, columns in described:
        record, changes = (records or {}).get(name, record), (objects or {}).get(name, {})
        own[f"_{name}"] = None if record is None else f'("{stem}.{extension}", {record})'
        if changes is not None:
            blocks.append(pds3.block(name, *columns, **values | changes))
    own |= identification(stem, suffix) | (GEOMETRY if suffix != "ENG" else {})
    pds3.write(folder / f"{stem}.{extension}", damage(content) if damage else content)
    return _write_label(folder / f"{stem}.LBL", pds3.label(*blocks, **own | keywords), edit)


def _write_label(path, text, edit):
    assert edit is None or edit[0] in text
    return pds3.write(path, text.replace(*edit) if edit else text)


def _pairs(names, last):
    return " ".join(f"{each}R:I4 {each}C:{last}" for each in names.split())


# Names, formats and the archived widths, which make 449 bytes.
_COLUMNS = f"""ScetR:F15 ScetC:T24 InstTime:F15 TOffset:F15 InstSync:I2 HvOn:A4 DetStim:A5
AcqMode:A10 AcqActiv:A4 DetDoor:A7 ApDoor:A8 Code:A8 State:A9 MirrHtr:A4 GratHtr:A4 CntRate:I6
CntRateL:I6 CntRateH:I6 {_pairs("HvSet McpV McpVLo McpVHi", "I6")}
{_pairs("AnoV AnoVLo AnoVHi", "I5")}
{_pairs("StrI StrILo StrIHi T_Mirr1 T_Mirr2 TS_Mirr T_Grat1 T_Grat2 TS_Grat", "F6")}
{_pairs("DetDisc", "F5")} CycRem:I4 {_pairs("LastPrs LastPRa", "F6")} PresTime:F15 PresScet:T24
Unsafe:I6 Safety:I4 OverRide:A4 SafeMask:I4 {_pairs("T_DElec T_DHous T_CNDH T_IHous", "F6")}
TestStat:I4 SwVers:F6"""
COLUMNS = [
    (name, form[0], int(form[1:])) for name, form in (each.split(":") for each in _COLUMNS.split())
]
_TYPES = {"F": "ASCII_REAL", "I": "ASCII_INTEGER", "A": "CHARACTER", "T": "TIME"}
_SAMPLE_TYPES = {"F": "IEEE_REAL", "I": "MSB_INTEGER", "A": "CHARACTER", "T": "CHARACTER"}
_CELLS = {"F": "4.6", "I": "1", "A": "off", "T": "0000-01-01T00:00:00.000"}
TEXT_HEADER = b"# Housekeeping\r\n1 ScetR sec 15 F\r\nSTART DATA\r\n"


def housekeeping_row(**cells):
    cells = {"ScetC": START, "AnoVC": "-3821", "LastPrsC": "1E-15", "LastPRaC": "0E-00"} | cells
    row = "".join(cells.get(name, _CELLS[form]).rjust(width) for name, form, width in COLUMNS)
    return f"{row}\r\n".encode()


def write_housekeeping(
    folder,
    *,
    stem=f"RA_{STAMP}_HKTM_ENG",
    rows=5,
    first=None,
    last=None,
    before=b"",
    after=b"",
    as_sample=False,
    table=None,
    edit=None,
    **keywords,
):
    """`first` and `last` are cells of those rows; `as_sample` has the faults of sample 4.9."""
    body = housekeeping_row() * (rows - 2)
    data = housekeeping_row(**first or {}) + body + housekeeping_row(**last or {})
    columns, start = [], 1
    for name, form, width in COLUMNS:
        if as_sample:
            place = {"START_BYTE": None, "STARTBYTE": max(start - 1, 1), "UNIT": "mbar/s"}
            columns.append(pds3.column(f'"{name}"', _SAMPLE_TYPES[form], 0, width, **place))
        else:
            columns.append(pds3.column(f'"{name}"', _TYPES[form], start, width))
        start += width
    sizes = {"rows": rows, "row_bytes": 442 if as_sample else 451}
    objects = [
        pds3.block("HOUSEKEEPING_HEADER", BYTES=3903, HEADER_TYPE="PLAIN_TEXT") * as_sample,
        pds3.table(*columns, name="HOUSEKEEPING_TABLE", form="ASCII", **sizes | (table or {})),
    ]
    own = {
        "RECORD_TYPE": "FIXED_LENGTH",
        "RECORD_BYTES": 449 if as_sample else 451,
        "FILE_RECORDS": 3210 if as_sample else rows,
        "_HOUSEKEEPING_TABLE": f'("{stem}.TAB", 1)',
        **identification(stem, stem[-3:]),
        **dict.fromkeys(("INSTRUMENT_MODE_ID", "INSTRUMENT_MODE_DESC"), '"N/A"'),
        "EXPOSURE_DURATION": '"N/A"',
        "TARGET_NAME": '"N/A"',
        "TARGET_TYPE": "HOUSEKEEPING",
    }
    pds3.write(folder / f"{stem}.TAB", before + data + after)
    return _write_label(folder / f"{stem}.LBL", pds3.label(*objects, **own | keywords), edit)


def write_dark(folder, stem="RA_DARK_002", **changes):
    plain = dict.fromkeys(("PRODUCT_TYPE", "FILE_NAME", "EXPOSURE_DURATION", "INSTRUMENT_TYPE"))
    return write_fits(folder, stem=stem, units=[image("IMAGE")], **plain | changes)


def write_area(folder, stem="RA_AEFF_008", types=("ASCII_REAL", "ASCII_REAL"), cell="0.25"):
    columns = [pds3.column(f"C{n}", each, 1 + 8 * n, 8) for n, each in enumerate(types)]
    row = f"{cell:>8}" * len(types) + "\r\n"
    table = pds3.table(*columns, rows=3, row_bytes=len(row), form="ASCII")
    keywords = identification(stem, "ENG") | {"record_bytes": len(row)}
    return pds3.write_detached(folder / f"{stem}.TAB", row.encode() * 3, table, **keywords)


def _text(*objects):
    head = pds3.keywords(PDS_VERSION_ID="PDS3", RECORD_TYPE="STREAM")
    return f"{head}{''.join(objects)}END\r\n".encode()


def write_volume(root, suffix="ENG", *, without=(), unlisted=0, ghost=False, ids=None, **second):
    """Two products and two calibration files; `second` changes the second product."""
    identifier, month = data_set(suffix), root / "DATA" / "2004" / "04"
    labels = [write_fits(month, f"HIS0_{suffix}"), write_fits(month, f"PIX0_{suffix}", **second)]
    write_dark(root / "CALIB")
    write_area(root / "CALIB")
    stems = [each.stem for each in labels[unlisted:]] + [f"RA_{STAMP}_CNT0_ENG"] * ghost
    rows = [
        {"FILE_SPECIFICATION_NAME": f"DATA/2004/04/{each}.LBL", "PRODUCT_ID": each}
        for each in stems
    ]
    note = _text(pds3.block("TEXT", PUBLICATION_DATE="2004-09-20", NOTE='"A note."'))
    texts = "AAREADME CALIB/CALINFO CATALOG/CATINFO INDEX/INDXINFO DOCUMENT/DOCINFO"
    files = {f"{each}.TXT": note for each in texts.split()} | volume.listing(rows)
    described = pds3.block("VOLUME", VOLUME_ID="ROALI_1001", DATA_SET_ID=ids or f'"{identifier}"')
    files["VOLDESC.CAT"] = _text(described)
    catalog = {
        "MISSION": pds3.block("MISSION", MISSION_NAME='"INTERNATIONAL ROSETTA MISSION"'),
        "INSTHOST": pds3.block("INSTRUMENT_HOST", INSTRUMENT_HOST_ID="RO"),
        "INST": pds3.block("INSTRUMENT", INSTRUMENT_HOST_ID="RO", INSTRUMENT_ID="ALICE"),
        "DATASET": pds3.block("DATA_SET", DATA_SET_ID=f'"{identifier}"'),
        "CHECKOUT": pds3.block("TARGET", TARGET_NAME="CHECKOUT"),
        "TEAM": pds3.block("PERSONNEL", PDS_USER_ID="NONE"),
        "REF": pds3.block("REFERENCE", REFERENCE_KEY_ID="NONE", REFERENCE_DESC='"None."'),
    }
    files |= {f"CATALOG/{name}.CAT": _text(each) for name, each in catalog.items()}
    volume.save(root, files)
    for pattern in without:
        for path in sorted(root.glob(pattern), reverse=True):
            path.rmdir() if path.is_dir() else path.unlink()
    return root
