"""Each requirement of the Alice ICD, broken by one defect in an otherwise sound product."""

from functools import cache, partial

import pytest

from tests.support import alice
from tests.support.alice import (
    EVENTS,
    HACK,
    STAMP,
    WORDS,
    event_table,
    image,
    rebuilt,
    units_of,
    vector,
    write_area,
    write_dark,
    write_fits,
    write_housekeeping,
    write_volume,
)
from tests.support.requirements import Suite

suite = Suite("alice")
his, hk = write_fits, write_housekeeping
RATES, HEIGHTS, LIST = "COUNT_RATE_SERIES", "PULSE_HEIGHT_TABLE", "PIXEL_LIST_TABLE"
STEM = f"RA_{STAMP}_HIS0_ENG"


@cache
def of_type(product_type):
    return partial(write_fits, product_type=product_type)


pix, sci, lin = of_type("PIX0_ENG"), of_type("HIS0_SCI"), of_type("HIS0_LIN")
cnt, events = of_type("CNT0_ENG"), of_type("PIX0_SCI")


def add(number, write, also=(), **defect):
    suite.add(f"ALICE-{number:02}", write, also=[f"ALICE-{each:02}" for each in also], **defect)


def replaced(old, new):
    return lambda content: content.replace(old, new, 1)


def in_month(folder, month="2004/04"):
    return write_fits(folder / "DATA" / month)


def dark_in_volume(folder, place="CALIB"):
    write_dark(write_volume(folder) / place, "RA_FLAT_001")


