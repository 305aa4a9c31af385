"""Read the metadata file and `--set`, and say what is wrong with them."""

from __future__ import annotations

import datetime
import json
import math
import os
import re
import tomllib
from collections.abc import Iterable, Mapping
from typing import Any

from pdscheck import storage
from pdscheck.generate.origins import Origins
from pdscheck.generate.request import Metadata, Path
from pdscheck.model import UsageError
from pdscheck.storage.toml import Section, parse_toml

VERSION = 1

_TEXT = ((str,), "text in quotes")
_NAME = ((str, int), "text in quotes")
_COUNT = ((int,), "a whole number")
_VALUE = ((str, int, float), "a number or text")
_LIST = ((list,), "a list")
_TIME = ((str, int, datetime.date, datetime.datetime), "a time")
_CONTEXT = ((str, dict, list), "a LID, a name, {lid, name, type} or a list of these")
_MEANING = dict.fromkeys(("name", "description", "unit"), _TEXT) | dict.fromkeys(
    ("scale", "offset", "missing", "invalid", "valid_minimum", "valid_maximum"), _VALUE
)
_FIXED_KEYS: Mapping[str, Mapping[str, tuple[tuple[type, ...], str]]] = {
    "product": {
        **dict.fromkeys(("title", "id"), _NAME),
        **dict.fromkeys(("description", "kind", "version", "authors"), _TEXT),
        **dict.fromkeys(("start", "stop", "created", "published"), _TIME),
        **dict.fromkeys(("display_vertical", "display_horizontal"), _TEXT),
        "attach": ((bool,), "true or false"),
    },
    "pds4": {
        **dict.fromkeys(("collection", "lid", "model", "purpose", "processing_level"), _TEXT),
        **dict.fromkeys(("investigation", "host", "instrument", "target"), _CONTEXT),
        "references": _LIST,
    },
    "bundle": {
        **dict.fromkeys(("lid", "title", "description", "authors"), _TEXT),
        "published": _TIME,
    },
    "text": {
        **dict.fromkeys(("delimiter", "decimal", "encoding"), _TEXT),
        **dict.fromkeys(("header_line", "first_line"), _COUNT),
        **dict.fromkeys(("names", "widths"), _LIST),
    },
    "layout": {
        **dict.fromkeys(("format", "type"), _TEXT),
        **dict.fromkeys(("offset", "row_bytes", "bytes"), _COUNT),
        **dict.fromkeys(("shape", "axes", "columns"), _LIST),
    },
    "template": dict.fromkeys(("pds3", "pds4"), _TEXT),
}
_NAMED_KEYS = {"fields": _MEANING | {"type": _TEXT, "format": _TEXT}, "objects": _MEANING}
_SECTIONS = (*_FIXED_KEYS, *_NAMED_KEYS, "pds3", "extra")
_PDS3_KEYWORD = re.compile(r"\^?(?:[A-Za-z]\w*:)?[A-Za-z]\w*", re.ASCII)
_LONG_BARE_TIME = re.compile(r"=\s*\d{4}-\d\d-\d\d[T ][\d:]+\.\d{7}")


def load_metadata(
    meta: Path | Mapping[str, Any] | None = None,
    values: Mapping[str, Any] | Iterable[str] = (),
    origins: Origins | None = None,
) -> Metadata:
    """A metadata file, or its contents, with single keys or `KEY=VALUE` laid over it.

    `origins` learns where each key was given. Raises UsageError.
    """
    origins = origins or Origins()
    if meta is None or isinstance(meta, Mapping):
        given = validated(Section(_plain(meta or {}), "metadata"), os.getcwd())
    else:
        given = _from_file(os.fspath(meta), origins)
    pairs = values.items() if isinstance(values, Mapping) else map(_setting, values)
    for key, value in pairs:
        origins.add(key, "--set")
        given = merged(given, validated(Section(_nested(key, value), "--set"), os.getcwd()))
    return given


def _from_file(path: str, origins: Origins) -> Metadata:
    text = storage.read_text(path)
    if long := _LONG_BARE_TIME.search(text):
        line = text.count("\n", 0, long.start()) + 1
        raise UsageError(
            f"{path}, line {line}: put a time with over 6 decimals in quotes, or TOML drops some"
        )
    top = Section(parse_toml(text, path).data, "metadata")
    origins.add_file(path, text)
    with origins.naming(otherwise=path):
        return validated(top, os.path.dirname(os.path.abspath(path)))


def _plain(value: Any) -> Any:
    """Also takes in what pvl loads."""
    if isinstance(value, Mapping):
        return {str(key): _plain(each) for key, each in value.items()}
    if hasattr(value, "units"):
        return f"{value.value} <{value.units}>"
    if isinstance(value, set | frozenset):
        return sorted(map(_plain, value), key=str)
    return list(map(_plain, value)) if isinstance(value, list | tuple) else value


