"""Compile expressions within a scope of variables, each evaluated only when it is first used."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from pdscheck.pds4.xpath.compiler import Compiler
from pdscheck.pds4.xpath.nodes import Frame
from pdscheck.pds4.xpath.reads import ANY, FOCUS, Reach, Tags, reach
from pdscheck.pds4.xpath.syntax import Namespaces, parse, parse_token
from pdscheck.pds4.xpath.terms import CURRENT, Term
from pdscheck.pds4.xpath.values import Compiled, NotCompiled, Shape, Unsupported

_CURRENT = Compiled(lambda item, frame: (frame.focus,), Shape.NODES, flat=True)


class Variables:
    """Definitions by name. Those of a rule are `local`: evaluated from the node that it fired on,
    with the outer scope alone in sight. Others are evaluated from the document, once a label.
    """

    def __init__(
        self,
        namespaces: Namespaces,
        definitions: Mapping[str, str],
        outer: Variables | None = None,
        *,
        local: bool = False,
    ) -> None:
        self.namespaces = namespaces
        self._definitions = definitions
        self._outer = outer
        self._local = local
        self._compiled: dict[str, Compiled] = {}
        self._reaches: dict[tuple[str, Tags], Reach] = {}

    def compile(self, source: str) -> Compiled:
        """Raises Unsupported."""
        try:
            term = parse(source, self.namespaces)
            try:
                return Compiler(self._lookup).compile(term)
            except NotCompiled:
                from pdscheck.pds4.xpath.fallback import interpreted

                variables = {name: self._lookup(name) for name in _free_variables(term)}
                return interpreted(parse_token(source, self.namespaces), variables)
        except RecursionError:
            raise Unsupported("it is nested too deeply, or a variable depends on itself") from None

    def reach(self, source: str, context: Tags) -> Reach:
        """The text that an expression may depend on, if it is evaluated from such a node."""
        if (source, context) not in self._reaches:
            try:
                found = reach(parse(source, self.namespaces), context, self._reach_of)
            except (Unsupported, RecursionError):
                found = Reach(ANY, ANY)
            self._reaches[source, context] = found
        return self._reaches[source, context]

    def _reach_of(self, name: str) -> Reach:
        if name not in self._definitions or name == CURRENT:
            return self._outer._reach_of(name) if self._outer else Reach(ANY)
        if self._local and self._outer:
            return self._outer.reach(self._definitions[name], FOCUS)
        return self.reach(self._definitions[name], ANY)

    def _lookup(self, name: str) -> Compiled:
        if name == CURRENT:
            return _CURRENT
        if name not in self._definitions:
            if self._outer is None:
                raise Unsupported(f"the variable ${name} is not defined")
            return self._outer._lookup(name)
        if name not in self._compiled:
            scope = self._outer if self._local and self._outer else self
            value = scope.compile(self._definitions[name])
            self._compiled[name] = value if value.constant is not None else self._kept(value)
        return self._compiled[name]

    def _kept(self, value: Compiled) -> Compiled:
        compute = value.run

        def once_a_rule(item: Any, frame: Frame) -> Any:
            known = frame.local.get(once_a_rule)
            if known is None:
                known = frame.local[once_a_rule] = compute(frame.focus, frame)
            return known

        def once_a_label(item: Any, frame: Frame) -> Any:
            known = frame.shared.get(once_a_label)
            if known is None:
                known = frame.shared[once_a_label] = compute(frame.document, frame)
            return known

        run = once_a_rule if self._local else once_a_label
        return Compiled(run, value.shape, flat=value.flat, foreign=value.foreign)


def _free_variables(term: Term, bound: frozenset[str] = frozenset()) -> Iterator[str]:
    if term.form == "variable" and term.value not in bound:
        yield term.value
    if term.form in ("for", "some", "every"):
        bound |= {each.value for each in term.operands[:-1:2]}
    for operand in term.operands:
        yield from _free_variables(operand, bound)
