"""Turn a parsed expression into a closure, or raise NotCompiled."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, ClassVar

from pdscheck.pds4.xpath import functions, operators, paths
from pdscheck.pds4.xpath.nodes import Frame
from pdscheck.pds4.xpath.terms import Term
from pdscheck.pds4.xpath.values import Compiled, NotCompiled, Shape, constant

Lookup = Callable[[str], Compiled]

_DOWNWARD_AXES = frozenset({"child", "attribute", "descendant"})
_CONTEXT_NODE = Compiled(lambda item, frame: (item,), Shape.NODES, flat=True)
_CONTEXT_ITEM = Compiled(lambda item, frame: (item,), Shape.ITEMS)


class Compiler:
    def __init__(self, lookup: Lookup, context: Compiled = _CONTEXT_NODE) -> None:
        self._lookup = lookup
        self._context = context

    def compile(self, term: Term) -> Compiled:
        form = term.form
        if form in self._FORMS:
            return self._FORMS[form](self, term)
        if form == "for":
            raise NotCompiled
        operands = [self.compile(each) for each in term.operands]
        if form == "call":
            return functions.call(term.value, operands, self._context)
        if form == "-" and len(operands) == 1:
            return operators.arithmetic(operator.mul, constant(-1), *operands)
        if len(operands) != 2:
            raise NotCompiled
        if form in operators.GENERAL:
            return operators.general_comparison(form, *operands)
        if form in operators.VALUE:
            return operators.value_comparison(operators.VALUE[form], *operands)
        if form in operators.ARITHMETIC:
            return operators.arithmetic(operators.ARITHMETIC[form], *operands)
        if form in ("|", "union"):
            return paths.union(*operands)
        raise NotCompiled

    def _variable(self, term: Term) -> Compiled:
        variable = self._lookup(term.value)
        if variable.foreign:
            raise NotCompiled
        return variable

    def _sequence(self, term: Term) -> Compiled:
        members = [self.compile(each) for each in term.operands]
        if len(members) == 1:
            return members[0]
        if all(each.constant is not None for each in members):
            return constant(*(item for each in members for item in each.constant or ()))
        parts = [each.items() for each in members]
        return Compiled(
            lambda item, frame: [each for part in parts for each in part(item, frame)], Shape.ITEMS
        )

    def _logic(self, term: Term) -> Compiled:
        first, second = (self.compile(each).test() for each in term.operands)

        def both(item: Any, frame: Frame) -> bool:
            return bool(first(item, frame) and second(item, frame))

        def either(item: Any, frame: Frame) -> bool:
            return bool(first(item, frame) or second(item, frame))

        return Compiled(both if term.form == "and" else either, Shape.BOOLEAN)

    def _conditional(self, term: Term) -> Compiled:
        condition, when_true, when_false = map(self.compile, term.operands)
        test = condition.test()
        alike = when_true.shape is when_false.shape
        yes, no = (each.run if alike else each.items() for each in (when_true, when_false))
        return Compiled(
            lambda item, frame: yes(item, frame) if test(item, frame) else no(item, frame),
            when_true.shape if alike else Shape.ITEMS,
        )

    def _quantified(self, term: Term) -> Compiled:
        variable, domain, *rest = term.operands
        source = self.compile(domain)
        slot = object()
        bound = Compiled(
            lambda item, frame: frame.local[slot],
            Shape.NODES if source.shape is Shape.NODES else Shape.ITEMS,
            flat=True,
        )
        inner = Compiler(
            lambda name: bound if name == variable.value else self._lookup(name), self._context
        )
        body = rest[0] if len(rest) == 1 else Term(term.form, tuple(rest))
        members, test, decisive = source.items(), inner.compile(body).test(), term.form == "some"

        def run(item: Any, frame: Frame) -> bool:
            for member in members(item, frame):
                frame.local[slot] = (member,)
                if bool(test(item, frame)) is decisive:
                    return decisive
            return not decisive

        return Compiled(run, Shape.BOOLEAN)

    def _inside(self, base: Compiled) -> Compiler:
        """For what is evaluated on each item of `base`."""
        return Compiler(self._lookup, _CONTEXT_NODE if base.shape is Shape.NODES else _CONTEXT_ITEM)

    def _filter(self, term: Term) -> Compiled:
        base = self.compile(term.operands[0])
        core = _unfiltered(term)
        backward = core.form == "step" and core.value[0] in paths.REVERSE_AXES
        return paths.filtered(base, self._inside(base).compile(term.operands[1]), backward)

    def _path(self, term: Term) -> Compiled:
        start, rest = term.operands
        if term.form == "//":
            compiled = self._deep(start, rest)
        else:
            left = self.compile(start)
            compiled = paths.path(left, self._inside(left).compile(rest), is_downward(rest))
        fixed = _is_absolute(term) and all(each.form != "variable" for each in term.walk())
        return paths.once_a_label(compiled) if fixed else compiled

    def _deep(self, start: Term, rest: Term) -> Compiled:
        """`start//rest`."""
        inner = Compiler(self._lookup)
        if rest.form == "[":
            base, condition = rest.operands
            if start.form == "root" and _is_any_with_attribute(base, condition):
                return paths.with_attribute(condition.value[1])
            predicate = inner.compile(condition)
            if predicate.shape is not Shape.NUMBER:
                return paths.filtered(self._path(Term("//", (start, base))), predicate, False)
        if start.form == "root" and rest == Term("step", value=("parent", "node()")):
            return paths.PARENTS
        if not is_downward(rest):
            raise NotCompiled
        left = self.compile(start)
        if rest.form == "step" and rest.value[0] == "child" and not rest.value[1].endswith(")"):
            return paths.path(left, paths.step("descendant", rest.value[1]), True)
        return paths.path(paths.path(left, paths.CONTAINERS, True), inner.compile(rest), False)

    _FORMS: ClassVar[dict[str, Callable[[Compiler, Term], Compiled]]] = {
        "literal": lambda self, term: constant(term.value),
        ".": lambda self, term: self._context,
        "root": lambda self, term: paths.ROOT,
        "step": lambda self, term: paths.step(*term.value),
        "variable": _variable,
        "sequence": _sequence,
        "and": _logic,
        "or": _logic,
        "if": _conditional,
        "every": _quantified,
        "some": _quantified,
        "[": _filter,
        "/": _path,
        "//": _path,
    }


def _unfiltered(term: Term) -> Term:
    while term.form == "[":
        term = term.operands[0]
    return term


def is_downward(term: Term) -> bool:
    """Whether it gives nodes inside the one that it starts from, in document order."""
    term = _unfiltered(term)
    if term.form == "step":
        return term.value[0] in _DOWNWARD_AXES
    joins = term.form in ("|", "/", "//") or (term.form == "sequence" and len(term.operands) == 1)
    return joins and all(map(is_downward, term.operands))


def _is_absolute(term: Term) -> bool:
    while term.form in ("/", "//", "["):
        term = term.operands[0]
    return term.form == "root"


def _is_any_with_attribute(base: Term, condition: Term) -> bool:
    return (
        base == Term("step", value=("child", "*"))
        and condition.form == "step"
        and condition.value[0] == "attribute"
        and not {"*", ")"}.intersection(condition.value[1])
    )
