"""Each MARSIS requirement, broken by one defect in a product that is otherwise sound."""

import shutil
from functools import partial

from tests.support import pds3
from tests.support.marsis import (
    FRM,
    GEO,
    START,
    clock,
    geo_columns,
    write_echoes,
    write_pair,
    write_volume,
)
from tests.support.requirements import Suite

suite = Suite("marsis")
acquisition = partial(write_pair, stem="FRM_SS3_ACQ_CMP_EDR_1886")
one_band = partial(write_pair, stem="FRM_SS4_TRK_CMP_EDR_1886")
reduced = partial(write_pair, stem="FRM_SS3_RDR_1886")
later = partial(write_pair, geo={"later": True})
U2 = (513).to_bytes(2)


def add(number, write=write_pair, /, *, also=(), severity=None, **defect):
    ids = [f"MARSIS-{each:02}" for each in also]
    suite.add(f"MARSIS-{number:02}", write, also=ids, severity=severity, **defect)


def in_frames(number, write=write_pair, /, *, also=(), severity=None, **changes):
    add(number, write, also=also, severity=severity, frm=changes)


def in_geometry(number, write=write_pair, /, *, also=(), severity=None, **changes):
    add(number, write, also=also, severity=severity, geo=changes)


# Names and directories

add(1, write_echoes, stem="FRM_SS3_IND_TRK_EDR_1886", INSTRUMENT_MODE_ID="SS3_TRK")
add(1, write_echoes, stem="FRM_SS6_TRK_IND_EDR_1886", INSTRUMENT_MODE_ID="SS3_TRK")
add(2, stem="FRM_SS3_TRK_EDR_1886")
add(2, stem="FRM_AIS_TRK_EDR_1886", INSTRUMENT_MODE_ID="AIS")
add(2, stem="FRM_SS3_ACQ_RDR_1886")
add(2, stem="FRM_AIS_RDR_1886")
add(3, stem="FRM_SS3_TRK_CMP_EDR_01886")
add(3, stem=f"FRM_SS3_TRK_CMP_EDR_{START:010}")
add(3, write_echoes, stem=f"FRM_SS3_TRK_IND_EDR_{START}")
add(4, TARGET_NAME="PHOBOS", TARGET_TYPE="SATELLITE")
add(4, stem=f"{FRM}_PH", TARGET_NAME="MARS", TARGET_TYPE="PLANET")
for shelf in ("DATA", "DATA/EDR187X", "DATA/RDR188X", "DATA/EDR188X/MORE"):
    add(5, write_volume, shelf=shelf)


@suite.case("MARSIS-05")
def loose_and_named_by_clock(folder, broken):
    write_echoes(folder / "DATA" / "EDR188X", ORBIT_NUMBER=886 if broken else 1886)


for name in ("AAREADME", "INDEX/INDXINFO", "INDEX/GEO_MARS", "INDEX/INDEX.", "CATALOG/CATINFO"):
    add(6, write_volume, without=name)
for name in ("CATALOG/SOFT", "CATALOG/RELEASE", "CATALOG/", "INDEX/"):
    add(6, write_volume, without=name)


@suite.case("MARSIS-06")
def format_files_beside_the_data(folder, broken):
    write_volume(folder)
    for path in (folder / "LABEL").iterdir():
        shutil.copy(path, folder / "DATA" / "EDR188X")
    if broken:
        shutil.rmtree(folder / "LABEL")


@suite.case("MARSIS-06")
def no_data_directory(folder, broken):
    write_volume(folder)
    if broken:
        shutil.rmtree(folder / "DATA")


for name in ("DOCUMENT/DOCINFO", "DOCUMENT/MARSIS_PT", "DOCUMENT/"):
    add(7, write_volume, without=name)
add(8, write_volume, moved=("EDR188X/LOG", "EDR187X/LOG"))
add(8, write_volume, without="CALIB/EDR188X/LOG_EDR_1886.LBL")
add(8, write_volume, without="CALIB/EDR188X/MARSIS_APID20_T_1886.LBL")
add(9, write_volume, indexed=lambda paths: paths[1:])
add(9, write_volume, indexed=lambda paths: [*paths, "DATA/EDR188X/FRM_AIS_EDR_1886.DAT"])

# The label

