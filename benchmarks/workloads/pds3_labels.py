"""Write the PDS3 product labels of the workloads."""

from __future__ import annotations

import textwrap

from benchmarks.workloads.pds4_labels import TEXT_TYPES
from benchmarks.workloads.records import OFFSET, ROW_BYTES
from benchmarks.workloads.tables import ROWS_PER_PRODUCT, Lines, Table, Written, write_lines
from benchmarks.workloads.values import ABOUT, FIELDS, STEP_MS

DATA_SET_ID = '"LRO-L-CRAT-3-CDR-CALIBRATED-V1.0"'
DATA_SET_NAME = '"LRO CRATER 3 CALIBRATED ENERGY DATA V1.0"'
LRO = '"LUNAR RECONNAISSANCE ORBITER"'
CRATER = '"COSMIC RAY TELESCOPE FOR THE EFFECTS OF RADIATION"'
VOLUME_ID = "LROCRA_2001"
DATE = "2025-01-01"
STREAM = ["PDS_VERSION_ID = PDS3", "RECORD_TYPE    = STREAM"]
PDS3_TYPES = {**TEXT_TYPES, "time": "TIME", "text": "CHARACTER"}
PDS3_UNITS = {"deg": "DEGREE", "km": "KILOMETER", "K": "KELVIN"}


def keys(**values: object) -> Lines:
    """Keyword statements. Long values wrap, and a leading _ stands for ^."""
    lines = []
    for key, value in values.items():
        head = f"{'^' + key[1:] if key[0] == '_' else key:<30} ="
        if len(f"{value}") <= 40:
            lines.append(f"{head} {value}")
        else:
            body = textwrap.wrap(f"{value}", 68, break_on_hyphens=False)
            lines += [head, *(f"  {line}" for line in body)]
    return lines


def obj(name: str, *parts: Lines, **values: object) -> Lines:
    body = keys(**values) + [line for part in parts for line in part]
    return [*keys(OBJECT=name), *(f"  {line}" for line in body), *keys(END_OBJECT=name)]


def pds3_columns() -> Lines:
    lines = []
    for number, field in enumerate(FIELDS, 1):
        form = {
            "int": f"I{field.width}",
            "real": f"F{field.width}.{field.decimals}",
            "exp": f"E{field.width}.4",
        }.get(field.kind, f"A{field.width}")
        extra = keys(UNIT=PDS3_UNITS[field.unit]) if field.unit else []
        if field.missing is not None:
            extra += keys(
                MISSING_CONSTANT=field.show(field.missing),
                VALID_MINIMUM=field.show(field.low),
                VALID_MAXIMUM=field.show(field.high),
            )
        lines += obj(
            "COLUMN",
            extra,
            COLUMN_NUMBER=number,
            NAME=field.name,
            DATA_TYPE=PDS3_TYPES[field.kind].upper(),
            START_BYTE=OFFSET[field.name] + 1,
            BYTES=field.width,
            FORMAT=f'"{form}"',
            DESCRIPTION=f'"{field.description}"',
        )
    return lines


def fixed_head(row_bytes: int, rows: int) -> Lines:
    return keys(
        PDS_VERSION_ID="PDS3",
        RECORD_TYPE="FIXED_LENGTH",
        RECORD_BYTES=row_bytes,
        FILE_RECORDS=rows,
    )


