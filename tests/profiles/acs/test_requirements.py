"""Each ACS requirement but those on telemetry, broken and whole; and what the rulings allow."""

import json
from functools import partial

import pytest

from tests.profiles.acs.test_telemetry_requirements import suite as of_telemetry
from tests.support import acs, pds4
from tests.support import acs_data as data
from tests.support.acs import BUNDLE, NO_SCHEMAS, PERIOD, acs_data, write_plain, xml
from tests.support.acs_data import (
    write_browse,
    write_calibrated,
    write_geometry,
    write_interferogram,
    write_raw,
    write_spectrum,
)
from tests.support.requirements import Suite, broken_ids, check, described
from tests.support.shared import REPOSITORY, SHARED

suite = Suite("acs", ignore=NO_SCHEMAS)
CALIB = f"acs_calib_nir_{PERIOD}-4140-1-1"
BE = f"acs_raw_sc_be_{PERIOD}-4140-1"
TCH = f"acs_tch_{PERIOD}"
HISTORY = "miscellaneous_ancillary/Telecommand_History"
write_mir = partial(write_calibrated, channel="mir")


def write_bundle(folder, directory="em16_tgo_acs", **more):
    return acs.write_bundle_label(folder / directory, **more)


def write_collection(folder, directory="data_raw", name="data_raw", **more):
    folder = folder / "em16_tgo_acs" / directory
    return acs.write_collection(folder, name, write_plain(folder, collection=name), **more)


def write_stored(folder, directory="data_raw/Science_Phase/Orbit_Range_4100_4199/Orbit_4140"):
    return write_raw(folder / "em16_tgo_acs" / directory, codes=None)


def write_history(folder, directory=f"{HISTORY}/Cruise/2016_Week_12", stem=TCH):
    return write_plain(folder / "em16_tgo_acs" / directory, stem, "miscellaneous_ancillary")


def write_calib(folder, stem=CALIB, orbits=(4140, 4140), **more):
    names = ("start_orbit_number", "stop_orbit_number")
    mission = xml("Mission_Information", dict(zip(names, orbits, strict=True)))
    more = {"file": f"{stem}.dat", "namespace": "http://psa.esa.int/psa/v1", **more}
    return write_plain(folder, stem, "calibration", mission=mission, **more)


def write_described(folder, mission=None):
    return write_plain(folder, mission=mission or acs_data("TIR_Observation") * 4)


def without(name):
    return lambda columns: {key: each for key, each in columns.items() if key != name}


def instead(name, *column):
    return lambda columns: {key: column if key == name else each for key, each in columns.items()}


def renamed(old, new):
    return lambda columns: {key.replace(old, new): each for key, each in columns.items()}


def backwards(columns):
    return dict(reversed(columns.items()))


