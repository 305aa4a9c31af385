"""The result of a run. Its products stay on disk, so that memory is flat in their number."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, overload

from pdscheck.model import Finding, Severity, Status

if TYPE_CHECKING:
    from pdscheck.engine.store import Store
    from pdscheck.rules import Rule


@dataclass(frozen=True, slots=True)
class ProductResult:
    """A product; or a volume, bundle or folder, for findings that are no one product's fault."""

    path: str
    standard: str
    profile: str
    kind: str
    identifier: str
    version: str
    relative: str
    """The path from the root of its delivery, with forward slashes."""
    findings: tuple[Finding, ...]
    is_delivery: bool = False
    profile_source: str = field(default="", repr=False)

    @property
    def status(self) -> Status:
        return Status.of(self.findings) if self.findings else Status.PASS


class RuleCount(NamedTuple):
    code: str
    severity: Severity
    findings: int
    products: int
    waived: str


class Missing(NamedTuple):
    resource: str
    message: str
    products: int


class Coverage(NamedTuple):
    profile: str
    id: str
    section: str
    summary: str
    state: str
    """`held`, `broken` or `not exercised`."""
    products: int
    """How many break it."""


@dataclass(frozen=True, kw_only=True)
class Summary:
    products: int
    passed: int
    failed: int
    incomplete: int
    errors: int
    warnings: int
    waived: int
    """Findings set aside by a waiver or the baseline, which the other counts leave out."""
    cached: int = 0
    by_rule: tuple[RuleCount, ...] = ()
    profiles: Mapping[str, int] = field(default_factory=dict)
    """Products under each profile; those without one are under `none`."""
    missing: tuple[Missing, ...] = ()
    notes: tuple[str, ...] = ()
    """What was not exercised, or was checked only in part."""
    unused_waivers: tuple[str, ...] = ()


class Products(Sequence[ProductResult]):
    """In the order in which they were found, whatever the number of workers."""

    def __init__(self, store: Store, length: int) -> None:
        self._store = store
        self._length = length

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[ProductResult]:
        return self._store.results()

    @overload
    def __getitem__(self, index: int) -> ProductResult: ...

    @overload
    def __getitem__(self, index: slice) -> list[ProductResult]: ...

    def __getitem__(self, index: int | slice) -> ProductResult | list[ProductResult]:
        if isinstance(index, slice):
            return [self[each] for each in range(self._length)[index]]
        return self._store.result(range(self._length)[index])

    def with_findings(self) -> Iterator[ProductResult]:
        return self._store.results(only_with_findings=True)


@dataclass(frozen=True, kw_only=True)
class Report:
    targets: tuple[str, ...]
    products: Products
    summary: Summary
    exit_code: int
    """0 passed, 1 errors found, 3 no errors but incomplete."""
    strict: bool = False
    allow_incomplete: bool = False
    coverage: tuple[Coverage, ...] = ()
    rules: Mapping[str, Rule] = field(default_factory=dict, repr=False)
    """The rules that fired."""
    foreign: tuple[str, ...] = field(default=(), repr=False)
    """XML files of other vocabularies, listed only for a run with a forced standard."""

    @property
    def findings(self) -> list[Finding]:
        """Every finding, waived ones too. For a large run, iterate over `products` instead."""
        return [each for product in self.products.with_findings() for each in product.findings]
