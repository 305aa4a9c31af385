import pytest

from pdscheck import storage
from tests.support.running import codes, findings
from tests.support.volume import FIRST, SOUND, edit, listing, md5, save, volume_files

TABLE = f"DATA/{FIRST}.TAB"
SUMS = ["checksum", "file.checksum"]


def with_sums(files, form="{md5}  {name}\n", name="INDEX/CHECKSUM.TAB", head=""):
    lines = (form.format(md5=md5(v), MD5=md5(v).upper(), name=k) for k, v in files.items())
    return files | {name: (head + "".join(lines)).encode()}


@pytest.mark.parametrize(
    ("form", "name", "head"),
    [
        ("{md5}  {name:<40}\r\n", "INDEX/CHECKSUM.TAB", ""),
        ("{MD5} *./{name}\n", "MD5SUMS.TXT", "# made by md5sum\n\n"),
        ('"{name:<40}","{md5}"\r\n', "INDEX/MD5.TAB", ""),
        ("MD5 ({name}) = {md5}\n", "VOLUME.MD5", ""),
        ("{md5}  demo_0001/{name}\n", "demo_0001_md5.txt", ""),
        ("{md5}  ../{name}\n", "INDEX/CHECKSUMS.TXT", "PDS_VERSION_ID = PDS3\r\nEND\r\n"),
    ],
)
def test_each_common_form_catches_a_changed_digit(tmp_path, form, name, head):
    files = with_sums(volume_files(), form, name, head)
    assert codes(save(tmp_path, files), select=SUMS) == []

    edit(files, TABLE, "251.5", "251.6")
    [found] = findings(save(tmp_path, files), select=SUMS)
    assert (found.code, found.at.file) == ("file.checksum", str(tmp_path / TABLE))
    assert (found.found, found.expected) == (md5(files[TABLE]), md5(volume_files()[TABLE]))


def test_a_table_of_more_columns_is_read_by_its_label(tmp_path):
    files = volume_files()
    rows = [
        {"FILE_SPECIFICATION_NAME": name, "MD5_CHECKSUM": md5(data), "SIZE": str(len(data))}
        for name, data in files.items()
    ]
    files |= listing(rows, "CHECKSUM", "CHECKSUM_TABLE", None)
    assert codes(save(tmp_path, files), select=SUMS) == []
    edit(files, TABLE, "251.5", "251.6")
    assert codes(save(tmp_path, files), select=SUMS) == ["file.checksum"]


@pytest.mark.parametrize("name", ["AAREADME.TXT", "LABEL/DUST.FMT", f"DATA/{FIRST}.LBL"])
def test_labels_and_texts_are_compared_too(tmp_path, name):
    files = with_sums(volume_files())
    files[name] += b"\r\n"
    assert codes(save(tmp_path, files), select=SUMS) == ["file.checksum"]


def test_the_table_must_cover_the_volume(tmp_path):
    files = with_sums(volume_files())
    files["ERRATA.TXT"] = files.pop("AAREADME.TXT")
    files["INDEX/CHECKSUM.TAB"] += b"123abc  DATA/SHORT.TAB\n"
    assert sorted(codes(save(tmp_path, files), select=SUMS)) == [
        "checksum.absent_file",
        "checksum.syntax",
        "checksum.unlisted",
    ]


def test_other_sums_are_incomplete_and_a_text_about_sums_is_nothing(tmp_path):
    files = volume_files() | {"MD5INFO.TXT": b"How to check.\n"}
    assert codes(save(tmp_path, files), select=SUMS) == []
    files = with_sums(files, "{md5}{md5}  {name}\n")
    assert codes(save(tmp_path, files), select=SUMS) == ["checksum.unusable"]


def test_no_file_is_hashed_twice_and_none_without_content(monkeypatch):
    hashed, md5_of = [], storage.md5_of
    monkeypatch.setattr(storage, "md5_of", lambda path: hashed.append(path) or md5_of(path))
    assert codes(SOUND, content=False) == hashed == []
    assert codes(SOUND) == []
    assert hashed
    assert not [path for path in hashed if "DATA" in path.removeprefix(str(SOUND))]
