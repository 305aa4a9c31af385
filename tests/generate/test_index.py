import hashlib
import shutil

import pytest

import pdscheck
from pdscheck.generate.indexing import index_folder
from pdscheck.pds3.volume_tables import Listing
from tests.support import generating, pds3
from tests.support.bundles import BUNDLE, contents, convert, faults, members, write_volume
from tests.support.running import run
from tests.support.shared import PDS3_CORPUS, needs_corpus
from tests.support.volume import FIRST, MAP, SECOND, edit, index_row, listing, volume_files


def index(folder, **metadata):
    return index_folder(str(folder), metadata, jobs=1)


def settled(folder, **metadata):
    """Index a folder, which must then pass, and which a second run must not change."""
    result = index(folder, **metadata)
    assert [each.reason for each in result.outcomes if each.reason] == []
    assert faults(result) == []
    once = contents(folder)
    assert {each.state for each in index(folder, **metadata).outcomes} == {"unchanged"}
    assert contents(folder) == once
    return result


def cells(volume, name, stem="INDEX"):
    table = Listing(str(volume / "INDEX" / f"{stem}.LBL"), str(volume))
    return [row.values[name] for row in table.rows([name])]


def without_index():
    return {name: data for name, data in volume_files().items() if not name.startswith("INDEX/")}


def replace(path, old, new):
    assert old in path.read_text()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))


def test_a_volume_gets_its_index_and_checksums(tmp_path, resources):
    volume = write_volume(tmp_path, without_index())
    assert settled(volume).exit_code == 0
    assert cells(volume, "PRODUCT_ID") == [FIRST, SECOND, MAP]
    sums = {
        name: md5
        for md5, name in map(str.split, (volume / "INDEX/CHECKSUM.TAB").read_text().splitlines())
    }
    files = {name: data for name, data in contents(volume).items() if "CHECKSUM" not in name}
    assert sums == {name: hashlib.md5(data).hexdigest() for name, data in files.items()}


def test_a_file_that_gets_another_checksum_is_named(tmp_path):
    volume = write_volume(tmp_path)
    assert index(volume).outcomes[-1].warnings == ()
    replace(volume / "DATA" / f"{FIRST}.LBL", "T08:00", "T09:00")
    assert index(volume).outcomes[-1].warnings == (
        f"DATA/{FIRST}.LBL: changed since the table was last written",
    )


def test_what_the_metadata_say_of_single_products_stays_out_of_the_index(tmp_path):
    volume = write_volume(tmp_path, without_index())
    settled(volume, pds3={"PRODUCT_ID": "{{ stem }}", "NOTE": "{{ 1 + 1 }} days"})
    root = pdscheck.read(volume / "INDEX" / "INDEX.LBL").label.root
    assert (root.value("PRODUCT_ID"), root.value("NOTE")) == ("", "2 days")


def test_a_teams_own_columns_and_words_are_kept(tmp_path):
    own = {"INSTRUMENT_NAME": "stale", "GRADE": "A"}
    files = volume_files() | listing([index_row(FIRST, **own), index_row("GONE", **own)])
    note = f'NOTE = "{"A long note. " * 4}\r\n{"And more. " * 5}"\r\nRECORD_TYPE'
    edit(files, "INDEX/INDEX.LBL", "RECORD_TYPE", note)
    volume = write_volume(tmp_path, files)
    result = settled(volume, fields={"LINES": {"description": "The image's height."}})
    assert cells(volume, "INSTRUMENT_NAME") == ["DUST IMPACT COUNTER"] * 3
    assert cells(volume, "GRADE") == ["A", "UNK", "UNK"]
    assert cells(volume, "LINES") == ["UNK", "UNK", "8"]
    assert "no label gives GRADE" in result.outcomes[0].warnings[0]
    assert "A long note." in pdscheck.read(volume / "INDEX/INDEX.LBL").label.root.value("NOTE")


