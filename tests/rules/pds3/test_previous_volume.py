import pytest

import pdscheck
from pdscheck import storage
from pdscheck.pds3 import versions
from tests.support import pds3
from tests.support.running import codes, run
from tests.support.volume import (
    FIRST,
    MAP,
    SECOND,
    SOUND,
    edit,
    index_row,
    listing,
    md5,
    save,
    volume_files,
)

ALL = FIRST, SECOND, MAP
LABEL, TABLE = f"DATA/{FIRST}.LBL", f"DATA/{FIRST}.TAB"
CREATED = "2024-06-01T12:00:00"
CHANGED = [("previous.changed", "error")]
VANISHED = [("previous.vanished", "error")]


def volume(holds=ALL, lists=ALL, **keywords):
    """The keywords are added to the first product's label."""
    files = {
        name: content
        for name, content in volume_files().items()
        if not name.startswith("DATA/") or name[5:-4] in holds
    }
    if keywords:
        edit(files, LABEL, "TARGET_NAME", pds3.keywords(**keywords) + "TARGET_NAME")
    return files | listing([index_row(stem) for stem in lists])


def second_volume(*cumulative):
    files = volume([MAP]) | listing([index_row(MAP, VOLUME_ID="DEMO_0002")])
    edit(files, "VOLDESC.CAT", "DEMO_0001", "DEMO_0002")
    rows = [*map(index_row, cumulative), index_row(MAP, VOLUME_ID="DEMO_0002")]
    return files | (listing(rows, "CUMINDEX", index_type="CUMULATIVE") if cumulative else {})


def revised(files):
    files[TABLE] = files[TABLE].replace(b"T00:00:00", b"T00:00:01", 1)
    assert files[TABLE] != volume_files()[TABLE]
    return files


def sums(files):
    lines = (f"{md5(content)}  {name}\r\n" for name, content in files.items())
    return {"INDEX/CHECKSUM.TAB": "".join(lines).encode()}


def some(files, *names):
    return {name: content for name, content in files.items() if name.startswith(names)}


@pytest.fixture
def report(tmp_path_factory):
    def check(new, old, named=""):
        folder = tmp_path_factory.mktemp("volumes")
        previous = save(folder / "old", old) / named
        target = save(folder / "new", new)
        ignored = ["dictionary", "volume.unlabelled"]
        return pdscheck.check([target], jobs=1, against=previous, ignore=ignored)

    return check


@pytest.fixture
def faults(report):
    return lambda *given: [(each.code, each.severity.value) for each in report(*given).findings]


@pytest.mark.parametrize("named", ["", "VOLDESC.CAT", "INDEX", "INDEX/INDEX.TAB"])
def test_a_copy_and_a_delta_are_quiet_but_a_loss_is_not(faults, named):
    old = volume([FIRST, SECOND], [FIRST, SECOND])
    assert faults(volume(), old, named) == []
    assert faults(volume([MAP]), old, named) == []
    assert faults(volume([MAP], [FIRST, MAP]), old, named) == VANISHED


def test_an_index_is_read_without_its_label(faults):
    old = some(volume(), "INDEX/INDEX.TAB")
    assert faults(volume([MAP]), old) == []
    assert faults(volume(ALL[1:], ALL[1:]), old) == VANISHED
    assert faults(revised(volume()), old | sums(volume())) == CHANGED


def test_a_row_that_neither_delivery_holds_is_still_absent(faults):
    assert faults(volume([MAP]), volume([FIRST], [FIRST])) == [("index.absent_file", "error")]


def test_a_row_for_a_revision_that_was_not_sent_is_absent(faults):
    rows = [index_row(FIRST, PRODUCT_CREATION_TIME="2024-07-01T12:00:00"), *map(index_row, ALL[1:])]
    assert faults(volume([MAP]) | listing(rows), volume()) == [("index.absent_file", "error")]


def test_a_whole_copy_with_a_hole_is_no_delta(faults):
    assert faults(volume([FIRST, MAP]), volume()) == [("previous.left_out", "warning")]


def test_the_next_volume_lists_earlier_products_in_its_cumulative_index(faults, report):
    old = volume([FIRST, SECOND], [FIRST, SECOND])
    assert faults(second_volume(FIRST, SECOND), old) == []
    assert faults(second_volume(FIRST), old) == VANISHED
    without = report(second_volume(), old)
    assert list(without.findings) == []
    assert "their loss would not show: 2." in " ".join(without.summary.notes)


def test_changed_data_or_label(faults):
    assert faults(revised(volume()), volume()) == CHANGED
    assert faults(volume(NOTE='"New."'), volume()) == CHANGED


def test_a_checksum_table_saves_reading_earlier_data(faults, monkeypatch):
    hashed, md5_of = [], storage.md5_of
    monkeypatch.setattr(storage, "md5_of", lambda path: hashed.append(path) or md5_of(path))
    assert faults(revised(volume()), volume() | sums(volume())) == CHANGED
    assert [path for path in hashed if "/old/" in path] == []


def test_an_index_alone_cannot_show_a_change_and_says_so(report):
    found = report(revised(volume()), some(volume(), "INDEX/INDEX"))
    assert list(found.findings) == []
    assert "as it gives no checksum for them: 3." in " ".join(found.summary.notes)