add = suite.add
add("ACS-01", write_bundle, lid="urn:esa:psa:em16_tgo_asc")
add("ACS-02", write_bundle, directory="copy")
add("ACS-03", write_bundle, names=[*acs.COLLECTIONS, "data_extra"])
add("ACS-03", write_collection, name="data_extra", directory="data_extra")
add("ACS-03", write_plain, collection="data_rwa")
add("ACS-04", write_bundle, names=acs.COLLECTIONS[1:])
add("ACS-05", write_collection, directory="data_raw/Cruise")
add("ACS-05", write_collection, directory="raw", also=["ACS-09"])
add("ACS-06", write_plain, lid=f"urn:esa:psa:em16_tgo:data_raw:acs_raw_hk_nir_{PERIOD.lower()}")
add("ACS-06", write_plain, lid=f"{BUNDLE}:acs_raw_hk_nir_{PERIOD.lower()}")
add("ACS-07", write_plain, collection="data_calibrated")
add("ACS-07", write_plain, stem=TCH)
add("ACS-08", write_plain, lid=f"{BUNDLE}:data_raw:housekeeping")
add("ACS-09", write_stored, directory="data_calibrated")
add("ACS-09", write_stored, directory="")
add("ACS-09", write_history, directory="miscellaneous_ancillary")
add("ACS-10", write_stored, directory="data_raw/Science")
add("ACS-10", write_history, directory=f"{HISTORY}/cruise")
add("ACS-11", write_stored, directory="data_raw/Science_Phase/October")
add("ACS-11", write_stored, directory="data_raw/Science_Phase/Orbit_Range_4100_4200")
add("ACS-12", write_stored, directory="data_raw/Aerobraking/Orbit_Range_4200_4299")
add("ACS-12", write_stored, directory="data_raw/Aerobraking/Orbit_Range_4100_4199/Orbit_414")
add("ACS-13", write_raw, stem=f"acs_raw_sc_nir_{PERIOD}-4140-1")
add("ACS-13", write_plain, stem="housekeeping")
add("ACS-13", write_plain, stem=f"acs_raw_hk_uv_{PERIOD}")
add("ACS-13", write_plain, stem=f"acs_raw_sc_uv_{PERIOD}")
add("ACS-13", write_plain, stem=f"ACS_RAW_HK_NIR_{PERIOD}")
add("ACS-13", write_plain, name=f"acs_raw_hk_nir_{PERIOD}.lblx")
add("ACS-14", write_raw, ending=".txt")
add("ACS-14", write_plain, file="housekeeping.tab")
add("ACS-14", write_calib, file=f"{CALIB}2.dat")
add("ACS-15", write_plain, stem="acs_raw_hk_nir_20180230T000000-20181027T223353")
add("ACS-15", write_plain, stem="acs_raw_hk_nir_20181027T221352-20181027T240000")
add("ACS-15", write_plain, stem="acs_raw_hk_nir_20191027T221352-20181027T223353")
add("ACS-16", write_plain, start="2018-10-27T22:33:54.1Z", stop="2018-10-28T00:00:00Z")
add("ACS-16", write_plain, stop="2018-10-27T22:13:50.9Z", start="2018-10-27T00:00:00Z")
add("ACS-42", write_raw, codes=["AA", "EB", "EC", "ED"])
add("ACS-43", write_raw, columns=without("CRC"))
add("ACS-43", write_raw, columns=renamed("LINE_ROW", "ROW"))
add("ACS-43", write_raw, columns=backwards)
add("ACS-44", write_raw, columns=instead("CRC", 7, "ASCII_Real", 1, 10))
add("ACS-44", write_raw, columns=instead("CRC", 7, "ASCII_Integer", 2, 10))
add("ACS-44", write_raw, columns=instead("ROW_DATA", "5F", data.HEX, 1279, 2))
add(
    "ACS-44",
    write_raw,
    channel="tir",
    columns=instead("IFGRAM_FRAGMENT", 1, "ASCII_Integer", 999, 6),
)
add("ACS-45", write_raw, EB={"LABEL": 236})
add("ACS-45", write_raw, EB={"ACCUMULATION": -1})
add("ACS-45", write_raw, EA={"ONBOARD_TIME": 2**64})
add("ACS-45", write_raw, EC={"ROW_DATA": "5FG0" * 640})
add("ACS-45", write_raw, EC={"ROW_DATA": "5F" * 9, "SIZE": 10})
add("ACS-45", write_raw, AA={"SPECTRAL_RANGE_10_FREQUENCY": 16382})
add("ACS-45", write_raw, ED={"FRAME_INDEX_SERIES": 4096})
add("ACS-45", write_raw, ED={"FRAME_INDEX_SERIES": 1024}, severity="warning")
add("ACS-45", write_raw, ED={"FRAME_INDEX_RANGE": 11, "STATUS": 2}, severity="warning")
add("ACS-46", write_raw, ED={"OBT": 5})
add("ACS-46", write_raw, EC=[{"PACKET_NUMBER": 5}])
add("ACS-47", write_interferogram, ifg=("i", 6))
add("ACS-47", write_interferogram, ifg=("h", 2, 3))
add("ACS-47", write_interferogram, ifg=None)
add("ACS-48", write_interferogram, hdr=("B", 2028))
add("ACS-48", write_interferogram, hdr=None)
add(
    "ACS-49",
    write_calibrated,
    order=["Header", "Reference", "Frames", "Orders", "Data", "Wavelength"],
)
add("ACS-49", write_mir, order=["Header", "Reference", "Frames", "Data", "Wavelength"])
add("ACS-49", write_mir, objects={"Frames": ("d", 6)})
add("ACS-49", write_calibrated, objects={"Orders": ("i", 6, 2)}, severity="warning")
add("ACS-50", write_calibrated, header={14: 1})
add("ACS-50", write_calibrated, header={25: [84150, 8] * 5})
add("ACS-50", write_mir, frame={"l": 2.0})
add("ACS-50", write_calibrated, objects={"Frames": [0.5, 1]}, severity="warning")
add("ACS-51", write_calibrated, header={10: 48})
add("ACS-51", write_calibrated, header={15: 90})
add("ACS-51", write_calibrated, header={19: 3.3})
add("ACS-51", write_calibrated, header={18: float("nan")})
add("ACS-51", write_calibrated, header={(24, 3): 2})
add("ACS-51", write_calibrated, header={(25, 3): 12})
add("ACS-51", write_mir, header={21: 1.0})
add("ACS-51", write_mir, header={19: 0}, label={"Detector/temperature_control": 0})
add("ACS-51", write_mir, header={(23, 7): 16})
add("ACS-51", write_mir, frame={"t": 8})
add("ACS-51", write_mir, frame={"p": 2.6})
add("ACS-52", write_calibrated, objects={"Data": ("d", 6, 2, 4, 5)})
add("ACS-52", write_mir, objects={"Wavelength": ("d", 8, 5)})
add("ACS-53", write_calibrated, rows={"Header": 2})
add("ACS-53", write_calibrated, rows={"Orders": 5})
add("ACS-53", write_calibrated, header={30: 3})
add("ACS-53", write_mir, objects={"Data": ("d", 6, 2, 4, 5)})
add("ACS-54", write_calibrated, header={13: 16}, label={"Timing/delay": 16})
add("ACS-54", write_calibrated, header={(24, 2): 1})
add("ACS-54", write_mir, frame={"m": 1.0})
add("ACS-55", write_spectrum, last=("d", 6))
add("ACS-55", write_spectrum, last=("f", 2, 3))
add("ACS-56", write_geometry, mark=",")
add("ACS-56", write_geometry, mark=" ", fixed=True)
add("ACS-57", write_geometry, columns=without("LS"))
add("ACS-57", write_geometry, channel="mir", columns=renamed("Topology", "Topography"))
add("ACS-58", write_geometry, columns=lambda units: units | {"Sun to Mars Distance": "AU"})
add("ACS-59", write_geometry, discipline="")
add("ACS-60", write_browse, data=b"GIF89a" + bytes(40))
add("ACS-61", write_calibrated, options={"mission": acs_data("MIR_Observation")})
add("ACS-61", write_interferogram, mission="")
add("ACS-61", write_geometry, namespace="http://psa.esa.int/psa/em16/tgo/acs/v2")
add("ACS-62", write_described, mission=acs_data("TIR_Observation") * 5)
add("ACS-63", write_described, mission=xml("ACS_Data", {"TIR_Observation": [{}, {}]}))
add("ACS-63", write_described, mission=xml("ACS_Data", {}), severity="warning")
add("ACS-64", write_calibrated, label={"AOM": None})
add("ACS-65", write_calibrated, label={"Observation/telecommand": "0a" * 63})
add("ACS-66", write_calibrated, label={"AOM/colour": "red"})
add("ACS-67", write_calibrated, label={"Timing/time": 21})
add("ACS-67", write_calibrated, label={"Points/Point/1/frequency": 84150})
add("ACS-67", write_calibrated, header={18: 261.11})
add("ACS-67", write_mir, label={"Cooling/cooling_time": 11})
add("ACS-67", write_mir, header={21: 74.0})
add("ACS-68", write_interferogram, label={"interferogram_size": 7})
add("ACS-68", write_spectrum, last=("f", 5))
add("ACS-69", write_geometry, label={"Final_Geometry/time_moment": "2018-10-27T22:19:00Z"})
add("ACS-69", write_geometry, label={"Minimal_Geometry/spacecraft_altitude": 411})
add("ACS-70", write_calib, orbits=(4141, 4142))
add("ACS-70", write_calib, orbits=(4138, 4139))

