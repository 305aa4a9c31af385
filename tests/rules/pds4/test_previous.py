import hashlib
import json
import shutil

import pytest

import pdscheck
from pdscheck import storage
from pdscheck.model import UsageError
from tests.support import pds4
from tests.support.pds4 import COLLECTION, edit, member, write, write_product
from tests.support.running import run

OFFLINE = ["schema", "schematron", "context"]


@pytest.fixture
def old(tmp_path):
    return pds4.write_bundle(tmp_path / "old", "abc").parent


@pytest.fixture
def new(tmp_path):
    return tmp_path / "new"


def deliver(folder, holds, lists, version="2.0"):
    """`holds` and `lists` are names, with their versions where those are not 1.0."""

    def versions(names):
        return [(each[0], each[1:] or "1.0") for each in names.split()]

    for name, vid in versions(holds):
        write_product(folder / "data" / f"{name}.tab", version=vid)
    rows = [f"P,{COLLECTION}:{name}::{vid}" for name, vid in versions(lists)]
    pds4.write_collection(folder / "data", rows, version=version)
    pds4.write_bundle_label(folder, member(f"{COLLECTION}::{version}"), version=version)
    return folder


def report(target, previous, **settings):
    return pdscheck.check([target], jobs=1, against=previous, ignore=OFFLINE, **settings)


def faults(target, previous, **settings):
    return [
        (each.code, each.severity.value, each.at.file.rpartition("/")[2])
        for each in report(target, previous, **settings).findings
    ]


def notes(target, previous, **settings):
    return " ".join(report(target, previous, **settings).summary.notes)


def only(folder, *patterns):
    """A flat folder of some of a delivery's files."""
    kept = folder.with_name("lists")
    for pattern in patterns:
        for path in folder.rglob(pattern):
            write(kept / path.name, path.read_bytes())
    return kept


def manifest(folder):
    paths = sorted(folder.rglob("*.*"))
    return "".join(
        f"{hashlib.md5(path.read_bytes()).hexdigest()}  ./{path.relative_to(folder)}\n"
        for path in paths
    )


def test_an_exact_copy_is_quiet(old, new):
    shutil.copytree(old, new)
    assert faults(new, old) == []
    assert "against the previous delivery: 5 unchanged." in notes(new, old)


@pytest.mark.parametrize("named", ["", "bundle_sample.xml", "data", "data/collection_data.csv"])
def test_a_delta_resolves_into_the_previous_delivery(old, new, named):
    deliver(new, "d", "a b c d")
    write_product(new / "data" / "d.tab", references=[f"{COLLECTION}:a::1.0", f"{COLLECTION}:b"])
    assert faults(new, old / named) == []
    assert "3 not sent again" in notes(new, old / named)
    assert {code for code, _, _ in faults(new, None)} == {"member.missing"}


def test_what_neither_delivery_holds_is_still_missing(old, new):
    deliver(new, "d", "a b2.0 c d e")
    write_product(new / "data" / "d.tab", references=[f"{COLLECTION}:z"])
    found = list(report(new, old).findings)
    assert [(each.code, each.count) for each in found] == [
        ("member.missing", 2),
        ("reference.missing", 1),
    ]


def test_a_delta_may_follow_a_delta(old, new, tmp_path):
    deliver(new, "d", "a b c d")
    assert faults(deliver(tmp_path / "third", "e", "a b c d e", "3.0"), new) == []


def test_the_previous_delivery_is_not_checked_nor_its_data_read(old, new, monkeypatch):
    shutil.copytree(old, new)
    write(old / "data" / "a.tab", "x\r\n")
    monkeypatch.setattr(storage, "md5_of", lambda path: pytest.fail(f"{path} was hashed"))
    assert faults(new, old) == []


def test_changed_data_need_a_new_version(old, new):
    shutil.copytree(old, new)
    write_product(new / "data" / "a.tab", b"8\r\n")
    [finding] = report(new, old).findings
    assert (finding.code, finding.variant) == ("previous.changed", "data")
    assert finding.message == (
        "a.xml, a.tab changed since the previous delivery, but its version is still 1.0"
    )
    deliver(new, "", "a1.1 b c")
    write_product(new / "data" / "a.tab", b"8\r\n", version="1.1")
    assert faults(new, old) == []


@pytest.mark.parametrize("content", [True, False])
def test_a_changed_label_needs_a_new_version(old, new, content):
    shutil.copytree(old, new)
    edit(new / "data" / "b.xml", "A sample", "B sample")
    assert faults(new, old, content=content) == [("previous.changed", "error", "b.xml")]


def test_data_without_a_stated_checksum_are_read(old, new):
    digest = hashlib.md5(b"7\r\n").hexdigest()
    edit(old / "data" / "a.xml", f"<md5_checksum>{digest}</md5_checksum>", "")
    shutil.copytree(old, new)
    write(new / "data" / "a.tab", "8\r\n")
    assert faults(new, old) == [("previous.changed", "error", "a.xml")]
    assert faults(new, old, content=False) == []
    assert "as content is off" in notes(new, old, content=False)


def test_a_moved_product_is_the_same(old, new):
    shutil.copytree(old, new)
    for path in list((new / "data").glob("a.*")):
        write(new / "data" / "sub" / path.name, path.read_bytes())
        path.unlink()
    assert faults(new, old) == []


def test_a_changed_inventory_needs_a_new_collection_version(old, new):
    deliver(new, "d", "a b c d", version="1.0")
    expected = [("previous.changed", "error", "collection_data.xml")]
    assert faults(new, old) == expected
    assert faults(new, only(old, "bundle*", "*.csv")) == expected