in_frames(10, edit=("\r\n", "\n"))
in_frames(10, edit=("\nEND\r\n", "\n"))
in_frames(10, edit=("\nEND\r\n", "\nEND"))
in_frames(10, edit=("END_OBJECT = TABLE\r\n", ""))
in_frames(10, edit=("\nEND\r\n", "\n" + pds3.image(1, 1) + "END\r\n"))
in_frames(10, INSTRUMENT_MODE_DESC='"Caf\xe9"')
in_frames(10, edit=("PDS_VERSION_ID = PDS3", "NOTE = 1\r\nPDS_VERSION_ID = PDS3"))


@suite.case("MARSIS-10")
def bare_frames_in_a_folder(folder, broken):
    write_pair(folder)
    if broken:
        (folder / f"{FRM}.DAT").write_bytes((folder / f"{FRM}.DAT").read_bytes()[6912:])


@suite.case("MARSIS-10")
def bare_frames_as_the_target(folder, broken):
    bare_frames_in_a_folder(folder, broken)
    return folder / f"{FRM}.DAT"


@suite.case("MARSIS-10")
def detached_label(folder, broken):
    write_pair(folder)
    if broken:
        whole = (folder / f"{FRM}.DAT").read_bytes()
        text = (
            whole[:6912]
            .rstrip(b" ")
            .replace(b"^TABLE = 0002", f'^TABLE = ("{FRM}.DAT", 2)'.encode())
        )
        pds3.write(folder / f"{FRM}.LBL", text)
        pds3.write(folder / f"{FRM}.DAT", b" " * 6912 + whole[6912:])


for keyword in ("PDS_VERSION_ID", "LABEL_REVISION_NOTE", "_TABLE", "PRODUCER_INSTITUTION_NAME"):
    in_frames(11, **{keyword: None})
in_geometry(11, FOOTPRINT_POINT_LATITUDE=None)
in_geometry(11, table={"ROWS": None})
in_frames(12, INSTRUMENT_ID="MARSYS")
in_frames(12, MISSION_NAME='"VENUS EXPRESS"')
in_frames(12, INSTRUMENT_TYPE="CAMERA")
in_frames(12, PDS_VERSION_ID="PDS4")
add(13, DATA_SET_ID='"MEX-X-MARSIS-2-EDR-V1.0"')
in_frames(14, PRODUCT_TYPE="RDR")
in_frames(14, PROCESSING_LEVEL_ID=3)
add(14, also=[25], DATA_SET_ID='"MEX-M-MARSIS-3-RDR-SS-V1.0"')
in_frames(15, FILE_NAME=f'"{GEO}.DAT"')
in_frames(16, PRODUCT_ID=f'"{FRM}.DAT"')
add(17, ORBIT_NUMBER=1887, also=[49])
for mode in ("SS3", "SS6_TRK", "SS2_TRK", "SS3_ACQ", "SS3_TRK_UNC", "AIS"):
    in_frames(18, INSTRUMENT_MODE_ID=mode)
for quality in (5, -2, "1.5", "GOOD"):
    in_frames(19, DATA_QUALITY_ID=quality)
in_frames(20, RELEASE_ID="0000")
in_frames(20, REVISION_ID=10000)
for time in ("02-30T20:08:58", "07-04T20:08:58.0671", "07-03T23:59:60", "07-04", "366T00:00:00"):
    in_frames(21, PRODUCT_CREATION_TIME=f"2005-{time}")
in_frames(21, START_TIME='"UNK"')
in_frames(22, SPACECRAFT_CLOCK_START_COUNT=f'"1/{START}.65536"')
in_frames(22, SPACECRAFT_CLOCK_START_COUNT=f'"1/{START}"')
add(22, write_echoes, SPACECRAFT_CLOCK_STOP_COUNT='"1/4294967296.0"')
in_frames(23, STOP_TIME="2005-185T20:08:58.066")
in_frames(23, SPACECRAFT_CLOCK_START_COUNT=f'"2/{START}.0"')
add(23, write_echoes, SPACECRAFT_CLOCK_STOP_COUNT=f'"{START}.6000"')
in_frames(24, FOOTPRINT_POINT_LATITUDE="(1, 2, 3, 4, 5, 90.1)")
in_frames(24, FOOTPRINT_POINT_LONGITUDE="((1, 2, 3), (4, 5, -0.1))")
in_frames(24, FOOTPRINT_POINT_LONGITUDE="(1, 2, 3, 4, 5)")
in_frames(25, MISSION_PHASE_NAME='"CRUISE"')
in_frames(25, PRODUCER_ID="ESA")
in_frames(25, DATA_QUALITY_DESC='"0: good"')
in_frames(25, DATA_SET_NAME='"MARS EXPRESS MARSIS EDR DATA EXTENSION_1 V1.0"')
add(25, DATA_SET_ID='"MEX-M-MARSIS-2-EDR-EXT2-V1.0"')
add(25, TARGET_NAME="DEIMOS")

