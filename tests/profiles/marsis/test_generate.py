"""Labels for bare MARSIS files, and conversions. Each result is checked under the profile."""

import shutil

import pytest

import pdscheck
from pdscheck import generate
from tests.support.generating import UNCHECKED, independent, refusal
from tests.support.marsis import (
    FRM,
    GEO,
    START,
    TOTALS,
    frames,
    geo_rows,
    write_echoes,
    write_pair,
)

COLLECTION = {"pds4.collection": "urn:esa:psa:mex_marsis:data"}
TIMES = {"product.start": "2005-07-04T20:08:58.067", "product.stop": "2005-07-04T20:09:00"}


def bare(folder, stem, rows):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{stem}.DAT").write_bytes(b"".join(rows))
    return folder / f"{stem}.DAT"


def bare_pair(folder, stem=FRM, **geo):
    return [bare(folder, stem, frames(stem)), bare(folder, "GEO" + stem[3:], geo_rows(**geo))]


def label(paths, out, values=(), to="pds3"):
    return generate.label(paths, to=to, output=out, values=values, jobs=1)


def convert(paths, out, values=COLLECTION, to="pds4"):
    return generate.convert(paths, to=to, output=out, values=values, jobs=1)


def passed(result, but=UNCHECKED):
    assert [each.reason for each in result.outcomes if not each.label] == []
    assert [(f.code, f.message) for f in result.report.findings if f.code not in but] == []
    assert {each.profile for each in result.report.products if each.path in result.labels} <= {
        "marsis"
    }
    assert "marsis" in result.report.summary.profiles
    return [pdscheck.read(each) for each in result.labels]


def data_of(product):
    with open(product.tables[0].path, "rb") as file:
        return file.read()[product.tables[0].offset :]


@pytest.mark.slow
@pytest.mark.parametrize("mode", TOTALS)
def test_a_bare_pair_needs_no_metadata(tmp_path, mode):
    paths = bare_pair(tmp_path, f"FRM_{mode}{'_CMP' * ('_' in mode)}_EDR_1886")
    products = passed(label(paths, tmp_path / "out"))
    assert list(map(data_of, products)) == [path.read_bytes() for path in paths]


@pytest.mark.parametrize("later", [False, True])
def test_the_label_says_what_the_rows_say(tmp_path, later, resources):
    paths = bare_pair(tmp_path, f"{FRM}_PH", later=later, put={1: bytes(199 + 16 * later)})
    frm, geo = passed(label(paths, tmp_path / "out"))
    root = frm.label.root
    assert root.value("SPACECRAFT_CLOCK_START_COUNT") == "1/0068587732.55509"
    assert root.value("SPACECRAFT_CLOCK_STOP_COUNT") == "1/0068587738.55509"
    assert root.value("START_TIME") == "2005-07-04T20:09:00.067"
    assert root.value("STOP_TIME") == "2005-07-04T20:09:04.067"
    assert list(root.get("FOOTPRINT_POINT_LONGITUDE").items) == ["207.741"] * 3
    assert (root.value("TARGET_NAME"), root.value("DATA_QUALITY_ID")) == ("PHOBOS", "-1")
    assert geo.tables[0].row_bytes == (215 if later else 199)


@pytest.mark.parametrize(
    ("state", "places"),
    [
        ("TRK", {"INDEX_OCOG": 81, "DT": 155, "I_C": 167, "K_PIM": 249, "ECHO_SAMPLES": 257}),
        ("ACQ", {"K_PIM": 137, "X_F1_X_F2": 153, "REF_FUN_FLAG": 230, "ECHO_SAMPLES": 257}),
    ],
)
def test_the_format_file_follows_appendix_b(tmp_path, state, places):
    frm, _ = passed(label(bare_pair(tmp_path, f"FRM_SS1_{state}_CMP_EDR_1886"), tmp_path / "out"))
    places = {"SCET_FRAME_WHOLE": 33, **places}
    assert {name: frm.tables[0].column(name).offset + 1 for name in places} == places


def test_a_format_file_at_hand_is_kept(tmp_path):
    write_pair(tmp_path / "other", formats=tmp_path / "LABEL")
    passed(label(bare_pair(tmp_path / "bare"), tmp_path / "out"))
    name = "FRM_SS3_TRK_CMP_EDR.FMT"
    assert (tmp_path / "out" / name).read_bytes() == (tmp_path / "LABEL" / name).read_bytes()


def test_frames_alone_need_only_their_times(tmp_path):
    path = bare(tmp_path, FRM, frames())
    assert set(label(path, tmp_path / "out").missing) == set(TIMES)
    extension = {"pds3.DATA_SET_ID": "MEX-M-MARSIS-2-EDR-EXT2-V1.0"}
    [frm] = passed(label(path, tmp_path / "out", TIMES | extension), but=["icd.companion"])
    assert frm.label.root.value("MISSION_PHASE_NAME") == "EXTENDED MISSION"


