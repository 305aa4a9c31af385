"""Sound inputs for each fuzz target to start from."""

import json
import re
import tomllib
from pathlib import Path

import pdscheck
from tests.support import fits, pds3
from tests.support import telemetry as tm

EXAMPLES = Path(__file__).parents[2] / "examples"
PROFILES = ("acs", "alice", "marsis", "tes")


def odl():
    """Labels of DATA.DAT, which may include A.FMT."""
    bits = pds3.block("BIT_COLUMN", NAME="B", BIT_DATA_TYPE="BOOLEAN", START_BIT=1, BITS=3, ITEMS=3)
    ranged = {"VALID_MAXIMUM": 9, "MINIMUM": 0, "MISSING_CONSTANT": "16#FF#", "SCALING_FACTOR": 2}
    number = pds3.column("N", "MSB_INTEGER", 1, 4, ITEMS=2, ITEM_BYTES=2, ITEM_OFFSET=2, **ranged)
    flags = pds3.column("F", "LSB_BIT_STRING", 5, 2, bits, BIT_MASK="2#111#")
    inner = pds3.column("R", "VAX_REAL", 1, 4, OFFSET=1.5, FORMAT='"F5.2"')
    container = pds3.block("CONTAINER", inner, NAME="C", START_BYTE=7, BYTES=4, REPETITIONS=2)
    field = pds3.block("FIELD", NAME="A", FIELD_NUMBER=1, DATA_TYPE="ASCII_REAL", BYTES=4, ITEMS=2)
    sheet = {"ROWS": 2, "ROW_BYTES": 16, "FIELDS": 1, "FIELD_DELIMITER": '"COMMA"'}
    core = {"CORE_ITEMS": "(2,2,2)", "CORE_ITEM_BYTES": 2, "CORE_ITEM_TYPE": "PC_INTEGER"}
    suffix = {"SUFFIX_ITEMS": "(1,0,1)", "SUFFIX_BYTES": 4, "CORE_NULL": -1, "CORE_BASE": 0}
    element = pds3.block("ELEMENT", NAME="E", DATA_TYPE="IEEE_REAL", BYTES=4, START_BYTE=1)
    array = pds3.block("ARRAY", element, NAME="A", AXES=2, AXIS_ITEMS="(2,3)")
    objects = [
        pds3.table(number, flags, container, rows=4, row_bytes=14, ROW_PREFIX_BYTES=2),
        pds3.image(2, 4, BANDS=2, LINE_SUFFIX_BYTES=4, MEAN=1, MEDIAN=1, CHECKSUM=9, **ranged),
        pds3.block("SPREADSHEET", field, **sheet),
        pds3.block("QUBE", AXES=3, AXIS_NAME="(SAMPLE,LINE,BAND)", **core, **suffix),
        pds3.block("HISTOGRAM", ITEMS=4, ITEM_BYTES=4, DATA_TYPE="VAX_INTEGER"),
        pds3.block("COLLECTION", array, NAME="C", BYTES=24),
        pds3.block("HEADER", BYTES=16, RECORDS=1, HEADER_TYPE="FITS"),
        array,
    ]
    for index, each in enumerate(objects):
        kind = ("FIXED_LENGTH", "STREAM", "UNDEFINED", "VARIABLE_LENGTH")[index % 4]
        pointer = {f"_{each.split()[2]}": ('("DATA.DAT", 1)', '("DATA.DAT", 2 <BYTES>)')[index > 3]}
        records = {"RECORD_TYPE": kind, "RECORD_BYTES": 16, "FILE_RECORDS": 4}
        yield pds3.label(each, **records, **pointer).encode()
    for path in sorted(EXAMPLES.glob("pds3-sound/**/*.[LC][BA][LT]")):
        text = re.sub(rb'"\w+\.(TAB|IMG)"', b'"DATA.DAT"', path.read_bytes())
        yield text.replace(b"DUST.FMT", b"A.FMT")
    yield (EXAMPLES / "marsis/sound/GEO_SS2_TRK_CMP_EDR_1886.DAT").read_bytes()
    yield (EXAMPLES / "alice/sound/RA_040419231832_CNT0_ENG.LBL").read_bytes()


