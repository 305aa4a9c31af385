"""Read an ISO Schematron file into rules, whose expressions are compiled when they first fire."""

from __future__ import annotations

import functools
import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from lxml import etree

from pdscheck.pds4.xpath import Frame, Unsupported, Variables, as_text
from pdscheck.pds4.xpath.reads import ANY, FOCUS, Tags
from pdscheck.pds4.xpath.values import Run
from pdscheck.resources.kinds import SCHEMATRON, parse_xml

Element = etree._Element

_NAME = r"(?:[^\W\d][\w.-]*:)?[^\W\d][\w.-]*"
_PLAIN_PATH = re.compile(rf"(/{{0,2}})((?:{_NAME}/)*{_NAME})")
_LAST_NAME = re.compile(rf"(?:^|/)({_NAME})$")
_STRINGS = re.compile(r"""'[^']*'|"[^"]*\"""")
_PREDICATE = re.compile(r"\[[^\[\]]*\]")
_CORE_PREFIX = re.compile(r"(?<![\w:])pds:(?=[A-Za-z])")
_LET, _RULE, _ASSERT, _REPORT, _EXTENDS = (
    SCHEMATRON + name for name in ("let", "rule", "assert", "report", "extends")
)


class Assertion(NamedTuple):
    test: Run
    fires_when: bool
    """False for an assert, True for a report."""
    source: str
    role: str
    element: Element
    variables: Variables

    def reads(self) -> Tags:
        return self.variables.reach(self.source, FOCUS).reads

    def message(self, node: Any, frame: Frame) -> str:
        """Raises DynamicError and Unsupported."""
        return " ".join("".join(self._parts(self.element, node, frame)).split())

    def _parts(self, element: Element, node: Any, frame: Frame) -> Iterator[str]:
        yield _CORE_PREFIX.sub("", element.text or "")
        for child in element:
            if child.tag == SCHEMATRON + "value-of":
                yield " ".join(map(as_text, self._value(child.get("select", ""), node, frame)))
            elif child.tag == SCHEMATRON + "name":
                yield as_text(self._value(f"name({child.get('path', '.')})", node, frame)[0])
            elif child.tag.startswith(SCHEMATRON) and child.tag != SCHEMATRON + "title":
                yield from self._parts(child, node, frame)
            yield _CORE_PREFIX.sub("", child.tail or "")

    def _value(self, source: str, node: Any, frame: Frame) -> Any:
        return _compiled_items(self.variables, source)(node, frame)


@functools.lru_cache(1024)
def _compiled_items(variables: Variables, source: str) -> Run:
    return variables.compile(source).items()


class Rule:
    def __init__(self, schema: Schematron, element: Element, pattern: Element, rank: int) -> None:
        self.schema = schema
        self.context = element.get("context", "").strip()
        self.pattern = pattern
        self.rank = rank
        """Its place among its pattern's rules; only the first that matches a node fires."""
        self.has_rivals = False
        self._element = element
        self.tags: tuple[str, ...] = ()
        """For a context of names alone: the element's tag, then its parent's, and so on up."""
        self.anchored = False
        """The last of `tags` is the root."""
        plain = _PLAIN_PATH.fullmatch(self.context)
        tags = [schema.tag(name) for name in reversed(plain[2].split("/"))] if plain else []
        if plain and all(tags):
            self.tags, self.anchored = tuple(tags), plain[1] == "/"

    @property
    def trigger(self) -> str:
        """A tag without which no label matches, if the context tells of one."""
        outline = _STRINGS.sub("", self.context)
        while _PREDICATE.search(outline):
            outline = _PREDICATE.sub("", outline)
        last = None if "|" in outline else _LAST_NAME.search(outline)
        return self.schema.tag(last[1]) if last else ""

    @cached_property
    def select(self) -> Run:
        """Gives the nodes that match the context. Raises Unsupported."""
        return self._pattern_variables.compile(self._selection).items()

    @property
    def context_reads(self) -> Tags:
        return self._pattern_variables.reach(self._selection, ANY).reads

    @property
    def _selection(self) -> str:
        if "|" in self.context:
            return f"(/)/descendant-or-self::node()/({self.context})"
        return self.context if self.context.startswith("/") else "//" + self.context

    @cached_property
    def _pattern_variables(self) -> Variables:
        outer = self.schema.variables
        return Variables(outer.namespaces, _lets(self.pattern), outer)

    @cached_property
    def assertions(self) -> list[Assertion]:
        assertions = []
        variables = self._pattern_variables
        for child in self._members(self._element, frozenset()):
            if child.tag == _LET:
                definition = {child.get("name", ""): child.get("value", "")}
                variables = Variables(variables.namespaces, definition, variables, local=True)
                continue
            source = child.get("test", "")
            try:
                if child.tag == _EXTENDS:
                    raise Unsupported("it extends a rule that is not in the file")
                test = variables.compile(source).test()
            except Unsupported as error:
                test = _refusing(str(error))
            role = (child.get("role") or self._element.get("role", "")).lower()
            assertions.append(Assertion(test, child.tag == _REPORT, source, role, child, variables))
        return assertions

    def _members(self, rule: Element, extending: frozenset[str]) -> Iterator[Element]:
        for child in rule.iterchildren(_LET, _ASSERT, _REPORT, _EXTENDS):
            name = child.get("rule", "")
            if child.tag == _EXTENDS and name in self.schema.abstract and name not in extending:
                yield from self._members(self.schema.abstract[name], extending | {name})
            else:
                yield child


