"""Labels for Alice products, from as little metadata as their files allow."""

import pvl
import pytest

import pdscheck
from tests.support import alice
from tests.support.alice import units_of, vector, write_fits, write_housekeeping
from tests.support.requirements import broken_ids, check, described
from tests.support.shared import SHARED

COLLECTION = {"pds4": {"collection": "urn:nasa:pds:ro_alice:data"}}
RATES = "COUNT_RATE_SERIES"


def bare(label):
    text = pvl.loads(label.read_text())
    label.unlink()
    return label.with_suffix(".FIT"), text


def pointers(label):
    return {name: value for name, value in label.items() if name.startswith("^")}


def labelled(source, out, to="pds3", **keywords):
    suffix = source.stem[-3:] if source.stem[-3:] in alice.LEVELS else "ENG"
    meta = {"pds3": {"DATA_SET_ID": alice.data_set(suffix), **keywords}} | COLLECTION
    return pdscheck.label([source], to=to, output=out, meta=meta, jobs=1)


def assert_passes(result, out):
    assert result.exit_code == 0, [each.reason for each in result.outcomes]
    report = check(out)
    assert report.summary.profiles == {"alice": 1}
    assert not [each for each in report.findings if each.requirements], described(report.findings)


@pytest.mark.parametrize(
    ("product_type", "as_image"),
    [*((each, False) for each in alice.TYPES), ("PIX0_ENG", True), ("HIS0_LIN", True)],
)
def test_a_fits_file_gets_the_icds_pointers(product_type, as_image, tmp_path):
    units = units_of(product_type, as_image).values()
    label = write_fits(tmp_path, product_type, units=units, header={"TARGNAME": "MARS"})
    source, expected = bare(label)
    assert_passes(labelled(source, tmp_path / "out"), tmp_path / "out")
    assert pointers(pvl.load(tmp_path / "out" / label.name)) == pointers(expected)


def test_the_units_of_sample_4_2_keep_their_names(tmp_path):
    label = write_fits(tmp_path, "HIS0_SCI", swap={"ERROR_IMAGE": None, "CALIBRATION_IMAGE": None})
    source, expected = bare(label)
    assert labelled(source, tmp_path, TARGET_NAME="MARS").exit_code == 0
    assert pointers(pvl.load(label)) == pointers(expected)
    assert broken_ids(label) == {"ALICE-27": "warning"}


def test_keywords_come_from_the_header(tmp_path):
    header = {"TARGNAME": "MARS", "TARGTYPE": "PLANET", "SCALT": 168217.5, "ROW15PHA": '"N/A"'}
    header |= {"SCSUNX": 1.5, "SCSUNY": -2.0, "SCSUNZ": 3.0, "DATAQUAL": 0}
    label = write_fits(tmp_path, "CNT0_SCI", header=header)
    assert_passes(labelled(bare(label)[0], tmp_path), tmp_path)
    expected = {
        "SPACECRAFT_CLOCK_START_COUNT": "1/41037497.246",
        "SPACECRAFT_CLOCK_STOP_COUNT": "1/41037517.394",
        "EXPOSURE_DURATION": 20.148,
        "TARGET_NAME": "MARS",
        "TARGET_TYPE": "PLANET",
        "PRODUCT_TYPE": "RDR",
        "DATA_SET_NAME": "ROSETTA-ORBITER C/CAL/X ALICE 3 CVP1 V1.0",
        "SC_SUN_POSITION_VECTOR": [1.5, -2.0, 3.0],
        "SPACECRAFT_ALTITUDE": 168217.5,
        "PHASE_ANGLE": -1e32,
    }
    written = pvl.load(label)
    assert {name: written[name] for name in expected} == expected


def test_only_what_the_header_lacks_is_asked_for(tmp_path):
    source, _ = bare(write_fits(tmp_path))
    [outcome] = pdscheck.label([source], to="pds3", output=tmp_path, jobs=1).outcomes
    assert sorted(outcome.missing) == ["pds3.DATA_SET_ID", "pds3.TARGET_NAME"]


def test_a_calibration_image_gets_a_label(tmp_path):
    label = alice.write_dark(tmp_path, header=dict.fromkeys(alice.HEADER))
    assert_passes(labelled(bare(label)[0], tmp_path), tmp_path)


def test_a_fits_file_gets_a_pds4_label(tmp_path, resources):
    source, _ = bare(write_fits(tmp_path, "PIX0_ENG", header={"TARGNAME": "MARS"}))
    assert_passes(labelled(source, tmp_path, to="pds4"), tmp_path)


