"""The registered context products: missions, hosts, instruments, targets and the like."""

from __future__ import annotations

import functools
import json
from collections.abc import Iterable
from typing import Any, NamedTuple

from pdscheck import storage
from pdscheck.model import LimitExceeded, UsageError
from pdscheck.resources.folders import CONTEXT_LIST, kept


class ContextProduct(NamedTuple):
    lid: str
    version: str
    names: tuple[str, ...]
    types: tuple[str, ...]

    @property
    def kind(self) -> str:
        """The LID's collection, such as `investigation`, `instrument_host` or `target`."""
        return "".join(self.lid.split(":")[4:5])


class ContextList:
    def __init__(self, products: Iterable[ContextProduct]) -> None:
        self._by_lid: dict[str, list[ContextProduct]] = {}
        for product in products:
            self._by_lid.setdefault(product.lid, []).append(product)

    def lids(self) -> Iterable[str]:
        return self._by_lid.keys()

    def versions(self, lid: str) -> list[ContextProduct]:
        return self._by_lid.get(lid, [])

    def by_lid(self, reference: str) -> ContextProduct | None:
        """The newest listed version of a LID; the version of a LIDVID is disregarded."""
        return max(self.versions(reference.partition("::")[0]), key=_age, default=None)

    def by_name(self, name: str, kind: str = "") -> list[ContextProduct]:
        """The products with that name in any case, one for each LID, sorted by LID."""
        wanted = comparable(name)
        return [
            max(versions, key=_age)
            for _, versions in sorted(self._by_lid.items())
            if kind in ("", versions[0].kind)
            and any(comparable(each) == wanted for version in versions for each in version.names)
        ]


def comparable(text: str) -> str:
    """A name or type less its differences of case and spacing."""
    return " ".join(text.casefold().split())


def version_order(version: str) -> list[tuple[int, str]]:
    """A key that sorts versions as numbers."""
    return [(len(digits), digits) for digits in (part.lstrip("0") for part in version.split("."))]


def _age(product: ContextProduct) -> list[tuple[int, str]]:
    return version_order(product.version)


def context_list(extra: tuple[str, ...] = ()) -> ContextList | None:
    """The registered list with the lists in `extra`; None if the former is not at hand.

    Raises UsageError for a list that cannot be read.
    """
    registered = kept(CONTEXT_LIST)
    return None if registered is None else read_context_lists((registered, *extra))


@storage.remembered(4)
def read_context_lists(paths: tuple[str, ...]) -> ContextList:
    """Raises UsageError."""
    return merged_lists(tuple((path, read_list(path)) for path in paths))


def read_list(path: str) -> bytes:
    """Raises UsageError."""
    try:
        return storage.read_bytes(path)
    except (OSError, LimitExceeded) as error:
        raise UsageError(f"{path}: {getattr(error, 'strerror', error)}") from None


@functools.lru_cache(2)
def merged_lists(contents: tuple[tuple[str, bytes], ...]) -> ContextList:
    """From each one's path and bytes; kept by content, to outlive a run. Raises UsageError."""
    products = []
    for path, raw in contents:
        try:
            products += parse_context_list(raw)
        except ValueError as error:
            raise UsageError(f"{path}: {error}") from None
    return ContextList(products)


def parse_context_list(raw: bytes) -> list[ContextProduct]:
    """Raises ValueError."""
    try:
        return [_product(entry) for entry in json.loads(raw)["Product_Context"]]
    except (ValueError, RecursionError) as error:
        raise ValueError(f"the list of context products is not JSON: {error}") from None
    except (KeyError, TypeError, AttributeError):
        raise ValueError(
            "a list of context products has the form "
            '{"Product_Context": [{"name": [...], "type": [...], "lidvid": "LID::VID"}]}'
        ) from None


def _product(entry: Any) -> ContextProduct:
    lid, _, version = entry["lidvid"].strip().partition("::")
    return ContextProduct(lid, version, _texts(entry.get("name")), _texts(entry.get("type")))


def _texts(value: Any) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(map(str, value or ()))
