"""Build each kind of ACS data product from the ICD's own numbers."""

import math
import re
import struct
import zlib

from tests.support import acs, pds4
from tests.support.acs import PERIOD, acs_data, write_label
from tests.support.pds4 import element, field, group

# A column is NAME:greatest value, or NAME=its only value. `x` gives the number of hex digits.
_U8, _U12, _U16, _U32 = 255, 4095, 65535, 2**32 - 1


def _each(top, names):
    return " ".join(f"{name}:{top}" for name in names.split())


_INDEX = "FRAME_INDEX_RANGE:10 FRAME_INDEX_SERIES:1023"
_COMMAND = _each(1, "COMMAND_SINGLE COMMAND_PACK COMMAND_MODE")
_FLAGS = _each(1, "CONFIGURATION_ADD CONFIGURATION_SCALE CONFIGURATION_COMPRESS")
_CONTROL = "CONTROL_SEGMENT:3 CONTROL_TRUNCATE:3 CONTROL_CUT:15"
_NIR = f"{_FLAGS} CONFIGURATION_DIFFERENCE:1 CONFIGURATION_DARK:1 {_CONTROL}"
_MIR = f"{_FLAGS} CONFIGURATION_DRIVER:1 {_CONTROL}"
_VIDEO = "DETECTOR_TEST_MODE:1 DETECTOR_GAIN:63 OFFSET_SIGN:1 OFFSET_POWER:127 EXPOSITION:255"
_BARS = " ".join(f"FRAME_BAR_{n}_BEGIN:255 FRAME_BAR_{n}_END:255" for n in range(1, 6))
_ROW = f"{_INDEX} COMPRESSION_SEGMENT:3 COMPRESSION_COMPRESS:1 COMPRESSION_SCALE:31"
_TIMES = f"LOCAL_TIME:{2**24 - 1} ONBOARD_TIME:{2**63 - 1} DET_TEMPERATURE:{_U16}"
_POINTS = """SCANNER_MIRROR{0} FRONT_WALL_{1} BASE_PLATE_{1} BLACK_BODY_PT_1_{1} BLACK_BODY_PT_2_{1}
    INTERFEROMETER_PT_2_{1} INTERFEROMETER_PT_1_{1}"""
_FRAGMENT = f"IFGRAM_NUMBER_LO:{_U16} FRAGMENT_OFFSET:{_U32}"


def _ranges(parts):
    return " ".join(f"SPECTRAL_RANGE_{n}_{each}" for n in range(1, 11) for each in parts.split())


