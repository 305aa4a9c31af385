"""The rules that a profile writes in Python, for what its vocabulary cannot say."""

from __future__ import annotations

import hashlib
import importlib
import inspect
import os
import sys
import types
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pdscheck import storage
from pdscheck.data.subscribers import Subscriber
from pdscheck.model import (
    DataObject,
    File,
    Finding,
    Location,
    PdscheckError,
    Product,
    Severity,
    Standard,
    UsageError,
)
from pdscheck.profiles.book import BUILT_IN_KINDS, Book
from pdscheck.profiles.sources import is_built_in
from pdscheck.profiles.view import View
from pdscheck.rules import Delivery, Partners, Rule, general_rules
from pdscheck.storage.toml import nearest

RuleFunction = Callable[[Any, View], Iterable[Any]]

NOT_TESTED = object()
"""Yielded by a rule whose requirements are tested only as far as it calls `view.tested`."""

_SUBJECTS = (Product, File, DataObject, Delivery, Partners)
_ITEMS = (Finding, Subscriber, Partners)
_PACKAGE = os.path.dirname(os.path.abspath(__file__))


@dataclass(eq=False)
class CustomRule:
    code: str
    requirements: tuple[str, ...]
    doc: str
    when: tuple[str, ...] = ()
    silences: tuple[str, ...] = ()
    checks: list[tuple[RuleFunction, type, bool]] = field(default_factory=list)
    """Each function, its type of subject, and whether it reads data."""

    def also(self, *, on: type, content: bool = False) -> Callable[[RuleFunction], CustomRule]:
        """Add a function on another subject, such as the one that finds this rule's Partners."""

        def decorate(function: RuleFunction) -> CustomRule:
            if not (isinstance(on, type) and issubclass(on, _SUBJECTS)):
                raise TypeError("on must be Product, File, a data object, Delivery or Partners")
            self.checks.append((function, on, content))
            return self

        return decorate

    def declared(self, book: Book, path: str) -> Rule:
        for names, known, where in (
            (self.requirements, book.requirements, "[requirements]"),
            (self.when, (*BUILT_IN_KINDS, *book.kinds), "[kinds]"),
        ):
            for name in names:
                if name not in known:
                    problem = f"'{name}' is not under {where}; {nearest(name, known)}"
                    raise UsageError(f"{path}: rule {self.code}: {problem}")
        if not is_built_in(path) and self.code in general_rules(*Standard).rules:
            raise UsageError(f"{path}: rule {self.code}: a general rule has that code")
        severities = [book.requirements[each].severity for each in self.requirements]
        severity = max(severities, key=lambda each: each.rank)
        doc = self.doc or book.requirements[self.requirements[0]].summary
        return Rule(self.code, severity, doc, self.silences, requirements=self.requirements)

    def run(self, function: RuleFunction, subject: Any, view: View) -> Iterator[Any]:
        if self.when and not any(map(view.is_a, self.when)):
            return
        applying = [each for each in self.requirements if view.applies(each)]
        if not applying:
            return
        # A function that only looks for partners has tested nothing until it finds some.
        finds_partners = isinstance(subject, Delivery) and any(
            on is Partners for _, on, _ in self.checks
        )
        tested, opted_out = not finds_partners, False
        for item in _items_of(function, subject, view):
            if item is NOT_TESTED:
                opted_out = True
                continue
            tested = True
            if (
                isinstance(item, Finding)
                and item.severity is Severity.DEFAULT
                and item.requirements
            ):
                item = replace(item, severity=view.book.requirements[item.requirements[0]].severity)
            yield item
        if tested and not opted_out:
            view.tested(*applying)


class RuleError(Exception):
    """A fault in a profile's Python, with the place of it."""


def _items_of(function: RuleFunction, subject: Any, view: View) -> Iterator[Any]:
    try:
        result: Any = function(subject, view)
        is_one = isinstance(result, Finding | Partners | str) or not isinstance(result, Iterable)
        for item in () if result is None else (result,) if is_one else result:
            if isinstance(item, Finding) and not isinstance(item.at, Location):
                raise TypeError(f"a finding's place is a Location, not {item.at!r:.40}")
            if item is not NOT_TESTED and not isinstance(item, _ITEMS):
                raise TypeError(f"give findings or subscribers, not {item!r:.40}")
            yield item
    except (OSError, PdscheckError):
        raise
    except Exception as error:
        code = getattr(function, "__code__", None)
        if code is None or is_built_in(code.co_filename):
            raise
        line = _line_of(error, code.co_filename) or f", {code.co_name}"
        place = os.path.basename(code.co_filename) + line
        raise RuleError(f"{place}: {type(error).__name__}: {error}") from error


def rule(
    code: str,
    requirement: str,
    *more_requirements: str,
    on: type,
    content: bool = False,
    when: str | Sequence[str] = (),
    silences: Sequence[str] = (),
) -> Callable[[RuleFunction], CustomRule]:
    """Make `function(subject, view)` a rule that checks these requirements.

    Its docstring is what `pdscheck explain` prints. `when` names the kinds that it applies to.
    """

    def decorate(function: RuleFunction) -> CustomRule:
        return CustomRule(
            code,
            (requirement, *more_requirements),
            inspect.cleandoc(function.__doc__ or ""),
            (when,) if isinstance(when, str) else tuple(when),
            tuple(silences),
        ).also(on=on, content=content)(function)

    return decorate


def import_file(path: str) -> types.ModuleType:
    """Run a profile's Python file, which may import those beside it as `from . import name`."""
    folder, name = os.path.split(os.path.splitext(path)[0])
    if os.path.dirname(folder) == _PACKAGE:
        return importlib.import_module(f"{__package__}.{os.path.basename(folder)}.{name}")
    source = storage.read_text(path)
    package = types.ModuleType(
        "_pdscheck_profile_" + hashlib.sha256(os.fsencode(folder)).hexdigest()[:16]
    )
    package.__path__ = [folder]
    module = types.ModuleType(f"{package.__name__}.{name}")
    module.__file__, module.__package__ = path, package.__name__
    for stale in [each for each in sys.modules if each.startswith(package.__name__ + ".")]:
        del sys.modules[stale]
    sys.modules.update({package.__name__: package, module.__name__: module})
    # Cached bytecode would outlive an edit of a sibling within the same second.
    was_set, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        exec(compile(source, path, "exec"), vars(module))
    except Exception as error:
        raise UsageError(
            f"{path}{_line_of(error, path)}: {type(error).__name__}: {error}"
        ) from None
    finally:
        sys.dont_write_bytecode = was_set
    return module


def _line_of(error: Exception, path: str) -> str:
    import traceback

    lines = [
        each.lineno for each in traceback.extract_tb(error.__traceback__) if each.filename == path
    ]
    return f", line {lines[-1]}" if lines else ""


def rules_in(path: str) -> list[CustomRule]:
    members = vars(import_file(path)).values()
    return list(dict.fromkeys(each for each in members if isinstance(each, CustomRule)))