add(1, his, stem=f"RA_{STAMP}_HIS_ENG")
add(1, his, stem=f"RB_{STAMP}_HIS0_ENG")
add(1, his, stem="RA_0404192318_HIS0_ENG")
add(1, his, stem=f"RA_{STAMP}_HIS0_RAW")
add(1, his, stem=f"RA_{STAMP}_IMG0_ENG")
add(1, his, extension="FITS")
add(2, his, extension="TAB")
add(2, cnt, product_type="CNT0_LIN")
add(2, hk, stem=f"RA_{STAMP}_HKTM_SCI")
add(3, his, stem="RA_040419231830_HIS0_ENG")
add(3, his, stem="RA_041319231832_HIS0_ENG")
add(3, hk, first={"ScetC": "2004-04-19T23:18:34.000"})
add(4, his, edit=(f'{STEM}.FIT", 7', 'OTHER.FIT", 7'), also=[27])
add(4, his, edit=(f"{STEM}.FIT", "OTHER.FIT"))
add(5, his, FILE_NAME='"OTHER.LBL"')
add(5, his, PRODUCT_ID=f'"RA_{STAMP}_HIS1_ENG"')
add(5, his, FILE_NAME=None, also=[21])
add(6, in_month, month="2004/05")
add(6, in_month, month="")
add(7, write_volume, without=["AAREADME.TXT"])
add(8, write_volume, without=["CALIB/CALINFO.TXT"])
add(8, write_volume, without=["DOCUMENT/*", "DOCUMENT"])
add(8, write_volume, without=["CATALOG/*", "CATALOG"])
add(8, write_volume, without=["CATALOG/DATASET.CAT"])
add(8, write_volume, without=["CATALOG/TEAM.CAT"])
add(8, write_volume, without=["CATALOG/CHECKOUT.CAT"])
OTHER_SET = '"RO-X-ALICE-2-CVP2-V1.0"'
add(9, write_volume, DATA_SET_ID=OTHER_SET)
add(9, write_volume, DATA_SET_ID=OTHER_SET, ids=f'{{"{alice.data_set("ENG")}", {OTHER_SET}}}')
add(10, write_volume, unlisted=1)
add(10, write_volume, ghost=True)
add(10, write_volume, without=["INDEX/INDEX.TAB"])
add(10, write_volume, without=["INDEX/INDEX.LBL"])
add(10, write_volume, without=["INDEX/*", "INDEX"], also=[8])
add(11, his, DATA_SET_ID='"RO-CAL-ALICE-2-V1.0"')
add(11, his, DATA_SET_ID='"RO-CAL-ALICE-5-CVP1-V1.0"')
add(12, his, DATA_SET_ID='"RO-C/CAL/X-ALICE-2-CVP1-ABCDEFGHIJKL-V1.0"')
add(12, his, DATA_SET_NAME=f'"ROSETTA-ORBITER {"X" * 27} ALICE 2 CVP1 V1.0"')
add(13, his, DATA_SET_ID='"RO-X-ALICE-3-CVP1-V1.0"')
add(14, his, DATA_SET_NAME='"ROSETTA-ORBITER CAL ALICE 2 CVP1 V2.0"')
add(14, his, DATA_SET_NAME='"ROSETTA CAL ALICE 2 CVP1 V1.0"')
add(15, his, edit=("\r\n", "\n"))
add(15, his, edit=("\r\nEND\r\n", "\r\n"))
add(15, his, edit=("Nominal", "Nomin\xe9"))
add(15, his, edit=("END_OBJECT = IMAGE", "END_OBJECT = TABLE"))
add(15, his, PDS_VERSION_ID=None)
add(16, hk, RECORD_TYPE="STREAM")
add(17, his, FILE_RECORDS=34)
add(17, hk, FILE_RECORDS=4)
add(17, his, FILE_RECORDS=None)
add(18, his, TARGET_NAME=None)
add(18, hk, START_TIME=None)
add(19, his, INSTRUMENT_ID="OSIRIS")
add(19, his, INSTRUMENT_HOST_ID="RL")
add(20, his, PRODUCT_TYPE="RDR")
add(20, sci, PRODUCT_TYPE="REFDR")
add(20, lin, PRODUCT_TYPE="RDR")
add(21, his, MISSION_PHASE_NAME=None)
add(21, his, MISSION_ID="GIOTTO")
add(21, sci, PHASE_ANGLE=None)
add(21, hk, INSTRUMENT_MODE_ID=None)
add(22, hk, STOP_TIME="2004-04-19T23:00:00")
add(22, his, STOP_TIME="2004-04-31T23:18:52")
add(22, his, START_TIME="2004-110T23:18:32.250")
add(23, his, SPACECRAFT_CLOCK_STOP_COUNT='"1/41037518.5"')
add(23, his, SPACECRAFT_CLOCK_STOP_COUNT='"1/41037400.000"')
add(23, his, SPACECRAFT_CLOCK_STOP_COUNT='"soon"')
add(23, his, EXPOSURE_DURATION=30, header={"EXPTIME": 30})
add(24, his, damage=replaced(b"END" + b" " * 77, b" " * 80))
add(24, his, damage=replaced(b"SIMPLE ", b"SIMPLY "))
add(24, his, damage=lambda content: content[80:160] + content[:80] + content[160:])
add(
    24,
    his,
    damage=lambda content: content[:160] + content[240:320] + content[160:240] + content[320:],
)
add(24, his, damage=lambda content: content[:-100], also=[17])
add(24, his, damage=lambda content: content[:-2880], also=[17])
add(25, partial(cnt, header={"DATASUM": "0"}), header={"DATASUM": "12345"})
add(26, his, swap={HEIGHTS: None})
add(26, lin, swap={"ERROR_IMAGE": None})
add(26, lin, swap={"WAVELENGTH_TABLE": image("WAVELENGTH_IMAGE")})
add(26, his, damage=lambda content: content[:-5760], also=[17])
add(27, sci, swap={"ERROR_IMAGE": None})
add(27, lin, swap={"CALIBRATION_IMAGE": None})
add(27, his, units=[units_of("HIS0_ENG")[each] for each in ("IMAGE", RATES, HEIGHTS)])
add(27, his, swap={"extra": image("", 16, 4, 4)})
FULL = {"WILOSPEC": 0, "WIHISPEC": 1023, "WICOSPEC": 1, "WILOSPAT": 0, "WIHISPAT": 31}
add(28, his, swap={"IMAGE": image("IMAGE", 16, 512, 32)}, header=FULL)
add(28, his, swap={"IMAGE": image("IMAGE", 16, 32, 1024)})
add(28, his, swap={"IMAGE": image("IMAGE", 16, 512, 32)}, severity="warning")
add(28, pix, swap={"IMAGE": image("IMAGE", 16, 1024, 31)})
add(28, sci, swap={"ERROR_IMAGE": image("ERROR_IMAGE", lines=33)})
add(29, his, swap={"IMAGE": image("IMAGE", 32)})
add(29, his, swap={RATES: vector(RATES, [1.0] * 100, real=True)})
add(29, sci, swap={"IMAGE": image("IMAGE", -64)})
add(30, his, swap={HEIGHTS: vector(HEIGHTS, range(15))})
add(30, his, swap={RATES: vector(RATES, range(101), as_image=True)})
add(30, lin, swap={"WAVELENGTH_TABLE": vector("WAVELENGTH_TABLE", range(1023), real=True)})
add(30, cnt, swap={RATES: vector(RATES, range(32769))})
add(31, his, objects={HEIGHTS: None}, also=[27])
add(31, his, objects={"HEADER": None})
add(31, his, records={RATES: None}, also=[27])
add(31, his, records={"COUNT_RATE_HEADER": None})
add(32, his, records={"HEADER": 2})
add(32, his, records={"HEADER": 30}, also=[34])
add(32, his, records={"PULSE_HEIGHT_HEADER": 32, "COUNT_RATE_HEADER": 30})
add(32, his, records={"COUNT_RATE_HEADER": 99})
add(32, cnt, records={"HEADER": 2}, objects={"HEADER": None}, also=[31])
add(33, his, records={"IMAGE": 8})
add(33, his, records={"IMAGE": 6})
add(33, his, records={RATES: 34})
add(33, his, records={RATES: 31})
add(33, his, records={RATES: 0})
add(33, sci, records={"IMAGE": 54, "ERROR_IMAGE": 7}, also=[32])
add(34, his, objects={"HEADER": {"BYTES": 14400}})
add(34, his, objects={"HEADER": {"RECORDS": 5}})
add(34, cnt, objects={"COUNT_RATE_HEADER": {"BYTES": 5760}})
add(35, his, objects={"IMAGE": {"LINES": 31}})
add(35, sci, objects={"ERROR_IMAGE": {"LINES": 1024, "LINE_SAMPLES": 32}})
add(36, his, objects={"IMAGE": {"SAMPLE_TYPE": "LSB_INTEGER"}})
add(36, his, objects={"IMAGE": {"SAMPLE_TYPE": "MSB_UNSIGNED_INTEGER"}})
add(36, his, objects={"IMAGE": {"SAMPLE_BITS": 8}})
add(37, his, objects={"IMAGE": {"OFFSET": None}})
add(37, his, objects={"IMAGE": {"SCALING_FACTOR": 2}})
add(37, pix, edit=("ITEM_BYTES = 2\r\nOFFSET = 32768", "OFFSET = 0"))
add(38, his, objects={HEIGHTS: {"ROWS": 15}})
add(38, his, objects={RATES: {"COLUMNS": 2}})
add(38, his, objects={RATES: {"ROW_BYTES": 4}})
add(38, his, edit=("DATA_TYPE = MSB_INTEGER", "DATA_TYPE = LSB_INTEGER"))
add(38, events, edit=("START_BYTE = 4", "START_BYTE = 5"))
add(38, events, objects={LIST: {"COLUMNS": 5}})
add(39, his, header={"DATE-OBS": "2004-04-19T23:18:33.251"})
add(39, his, header={"STRTSCET": "2004-04-19T23:18:31.000"})
add(39, his, header={"STOPSCET": "2004-04-19T23:18:54.000"})
add(40, his, header={"EXPTIME": 20.16})
add(40, his, EXPOSURE_DURATION='"N/A"')
add(41, his, header={"MISSION": "Giotto"})
add(41, his, header={"EXPTIME": None})
add(42, pix, swap={LIST: vector(LIST, (*WORDS, 32768))})
add(42, pix, swap={LIST: vector(LIST, (*WORDS, HACK - 1), as_image=True)})
add(43, pix, swap={"IMAGE": rebuilt((*WORDS, 9))})
add(44, pix, swap={"IMAGE": rebuilt((*WORDS[:-1], 9))})
add(45, events, swap={LIST: event_table((*EVENTS, (1024, 0, 1.0, 2)))})
add(45, events, swap={LIST: event_table((*EVENTS, (0, 32, 1.0, 2)))})
add(45, events, swap={LIST: event_table((*EVENTS, (0, 0, 1.0, 0)), text=True, defined=5)})
add(46, hk, table={"rows": 4})
add(46, hk, table={"rows": 6})
add(46, hk, after=alice.housekeeping_row(), also=[17])
add(46, hk, edit=("START_BYTE = 444", "START_BYTE = 450"))
add(46, hk, table={"row_bytes": 449}, severity="warning")
add(47, hk, last={"SwVers": "2.x4"})
add(47, hk, last={"CntRate": "1.5"})
add(47, hk, last={"CntRate": ""})
add(47, hk, rows=400, last={"T_Mirr1C": "N/A"})
add(47, hk, last={"ScetC": "2004-13-19T23:18:32.250"})
add(47, hk, last={"ScetC": "0000-00-00T00:00:00.000"})
add(47, hk, last={"CntRate": "x"}, RECORD_BYTES=2255, FILE_RECORDS=1, severity="warning")
add(48, hk, edit=('"HvOn"', '"HvOff"'))
add(49, write_dark, stem="RA_DARK_3.8kV_002")
add(49, write_area, stem="RA_MARS_PC10_CORRECTION")
add(49, dark_in_volume, place="DOCUMENT")
add(50, write_area, types=("ASCII_REAL",) * 3)
add(50, write_area, types=("ASCII_REAL", "CHARACTER"))
add(50, write_area, cell="x")
add(50, write_dark, damage=replaced(b"SIMPLE ", b"SIMPLY "), also=[24])
add(
    50,
    write_dark,
    damage=lambda content: bytes(len(content)),
    objects={"HEADER": None},
    also=[24, 31],
)
add(50, write_volume, without=["CALIB/RA_DARK_002.LBL"])


