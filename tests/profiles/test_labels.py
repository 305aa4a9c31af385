"""The vocabulary on names, labels, objects, companion files and general findings."""

import pytest
from astropy.io import fits

from tests.support import pds3, pds4
from tests.support.profiles import icd_findings, icd_messages, write_profile
from tests.support.requirements import check

TABLE = pds3.table(pds3.column("A", "MSB_INTEGER", 1, 2), rows=1, row_bytes=2)


def product(folder, name="REX_0042.DAT", data=b"\0\1", **keywords):
    return pds3.write_detached(folder / name, data, TABLE, record_bytes=2, **keywords)


def entry(table, *lines, id="R-1"):
    return "\n".join((f"[[{table}]]", f'id = "{id}"', *lines, ""))


@pytest.mark.parametrize(
    ("test", "good", "bad"),
    [
        ('"Mars  Orbit"', '"MARS\r\n ORBIT"', "MARS"),
        ("7", "007", "70"),
        ("[1, 2.5]", '"2.50"', "2"),
        ('"-1..1e3"', "1000 <KM>", "1000.01"),
        ('"0.."', "16#FF#", "N/A"),
        ('[1, "8..96 by 8"]', "(1, 96, (8))", "(1, 9)"),
        ('"2020-01-01..2020-01-02"', "2020-002T00:00:00Z", "2020-01-02T00:00:00.001"),
        ('"{label.START_TIME}.."', "1999-060", "1999-02-28T23:59:59"),
        ('{ values = "{label.STOP_TIME}", tolerance = 1 }', "1999-03-01T01:00:01", "1999-03-01"),
        ("{ values = 100, relative_tolerance = 0.01 }", "99", "101.5"),
        ('{ type = "time" }', "2016-12-31T23:59:60", '"2019-366"'),
        ('{ type = "integer" }', "-3", "3.5"),
        ('{ type = "boolean", values = true }', "1", "FALSE"),
        ('{ type = "clock", values = "1/5.9..2/0" }', '"5.10"', '"1/5.8"'),
        ('{ values = "1..9", also = "UNK", excluded = 5 }', "UNK", "5"),
        ('{ values = "2..99", step = 5 }', "12", "10"),
        ("{ pattern = 'a\\d', max_length = 2 }", "A1", "A12"),
        ("{ max_length = 3 }", '" A  B "', "ABCD"),
        ('"9007199254740993"', "9007199254740993", "9007199254740992"),
        ('"{stem}.DAT"', '"rex_0042.dat"', '"REX_0042"'),
    ],
)
def test_a_value_is_put_to_its_test(tmp_path, test, good, bad):
    body = entry("keywords", f"expect.VALUE = {test}")
    assert icd_findings(product(tmp_path, VALUE=good), body) == []
    [finding] = icd_findings(product(tmp_path, VALUE=bad), body)
    assert (finding.code, finding.at.keyword, finding.requirements) == (
        "icd.keyword_value",
        "VALUE",
        ("R-1",),
    )


def test_a_test_that_lacks_its_reference_is_not_exercised(tmp_path):
    profile = write_profile(tmp_path, entry("keywords", 'expect.VALUE = "{label.OTHER}"'))
    for other, state in ((None, "not exercised"), (1, "held"), (2, "broken")):
        report = check(product(tmp_path, VALUE=1, OTHER=other), profile=profile)
        assert report.coverage[0].state == state


def test_parts_of_a_name_must_agree_with_the_label(tmp_path):
    body = entry("names", "pattern = 'REX_(?P<orbit>\\d{4})\\.LBL'", 'form = "REX_nnnn"')
    body += entry("keywords", 'expect.ORBIT = "{part.orbit}"')
    body += entry("names", 'of = "{directory}"', 'values = "O{part.orbit}"', id="R-2")
    assert icd_messages(product(tmp_path / "O0042", ORBIT=42), body) == []
    assert icd_messages(product(tmp_path, "REX_42.DAT", ORBIT=1), body) == [
        "the file's name is REX_42.LBL; the ICD expects REX_nnnn"
    ]
    assert sorted(icd_messages(product(tmp_path / "O1", ORBIT=43), body)) == [
        "ORBIT is 43; the ICD expects 0042 (from the orbit part)",
        "the directory is O1; the ICD expects O0042 (from the orbit part)",
    ]


def test_absent_keywords_are_one_finding_even_if_the_standard_wants_them_too(tmp_path):
    body = entry(
        "keywords", 'required = ["TARGET_NAME", "A or B", "C", "TABLE/ROWS"]', 'forbidden = "D"'
    )
    profile = write_profile(tmp_path, body)
    assert check(product(tmp_path, B=1, C=1), profile=profile).findings == []
    found = check(product(tmp_path, B=1, D=1, TARGET_NAME=None), profile=profile).findings
    assert sorted(each.message for each in found) == [
        "the label has D, which the ICD does not allow here",
        "the label lacks TARGET_NAME, C, which the ICD requires",
    ]


@pytest.mark.parametrize(
    ("condition", "applies"),
    [
        ('when = "pds3"', True),
        ('when = "pds4"', False),
        ('when = ["pds4", "martian"]', True),
        ('unless = "martian"', False),
        ('when = { kind = "martian", scope = "volume" }', False),
        ('when = { label.NOTE = { present = false }, label."TABLE/ROWS" = "1.." }', True),
        ('when = { label.NOTE = { excluded = "X" } }', False),
        ('when = { unless = { rows = 2 }, class = "TABLE" }', True),
        ('object = "IMAGE"', False),
    ],
)
def test_conditions(tmp_path, condition, applies):
    body = '[kinds]\nmartian = { label.TARGET_NAME = "mars" }\n'
    body += entry("keywords", 'required = "ABSENT"', condition)
    assert len(icd_findings(product(tmp_path), body)) == applies


