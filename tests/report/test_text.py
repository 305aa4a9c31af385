import io

import pytest

import pdscheck
from pdscheck.report import text
from pdscheck.report.style import Style
from tests.support import pds3


@pytest.fixture
def written(tmp_path):
    """Five products with the same warning and the same error, and one with another warning."""
    for number in range(6):
        folder, data_set = tmp_path / str(number), "ODD" if number < 5 else "OTHER"
        image = pds3.image(2, 2)
        pds3.write_detached(folder / "A.IMG", bytes(8), image, record_bytes=4, DATA_SET_ID=data_set)
        (folder / "A.IMG").unlink()

    def write(select, **style):
        stream = io.StringIO()
        text.write(pdscheck.check([tmp_path], jobs=1, select=select), stream, Style(**style))
        return stream.getvalue()

    return write


def test_a_repeated_warning_is_shown_three_times_and_then_counted(written):
    report = written(["keyword.data_set_id"])
    assert report.count("  warning keyword.data_set_id: ") == 4
    assert report.count("A.LBL\n") == 4
    [remark] = [line for line in report.splitlines() if line.startswith("Also in")]
    assert remark.startswith("Also in 2 more products, which -v lists: keyword.data_set_id: ")
    assert "6 in 6 products" in report


def test_verbose_shows_them_all(written):
    report = written(["keyword.data_set_id"], verbose=True)
    assert report.count("  warning keyword.data_set_id: ") == 6
    assert "Also in" not in report


def test_errors_are_never_held_back(written):
    assert written(["file.missing"]).count("  error file.missing: ") == 6