def test_a_column_with_items_takes_a_sequence(tmp_path):
    files = volume_files() | listing([index_row(FIRST, CORNERS="1.0,2.0")])
    text = files["INDEX/INDEX.LBL"].decode().rpartition("END_OBJECT = COLUMN")
    items = pds3.keywords(ITEMS=2, ITEM_BYTES=3, ITEM_OFFSET=4)
    files["INDEX/INDEX.LBL"] = (text[0] + items + text[1] + text[2]).encode()
    edit(files, f"DATA/{MAP}.LBL", "TARGET_NAME", "CORNERS = (10.5, 20.5)\r\nTARGET_NAME")
    settled(write_volume(tmp_path, files))
    rows = (tmp_path / "volume/INDEX/INDEX.TAB").read_text().splitlines()
    assert [row[-13:] for row in rows] == ['"1.0 ","2.0 "', '"UNK ","UNK "', '"10.5","20.5"']


def test_a_cumulative_index_keeps_the_rows_of_other_volumes(tmp_path):
    rows = [index_row("EARLIER", VOLUME_ID="DEMO_0000"), index_row("GONE")]
    volume = write_volume(
        tmp_path, volume_files() | listing(rows, "CUMINDEX", index_type="CUMULATIVE")
    )
    settled(volume)
    assert cells(volume, "PRODUCT_ID", "CUMINDEX") == ["EARLIER", FIRST, SECOND, MAP]


def test_own_columns_that_cannot_be_read_are_not_thrown_away(tmp_path):
    files = volume_files() | listing([index_row(FIRST, GRADE="A")])
    files["INDEX/INDEX.TAB"] += b"junk"
    volume = write_volume(tmp_path, files)
    result = index(volume)
    assert (result.exit_code, contents(volume)) == (2, files)
    assert "its own columns cannot be kept" in result.outcomes[0].reason


def test_without_a_voldesc_the_volume_id_is_asked_for(tmp_path):
    files = {name: data for name, data in without_index().items() if name != "VOLDESC.CAT"}
    volume = write_volume(tmp_path, files)
    assert list(index(volume).missing) == ["pds3.VOLUME_ID"]
    settled(volume, pds3={"VOLUME_ID": "DEMO_0002"})
    assert cells(volume, "VOLUME_ID") == ["DEMO_0002"] * 3


@needs_corpus
@pytest.mark.slow
@pytest.mark.parametrize("name", ["A_3_RDR_SAWYER", "A_I0039", "A_I0046", "A_I1092"])
def test_a_real_index_is_refreshed_to_the_same_rows(tmp_path, name):
    [source] = (PDS3_CORPUS / "volumes").glob(f"EAR_{name}*")
    volume = shutil.copytree(source, tmp_path / "volume", copy_function=shutil.copyfile)
    (volume / "index").chmod(0o755)
    result = index(volume)
    assert [
        each.code for each in result.report.findings if each.code.startswith(("index", "checksum"))
    ] == []
    old, new = (Listing(str(each / "index/index.lbl"), str(each)) for each in (source, volume))
    assert old.columns.keys() <= new.columns.keys()
    ids = [{row.name: row.values for row in each.rows(["PRODUCT_ID"])} for each in (old, new)]
    assert ids[0] == ids[1]


@pytest.fixture
def bundle(tmp_path):
    convert(write_volume(tmp_path))
    return tmp_path / "out"


def unlisted(bundle):
    for path in [*bundle.rglob("collection_*"), *bundle.glob("bundle_*")]:
        path.unlink()
    return bundle


def add_product(bundle, stem, collection="data", version="1.0"):
    folder = bundle / collection
    folder.mkdir(exist_ok=True)
    text = (bundle / "data" / f"{FIRST}.xml").read_text().replace("2024-03-01T08", "2025-01-01T08")
    text = text.replace(f"data:{FIRST.lower()}", f"{collection}:{stem}").replace(
        ">1.0<", f">{version}<"
    )
    (folder / f"{stem}_{version}.xml").write_text(
        text.replace(f"{FIRST}.TAB", f"{stem}_{version}.tab")
    )
    shutil.copy(bundle / "data" / f"{FIRST}.TAB", folder / f"{stem}_{version}.tab")


def test_products_get_the_lists_that_a_conversion_gives_them(bundle, resources):
    root = pdscheck.read(bundle / "bundle_dust.xml").label.root
    given = {"title": root.value("//title"), "description": root.value("//description")}
    whole = contents(bundle)
    assert settled(unlisted(bundle), bundle=given | {"published": 2024}).exit_code == 0
    assert contents(bundle) == whole