_BODIES = {
    "nir AA": f"""{_COMMAND} {_NIR} DELAY:255 INTERVAL:255 TIME:255 DETECTOR_GAIN:1
        DETECTOR_EXPOSITION:2047 DETECTOR_TEMPERATURE:255 SUBSTRATE:4095 REFERENCE:4095 OFFSET:15
        AOM_DISABLED:1 AOM_POWER:15 {_BARS} {_ranges("FREQUENCY:1840 ACCUMULATION:12")}
        RESERVEDx2 V_BYTE:255""",
    "nir EA": f"{_TIMES} "
    + _each(
        _U16,
        """DET_ELEC_TEMP DET_COOLING AOM_VOLTAGE AOM_TEMPERATURE UNUSED_1 AOM_CTRL_VOLTAGE
        AMPLIFIER_VOLTAGE AMPLIFIER_CURRENT UNUSED_2""",
    ),
    "nir EB": f"""LOCAL_TIME:{2**24 - 1} {_INDEX} {_NIR} DETECTOR_GAIN:1 DETECTOR_EXPOSITION:2047
        DET_TEMPERATURE:{_U16} ACCUMULATION:12 AOM_FREQUENCY:1840 AOM_TEMPERATURE:{_U16}""",
    "nir EC": f"{_ROW} LINE_DARK:1 LINE_ROW:511 SIZE:1280 ROW_DATAx2560",
    "nir ED": f"{_INDEX} {_each(_U16, 'DET_TEMPERATURE AOM_TEMPERATURE UNUSED_1')}",
    "mir AA": f"""{_COMMAND} {_MIR} DELAY:255 TIME:255 {_VIDEO} DETECTOR_COOLING_DIRECT:1
        DETECTOR_COOLING_SWIFT:1 DETECTOR_COOLING_RATE:63 {_BARS}
        {_ranges("MODE:1 GRATING:1 POS_STEPS:15 ALLOWANCE:1 ACCUMULATION:25")}
        RESERVEDx32 COOLING_TIME:15 V_BYTE:255""",
    "mir EA": f"{_TIMES} COOLING_RATE:100 "
    + _each(
        _U8,
        """COOLER_SPEED DET_PWR_GPOL DET_PWR_VDDA DET_PWR_VDD DET_PWR_VDD0 DET_PWR_VR PWR_UNIT_5V
        PWR_UNIT_3VM PWR_UNIT_3V3 PWR_UNIT_TEMP CONTROLLER_TEMP ANGLER_VOLTAGE ANGLER_TEMP""",
    ),
    "mir EB": f"""LOCAL_TIME:{2**24 - 1} {_INDEX} {_MIR} {_VIDEO} ACCUMULATION:25
        DET_TEMPERATURE:{_U16} POSITION_CONFIRM:1 POSITION_ERROR:1 POSITION_GRATING:1
        POSITION_POSITION:15 POSITION_CODE_CODE:4095 POSITION_CODE_PROTECTION:1""",
    "mir EC": f"{_ROW} LINE:511 SIZE:1280 ROW_DATAx2560",
    "mir ED": _INDEX,
    "tir AAAA": f"""IFGRAM_NUMBER_LO:{_U16} HEADER_SIZE=2000 IFGRAM_NUMBER:{_U32}
        LOCAL_TIME_INT:{_U32} LOCAL_TIME_FRAC:999
        {_each(_U32, "IFGRAM_FLAGS IFGRAM_SIZE IFGRAM_MAX IFGRAM_MIN MAX_POSITION MIN_POSITION")}
        {_each(_U32, "CENTRE_POSITION AVERAGED AMPLIFIER_PARAMS")}
        {_each(_U12, "ENCODER_VALUES DET_TEMPERATURE " + _POINTS.format("_MEAS", "MEAS"))}
        NOT_CONNECTED=0 {_each(_U12, _POINTS.format("_2_POINT", "POINT"))} NOT_USED_1:{_U32}
        BK_BODY_1_HTR_PWR:{_U16} NOT_USED_2=0 {_each(_U16, "IFGRAM_PT2_HTR_PWR IFGRAM_PT1_HTR_PWR")}
        NOT_USED_3=0 {_each(_U16, "BASE_PLATE_HTR_PWR SCAN_MIRROR_HTR_PWR FRONT_WALL_HTR_PWR")}
        THERM_STAB_FLAGS:{_U32} LOCAL_INT_MS:{_U32} LOCAL_FRAC_MS:999 PREC_OBT_INT:{_U32}
        PREC_OBT_FRAC:999 {_each(_U32, "HEAD_POINTER TAIL_POINTER N_TC_RECEIVED")}
        MARKER={0xDEADBEEF} PEND_MOTION_STATE:255 PEND_MOTION_MODE:255 TECH_INFO:{_U16}""",
    "tir BBBB": f"{_FRAGMENT} FRAGMENT_SIZE=2000 IFGRAM_FRAGMENT:32767",
    "tir BBBC": f"{_FRAGMENT} FRAGMENT_SIZE:2000 IFGRAM_FRAGMENT:32767",
}
RAW_TABLES = [tuple(each.split()) for each in _BODIES]
_SIGNED = ("OBT", "ONBOARD_TIME", "TECH_INFO", "IFGRAM_FRAGMENT")
HEX = "ASCII_Numeric_Base16"


