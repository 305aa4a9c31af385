"""Hostile products. Each builder writes one into a folder, and gives the label to name."""

import os
import random
import re
from typing import NamedTuple

from tests.support import fits, pds3, pds4
from tests.support.counts import write_counts

HUGE = 10**18
SECRET = "a text that must stay unread"
NOISE = random.Random(1).randbytes(5000)


class Case(NamedTuple):
    build: object
    code: str
    """The finding that names the cause; none if the product is sound."""
    standard: str


CASES = {}
COSTLY = {}


def case(standard, code, into=CASES, **variants):
    """Register a builder, once for each named argument if it takes one."""

    def register(build):
        name = f"{standard}_{build.__name__.rstrip('34')}"
        for key, value in variants.items():
            into[f"{name}_{key}"] = Case(lambda folder, v=value: build(folder, v), code, standard)
        if not variants:
            into[name] = Case(build, code, standard)
        return build

    return register


def write_neighbour(folder, standard):
    """A sound product that sorts after every hostile one."""
    if standard == "pds3":
        return write_counts(folder / "ZSOUND.TAB")
    return pds4.write_product(folder / "zsound.tab")


def _table3(folder, structure='"A.FMT"'):
    table = pds3.table(rows=1, row_bytes=4, COLUMNS=1, _STRUCTURE=structure)
    return pds3.write_detached(folder / "A.DAT", bytes(4), table, record_bytes=4)


def _secret(folder):
    return pds3.write(folder.parent / "secret.txt", SECRET)


def _in_place_of(path, make):
    path.unlink(missing_ok=True)
    make(path)
    return path


def _loop(path):
    path.symlink_to("other")
    path.with_name("other").symlink_to(path.name)


ODD = {"fifo": os.mkfifo, "folder": os.mkdir, "loop": _loop}


@case("pds3", "syntax.not_a_label", empty=b"", binary=NOISE, zeros=bytes(5000))
@case("pds3", "syntax.quote", cut=b'PDS_VERSION_ID = PDS3\r\nOBJECT = TABLE\r\nNAME = "CO')
@case("pds3", "input.limit", objects="OBJECT = A\r\n" * 10_000, lists="A = " + "(" * 10_000)
def label3(folder, content):
    return pds3.write(folder / "A.LBL", content)


@case("pds4", "xml.syntax", empty=b"", binary=NOISE, zeros=bytes(5000))
@case("pds4", "xml.syntax", cut=pds4.label("Product_Observational", "urn:nasa:pds:a:b:c")[:500])
def label4(folder, content):
    return pds4.write(folder / "a.xml", content)


@case("pds4", "input.limit", just_over=101, far_over=10_000)
def nesting(folder, depth):
    label = pds4.write_product(folder / "a.tab")
    return pds4.edit(label, "<title>", "<a>" * depth + "</a>" * depth + "<title>")


@case("pds3", "input.limit", suffix=".LBL")
@case("pds4", "input.limit", suffix=".xml")
def oversized(folder, suffix):
    label = pds4.write(folder / f"a{suffix}", f'<Product_Observational xmlns="{pds4.NAMESPACE}">')
    os.truncate(label, 2**26 + 1)
    return label


@case("pds3", "pointer.circular", itself="A", pair="B")
def format_circle(folder, included):
    pds3.write(folder / "A.FMT", f'^STRUCTURE = "{included}.FMT"\r\n')
    pds3.write(folder / "B.FMT", '^STRUCTURE = "A.FMT"\r\n')
    return _table3(folder)


@case("pds3", "input.limit", doubling=(60, 2), tenfold=(9, 10), chain=(1000, 1))
def format_files(folder, shape):
    levels, width = shape
    for level in range(levels):
        pds3.write(folder / f"F{level}.FMT", f'^STRUCTURE = "F{level + 1}.FMT"\r\n' * width)
    pds3.write(folder / f"F{levels}.FMT", pds3.column("A", "MSB_INTEGER", 1, 4))
    return _table3(folder, '"F0.FMT"')


@case("pds3", "input.limit", doubling=40)
def format_containers(folder, levels):
    for level in range(levels):
        places = {
            "START_BYTE": 1,
            "BYTES": 4,
            "REPETITIONS": 1,
            "_STRUCTURE": f'"F{level + 1}.FMT"',
        }
        pds3.write(folder / f"F{level}.FMT", pds3.block("CONTAINER", NAME="C", **places) * 2)
    pds3.write(folder / f"F{levels}.FMT", pds3.column("A", "MSB_INTEGER", 1, 4))
    return _table3(folder, '"F0.FMT"')


@case("pds3", "object.extent", huge=HUGE)
@case("pds3", "object.count", negative=-2, text="many")
def rows3(folder, count):
    label = write_counts(folder / "A.TAB")
    text = re.sub(rb"(\n *ROWS *= *)3", rb"\g<1>%s" % str(count).encode(), label.read_bytes())
    return pds3.write(label, text)


