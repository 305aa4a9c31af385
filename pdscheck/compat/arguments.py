"""Read a command line, and the config files that it names, as NASA validate does."""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Iterator, Sequence

from pdscheck import storage
from pdscheck.compat.options import OPTIONS, Option, Request, apply
from pdscheck.model import UsageError

_BY_SHORT = {option.short: option for option in OPTIONS if option.short}
_BY_LONG = {option.long: option for option in OPTIONS}
_BY_KEY = {f"validate.{key}": option for option in OPTIONS for key in option.keys.split()}
_PROPERTY = re.compile(r"([^\s=:]+)\s*[=:]?\s*(.*)")


def parse(arguments: Sequence[str]) -> Request:
    """Options apply in the order given. Raises UsageError."""
    request = Request(help=not arguments)
    targets: list[str] = []
    from_config: set[str] = set()
    for option, written, values in _options_in(deque(arguments)):
        if option.long == "config":
            from_config |= _read_config(values[0], request)
        elif option.long == "target":
            targets += values
        else:
            if option.attribute in from_config and option.value.endswith("..."):
                setattr(request, option.attribute, [])
                from_config.remove(option.attribute)
            apply(option, values, request, written)
    request.targets = targets or request.targets
    if request.target_manifest:
        lines = storage.read_text(request.target_manifest).split("\n")
        request.targets += filter(None, map(str.strip, lines))
    if request.debug:
        request.verbose = 0
    return request


def _options_in(words: deque[str]) -> Iterator[tuple[Option, str, list[str]]]:
    while words:
        word = words.popleft()
        if word == "--":
            yield _BY_LONG["target"], word, list(words)
            return
        if not _is_option(word):
            yield _BY_LONG["target"], word, _split([word])
            continue
        option, attached = _recognise(word, words)
        values = [] if attached is None else [attached]
        several = option.value.endswith("...")
        while option.value and words and not _is_option(words[0]) and (several or not values):
            values.append(words.popleft())
        if option.value and not values:
            raise UsageError(f"{word} needs a value: {option.value}")
        yield option, f"--{option.long}", _split(values) if several else values or [""]


def _is_option(word: str) -> bool:
    return word.startswith("-") and word != "-" and not word[1:].isdecimal()


def _recognise(word: str, words: deque[str]) -> tuple[Option, str | None]:
    """A long option may have one dash, or be cut short; short ones may be run together."""
    name, equals, value = word.removeprefix("-").removeprefix("-").partition("=")
    attached = value if equals else None
    is_short = not word.startswith("--")
    if exact := (_BY_SHORT.get(name) if is_short else None) or _BY_LONG.get(name):
        return exact, attached
    fitting = [option for option in OPTIONS if name and option.long.startswith(name)]
    if len(fitting) == 1:
        return fitting[0], attached
    if fitting:
        raise UsageError(f"{word} could be {' or '.join(f'--{each.long}' for each in fitting)}")
    first = _BY_SHORT.get(name[:1]) if is_short else None
    if first and first.value:
        return first, word[2:]
    if first and name[1] in _BY_SHORT:
        words.appendleft(f"-{word[2:]}")
        return first, None
    raise UsageError(f"{word} is no option of validate; -h lists them")


def _split(values: list[str]) -> list[str]:
    """Commas part values, except in the name of a file that exists."""
    parts = (
        part.strip() if "," in value else part
        for value in values
        for part in ([value] if os.path.exists(value) else value.split(","))
    )
    return [part for part in parts if part]


def _read_config(path: str, request: Request) -> set[str]:
    """Apply a file of Java properties, and give the attributes that it set."""
    text = re.sub(r"(?m)^[ \t]*[#!].*", "", storage.read_text(path))
    text = re.sub(r"(?<!\\)\\\n[ \t]*", "", text)
    applied = set()
    for line in filter(None, map(str.strip, text.split("\n"))):
        match = _PROPERTY.fullmatch(line)
        if not match or match[1] not in _BY_KEY:
            raise UsageError(f"{path}: {(match[1] if match else line)[:80]!r} is no known key")
        option, value = _BY_KEY[match[1]], re.sub(r"\\([\\:= #!])", r"\1", match[2])
        values = _split([value]) if option.value.endswith("...") else [value]
        apply(option, values, request, f"{path}: {match[1]}")
        applied.add(option.attribute)
    if not applied:
        raise UsageError(f"{path}: the config file sets nothing")
    return applied