test_holds, test_breaks = suite.tests()


def test_every_requirement_has_a_case():
    whole = Suite("acs")
    whole.cases = suite.cases + of_telemetry.cases
    whole.is_complete(70)


def write_miscellany(folder):
    return write_history(folder, "miscellaneous_ancillary/Notes", "thermal_model")


ALLOWED = [
    (write_raw, {"channel": "mir"}),
    (write_raw, {"channel": "tir", "AAAA": {"TECH_INFO": -32768}, "BBBC": {"FRAGMENT_SIZE": 0}}),
    (
        write_raw,
        {"channel": "tir", "columns": instead("IFGRAM_FRAGMENT", -1, "ASCII_Integer", 1000, 6)},
    ),
    (
        write_raw,
        {"ending": "__4_0.tab", "name": f"acs_raw_sc_nir_{PERIOD.lower()}-4140-1-1__4_0.xml"},
    ),
    (write_raw, {"separator": ","}),
    (write_raw, {"columns": instead("ROW_DATA", "F", data.HEX, 2560, 1)}),
    (write_raw, {"columns": instead("OBT", 2**64 - 1, "ASCII_NonNegative_Integer", 1, 20)}),
    (write_raw, {"EC": {"ROW_DATA": "5f" * 9, "SIZE": 9, "FRAME_INDEX_RANGE": 0}}),
    (
        write_raw,
        {"AA": {"SPECTRAL_RANGE_3_FREQUENCY": 16383, "SPECTRAL_RANGE_3_ACCUMULATION": 255}},
    ),
    (write_raw, {"ED": {"FRAME": 3, "OBT": 5}}),
    (write_stored, {"directory": "data_raw"}),
    (write_stored, {"directory": "data_raw/Cruise/Orbit_04140"}),
    (write_miscellany, {}),
    (
        write_plain,
        {
            "stem": "acs_par_hk_be_20161231T235960-20200101T000000",
            "collection": "data_partially_processed",
        },
    ),
    (write_plain, {"start": "2018-10-27T22:33:53.9Z", "stop": "2018-10-28T00:00:00Z"}),
    (write_plain, {"start": "2018-10-27Z", "stop": "2018-10-27Z"}),
    (write_plain, {"stem": "water_profiles", "collection": "data_derived"}),
    (write_calibrated, {"flat": True, "endings": ["-120.5km.dat", "--10.dat", ".clb"]}),
    (
        write_calibrated,
        {"order": ["HEADER", "reference", "Frames", "ORDERS", "Wavelength", "data"]},
    ),
    (
        write_calibrated,
        {
            "header": {15: 3932160, 19: 27027 / 8192},
            "label": {"Timing/time": 65536, "Detector/substrate": 3.2992},
        },
    ),
    (
        write_calibrated,
        {"label": {"Timing/time": (1200, 'unit="s"'), "Frame/Bar": [], "Points/Point/0": None}},
    ),
    (write_calibrated, {"label": {"Timing": None, "NIR_Timing": acs.NIR["Timing"]}}),
    (
        write_mir,
        {
            "header": {(23, 0): 1, 16: 2.33},
            "frame": {"t": 0, "b": 0},
            "label": {"Positions/Position/0": None},
        },
    ),
    (
        write_mir,
        {
            "header": {19: 0, 21: 72335 / 65535},
            "label": {
                "Detector/temperature_control": 0,
                "Detector/cooling_rate": None,
                "Detector/mir_temperature": 1.10376,
            },
        },
    ),
    (write_spectrum, {"mode": "occ"}),
    (write_geometry, {"channel": "mir", "fixed": True}),
    (write_geometry, {"columns": lambda units: {k.upper().replace(" ", "_"): None for k in units}}),
]


