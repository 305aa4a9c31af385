"""Render a label from its template, with every value escaped for XML or for ODL."""

from __future__ import annotations

import os
import re
import traceback
from collections.abc import Callable, Container, Mapping
from types import CodeType
from typing import Any

from jinja2 import (
    BytecodeCache,
    FunctionLoader,
    TemplateNotFound,
    TemplateSyntaxError,
    UndefinedError,
    pass_context,
)
from jinja2.bccache import Bucket
from jinja2.runtime import Context, Macro
from lxml import etree
from markupsafe import Markup

from pdscheck import storage
from pdscheck.generate import odl
from pdscheck.generate.request import MissingValues
from pdscheck.generate.sandbox import Sandbox, defined, in_plain_words, single
from pdscheck.generate.template_faults import blamed, check_inheritance, needed_extras
from pdscheck.model import PdscheckError, Standard, UsageError
from pdscheck.model.draft import Refused
from pdscheck.storage.shipped import shipped_folder

DEFAULT_TEMPLATES = {Standard.PDS3: "pds3/product.lbl.j2", Standard.PDS4: "pds4/product.xml.j2"}
_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Text from a source, with a blank for each character that no label may hold."""
    return _CONTROL.sub(" ", text)


def _clean(text: str) -> str:
    if found := _CONTROL.search(text):
        raise Refused(f"{text!r:.60} holds {found[0]!r}, which a label cannot")
    return text


# Asking for the context keeps Jinja2 from escaping constants as HTML when it compiles them.
@pass_context
def _for_xml(context: Context, value: Any) -> Any:
    if type(value) is str:
        return _clean(value)
    return value if type(value) is Markup else single(value)


@pass_context
def _for_odl(context: Context, value: Any) -> Markup:
    return value if type(value) is Markup else Markup(odl.inner_text(_clean(str(single(value)))))


def _odl_filter(write: Callable[[Any], str]) -> Callable[[Any], Markup]:
    return lambda value: Markup(_clean(write(defined(value))))


class _Once:
    """Calls a macro on a table's members, unless it last did so on the very same ones."""

    def __init__(self) -> None:
        self._last: dict[Macro, tuple[object, tuple[object, ...], str]] = {}

    def __call__(self, macro: Macro, members: object, *more: object) -> str:
        last = self._last.get(macro)
        if last is None or last[0] is not members or last[1] != more:
            last = self._last[macro] = members, more, macro(members, *more)
        return last[2]


class _Compiled(BytecodeCache):
    """Keeps code for the life of the process, so that only a changed template is compiled anew."""

    def __init__(self) -> None:
        self._code: dict[tuple[str, str], CodeType | None] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key, bucket.checksum] = bucket.code


_COMPILED = {standard: _Compiled() for standard in Standard}


@storage.remembered(16)
def _environment(standard: Standard, folders: tuple[str, ...]) -> Sandbox:
    def source(name: str) -> tuple[str, str, None] | None:
        for folder in (*folders, shipped_folder("templates")):
            if (found := storage.find(folder, name)).size is not None:
                return storage.read_text(found.path), found.path, None
        return None

    environment = Sandbox(
        loader=FunctionLoader(source),
        bytecode_cache=_COMPILED[standard],
        auto_reload=False,
        autoescape=True,
        finalize=_for_xml if standard is Standard.PDS4 else _for_odl,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["once"] = _Once().__call__
    for write in (odl.value, odl.quoted, odl.number):
        environment.filters[write.__name__] = _odl_filter(write)
    return environment


def render(
    standard: Standard, template: str, context: Mapping[str, Any], folders: tuple[str, ...] = ()
) -> bytes:
    """A label from a template: an absolute path, or a name in `folders` or among the shipped.

    Raises UsageError for a faulty template, and Refused for a value that no label can hold.
    """
    is_own = os.path.isabs(template)
    name = os.path.basename(template) if is_own else template
    environment = _environment(standard, (os.path.dirname(template),) * is_own + folders)
    try:
        compiled = environment.get_template(name)
        if is_own:
            check_inheritance(environment, name, standard)
        text = compiled.render(context)
    except PdscheckError:
        raise
    except TemplateNotFound as error:
        place = f"{_place(error, template)}: " * (error.name != name)
        raise UsageError(f"{place}the template {error.name} does not exist") from None
    except TemplateSyntaxError as error:
        raise UsageError(f"{error.filename}, line {error.lineno}: {error.message}") from None
    except Exception as error:
        if isinstance(error, UndefinedError):
            _ask_for_extras(needed_extras(environment, name), context.get("extra", {}), error)
        raise UsageError(f"{_place(error, template)}: {in_plain_words(error)}") from None
    return odl.tidy(text) if standard is Standard.PDS3 else _tidy_xml(text, template)


def _ask_for_extras(needed: Mapping[str, str], given: Container[str], error: Exception) -> None:
    """Jinja2 stops at the first that is missing; the user should hear of them all."""
    absent = {key: place for key, place in needed.items() if key not in given}
    if any(f"'{key}'" in str(error) for key in absent):
        raise MissingValues({f"extra.{key}": f"for {place}" for key, place in absent.items()})


def _place(error: Exception, template: str) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    inside = [each for each in frames if not each.filename.endswith((".py", ">"))]
    return f"{inside[-1].filename}, line {inside[-1].lineno}" if inside else template


def _tidy_xml(text: str, template: str) -> bytes:
    parser = etree.XMLParser(remove_blank_text=True, resolve_entities=False, no_network=True)
    text = text.lstrip()
    try:
        tree = etree.fromstring(text.encode(), parser).getroottree()
    except etree.XMLSyntaxError as error:
        line = "".join(text.split("\n")[(error.lineno or 1) - 1 :][:1]).strip()
        place = blamed(template, line) if os.path.isabs(template) else template
        cause = re.sub(r",? line \d+(?:, column \d+)?", "", error.msg)
        raise UsageError(f"{place}: the XML is not well-formed: {cause}, in {line!r:.80}") from None
    body = etree.tostring(tree, encoding="UTF-8", pretty_print=True)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + body
