"""Write the draft's TOML, with a comment wherever a person must decide."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from pdscheck.model import Product
from pdscheck.profiles.drafting import naming
from pdscheck.profiles.drafting.samples import (
    HEADINGS,
    MOST_CODES,
    Grid,
    Sample,
    SampledTable,
    Seen,
    is_plain,
)
from pdscheck.profiles.quantities import as_time, folded
from pdscheck.profiles.selectors import name_key

_OPENING = """\
# A draft, made from {count} sample product{s}. It says only what was seen there:
# go through it with the ICD, and correct or delete each guess.
version = 1
name = {name}
title = {name}
document = ""  # the ICD's title and issue"""
_REQUIREMENTS = """\
# Give these the ICD's ids and sections, and split them as finely as you want to report.
[requirements]
ID-1 = { section = "", summary = "Files are named by the pattern." }
ID-2 = { section = "", summary = "The label has the required keywords." }
ID-3 = { section = "", summary = "Keywords have their fixed values, and agree with the name." }
ID-4 = { section = "", summary = "A product has its objects, and a table its columns." }
ID-5 = { section = "", summary = "Values lie in their ranges.", severity = "warning" }"""
_NAME, _KEYWORDS, _VALUES, _LAYOUT, _RANGES = range(1, 6)
_OF_ONE_PRODUCT = re.compile(
    r"^\^|TIME|DATE|CLOCK|RECORDS|CHECKSUM|PRODUCT_(ID|NAME|VERSION)|FILE_NAME|ORBIT|NOTE|DESC"
    r"|COMMENT|TITLE|LOGICAL_IDENTIFIER|/VERSION_ID|ITUDE|ANGLE|DISTANCE|DURATION"
)
_LID = "Identification_Area/logical_identifier"
_LONGEST_VALUE = 120


def quoted(text: str) -> str:
    if text.isprintable() and "\\" in text and "'" not in text:
        return f"'{text}'"
    return '"' + "".join(map(_in_quotes, text)) + '"'


def _in_quotes(character: str) -> str:
    """TOML has no way to write a byte that is not UTF-8."""
    if character.isprintable():
        return "\\" + character if character in '"\\' else character
    point = 0xFFFD if "\ud800" <= character <= "\udfff" else ord(character)
    return f"\\u{point:04x}" if point <= 0xFFFF else f"\\U{point:08x}"


def _key(text: str) -> str:
    return text if re.fullmatch("[A-Za-z0-9_-]+", text) else quoted(text)


def _list(texts: Iterable[str]) -> str:
    members = [quoted(each) for each in texts]
    if sum(map(len, members)) < 70:
        return f"[{', '.join(members)}]"
    return "[\n" + "".join(f"  {each},\n" for each in members) + "]"


def _one_or_list(texts: Sequence[str]) -> str:
    return quoted(texts[0]) if len(texts) == 1 else _list(texts)


def draft(products: Iterable[Product], name: str) -> str:
    samples = [Sample.of(each) for each in products]
    prefix = re.sub("[^A-Z0-9]+", "-", name.upper()).strip("-") or "ICD"
    groups = _groups(samples)
    blocks = [
        _OPENING.format(name=quoted(name), count=len(samples), s="s" * (len(samples) != 1)),
        *_selection(samples),
        _REQUIREMENTS.replace("ID-", f"{prefix}-"),
    ]
    if len(groups) > 1:
        kinds = (
            f"{kind} = {{ standard = {quoted(members[0].standard)}, "
            f"stem.pattern = {quoted(naming.loose_pattern(members))} }}"
            for kind, members in groups.items()
        )
        pattern = quoted(naming.loose_pattern(samples))
        blocks += [
            "# The samples are of several kinds, told apart by name.\n[kinds]\n" + "\n".join(kinds),
            f'[[names]]\nid = "{prefix}-{_NAME}"\nof = "{{stem}}"\npattern = {pattern}  # guess',
        ]
    for kind, members in groups.items():
        blocks += _Kind(prefix, kind if len(groups) > 1 else "", members).blocks()
    return "\n\n".join(blocks) + "\n"


