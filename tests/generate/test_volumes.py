import os
import shutil

import pytest

import pdscheck
from pdscheck.generate.volumes import tasks
from tests.support import tes
from tests.support.bundles import BUNDLE, CONTEXT, contents, convert, faults, members, write_volume
from tests.support.running import run
from tests.support.shared import PDS3_CORPUS, needs_corpus
from tests.support.volume import FIRST, MAP, SECOND, edit, md5, volume_files

INVENTORY = "out/data/collection_data.csv"


def add_copy(files, label, data):
    """Another product like the first, under these names."""
    text = files[f"DATA/{FIRST}.LBL"].replace(f"{FIRST}.TAB".encode(), os.fsencode(data))
    files[label] = text
    files[f"{os.path.dirname(label)}/{data}"] = files[f"DATA/{FIRST}.TAB"]


def states(result, *wanted):
    found = (each for each in result.outcomes if each.state in wanted)
    return sorted(os.path.basename(each.source) for each in found)


def test_a_volume_becomes_a_bundle_that_passes(tmp_path, resources):
    volume = write_volume(tmp_path)
    before = contents(volume)
    result = convert(volume)
    assert (result.exit_code, result.report.findings) == (0, [])
    assert contents(volume) == before
    lids = [f"P,{BUNDLE}:data:{stem.lower()}::1.0" for stem in (FIRST, SECOND, MAP)]
    assert members(tmp_path / INVENTORY) == lids
    kept = set(contents(tmp_path / "out").values())
    assert [name for name in before if before[name] not in kept and name[-4:] != ".LBL"] == []
    bundle = pdscheck.read(tmp_path / "out" / "bundle_dust.xml").label.root
    assert bundle.value("//publication_year") == "2024"
    assert bundle.value("//stop_date_time") == "2024-03-02T08:00:00Z"
    assert len(bundle.named("Bundle_Member_Entry")) == 3


def test_a_processing_level_gives_the_data_collection_its_context(tmp_path, resources):
    values = {"pds4.purpose": "Science", "pds4.processing_level": "Calibrated"}
    assert convert(write_volume(tmp_path), values=values).report.findings == []
    collection = pdscheck.read(tmp_path / "out/data/collection_data.xml").label.root
    assert collection.value("Context_Area/Primary_Result_Summary/processing_level") == "Calibrated"


def test_the_collection_of_the_metadata_names_the_bundle(tmp_path):
    meta = {"pds4": {**CONTEXT, "collection": "urn:nasa:pds:other:data_raw"}}
    assert faults(convert(write_volume(tmp_path), meta=meta, lblx=True)) == []
    assert (tmp_path / "out" / "bundle_other.lblx").exists()
    assert len(members(tmp_path / "out/data_raw/collection_data_raw.csv")) == 3


@pytest.mark.parametrize("key", ["bundle.lid", "pds4.collection", "pds4.lid"])
def test_an_unusable_identifier_stops_the_run(tmp_path, key):
    with pytest.raises(pdscheck.UsageError, match=key):
        convert(write_volume(tmp_path), values={key: "urn:nasa:pds:Dust:a:b"})


def test_any_names_give_unique_lids_and_legal_files(tmp_path):
    files = volume_files()
    odd = ["A B", "A_B", "a_b", "AUX", "collection_data", "bundle", "-X", "L" * 240]
    for stem in odd:
        add_copy(files, f"DATA/{stem}.LBL", f"{stem}.TAB")
    for folder in ("DATA/DATA", "DATA/v1.0", "DATA/V1_0", "DATA/caf\u00e9", "DATA/CON", "MORE"):
        add_copy(files, f"{folder}/{FIRST}.LBL", f"{FIRST}.TAB")
    add_copy(files, "DATA/SHARES.LBL", f"{FIRST}.TAB")
    add_copy(files, "DATA/ONE.LBL", "SHARED.TAB")
    add_copy(files, "DATA/TWO.LBL", "SHARED.TAB")
    files[os.fsdecode(b"DOCUMENT/caf\xe9.txt")] = b"Notes.\r\n"
    result = convert(write_volume(tmp_path, files))
    assert (states(result, "refused", "stopped", "left out"), faults(result)) == ([], [])
    assert len(set(members(tmp_path / INVENTORY))) == 3 + len(odd) + 6 + 3


