"""`pdscheck label` on each kind of ACS data file."""

import os
from functools import partial

import pytest

import pdscheck
from pdscheck import generate
from tests.support import acs, pds4, telemetry
from tests.support import acs_data as data
from tests.support.acs import BUNDLE, NO_SCHEMAS, PERIOD
from tests.support.generating import independent, refusal, written

PHOBOS = {
    "lid": "urn:nasa:pds:context:target:satellite.mars.phobos",
    "name": "Phobos",
    "type": "Satellite",
}
GIVEN = {"extra": {"spice_kernels": ["em16_ops.tm"]}, "pds4": {"target": PHOBOS}}
RAW = f"acs_raw_sc_nir_{PERIOD}-4140-1-1"


def label(source, output, meta=GIVEN):
    return generate.label(source, to="pds4", output=output, meta=meta, jobs=1)


def unlabelled(folder, write, **choices):
    """The product as it was built, whose label is then removed."""
    path = write(folder / "in", **choices)
    product = pdscheck.read(path)
    path.unlink()
    return product


def layout(product):
    return {
        os.path.basename(file.path): [
            (
                each.offset,
                getattr(each, "shape", None)
                or (getattr(each, "rows", 0), getattr(each, "cells", 0)),
            )
            for each in file.objects
        ]
        for file in product.files
    }


def warnings(result):
    return [each.message for each in result.report.findings if each.code not in NO_SCHEMAS]


KINDS = [
    data.write_raw,
    partial(data.write_raw, channel="mir"),
    partial(data.write_raw, channel="tir"),
    data.write_interferogram,
    partial(data.write_calibrated, endings=["-120.5.dat", "-90.dat", ".clb"]),
    partial(data.write_calibrated, channel="mir"),
    data.write_spectrum,
    partial(data.write_spectrum, mode="occ"),
    data.write_geometry,
    partial(data.write_geometry, channel="mir"),
    data.write_browse,
]


@pytest.mark.parametrize("write", KINDS)
def test_each_kind_gets_the_label_that_it_was_built_to(write, tmp_path):
    built = unlabelled(tmp_path, write)
    result = label(tmp_path / "in", tmp_path / "out")
    product = written(result)
    assert (product.identifier, layout(product)) == (built.identifier, layout(built))
    assert warnings(result) == []
    is_guessed = (
        product.identifier.split(":")[-1].startswith("acs_cal_sc_")
        and "browse" not in product.identifier
    )
    assert len(result.outcomes[0].warnings) == is_guessed


def test_what_the_data_do_not_tell_is_warned_of_until_it_is_given(tmp_path):
    unlabelled(tmp_path, data.write_calibrated)
    target, nil = label(tmp_path / "in", tmp_path / "bare", {}).outcomes[0].warnings
    assert "Mars" in target
    assert "type, telecommand, observation_time" in nil
    given = {"pds4": GIVEN["pds4"], "extra": {"NIR_Observation": {"Observation": {"type": "SO"}}}}
    result = label(tmp_path / "in", tmp_path / "out", given)
    assert result.outcomes[0].warnings == ()
    assert (
        written(result).label.root.value("Observation_Area/Target_Identification/name") == "Phobos"
    )


def write_loose(folder):
    table = b"time,volts\r\n2018-10-27T22:14:00Z,4.5\r\n2018-10-27T22:15:00Z,4.6\r\n"
    for stem in (f"acs_raw_hk_be_{PERIOD}", f"acs_par_hk_tir_{PERIOD}", f"acs_tch_{PERIOD}"):
        pds4.write(folder / f"{stem}.tab", table)
    pds4.write(folder / f"acs_calib_mir_{PERIOD}-4140-1-1.dat", bytes(range(256)))
    pds4.write(folder / f"acs_raw_sc_be_{PERIOD}-4140-1.dat", b"".join(telemetry.mixed()))


def test_a_folder_of_every_kind_passes_against_the_schemas(tmp_path, resources):
    for write in KINDS:
        unlabelled(tmp_path, write)
    write_loose(tmp_path / "in")
    result = label(tmp_path / "in", tmp_path / "out")
    assert [each.reason for each in result.outcomes] == [""] * 16
    assert (result.report.findings, result.exit_code) == ([], 0)
    assert result.report.summary.profiles == {"acs": 16}


def test_any_one_file_brings_in_the_others_and_gives_its_version(tmp_path):
    unlabelled(tmp_path, data.write_raw, ending="__4_0.tab")
    product = written(label(tmp_path / "in" / f"{RAW}-EC__4_0.tab", tmp_path / "in"))
    assert os.path.basename(product.path) == f"{RAW}__4_0.xml"
    assert (product.identifier, product.version) == (f"{BUNDLE}:data_raw:{RAW.lower()}", "4.0")
    assert len(product.files) == 5


