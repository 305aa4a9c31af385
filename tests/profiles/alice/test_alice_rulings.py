"""The forms that the ICD's own samples and the real archive take, none of which may fail."""

import pytest

from tests.support import alice
from tests.support.alice import (
    STAMP,
    TEXT_HEADER,
    event_table,
    image,
    rebuilt,
    units_of,
    vector,
    write_fits,
    write_housekeeping,
    write_volume,
)
from tests.support.requirements import broken_ids, check, described
from tests.support.running import findings
from tests.support.shared import REPOSITORY, SHARED

RATES, LIST = "COUNT_RATE_SERIES", "PIXEL_LIST_TABLE"
WINDOW = {"WILOSPEC": 10, "WIHISPEC": 110, "WICOSPEC": 2, "WILOSPAT": 4, "WIHISPAT": 23}
MISTYPED = vector(RATES, [0.5] * 1000, real=True)._replace(
    columns=(alice.pds3.column("RATE", "MSB_INTEGER", 1, 4, ITEM_BYTES=4, OFFSET=32768),)
)
CNT_SLIPS = {"HEADER": None, "COUNT_RATE_HEADER": {"BYTES": 17280, "RECORDS": 6}}
LEAP = {"STRTSCET": None, "DATE-OBS": None, "STOPSCET": None}


def warnings_only(target):
    report = check(target)
    assert report.exit_code == 0, described(report.findings)
    assert "alice" in report.summary.profiles
    return sorted(int(each[-2:]) for each in broken_ids(target))


@pytest.mark.parametrize("as_image", [False, True])
@pytest.mark.parametrize("product_type", alice.TYPES)
def test_each_mode_and_level_draws_nothing(product_type, as_image, tmp_path):
    units = units_of(product_type, as_image).values()
    assert findings(write_fits(tmp_path, product_type, units=units)) == []


@pytest.mark.parametrize("product_type", ["HIS0_ENG", "PIX0_LIN", "CNT0_SCI"])
def test_the_dictionary_finds_no_fault_with_the_samples_values(product_type, tmp_path, resources):
    phase = {"MISSION_PHASE_NAME": '"CRUISE 2"'}
    labels = write_fits(tmp_path, product_type, **phase), write_housekeeping(tmp_path, **phase)
    assert findings(*labels) == []