# Records and the format file

for fill in (b"\0", b"\t", b"#"):
    in_frames(26, padding=fill)
in_frames(26, padding=b"\n", severity="warning")
in_geometry(27, also=[30], LABEL_RECORDS=3)
in_frames(28, spare=1, _TABLE=3, LABEL_RECORDS=1, also=[30])
in_frames(28, _TABLE="6913 <BYTES>")
in_frames(29, tail=b"\0")
in_frames(29, tail=bytes(6912))
add(30, write_echoes, table={"ROWS": 4})
add(
    31,
    write_echoes,
    words=[0],
    table={"ROW_BYTES": 1209},
    edit_format=("980\r\n", "979\r\n"),
    also=[35],
)
in_frames(32, table={"_STRUCTURE": f'"{FRM}.FMT"'})
in_frames(32, table={"_STRUCTURE": '"FRM_SS3_TRK_CMP_EDR_PH.FMT"'})
in_frames(33, edit_format=("END_OBJECT = COLUMN", "END_OBJECT = TABLE"))


@suite.case("MARSIS-33")
def format_file_absent(folder, broken):
    write_pair(folder / "DATA" / "EDR188X", formats=folder / "LABEL")
    if broken:
        (folder / "LABEL" / "GEO_SS3_TRK_CMP_EDR.FMT").unlink()


in_frames(34, table={"COLUMNS": 75})
in_frames(35, edit_format=("START_BYTE = 257", "START_BYTE = 258"))
in_frames(35, edit_format=("START_BYTE = 21", "START_BYTE = 20"))
in_frames(35, edit_format=("BYTES = 6656", "BYTES = 6000"))

# Rows

in_frames(36, size=6884)
add(36, stem="FRM_AIS_EDR_1886", frm={"size": 6912})
add(36, stem="FRM_SS2_TRK_CMP_EDR_1886", frm={"size": 1792}, severity="warning")
add(37, write_echoes, samples=749)
add(37, write_echoes, stem="FRM_SS3_TRK_UNC_EDR_1886", samples=12287 - 230)
in_frames(37, reduced, size=24575)
add(38, frm={"put": {(3, 33): clock(START + 1)}}, geo={"put": {3: clock(START + 1)}})
in_geometry(38, put={3: clock(START + 2, 55508)}, also=[47])
add(
    38,
    frm={"put": {(3, 33): clock(START + 2)}},
    geo={"put": {3: clock(START + 2)}},
    severity="warning",
)
for byte in (81, 83, 93, 99, 107, 155, 157, 167, 169, 189, 191):
    in_frames(39, put={(4, byte): U2})
for byte in (81, 93, 97, 101, 105, 155, 167, 189, 191):
    in_frames(39, one_band, put={(1, byte): U2})
in_frames(39, put={(2, 81): b"\xff\xff"})
in_frames(39, put={(2, 81): U2}, DATA_QUALITY_ID=1, severity="warning")
in_frames(39, reduced, put={(2, 81): U2}, severity="warning")
in_frames(40, put={(2, 249): b"\6"})
in_frames(40, acquisition, put={(2, 137): b"\6"})
for byte, value in ((153, b"\x51"), (153, b"\x15"), (230, b"\2"), (231, b"\2")):
    in_frames(41, acquisition, put={(2, byte): value})
# Bytes 13 to 15 hold bits 33 to 56 of the OST line.
for bits in ("001001 00 00 000 000 0 00", "001010 00 00 101 000 0 00"):
    in_frames(42, put={(2, 13): int(bits.replace(" ", "") + "00000", 2).to_bytes(3)})
