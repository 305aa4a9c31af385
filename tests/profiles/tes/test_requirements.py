"""Each TES requirement, broken and held."""

from functools import partial

import numpy as np

from tests.support.requirements import Suite
from tests.support.tes import CLOCK, FIRST_CLOCK, NO_RECORD, make_rows, write_table

suite = Suite("tes")


def table(name, folder, *, cells=(), drop=(), patch=None, suffix=".DAT", **more):
    """`cells` are (column, rows, value); `patch` maps the bytes of the file with that suffix."""
    rows = make_rows(name)
    for column, index, value in cells:
        rows[column][index] = value
    path = write_table(folder, name, np.delete(rows, list(drop)), **more)
    if patch:
        patched = path.with_suffix(suffix)
        patched.write_bytes(patch(patched.read_bytes()))


obs, bol, rad, geo, tlm, lmb, cmp, ifg = (
    partial(table, name) for name in ("OBS", "BOL", "RAD", "GEO", "TLM", "LMB", "CMP", "IFG")
)


def beside_obs(name, folder, *, scans=(), lost_scans=(), **more):
    obs(folder, cells=scans, drop=lost_scans)
    table(name, folder, **more)


with_bol, with_rad, with_geo, with_srf, with_tlm, with_cmp, with_ifg = (
    partial(beside_obs, name) for name in ("BOL", "RAD", "GEO", "SRF", "TLM", "CMP", "IFG")
)


def replacing(old, new):
    def patch(data):
        assert old in data
        return data.replace(old, new, 1)

    return patch


def last_pointer(value):
    return lambda data: data[:-4] + value.to_bytes(4)


def sound_or(requirement, write, change, **expected):
    """A case whose defect is `change(folder)`."""

    def changed(folder, broken):
        write(folder)
        if broken:
            change(folder)

    suite.case(requirement, **expected)(changed)


def renamed(folder, broken):
    name = "OBS04101.BIN" if broken else "OBS04101.TAB"
    return write_table(folder, "OBS", FILE_NAME=f'"{name}"').rename(folder / name)


