import pytest

from tests.support.running import codes, findings
from tests.support.volume import FIRST, MAP, SECOND, edit, index_row, listing, save, volume_files


@pytest.fixture
def check(tmp_path):
    def run(*rows, files=None):
        files = {**(files or volume_files()), **(listing(rows) if rows else {})}
        found = findings(save(tmp_path, files))
        return [(each.code, each.severity.value, each.count) for each in found]

    return run


def rows(**first):
    blank = dict.fromkeys(first, "N/A")
    return [index_row(FIRST, **first), *({**blank, **index_row(stem)} for stem in (SECOND, MAP))]


def test_a_true_index_is_quiet(check):
    assert check(*rows()) == []


def test_unlisted_products_are_one_finding(check):
    assert check(index_row(MAP)) == [("index.unlisted", "error", 2)]


def test_a_product_outside_the_data_folders_needs_no_row(check):
    files = {name.replace(f"DATA/{MAP}", f"CALIB/{MAP}"): v for name, v in volume_files().items()}
    files["CALIB/CALINFO.TXT"] = files["AAREADME.TXT"]
    assert check(index_row(FIRST), index_row(SECOND), files=files) == []


@pytest.mark.parametrize("name", ["DATA/GONE.LBL", "../../VOLDESC.CAT", "DATA", ""])
def test_a_row_must_name_a_file_of_the_volume(check, name):
    extra = index_row("GONE", FILE_SPECIFICATION_NAME=name)
    assert check(*rows(), extra) == [("index.absent_file", "error", 1)]


def test_a_row_for_a_catalog_file_is_out_of_place(check):
    extra = index_row("REF", FILE_SPECIFICATION_NAME="CATALOG/REF.CAT")
    assert check(*rows(), extra) == [("index.not_product", "warning", 1)]


def test_a_repeated_row_is_an_error_and_a_differing_one_a_warning(check):
    assert check(*rows(), index_row(MAP)) == [("index.duplicate", "error", 1)]
    differing = check(*rows(NOTE="A"), index_row(MAP, NOTE="B"))
    assert differing == [("index.duplicate", "warning", 1)]


@pytest.mark.parametrize(
    "name",
    [
        f"DATA/{FIRST}.TAB",
        f"/DATA/{FIRST}.LBL",
        f"./DATA/{FIRST}.LBL",
        f"DATA\\{FIRST}.LBL",
        f"[DATA]{FIRST}.LBL;1",
        f"DEMO_0001/DATA/{FIRST}.LBL",
        f"{FIRST}.LBL",
    ],
)
def test_the_usual_ways_to_name_a_product(check, name):
    assert check(*rows(FILE_SPECIFICATION_NAME=name)) == []


def test_path_and_file_name_in_two_columns(check):
    split = [
        index_row(stem, FILE_SPECIFICATION_NAME=None, PATH_NAME="DATA/", FILE_NAME=f"{stem}.LBL")
        for stem in (FIRST, SECOND, MAP)
    ]
    assert check(*split) == []
    assert check(*split[1:]) == [("index.unlisted", "error", 1)]


@pytest.mark.parametrize(
    ("cells", "severity"),
    [
        ({"PRODUCT_ID": "OTHER"}, "error"),
        ({"DATA_SET_ID": "DEMO-M-DUST-3-IMPACTS-V2.0"}, "error"),
        ({"START_TIME": "2024-03-01T00:00:01"}, "error"),
        ({"TARGET_NAME": "PHOBOS"}, "warning"),
        ({"START_TIME": "2024-061T00:00:00.000Z"}, None),
    ],
)
def test_cells_are_held_to_the_label(check, cells, severity):
    assert check(*rows(**cells)) == ([("index.value", severity, 1)] if severity else [])


def test_a_wrong_cell_is_placed_and_explained(tmp_path):
    files = volume_files()
    edit(files, f"DATA/{SECOND}.LBL", "2024-03-02T08:00:00", "2024-03-02T07:00:00")
    [found] = findings(save(tmp_path, files))
    assert (found.at.record, found.at.field) == (2, "STOP_TIME")
    assert (found.found, found.expected) == ("2024-03-02T08:00:00", "2024-03-02T07:00:00")


def test_required_columns(check):
    assert check(*rows(PRODUCT_ID=None)) == [("index.columns", "warning", 1)]
    assert check(*rows(FILE_SPECIFICATION_NAME=None)) == [("index.columns", "error", 1)]


def test_another_volume_id_in_a_row_or_in_the_label(check):
    assert check(*rows(VOLUME_ID="DEMO_0002")) == [("volume.id_mismatch", "error", 1)]
    files = volume_files()
    edit(files, "INDEX/INDEX.LBL", "DEMO_0001", "DEMO_0002")
    assert check(files=files) == [("volume.id_mismatch", "error", 1)]


def test_the_cumulative_index_must_hold_this_volumes_rows(check):
    earlier = index_row("OLD", VOLUME_ID="DEMO_0000")
    whole = listing([earlier, *rows()], "CUMINDEX", index_type="CUMULATIVE")
    assert check(files=volume_files() | whole) == []
    stale = listing([earlier, *rows()[:2]], "CUMINDEX", index_type="CUMULATIVE")
    assert check(files=volume_files() | stale) == [("index.cumulative", "error", 1)]


def test_an_index_of_type_cumulative_may_list_other_volumes(check):
    both = listing([index_row("OLD", VOLUME_ID="DEMO_0000"), *rows()], index_type="CUMULATIVE")
    assert check(files=volume_files() | both) == []


def test_a_second_index_table_counts(check):
    files = volume_files() | listing([index_row(MAP)], "IMGINDEX")
    assert check(index_row(FIRST), index_row(SECOND), files=files) == [
        ("index.unlisted", "info", 1)
    ]


def test_no_index_table(check):
    files = {name: v for name, v in volume_files().items() if not name.startswith("INDEX/INDEX.")}
    assert check(files=files) == [("index.missing", "error", 1)]


def test_a_damaged_index_is_not_compared(tmp_path):
    files = volume_files()
    edit(files, "INDEX/INDEX.TAB", "\r\n", "\n")
    assert codes(save(tmp_path, files), select=["index"]) == ["index.unreadable"]


def test_each_of_two_volumes_has_its_own_index(tmp_path):
    save(tmp_path / "A", volume_files() | listing(rows()))
    save(tmp_path / "B", volume_files() | listing(rows()[1:]))
    [found] = findings(tmp_path)
    assert (found.code, found.at.file) == ("index.unlisted", str(tmp_path / "B/INDEX/INDEX.TAB"))


def test_one_rule_can_be_selected_alone(tmp_path):
    save(tmp_path, volume_files() | listing(rows()[1:]))
    assert codes(tmp_path, select=["index.unlisted"]) == ["index.unlisted"]