@pytest.mark.parametrize(("write", "choices"), ALLOWED)
def test_what_the_rulings_allow_draws_no_finding(write, choices, tmp_path):
    report = check(write(tmp_path, **choices), ignore=NO_SCHEMAS)
    assert [each.profile for each in report.products] == ["acs"]
    assert not report.findings, described(report.findings)


@pytest.mark.parametrize(("channel", "code"), data.RAW_TABLES)
def test_each_raw_column_fails_just_above_its_greatest_value(channel, code, tmp_path):
    columns = data.raw_columns(channel, code)
    above = {
        name: top + 1
        for name, (top, kind, _, _) in columns.items()
        if kind != data.HEX and top < 2**32
    }
    label = write_raw(tmp_path, channel, [code], **{code: above})
    findings = check(label, ignore=NO_SCHEMAS).findings
    assert sorted(f.at.field for f in findings if "ACS-45" in f.requirements) == sorted(above)


def test_a_clock_beyond_its_declared_type_is_not_out_of_range(tmp_path):
    assert broken_ids(write_raw(tmp_path, EA={"ONBOARD_TIME": 2**64 - 1}), ignore=NO_SCHEMAS) == {}


@pytest.mark.parametrize(
    "choices",
    [
        {"EA": {"ONBOARD_TIME": 2**64 - 1}},
        {"EC": {"ROW_DATA": "5F" * 9 + "--", "SIZE": 9}},
        {"columns": instead("ROW_DATA", "F", data.HEX, 1, 2560)},
    ],
    ids=["clock", "after the row", "one field"],
)
def test_what_the_icd_allows_and_a_pds4_type_does_not_is_a_warning(choices, tmp_path):
    found = check(write_raw(tmp_path, **choices), ignore=NO_SCHEMAS).findings
    assert [(each.code, each.severity) for each in found] == [("field.type", "warning")]


