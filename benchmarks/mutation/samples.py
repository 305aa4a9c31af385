"""The sound products and deliveries that are changed, each copied to a scratch folder."""

from __future__ import annotations

import json
import shutil
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

import pdscheck
from benchmarks.mutation.built import BUILDERS
from benchmarks.mutation.mutants import Sample
from benchmarks.workloads import WORKLOADS

_EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
_EXAMPLE_FOLDERS = {
    "pds3-volume": "pds3-sound",
    "alice": "alice/sound",
    "marsis": "marsis/sound",
    "em16_tgo_acs": "acs-bundle/em16_tgo_acs",
}
_SCALES = {
    "pds4-bundle": 0.001,
    "pds4-char": 2e-5,
    "pds4-delim": 2e-5,
    "pds4-binary": 2e-5,
    "pds4-array": 1e-4,
    "pds3-table": 2e-5,
}
_MOST_BYTES = 2**19
_MOST_OF_A_TOPIC = 4

Source = tuple[str, Callable[[Path], Path | None]]
"""A name, and what fills a folder; that returns the target, unless it is the folder."""


def _copy(files: Iterable[Path], root: Path, folder: Path) -> None:
    for path in files:
        copy = folder / path.relative_to(root)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)


def _tree(root: Path, folder: Path, label: str = "") -> Path:
    _copy((path for path in root.rglob("*") if path.is_file()), root, folder)
    return folder / label


def _product(label: Path, folder: Path) -> Path:
    _copy({label, *(Path(f.path) for f in pdscheck.read(label).files)}, label.parent, folder)
    return folder / label.name


def _workload(name: str, folder: Path) -> None:
    WORKLOADS[name](folder, _SCALES[name], False)


def own_sources() -> Iterator[Source]:
    yield from BUILDERS.items()
    yield from ((name, partial(_workload, name)) for name in _SCALES)
    yield from ((name, partial(_tree, _EXAMPLES / at)) for name, at in _EXAMPLE_FOLDERS.items())


def real_sources(corpus: Path) -> Iterator[Source]:
    """The corpus's sound PDS3 products and volumes, and small PDS4 products that NASA passes."""
    pds3, pds4 = corpus / "pds3", corpus / "pds4"
    for product in json.loads((pds3 / "products.json").read_text()):
        if product["sound"]:
            label = pds3 / product["label"]
            yield product["name"], partial(_tree, label.parent, label=label.name)
    for volume in json.loads((pds3 / "volumes.json").read_text()):
        yield Path(volume["path"]).name, partial(_tree, pds3 / volume["path"])
    taken: Counter[str] = Counter()
    seen = set()
    for case in json.loads((pds4 / "cases.json").read_text()):
        label = Path(case["args"][-1].replace("{cases}", str(pds4 / "cases")))
        is_new = taken[case["topic"]] < _MOST_OF_A_TOPIC and label.parent not in seen
        if is_new and case["verdict"] == "pass" and _is_small_product(label):
            taken[case["topic"]] += 1
            seen.add(label.parent)
            yield f"nasa-{case['id']}", partial(_product, label)


def _is_small_product(label: Path) -> bool:
    if label.suffix != ".xml" or not label.is_file():
        return False
    product = pdscheck.read(label)
    sizes = [file.size or _MOST_BYTES for file in product.files]
    return product.kind == "Product_Observational" and sum(sizes) < _MOST_BYTES


def prepare(source: Source, scratch: Path) -> Sample | None:
    """None if pdscheck finds an error in it as it is."""
    name, write = source
    folder = scratch.resolve() / name
    folder.mkdir(parents=True)
    target = write(folder) or folder
    report = pdscheck.check(target, jobs=1)
    if report.summary.errors:
        return None
    products = [each for each in report.products if not each.is_delivery]
    return Sample(
        name,
        folder,
        target,
        labels=tuple(Path(each.path).resolve() for each in products),
        profile=max(each.profile for each in products),
        is_delivery=any(each.kind in ("volume", "Product_Bundle") for each in products),
        is_incomplete=report.summary.incomplete > 0,
    )