def test_checksums_alone(faults):
    old = sums(volume())
    assert faults(volume(), old) == []
    assert faults(revised(volume()), old) == CHANGED
    assert faults(volume(NOTE='"New."'), old) == [("previous.changed", "incomplete")]
    assert faults(volume(ALL[1:], ALL[1:]), old) == VANISHED


@pytest.mark.parametrize(
    ("was", "now", "expected"),
    [
        ({"PRODUCT_VERSION_ID": '"1.9"'}, {"PRODUCT_VERSION_ID": '"1.10"'}, []),
        ({"PRODUCT_VERSION_ID": '"01"'}, {"PRODUCT_VERSION_ID": '"1.0"'}, ["changed"]),
        ({"PRODUCT_VERSION_ID": '"V10"'}, {"PRODUCT_VERSION_ID": '"V9"'}, ["backwards"]),
        ({}, {"PRODUCT_VERSION_ID": '"2"'}, []),
        ({"RELEASE_ID": 1, "REVISION_ID": 3}, {"RELEASE_ID": 2, "REVISION_ID": 0}, []),
        ({"RELEASE_ID": 1, "REVISION_ID": 3}, {"RELEASE_ID": 1, "REVISION_ID": 2}, ["backwards"]),
    ],
)
def test_version_keywords(faults, was, now, expected):
    found = faults(revised(volume(**now)), volume(**was))
    assert found == [(f"previous.{name}", "error") for name in expected]


@pytest.mark.parametrize(
    ("time", "expected"),
    [("2024-07-01T12:00:00", []), ("2024-05-01T12:00:00", [("previous.backwards", "error")])],
)
def test_the_time_of_creation_stands_in_for_a_version(faults, time, expected):
    rows = [index_row(FIRST, PRODUCT_CREATION_TIME=time), *map(index_row, ALL[1:])]
    new = revised(volume()) | listing(rows)
    edit(new, LABEL, CREATED, time)
    assert faults(new, volume()) == expected
    assert faults(new, volume(), "INDEX/INDEX.LBL") == expected


def test_a_counter_outranks_the_time_and_a_data_sets_version_both():
    old = {"DATA_SET_ID": "A-V1.0", "PRODUCT_VERSION_ID": "2", "PRODUCT_CREATION_TIME": CREATED}
    later = old | {"PRODUCT_CREATION_TIME": "2025-01-01"}
    assert versions.order(later, old) == (0, "PRODUCT_VERSION_ID")
    renewed = old | {"DATA_SET_ID": "A-V2.0", "PRODUCT_VERSION_ID": "1"}
    assert versions.order(renewed, old) == (1, "DATA_SET_ID")


def test_checksum_rows_resolve_only_if_they_agree(faults):
    delta = volume([MAP])
    assert faults(delta | sums(volume()), volume()) == []
    found = faults(delta | sums(revised(volume())), volume())
    assert found == [("checksum.absent_file", "error")]


def test_catalog_and_format_files_resolve(faults):
    gone = ("CATALOG/DATASET.CAT", "CATALOG/REF.CAT", "LABEL/DUST.FMT")
    new = {name: content for name, content in volume().items() if name not in gone}
    assert faults(new, volume()) == []
    old = {name: content for name, content in volume().items() if name != gone[1]}
    assert sorted(faults(new, old)) == [
        ("catalog.reference", "warning"),
        ("file.missing_reference", "error"),
    ]


def test_a_delta_of_the_same_volume_needs_no_second_readme(faults):
    delta = some(volume([MAP]), "VOLDESC", "DATA", "INDEX/INDEX")
    assert faults(delta, volume()) == []


def test_a_changed_format_file_is_one_warning(faults):
    new = volume()
    new["LABEL/DUST.FMT"] += b"/* Revised. */\r\n"
    assert faults(new, volume()) == [("previous.changed", "warning")]


def test_the_summary_counts_data_products_only(report):
    files = volume_files() | {
        f"INDEX/{path.name}": path.read_bytes() for path in SOUND.glob("INDEX/CHECKSUM.*")
    }
    notes = report(files, files).summary.notes
    assert "Products of new against the previous delivery: 3 unchanged." in notes


@pytest.mark.parametrize("states_md5", [True, False])
def test_attached_labels(tmp_path, states_md5):
    def write(folder, data):
        digest = f'"{md5(data)}"' if states_md5 else None
        path = tmp_path / folder / "A.IMG"
        pds3.write_attached(path, data, pds3.image(2, 2), record_bytes=4, MD5_CHECKSUM=digest)
        return path.parent

    old = write("old", bytes(8))
    assert codes(write("same", bytes(8)), against=old, ignore=["dictionary"]) == []
    changed = write("new", bytes(7) + b"x")
    assert codes(changed, against=old, ignore=["dictionary"]) == ["previous.changed"]


def test_another_data_set_is_no_previous_delivery(faults):
    other = {name: content.replace(b"DEMO-M-", b"DEMO-V-") for name, content in volume().items()}
    assert faults(volume(), other) == [("previous.unusable", "incomplete")]


def test_through_the_command(tmp_path):
    old, new = save(tmp_path / "old", volume()), save(tmp_path / "new", revised(volume()))
    failed = run("check", new, "--against", old, "-j", 2)
    assert failed.returncode == 1
    assert f"{FIRST}.TAB changed since the previous delivery" in failed.stdout
    assert run("check", save(tmp_path / "delta", volume([MAP])), "--against", old).returncode == 0
