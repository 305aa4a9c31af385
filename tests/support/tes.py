"""Build TES tables from the ICD's own numbers, without the profile."""

import re
import struct
from datetime import datetime, timedelta

import numpy as np

from tests.support import pds3

CLOCK = "SPACECRAFT_CLOCK_START_COUNT"
FIRST_CLOCK = 562322042
NO_RECORD = 0xFFFFFFFF

# The columns after the clock, packed, as NAME:[items]type[*scale][+offset].
# Types are numpy's, with b for a bit string and p for a pointer.
COLUMNS = {
    "TLM": """
        AUXILIARY_DIAGNOSTIC_TEMPS:12u2*0.01 INTERFEROGRAM_MAXIMUM:6i2*0.000152587890625
        INTERFEROGRAM_MINIMUM:6i2*0.000152587890625 ONBOARD_PROCESSING_EVENT_LOG:6u2
        DIAGNOSTIC_TELEMETRY_1:i1*3.90625 DIAGNOSTIC_TELEMETRY_2:i1*1.95312
        DIAGNOSTIC_TELEMETRY_3:i1*0.278906 DIAGNOSTIC_TELEMETRY_4:i1*0.278906
        DIAGNOSTIC_TELEMETRY_5:i1*4.45312+-17.00000 DIAGNOSTIC_TELEMETRY_6:i1*0.652344
        DIAGNOSTIC_TELEMETRY_7:i1*0.119457 DIAGNOSTIC_TELEMETRY_8:i1*-0.103067
        DIAGNOSTIC_TELEMETRY_9:i1*0.15576 DIAGNOSTIC_TELEMETRY_10:i1*-0.15625
        DIAGNOSTIC_TELEMETRY_11:i1*0.0976055 DIAGNOSTIC_TELEMETRY_12:i1*-0.0985813
        DIAGNOSTIC_TELEMETRY_13:i1*0.976562 DIAGNOSTIC_TELEMETRY_14:i1*0.0648437
        DIAGNOSTIC_TELEMETRY_15:i1*0.045727 DIAGNOSTIC_TELEMETRY_16:i1*0.0480992
        DIAGNOSTIC_TELEMETRY_17:i1*0.0478277 DIAGNOSTIC_TELEMETRY_18:i1*0.0488039
        DIAGNOSTIC_TELEMETRY_19:i1*0.141966 DIAGNOSTIC_TELEMETRY_20:i1*-0.149688 NEON_LAMP:u1
        NEON_GAIN:S1 NEON_AMPLITUDE:i1 NEON_ZPD:u2 INTERFEROGRAM_ZPD:6u2 INTERFEROGRAM_END:6u2
    """,
    "BOL": """
        DETECTOR_NUMBER:u1 TEMPORAL_INTEGRATION_SCAN_NUMBER:u1
        RAW_VISUAL_BOLOMETER:i2*.000152587890625 RAW_THERMAL_BOLOMETER:i2*.000152587890625
        CALIBRATED_VISUAL_BOLOMETER:f4 LAMBERT_ALBEDO:f4 BOLOMETRIC_THERMAL_INERTIA:f4
        BOLOMETRIC_BRIGHTNESS_TEMP:u2*0.01 BOLOMETER_CALIBRATION_ID:S4
    """,
    "CMP": """
        DETECTOR_NUMBER:u1 FFT_COMPLEX_DATA:p4
    """,
    "GEO": """
        DETECTOR_NUMBER:u1 LONGITUDE:u2*0.01 LATITUDE:i2*0.01 PHASE_ANGLE:u2*0.01
        EMISSION_ANGLE:u2*0.01 INCIDENCE_ANGLE:u2*0.01 PLANETARY_PHASE_ANGLE:u2*0.01
        SOLAR_LONGITUDE:u2*0.01 SUB_SPACECRAFT_LONGITUDE:u2*0.01 SUB_SPACECRAFT_LATITUDE:i2*0.01
        SUB_SOLAR_LONGITUDE:u2*0.01 SUB_SOLAR_LATITUDE:i2*0.01 TARGET_DISTANCE:u2
        TARGET_ALTITUDE:u2*0.01 SPACECRAFT_ALTITUDE:u2 LOCAL_TIME:u2*0.001 SOLAR_DISTANCE:u2*10000
        PLANETARY_ANGULAR_RADIUS:u2*0.01 GEOMETRY_CALIBRATION_ID:S4
    """,
    "IFG": """
        DETECTOR_NUMBER:u1 INTERFEROGRAM_DATA:p4
    """,
    "LMB": """
        AEROSOL_OPACITY_PROFILE_LIMB:38u2*0.001 AEROSOL_OPACITY_SPECTRUM_LIMB:286u2*0.001
        AEROSOL_SNG_SCAT_ALB_SPECTRUM:286u2*0.001 AEROSOL_SNG_SCAT_PRES_LEVEL_IND:u1
        LIMB_TEMPERATURE_PROFILE:38u2*0.01 SURFACE_RAD_SPECTRUM_UNCERTAINTY:286u1
        LIMB_PARAMETERS_QUALITY:u4
    """,
    "OBS": """
        ORBIT_NUMBER:u2 ORBIT_COUNTER_KEEPER:u2 INSTRUMENT_TIME_COUNT:u4 TEMPORAL_AVERAGE_COUNT:u1
        MIRROR_POINTING_ANGLE:i2*.046875 IMC_COUNT:u1 OBSERVATION_TYPE:S1 SCAN_LENGTH:S1
        DATA_PACKET_TYPE:S1 SCHEDULE_TYPE:S1 SPECTROMETER_GAIN:S1 VISUAL_BOLOMETER_GAIN:S1
        THERMAL_BOLOMETER_GAIN:S1 PREPROCESSOR_DETECTOR_NUMBER:u1 DETECTOR_MASK:u1
        OBSERVATION_CLASSIFICATION:b4 OBSERVATION_QUALITY:b4
        PRIMARY_DIAGNOSTIC_TEMPERATURES:4u2*0.01 FFT_START_INDEX:u1
    """,
    "POS": """
        EPHEMERIS_TIME:f8 SPACECRAFT_POSITION:3f4 SUN_POSITION:3f4 SPACECRAFT_QUATERNION:4f4
        MARS_QUATERNION:4f4 POSITION_SOURCE_ID:2S1
    """,
    "RAD": """
        DETECTOR_NUMBER:u1 SPECTRAL_MASK:u1 COMPRESSION_MODE:u2 RAW_RADIANCE:p4
        CALIBRATED_RADIANCE:p4 DETECTOR_TEMPERATURE:u2 TARGET_TEMPERATURE:u2
        RADIANCE_CALIBRATION_ID:S4 DATA_QUALITY:b4
    """,
    "SRF": """
        DETECTOR_NUMBER:u1 SPECTRAL_THERMAL_INERTIA:f4 DOWN_WELLING_FLUX:f4 SURFACE_PRESSURE:f4
        SPECTRAL_SURFACE_TEMPERATURE:u2*0.01 NADIR_TEMPERATURE_PROFILE:38u2*0.01
        AEROSOL_OPACITY_NADIR:u2*0.01 SURFACE_PARAMETERS_QUALITY:u4 SURFACE_RADIANCE:p4
        SURFACE_CALIBRATION_ID:S4
    """,
}
BITS = {
    "OBSERVATION_CLASSIFICATION": {
        "MISSION_PHASE": 3,
        "INTENDED_TARGET": 4,
        "TES_SEQUENCE": 4,
        "NEON_LAMP_STATUS": 2,
        "TIMING_ACCURACY": 1,
        "SPARE": 2,
        "CLASSIFICATION_VALUE": 16,
    },
    "OBSERVATION_QUALITY": {
        "HGA_MOTION": 2,
        "SOLAR_PANEL_MOTION": 3,
        "ALGOR_PATCH": 1,
        "IMC_PATCH": 1,
        "MOMENTUM_DESATURATION": 1,
        "EQUALIZATION_TABLE": 1,
    },
    "DATA_QUALITY": {
        "MAJOR_PHASE_INVERSION": 1,
        "ALGOR_RISK": 1,
        "CALIBRATION_QUALITY": 3,
        "SPECTROMETER_NOISE": 2,
    },
}
TYPES = {
    "u": "MSB_UNSIGNED_INTEGER",
    "p": "MSB_UNSIGNED_INTEGER",
    "i": "MSB_INTEGER",
    "f": "IEEE_REAL",
    "S": "CHARACTER",
    "b": "MSB_BIT_STRING",
}
SOUND = {
    "ORBIT_NUMBER": 28,
    "ORBIT_COUNTER_KEEPER": 28,
    "TEMPORAL_AVERAGE_COUNT": 1,
    "OBSERVATION_TYPE": b"D",
    "SCAN_LENGTH": b"1",
    "DATA_PACKET_TYPE": b"L",
    "SCHEDULE_TYPE": b"T",
    "SPECTROMETER_GAIN": b"1",
    "VISUAL_BOLOMETER_GAIN": b"L",
    "THERMAL_BOLOMETER_GAIN": b"H",
    "OBSERVATION_CLASSIFICATION": 5 << 29,
    "NEON_LAMP": 1,
    "NEON_GAIN": b"L",
    "AEROSOL_SNG_SCAT_PRES_LEVEL_IND": 38,
    "LONGITUDE": 36000,
    "LATITUDE": -9000,
    "RAW_RADIANCE": 143,
    "CALIBRATED_RADIANCE": 143,
    "FFT_COMPLEX_DATA": 286,
    "INTERFEROGRAM_DATA": 1600,
    "SURFACE_RADIANCE": 20,
}
"""A pointer column's value is the number of points in its record, until the table is written."""

