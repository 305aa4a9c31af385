import pytest

import pdscheck
from tests.support import pds4
from tests.support.counts import BAD, write_counts


@pytest.fixture
def known(tmp_path):
    write_counts(tmp_path / "tree" / "sub" / "A.TAB", BAD, BAD, 3, FILE_RECORDS=4)
    baseline = tmp_path / "known.json"
    report = pdscheck.check(tmp_path / "tree", write_baseline=baseline)
    assert (report.exit_code, report.summary.waived) == (0, 2)
    return baseline


def new_codes(target, baseline):
    report = pdscheck.check(target, baseline=baseline, jobs=1)
    return [each.code for each in report.findings if not each.waived]


def test_known_findings_survive_moved_lines_and_a_moved_tree(known, tmp_path):
    moved = (tmp_path / "tree").rename(tmp_path / "moved")
    pds4.edit(moved / "sub" / "A.LBL", "RECORD_TYPE", "\r\n\r\nRECORD_TYPE")
    assert new_codes(moved, known) == new_codes(moved / "sub" / "A.LBL", known) == []


@pytest.mark.parametrize(("cells", "new"), [((1, 2, BAD), 0), ((BAD, BAD, BAD), 1)])
def test_a_known_finding_is_new_only_if_its_count_grows(known, tmp_path, cells, new):
    write_counts(tmp_path / "tree" / "sub" / "A.TAB", *cells, FILE_RECORDS=4)
    assert len(new_codes(tmp_path / "tree", known)) == new


def test_the_same_fault_in_another_product_is_new(known, tmp_path):
    write_counts(tmp_path / "tree" / "other" / "A.TAB", BAD)
    assert pdscheck.check(tmp_path / "tree", baseline=known).summary.errors == 1


def test_what_was_not_checked_is_never_accepted(tmp_path):
    label = pds4.write_product(tmp_path / "a.tab")
    assert pdscheck.check(label, write_baseline=tmp_path / "known.json").exit_code == 3


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ('"count": 2', '"count": "x"', r"findings\[\d\].count"),
        ("]}", "", "line 5"),
        ('"version": 1', '"version": 9', "version"),
    ],
)
def test_a_damaged_baseline_names_the_place(known, tmp_path, old, new, place):
    pds4.edit(known, old, new)
    with pytest.raises(pdscheck.UsageError, match=f"known.json: .*{place}"):
        pdscheck.check(tmp_path / "tree", baseline=known)
