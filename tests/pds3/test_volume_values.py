import pytest

from pdscheck.pds3.volume_values import agrees


@pytest.mark.parametrize(
    ("keyword", "cell", "values", "expected"),
    [
        ("START_TIME", "2024-03-01", ["2024-061T23:59:59"], True),
        ("START_TIME", "2024-03-01T10:00:00", ["2024-03-01T10:00:00.987"], True),
        ("START_TIME", "2024-03-02T00:00:00", ["2024-03-01T23:59:59.6"], True),
        ("START_TIME", "2024-03-02T00:00:00", ["2024-03-01T23:59:59.4"], False),
        ("START_TIME", "2024-03-01T10:00:00.001", ["2024-03-01T10:00:00.002"], False),
        ("START_TIME", "2024-03-02", ["2024-03-01T23:59:59"], False),
        ("START_TIME", "UNK", ["2024-03-01"], True),
        ("START_TIME", "soon", ["2024-03-01"], False),
        ("ORBIT_NUMBER", "0012", ["12"], True),
        ("ORBIT_NUMBER", "120", ["12"], False),
        ("SPACECRAFT_CLOCK_STOP_COUNT", "123.500", ["1/0000123.5"], True),
        ("SPACECRAFT_CLOCK_STOP_COUNT", "123.6", ["1/0000123.5"], False),
        ("TARGET_NAME", "{ IO, 1 CERES }", ["1 CERES", "IO"], True),
        ("TARGET_NAME", "{ IO, EUROPA }", ["1 CERES", "IO"], False),
        ("TARGET_NAME", "Solar Wind", ["SOLAR_WIND"], True),
        ("INSTRUMENT_NAME", "A, B CAMERA", ["A, B\r\n  CAMERA"], True),
        ("PRODUCT_ID", "A1", ["A"], False),
        ("PRODUCT_ID", "A", ["A1"], False),
    ],
)
def test_agreement(keyword, cell, values, expected):
    assert agrees(keyword, cell, values) is expected
