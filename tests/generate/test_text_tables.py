"""Text tables as people save them."""

from pathlib import Path

import pytest

from tests.support.generating import independent, label, refusal, types, written

PLAIN = "id,temp,place\n007,1.5,Orl\u00e9ans\n012,-20,Paris\n"


def saved(tmp_path, text, name="t.csv", encoding="utf-8"):
    (tmp_path / name).write_bytes(text.encode(encoding))
    return tmp_path / name


def columns(product):
    [table] = independent(product)
    return {
        name: [getattr(each, "strip", lambda each=each: each)() for each in table[name].tolist()]
        for name in table.data.dtype.names
    }


@pytest.mark.parametrize(
    ("text", "encoding", "is_kept"),
    [
        (PLAIN, "utf-8", True),
        (PLAIN.replace("\n", "\r\n"), "utf-8", True),
        (PLAIN.replace(",", ";"), "utf-8", True),
        (PLAIN.replace(",", "\t"), "utf-8", True),
        (PLAIN.replace(",", "|"), "utf-8", True),
        ("Weather, as measured\n\n" + PLAIN, "utf-8", True),
        ("Weather,,\n,,\n" + PLAIN, "utf-8", True),
        ("# a, b, c\n" + PLAIN, "utf-8", True),
        ("# " + PLAIN, "utf-8", True),
        (PLAIN, "utf-8-sig", False),
        (PLAIN, "utf-16", False),
        (PLAIN, "cp1252", False),
        (PLAIN.rstrip(), "utf-8", False),
        (PLAIN.replace("\n", "\r"), "utf-8", False),
        (PLAIN.replace("\n", "\r\n", 1), "utf-8", False),
        (PLAIN.replace("ans\n", "ans\n\n,,\n") + "\n", "utf-8", False),
        (PLAIN.replace(",", ";").replace("1.5", "1,5"), "utf-8", False),
        (PLAIN.replace(",Paris", ', "Paris"'), "utf-8", False),
    ],
)
def test_each_way_of_saving_gives_the_same_values(tmp_path, text, encoding, is_kept):
    source = saved(tmp_path, text, encoding=encoding)
    product = written(label(source))
    assert columns(product) == {
        "id": ["007", "012"],
        "temp": [1.5, -20.0],
        "place": ["Orl\u00e9ans", "Paris"],
    }
    assert source.read_bytes() == text.encode(encoding)
    assert Path(product.files[0].path).samefile(source) == is_kept


def test_types_come_from_every_row(tmp_path):
    rows = "1,1,1,2007-02-25T00:00:00Z,true\n" * 40_000
    result = label(saved(tmp_path, f"a,b,c,d,e\n{rows}2,2.5,x,2007-02-25T00:00:00,false\n"))
    assert types(written(result).tables[0]) == {
        "a": "ASCII_Integer",
        "b": "ASCII_Real",
        "c": "ASCII_String",
        "d": "ASCII_Date_Time_YMD",
        "e": "ASCII_Boolean",
    }
    assert result.outcomes[0].warnings == ("c is labelled as text, because line 40002 has 'x'",)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b\n1,2\n3,4\n5\n", "line 4 has 1 cells"),
        ('a,b\n1,"x\ny"\n2,z\n3,z\n', "line 2: a cell holds a line break"),
        ('a,b\n1,"say ""x"""\n', "line 2: a cell holds a double quote"),
        ("a;b\n1,234;2\n", "text.decimal"),
        ("a;b\n1,5;2.500\n", "text.decimal"),
        ("a;b\n12.000;x\n3;y\n", "a has numbers with a point, which may mark"),
        ("a\tb\n12.000\t1.234,5\n", "a has numbers with a point, which may mark"),
        ("a,b\n1,x\n2,y\0\n", "line 3: b holds the control character"),
        ("a,b\n1,2\t\n", "line 2: b holds the control character"),
        ("temp\n1,5\n2,5\n", "line 1 (temp) does not fit"),
        ("t,v\ns,K\n1,2\n", "text.first_line"),
        ("a,b\n", "no rows"),
        ("", "empty"),
    ],
)
def test_what_is_ambiguous_or_forbidden_is_refused_with_no_output(tmp_path, text, cause):
    assert cause in refusal(label(saved(tmp_path, text)))
    assert not (tmp_path / "pds4").exists()