def test_files_without_labels_are_carried_over_or_listed(tmp_path):
    files = volume_files() | {
        "SOFTWARE/READ.C": b"int main;\n",
        "SOFTWARE/READ.EXE": b"MZ\0\0\xff",
        "DATA/NOTES.ASC": b"Notes.\r\n",
        "DATA/.DS_Store": b"\0",
    }
    result = convert(write_volume(tmp_path, files))
    assert (states(result, "left out"), faults(result)) == (["READ.EXE"], [])
    kept = contents(tmp_path / "out" / "miscellaneous")
    assert {"software/READ.xml", "data_files/NOTES.xml"} <= kept.keys()


def test_a_pdf_that_is_not_archival_is_kept_as_ancillary(tmp_path):
    import pikepdf

    volume = write_volume(tmp_path)
    (volume / "DOCUMENT").mkdir()
    with pikepdf.new() as pdf:
        pdf.add_blank_page()
        pdf.save(volume / "DOCUMENT" / "SIS.PDF")
    assert faults(convert(volume)) == []
    assert pdscheck.read(tmp_path / "out/document/SIS.xml").kind == "Product_Ancillary"


def test_a_profile_and_its_companion_files_work_in_a_volume(tmp_path):
    volume = write_volume(tmp_path)
    tes.write_table(volume / "DATA", "CMP")
    result = convert(volume)
    assert (states(result, "left out"), faults(result)) == ([], [])
    assert len(pdscheck.read(tmp_path / "out/data/CMP04101.xml").tables) == 2


@pytest.mark.parametrize(("name", "broken"), [(f"{MAP}.IMG", b"short"), (f"{MAP}.LBL", b"\0\0")])
def test_a_failed_product_stops_no_other_and_is_added_once_mended(tmp_path, name, broken):
    volume = write_volume(tmp_path, volume_files() | {f"DATA/{name}": broken})
    result = convert(volume)
    assert (result.exit_code, faults(result)) == (1, [])
    assert states(result, "refused", "left out") == [f"{MAP}.LBL"]
    assert len(members(tmp_path / INVENTORY)) == 2

    (volume / "DATA" / name).write_bytes(volume_files()[f"DATA/{name}"])
    assert states(convert(volume), "written") == [f"{MAP}.LBL", "collection_data.xml"]
    convert(volume, tmp_path / "clean")
    assert contents(tmp_path / "out") == contents(tmp_path / "clean")


@pytest.mark.parametrize(
    ("name", "refused"),
    [
        (f"DATA/{MAP}.IMG", [f"{MAP}.LBL"]),
        (f"DATA/{MAP}.LBL", [f"{MAP}.LBL"]),
        ("LABEL/DUST.FMT", [f"{FIRST}.LBL", f"{SECOND}.LBL", "DUST.FMT"]),
    ],
)
def test_what_the_checksum_table_contradicts_is_refused(tmp_path, name, refused):
    files = volume_files()
    sums = {path.lower(): md5(content + b"!" * (path == name)) for path, content in files.items()}
    table = "".join(f"{digest}  ./{path}\r\n" for path, digest in sums.items()).encode()
    volume = write_volume(tmp_path, files)
    convert(volume, tmp_path / "before")
    (volume / "INDEX" / "CHECKSUM.TAB").write_bytes(table)
    for output in ("out", "before"):
        result = convert(volume, tmp_path / output)
        assert (result.exit_code, states(result, "refused")) == (1, sorted(refused))
    reason = next(each.reason for each in result.outcomes if each.reason)
    assert f"{name} has the MD5 {md5(files[name])}, but line" in reason
    assert not list((tmp_path / "out").rglob(os.path.basename(name)))


def test_the_files_of_a_failed_product_do_not_pass_for_documents(tmp_path):
    files = volume_files()
    add_copy(files, "DATA/ONE.LBL", "OTHER.TAB")
    edit(files, "DATA/ONE.LBL", "DUST.FMT", "GONE.FMT")
    result = convert(write_volume(tmp_path, files))
    assert states(result, "refused") == ["ONE.LBL"]
    assert not list((tmp_path / "out").rglob("OTHER.*"))


def test_a_run_that_lacked_metadata_is_completed_by_one_that_has_it(tmp_path):
    volume = write_volume(tmp_path)
    result = convert(volume, meta={"bundle": {"lid": BUNDLE}})
    assert (result.exit_code, list(result.missing)) == (2, ["pds4.investigation", "pds4.target"])
    convert(volume)
    convert(volume, tmp_path / "clean")
    assert contents(tmp_path / "out") == contents(tmp_path / "clean")