suite.case("TES-01")(renamed)
suite.add("TES-02", obs, FILE_NAME='"OBS04102.DAT"')
suite.add("TES-03", obs, fmt=[("NAME = OBS", "NAME = OPS")], also=["TES-01"])
sound_or("TES-04", with_rad, lambda folder: (folder / "RAD04101.VAR").unlink())
sound_or("TES-04", cmp, lambda folder: (folder / "CMP04101.VAR").unlink(), severity="warning")
suite.add("TES-05", obs, patch=replacing(b"MARS\r\n", b"MARS \n"))
suite.add("TES-05", obs, TARGET_NAME="\x93MARS\x94")
suite.add("TES-06", obs, START_ORBIT_NUMBER=None)
suite.add("TES-06", obs, LABEL_RECORDS=None)
suite.add("TES-07", obs, PRODUCER_ID=None)
suite.add("TES-07", obs, fmt=[('PRIMARY_KEY = ("SPACECRAFT_CLOCK_START_COUNT")\r\n', "")])
suite.add("TES-08", obs, INSTRUMENT_ID="TIS")
suite.add("TES-08", obs, DATA_SET_ID='"MGS-M-TES-5-TSDR-V1.0"')
suite.add("TES-08", obs, PDS_VERSION_ID="PDS4")
suite.add("TES-09", obs, START_TIME="1997-13-26T08:33:44")
suite.add("TES-09", obs, STOP_TIME="1997-10-26T08:33:43")
suite.add("TES-09", bol, START_ORBIT_NUMBER=30)
suite.add("TES-09", obs, SPACECRAFT_CLOCK_STOP_COUNT="LATE")
suite.add("TES-10", obs, STOP_TIME="1997-10-26T08:36:09")
suite.add("TES-11", obs, padding=b"\0")
suite.add("TES-12", obs, LABEL_RECORDS=2, also=["TES-15"])
suite.add("TES-14", obs, patch=lambda data: data + b"\0")
suite.add("TES-14", obs, patch=lambda data: data[:-42])
suite.add("TES-15", obs, table={"ROWS": 5})
suite.add("TES-16", lmb, fmt=[("ROW_BYTES = 1592", "ROW_BYTES = 1591")], drop=[1, 2, 3])
sound_or("TES-17", obs, lambda folder: (folder / "OBS.FMT").unlink())
suite.add("TES-17", obs, fmt=[('"A column."', "\x93Clock\x94")])
suite.add("TES-18", obs, fmt=[("COLUMNS = 20", "COLUMNS = 33")])
suite.add("TES-19", obs, fmt=[("START_BYTE = 16", "START_BYTE = 15")], also=["TES-21"])
suite.add("TES-19", obs, fmt=[("BYTES = 8", "BYTES = 7")])
suite.add("TES-21", obs, fmt=[("= .046875", "= .04")])
suite.add("TES-21", obs, fmt=[("IMC_COUNT", "IMC")])
suite.add("TES-21", bol, fmt=[("IEEE_REAL", "PC_REAL")])
suite.add("TES-22", obs, fmt=[("BITS = 16", "BITS = 17")], also=["TES-21"])
suite.add("TES-23", rad, fmt=[("VAR_ITEM_BYTES = 2\r\n", "")])
suite.add("TES-23", rad, fmt=[("= Q15", "= Q16")])
suite.add("TES-24", obs, cells=[(CLOCK, 1, FIRST_CLOCK + 5)])
suite.add("TES-25", obs, cells=[(CLOCK, 1, FIRST_CLOCK)])
suite.add("TES-25", rad, cells=[("DETECTOR_NUMBER", 8, 1)], also=["TES-26"])
suite.add("TES-26", rad, cells=[("DETECTOR_NUMBER", [7, 8], [3, 2])])
suite.add("TES-27", obs, SPACECRAFT_CLOCK_STOP_COUNT=FIRST_CLOCK + 5)
suite.add("TES-28", rad, table={"STOP_PRIMARY_KEY": f"({FIRST_CLOCK + 6}, 5)"})
suite.add("TES-28", rad, table={"START_PRIMARY_KEY": f"({FIRST_CLOCK}, 2)"})
suite.add("TES-29", obs, SPACECRAFT_CLOCK_START_COUNT=FIRST_CLOCK - 2)
suite.add("TES-30", rad, cells=[("RADIANCE_CALIBRATION_ID", 23, b"v1")])
suite.add("TES-30", obs, cells=[("SCHEDULE_TYPE", 3, b"")], severity="warning")
suite.add("TES-31", rad, cells=[("DETECTOR_NUMBER", 11, 7)])
suite.add("TES-32", obs, cells=[("OBSERVATION_TYPE", 3, b"d")])
suite.add("TES-32", obs, cells=[("SPECTROMETER_GAIN", 3, b" ")])
suite.add("TES-33", obs, cells=[("TEMPORAL_AVERAGE_COUNT", 3, 3)])
suite.add("TES-34", obs, cells=[("OBSERVATION_CLASSIFICATION", 3, 5 << 29 | 10 << 25)])
suite.add("TES-34", obs, cells=[("OBSERVATION_CLASSIFICATION", 3, 5 << 29 | 2 << 19)])
suite.add("TES-35", obs, cells=[("OBSERVATION_CLASSIFICATION", 3, 0)])
suite.add("TES-35", rad, cells=[("DATA_QUALITY", 3, 3 << 25)])
suite.add("TES-36", obs, cells=[("ORBIT_COUNTER_KEEPER", 3, 30), ("ORBIT_NUMBER", 3, 30)])
suite.add("TES-37", obs, cells=[("ORBIT_NUMBER", 3, 26)])
suite.add("TES-38", with_geo, cells=[("LATITUDE", 23, 9001)])
suite.add("TES-38", geo, cells=[("LOCAL_TIME", 23, 24001)], severity="warning")
suite.add("TES-39", tlm, cells=[("NEON_GAIN", 3, b"M")])
suite.add("TES-39", lmb, cells=[("AEROSOL_SNG_SCAT_PRES_LEVEL_IND", 3, 39)])
suite.add("TES-39", lmb, cells=[("AEROSOL_SNG_SCAT_PRES_LEVEL_IND", 3, 0)], severity="warning")
suite.add("TES-40", cmp, patch=last_pointer(10**6))
suite.add("TES-40", cmp, patch=last_pointer(6), also=["TES-41"])
suite.add("TES-41", cmp, patch=lambda data: data[:-1], suffix=".VAR", also=["TES-40"])
suite.add("TES-42", cmp, patch=last_pointer(NO_RECORD))
suite.add("TES-42", cmp, patch=last_pointer(0))
suite.add("TES-43", rad, cells=[("RAW_RADIANCE", 23, 144)])
suite.add("TES-43", with_rad, scans=[("SCAN_LENGTH", 3, b"2")])
suite.add("TES-44", ifg, cells=[("INTERFEROGRAM_DATA", 3, 1599)])
suite.add("TES-44", with_cmp, cells=[("FFT_COMPLEX_DATA", 3, 572)])
suite.add("TES-45", with_ifg, lost_scans=[2])
suite.add("TES-45", with_bol, lost_scans=[1])
suite.add("TES-46", with_bol, drop=[8])
suite.add("TES-46", with_bol, drop=range(6, 12))
suite.add("TES-46", with_bol, drop=[23], severity="warning")
suite.add("TES-47", geo, drop=[8])
suite.add("TES-47", geo, drop=[0], severity="warning")
suite.add("TES-48", with_geo, scans=[("OBSERVATION_TYPE", 3, b"B")])
suite.add("TES-48", with_srf, scans=[("OBSERVATION_TYPE", 0, b"2")])
suite.add("TES-49", ifg, cells=[(CLOCK, 1, FIRST_CLOCK), ("DETECTOR_NUMBER", 1, 2)])
suite.add("TES-50", with_tlm, scans=[("DATA_PACKET_TYPE", 3, b"S")])
suite.add("TES-50", with_geo, scans=[("OBSERVATION_TYPE", 3, b"S")])
suite.add("TES-50", with_geo, drop=range(6, 12))


@suite.case("TES-13")
def pointer_in_bytes(folder, broken):
    size = write_table(folder, "LMB").stat().st_size
    if broken:
        write_table(folder, "LMB", _TABLE=f"{size - 4 * 1592 + 1} <BYTES>")


@suite.case("TES-13", also=["TES-15"])
def spare_record_before_the_rows(folder, broken):
    path = write_table(folder, "LMB", **({"_TABLE": 3, "FILE_RECORDS": 6} if broken else {}))
    if broken:
        data = path.read_bytes()
        path.write_bytes(data[:1592] + b" " * 1592 + data[1592:])


@suite.case("TES-20")
def longer_rows(folder, broken):
    rows = make_rows("BOL")
    longer = np.zeros(len(rows), rows.dtype.descr + [("unused", "u1")] * broken)
    for name in rows.dtype.names:
        longer[name] = rows[name]
    write_table(folder, "BOL", longer)


@suite.case("TES-50")
def surface_without_spectrum(folder, broken):
    rad(folder, cells=[("CALIBRATED_RADIANCE", 23, NO_RECORD)] * broken)
    table("SRF", folder)


test_holds, test_breaks, test_complete = suite.tests(expected=50)