def sample_4_8(folder):
    column = alice.pds3.column("RATE", "MSB_INTEGER", 1, 4, OFFSET=32768)
    rates = vector(RATES, [0.5] * 1000, real=True)._replace(columns=(column,))
    slips = {"HEADER": None, "COUNT_RATE_HEADER": {"BYTES": 17280, "RECORDS": 6}}
    return write_fits(folder, "CNT0_SCI", swap={RATES: rates}, objects=slips)


def sample_4_6(folder):
    return write_fits(folder, "PIX2_LIN", swap={"PIXEL_LIST_TABLE": alice.event_table(text=True)})


def converted(label, out, to="pds4", meta=COLLECTION):
    return pdscheck.convert([label], to=to, output=out, meta=meta, jobs=1)


@pytest.mark.slow
@pytest.mark.parametrize("product_type", alice.TYPES)
def test_a_fits_product_converts(product_type, tmp_path, resources):
    assert_passes(converted(write_fits(tmp_path, product_type), tmp_path / "out"), tmp_path / "out")


@pytest.mark.parametrize(
    "write", [write_housekeeping, sample_4_8, sample_4_6, alice.write_dark, alice.write_area]
)
def test_the_other_forms_convert(write, tmp_path, resources):
    result = converted(write(tmp_path), tmp_path / "out")
    assert result.exit_code == 0, described(check(tmp_path / "out").findings)


def test_a_converted_product_is_still_held_to_the_icd(tmp_path, resources):
    label = write_fits(tmp_path, "PIX0_ENG", swap={"IMAGE": alice.rebuilt([1])})
    assert converted(label, tmp_path / "out").exit_code == 1
    assert broken_ids(tmp_path / "out") == {"ALICE-43": "error"}


@pytest.mark.slow
def test_a_product_comes_back_from_pds4(tmp_path, resources):
    label = write_fits(tmp_path, "PIX0_SCI")
    converted(label, tmp_path / "4")
    meta = {"pds3": {"DATA_SET_ID": alice.data_set("SCI")}}
    assert_passes(converted(tmp_path / "4", tmp_path / "3", "pds3", meta), tmp_path / "3")
    assert pointers(pvl.load(tmp_path / "3" / label.name)) == pointers(pvl.load(label))


@pytest.mark.slow
def test_the_archived_housekeeping_product_converts(tmp_path, resources):
    folder = SHARED / "corpus" / "pds3" / "instruments" / "alice" / "hktm"
    if not folder.is_dir():
        pytest.skip("the archived product is not at hand")
    assert_passes(converted(folder, tmp_path), tmp_path)


@pytest.mark.parametrize("to", ["pds3", "pds4"])
@pytest.mark.parametrize("before", [b"", alice.TEXT_HEADER], ids=["bare", "text header"])
def test_a_housekeeping_file_gets_the_icds_columns(before, to, tmp_path, request):
    if to == "pds4":
        request.getfixturevalue("resources")
    first = {"InstTime": "100.5", "AnoVC": "0"}
    last = {"ScetC": "2004-04-20T01:00:00.000", "InstTime": "6188.1"}
    label = write_housekeeping(tmp_path / "in", before=before, first=first, last=last)
    label.unlink()
    meta = {"pds3": {"DATA_SET_ID": alice.data_set("ENG")}}
    meta["pds4"] = COLLECTION["pds4"] | {"target": "Mars"}
    out = tmp_path / "out"
    result = pdscheck.label([label.with_suffix(".TAB")], to=to, output=out, meta=meta, jobs=1)
    assert_passes(result, out)
    product = pdscheck.read(out / f"{label.stem}.{'LBL' if to == 'pds3' else 'xml'}")
    *_, table = product.objects
    widths = [(name, width) for name, _, width in alice.COLUMNS]
    assert [(each.name, each.field.size) for each in table.columns] == widths
    if to == "pds3":
        stated = map(product.label.root.value, ("STOP_TIME", "SPACECRAFT_CLOCK_STOP_COUNT"))
        assert list(stated) == ["2004-04-20T01:00:00.000", "1/6188.1"]


def test_geometry_that_the_header_lacks_is_listed(tmp_path):
    header = {"TARGNAME": "MARS", "SCALT": 1000.5}
    source, _ = bare(write_fits(tmp_path, "HIS0_SCI", header=header))
    listed = " ".join(labelled(source, tmp_path / "out").outcomes[0].warnings)
    assert "SC_SUN_POSITION_VECTOR" in listed
    assert "SPACECRAFT_ALTITUDE" not in listed