@case("pds4", "object.extent", huge=HUGE)
@case("pds4", "label.number", negative=-2, text="many")
def rows4(folder, count):
    table = pds4.character_table(count, 3, pds4.field("n", 1, 1))
    return pds4.write_product(folder / "a.tab", b"7\r\n", table)


@case("pds3", "object.extent")
def huge_image(folder):
    return pds3.write_detached(folder / "A.IMG", bytes(4), pds3.image(HUGE, HUGE), record_bytes=4)


@case("pds4", "object.extent")
def huge_array(folder):
    return pds4.write_product(folder / "a.img", bytes(4), pds4.array((HUGE, HUGE), "SignedMSB2"))


@case("pds3", "layout.outside")
def huge_items(folder):
    column = pds3.column("N", "MSB_INTEGER", 1, HUGE, ITEMS=HUGE, ITEM_BYTES=1)
    table = pds3.table(column, rows=1, row_bytes=4)
    return pds3.write_detached(folder / "A.DAT", bytes(4), table, record_bytes=4)


@case("pds4", "table.fields")
def huge_repetitions(folder):
    table = pds4.delimited_table(1, pds4.group(HUGE, None, None, pds4.field("n")))
    return pds4.write_product(folder / "a.csv", b"7\r\n", table)


@case("pds3", "syntax.end")
def cut_attached_label(folder):
    path = pds3.write_attached(folder / "A.IMG", bytes(16), pds3.image(2, 4), record_bytes=8)
    return pds3.write(path, path.read_bytes().partition(b"OBJECT")[0])


@case("pds4", "xml.doctype", wide="utf-16")
def encoded_entity(folder, codec):
    label = entity(folder, "SYSTEM")
    return pds3.write(label, label.read_text().replace("UTF-8", codec).encode(codec))


@case("pds4", "xml.doctype", expansion="", external="SYSTEM", parameter="%")
def entity(folder, kind):
    address = _secret(folder).as_uri()
    levels = "".join(f'<!ENTITY e{n} "{f"&e{n + 1};" * 10}">' for n in range(12))
    subset = {
        "": f'{levels}<!ENTITY e12 "ha">',
        "SYSTEM": f'<!ENTITY e0 SYSTEM "{address}">',
        "%": f'<!ENTITY % p SYSTEM "{address}">%p;',
    }[kind]
    label = pds4.edit(pds4.write_product(folder / "a.tab"), "<title>", "<title>&e0;")
    return pds4.edit(label, "<Product_", f"<!DOCTYPE Product_Observational [{subset}]><Product_")


CLIMBS = {"up": "../secret.txt", "absolute": "{}", "detour": "x/../../secret.txt"}


@case("pds3", "file.missing", **CLIMBS, vms="[-]secret.txt", backslash="..\\secret.txt")
def pointer(folder, name):
    return write_counts(folder / "A.TAB", _TABLE=f'"{name.format(_secret(folder))}"')


@case("pds3", "file.missing", **CLIMBS)
def include(folder, name):
    return _table3(folder, f'"{name.format(_secret(folder))}"')


@case("pds4", "file.missing", **CLIMBS)
def file_name(folder, name):
    return pds4.edit(pds4.write_product(folder / "a.tab"), "a.tab", name.format(_secret(folder)))


@case("pds3", "file.missing", **ODD)
def data3(folder, make):
    return _in_place_of(write_counts(folder / "A.TAB").with_suffix(".TAB"), make).with_suffix(
        ".LBL"
    )


@case("pds4", "file.missing", **ODD)
def data4(folder, make):
    label = pds4.write_product(folder / "a.tab")
    _in_place_of(folder / "a.tab", make)
    return label


@case("pds3", "file.missing", **ODD)
def format_file(folder, make):
    _in_place_of(folder / "A.FMT", make)
    return _table3(folder)


@case("pds4", "file.missing", **ODD)
def inventory(folder, make):
    label = pds4.write_collection(folder, [f"P,{pds4.COLLECTION}:zsound::1.0"])
    _in_place_of(label.with_suffix(".csv"), make)
    return label


@case("pds3", "file.unreadable", fifo=os.mkfifo)
@case("pds3", "file.missing", loop=_loop)
def odd_label3(folder, make):
    return _in_place_of(folder / "A.LBL", make)


@case("pds4", "file.unreadable", fifo=os.mkfifo)
@case("pds4", "file.missing", loop=_loop)
def odd_label4(folder, make):
    return _in_place_of(folder / "a.xml", make)


@case("pds3", "", suffix=".LBL")
@case("pds4", "", suffix=".xml")
def folder_as_label(folder, suffix):
    (folder / f"a{suffix}").mkdir()
    (folder / "up").symlink_to("..")
    (folder / "here").symlink_to(".")
    return folder / f"a{suffix}"


