"""What a profile brings to generation: its metadata, its templates and its `generate.py`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from types import ModuleType
from typing import TYPE_CHECKING

from pdscheck import profiles, storage
from pdscheck.generate.metadata import validated
from pdscheck.generate.request import Metadata
from pdscheck.model import Product, Standard
from pdscheck.model.draft import Draft
from pdscheck.storage.toml import Section

if TYPE_CHECKING:
    from pdscheck.profiles import Profile


@dataclass(frozen=True)
class Instrument:
    profile: Profile | None = None
    metadata: Metadata = field(default_factory=dict)
    folders: tuple[str, ...] = ()
    """Where templates are looked for before the shipped ones."""
    code: ModuleType | None = None

    def main_file(self, path: str) -> str:
        """Of the data files that share a label with this one, the one that stands for them all."""
        own: Callable[[str], str] | None = getattr(self.code, "main_file", None)
        return own(path) if own else path

    def describe(self, path: str, to: Standard, usual: Callable[[], Draft]) -> Draft | None:
        """The draft for a bare data file; None if another file's label covers it."""
        own: Callable[..., Draft | None] | None = getattr(self.code, "describe", None)
        return own(path, to, usual) if own else usual()

    def convert(self, product: Product, to: Standard, usual: Callable[[], Draft]) -> Draft:
        own: Callable[..., Draft] | None = getattr(self.code, "convert", None)
        return own(product, to, usual) if own else usual()


def instrument_of(profile: Profile | None) -> Instrument:
    """Raises UsageError."""
    return Instrument() if profile is None else _instrument(profile.source)


@storage.remembered(16)
def _instrument(source: str) -> Instrument:
    profile = profiles.load(source)
    section = Section(profile.generate, f"profile {profile.name}", "generate")
    metadata = validated(section, profile.folder)
    return Instrument(profile, metadata, profile.folders, profile.module("generate.py"))
