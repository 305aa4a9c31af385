"""Jinja2 as it is safe to run on other people's text: sandboxed, strict, and fed plain data."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Mapping
from typing import Any

from jinja2 import StrictUndefined, Undefined, UndefinedError
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from pdscheck.generate.request import Metadata
from pdscheck.generate.times import utc
from pdscheck.model import UsageError

_LONGEST_REPEAT = 100_000
_ONE_EXPRESSION = re.compile(r"\{\{((?:(?!\}\}).)*)\}\}", re.DOTALL)


class Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**"})

    def __init__(self, **settings: Any) -> None:
        super().__init__(undefined=StrictUndefined, **settings)
        self.filters["utc"] = lambda text: utc(str(text))

    def getattr(self, obj: Any, attribute: str) -> Any:
        """Keys come before methods, so that `field.items` is the field's own."""
        if type(obj) is dict and attribute in obj:
            return obj[attribute]
        return super().getattr(obj, attribute)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator == "**":
            too_large = isinstance(right, int) and abs(right) * len(str(left)) > 1000
        else:
            too_large = any(
                isinstance(repeated, str | list | tuple)
                and isinstance(times, int)
                and len(repeated) * times > _LONGEST_REPEAT
                for repeated, times in ((left, right), (right, left))
            )
        if too_large:
            raise SecurityError(f"the result of {operator} would be too large")
        return super().call_binop(context, operator, left, right)


def defined(value: Any) -> Any:
    if value is None:
        raise UndefinedError("a value is none")
    if isinstance(value, Undefined):
        value._fail_with_undefined_error()
    if callable(value):
        raise TypeError("a function is no value; call it, with ()")
    return value


def single(value: Any) -> Any:
    """Python's own spelling of a table or a list has no place in a label."""
    if isinstance(value, dict | list | tuple):
        raise TypeError(f"expected one value, found {value!r:.80}")
    return defined(value)


@functools.cache
def _sandbox() -> Sandbox:
    return Sandbox(finalize=single)


@functools.lru_cache(1024)
def _compiled(text: str) -> Callable[[Mapping[str, Any]], Any]:
    """A string that is one expression keeps its type, so that a number stays a number."""
    whole = _ONE_EXPRESSION.fullmatch(text)
    if whole is None or whole[1].startswith("-") or whole[1].endswith("-"):
        return _sandbox().from_string(text).render
    expression = _sandbox().compile_expression(whole[1], undefined_to_none=False)
    return lambda variables: defined(expression(variables))


def _expanded(value: Any, variables: Mapping[str, Any]) -> Any:
    if isinstance(value, str):
        return _compiled(value)(variables) if "{{" in value or "{%" in value else value
    if isinstance(value, list):
        return [_expanded(each, variables) for each in value]
    if isinstance(value, dict):
        return {key: _expanded(each, variables) for key, each in value.items()}
    return value


def expand(metadata: Metadata, variables: Mapping[str, Any]) -> tuple[Metadata, dict[str, str]]:
    """Render each string. Also gives the keys that need what the source lacks, with the cause.

    An empty value counts as not given. Raises UsageError for a faulty template.
    """
    lacking = {}

    def table(where: str, given: Mapping[str, Any], is_plain: bool) -> dict[str, Any]:
        result = {}
        for key, value in given.items():
            try:
                if (expanded := _expanded(value, variables)) != "":
                    result[key] = single(expanded) if is_plain else expanded
            except UndefinedError as error:
                lacking[f"{where}.{key}"] = f"{value} has no value here: {in_plain_words(error)}"
            except Exception as error:
                raise UsageError(f"metadata: {where}.{key}: {value!r:.80}: {error}") from None
        return result

    sections = {
        name: {each: table(f"{name}.{each}", section[each], True) for each in section}
        if name in ("fields", "objects")
        else table(name, section, name == "product")
        for name, section in metadata.items()
    }
    return sections, lacking


def in_plain_words(error: Exception) -> str:
    return str(error).replace("'dict object' has no attribute", "there is no")