FITS_FORMS = {
    "letter": ("HISB_SCI", {}, []),
    "names with extensions": ("HIS0_ENG", {"PRODUCT_ID": f'"RA_{STAMP}_HIS0_ENG.FIT"'}, []),
    "rounded name": ("HIS0_ENG", {"stem": "RA_040419231834_HIS0_ENG"}, []),
    "time forms": (
        "HIS0_ENG",
        {"START_TIME": "2004-04-19T23:18:32Z", "STOP_TIME": '"2004-04-19T23:18:52.398765"'},
        [],
    ),
    "second 60": (
        "HIS0_ENG",
        {
            "stem": "RA_051231235940_HIS0_ENG",
            "START_TIME": "2005-12-31T23:59:40",
            "STOP_TIME": "2005-12-31T23:59:60.148",
            "header": LEAP,
        },
        [41],
    ),
    "a second off": ("HIS0_ENG", {"header": {"DATE-OBS": "2004-04-19T23:18:33.250"}}, []),
    "date alone": ("HIS0_ENG", {"header": {"DATE-OBS": "2004-04-19"}}, []),
    "unit and case": ("HIS0_ENG", {"EXPOSURE_DURATION": "20.158 <s>", "MISSION_ID": "rosetta"}, []),
    "alias": ("HIS0_ENG", {"objects": {"IMAGE": {"SAMPLE_TYPE": "SUN_INTEGER"}}}, []),
    "byte pointer": ("HIS0_ENG", {"records": {"IMAGE": "17281 <BYTES>"}}, []),
    "REDR": ("HIS0_SCI", {"PRODUCT_TYPE": "REDR", "PHASE_ANGLE": '"N/A"'}, []),
    "no format": (
        "HIS0_ENG",
        {"objects": {"PULSE_HEIGHT_TABLE": {"INTERCHANGE_FORMAT": None}}},
        [],
    ),
    "sample 4.2": ("HIS0_SCI", {"swap": {"ERROR_IMAGE": None, "CALIBRATION_IMAGE": None}}, [27]),
    "area image": ("HIS0_SCI", {"swap": {"CALIBRATION_IMAGE": image("EFFECTIVE_AREA_IMAGE")}}, []),
    "last image": ("HIS0_LIN", {"swap": {"CALIBRATION_IMAGE": image("OTHER_IMAGE")}}, []),
    "extra unit": ("HIS0_ENG", {"swap": {"extra": image("MASK_IMAGE", 32, 4, 4)}}, []),
    "window down": (
        "HIS0_ENG",
        {"swap": {"IMAGE": image("IMAGE", 16, 50, 20)}, "header": WINDOW},
        [],
    ),
    "window up": (
        "HIS0_ENG",
        {"swap": {"IMAGE": image("IMAGE", 16, 51, 20)}, "header": WINDOW},
        [],
    ),
    "full frame": ("HIS0_ENG", {"header": WINDOW}, []),
    "few rates": ("HIS0_SCI", {"swap": {RATES: vector(RATES, [1] * 3)}}, []),
    "longest": ("CNT0_ENG", {"swap": {RATES: vector(RATES, [1] * 32768)}}, []),
    "no events": ("PIX0_ENG", {"swap": {LIST: vector(LIST, []), "IMAGE": rebuilt([])}}, []),
    "five columns": ("PIX0_SCI", {"swap": {LIST: event_table(fifth=True, defined=5)}}, []),
    "text list": ("PIX0_LIN", {"swap": {LIST: event_table(text=True, defined=5)}}, []),
    "sample 4.6": ("PIX2_LIN", {"swap": {LIST: event_table(text=True)}}, [38]),
    "sample 4.7": ("CNT0_ENG", {"objects": CNT_SLIPS}, [31, 34]),
    "long 4.7": (
        "CNT0_ENG",
        {"objects": CNT_SLIPS, "swap": {RATES: vector(RATES, [1] * 20000)}},
        [31, 34],
    ),
    "sample 4.8": ("CNT0_SCI", {"objects": CNT_SLIPS, "swap": {RATES: MISTYPED}}, [31, 34, 37, 38]),
    "primary rates": ("CNT0_ENG", {"units": [vector(RATES, [1] * 999, as_image=True)]}, []),
}


@pytest.mark.parametrize(("product_type", "form", "warned"), FITS_FORMS.values(), ids=FITS_FORMS)
def test_a_fits_product_passes(product_type, form, warned, tmp_path):
    assert warnings_only(write_fits(tmp_path, product_type, **form)) == warned


PAST_HEADER = f'("RA_{STAMP}_HKTM_ENG.TAB", {len(TEXT_HEADER) + 1} <BYTES>)'
HOUSEKEEPING_FORMS = {
    "archived": ({}, []),
    "HKTMX": ({"stem": f"RA_{STAMP}_HKTMX_ENG"}, []),
    "times as text": ({"edit": ("DATA_TYPE = TIME", "DATA_TYPE = CHARACTER")}, []),
    "binary types": ({"edit": ("ASCII_REAL", "IEEE_REAL")}, []),
    "STARTBYTE": ({"edit": ("START_BYTE", "STARTBYTE")}, []),
    "out of order": ({"last": {"ScetC": "2004-04-19T23:00:00.000"}}, []),
    "unsynchronised": ({"SPACECRAFT_CLOCK_START_COUNT": '"1/41.511"'}, []),
    "past a header": ({"before": TEXT_HEADER, "_HOUSEKEEPING_TABLE": PAST_HEADER}, [17]),
    "at a header": ({"before": TEXT_HEADER}, [17, 46]),
    "no CR LF counted": ({"table": {"row_bytes": 449}}, [46]),
    "sample 4.9": ({"as_sample": True}, [17, 31, 46, 47]),
    "4.9 and header": ({"as_sample": True, "before": TEXT_HEADER}, [17, 31, 46, 47]),
}


