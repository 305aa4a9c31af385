"""The settings that can change what the rules find. They are part of a cached result's key."""

from __future__ import annotations

from dataclasses import dataclass

from pdscheck.rules.registry import Rule, covers


@dataclass(frozen=True, kw_only=True)
class Options:
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    enable: tuple[str, ...] = ()
    """Optional rules to run besides the usual ones."""
    content: bool = True
    schemas: tuple[str, ...] = ()
    """XSD files, which take the place of those that labels cite for the same namespace."""
    schematrons: tuple[str, ...] = ()
    catalogs: tuple[str, ...] = ()
    """OASIS XML catalogs."""
    context_lists: tuple[str, ...] = ()
    """Context products besides the registered ones."""
    dictionaries: tuple[str, ...] = ()
    """Local PDS3 data dictionaries."""
    allowed_hosts: tuple[str, ...] = ()
    """Hosts to download from, besides the archives' own."""
    manifest: str = ""
    """A list of MD5 checksums to hold the files to."""
    manifest_base: str = ""
    search_paths: tuple[str, ...] = ()
    """More folders that hold members of a bundle or collection."""
    previous: str = ""
    """The delivery that this one follows."""

    def runs(self, rule: Rule) -> bool:
        if covers(self.ignore, rule.code):
            return False
        if rule.code in self.enable or rule.code in self.select:
            return True
        return not rule.optional and (not self.select or covers(self.select, rule.code))