def test_with_no_metadata_the_guesses_are_named(bundle):
    warnings = settled(unlisted(bundle)).outcomes[-1].warnings
    assert [each.rpartition(" ")[2] for each in warnings] == ["bundle.title", "bundle.published"]


def test_a_folder_of_products_becomes_a_bundle_but_a_collection_stays_one(bundle, tmp_path):
    flat = shutil.copytree(bundle / "data", tmp_path / "flat")
    assert len(settled(flat).outcomes) == 1
    assert len(settled(unlisted(flat)).outcomes) == 2
    assert len(settled(unlisted(bundle / "data")).outcomes) == 1


@pytest.mark.parametrize("by_hand", [False, True])
def test_a_refresh_keeps_words_and_secondary_members(bundle, by_hand):
    inventory, label = bundle / "data/collection_data.csv", bundle / "data/collection_data.xml"
    secondary = "S,urn:nasa:pds:other:data:x"
    inventory.write_bytes(f"{secondary}\r\n".encode() + inventory.read_bytes())
    comment = "<!-- <records>9</records> -->" * by_hand
    for path in (label, bundle / "bundle_dust.xml"):
        replace(path, "</title>", f", by us</title>{comment}")
    for path in bundle.glob(f"data/{SECOND}.*"):
        path.unlink()
    shutil.rmtree(bundle / "miscellaneous")
    add_product(bundle, "new")
    add_product(bundle, "extra", "data_derived")
    result = settled(bundle)
    lids = [f"P,{BUNDLE}:data:{stem.lower()}::1.0" for stem in (FIRST, MAP, "new")]
    assert members(inventory) == [secondary, *lids]
    assert "no longer listed" in result.outcomes[0].warnings[0]
    for path in (label, bundle / "bundle_dust.xml"):
        assert f", by us</title>{comment}" in path.read_text()
    root = pdscheck.read(bundle / "bundle_dust.xml").label.root
    assert root.value("//stop_date_time")[:4] == ("2024" if by_hand else "2025")
    assert ("its times are kept" in result.outcomes[-1].warnings[-1]) == by_hand
    listed = {each.text.split(":")[4] for each in root.all("Bundle_Member_Entry/lidvid_reference")}
    assert listed == {"data", "data_derived", "document"}


def test_a_newer_version_takes_the_place_of_the_older(bundle):
    add_product(bundle, "new", version="1.9")
    index(bundle)
    add_product(bundle, "new", version="1.10")
    replace(bundle / "data/collection_data.xml", "<version_id>1.0", "<version_id>2.0")
    index(bundle)
    assert members(bundle / "data/collection_data.csv")[3:] == [f"P,{BUNDLE}:data:new::1.10"]
    assert f"{BUNDLE}:data::2.0" in (bundle / "bundle_dust.xml").read_text()


def test_a_broken_label_keeps_its_row_and_fails_the_check(bundle):
    rows = members(bundle / "data/collection_data.csv")
    (bundle / "data" / f"{SECOND}.xml").write_text("")
    assert index(bundle).exit_code == 1
    assert members(bundle / "data/collection_data.csv") == rows


def test_a_broken_collection_label_is_not_replaced(bundle):
    (bundle / "data/collection_data.xml").write_text("")
    before = contents(bundle)
    assert (index(bundle).exit_code, contents(bundle)) == (2, before)


def test_products_of_two_bundles_are_refused(bundle):
    replace(unlisted(bundle) / "data" / f"{MAP}.xml", BUNDLE, "urn:nasa:pds:other")
    with pytest.raises(pdscheck.UsageError, match="it must hold one bundle"):
        index(bundle)


def test_a_bundle_goes_to_pds3_without_its_lists(bundle, tmp_path):
    index(bundle)
    result = generating.convert(bundle / "data", "pds3", output=tmp_path / "back")
    assert [each.state for each in result.outcomes] == ["written"] * 3


def test_the_command(tmp_path):
    done = run("index", write_volume(tmp_path, without_index()))
    assert (done.returncode, done.stdout.count("written: ")) == (0, 3)
    (tmp_path / "empty").mkdir()
    assert run("index", tmp_path / "empty").returncode == 2