@pytest.mark.parametrize(("form", "warned"), HOUSEKEEPING_FORMS.values(), ids=HOUSEKEEPING_FORMS)
def test_a_housekeeping_product_passes(form, warned, tmp_path):
    assert warnings_only(write_housekeeping(tmp_path, **form)) == warned


def test_a_table_behind_a_text_header_is_still_read_to_its_last_row(tmp_path):
    label = write_housekeeping(tmp_path, before=TEXT_HEADER, last={"SwVers": "x"})
    [finding] = [each for each in findings(label) if "ALICE-47" in each.requirements]
    assert (finding.severity, finding.at.record, finding.at.field) == ("warning", 5, "SwVers")


def test_a_volume_folded_to_lower_case_passes(tmp_path):
    for path in sorted(write_volume(tmp_path).rglob("*"), reverse=True):
        path.rename(path.with_name(path.name.lower()))
    assert warnings_only(tmp_path) == []


def test_other_directories_are_left_alone(tmp_path):
    alice.write_area(write_volume(tmp_path) / "GEOMETRY", "ORBIT", types=("ASCII_REAL",) * 3)
    assert warnings_only(tmp_path) == []


def test_a_users_own_data_folder_is_not_the_volumes(tmp_path):
    assert warnings_only(write_fits(tmp_path / "data" / "alice")) == []


def test_the_alice_of_new_horizons_is_another_instrument(tmp_path):
    other = {"INSTRUMENT_HOST_ID": "NH", "INSTRUMENT_HOST_NAME": '"NEW HORIZONS"'}
    label = write_fits(tmp_path, stem="ALI_0001", DATA_SET_ID='"NH-J-ALICE-2-J-V1.0"', **other)
    assert check(label).products[0].profile != "alice"


def test_without_content_sound_products_still_pass(tmp_path):
    write_fits(tmp_path, "CNT0_ENG", objects=CNT_SLIPS)
    write_fits(tmp_path, "PIX0_LIN", swap={LIST: event_table(text=True)})
    write_housekeeping(tmp_path, before=TEXT_HEADER)
    report = check(tmp_path, content=False)
    assert report.exit_code == 0, described(report.findings)


def test_the_archived_housekeeping_product_draws_nothing(resources):
    folder = SHARED / "corpus" / "pds3" / "instruments" / "alice" / "hktm"
    if not folder.is_dir():
        pytest.skip("the archived product is not at hand")
    [product] = check(folder).products
    assert (product.profile, list(product.findings)) == ("alice", [])


def test_the_examples_are_as_described():
    assert findings(REPOSITORY / "examples" / "alice" / "sound") == []
    faulty = broken_ids(REPOSITORY / "examples" / "alice" / "faulty")
    assert faulty == {"ALICE-33": "error", "ALICE-43": "error"}


def test_a_file_from_astropy_passes_with_its_checksums(tmp_path):
    from astropy.io import fits

    label = write_fits(tmp_path, "PIX0_ENG")
    data = label.with_suffix(".FIT")
    with fits.open(data, memmap=False, do_not_scale_image_data=True) as units:
        units.writeto(data, checksum=True, overwrite=True)
    assert findings(label) == []


def test_a_calibration_label_needs_none_of_an_observations_keywords(tmp_path):
    absent = dict.fromkeys(alice.identification("", "ENG"))
    assert warnings_only(alice.write_dark(tmp_path / "CALIB", **absent)) == []


