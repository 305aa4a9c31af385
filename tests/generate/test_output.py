"""What lands in the folder, and what never does."""

import errno
import os
from pathlib import Path

import numpy as np
import pvl
import pytest

import pdscheck
from pdscheck.storage.staging import Stage
from tests.support.generating import METADATA, label, written
from tests.support.running import run


@pytest.fixture
def source(tmp_path):
    (tmp_path / "t.csv").write_bytes(b"a,b\r\n1,2.5\r\n3,4\r\n")
    return tmp_path / "t.csv"


def test_a_label_that_differs_is_replaced_only_by_force(source):
    first = label(source)
    text = Path(first.labels[0]).read_bytes()
    assert [each.state for each in label(source).outcomes] == ["unchanged"]
    assert label(source, values={"product.title": "New"}).exit_code == 2
    assert Path(first.labels[0]).read_bytes() == text
    forced = label(source, values={"product.title": "New"}, force=True)
    assert written(forced).label.root.value("//title") == "New"
    assert sorted(os.listdir(source.parent / "pds4")) == ["t.csv", "t.xml"]


def test_a_source_is_never_replaced(tmp_path):
    source = tmp_path / "t.csv"
    source.write_bytes(b"a,b\n1,2")
    assert written(label(source, output=tmp_path, force=True)).files[0].name == "t_pds4.csv"
    assert written(label(source, "pds3", output=tmp_path, attach=True)).files[0].name != "t.csv"
    assert source.read_bytes() == b"a,b\n1,2"


def test_two_sources_cannot_share_a_label(source):
    np.save(source.with_suffix(".npy"), np.zeros(2))
    result = label(source.parent, output=source.parent / "out", force=True)
    assert [each.state for each in result.outcomes] == ["written", "stopped"]


def test_names_are_made_legal(tmp_path, resources):
    (tmp_path / "mes donn\u00e9es.csv").write_bytes(b"a,b\n1,2\n")
    product = written(label(tmp_path / "mes donn\u00e9es.csv", lblx=True))
    assert Path(product.path).name == "mes_donnees.lblx"
    assert product.identifier == "urn:nasa:pds:my_bundle:data:mes_donnees"


def test_a_long_name_is_cut_to_fit_a_pds3_line(source):
    long = source.rename(source.with_stem("n" * 90))
    assert len(written(label(long, "pds3", {"product.id": "N"})).files[0].name) == 72


@pytest.mark.parametrize("attach", [False, True])
def test_a_profile_that_does_not_cover_the_data_fails_nothing(source, attach):
    result = label(source, "pds3", {"pds3.DATA_SET_ID": "MGS-M-TES-3-TSDR-V1.0"}, attach=attach)
    assert [each.code for each in result.report.findings] == ["icd.not_covered"]


def test_a_full_disk_leaves_nothing(source, monkeypatch):
    def full(self, name):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Stage, "create", full)
    result = label(source)
    assert (result.exit_code, result.outcomes[0].reason) == (2, "No space left on device")
    assert os.listdir(source.parent) == ["t.csv"]


def test_what_a_killed_run_left_fails_no_check_and_is_cleared(source):
    label(source, "pds3")
    left = source.parent / "pds3" / "._T.LBL.part"
    left.mkdir()
    (left / "T.LBL").write_text("PDS_VERS")
    assert pdscheck.check(left.parent).exit_code == 0
    assert label(source, "pds3").exit_code == 0
    assert not left.exists()


@pytest.mark.parametrize("shape", [(3, 1), (4, 700), (5,)])
def test_an_attached_label_fills_whole_records(tmp_path, shape):
    values = np.arange(np.prod(shape), dtype=">i2").reshape(shape)
    np.save(tmp_path / "a.npy", values)
    path = Path(written(label(tmp_path / "a.npy", "pds3", attach=True)).path)
    content, said = path.read_bytes(), pvl.load(path)
    head = said["LABEL_RECORDS"] * said["RECORD_BYTES"]
    assert len(content) == said["FILE_RECORDS"] * said["RECORD_BYTES"]
    assert said["^IMAGE" if len(shape) == 2 else "^ARRAY"] == said["LABEL_RECORDS"] + 1
    assert content[:head].rstrip(b" ").endswith(b"\r\nEND\r\n")
    assert content[head:] == values.tobytes()


def test_without_schemas_the_command_writes_and_says_so(source, tmp_path):
    settings = [f"--set=product.{key}={each}" for key, each in METADATA["product"].items()]
    settings += [
        "--set=pds4.collection=urn:nasa:pds:b:c",
        "--set=pds4.investigation={lid='urn:nasa:pds:context:investigation:a.b',"
        " name='A', type='Mission'}",
        "--set=pds4.instrument=Eye",
        "--set=pds4.target={name='Mars', type='Planet'}",
    ]
    done = run("label", source, "--to", "pds4", "-o", tmp_path / "out", *settings)
    assert done.returncode == 3
    assert "written, but not checked against the PDS4 schema" in done.stdout
    assert (tmp_path / "out" / "t.csv").samefile(source)


def test_the_command_lists_what_is_missing(source, tmp_path):
    done = run("label", source, "--to", "pds3", "-o", tmp_path / "out")
    assert done.returncode == 2
    assert '[pds3]\nDATA_SET_ID = ""' in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_folder_labelled_in_place_twice_takes_no_copy_for_a_source(tmp_path):
    rows = {"caf\u00e9 1.csv": "a\n1\n", "x.csv": "a\n1", "y.csv": "a\n1\n", "y_pds4.csv": "a\n2\n"}
    (folder := tmp_path / "data").mkdir()
    for name, text in rows.items():
        (folder / name).write_text(text)
    first, second = (label(folder, output=folder) for _ in range(2))
    assert len(first.labels) == len(rows)
    assert second.labels == first.labels
    assert {each.state for each in second.outcomes} == {"unchanged"}
