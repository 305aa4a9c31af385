"""Gather what is wrong with one file of framed records into one finding for each cause."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from pdscheck.model import Finding, Location, Severity
from pdscheck.profiles.frames.spec import FieldTest, Where
from pdscheck.profiles.selectors import Selector, Values
from pdscheck.profiles.tally import Tally
from pdscheck.profiles.values import Test
from pdscheck.profiles.view import View

if TYPE_CHECKING:
    from numpy.typing import NDArray

Locate = Callable[[int, int], Location]
"""The place of a byte, from 0, in a row of a matrix of records or blocks."""


class Faults:
    def __init__(self, view: View, withdrawn: Collection[str], severity: Severity | None) -> None:
        self.view = view
        self._withdrawn = withdrawn
        self._severity = severity
        self._tallies: dict[tuple[object, ...], Tally] = {}
        self._also: dict[tuple[str, str], set[str]] = {}

    def tested(self, code: str, *requirements: str) -> None:
        if code in self.view.context.active:
            self.view.tested(*filter(self._applies, requirements))

    def _applies(self, requirement: str) -> bool:
        return requirement not in self._withdrawn and self.view.applies(requirement)

    def tally(
        self,
        code: str,
        requirement: str,
        variant: str = "",
        *,
        of: object = None,
        severity: Severity | None = None,
    ) -> Tally:
        """The one for that cause; `of` keeps like causes apart. Add to it in file order."""
        key = code, requirement, variant, of
        if key not in self._tallies:
            fields = {"code": code, "variant": variant, "severity": severity or self._severity}
            self._tallies[key] = Tally(self.view, requirement, **fields)
        return self._tallies[key]

    def also_breaks(self, requirement: str, variant: str, *others: str) -> None:
        """Have the findings of one cause cite the requirements that its effects break."""
        self._also.setdefault((requirement, variant), set()).update(filter(self._applies, others))

    def findings(self) -> list[Finding]:
        found = [each for tally in self._tallies.values() for each in self._findings_of(tally)]
        return sorted(found, key=lambda each: (each.at.offset, each.code, each.message))

    def _findings_of(self, tally: Tally) -> Iterator[Finding]:
        if not self._applies(tally.requirement):
            return
        for finding in tally.findings():
            others = self._also.get((tally.requirement, finding.variant), set())
            severities = [self.view.book.requirements[each].severity for each in others]
            examples = (f"record {at.record}, byte {at.offset}: {text}" for text, at in tally.first)
            yield replace(
                finding,
                severity=max([finding.severity, *severities], key=lambda each: each.rank),
                requirements=tuple(sorted({tally.requirement, *others})),
                examples=tuple(examples) if finding.examples else (),
            )

    def holds(self, where: Where, rows: NDArray[Any], shift: int = 0) -> NDArray[Any]:
        """The rows that pass all those tests; none if there is no test."""
        import numpy as np

        mask = np.full(len(rows), bool(where))
        for selector, test in where:
            good = self._passing(test, _values(selector, rows, shift))
            mask[slice(None) if good is None else ~good.all(axis=1)] = False
        return mask

    def _passing(self, test: Test, values: NDArray[Any]) -> NDArray[Any] | None:
        from pdscheck.profiles.masks import passing

        return passing(test, Values(values), self.view)

    def judge(
        self, code: str, title: str, field: FieldTest, rows: NDArray[Any], locate: Locate
    ) -> NDArray[Any]:
        """Test a field of some records or blocks, and give the rows that fail."""
        import numpy as np

        values = np.stack([_values(field.at, rows, shift) for shift in field.shifts], axis=1)
        good = self._passing(field.test, values)
        if good is None:
            return np.zeros(len(rows), bool)
        self.tested(code, field.id)
        if field.except_where and not good.all():
            left_out = [self.holds(field.except_where, rows, shift) for shift in field.shifts]
            good |= np.stack(left_out, axis=1)[..., None]
        failing = np.asarray(~good.all(axis=(1, 2)))

        def explain(row: int) -> tuple[str, Location]:
            repeat, item = (int(each) for each in np.argwhere(~good[row])[0])
            name = field.name + (f" {repeat + 1}" if len(field.shifts) > 1 else "")
            byte = field.at.start + field.shifts[repeat] + item * field.at.size // good.shape[2]
            found, expected = values[row, repeat, item], field.test.expected(self.view)
            shown = (
                f"0x{found:X}" if expected.startswith("0x") and found.dtype.kind == "u" else found
            )
            first_values(tally, str(shown), expected)
            message = f"{name} of a {title} is {shown}; the ICD expects {expected}"
            return message, locate(row, byte)._replace(field=field.name)

        tally = self.tally(code, field.id, "value", of=field, severity=field.severity)
        tally.add(failing, explain)
        return failing


def first_values(tally: Tally, found: str | int, expected: str | int | None) -> None:
    """Give a finding the values of its first occurrence."""
    tally.fields.setdefault("found", found)
    tally.fields.setdefault("expected", expected)


def _values(selector: Selector, rows: NDArray[Any], shift: int) -> NDArray[Any]:
    values = selector.from_records(rows, shift)
    return values if values.ndim > 1 else values[:, None]
