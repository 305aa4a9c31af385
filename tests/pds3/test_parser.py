import pvl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pdscheck import storage
from pdscheck.model import LimitExceeded
from pdscheck.pds3.detect import has_attached_label
from pdscheck.pds3.nodes import to_integer
from pdscheck.pds3.parser import parse_bytes, parse_definitions, parse_label
from tests.support.pds3 import variable_records, write

SFDU = b"CCSD3ZF0000100000001NJPL3IF0PDSX00000001"


def parse(text):
    return parse_bytes(text.replace("\n", "\r\n").encode("latin-1"), "A.LBL")


def faults(label):
    return [(each.code, each.variant, each.at.line) for each in label.findings]


@pytest.mark.parametrize(
    ("written", "items", "unit"),
    [
        ("007", ["007"], ""),
        ("1.10", ["1.10"], ""),
        ("-.5E+3 <KM/S>", ["-.5E+3"], "KM/S"),
        ("3\n  <M>", ["3"], "M"),
        ("16#FF7F#", ["16#FF7F#"], ""),
        ("N/A", ["N/A"], ""),
        ("ENDEAVOUR", ["ENDEAVOUR"], ""),
        ("'5:1'", ["5:1"], ""),
        ('" a /* b */ = "', ["a /* b */ ="], ""),
        ('"a-\nEND\nb"', ["a-\r\nEND\r\nb"], ""),
        ('""', [""], ""),
        ("2000-02-29T23:59:60.5Z", ["2000-02-29T23:59:60.5Z"], ""),
        ("2000-366T01", ["2000-366T01"], ""),
        ("12:30:00", ["12:30:00"], ""),
        ('(1 <M>, "a, b",\n X) /* c */', ["1", "a, b", "X"], ""),
        ("((1, 2), /* c */ (3, 4)) <M>", ["1", "2", "3", "4"], "M"),
        ("{}", [], ""),
    ],
)
def test_values_are_kept_as_written(written, items, unit):
    label = parse(f"A = {written}\nB = 2\nEND\n")
    first, second = label.root.children
    assert (label.findings, list(first.items), first.unit, second.text) == ((), items, unit, "2")


def test_blocks_nest_and_know_their_place():
    root = parse("OBJECT = T\n  GROUP = G\n    ^NS:P = 1\n  END_GROUP\nEND_OBJECT = T\nEND\n").root
    at = root.get("T/G/^NS:P").at
    assert (at.file, at.line, at.column, at.keyword) == ("A.LBL", 3, 5, "^NS:P")
    assert (root.get("T").kind, root.get("//G").kind) == ("OBJECT", "GROUP")


def test_places_are_right_far_into_a_label():
    root = parse("".join(f"{' ' * (n % 7)}K{n} = {n}\n" for n in range(3000))).root
    places = [(each.at.line, each.at.column) for each in reversed(root.children)]
    assert places == [(n + 1, n % 7 + 1) for n in reversed(range(3000))]


@pytest.mark.parametrize(
    ("line", "code", "variant"),
    [
        ("A = 1 = 2", "syntax.statement", "extra"),
        ("A = TWO WORDS", "syntax.statement", "extra"),
        ("A 1", "syntax.statement", "equals"),
        ("= 1", "syntax.statement", "keyword"),
        ("A =", "syntax.value", "missing"),
        ("A = 2#12#", "syntax.value", "based"),
        ("A = 1 <KM", "syntax.value", "unit"),
        ("A = (1, 2", "syntax.list", "unclosed"),
        ("A = (1 2)", "syntax.list", "comma"),
        ("A = (1, 2,)", "syntax.list", "comma"),
        ("A = (1,, 2)", "syntax.list", "comma"),
        ("A = (1, 2}", "syntax.list", "closer"),
        ("A = (((1)))", "syntax.list", "depth"),
        ('A = "open', "syntax.quote", "unclosed"),
        ('A = "say "so" then"', "syntax.quote", "inner"),
        ("A = 'open", "syntax.quote", "symbol"),
        ("A-B = 1", "syntax.name", ""),
        ("A:B:C = 1", "syntax.name", ""),
        ("Name = 1", "syntax.name_case", ""),
        ("A" * 31 + " = 1", "syntax.name_length", ""),
        ("A = B.DAT", "syntax.unquoted", ""),
        ("A = 1_000X-", "syntax.unquoted", ""),
        ("A = 1;", "syntax.extension", "semicolon"),
        ("A = 1 B = 2", "syntax.extension", "shared_line"),
        ("A = ()", "syntax.extension", "empty_sequence"),
        ("A = 3#12#", "syntax.extension", "based"),
        ("A = 2001-01-01T10:00:00+02", "syntax.extension", "zone"),
        ("/* open", "syntax.comment", "unclosed"),
        ("END_OBJECT = T", "syntax.block", "unopened"),
        ("A = 2001-02-29", "time.invalid", "value"),
        ("A = 2001-366", "time.invalid", "value"),
        ("A = 2001-01-01T12:00:60", "time.invalid", "value"),
        ("A = 2001-01-01T12:", "time.invalid", "form"),
        ("A = 2001-1-01", "time.invalid", "digits"),
        ("A = 0000-00-00", "time.zero", ""),
        ('A = "90\xb0"', "syntax.character", "non_ascii"),
        ('A = "\x1b"', "syntax.character", "control"),
        (f'A = "{"x" * 73}"', "syntax.line_length", ""),
    ],
)
def test_one_fault_is_one_finding_and_the_rest_is_read(line, code, variant):
    label = parse(f'Y = 1\n{line}\nZ = "last"\nEND\n')
    assert faults(label) == [(code, variant, 2)]
    assert (label.root.value("Y"), label.root.value("Z"), label.root.ended) == ("1", "last", True)


