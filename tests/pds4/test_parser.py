import gzip

import pytest

from pdscheck.model import LimitExceeded, Severity
from pdscheck.pds4.parser import parse_label
from tests.support.pds4 import NAMESPACE, write
from tests.support.running import codes


def product(body="", prolog=""):
    return f'{prolog}<Product_Observational xmlns="{NAMESPACE}">{body}</Product_Observational>'


@pytest.fixture
def parse(tmp_path):
    return lambda content: parse_label(str(write(tmp_path / "a.xml", content)))


def outcome(label):
    return label.usable, [finding.code for finding in label.findings]


def test_nodes_give_names_values_units_and_lines(parse):
    label = parse(product('\n<A>\n<b unit="km"> 7 </b><m:b xmlns:m="urn:m">8</m:b></A>'))
    first, second = label.root.all("A/b")
    assert outcome(label) == (True, [])
    assert (first.text, first.unit, first.at.line, first.at.keyword) == ("7", "km", 3, "b")
    assert (second.name, second.namespace, first.attributes) == ("b", "urn:m", {"unit": "km"})
    assert label.root.value("//b") == "7"
    assert [node.name for node in label.root.descendants()] == ["A", "b", "b"]


@pytest.mark.parametrize("cut", ["<!-- -->", "<?note x?>", "<![CDATA[]]>"])
def test_markup_inside_a_value_does_not_cut_it(parse, cut):
    label = parse(product(f"<n>1{cut}28</n>", '<?xml-model href="a.sch"?>'))
    assert label.root.value("n") == "128"
    assert label.root.element.getprevious().target == "xml-model"


@pytest.mark.parametrize("content", ["", " \n", "<a>", b"\x89PNG", gzip.compress(b"<a/>", mtime=0)])
def test_what_is_not_xml_is_unusable(parse, content):
    assert outcome(parse(content)) == (False, ["xml.syntax"])


def test_a_syntax_error_has_its_line(parse):
    [finding] = parse(product("\n\n<title>A & B</title>")).findings
    assert (finding.code, finding.at.line) == ("xml.syntax", 3)


@pytest.mark.parametrize("entity", ['"text"', 'SYSTEM "other.txt"'])
def test_a_doctype_is_refused(parse, tmp_path, entity):
    write(tmp_path / "other.txt", "text")
    label = parse(product("<title>&e;</title>", f"<!DOCTYPE p [<!ENTITY e {entity}>]>"))
    assert outcome(label) == (False, ["xml.doctype"])


def test_an_external_dtd_is_not_read(parse, tmp_path):
    broken = write(tmp_path / "broken.dtd", "<!ELEMENT")
    label = parse(f'<!DOCTYPE catalog SYSTEM "{broken}"><catalog/>')
    assert outcome(label) == (False, ["label.foreign"])


def test_nested_entities_do_not_expand(parse):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    label = parse(product("<t>&e12;</t>", f'<!DOCTYPE p [<!ENTITY e0 "x">{entities}]>'))
    assert outcome(label) == (False, ["xml.doctype"])


def test_a_product_in_the_wrong_namespace_is_an_error_and_not_foreign(parse, tmp_path):
    parse(product("<Identification_Area/>").replace("http:", "https:"))
    write(tmp_path / "table.xml", "<VOTABLE/>")
    assert codes(tmp_path) == ["xml.namespace"]


@pytest.mark.parametrize(
    ("declared", "text", "codec", "expected"),
    [
        ("utf-8", "é", "utf-8-sig", []),
        ("UTF-8", "é", "latin-1", [Severity.DEFAULT]),
        ("UTF-8", "e", "utf-16", [Severity.DEFAULT]),
        ("ISO-8859-1", "é", "latin-1", [Severity.DEFAULT]),
        ("ISO-8859-1", "e", "latin-1", [Severity.WARNING]),
    ],
)
def test_only_utf8_is_right(parse, declared, text, codec, expected):
    label = parse(product(text, f'<?xml version="1.0" encoding="{declared}"?>').encode(codec))
    assert [(f.code, f.severity) for f in label.findings] == [("xml.encoding", s) for s in expected]


def test_nesting_is_limited(parse):
    assert parse(product("<a>" * 99 + "</a>" * 99)).usable
    for depth in (100, 10_000):
        with pytest.raises(LimitExceeded, match="100 deep"):
            parse(product("<a>" * depth + "</a>" * depth))


@pytest.mark.parametrize("unit", ["<a/>", "ten bytes."])
def test_enormous_labels_are_refused(parse, unit):
    with pytest.raises(LimitExceeded):
        parse(product(unit * 1_100_000))
