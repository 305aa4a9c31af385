"""Faults of a user's template that Jinja2 passes over, or words in terms of another file."""

from __future__ import annotations

import difflib
from collections.abc import Iterator
from typing import NamedTuple

from jinja2 import Environment, nodes

from pdscheck import storage
from pdscheck.model import Standard, UsageError
from pdscheck.storage.toml import nearest


class _Parsed(NamedTuple):
    name: str
    path: str
    tree: nodes.Template


def _lineage(environment: Environment, name: str) -> list[_Parsed]:
    """The template, and then each that it extends by a plain name."""
    assert environment.loader is not None
    found: list[_Parsed] = []
    while name and all(name != each.name for each in found):
        text, path, _ = environment.loader.get_source(environment, name)
        found.append(_Parsed(name, path or name, environment.parse(text, name, path)))
        parent = getattr(found[-1].tree.find(nodes.Extends), "template", None)
        name = str(parent.value) if isinstance(parent, nodes.Const) else ""
    return found


@storage.remembered(16)
def check_inheritance(environment: Environment, name: str, standard: Standard) -> None:
    """Raises UsageError if it has what no label would get, or is for the other standard."""
    own, *parents = _lineage(environment, name)
    other = next(each for each in Standard if each is not standard)
    if any(each.name.startswith(f"{other}/") for each in parents):
        raise UsageError(f"{own.path}: it is for {other.upper()}, not for {standard.upper()}")
    if not parents or parents[-1].tree.find(nodes.Extends):
        return
    known = {block.name for each in parents for block in each.tree.find_all(nodes.Block)}
    for node in own.tree.body:
        if isinstance(node, nodes.Block) and node.name not in known:
            raise UsageError(
                f"{own.path}, line {node.lineno}: {parents[0].name} has no block "
                f"{node.name}; {nearest(node.name, known)}"
            )
        for part in node.nodes if isinstance(node, nodes.Output) else ():
            if not isinstance(part, nodes.TemplateData) or part.data.strip():
                raise UsageError(
                    f"{own.path}, line {part.lineno}: text outside a block would not be written"
                )


def needed_extras(environment: Environment, name: str) -> dict[str, str]:
    """The keys of `[extra]` that it uses with no default and no test, each with its place."""
    needed: dict[str, str] = {}
    optional: set[str] = set()
    for _, path, tree in _lineage(environment, name):
        for key, line in _extras(tree):
            needed.setdefault(key, f"{path}, line {line}")
        for guard in tree.find_all((nodes.Test, nodes.Filter)):
            if getattr(guard, "name", "") in ("defined", "undefined", "default", "d"):
                optional.update(key for key, _ in _extras(guard))
    return {key: place for key, place in needed.items() if key not in optional}


def _extras(tree: nodes.Node) -> Iterator[tuple[str, int]]:
    for node in tree.find_all(nodes.Getattr):
        is_extra = isinstance(node.node, nodes.Name) and node.node.name == "extra"
        if is_extra and not hasattr(dict, node.attr):
            yield node.attr, node.lineno


def blamed(template: str, written: str) -> str:
    """The template's path, with its line that is most like a faulty line of the label."""
    lines = ["".join(line.split()) for line in storage.read_text(template).split("\n")]
    written = "".join(written.split())
    verbatim = sorted((each for each in lines if each and each in written), key=len, reverse=True)
    like = verbatim or difflib.get_close_matches(written, lines, n=1, cutoff=0.4)
    return f"{template}, near line {lines.index(like[0]) + 1}" if like and like[0] else template