def _groups(samples: list[Sample]) -> dict[str, list[Sample]]:
    """Samples of one kind have names of one form, or else the same objects and layouts."""
    by_name: dict[object, list[Sample]] = {}
    for each in samples:
        by_name.setdefault((each.standard, naming.form_of(each.names["stem"])), []).append(each)
    by_contents: dict[object, list[Sample]] = {}
    for members in by_name.values():
        contents = {(m.standard, m.objects, tuple(t.layout for t in m.tables)) for m in members}
        by_contents.setdefault(frozenset(contents), []).extend(members)
    groups: dict[str, list[Sample]] = {}
    for members in by_contents.values():
        word = "_".join(re.findall("[a-z]+", members[0].names["stem"].lower())[:3]) or "product"
        taken = word in (*groups, "outside")
        groups[f"{word}_{len(groups) + 1}" if taken else word] = members
    return groups


def _selection(samples: list[Sample]) -> Iterator[str]:
    def seen(path: str) -> list[str]:
        return sorted({text for each in samples for text in each.values.get(path, ())})

    data_sets = {
        naming.literal(re.sub(r"V\d+\.\d+$", "", each)) + ".*" for each in seen("DATA_SET_ID")
    }
    collections = {naming.literal(each.rpartition(":")[0]) + ":.*" for each in seen(_LID)}
    patterns = (("data_set_id", data_sets), ("lid", collections))
    if lines := [f"{key} = {quoted('|'.join(sorted(each)))}" for key, each in patterns if each]:
        yield "# Used once the profile is installed as a plug-in.\n[select]\n" + "\n".join(lines)


class _Kind:
    def __init__(self, prefix: str, kind: str, samples: list[Sample]) -> None:
        self.prefix = prefix
        self.kind = kind
        self.samples = samples
        self.pattern, self.parts = naming.name_pattern(samples)

    def entry(self, table: str, number: int, *lines: str, when: str = "") -> str:
        when = self.kind or when
        head = (f"[[{table}]]", f'id = "{self.prefix}-{number}"', when and f'when = "{when}"')
        return "\n".join(filter(None, (*head, *lines)))

    def blocks(self) -> Iterator[str]:
        first = self.samples[0]
        yield self.entry(
            "names", _NAME, 'of = "{stem}"', f"pattern = {quoted(self.pattern)}  # guess"
        )
        common = [key for key in first.values if all(key in each.values for each in self.samples)]
        common = [key for key in common if is_plain(key)]
        if common:
            yield self.entry(
                "keywords", _KEYWORDS, f"required = {_list(common)}", when=first.standard
            )
        expected = [line for key in common if (line := self._expected(key))]
        if any(not line.startswith("#") for line in expected):
            yield "# Guesses. Those that are commented out may well differ in other products.\n" + (
                self.entry("keywords", _VALUES, *expected, when=first.standard)
            )
        objects = [
            name
            for name in dict.fromkeys(first.objects)
            if name and is_plain(name) and all(name in each.objects for each in self.samples)
        ]
        if objects:
            yield self.entry(
                "objects", _LAYOUT, f"required = {_list(objects)}", when=first.standard
            )
        yield from self._tables()

    def _expected(self, key: str) -> str:
        values = [each.values[key] for each in self.samples]
        start = f"expect.{_key(key)} = "
        if key in self.parts:
            return start + f'"{{part.{self.parts[key]}}}"'
        for reference in () if key.startswith("^") else ("stem", "data_file", "file"):
            names = [[folded(each.names.get(reference, "\0"))] for each in self.samples]
            if names == [list(map(folded, each)) for each in values]:
                return start + f'"{{{reference}}}"'
        texts = list(dict.fromkeys(" ".join(each.split()) for each in values[0]))
        if key == _LID and len({each[0].rpartition(":")[0] for each in values if each}) == 1:
            return (
                start[:-3]
                + f".pattern = {quoted(naming.literal(texts[0].rpartition(':')[0]) + ':.+')}"
            )
        usable = texts and all(
            len(each) < _LONGEST_VALUE and each.isprintable() and not re.search(r"[{}]|\.\.", each)
            for each in texts
        )
        if not usable or any(each != values[0] for each in values):
            return ""
        if _OF_ONE_PRODUCT.search(key.upper()) or as_time(texts[0]) is not None:
            return f"# {start}{quoted(texts[0])}" if len(texts) == 1 and key[0] != "^" else ""
        return start + _one_or_list(texts)

    def _tables(self) -> Iterator[str]:
        every = [table for each in self.samples for table in each.tables]
        by_name: dict[str, list[SampledTable]] = {}
        for table in every:
            by_name.setdefault(folded(table.name), []).append(table)
        if len({each.layout for each in every}) == 1:
            by_name = {"": every}
        for name, tables in by_name.items():
            layout = tables[0].layout
            if any(each.layout != layout for each in tables) or (name and not is_plain(name)):
                yield f"# The tables called {quoted(tables[0].name)} differ, so none is drafted."
                continue
            chosen = name and f"object = {quoted(tables[0].name)}"
            yield self.entry(
                "layouts",
                _LAYOUT,
                chosen,
                f'form = "{layout.form}"',
                f"row_bytes = {layout.row_bytes}" if layout.row_bytes else "",
                _grid(layout.grid),
            )
            if ranges := list(_ranges(tables)):
                yield (
                    "# Guesses: only what the samples hold. Put the ICD's limits in their place.\n"
                    + (self.entry("fields", _RANGES, chosen, *ranges))
                )