def test_two_encodings_in_one_file_are_refused(tmp_path):
    (tmp_path / "t.csv").write_bytes(b"a,b\n1,\xc3\xa9\n2,\xe9\n")
    assert "line 3 is not in UTF-8" in refusal(label(tmp_path / "t.csv"))


@pytest.mark.parametrize("cell", ["\uff11\uff12", "\u22122", "2\xa0", "5%", "1D3", "4 Mar 2007"])
def test_a_value_that_pds_cannot_read_is_text_with_a_warning(tmp_path, cell):
    result = label(saved(tmp_path, f"a,b\n1,{cell}\n"))
    assert "String" in types(written(result).tables[0])["b"]
    assert result.outcomes[0].warnings == (f"b is labelled as text, because line 2 has {cell!r}",)


@pytest.mark.parametrize(
    ("text", "values", "warnings"),
    [
        ("1,bad\n2,3\n", {}, ["line 1 is taken for"]),
        ("1,bad\n2,3\n", {"text.header_line": 1}, []),
        ("a,b\nx,1\ny,2\nTotal,3\n", {}, ["line 4 is labelled "]),
        ("a,b\n007,1\n", {"fields.a.type": "integer"}, []),
        ("a;b\n12.000;0.125\n", {}, []),
        ("a;b\n12.000;1\n", {"text.decimal": "."}, []),
    ],
)
def test_a_doubt_is_told_until_it_is_settled(tmp_path, text, values, warnings):
    result = label(saved(tmp_path, text), values=values)
    assert written(result)
    assert [each[:19] for each in result.outcomes[0].warnings] == warnings


def test_hints_settle_what_is_ambiguous(tmp_path):
    hints = {"text.decimal": ",", "text.header_line": 1, "text.first_line": 3}
    source = saved(tmp_path, "t;v\ns;K\n1,234;n/a\n2,000;7\n")
    product = written(label(source, values={**hints, "fields.v.missing": "n/a"}))
    assert Path(product.files[0].path).read_text() == "t;v\ns;K\n1.234;n/a\n2.000;7\n"
    assert types(product.tables[0]) == {"t": "ASCII_Real", "v": "ASCII_Integer"}


@pytest.mark.parametrize("last", ["x", '"x"'])
def test_blanks_in_place_of_a_number_are_mended(tmp_path, last):
    product = written(label(saved(tmp_path, f"a,b,c\n1, ,{last}\n2,3,y\n")))
    assert Path(product.files[0].path).read_text() == "a,b,c\n1,,x\n2,3,y\n"


def test_a_first_row_of_numbers_is_data(tmp_path):
    assert columns(written(label(saved(tmp_path, "1,2.5\n3,\n"))))["COLUMN_1"] == [1, 3]


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("  N      X NAME\n  1   2.50 ab\n 10 -13.25 c\n", "character"),
        ("N X NAME\r\n--- ---\r\n  1   2.50 ab\r\n 10 -13.25 c \r\n", "character"),
        ("N X NAME\n1 2.50 ab\n10 -13.25 c\n", "delimited"),
    ],
)
def test_blanks_divide_columns(tmp_path, text, form):
    source = saved(tmp_path, text, "t.txt")
    product = written(label(source))
    assert product.tables[0].form == written(label(source, "pds3")).tables[0].form == form
    assert columns(product) == {"N": [1, 10], "X": [2.5, -13.25], "NAME": ["ab", "c"]}


def test_widths_divide_columns_that_touch(tmp_path):
    source = saved(tmp_path, "123.5\n456.5\n", "t.tab")
    product = written(label(source, values={"text.widths": [2, 3], "text.names": ["a", "b"]}))
    assert columns(product) == {"a": [12, 45], "b": [3.5, 6.5]}
    assert "goes on after" in refusal(label(source, values={"text.widths": [2, 2]}))


def test_pds3_gets_cr_lf_and_refuses_accents(tmp_path):
    product = written(label(saved(tmp_path, "a,b\n1,x\n"), "pds3"))
    assert Path(product.files[0].path).read_bytes() == b"a,b\r\n1,x\r\n"
    assert "row 1 of table has characters beyond ASCII" in refusal(
        label(saved(tmp_path, PLAIN, "u.csv"), "pds3")
    )