BY_DETECTOR = ("BOL", "RAD", "GEO", "SRF")


def columns_of(name):
    """Each column's name, items, type, item size, scale and offset."""
    pattern = r"(\w+):(\d*)(\w)(\d)(?:\*([-.\d]+))?(?:\+(\S+))?"
    return re.findall(pattern, f"{CLOCK}:u4 {COLUMNS[name]}")


def make_rows(name, scans=4):
    """Sound rows of day views two seconds apart, as a record array to be changed at will."""
    columns = columns_of(name)
    fields = [
        (column, f"{items}>{'u' if kind in 'pb' else kind}{size}".replace(">S", "S"))
        for column, items, kind, size, _, _ in columns
    ]
    per_scan = 6 if name in BY_DETECTOR else 1
    rows = np.zeros(scans * per_scan, fields + [("unused", "u1")] * (name == "LMB"))
    for column, _, kind, _, _, _ in columns:
        rows[column] = SOUND.get(column, b"v1.0" if kind == "S" else 0)
    rows[CLOCK] = FIRST_CLOCK + 2 * (np.arange(len(rows)) // per_scan)
    if "DETECTOR_NUMBER" in rows.dtype.names:
        rows["DETECTOR_NUMBER"] = np.arange(len(rows)) % per_scan + 1
    return rows


def q15_record(mantissas, exponent=15):
    body = np.array([exponent, *mantissas], ">i2").tobytes()
    return struct.pack(">H", len(body)) + body + struct.pack(">H", len(body))


def format_text(name, row_bytes, key):
    blocks, start = [], 1
    for column, items, kind, size, scale, offset in columns_of(name):
        bits, first_bit = [], 1
        for bit_name, width in BITS.get(column, {}).items():
            place = {"BIT_DATA_TYPE": TYPES["u"], "START_BIT": first_bit, "BITS": width}
            bits.append(pds3.block("BIT_COLUMN", NAME=bit_name, **place, DESCRIPTION='"Bits."'))
            first_bit += width
        more = {"SCALING_FACTOR": scale or None, "OFFSET": offset or None}
        if items:
            more |= {"ITEMS": items, "ITEM_BYTES": size}
        if kind == "p":
            more |= {"VAR_DATA_TYPE": "MSB_INTEGER", "VAR_ITEM_BYTES": 2, "VAR_RECORD_TYPE": "Q15"}
        length = int(size) * int(items or 1)
        blocks.append(pds3.column(column, TYPES[kind], start, length, *bits, **more))
        start += length
    head = {"NAME": name, "COLUMNS": len(blocks), "ROW_BYTES": row_bytes}
    names = ", ".join(f'"{each}"' for each in key)
    head |= {"INTERCHANGE_FORMAT": "BINARY", "PRIMARY_KEY": f"({names})"}
    return pds3.keywords(**head) + "".join(blocks)


def _utc(clock):
    return (datetime(1980, 1, 1) + timedelta(seconds=int(clock) - 18)).isoformat()


def _with_pointers(name, rows):
    """The rows with offsets in place of lengths, and the bytes of the .VAR file."""
    pointers = [column for column, _, kind, *_ in columns_of(name) if kind == "p"]
    rows, var = rows.copy(), bytearray()
    for row in rows if pointers else ():
        for column in pointers:
            if (points := row[column]) != NO_RECORD:
                row[column] = len(var)
                var += q15_record(range(points))
    return rows, bytes(var)


def write_table(folder, name, rows=None, *, number="04101", table=(), fmt=(), **keywords):
    """Write a table, its format file and any .VAR file, and give the table's path.

    `table` and `keywords` change the label, and `fmt` lists (old, new) texts of the format file.
    """
    rows, var = _with_pointers(name, make_rows(name) if rows is None else rows)
    path = folder / f"{name}{number}.DAT"
    if var:
        pds3.write(path.with_suffix(".VAR"), var)
    key = [each for each in (CLOCK, "DETECTOR_NUMBER") if each in rows.dtype.names]
    text = format_text(name, rows.itemsize, key)
    for old, new in fmt:
        assert old in text
        text = text.replace(old, new, 1)
    pds3.write(folder / f"{name}.FMT", text)
    first, last = int(rows[CLOCK].min()), int(rows[CLOCK].max())
    inside = {
        "START_PRIMARY_KEY": f"({first}{', 1' * len(key[1:])})",
        "STOP_PRIMARY_KEY": f"({last}{', 6' * len(key[1:])})",
        "ROWS": len(rows),
        "_STRUCTURE": f'"{name}.FMT"',
    }
    own = {
        "FILE_NAME": f'"{path.name}"',
        "SPACECRAFT_ID": "MGS",
        "INSTRUMENT_ID": "TES",
        "INSTRUMENT_HOST_NAME": None,
        "INSTRUMENT_NAME": None,
        "MISSION_PHASE_NAME": '"MAPPING"',
        "PRODUCT_ID": f'"TES{number}"',
        "PRODUCER_ID": "MGS_TES_TEAM",
        "DATA_SET_ID": '"MGS-M-TES-3-TSDR-V1.0"',
        "PRODUCT_RELEASE_DATE": "1998-08-18",
        "START_TIME": _utc(first),
        "STOP_TIME": _utc(last),
        "SPACECRAFT_CLOCK_START_COUNT": first,
        "SPACECRAFT_CLOCK_STOP_COUNT": last,
        "START_ORBIT_NUMBER": 28,
        "STOP_ORBIT_NUMBER": 29,
    }
    block = pds3.block("TABLE", **{**inside, **dict(table)})
    own |= keywords
    return pds3.write_attached(path, rows.tobytes(), block, record_bytes=rows.itemsize, **own)
