import pdscheck
from pdscheck.report.bytemap import byte_map
from tests.support import pds3
from tests.support.counts import BAD, write_counts


def mapped(label):
    _, *tracks = byte_map(pdscheck.read(label).files[0], pdscheck.check(label).findings)
    return [[span[:3] for span in track] for track in tracks]


def test_a_bad_row_and_lost_bytes(tmp_path):
    declared, found = mapped(write_counts(tmp_path / "A.TAB", 1, BAD, 3, FILE_RECORDS=4))
    assert declared == [("object", 0, 18), ("gap", 18, 24)]
    assert found == [("present", 0, 18), ("missing", 18, 24), ("bad", 6, 12)]


def test_label_padding_and_overlap(tmp_path):
    images = (pds3.image(1, 500), pds3.image(1, 100, name="B_IMAGE"))
    label = pds3.write_attached(
        tmp_path / "A.IMG", bytes(1000), *images, record_bytes=1000, _B_IMAGE="1901 <BYTES>"
    )
    end = label.read_bytes().index(b"\nEND\r\n") + 6
    assert mapped(label)[0] == [
        ("label", 0, end),
        ("padding", end, 1000),
        ("object", 1000, 2000),
        ("object", 1900, 2100),
        ("overlap", 1900, 2000),
    ]