def test_pds4_paths_are_keywords_too(tmp_path):
    label = pds4.write_product(tmp_path / "a.tab")
    body = entry(
        "keywords",
        'required = ["Identification_Area/title", "//Mission_Area"]',
        'expect."//stop_date_time" = "..{label.//start_date_time}"',
    )
    assert sorted((each.code, each.at.keyword) for each in icd_findings(label, body)) == [
        ("icd.keyword_missing", "Mission_Area"),
        ("icd.keyword_value", "stop_date_time"),
    ]


def test_objects_and_fits_units(tmp_path):
    import numpy as np

    image = fits.PrimaryHDU(np.zeros((2, 3), ">i2"), fits.Header({"EXPTIME": 2.0}))
    fits.HDUList([image, fits.ImageHDU(name="ERROR")]).writeto(tmp_path / "A.FIT")
    label = pds3.write_detached(
        tmp_path / "A.FIT",
        (tmp_path / "A.FIT").read_bytes(),
        pds3.block("HEADER", BYTES=2880, HEADER_TYPE="FITS"),
        pds3.image(2, 3),
        record_bytes=2880,
        _IMAGE='("A.FIT", 2)',
        EXPOSURE_DURATION=2,
    )

    def profile(objects, shape, units, keyword, exposure):
        return (
            entry("objects", f"required = {objects}", f"order = {objects}", "count = 2")
            + entry(
                "objects", 'object = "IMAGE"', f'expect = {{ shape = "{shape}", unit.BITPIX = 16 }}'
            )
            + entry(
                "fits",
                f"units = {units}",
                f'required = "{keyword}"',
                f"expect.EXPTIME = {exposure}",
            )
            + entry("keywords", 'expect.EXPOSURE_DURATION = "{header.EXPTIME}"')
        )

    assert (
        icd_messages(
            label, profile(["HEADER", "*AGE"], "2 x 3", ["PRIMARY", "ERROR"], "EXPTIME", 2)
        )
        == []
    )
    assert sorted(
        icd_messages(
            label, profile(["IMAGE", "HEADER", "TABLE"], "3 x 2", ["PRIMARY"], "MISSION", 3)
        )
    ) == [
        "EXPTIME of the primary unit is 2.0; the ICD expects 3",
        "IMAGE lies after HEADER; the ICD puts it before",
        "the FITS units are PRIMARY, ERROR; the ICD expects PRIMARY",
        "the header of the primary unit lacks MISSION, which the ICD requires",
        "the product has no TABLE, which the ICD requires",
        "the shape of IMAGE is 2 x 3; the ICD expects 3 x 2",
    ]


def test_companions_and_the_files_of_a_volume(tmp_path):
    volume = tmp_path / "volume"
    product(volume / "DATA")
    pds3.write(volume / "VOLDESC.CAT", "PDS_VERSION_ID = PDS3\r\nEND\r\n")
    body = entry(
        "companions", 'required = "{stem}.AUX"', 'forbidden = "{stem}.TMP"', "unlabelled = true"
    )
    body += entry(
        "volume", 'required = ["LABEL/", "LABEL/*.FMT", "A.TXT or VOLDESC.CAT"]', id="R-2"
    )
    pds3.write(volume / "DATA" / "REX_0042.TMP", "x")
    assert sorted(icd_messages(volume, body)) == [
        "REX_0042.LBL has no REX_0042.AUX beside it, which the ICD requires",
        "REX_0042.TMP lies beside REX_0042.LBL; the ICD has no such file",
        "the volume has no LABEL/, which the ICD lists",
    ]

    (volume / "DATA" / "REX_0042.TMP").rename(volume / "DATA" / "rex_0042.aux")
    pds3.write(volume / "label" / "a.fmt", "A = 1\r\n")

    found = check(volume, profile=write_profile(tmp_path, body)).findings
    assert [
        each
        for each in found
        if each.requirements or ("aux" in each.at.file and each.severity == "error")
    ] == []


@pytest.mark.parametrize(
    ("tags", "adjust", "expected"),
    [
        ('["file.size"]', "", [("error", ("R-3",))]),
        ('["file.size:long"]', "", [("error", ())]),
        ('[{ code = "file", severity = "info" }]', "", [("info", ("R-3",))]),
        ('[{ code = "file.size", when = "pds4" }]', "", [("error", ())]),
        ('"file.size"', 'id = "R-3"\nseverity = "warning"', [("warning", ("R-3",))]),
        ("[]", 'code = "file.size"\ncount = 2\nexcuse = "cut"', [("error", ())]),
        ("[]", 'code = "file.size"\nfound = 9\nexcuse = "cut"', [("error", ())]),
        ("[]", 'code = "file.size"\nfound = 2\nexcuse = "cut"', []),
    ],
)
def test_general_findings_are_tagged_and_adjusted(tmp_path, tags, adjust, expected):
    body = f'R-3 = {{ summary = "Whole.", tags = {tags} }}\n'
    profile = write_profile(tmp_path, body + (adjust and f"[[adjust]]\n{adjust}"))

    report = check(product(tmp_path, FILE_RECORDS=200), profile=profile)

    assert [(each.severity, each.requirements) for each in report.findings] == expected
    assert ("The rex profile excuses file.size: cut" in report.summary.notes) == (not expected)


def test_an_excused_requirement_is_not_held(tmp_path):
    body = entry("keywords", "expect.VALUE = 1") + '[[adjust]]\nid = "R-1"\nexcuse = "early data"'
    report = check(product(tmp_path, VALUE=2), profile=write_profile(tmp_path, body))
    assert (report.findings, report.coverage[0].state) == ([], "not exercised")