def raw_columns(channel, code):
    """By name: its greatest value, type, repetitions and width."""
    clock, label = f"FRAME:{_U32} OBT:{2**63 - 1}", f"LABEL={int(code, 16)}"
    if channel == "tir":
        head, tail = f"SYNC={0x7C6EA12D} INSTRUMENT=2 {clock} {label}", "RESERVED=0"
    else:
        head, tail = f"INSTRUMENT={int(channel == 'mir')} {clock} PACKET_NUMBER:{_U16} {label}", ""
    columns = {}
    for each in f"{head} {_BODIES[f'{channel} {code}']} {tail} STATUS:255 CRC:{_U16}".split():
        name, sign, number = re.split("([:=x])", each)
        top, is_flag = int(number), each.endswith(":1")
        kind = "ASCII_Integer" if is_flag or name in _SIGNED else "ASCII_NonNegative_Integer"
        times = {"TECH_INFO": 940, "IFGRAM_FRAGMENT": 2028}.get(name, 1)
        width = 1 if is_flag else 20 if top > _U32 else 6 if times > 1 else 10
        columns[name] = ("5F", HEX, top // 2, 2) if sign == "x" else (top, kind, times, width)
    return columns


def raw_table(columns, rows, separator=" "):
    """Fixed-width text and its table; comma-separated if that is the separator."""
    members, lines, start = [], [], 1
    gaps = {
        name: "" if each[1] == HEX and separator == " " else separator
        for name, each in columns.items()
    }
    for name, (_, kind, times, width) in columns.items():
        width = max([width, *(len(str(row.get(name, ""))) for row in rows if kind != HEX)])
        columns = columns | {name: (columns[name][0], kind, times, width)}
        stride = width + len(gaps[name])
        place = (None, None) if separator == "," else (1 if times > 1 else start, width)
        one = field(name, *place, kind)
        span = (None, None) if separator == "," else (start, times * stride)
        members.append(group(times, *span, one) if times > 1 else one)
        start += times * stride + (not gaps[name])
    for row in rows:
        line = ""
        for name, (top, kind, times, width) in columns.items():
            value = row.get(name, 0xFD if name == "STATUS" else top)
            if kind == HEX and not gaps[name]:
                line += (row.get(name) or top * times * width)[: times * width].ljust(
                    times * width
                ) + " "
            else:
                line += (str(value).rjust(width * (separator == " ")) + separator) * times
        lines.append((line.removesuffix(",") + "\r\n").encode())
    if separator == ",":
        return b"".join(lines), pds4.delimited_table(len(rows), *members)
    return b"".join(lines), pds4.character_table(len(rows), start + 1, *members)


def write_raw(
    folder, channel="nir", codes=None, *, ending=".dat", separator=" ", stem=None, **more
):
    """A keyword such as EC gives that table's changed values; `columns` changes its columns."""
    stem = stem or f"acs_raw_sc_{channel}_{PERIOD}-4140-1" + ("" if channel == "tir" else "-1")
    alter = more.pop("columns", dict)
    files = {}
    for code in codes or [code for each, code in RAW_TABLES if each == channel]:
        rows = more.pop(code, {})
        rows = rows if isinstance(rows, list) else [{}, rows]
        columns = alter(raw_columns(channel, code))
        files[f"{stem}-{code}{ending}"] = raw_table(columns, rows, separator)
    return write_label(folder, stem, "data_raw", files, **more)


_TYPES = {"i": "SignedLSB4", "d": "IEEE754LSBDouble", "f": "IEEE754LSBSingle", "I": "UnsignedLSB4"}
_TYPES |= {"h": "SignedLSB2", "B": "UnsignedByte"}
_BAR_VALUES = [100, 103] + [0] * 8
# By the ICD's field numbers; a list is a repeated group.
_HEADERS = {
    "nir": [
        *(
            1,
            0,
            1,
            1,
            1,
            0,
            1,
            1,
            0,
            32,
            2,
            3,
            15,
            1.5,
            1200,
            1,
            1023,
            258.55,
            1.65,
            0.825,
            59,
            0,
            4,
        ),
        *(_BAR_VALUES, [84150, 8, 156000, 1] + [-1] * 16, 0, 77, 3, 2, 4, 5, 0.25),
    ],
    "mir": [
        *(1, 1, 0, 1, 1, 1, 0, 1, 1, 32, 2, 3, 15, 1200, 0, 2.0, -24.0, 1.268, 1, 0, 66.0),
        *(_BAR_VALUES, [0, 1, 11, 1, 200, 0, 1, 12, 1, 200] + [1, 7, 99, 0, 3] * 8),
        *(600, 77, 3, 2, 4, 7, 0, 5, 0.25),
    ],
}
_MIR_FRAME = [0.5, 1, 0, 1, 0, 1, 1, 32, 2, 3, 0, 2, -24.0, 1.268, 200, 1.1, 1, 0, 1, 11, 900, 0]
_OBJECTS = {
    "nir": {
        "Header": None,
        "Reference": ("f", 2, 2, 4, 5),
        "Frames": [0.5],
        "Orders": None,
        "Wavelength": ("f", 6, 5),
        "Data": ("f", 6, 2, 4, 5),
    },
    "mir": {
        "Header": None,
        "Reference": ("i", 2, 4, 5),
        "Frames": _MIR_FRAME,
        "Data": ("d", 6, 4, 2, 5),
        "Wavelength": ("d", 2, 4, 5),
        "Orders": ("i", 2, 7, 2),
    },
}


def _binary(name, offset, row, rows, *, flat=False, codes=None):
    members, data = [], b""
    for number, value in enumerate(row):
        values = value if isinstance(value, list) else [value]
        code = codes[number] if codes else "d" if isinstance(value, float) else "i"
        size, times = struct.calcsize(code), 5 if len(values) == 10 else 10
        places = range(len(values) if flat or len(values) == 1 else len(values) // times)
        is_group = len(places) < len(values)
        start = 1 if is_group else len(data) + 1
        fields = [field(f"v{number}_{n}", start + n * size, size, _TYPES[code]) for n in places]
        members += (
            [group(times, len(data) + 1, size * len(values), *fields)] if is_group else fields
        )
        data += struct.pack(f"<{len(values)}{code}", *values)
    return data * rows, pds4.binary_table(rows, len(data), *members, offset=offset, name=name)


def vector(name, offset, code, *shape):
    data = struct.pack(f"<{code}", 1) * math.prod(shape)
    tag = f"Array_{len(shape)}D" if len(shape) < 4 else "Array"
    return data, pds4.array(shape, _TYPES[code], offset=offset, name=name, tag=tag)


def calibrated_file(channel, header=(), frame=(), objects=(), order=None, rows=(), flat=False):
    """`header` changes fields by their number, or by (number, place in the group)."""
    row = [list(each) if isinstance(each, list) else each for each in _HEADERS[channel]]
    for key, value in dict(header).items():
        if isinstance(key, tuple):
            row[key[0] - 1][key[1]] = value
        else:
            row[key - 1] = value
    data, described = b"", []
    for name in order or _OBJECTS[channel]:
        own = name.title()
        content = dict(objects).get(own, _OBJECTS[channel].get(own))
        count = dict(rows).get(own, 1 if own == "Header" else 6)
        if isinstance(content, tuple):
            more, text = vector(name, len(data), *content)
        elif own == "Header":
            more, text = _binary(name, len(data), row, count, flat=flat)
        elif content is None:
            more, text = _binary(name, len(data), [56, 1.38], count, codes="if")
        else:
            values = [dict(frame).get(chr(ord("a") + n), each) for n, each in enumerate(content)]
            more, text = _binary(name, len(data), values, count)
        data += more
        described.append(text)
    return data, *described


def write_calibrated(folder, channel="nir", *, label=(), endings=(".dat",), options=(), **more):
    """`label` changes ACS_Data, `options` go to write_label, and the rest to calibrated_file."""
    stem = f"acs_cal_sc_{channel}_{PERIOD}-4140-1-1"
    files = {
        stem + each: calibrated_file(channel, **more)
        if ".dat" in each
        else vector("Data", 0, "B", 9)
        for each in endings
    }
    options = {"mission": acs_data(f"{channel.upper()}_Observation", label), **dict(options)}
    return write_label(folder, stem, "data_calibrated", files, **options)


def write_interferogram(folder, ifg=("h", 6), hdr=("B", 2000), label=(), **more):
    stem = f"acs_par_sc_tir_{PERIOD}-4140-1-000012"
    arrays = {"ifg": ifg, "hdr": hdr}
    files = {f"{stem}.{name}": vector(name, 0, *each) for name, each in arrays.items() if each}
    more = {"mission": acs_data("TIR_Observation", label), **more}
    return write_label(folder, stem, "data_partially_processed", files, **more)


def write_spectrum(folder, last=("f", 6), mode="nad", label=()):
    stem = f"acs_cal_sc_tir_{PERIOD}-4140-1-{mode}-000012"
    arrays = [("f", 6)] * (3 if mode == "nad" else 4) + [last]
    data, described = zip(
        *(vector(f"a{n}", 24 * n, *each) for n, each in enumerate(arrays)), strict=True
    )
    files = {f"{stem}.spc": (b"".join(data), *described)}
    mission = acs_data("TIR_Observation", label)
    return write_label(folder, stem, "data_calibrated", files, mission=mission)


def geometry_columns(channel):
    """By name, each column's unit."""
    own = channel.upper()
    target, nadir = f"{own} Occultation Target", "NIR Nadir Target"
    systems = ("Planetocentric", "Planetodetic")

    def located(place, systems=systems):
        return [f"{place} {each} {axis}" for each in systems for axis in ("Latitude", "Longitude")]

    first = ["UTC", "TGO On-board Time", "LS", *located("Sub-TGO")]
    first.append("Sub-TGO Planetocentric Local Time")
    time = f"{target} Planetocentric Local Time"
    middle = ["Sun to Mars Distance", *located(f"Sub-{target}")]
    middle += [*(f"Sub-{target} {each} Topology" for each in systems), f"{target} to TGO Distance"]
    middle += located("Sub-Solar", systems[:1])
    altitude = "TGO Altitude above Mars Ellipsoid"
    angle = f"Angle between {own} Occultation Vector and TGO_SUN Vector"
    radii = [f"R of {each} at Sub-{target}" for each in ("Areoid", "Mars Ellipsoid")]
    heights = [f"{target} to {each} Distance" for each in ("Areoid", "Mars Ellipsoid")]
    vectors = [f"{target} vector {each}" for each in "XYZ"]
    if channel == "nir":
        ends = ("Latitude", "Longitude", "Phase Angle", "Solar Zenith Angle", "Emission Angle")
        names = [*first, f"{nadir} Planetocentric Local Time", time]
        names += [*(f"{nadir} {each}" for each in (*ends, "to TGO Distance")), *middle]
        names += [
            "Sub-Solar Planetocentric Local Time",
            altitude,
            angle,
            *radii,
            *heights,
            *vectors,
        ]
    else:
        names = [*first, time, *middle, altitude, *heights, *radii, angle, *vectors]
        names += ["Data Frame Series Index", "Data Frame Spectral Allotment Index"]
    names.append(f"{own} Occultation Vector to Mars Ellipsoid Distance, cspice_npedln")
    units = {"km": "Distance|Topology|Altitude|R of", "deg": "tude|Angle|LS", "s": "Time"}
    return {name: next((u for u, p in units.items() if re.search(p, name)), None) for name in names}


def _geometry_cell(name, row):
    if name == "UTC":
        return "ASCII_Date_Time_YMD_UTC", f"2018-10-27T22:{14 + row}:00.000Z"
    if re.search("Local.Time", name, re.I):
        return "ASCII_Time", f"06:30:0{row}"
    return ("ASCII_Integer", f"{row}") if "Index" in name else ("ASCII_Real", f"40{row}.5")


def write_geometry(
    folder, channel="nir", *, columns=dict, mark="\t", fixed=False, label=(), **more
):
    stem = f"acs_geo_{channel}_{PERIOD}-4140-1-1"
    units, members, start = columns(geometry_columns(channel)), [], 1
    for name, unit in units.items():
        kind, text = _geometry_cell(name, 0)
        members.append(
            field(name, *((start, len(text)) if fixed else (None, None)), kind, unit=unit)
        )
        start += len(text) + 1
    lines = (mark.join(_geometry_cell(name, row)[1] for name in units) for row in range(3))
    data = "".join(f"{line}\r\n" for line in lines).encode()
    table = pds4.delimited_table(
        3, *members, separator="Comma" if mark == "," else "Horizontal Tab"
    )
    table = pds4.character_table(3, start, *members) if fixed else table
    files = {f"{stem}-{sight}.txt": (data, table) for sight in (1, 2)}
    more = {"mission": acs_data("Geometry_Description", label), "discipline": acs.SPICE, **more}
    return write_label(folder, stem, "geometry", files, **more)


def _png():
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0),
        b"IDAT" + zlib.compress(b"\0\0"),
        b"IEND",
    )
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def write_browse(folder, data=None, is_browse=True):
    stem = f"acs_cal_sc_browse_nir_{PERIOD}-4140-1-1"
    tag = "Encoded_Image" if is_browse else "Encoded_Header"
    files = {f"{stem}.png": (data or _png(), element(tag, offset=0, encoding_standard_id="PNG"))}
    return write_label(folder, stem, "browse", files, is_browse=is_browse)