def fits_files():
    image = fits.primary((4, 2), 16, BZERO=32768, BSCALE=1, BLANK=0, DATASUM="0", CHECKSUM="0")
    names = {"TTYPE1": "A", "TDIM2": "(2,2)", "TNULL1": 0, "TSCAL1": 2, "TZERO1": 1, "THEAP": 62}
    yield image
    yield fits.primary() + fits.table(2, 31, "I", "4E", "3A", "9X", "1PB(2)", **names)
    yield fits.primary() + fits.table(1, 8, "I3", "F4.1", kind="TABLE", TBCOL1=1, TBCOL2=5)
    yield image + fits.extension("IMAGE", (2, 2, 2), -32, EXTNAME="MORE", BUNIT="K")
    yield fits.primary((0, 2), 8, GROUPS=True, PCOUNT=1, GCOUNT=2)


def delimited():
    yield b'1,2.5,2020-01-01T00:00:00Z,"a, b"\r\n-2,1e3,2020-001T23:59:60Z,c\r\n'
    yield b'id,flux [W],time,note\r\n007,2.5,2020-01-01,"say ""so"""\r\n8,,2020-01-02,NaN\r\n'
    yield b"\xef\xbb\xbfTitle\n\nn;T (\xc2\xb0C)\n1;2,5\n\n2;1.234,5\n"
    yield b"# note\nA\tB\nkm\ts\n1\t\xe9\n2\ttrue\n"
    yield b"  N   X    NAME\n--- ----- ----\n  1  2.50 a b\n 22 -1.00 cd\n"
    yield "sep=|\r\na|b\r\n1|2\r\n".encode("utf-16")


def telemetry():
    for channel in (tm.NIR, tm.MIR):
        blocks = [tm.command(channel), tm.system(channel), *tm.frame(channel, sizes=(2, 0, 4)) * 2]
        yield b"".join(tm.records(channel, tm.packets(blocks)))
        yield b"".join(tm.records(channel, tm.packets(tm.observation(channel)[:8])))
    yield b"".join(tm.records(tm.TIRVIM, [*tm.interferogram(points=1200), tm.dump()]))
    yield tm.short_record() + tm.long_record()


def profiles():
    """The first entries of each kind in each built-in file, with just what they refer to."""
    for name in PROFILES:
        paths = sorted((Path(pdscheck.__file__).parent / "profiles" / name).glob("*.toml"))
        files = [tomllib.loads(path.read_text("utf-8")) for path in paths]
        for file in files:
            for key, entries in file.items():
                if isinstance(entries, list) and isinstance(entries[0], dict):
                    for entry in entries[:: len(entries) // 2 + 1]:
                        body = _with_references(f"[[{key}]]\n{_keys(entry)}", files)
                        yield f"# {name}\nversion = 1\n{body}".encode()


def _with_references(body, files):
    """Later definitions refer to earlier ones, so each list is searched from its end."""
    for section in ("kinds", "parts", "settings", "requirements"):
        text = ""
        for file in reversed(files):
            for names, lines in reversed(list(_definitions(file, section))):
                if any(re.search(rf"\b{re.escape(each)}\b", body + text) for each in names):
                    text = lines + text
        body += text if section == "parts" else f"[{section}]\n{text}"
    return body


def _definitions(file, section):
    if section != "parts":
        for key, value in file.get(section, {}).items():
            short = {"section": "1", "summary": "A."} if section == "requirements" else value
            yield [key], _keys({key: short})
        return
    for each in (*file.get("parts", ()), *file.get("names", ())):
        part = {"of": each.get("of", "{stem}"), "pattern": each.get("pattern", "")}
        yield re.findall(r"\(\?P<(\w+)>", part["pattern"]), f"[[parts]]\n{_keys(part)}"


def _keys(table):
    return "".join(f"{json.dumps(key)} = {_inline(value)}\n" for key, value in table.items())


def _inline(value):
    if isinstance(value, dict):
        return "{" + ", ".join(_keys(value).splitlines()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return json.dumps(value, default=str)