def _setting(setting: str) -> tuple[str, Any]:
    key, equals, text = (part.strip() for part in setting.partition("="))
    if not equals:
        raise UsageError(f"--set {setting}: expected KEY=VALUE, as in product.title=Spectrum")
    section, _, name = key.partition(".")
    kinds = _FIXED_KEYS.get(section, {}).get(name, _VALUE)[0]
    try:
        value = tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return key, text
    is_number = type(value) in (int, float) and section in ("pds3", "extra", "text", "layout")
    keeps_its_digits = is_number and str(value) == text and type(value) in kinds
    structured = type(value) in kinds and type(value) in (list, dict, bool)
    structured |= type(value) is list and section in ("pds3", "extra")
    return key, value if keeps_its_digits or structured or type(value) is str else text


def _nested(key: str, value: Any) -> dict[str, Any]:
    section, _, rest = key.partition(".")
    if not rest:
        raise UsageError(f"--set {key}: name the section too, as in product.title")
    if section in _NAMED_KEYS and "." in rest:
        name, _, attribute = rest.rpartition(".")
        return {section: {name.strip('"'): {attribute: value}}}
    return {section: {rest: value}}


def validated(top: Section, folder: str) -> Metadata:
    """The sections as plain data. `folder` is where the files that they name are."""
    top.version(VERSION, VERSION)
    top.only("version", *_SECTIONS)
    data = {name: _checked(top, name) for name in top if name != "version"}
    if "format" in data.get("layout", ()):
        data["layout"]["format"] = os.path.join(folder, data["layout"]["format"])
    return data


def _checked(top: Section, name: str) -> dict[str, Any]:
    if name == "template" and isinstance(path := top.data[name], str):
        return {"pds4" if ".xml" in path else "pds3": path}
    section = top.section(name)
    if name in _FIXED_KEYS:
        return _typed(section, _FIXED_KEYS[name])
    if name in _NAMED_KEYS:
        return {each: _typed(section.section(each), _NAMED_KEYS[name]) for each in section}
    if name == "extra":
        return {key: _value(section, key, each) for key, each in section.data.items()}
    for keyword, value in section.data.items():
        if not _PDS3_KEYWORD.fullmatch(keyword):
            section.fail(keyword, "a keyword has only letters, digits and underscores")
        if isinstance(value, dict) or value == []:
            section.fail(keyword, "expected text, a number, a time or a list of these")
    return {key.upper(): _value(section, key, each) for key, each in section.data.items()}


def _typed(section: Section, keys: Mapping[str, tuple[tuple[type, ...], str]]) -> dict[str, Any]:
    section.only(*keys)
    return {key: _value(section, key, section.typed(key, *keys[key])) for key in section}


def _value(section: Section, key: str, value: Any) -> Any:
    if isinstance(value, list):
        return [_value(section, key, each) for each in value]
    if isinstance(value, dict):
        return {name: _value(section, key, each) for name, each in value.items()}
    if isinstance(value, datetime.date | datetime.time):
        text = re.sub(r"(\.\d{3})000", r"\1", value.isoformat())
        return text.replace("+00:00", "Z")
    if isinstance(value, float) and not math.isfinite(value):
        section.fail(key, f"a label cannot hold {value}")
    if value is not None and not isinstance(value, str | int | float):
        section.fail(key, f"expected text or a number, found {value!r:.80}")
    return "NULL" if value is None else value


def merged(*layers: Metadata) -> dict[str, dict[str, Any]]:
    """Later layers win, key by key."""
    result: dict[str, dict[str, Any]] = {}
    for layer in layers:
        for name, section in layer.items():
            target = result.setdefault(name, {})
            if name in _NAMED_KEYS:
                target.update({key: {**target.get(key, {}), **section[key]} for key in section})
            else:
                target.update(section)
    return result


def stub(missing: Mapping[str, str]) -> str:
    """A metadata file in which only the values are left to fill in."""
    sections: dict[str, list[str]] = {}
    for key, wanted in missing.items():
        section, _, name = key.partition(".")
        if section in _NAMED_KEYS:
            owner, _, name = name.rpartition(".")
            section = f"{section}.{json.dumps(owner)}"
        name = name if re.fullmatch(r"[\w-]+", name, re.ASCII) else json.dumps(name)
        sections.setdefault(section, []).append(f'{name} = ""  # {" ".join(wanted.split())}')
    blocks = ["\n".join([f"[{section}]", *lines]) for section, lines in sections.items()]
    return "\n\n".join([f"version = {VERSION}", *blocks]) + "\n"