@suite.case("ALICE-04")
def another_file(folder, broken):
    label = write_fits(folder, edit=(f"{STEM}.FIT", "OTHER.FIT") if broken else None)
    if broken:
        label.with_suffix(".FIT").rename(folder / "OTHER.FIT")


@suite.case("ALICE-04")
def attached(folder, broken):
    if not broken:
        return hk(folder)
    label = hk(folder, _HOUSEKEEPING_TABLE=41, LABEL_RECORDS=40, FILE_RECORDS=45)
    data = label.with_suffix(".TAB")
    data.write_bytes(label.read_bytes().ljust(40 * 451) + data.read_bytes())
    label.unlink()
    return data


@suite.case("ALICE-16")
def half_records(folder, broken):
    records = {"HEADER": 1, "COUNT_RATE_HEADER": 13, RATES: 15}
    objects = {name: {"RECORDS": None} for name in records}
    halves = {"records": records, "objects": objects, "RECORD_BYTES": 1440, "FILE_RECORDS": 16}
    return cnt(folder, **halves) if broken else cnt(folder)


@suite.case("ALICE-50")
def unlabelled_area_table(folder, broken):
    write_area(write_volume(folder) / "CALIB", cell="x" if broken else "1.5").unlink()


test_holds, test_breaks, test_complete = suite.tests(expected=50)


@pytest.mark.parametrize("suffix", alice.LEVELS)
def test_a_volume_of_each_level_holds(suffix, tmp_path):
    case = next(each for each in suite.cases if each.requirement == "ALICE-09")
    build = lambda folder, _: write_volume(folder, suffix)  # noqa: E731
    suite.holds(case._replace(build=build, sound_key=suffix), tmp_path)
