import pytest

from tests.support.running import findings
from tests.support.volume import FIRST, SECOND, edit, index_row, listing, save, volume_files

LABEL = f"DATA/{FIRST}.LBL"


def found_in(tmp_path, files):
    return [(each.code, each.variant) for each in findings(save(tmp_path, files))]


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        (LABEL, "IMPACTS-V1.0", "IMPACTS-V2.0", ("catalog.data_set", "product")),
        ("CATALOG/DATASET.CAT", "IMPACTS-V1.0", "IMPACTS-V2.0", ("catalog.data_set", "catalog")),
        (LABEL, "= MARS", "= PHOBOS", ("catalog.mismatch", "TARGET_NAME")),
        (LABEL, "IMPACT COUNTER", "COUNTER", ("catalog.mismatch", "INSTRUMENT_NAME")),
        (LABEL, '"DEMO ORBITER"', "DEMO_ORBITER", None),
        (LABEL, "= MARS", '= {MARS, "N/A"}', None),
        (LABEL, "= MARS", '= MARS\r\nREFERENCE_KEY_ID = "NOBODY1999"', ("catalog.reference", "")),
        ("CATALOG/INST.CAT", "EXAMPLE2024", "NOBODY1999", ("catalog.reference", "")),
        ("CATALOG/INST.CAT", "EXAMPLE2024", "N/A", None),
        ("CATALOG/DATASET.CAT", "03-02T08:00:00", "03-02T07:59:59", ("catalog.time_span", "")),
        ("CATALOG/DATASET.CAT", "03-01T00:00:00", "03-01T00:00:01", ("catalog.time_span", "")),
        ("CATALOG/DATASET.CAT", "03-02T08:00:00", "03-02", None),
        ("CATALOG/DATASET.CAT", "2024-03-02T08:00:00", "UNK", None),
        ("VOLDESC.CAT", '"INST.CAT"', '"REF.CAT"', ("catalog.pointer", "")),
        ("CATALOG/REF.CAT", "REFERENCE_DESC", "DESCRIPTION", ("catalog.template", "REFERENCE")),
        ("CATALOG/MISSION.CAT", "MISSION_TARGET", "AIM", ("catalog.template", "MISSION_HOST")),
    ],
)
def test_one_change_gives_one_finding(tmp_path, name, old, new, expected):
    files = volume_files()
    edit(files, name, old, new)
    assert found_in(tmp_path, files) == ([expected] if expected else [])


def test_a_product_of_another_data_set_is_shown_at_its_line(tmp_path):
    files = volume_files()
    edit(files, LABEL, "IMPACTS-V1.0", "IMPACTS-V2.0")
    [found] = findings(save(tmp_path, files))
    assert found.at.file == str(tmp_path / LABEL)
    assert found.excerpt.startswith("DATA_SET_ID")


def test_a_wrong_id_in_the_volume_description_does_not_fail_every_product(tmp_path):
    files = volume_files()
    edit(files, "VOLDESC.CAT", "IMPACTS-V1.0", "IMPACTS-V2.0")
    found = findings(save(tmp_path, files), select=["catalog"])
    assert [(each.code, each.variant) for each in found] == [("catalog.data_set", "catalog")]


@pytest.mark.parametrize(
    ("name", "missing", "severity"),
    [("MISSION", "MISSION", "warning"), ("DATASET", "DATA_SET", "error")],
)
def test_a_missing_catalog_object(tmp_path, name, missing, severity):
    files = volume_files()
    del files[f"CATALOG/{name}.CAT"]
    [lost] = findings(save(tmp_path / "cited", files))
    assert (lost.code, lost.severity) == ("file.missing_reference", "error")

    lines = files["VOLDESC.CAT"].splitlines(keepends=True)
    files["VOLDESC.CAT"] = b"".join(line for line in lines if f'"{name}.CAT"'.encode() not in line)
    [found] = findings(save(tmp_path / "uncited", files), select=["catalog"])
    assert (found.code, found.variant, found.severity) == ("catalog.missing", missing, severity)


def test_product_ids_are_unique_unless_their_versions_differ(tmp_path):
    files = volume_files()
    edit(files, f"DATA/{SECOND}.LBL", f'"{SECOND}"', f'"{FIRST}"')
    files |= listing([index_row(FIRST), index_row(SECOND, PRODUCT_ID=FIRST), index_row("DUST_MAP")])
    assert found_in(tmp_path, files) == [("catalog.duplicate_product", "")]

    edit(files, f"DATA/{SECOND}.LBL", "= MARS", '= MARS\r\nPRODUCT_VERSION_ID = "2"')
    assert found_in(tmp_path, files) == []
