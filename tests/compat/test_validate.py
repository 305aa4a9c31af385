"""`pdscheck validate` as a pipeline sees it."""

import hashlib
import json

import pytest
from lxml import etree

from tests.support import pds4
from tests.support.nasa import json_report, keys_of, validate
from tests.support.pds4 import COLLECTION, edit, write, write_collection, write_product
from tests.support.running import run

ROWS = [f"P,{COLLECTION}:{name}::1.0" for name in "abc"]


@pytest.fixture
def label(tmp_path, resources):
    return write_product(tmp_path / "a.tab")


@pytest.fixture
def top(tmp_path, resources):
    return pds4.write_bundle(tmp_path / "top").parent


def keys(*arguments):
    return keys_of(json_report(*arguments))


def test_help_and_version_succeed_and_bad_usage_exits_with_1():
    assert [validate(*each).exit_code for each in ([], ["-h"], ["-V"])] == [0, 0, 0]
    assert "--skip-content-validation" in validate("-h").stdout
    for arguments in (["--nonsense"], ["-D"], ["-u"]):
        result = validate(*arguments)
        assert (result.exit_code, result.stdout) == (1, "")
        assert result.stderr.startswith("pdscheck validate: ")


def test_what_could_not_be_checked_fails(tmp_path):
    label = write_product(tmp_path / "a.tab")
    assert validate(label).exit_code == 1
    assert "error.label.unresolvable_resource" in keys(label)


def test_targets_that_cannot_be_checked(tmp_path):
    other = write(tmp_path / "a.txt", "x")
    assert keys(tmp_path / "absent.xml") == ["error.label.missing_file"]
    assert keys(other) == ["error.label.bad_extension"]
    assert keys(tmp_path) == ["error.execution.no_products_found"]
    assert validate(tmp_path).exit_code == 1


def test_the_installed_command_writes_its_report(label, tmp_path):
    result = run("validate", "-t", label.as_uri(), "-s", "json", "-r", tmp_path / "report.json")
    assert (result.returncode, result.stdout) == (0, "")
    assert json.loads((tmp_path / "report.json").read_text())["summary"]["totalProducts"] == 1


def test_the_json_report(tmp_path, resources):
    label = write_product(tmp_path / "a.tab", b"x\r\n")
    report = json_report(label)
    [result] = report["productLevelValidationResults"]
    [content] = result["dataContents"]
    [message] = content["messages"]
    key = "error.table.field_value_data_type_mismatch"
    assert (result["status"], result["label"]) == ("FAIL", f"file:{label}")
    assert (result["lidvid"], result["messages"]) == (f"{COLLECTION}:a::1.0", [])
    assert content["dataFile"] == f"file:{tmp_path / 'a.tab'}"
    assert [message[name] for name in ("severity", "type", "record")] == ["ERROR", key, 1]
    assert report["summary"] == {
        "totalProducts": 1,
        "totalErrors": 1,
        "totalWarnings": 0,
        "productValidation": {"passed": "0", "failed": "1", "skipped": "0", "total": "1"},
        "referentialIntegrity": {"passed": "0", "failed": "0", "skipped": "0", "total": "0"},
        "messageTypes": [{"messageType": key, "total": "1"}],
    }


def test_text_and_xml_reports_keep_a_labels_text_as_text(label):
    edit(label, ">a.tab<", ">&lt;b&#x9b;.tab<")
    text = validate(label).stdout
    assert f"  FAIL: file:{label}" in text
    assert "ERROR  [error.label.missing_file]   line " in text
    assert "\x9b" not in text
    assert text.endswith("End of Report\n")
    root = etree.fromstring(validate("-s", "xml", label).stdout_bytes)
    assert "<b" in root.xpath("string(//message[@type='error.label.missing_file']/content)")
    assert int(root.findtext("summary/totalErrors")) == len(root.xpath("//message"))


def test_skipping_content_leaves_data_files_alone(label):
    label.with_suffix(".tab").unlink()
    assert keys(label) == ["error.label.missing_file"]
    assert keys("-D", label) == []