def _grid(grid: Grid) -> str:
    used = [index for index in range(len(HEADINGS)) if any(row[index] for row in grid)]
    rows = [[row[index] for index in used] for row in (HEADINGS, *grid)]
    if not all(map(any, rows)):
        return ""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (" | ".join(map(str.ljust, row, widths)).rstrip(" |") for row in rows)
    return "columns = '''\n" + "\n".join(lines) + "\n'''"


def _ranges(tables: list[SampledTable]) -> Iterator[str]:
    names = [name for name, _ in tables[0].columns]
    keys = list(map(name_key, names))
    for rank, name in enumerate(names):
        seen = Seen()
        for table in tables:
            seen.take(table.columns[rank][1])
        by_name = re.fullmatch(r"[\w.-]+", name) and keys.count(keys[rank]) == 1
        key = _key(name if by_name else f"column {rank + 1}")
        if values := _values(seen):
            yield f"expect.{key} = {values}  # guess" + ("" if by_name else f", for {quoted(name)}")


def _values(seen: Seen) -> str:
    if seen.texts:
        texts = [each.decode("latin-1") for each in sorted(seen.texts)]
        is_code = len(texts) <= MOST_CODES and seen.count >= 2 * len(texts)
        plain = all(each.isascii() and is_plain(each) for each in texts)
        return f"[{', '.join(map(quoted, texts))}]" if is_code and plain else ""
    if not (math.isfinite(seen.low) and math.isfinite(seen.high)):
        return ""
    return f'"{_outward(seen.low, -1)}..{_outward(seen.high, 1)}"'


def _outward(value: float, direction: int) -> str:
    """A real is rounded away from the middle of its range, to six digits."""
    if isinstance(value, int):
        return str(value)
    text = f"{value:.6g}"
    if (float(text) - value) * direction < 0:
        text = f"{float(text) + direction * 10 ** (math.floor(math.log10(abs(value))) - 5):.6g}"
    return (
        text
        if math.isfinite(float(text)) and (float(text) - value) * direction >= 0
        else repr(value)
    )
