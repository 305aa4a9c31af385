"""What a check of one product may know besides its subject, and what it may leave behind."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar, cast

from pdscheck.model import Product
from pdscheck.rules.delivery import Scope
from pdscheck.rules.options import Options

T = TypeVar("T")


class Fact(NamedTuple):
    """A row of the `facts` table, for the rules across products. Keep them few and small."""

    kind: str
    key: str
    value: str = ""
    detail: str = ""
    line: int | None = None


@dataclass(slots=True)
class Context:
    product: Product
    options: Options = field(default_factory=Options)
    scope: Scope = Scope.LABEL
    root: str = ""
    """The folder of the volume, bundle or collection; of a loose product, its own."""
    active: frozenset[str] = frozenset()
    """The codes of the rules that are switched on."""
    declared_namespaces: frozenset[str] = frozenset()
    """XML namespaces whose classes the product's profile checks without their schema."""
    facts: list[Fact] = field(default_factory=list)
    notes: set[str] = field(default_factory=set)
    """Sentences for the summary, each shown once a run: what was not exercised or only in part."""
    ran: set[str] = field(default_factory=set)
    """The codes of the rules that were applied to something."""
    exercised: set[str] = field(default_factory=set)
    """The ids of the ICD requirements that were put to the test."""
    claims: list[str] = field(default_factory=list)
    """Files that belong to the product although its label does not name them."""
    _shared: dict[object, Any] = field(default_factory=dict)

    def fact(
        self, kind: str, key: str, value: str = "", *, detail: Any = None, line: int | None = None
    ) -> None:
        """Leave a fact; `detail` is stored as JSON."""
        self.facts.append(
            Fact(kind, key, value, "" if detail is None else json.dumps(detail), line)
        )

    def release(self) -> None:
        """Drop what is shared: it may point back here, and so keep the label's tree alive."""
        self._shared.clear()

    def shared(self, key: object, compute: Callable[[], T]) -> T:
        """Work something out once for all the checks of this product."""
        if key not in self._shared:
            self._shared[key] = compute()
        return cast("T", self._shared[key])