def test_membership_belongs_to_the_bundle_rule(top):
    write_collection(top / "data", ROWS)
    assert keys(top) == []
    report = json_report("-R", "pds4.bundle", top)
    assert keys_of(report) == ["error.integrity.member_not_found"]
    assert report["summary"]["productValidation"]["failed"] == "0"
    assert report["summary"]["referentialIntegrity"]["failed"] == "1"
    lenient = ("-R", "pds4.bundle", "--skip-strict-collection-membership", top)
    assert keys(*lenient) == ["warning.integrity.member_not_found"]
    assert keys("-v3", *lenient) == []


def test_members_in_other_folders(top, tmp_path):
    write_collection(top / "data", ROWS)
    more = write_product(tmp_path / "more" / "c.tab").parent
    options = ("-R", "pds4.bundle", "--alternate_file_paths", more, "--skip-product-validation")
    report = json_report(*options, top)
    assert keys_of(report) == ["info.validation.general"]
    assert report["summary"]["productValidation"]["skipped"] == "5"


@pytest.mark.parametrize("switch", ["-D", "--skip-product-validation"])
def test_a_lost_inventory_never_passes(top, switch):
    (top / "data" / "collection_data.csv").unlink()
    assert keys("-R", "pds4.bundle", switch, top) == ["error.label.missing_file"]


def test_superseded_labels_are_skipped(top):
    write_collection(top / "data", ROWS * 2, version="0.9", stem="collection_old")
    assert keys("-R", "pds4.bundle", "-v1", top) == ["info.integrity.unreferenced_file"]


def test_unlabelled_files_may_be_allowed(top):
    write(top / "notes.txt", "x")
    assert keys("-R", "pds4.bundle", top) == ["warning.file.not_referenced_in_label"]
    assert keys("-R", "pds4.bundle", "--allow-unlabeled-files", top) == []


def test_a_broken_label_in_a_folder_fails_but_other_xml_is_skipped(label, tmp_path):
    write(tmp_path / "table.xml", "<VOTABLE/>")
    write(tmp_path / "empty.xml", "")
    assert keys(tmp_path) == ["warning.label.not_understandable"]
    edit(label, "</title>", "")
    assert keys(tmp_path) == ["error.label.schema", "warning.label.not_understandable"]


def test_a_fault_that_the_archive_accepts_is_a_warning(label):
    edit(label, "2020-01-02", "2019-01-02")
    summary = json_report(label)["summary"]
    assert (summary["totalErrors"], summary["totalWarnings"]) == (0, 1)


def test_the_error_limit_ends_the_report_and_says_so(top):
    for name in "ab":
        (top / "data" / f"{name}.tab").unlink()
    summary = json_report("-E", 1, top)["summary"]
    assert summary["totalErrors"] == 1
    assert "limit of 1" in summary["notes"][-1]


def test_local_and_every_nth(top):
    assert json_report("-L", top)["summary"]["totalProducts"] == 1
    summary = json_report("-R", "pds4.bundle", "--everyN", 2, top)["summary"]
    assert (summary["totalProducts"], summary["messageTypes"]) == (2, [])


def test_a_checksum_manifest(label, tmp_path):
    own = hashlib.md5(label.read_bytes()).hexdigest()
    manifest = write(tmp_path / "sums", f"{own}  a.xml\n{'0' * 32}  a.tab\n")
    assert keys("-M", manifest, label) == ["error.label.checksum_mismatch"]


def test_pdf_faults_are_written_to_a_folder(tmp_path, resources):
    label = pds4.write_document(tmp_path / "doc" / "a.pdf", b"%PDF-1.4\n", "PDF/A")
    assert "error.pdf.file.not_pdfa_compliant" in keys("--pdf-error-dir", tmp_path, label)
    assert "a.pdf" in (tmp_path / "a.xml.pdfa.txt").read_text()


def test_a_pds3_volume_has_one_key(tmp_path):
    write(tmp_path / "A.LBL", "PDS_VERSION_ID = PDS3\r\nOBJECT = TABLE\r\n")
    assert keys("-R", "pds3.volume", tmp_path) == ["error.validation.invalid_label"]