def test_versions_are_compared_as_numbers(tmp_path):
    ninth = deliver(tmp_path / "ninth", "a1.9", "a1.9", "1.0")
    tenth = deliver(tmp_path / "tenth", "a1.10", "a1.10", "2.0")
    assert faults(tenth, ninth) == []
    again = deliver(tmp_path / "again", "a1.9", "a1.9", "3.0")
    assert faults(again, tenth) == [("previous.backwards", "error", "a.xml")]


def test_an_inventory_may_not_fall_back_to_an_older_version(tmp_path, new):
    old = deliver(tmp_path / "old", "a2.0", "a a2.0", "1.0")
    assert faults(deliver(new, "", "a"), old) == [
        ("previous.backwards", "error", "collection_data.xml")
    ]
    assert faults(deliver(new, "a", "a a2.0"), old) == []


@pytest.mark.parametrize("holds", ["a b", "d"])
def test_a_product_that_is_no_longer_listed_has_vanished(old, new, holds):
    deliver(new, holds, " ".join(sorted({"a", "b", *holds.split()})))
    for previous in (old, only(old, "*.csv")):
        [finding] = report(new, previous).findings
        assert (finding.code, finding.expected) == ("previous.vanished", f"{COLLECTION}:c")


def test_earlier_members_may_be_listed_as_secondary(old, new):
    deliver(new, "d", "d")
    rows = [f"{'SSSP'[i]},{COLLECTION}:{name}::1.0" for i, name in enumerate("abcd")]
    pds4.write_collection(new / "data", rows, version="2.0")
    assert faults(new, old) == []


def test_what_was_withdrawn_before_does_not_vanish_again(old, new):
    rows = [f"P,{COLLECTION}:{name}::1.0" for name in "ab"]
    pds4.write_collection(old / "data", rows, version="1.1", stem="collection_data_2")
    assert faults(deliver(new, "d", "a b d"), old) == []


def test_a_collection_may_be_left_out_but_not_dropped(old, new):
    other = f"{pds4.BUNDLE}:more"
    write_product(new / "more" / "x.tab", lid=f"{other}:x")
    pds4.write_collection(new / "more", [f"P,{other}:x::1.0"], lid=other)
    members = member(f"{other}::1.0"), member(f"{COLLECTION}::1.0")
    pds4.write_bundle_label(new, *members, version="2.0")
    assert faults(new, old) == []
    assert faults(new / "more", old) == []
    assert faults(new, only(old, "*.csv")) == [
        ("member.missing", "incomplete", "bundle_sample.xml")
    ]
    pds4.write_bundle_label(new, members[0], version="2.0")
    assert faults(new, old) == [("previous.vanished", "error", "bundle_sample.xml")]


def test_a_whole_copy_with_a_hole_is_no_delta(old, new):
    deliver(new, "a b", "a b c")
    assert faults(new, old) == [("previous.left_out", "warning", "collection_data.xml")]


def test_loose_products_cannot_show_a_loss_and_say_so(old, new):
    write_product(new / "d.tab")
    assert faults(new, old) == []
    assert "their loss would not show: 3." in notes(new, old)


def test_inventories_alone_cannot_show_a_change_and_say_so(old, new):
    sums = manifest(old)
    deliver(new, "a b c", "a b c")
    write_product(new / "data" / "a.tab", b"8\r\n")
    lists = only(old, "*.csv")
    assert faults(new, lists) == []
    assert "as it gives no checksum for them: 3." in notes(new, lists)
    write(lists / "sums.txt", sums)
    assert faults(new, lists) == [("previous.changed", "error", "a.xml")]


def test_checksums_alone_cannot_tell_whether_a_version_was_raised(old, new, tmp_path):
    sums = write(tmp_path / "old.md5", manifest(old))
    shutil.copytree(old, new)
    assert faults(new, sums) == []
    write_product(new / "data" / "a.tab", b"8\r\n")
    assert faults(new, sums) == [("previous.changed", "incomplete", "a.xml")]


def test_a_broken_earlier_label_is_incomplete(old, new):
    shutil.copytree(old, new)
    write(old / "data" / "a.xml", "<Product")
    assert faults(new, old) == [("previous.unusable", "incomplete", "old")]


def test_another_bundle_is_no_previous_delivery(old, new):
    write_product(new / "x.tab", lid="urn:nasa:pds:other:data:x")
    assert faults(old, new) == [("previous.unusable", "incomplete", "new")]


@pytest.mark.parametrize("named", ["", "data", "bundle_sample.xml", "data/collection_data.csv"])
def test_a_delivery_cannot_vouch_for_itself(old, named):
    with pytest.raises(UsageError, match="part of what is being checked"):
        report(old, old / named)


def test_a_delivery_inside_the_archive_does_not_vouch_for_itself(old):
    inner = deliver(old / "incoming", "d", "a b c d e")
    assert faults(inner, old) == [("member.missing", "error", "collection_data.xml")]


def test_through_the_command(old, new, tmp_path):
    def check(previous):
        ignored = ",".join(OFFLINE)
        return run("check", new, "--against", previous, "--ignore", ignored, "--format", "json")

    deliver(new, "d", "a b c d")
    assert check(old).returncode == 0
    deliver(new, "d", "a b d")
    failed = check(old)
    products = json.loads(failed.stdout)["products"]
    assert [each["code"] for p in products for each in p["findings"]] == ["previous.vanished"]
    assert failed.returncode == 1
    refused = check(write(tmp_path / "nothing" / "notes.txt", "Nothing here.\n").parent)
    assert refused.returncode == 2
    assert "no label, inventory, index or list of checksums" in refused.stderr
