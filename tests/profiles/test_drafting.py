"""`pdscheck profiles init`."""

import pytest

from pdscheck.model import UsageError
from tests.support import pds3, pds4
from tests.support.profiles import invoke
from tests.support.requirements import broken_ids, check
from tests.support.shared import PDS3_CORPUS, needs_corpus
from tests.support.tes import make_rows, write_table


def drafted(tmp_path, *samples):
    path = tmp_path / "rex.toml"
    assert invoke(["profiles", "init", *samples, "-o", path])[0] == 0
    report = check(samples[0], profile=path)
    assert [each for each in report.findings if each.code.startswith("icd")] == []
    return path


def test_the_draft_passes_its_samples_and_notices_what_differs(tmp_path):
    for number in (28, 29):
        write_table(tmp_path / "good", "OBS", number=f"000{number}", START_ORBIT_NUMBER=number)
    path = drafted(tmp_path, tmp_path / "good")
    text = path.read_text()
    assert r"pattern = 'OBS(?P<start_orbit_number>\d{5})'  # guess" in text
    assert 'expect.TEMPORAL_AVERAGE_COUNT = "1..1"  # guess' in text
    assert '\nexpect.FILE_NAME = "{data_file}"' in text
    assert "\nexpect.START_TIME" not in text

    rows = make_rows("OBS")
    rows["SCHEDULE_TYPE"] = b"C"
    bad = write_table(
        tmp_path / "bad", "OBS", rows, number="00030", fmt=[("IMC_COUNT", "IMC")], PRODUCER_ID=None
    )
    assert broken_ids(bad, profile=path) == {
        "REX-2": "error",
        "REX-3": "error",
        "REX-4": "error",
        "REX-5": "warning",
    }


def test_samples_of_several_kinds_and_both_standards(tmp_path):
    folder = tmp_path / "samples"
    write_table(folder, "OBS"), write_table(folder, "GEO"), pds4.write_product(folder / "hk_1.tab")
    path = drafted(tmp_path, folder)
    assert {each.state for each in check(folder, profile=path).coverage} == {"held"}
    assert broken_ids(pds4.write_product(tmp_path / "hk_2.tab", b"8\r\n"), profile=path) == {
        "REX-5": "warning"
    }
    assert broken_ids(pds4.write_product(tmp_path / "other.tab"), profile=path) == {
        "REX-1": "error"
    }


def test_text_from_a_label_stays_text(tmp_path):
    names = ['"A | B"', '"byte 1"', "\"X''' or Y\"", '".5"', "SAME", "SAME"]
    columns = [pds3.column(name, "IEEE_REAL", 1 + 4 * n, 4) for n, name in enumerate(names)]
    odd = {"A": '"{label.B}"', "B": '"9..1"', "C": '"back\\slash \x7f"', "D": "(1, 2)"}
    table = pds3.table(*columns, rows=1, row_bytes=24)
    label = pds3.write_detached(
        tmp_path / "A+(1).DAT", b"\x3d\xcc\xcc\xcd" * 6, table, record_bytes=24, **odd
    )
    assert 'expect."column 2" = "0.1..0.100001"' in drafted(tmp_path, label).read_text()


def test_an_existing_file_is_kept_and_samples_are_needed(tmp_path):
    sample = write_table(tmp_path, "POS")
    path = drafted(tmp_path, sample)
    with pytest.raises(UsageError, match="--force replaces it"):
        invoke(["profiles", "init", sample, "-o", path])
    with pytest.raises(UsageError, match="none of the samples is a data product"):
        invoke(["profiles", "init", pds3.write(tmp_path / "A.LBL", ""), "-o", path, "--force"])


@needs_corpus
def test_a_real_table_passes_its_draft(tmp_path):
    text = drafted(tmp_path, PDS3_CORPUS / "instruments" / "alice" / "hktm").read_text()
    assert "row_bytes = 451" in text