def test_a_count_of_allotments_out_of_range_puts_no_group_in_use(tmp_path):
    [found] = check(write_calibrated(tmp_path, header={29: 11}), ignore=NO_SCHEMAS).findings
    assert "allotments" in found.message


def test_a_renamed_bundle_still_holds_its_products_to_their_directories(tmp_path):
    label = write_plain(tmp_path / "data_raw" / "Autumn")
    acs.write_collection(tmp_path / "data_raw", "data_raw", label)
    bundle = acs.write_bundle_label(tmp_path, present=["data_raw"])
    assert broken_ids(bundle, ignore=NO_SCHEMAS) == {"ACS-02": "warning", "ACS-10": "error"}
    assert broken_ids(label, ignore=NO_SCHEMAS) == {}


def test_an_enormous_group_is_not_spelled_out(tmp_path):
    label = pds4.edit(write_calibrated(tmp_path), "<repetitions>5<", f"<repetitions>{10**18}<")
    assert "ACS-50" in broken_ids(label, ignore=NO_SCHEMAS)


def test_a_product_like_the_archived_one_passes(tmp_path, resources):
    path = SHARED / "corpus/pds3/instruments/acs/raw_nir_label_facts.json"
    if not path.is_file():
        pytest.skip("the corpus is absent")
    facts, files = json.loads(path.read_text()), {}
    for table in facts["tables"]:
        code = table["file_name"].split("-")[-1][:2]
        row, members = bytearray(b" " * (table["record_length"] - 2) + b"\r\n"), []
        for each in table["fields"]:
            name, start, size, times = (
                each["name"],
                each["location"],
                each["length"],
                each.get("repetitions"),
            )
            value = {"LABEL": str(int(code, 16)), "ROW_DATA": "0A" * 1280}.get(name, "0").rjust(
                size
            )
            row[start - 1 : start - 1 + len(value)] = value.encode()
            one = pds4.field(name, 1 if times else start, size, each["type"])
            members.append(pds4.group(times, start, times * size, one) if times else one)
        rows = table["records"]
        text = pds4.character_table(rows, len(row), *members, name=table["table"])
        files[table["file_name"]] = bytes(row) * rows, text
        assert len(row) * rows == table["file_size"]
    stem = facts["tables"][0]["file_name"].replace("-EB", "").removesuffix(".tab")
    report = check(acs.write_label(tmp_path, stem, "", files, lid=facts["logical_identifier"]))
    assert (report.products[0].profile, report.exit_code) == ("acs", 0)
    assert not report.findings, described(report.findings)


def test_the_example_bundle_passes_with_the_schemas(resources):
    report = check(REPOSITORY / "examples/acs-bundle")
    assert ([each.requirements for each in report.findings], report.exit_code) == ([("ACS-04",)], 0)


def test_the_example_bundle_is_incomplete_without_them():
    report = check(REPOSITORY / "examples/acs-bundle/em16_tgo_acs")
    assert {each.code for each in report.findings} == {"acs.collections", *NO_SCHEMAS}
    assert report.exit_code == 3