@case("pds3", "file.unreadable", fifo=os.mkfifo)
def volume_description(folder, make):
    return _in_place_of(folder / "VOLDESC.CAT", make)


@case("pds3", "file.missing")
def undecodable_name3(folder):
    label = write_counts(folder / os.fsdecode(b"\xe9t\xff") / "A.TAB")
    label.with_suffix(".TAB").rename(label.with_name(os.fsdecode(b"\xff.TAB")))
    return label.rename(label.with_name(os.fsdecode(b"\xfe\xff.LBL")))


@case("pds4", "file.missing")
def undecodable_name4(folder):
    label = pds4.write_product(folder / os.fsdecode(b"\xe9t\xff") / "a.tab")
    label.with_suffix(".tab").rename(label.with_name(os.fsdecode(b"\xff.tab")))
    return label.rename(label.with_name(os.fsdecode(b"\xfe\xff.xml")))


_IMAGE = fits.primary((4, 2))
BROKEN_FITS = {
    "negative_axis": fits.primary((4, -2), data=bytes(16)),
    "huge_axis": fits.primary((4, HUGE), data=bytes(16)),
    "many_axes": fits.primary((4, 2), NAXIS=999_999_999),
    "text_axis": fits.primary((4, 2), NAXIS1="four"),
    "odd_bitpix": fits.primary((4, 2), BITPIX=0),
    "no_end": _IMAGE.replace(b"END", b"   "),
    "cut_extension": _IMAGE + fits.table(1, 2, "I")[:480],
    "huge_heap": _IMAGE + fits.table(1, 2, "I", PCOUNT=HUGE),
    "many_fields": _IMAGE + fits.table(1, 2, "I", TFIELDS=HUGE),
    "huge_repeat": _IMAGE + fits.table(1, 2, f"{HUGE}I"),
}


@case("pds3", "fits.structure", **BROKEN_FITS)
def fits3(folder, data):
    objects = (pds3.block("HEADER", BYTES=2880, HEADER_TYPE="FITS"), pds3.image(2, 4))
    places = {"_IMAGE": '("A.FIT", 37)'}
    return pds3.write_detached(folder / "A.FIT", data, *objects, record_bytes=80, **places)


@case("pds4", "fits.structure", **BROKEN_FITS)
def fits4(folder, data):
    objects = (pds4.header(2880), pds4.array((2, 4), "SignedMSB2", offset=2880))
    return pds4.write_product(folder / "a.fits", data, *objects)


@case("pds3", "input.limit", COSTLY, faulty="a = 1 2\n", sound="A = 1\r\n")
def million_statements(folder, line):
    return pds3.write(folder / "A.LBL", "PDS_VERSION_ID = PDS3\r\n" + line * 1_100_000)


@case("pds3", "syntax.name_case", COSTLY, lf="\n", comments="/**/\n")
def blank_lines3(folder, line):
    blanks = line * (60_000_000 // len(line))
    return pds3.write(folder / "A.LBL", f"PDS_VERSION_ID = PDS3\r\n{blanks}a = 1\r\nEND\r\n")


@case("pds4", "file.missing", COSTLY)
def blank_lines4(folder):
    label = pds4.write_product(folder / "a.tab")
    (folder / "a.tab").unlink()
    return pds4.write(label, label.read_text().replace(">\n<", ">" + "\n" * 800_000 + "<"))


@case("pds4", "input.limit", COSTLY, elements="<a/>")
def millions_of(folder, markup):
    label = pds4.write_product(folder / "a.tab")
    return pds4.edit(label, "<title>", markup * (60_000_000 // len(markup)) + "<title>")


@case("pds3", "input.limit", COSTLY)
def missing_files3(folder):
    pointers = {f"_T{n}_TABLE": f'"F{n}.TAB"' for n in range(100_000)}
    return pds3.write(folder / "A.LBL", pds3.label(**pointers))


@case("pds4", "input.limit", COSTLY)
def missing_files4(folder):
    area = pds4.element("File_Area_Observational", pds4.element("File", file_name="f{}.tab"))
    areas = "\n".join(map(area.format, range(100_000)))
    return pds4.edit(pds4.write_product(folder / "a.tab"), "<File_Area", f"{areas}<File_Area")


@case("pds3", "object.extent", COSTLY)
def stream_pointers(folder):
    pds3.write(folder / "A.TXT", "a line of text\r\n" * 19_998)
    pointers = {f"_T{n}_HEADER": f'("A.TXT", {n + 1})' for n in range(20_000)}
    objects = (pds3.block(f"T{n}_HEADER", BYTES=16, HEADER_TYPE="TEXT") for n in range(20_000))
    return pds3.write(folder / "A.LBL", pds3.label(*objects, RECORD_TYPE="STREAM", **pointers))