def write_pds3_label(table: Table, structure: Lines) -> Written:
    path, (start, stop) = table.file.path, table.span
    n = table.first // ROWS_PER_PRODUCT
    clock = 284_000_000 + table.first * STEP_MS // 1_000
    latitude = table.tallies["LATITUDE"]
    kernels = ", ".join(f'"LRO_{n // 100:05d}_{k:02d}_V01.BSP"' for k in range(32))
    sources = ", ".join(f'"RAW_{n:07d}_{k}"' for k in range(8))
    lines = [
        *fixed_head(ROW_BYTES, table.rows),
        *keys(_TABLE=f'"{path.name}"', MD5_CHECKSUM=f'"{table.file.md5}"'),
        "",
        "/* Identification */",
        *keys(
            DATA_SET_ID=DATA_SET_ID,
            DATA_SET_NAME=DATA_SET_NAME,
            PRODUCT_ID=f'"{path.stem}"',
            PRODUCT_TYPE="RDR",
            PRODUCT_VERSION_ID='"1.0"',
            PRODUCT_CREATION_TIME=f"{DATE}T00:00:00",
            SOURCE_PRODUCT_ID=f"{{{sources}}}",
            MISSION_NAME=LRO,
            MISSION_PHASE_NAME='"NOMINAL MISSION"',
            INSTRUMENT_HOST_ID="LRO",
            INSTRUMENT_HOST_NAME=LRO,
            INSTRUMENT_ID="CRAT",
            INSTRUMENT_NAME=CRATER,
            TARGET_NAME="MOON",
            TARGET_TYPE="SATELLITE",
            START_TIME=start,
            STOP_TIME=stop,
            SPACECRAFT_CLOCK_START_COUNT=f'"1/{clock}"',
            SPACECRAFT_CLOCK_STOP_COUNT=f'"1/{clock + table.rows * STEP_MS // 1_000}"',
            ORBIT_NUMBER=table.first // 5_500 + 1,
            PRODUCER_FULL_NAME='"A. BENCH"',
            PRODUCER_INSTITUTION_NAME='"JET PROPULSION LABORATORY"',
            SOFTWARE_VERSION_ID='"1.0"',
        ),
        "",
        "/* Geometry at the middle of the observation */",
        *keys(
            SPICE_FILE_NAME=f"{{{kernels}}}",
            MINIMUM_LATITUDE=f"{latitude.low / 1e4:.4f} <DEG>",
            MAXIMUM_LATITUDE=f"{latitude.high / 1e4:.4f} <DEG>",
            SUB_SPACECRAFT_LATITUDE=f"{n * 7 % 1_800 / 10 - 90:.3f} <DEG>",
            SUB_SPACECRAFT_LONGITUDE=f"{n * 11 % 3_600 / 10:.3f} <DEG>",
            SUB_SOLAR_LATITUDE=f"{n % 300 / 100 - 1.5:.3f} <DEG>",
            SUB_SOLAR_LONGITUDE=f"{n * 3 % 3_600 / 10:.3f} <DEG>",
            INCIDENCE_ANGLE=f"{n * 13 % 900 / 10:.3f} <DEG>",
            EMISSION_ANGLE=f"{n * 17 % 900 / 10:.3f} <DEG>",
            PHASE_ANGLE=f"{n * 19 % 1_800 / 10:.3f} <DEG>",
            SPACECRAFT_ALTITUDE=f"{20 + n % 190:.3f} <KM>",
            SOLAR_DISTANCE=f"{149_000_000 + n % 999_983:.1f} <KM>",
            SC_TARGET_POSITION_VECTOR=f"({n % 1_700:.3f}, -1250.125, 310.500)",
            SC_TARGET_VELOCITY_VECTOR=f"(1.204, -0.377, {n % 1_000 / 1_000:.3f})",
        ),
        "",
        "/* Instrument state */",
        *keys(
            EXPOSURE_DURATION=f"{STEP_MS}.0 <MS>",
            INSTRUMENT_TEMPERATURE=f"({n % 20:.2f}, 11.50, -3.25, 7.00)",
            NOTE=f'"{ABOUT}"',
        ),
        "",
        *obj(
            "TABLE",
            structure,
            NAME="SCIENCE",
            INTERCHANGE_FORMAT="ASCII",
            ROWS=table.rows,
            COLUMNS=len(FIELDS),
            ROW_BYTES=ROW_BYTES,
            DESCRIPTION=f'"{ABOUT} {" ".join(f.description for f in FIELDS)}"',
        ),
        "END",
    ]
    return write_lines(path.with_suffix(".LBL"), lines)