def test_settings_come_from_the_header_and_the_metadata(tmp_path):
    unlabelled(tmp_path, data.write_calibrated)
    given = {"extra": {"NIR_Observation": {"Observation": {"type": "Limb"}}}}
    root = written(label(tmp_path / "in", tmp_path / "out", given)).label.root
    observation = root.get("//ACS_Data/NIR_Observation")
    for name in ("Timing", "Detector", "AOM", "Control", "Command"):
        values = {each.name: float(each.text) for each in observation.get(name).children}
        assert values == acs.NIR[name]
    assert [each.text for each in observation.all("Points/Point/frequency")] == ["84150", "156000"]
    assert [each.text for each in observation.all("Frame/Bar/end")] == ["103"]
    assert observation.value("Observation/type") == "Limb"
    assert observation.get("Observation/telecommand").attributes["nil"] == "true"


def test_geometry_is_summed_up_from_its_rows(tmp_path):
    built = unlabelled(tmp_path, data.write_geometry)
    for file in built.files:
        pds4.edit(file.path, "2018", "UTC\tand so on\r\n2018")
    result = label(tmp_path / "in", tmp_path / "out", {})
    geometry = written(result).label.root.get("//Geometry_Description")
    assert geometry.value("Medial_Geometry/time_moment") == "2018-10-27T22:15:00.000Z"
    assert [each.text for each in geometry.all("//spacecraft_altitude")] == [
        *("400.5", "401.5", "402.5", "400.5", "402.5")
    ]
    targets = geometry.all("Initial_Geometry/Geometry_ACS/Targets/Target")
    assert [(t.value("target_sight_index"), t.value("target_local_time")) for t in targets] == [
        *(("1", "6.5"), ("2", "6.5"))
    ]
    assert warnings(result) == ["the label's Discipline_Area names no SPICE source"]


@pytest.mark.parametrize(("channel", "code"), [("nir", "EC"), ("mir", "AA"), ("tir", "BBBC")])
@pytest.mark.parametrize("is_ragged", [False, True])
def test_another_reader_finds_the_values_of_a_raw_table(channel, code, is_ragged, tmp_path):
    built = unlabelled(
        tmp_path, data.write_raw, channel=channel, codes=[code], **{code: {"CRC": 7}}
    )
    path = tmp_path / "in" / built.files[0].name
    if is_ragged:
        path.write_bytes(
            b"\n".join(b" ".join(each.split()) for each in path.read_bytes().splitlines())
        )
    result = label(path, tmp_path / "out")
    [table] = independent(written(result))
    assert (list(table["CRC"]), list(table["LABEL"])) == ([65535, 7], [int(code, 16)] * 2)
    assert bool(result.outcomes[0].warnings) == is_ragged
    assert layout(written(result)) == layout(built)


@pytest.mark.parametrize(
    ("write", "damage", "reason"),
    [
        (data.write_calibrated, lambda raw: raw[:-4], "but its Header describes 1,756"),
        (data.write_calibrated, lambda raw: raw[:100], "shorter than a Header of 260 bytes"),
        (data.write_calibrated, lambda raw: bytes(len(raw)), "gives 0 allotments"),
        (data.write_spectrum, lambda raw: raw[:-4], "not 4 equal vectors"),
        (data.write_geometry, lambda raw: raw.replace(b"\t", b" ", 1), "36 fields between tabs"),
        (data.write_raw, lambda raw: b"1 2 3\n", "3 values, but the ICD lists 61 columns"),
    ],
)
def test_a_file_that_is_not_as_its_name_says_is_refused(write, damage, reason, tmp_path):
    path = tmp_path / "in" / unlabelled(tmp_path, write).files[0].name
    path.write_bytes(damage(path.read_bytes()))
    assert reason in refusal(label(path, tmp_path / "out"))


@pytest.mark.parametrize("align", [str.ljust, str.rjust])
def test_digits_that_stand_apart_are_described_where_they_are(align, tmp_path):
    rows = [[0, n, n, n, 236, 1, 0, 0, 0, 0, 0, n, 1280] for n in (7, 345)]
    lines = ("".join(align(str(each), 8) for each in row) + " A" * 2560 + " 0 99\n" for row in rows)
    result = label(pds4.write(tmp_path / f"{RAW}-EC.dat", "".join(lines)), tmp_path)
    [table] = independent(written(result))
    assert (list(table["LINE_ROW"]), table["ROW_DATA"].shape) == ([7, 345], (2, 2560))
    assert result.outcomes[0].warnings == ()
