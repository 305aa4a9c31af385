"""Every rule code and requirement id that a user may name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from pdscheck import profiles
from pdscheck.model import Standard, UsageError
from pdscheck.rules import Rule, general_rules
from pdscheck.rules.registry import covers


def loaded_profiles(chosen: str = "auto") -> Iterator[profiles.Profile]:
    """The profiles that a run with this `--profile` could use, loaded as they are asked for."""
    names = profiles.available() if chosen in ("auto", "none") else [chosen]
    return map(profiles.load, names)


def all_rules(chosen: str = "auto") -> dict[str, Rule]:
    rules = dict(general_rules(*Standard).rules)
    for profile in loaded_profiles(chosen):
        rules.update(profile.rules.rules)
    return dict(sorted(rules.items()))


def require_known(
    patterns: Iterable[str], chosen: str, where: str, requirements: bool = True
) -> None:
    """A misspelt code would switch off nothing, or everything, without a word."""
    unknown = _unknown(patterns, general_rules(*Standard).rules) if patterns else []
    if not unknown:
        return
    known = list(all_rules(chosen))
    if requirements:
        known += [each.id for profile in loaded_profiles(chosen) for each in profile.requirements]
    for pattern in _unknown(unknown, known):
        from pdscheck.storage.toml import nearest

        hint = nearest(pattern, {*known, *(code.partition(".")[0] for code in known)})
        hint = hint if hint.endswith("?") else "`pdscheck rules` lists them"
        raise UsageError(f"{where}: no rule is called '{pattern}'; {hint}")


def _unknown(patterns: Iterable[str], known: Iterable[str]) -> list[str]:
    return [each for each in patterns if not any(covers((each,), code) for code in known)]