for bits in ("001010 00 00 000 101 0 00", "001010 00 00 000 000 0 11"):
    in_frames(42, put={(2, 13): int(bits.replace(" ", "") + "00000", 2).to_bytes(3)})
for words in ([64, 128], [0, 128], [0, 64, 64], [0, 64, 129], [0, None, 192]):
    add(43, write_echoes, words=words)
add(43, write_echoes, stem="FRM_SS3_TRK_RAW_EDR_1886", words=[0, 64, 192])
in_frames(44, SPACECRAFT_CLOCK_START_COUNT=f'"1/{START - 10}.55508"')
in_frames(44, SPACECRAFT_CLOCK_STOP_COUNT=f'"1/{START + 17}.0"')
add(44, write_echoes, stem=f"FRM_SS3_TRK_IND_EDR_{START + 11:010}")

# Pairs


def without(folder, lost=None, target=None):
    write_pair(folder)
    if lost:
        (folder / f"{lost}.DAT").unlink()
    return target and folder / f"{target}.DAT"


add(45, without, lost=FRM)
add(45, without, lost=GEO)
add(45, without, lost=GEO, target=FRM, severity="warning")
add(45, stem="FRM_SS3_TRK_UNC_EDR_1886", severity="warning")
in_geometry(46, count=3)
in_geometry(47, put={4: clock(START + 7, 55510)})
in_geometry(47, put={4: clock(START + 8)}, DATA_QUALITY_ID=-1, severity="warning")
add(47, frm={"DATA_QUALITY_ID": 4}, geo={"put": {4: clock(START + 8)}}, severity="warning")
in_geometry(47, reduced, put={4: clock(START + 8)}, severity="warning")


@suite.case("MARSIS-47")
def partner_of_a_single_target(folder, broken):
    write_pair(folder, geo={"put": {1: clock(START - 2 * broken)}})
    return folder / f"{FRM}.DAT"


columns = geo_columns()
in_geometry(48, columns=columns[:-1])
in_geometry(48, columns=[*columns[:13], columns[14], columns[13], *columns[15:]])
in_geometry(48, put={(row, 200): b"\0" for row in range(1, 5)}, size=200)
for name, value in {
    "GEOMETRY_EPOCH": b"2005-02-30T20:08:58.067",
    "MARS_SOLAR_LONGITUDE": 360.5,
    "SUB_SC_EAST_LONGITUDE": -0.5,
    "SUB_SC_PLANETOCENTRIC_LATITUDE": 90.5,
    "LOCAL_TRUE_SOLAR_TIME": 24.5,
    "SOLAR_ZENITH_ANGLE": float("nan"),
    "DIPOLE_UNIT_VECTOR": (0, 0, 1.011),
    "MONOPOLE_UNIT_VECTOR": (0, 0.989, 0),
    "ORBIT_NUMBER": 1888,
}.items():
    in_geometry(49, cells={name: value})
    in_geometry(49, later, cells={name: value}, later=True)
in_geometry(49, cells={"SOLAR_ZENITH_ANGLE": 180.5})
in_geometry(49, cells={"GEOMETRY_EPOCH": b" " * 23})
in_geometry(49, cells={"GEOMETRY_EPOCH": b"2005"})
in_geometry(49, cells={"GEOMETRY_EPOCH": b"2005-07-04T23:59:60.000"})
in_geometry(49, cells={"GEOMETRY_EPOCH": b"2005-13"}, edit_format=("CHARACTER", "TIME"))
in_geometry(49, cells={"ORBIT_NUMBER": 1887}, severity="warning")
in_geometry(49, cells={"SOLAR_ZENITH_ANGLE": 181}, DATA_QUALITY_ID=2, severity="warning")
in_geometry(
    50,
    DATA_SET_ID='"MEX-M-MARSIS-2-EDR-EXT1-V1.0"',
    DATA_SET_NAME='"MARS EXPRESS MARSIS EDR DATA EXTENSION_1 V1.0"',
)
in_frames(50, ORBIT_NUMBER=1887, also=[17])
in_frames(50, TARGET_NAME="DEIMOS", also=[25])

test_holds, test_breaks, test_complete = suite.tests(expected=50)