def test_a_line_may_have_80_bytes_and_any_trailing_blanks():
    assert parse(f'A = "{"x" * 72}"\nB = 1{" " * 200}\nEND\n').findings == ()


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("OBJECT = T\nEND_OBJECT = U", [("mismatch", 2)]),
        ("OBJECT = T\nEND_GROUP = T", [("mismatch", 2)]),
        ("OBJECT = T\nA = 1", [("unclosed", 1)]),
        ("OBJECT = T\nGROUP = G\nEND_OBJECT = T", [("unclosed", 2)]),
        ("OBJECT = COLUMN\nOBJECT = COLUMN\nEND_OBJECT", [("unclosed", 1)]),
    ],
)
def test_unbalanced_blocks(lines, expected):
    assert faults(parse(f"{lines}\nEND\n")) == [("syntax.block", *each) for each in expected]


@pytest.mark.parametrize(
    ("raw", "variant", "count"),
    [
        (b"A = 1\nB = 2\nEND\n", "lf", 3),
        (b"A = 1\rB = 2\rEND\r", "cr", 3),
        (b'A = "x\ny\nz"\r\nB = 2\r\nEND\r\n', "in_text", 2),
        (b'A = "x\ny"\r\nB = 2\nEND\r\n', "lf", 2),
    ],
)
def test_line_ends(raw, variant, count):
    label = parse_bytes(raw)
    assert [(f.code, f.variant, f.count) for f in label.findings] == [
        ("syntax.line_end", variant, count)
    ]
    assert label.root.value("B") == "2"


@pytest.mark.parametrize(
    ("raw", "variant"),
    [(b"", "empty"), (bytes(range(256)), "foreign"), ("A = 1".encode("utf-16"), "encoding")],
)
def test_what_is_no_label(raw, variant):
    label = parse_bytes(raw)
    assert (label.usable, faults(label)) == (False, [("syntax.not_a_label", variant, None)])


def test_a_byte_order_mark_is_named_and_passed():
    label = parse_bytes(b"\xef\xbb\xbfA = 1\r\nEND\r\n")
    [finding] = label.findings
    assert "byte order mark" in finding.message
    assert label.root.value("A") == "1"


def test_a_flood_of_faults_is_counted():
    label = parse("A =\n" * 5000)
    assert (len(label.findings), sum(each.count for each in label.findings)) == (101, 5000)


def test_only_the_head_of_a_data_file_is_read(tmp_path, monkeypatch):
    text = b'PDS_VERSION_ID = PDS3\r\nA = "' + b"END\r\n" * 20_000 + b'"\r\nB = 2\r\nEND\r\n'
    path = write(tmp_path / "A.IMG", text + b'"\0\xff' * 2**20)
    lengths, read = [], storage.Reader.read
    monkeypatch.setattr(storage.Reader, "read", lambda r, o, n: lengths.append(n) or read(r, o, n))
    label = parse_label(str(path))
    assert (label.raw, label.findings, label.root.value("B")) == (text, (), "2")
    assert sum(lengths) < 2**20


@pytest.mark.parametrize(
    "data", [b"\0\1\2" * 50_000, b"1.5, 2.5\r\n" * 50_000], ids=["binary", "text"]
)
def test_without_end_the_label_stops_where_the_data_start(tmp_path, data):
    text = b"PDS_VERSION_ID = PDS3\r\n"
    label = parse_label(str(write(tmp_path / "A.DAT", text + data)))
    assert (label.raw, label.root.ended) == (text, False)
    assert len(label.findings) <= 11


def test_a_label_in_variable_length_records():
    raw = variable_records(SFDU + b" = SFDU_LABEL", b'A = "x', b'y"', b"B = 12", b"END")
    label = parse_bytes(raw + variable_records(b"\0\1\2"))
    assert (label.raw, label.findings, label.root.get("B").at.line) == (raw, (), 4)
    assert [each.name for each in label.root.children] == ["A", "B"]


