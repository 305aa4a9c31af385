import pytest

from tests.support import pds4
from tests.support.running import findings


@pytest.mark.parametrize("keyword", ["field_format", "validation_format"])
@pytest.mark.parametrize(
    ("data_type", "text", "verdicts"),
    [
        ("ASCII_Integer", "%+3d", []),
        ("ASCII_String", "%-3s", []),
        ("ASCII_Real", "%3.1f", []),
        ("ASCII_String", "%+3s", [("flag", "error")]),
        ("ASCII_Integer", "%-3d", [("flag", "error")]),
        ("ASCII_Real", "%3d", [("conversion", "warning")]),
        ("ASCII_String", "%3d", [("conversion", "warning")]),
    ],
)
def test_format_suits_type(tmp_path, keyword, data_type, text, verdicts):
    table = pds4.character_table(1, 5, pds4.field("n", 1, 3, data_type, **{keyword: text}))
    label = pds4.write_product(tmp_path / "a.tab", b"123\r\n", table)
    assert [(f.variant, f.severity) for f in findings(label, select=["layout"])] == verdicts
