"""Convert the sound example volume, as a test has changed it, and look at whole trees."""

import pdscheck
from tests.support.generating import METADATA, UNCHECKED
from tests.support.volume import save, volume_files

BUNDLE = "urn:nasa:pds:dust"
CONTEXT = {key: METADATA["pds4"][key] for key in ("investigation", "target")}
META = {"bundle": {"lid": BUNDLE}, "pds4": CONTEXT}


def write_volume(folder, files=None):
    return save(folder / "volume", files or volume_files())


def convert(volume, output=None, **choices):
    settings = {"meta": META, "jobs": 1, **choices}
    return pdscheck.convert(volume, to="pds4", output=output or volume.parent / "out", **settings)


def faults(result):
    return [
        (each.code, each.message) for each in result.report.findings if each.code not in UNCHECKED
    ]


def contents(root):
    """Hidden files too."""
    paths = sorted(path for path in root.rglob("*") if not path.is_dir() or path.name[0] == ".")
    return {str(path.relative_to(root)): path.is_dir() or path.read_bytes() for path in paths}


def members(inventory):
    return inventory.read_text().split()