def test_a_dictionary_goes_on_after_each_end():
    root = parse_definitions(b"OBJECT = A\nEND_OBJECT\nEND\n" * 3)
    assert len(root.blocks) == 3


@pytest.mark.parametrize(
    "text", ["OBJECT = A\n" * 10_000, "A = " + "(" * 10_000], ids=["objects", "lists"]
)
def test_deep_nesting_is_refused(text):
    with pytest.raises(LimitExceeded, match="100 deep"):
        parse(text)


def test_a_huge_detached_label_is_refused_unread(tmp_path):
    with (tmp_path / "A.LBL").open("wb") as file:
        file.truncate(64 * 2**20 + 1)
    with pytest.raises(LimitExceeded, match="67,108,865 bytes"):
        parse_label(str(tmp_path / "A.LBL"))


@pytest.mark.slow
def test_a_million_statements_are_the_most():
    with pytest.raises(LimitExceeded, match="1,000,000 statements"):
        parse("A = 1\n" * 1_000_001)


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        (b"PDS_VERSION_ID = PDS3", True),
        (b"\r\n/* note */\r\n  PDS_VERSION_ID=PDS3", True),
        (SFDU + b"\r\n", True),
        (b"NJPL1I00PDS100000000 = SFDU_LABEL", True),
        (variable_records(SFDU + b" = SFDU_LABEL"), True),
        (b"CCSD1Z00000100000480NJPL1K00KL00", False),
        (b"Start a label with PDS_VERSION_ID = PDS3", False),
        (b"SIMPLE  =  T", False),
        (b"", False),
    ],
)
def test_attached_labels_are_recognised(head, expected):
    assert has_attached_label(head) is expected


@pytest.mark.parametrize(
    ("text", "value"),
    [("+07", 7), ("8.0", 8), ("16#fF#", 255), ("8.5", None), ("1_0", None), ("9" * 5000, None)],
    ids=lambda each: str(each)[:8],
)
def test_integers(text, value):
    assert to_integer(text) == value


NAMES = st.from_regex(r"K[A-Z0-9]{0,10}", fullmatch=True)
SCALARS = st.integers(-(10**9), 10**9) | st.text("abc=(){},/*<>'", min_size=1, max_size=8)
VALUES = SCALARS | st.lists(SCALARS, min_size=1, max_size=4)
TREES = st.recursive(
    st.dictionaries(NAMES, VALUES, min_size=1, max_size=4),
    lambda inner: st.dictionaries(NAMES, VALUES | inner, min_size=1, max_size=3),
    max_leaves=4,
)


def render(value):
    if isinstance(value, dict):
        return "".join(
            f"OBJECT = {name}\n{render(each)}END_OBJECT = {name}\n"
            if isinstance(each, dict)
            else f"{name} = {render(each)}\n"
            for name, each in value.items()
        )
    if isinstance(value, list):
        return f"({', '.join(map(render, value))})"
    return f'"{value}"' if isinstance(value, str) else str(value)


def as_texts(tree):
    if hasattr(tree, "keys"):
        return [(name, as_texts(each)) for name, each in tree.items()]
    return [str(each) for each in (tree if isinstance(tree, list) else [tree])]


def ours(node):
    return [
        (each.name, ours(each) if each.children else list(each.items)) for each in node.children
    ]


@given(TREES)
def test_both_of_our_paths_and_pvl_read_what_was_written(tree):
    text = render(tree) + "END\n"
    label = parse(text)
    assert label.findings == ()
    assert ours(label.root) == as_texts(tree) == as_texts(pvl.loads(text))
    # A comment before the equals sign keeps every statement off the fast path.
    assert ours(parse(text.replace(" = ", "/**/= ")).root) == as_texts(tree)


PIECES = [
    *"\"'(){}<>=,;^#: \r\n\0\xffA1-",
    "/*",
    "*/",
    "END",
    "OBJECT",
    "END_OBJECT",
    "A = ",
    "\r\n",
]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_text_gives_a_tree_or_findings(text):
    raw = text.encode("latin-1")
    label = parse_bytes(raw)
    assert label.usable or label.findings
    assert raw.startswith(label.raw)
    assert all(each.code and (each.at.line or 1) <= len(text) + 1 for each in label.findings)


@pytest.mark.parametrize(("rest", "lines"), [("", []), ("OBJECT = COLUMN\r\nEND_OBJECT\r\n", [4])])
def test_an_end_that_hides_columns_of_a_format_file(rest, lines):
    label = parse_bytes(f"OBJECT = COLUMN\r\nEND_OBJECT\r\nEND\r\n{rest}".encode(), "A.FMT")
    assert [each.at.line for each in label.findings if each.code == "syntax.block"] == lines