def test_a_text_header_may_have_a_pointer_of_its_own(tmp_path):
    header = alice.pds3.block("HOUSEKEEPING_HEADER", BYTES=451, HEADER_TYPE="PLAIN_TEXT")
    table = "OBJECT = HOUSEKEEPING_TABLE\r\nINTERCHANGE"
    label = write_housekeeping(
        tmp_path,
        before=b"#".ljust(451 - len(TEXT_HEADER)) + TEXT_HEADER,
        edit=(table, header + table),
        FILE_RECORDS=6,
        _HOUSEKEEPING_HEADER=f'("RA_{STAMP}_HKTM_ENG.TAB", 1)',
        _HOUSEKEEPING_TABLE=f'("RA_{STAMP}_HKTM_ENG.TAB", 2)',
    )
    assert findings(label) == []


@pytest.mark.parametrize("content", [b"", b"no label\r\n", bytes(range(256))])
def test_a_file_that_is_no_label_breaks_the_rule_on_labels_and_holds_none(content, tmp_path):
    write_fits(tmp_path).write_bytes(content)
    states = {each.id: each.state for each in check(tmp_path).coverage}
    assert states.pop("ALICE-15") == "broken"
    assert not {"held", "broken"} & set(states.values())


def held(target, **settings):
    return {int(e.id[-2:]) for e in check(target, **settings).coverage if e.state == "held"}


def test_coverage_holds_only_what_the_product_has(tmp_path):
    of_volumes, of_images, of_units = {7, 8, 9, 10}, {35, 36}, {24, 32, 33, 34, 37, 38}
    watched = of_volumes | of_images | of_units | {25}
    histogram = write_fits(tmp_path)
    assert held(histogram) & watched == of_images | of_units
    assert held(write_fits(tmp_path, "CNT0_ENG")) & watched == of_units
    assert held(histogram, content=False) & watched == set()
    histogram.with_suffix(".FIT").unlink()
    assert held(histogram) & watched == set()


@pytest.mark.parametrize(
    ("write", "defect", "expected"),
    [
        (write_fits, {"RECORD_TYPE": "STREAM"}, "ALICE-16"),
        (write_fits, {"STOP_TIME": "2004-04-20"}, "ALICE-22"),
        (write_fits, {"records": {"PULSE_HEIGHT_TABLE": 29}}, "ALICE-33"),
        (write_fits, {"objects": {"HEADER": {"BYTES": 20160, "RECORDS": 7}}}, "ALICE-34"),
        (write_fits, {"header": {"STOPSCET": "later"}}, "ALICE-39"),
        (write_housekeeping, {"table": {"rows": 4}}, "ALICE-46"),
    ],
)
def test_one_cause_is_one_finding(write, defect, expected, tmp_path):
    [found] = findings(write(tmp_path, **defect))
    assert expected in found.requirements


def test_no_level_is_taken_from_a_name_that_cannot_be(tmp_path):
    level_2 = {"DATA_SET_ID": f'"{alice.data_set("ENG")}"', "PRODUCT_TYPE": "EDR"}
    label = write_housekeeping(tmp_path, stem=f"RA_{STAMP}_HKTM_SCI", **level_2)
    assert broken_ids(label) == {"ALICE-02": "error"}


def test_a_column_outside_the_row_of_a_vector_breaks_the_layout(tmp_path):
    rates = vector(RATES, [1] * 10, as_image=True)
    column = alice.pds3.column("RATE", "MSB_INTEGER", 2, 2, OFFSET=32768)
    label = write_fits(tmp_path, swap={RATES: rates._replace(columns=(column,))})
    assert broken_ids(label) == {"ALICE-38": "error"}


def test_data_without_a_label_break_the_rule_on_detached_labels(tmp_path):
    write_volume(tmp_path, unlisted=1, without=["DATA/*/*/*HIS0*.LBL"])
    assert broken_ids(tmp_path) == {"ALICE-04": "error"}


def test_a_directory_that_the_icd_leaves_open_needs_no_information_file(tmp_path):
    (write_volume(tmp_path) / "EXTRAS").mkdir()
    (tmp_path / "EXTRAS" / "PLOT.PS").write_bytes(b"%!")
    assert "volume.missing_file" not in {each.code for each in findings(tmp_path)}
