"""Other tools' work on a workload: `python -m benchmarks.baselines TOOL FOLDER`.

Each imports only its own library, and runs on one core.
"""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any

_XSD = "http://www.w3.org/2001/XMLSchema"
_SCHEMA_LOCATION = f"{{{_XSD}-instance}}schemaLocation"


def _data_labels(root: Path) -> list[Path]:
    labels = sorted([*root.rglob("*.LBL"), *root.rglob("*.xml")])
    overhead = ("INDEX", "CHECKSUM", "bundle_", "collection_")
    return [label for label in labels if not label.name.startswith(overhead)]


def parse_with_pvl(root: Path) -> None:
    import pvl

    for label in sorted(root.rglob("*.LBL")):
        pvl.load(label)


def _local_copy(url: str) -> str:
    """A schema from the folders in SCHEMA_FOLDERS, which hold them by host and path."""
    for folder in os.environ.get("SCHEMA_FOLDERS", "").split(os.pathsep):
        path = os.path.join(folder, url.partition("://")[2])
        if os.path.isfile(path):
            return path
    raise SystemExit(f"{url} is not at hand")


def validate_with_lxml(root: Path) -> None:
    from lxml import etree

    class LocalCopies(etree.Resolver):
        def resolve(self, url: str, public_id: str, context: Any) -> Any:  # type: ignore[override]
            resolver: Any = self
            return resolver.resolve_filename(_local_copy(url), context)

    parser = etree.XMLParser()
    parser.resolvers.add(LocalCopies())
    schemas: dict[str, etree.XMLSchema] = {}
    for label in sorted(root.rglob("*.xml")):
        tree = etree.fromstring(label.read_bytes())
        cited = tree.get(_SCHEMA_LOCATION, "")
        if cited not in schemas:
            words = cited.split()
            imports = "".join(
                f'<import namespace="{namespace}" schemaLocation="{url}"/>'
                for namespace, url in zip(words[::2], words[1::2], strict=True)
            )
            wrapper = etree.fromstring(f'<schema xmlns="{_XSD}">{imports}</schema>', parser)
            schemas[cited] = etree.XMLSchema(wrapper)
        schemas[cited].assertValid(tree)


def read_with_pdr(root: Path) -> None:
    import pdr

    for label in _data_labels(root):
        product = pdr.read(label)
        product.load("all")
        # pdr only warns of an object that it cannot read.
        names = product.keys()
        if not any(hasattr(product[name], "shape") for name in names):
            raise SystemExit(f"pdr read no data from {label}")


def read_with_pds4_tools(root: Path) -> None:
    import pds4_tools

    for label in _data_labels(root):
        pds4_tools.read(str(label), quiet=True)


TOOLS = {
    "pvl": parse_with_pvl,
    "xsd": validate_with_lxml,
    "pdr": read_with_pdr,
    "pds4_tools": read_with_pds4_tools,
}

if __name__ == "__main__":
    TOOLS[sys.argv[1]](Path(sys.argv[2]))