def test_a_second_run_does_only_what_is_left(tmp_path, monkeypatch):
    volume = write_volume(tmp_path)
    convert(volume)
    whole, made = contents(tmp_path / "out"), []
    emit = tasks.emit
    monkeypatch.setattr(tasks, "emit", lambda *a, **k: made.append(a[0]) or emit(*a, **k))
    assert (states(convert(volume), "written"), made) == ([], [])

    (tmp_path / "out" / "data" / f"{SECOND}.xml").unlink()
    assert states(convert(volume), "written") == [f"{SECOND}.LBL"]
    assert (len(made), contents(tmp_path / "out")) == (1, whole)


@pytest.mark.parametrize("change", ["label", "format file", "metadata"])
def test_a_change_is_noticed_and_needs_force(tmp_path, change):
    files, values = volume_files(), {}
    convert(write_volume(tmp_path, files))
    if change == "metadata":
        values = {"product.title": "Other"}
    elif change == "label":
        edit(files, f"DATA/{FIRST}.LBL", "T08:00", "T09:00")
    else:
        edit(files, "LABEL/DUST.FMT", "DESCRIPTION", "NOTE")
    for name in (f"DATA/{FIRST}.LBL", "LABEL/DUST.FMT"):
        if files[name] != (tmp_path / "volume" / name).read_bytes():
            (tmp_path / "volume" / name).write_bytes(files[name])
    assert f"{FIRST}.LBL" in states(convert(tmp_path / "volume", values=values), "stopped")
    result = convert(tmp_path / "volume", values=values, force=True)
    assert (states(result, "stopped"), faults(result)) == ([], [])


def test_a_damaged_journal_is_only_forgotten(tmp_path):
    volume = write_volume(tmp_path)
    convert(volume)
    folder = os.path.join(os.environ["PDSCHECK_CACHE"], "conversions-v1")
    [name] = os.listdir(folder)
    with open(os.path.join(folder, name), "wb") as journal:
        journal.write(b"junk" * 999)
    assert {each.state for each in convert(volume).outcomes} == {"unchanged"}


def test_the_volumes_of_a_data_set_make_one_bundle_and_others_their_own(tmp_path):
    volume = write_volume(tmp_path / "set")
    shutil.copytree(volume, tmp_path / "set" / "second")
    assert faults(convert(tmp_path / "set", tmp_path / "out")) == []
    assert len(set(members(tmp_path / INVENTORY))) == 6

    voldesc = volume / "VOLDESC.CAT"
    voldesc.write_bytes(voldesc.read_bytes().replace(b"V1.0", b"V2.0"))
    assert faults(convert(tmp_path / "set", tmp_path / "two", meta={"pds4": CONTEXT})) == []
    assert sorted(name[-4:] for name in os.listdir(tmp_path / "two")) == ["v1.0", "v2.0"]


def test_neither_workers_nor_the_place_of_the_bundle_change_it(tmp_path):
    volume = write_volume(tmp_path)
    convert(volume, jobs=2)
    convert(volume / "VOLDESC.CAT", volume / "inside")
    assert contents(tmp_path / "out") == contents(volume / "inside")
    assert states(convert(volume, volume / "inside"), "written") == []
    with pytest.raises(pdscheck.UsageError, match="is the volume itself"):
        convert(volume, volume)


def test_the_command_lists_what_is_not_carried_over(tmp_path):
    volume = write_volume(tmp_path, volume_files() | {"EXTRAS/A.BIN": b"\0\xff"})
    given = "pds4.investigation={lid='urn:a:b:context:c:d', name='D', type='Mission'}"
    target = "pds4.target={name='Mars', type='Planet'}"
    done = run(
        "convert", volume, "--to", "pds4", "-o", tmp_path / "out", "--set", given, "--set", target
    )
    assert (done.returncode, done.stderr) == (3, "")
    assert "A.BIN: not carried over: no label describes it" in done.stdout
    assert "its LID is urn:nasa:pds:demo-m-dust-3-impacts-v1.0" in done.stdout


@needs_corpus
@pytest.mark.slow
@pytest.mark.parametrize("name", ["A_3_RDR_SAWYER", "A_I0039", "A_I0046", "A_I1092"])
def test_the_real_volumes_become_valid_bundles_with_no_metadata(tmp_path, resources, name):
    [volume] = (PDS3_CORPUS / "volumes").glob(f"EAR_{name}*")
    result = pdscheck.convert(volume, to="pds4", output=tmp_path)
    assert (result.exit_code, result.report.findings) == (0, [])
    assert {each.state for each in result.outcomes} == {"written"}
    labels = list((volume / "data").rglob("*.lbl"))
    assert len(members(tmp_path / "data" / "collection_data.csv")) == len(labels)