def test_frames_take_their_times_from_a_labelled_geo_file(tmp_path):
    write_pair(tmp_path)
    [frm] = passed(label(bare(tmp_path, FRM, frames()), tmp_path / "out"), but=["icd.companion"])
    assert frm.label.root.value("STOP_TIME") == "2005-07-04T20:09:04.067"


def test_echoes_need_a_format_file_and_their_orbit(tmp_path):
    stem = f"FRM_SS3_TRK_IND_EDR_{START:010}"
    write_echoes(tmp_path / "other")
    path = bare(tmp_path, stem, [data_of(pdscheck.read(tmp_path / "other" / f"{stem}.DAT"))])
    assert "put FRM_SS3_TRK_IND_EDR.FMT beside it" in refusal(label(path, tmp_path / "out", TIMES))
    shutil.copy(tmp_path / "other" / "FRM_SS3_TRK_IND_EDR.FMT", tmp_path)
    given = {
        "pds3.ORBIT_NUMBER": 1886,
        "pds3.SPACECRAFT_CLOCK_START_COUNT": f"1/{START}.00100",
        "pds3.SPACECRAFT_CLOCK_STOP_COUNT": f"1/{START}.60000",
    }
    assert list(label(path, tmp_path / "out", TIMES).missing) == list(given)
    passed(label(path, tmp_path / "out", TIMES | given))


def test_the_data_set_of_a_later_orbit_is_asked_for(tmp_path):
    paths = bare_pair(tmp_path, "FRM_SS3_TRK_CMP_EDR_5154")
    assert list(label(paths, tmp_path / "out").missing) == ["pds3.DATA_SET_ID"]


def test_a_partition_that_the_data_do_not_show_is_not_stated(tmp_path):
    result = label(bare(tmp_path, FRM, frames()), tmp_path / "out", TIMES)
    [frm] = passed(result, but=["icd.companion"])
    assert frm.label.root.value("SPACECRAFT_CLOCK_START_COUNT") == "0068587732.55509"
    assert "partition" in result.outcomes[0].warnings[0]


def test_each_default_is_a_warning_until_its_value_is_given(tmp_path):
    paths = bare_pair(tmp_path)
    given = {
        "pds3.DATA_QUALITY_ID": 0,
        "pds3.PRODUCER_FULL_NAME": "N/A",
        "pds3.RELEASE_ID": "0002",
        "pds3.REVISION_ID": "0001",
        "product.created": "2007-07-19T08:30:27",
    }
    warnings = label(paths, tmp_path / "out").outcomes[0].warnings
    assert [each.partition("; set ")[2].split()[0] for each in warnings] == list(given)
    assert label(paths, tmp_path / "given", given).outcomes[0].warnings == ()


@pytest.mark.parametrize(
    ("stem", "content", "reason"),
    [
        (FRM, b"\xee" * 7000, "not whole rows of 6,912"),
        (FRM, b"", "not whole rows"),
        (GEO, b"\xee" * 199, "not geometry rows"),
        ("FRM_SS3_ORBIT", b"\xee" * 6912, "its name gives no MARSIS mode"),
    ],
    ids=["part row", "empty", "no epochs", "name"],
)
def test_refusals(tmp_path, stem, content, reason):
    assert reason in refusal(label(bare(tmp_path, stem, [content]), tmp_path / "out", TIMES))


def test_a_second_run_changes_nothing(tmp_path):
    paths = bare_pair(tmp_path)
    label(paths, tmp_path / "out")
    assert [each.state for each in label(paths, tmp_path / "out").outcomes] == ["unchanged"] * 2


def test_bare_files_get_pds4_labels(tmp_path, resources):
    passed(label(bare_pair(tmp_path), tmp_path / "out", COLLECTION, "pds4"), but=())


@pytest.mark.parametrize("stem", [FRM, "FRM_CAL_EDR_1886", "FRM_SS3_RDR_1886_PH"])
def test_conversion_needs_only_a_collection(tmp_path, stem):
    write_pair(tmp_path / "in", stem, geo={"put": {2: bytes(199)}})
    write_echoes(tmp_path / "in")
    assert len(passed(convert(tmp_path / "in", tmp_path / "out"))) == 3


def test_converted_products_meet_the_schemas_and_read_back(tmp_path, resources):
    passed(label(bare_pair(tmp_path / "bare", f"{FRM}_PH"), tmp_path / "in"))
    frm, geo = passed(convert(tmp_path / "in", tmp_path / "out"), but=())
    assert frm.label.root.value("//Target_Identification/name") == "Phobos"
    assert list(independent(frm)[0]["SCET_FRAME_WHOLE"]) == [START + 2 * n for n in range(4)]
    assert list(independent(geo)[0]["LOCAL_TRUE_SOLAR_TIME"]) == [19.5] * 4


def test_there_and_back(tmp_path):
    write_pair(tmp_path / "in")
    passed(convert(tmp_path / "in", tmp_path / "pds4"))
    frm, _ = passed(convert(tmp_path / "pds4", tmp_path / "back", {}, "pds3"))
    assert data_of(frm) == b"".join(frames())
    assert frm.label.root.value("MISSION_PHASE_NAME") == "ME PHASE 2"