def _refusing(reason: str) -> Run:
    def refuse(item: Any, frame: Frame) -> None:
        raise Unsupported(reason)

    return refuse


def _lets(element: Element) -> dict[str, str]:
    return {each.get("name", ""): each.get("value", "") for each in element.iterchildren(_LET)}


class Schematron:
    def __init__(self, raw: bytes, name: str) -> None:
        """Raises ValueError."""
        root = parse_xml(raw)
        if root.tag != SCHEMATRON + "schema":
            raise ValueError("it is no ISO Schematron file")
        self.name = name
        self._prefixes = {
            each.get("prefix", ""): each.get("uri", "")
            for each in root.iterchildren(SCHEMATRON + "ns")
        }
        self.skipped = [
            f"it includes {each.get('href')}, and a Schematron file may read no other"
            for each in root.iter(SCHEMATRON + "include")
        ]
        """Why parts of it cannot be applied."""
        self.abstract = {
            each.get("id", ""): each for each in root.iter(_RULE) if each.get("abstract") == "true"
        }
        patterns = list(self._active_patterns(root))
        # As in XSLT, a pattern's variables are also in sight of the other patterns.
        definitions = {name: value for each in patterns for name, value in _lets(each).items()}
        self.variables = Variables(tuple(self._prefixes.items()), definitions | _lets(root))
        self.rules: list[Rule] = []
        for pattern in patterns:
            concrete = (each for each in pattern.iterchildren(_RULE) if "context" in each.attrib)
            rules = [Rule(self, each, pattern, rank) for rank, each in enumerate(concrete)]
            for rule in rules:
                rule.has_rivals = len(rules) > 1
            self.rules += rules

    def _active_patterns(self, root: Element) -> Iterator[Element]:
        phases = {each.get("id"): each for each in root.iterchildren(SCHEMATRON + "phase")}
        phase = phases.get(root.get("defaultPhase", "#ALL"))
        for pattern in root.iterchildren(SCHEMATRON + "pattern"):
            if phase is not None and not any(
                each.get("pattern", "") == pattern.get("id") for each in phase
            ):
                continue
            if pattern.get("is-a"):
                self.skipped.append(f"the abstract pattern {pattern.get('is-a')} is not supported")
            elif pattern.get("abstract") != "true":
                yield pattern

    def tag(self, name: str) -> str:
        """A prefixed name as lxml writes it; empty if the prefix is not declared."""
        prefix, _, local = name.rpartition(":")
        if not prefix:
            return local
        return f"{{{self._prefixes[prefix]}}}{local}" if prefix in self._prefixes else ""

    @cached_property
    def namespace(self) -> str:
        """The namespace that most of its rules are about."""
        tags = (rule.tags[0] if rule.tags else rule.trigger for rule in self.rules)
        counts = Counter(tag[1:].partition("}")[0] for tag in tags if tag.startswith("{"))
        return max(counts, key=counts.__getitem__, default="")


@functools.lru_cache(64)
def load_schematron(raw: bytes, name: str) -> Schematron:
    """Kept by content, so that it outlives a run. Raises ValueError."""
    return Schematron(raw, name)
