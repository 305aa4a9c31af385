"""Read the TOML files that users write, with errors that name the file and the key."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, NoReturn

from pdscheck.model import UsageError
from pdscheck.storage.reading import read_text


def nearest(name: str, valid: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest valid one, or else the choices."""
    import difflib

    choices = {each.lower(): each for each in valid}
    if close := difflib.get_close_matches(name.lower(), choices, n=1, cutoff=0.55):
        return f"did you mean '{choices[close[0]]}'?"
    listed = sorted(choices.values())
    return "expected one of " + ", ".join(listed[:20]) + (", ..." if len(listed) > 20 else "")


def load_toml(path: str) -> Section:
    return parse_toml(read_text(path), path)


def parse_toml(text: str, path: str) -> Section:
    try:
        return Section(tomllib.loads(text), path)
    except RecursionError:
        raise UsageError(f"{path}: not valid TOML: it is nested too deeply") from None
    except ValueError as error:
        raise UsageError(f"{path}: not valid TOML: {error}{_hint(text, str(error))}") from None


def _hint(text: str, error: str) -> str:
    place = re.search(r"line (\d+)", error)
    lines = text.split("\n")
    line = lines[int(place[1]) - 1] if place and int(place[1]) <= len(lines) else ""
    if re.search("[\u2018\u2019\u201c\u201d]", line):
        return "; use straight quotes, not curly ones"
    if "\u00a0" in line:
        return "; the line holds a no-break space"
    if "\\" in line:
        return "; put text with backslashes in single quotes"
    if re.search(r"=\s*[-+]?\d+,\d", line):
        return "; write a number with a decimal point, and with no comma"
    if re.search(r"[=\[,]\s*0\d+\s*(?:[,\]}#]|$)", line):
        return "; put a value with leading zeros in quotes"
    return f"; the line reads {line.strip()[:80]!r}" if line.strip() else ""


class Section:
    """A TOML table. A getter with no default, or None for one, demands its key."""

    def __init__(self, data: Mapping[str, Any], path: str, where: str = "") -> None:
        self.data = data
        self.path = path
        self.where = where

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def __iter__(self) -> Iterator[str]:
        return iter(self.data)

    def place(self, key: str) -> str:
        return ".".join(part for part in (self.where, key) if part)

    def fail(self, key: str, problem: str) -> NoReturn:
        raise UsageError(": ".join(part for part in (self.path, self.place(key), problem) if part))

    def only(self, *keys: str) -> None:
        for key in self.data:
            if key not in keys:
                self.fail(key, f"unknown key; {nearest(key, keys)}")

    def version(self, newest: int, default: int | None = None) -> int:
        if default is None and "version" not in self:
            self.fail("version", f"missing; begin the file with version = {newest}")
        version = self.integer("version", default)
        if not 1 <= version <= newest:
            self.fail("version", f"this pdscheck reads up to version {newest}, not {version}")
        return version

    def typed(self, key: str, kinds: tuple[type, ...], wanted: str, default: Any = None) -> Any:
        """The value if its type is exactly one of `kinds`, so that true is no number."""
        if key not in self.data:
            return self.fail(key, f"missing; expected {wanted}") if default is None else default
        value = self.data[key]
        if type(value) not in kinds:
            self.fail(key, f"expected {wanted}, found {value!r:.80}")
        return value

    def text(self, key: str, default: str | None = None) -> str:
        return str(self.typed(key, (str,), "text in quotes", default))

    def integer(self, key: str, default: int | None = None) -> int:
        return int(self.typed(key, (int,), "a whole number", default))

    def number(self, key: str, default: float | None = None) -> float:
        value: float = self.typed(key, (int, float), "a number", default)
        return value

    def flag(self, key: str, default: bool = False) -> bool:
        return bool(self.typed(key, (bool,), "true or false", default))

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        value = self.text(key, default)
        if key in self and value not in choices:
            self.fail(key, f"unknown value '{value}'; {nearest(value, choices)}")
        return value

    def texts(self, key: str) -> tuple[str, ...]:
        """A list of strings, or a single one; none if the key is absent."""
        value = self.typed(key, (str, list), "text or a list of texts", [])
        values = [value] if isinstance(value, str) else value
        if not all(isinstance(each, str) for each in values):
            self.fail(key, f"expected a list of texts in quotes, found {value!r:.80}")
        return tuple(values)

    def pattern(self, key: str, flags: int = 0) -> re.Pattern[str]:
        try:
            return re.compile(self.text(key), flags)
        except (re.error, OverflowError, RecursionError) as error:
            self.fail(key, f"not a valid regular expression: {error}")

    def section(self, key: str) -> Section:
        """The table under that key, empty if it is absent."""
        return Section(self.typed(key, (dict,), "a table", {}), self.path, self.place(key))

    def sections(self, key: str) -> list[Section]:
        """An array of tables, or a single one. Messages count them from 1."""
        value = self.typed(key, (list, dict), f"tables, each headed [[{self.place(key)}]]", [])
        tables = [value] if isinstance(value, dict) else value
        if not all(isinstance(each, dict) for each in tables):
            self.fail(key, f"expected a list of tables, found {value!r:.80}")
        return [
            Section(table, self.path, f"{self.place(key)}[{number}]")
            for number, table in enumerate(tables, 1)
        ]
