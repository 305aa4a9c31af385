import pytest

from tests.support import pds3
from tests.support.running import findings

VICAR = b"LBLSIZE=32  FORMAT='BYTE'".ljust(32)


@pytest.mark.parametrize(
    ("data", "record", "size", "expected"),
    [
        (VICAR, 1, 32, []),
        (VICAR, 2, 16, [("error", "offset")]),
        (VICAR, 1, 16, [("warning", "size")]),
        (bytes(32), 1, 32, [("warning", "none")]),
    ],
)
def test_a_vicar_header_states_its_own_length(tmp_path, data, record, size, expected):
    header = pds3.block("HEADER", BYTES=size, HEADER_TYPE="VICAR2")
    pointer = f'("A.IMG", {record})'
    label = pds3.write_detached(tmp_path / "A.IMG", data, header, record_bytes=16, _HEADER=pointer)
    assert [(each.severity, each.variant) for each in findings(label)] == expected
