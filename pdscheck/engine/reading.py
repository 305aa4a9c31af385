"""Read a label of either standard, importing only that standard's code."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from pdscheck import profiles
from pdscheck.engine import detect
from pdscheck.model import Label, LimitExceeded, Product, Standard, UsageError

if TYPE_CHECKING:
    from pdscheck.profiles import Profile


def parse(path: str, standard: Standard) -> Label:
    if standard is Standard.PDS3:
        from pdscheck.pds3.parser import parse_label as parse_pds3

        return parse_pds3(path)
    from pdscheck.pds4.parser import parse_label as parse_pds4

    return parse_pds4(path)


def build(label: Label, root: str, profile: Profile | None, previous: str = "") -> Product:
    if not label.usable:
        return Product(label=label)
    if label.standard is Standard.PDS3:
        from pdscheck.pds3.reader import read_product as read_pds3

        return read_pds3(label, root, profile.dialect if profile else None, previous)
    from pdscheck.pds4.reader import read_product as read_pds4

    return read_pds4(label, root)


def read(target: str, profile: str = "auto", root: str = "") -> Product:
    """The product of a label, or of a data file whose label can be found."""
    path = os.path.abspath(target)
    if not os.path.isfile(path):
        problem = "not a file; name one label" if os.path.exists(path) else "no such file"
        raise UsageError(f"{target}: {problem}")
    if detect.standard_of(path) is None:
        path = next(iter(detect.labels_of(path)), path)
    standard = detect.standard_of(path)
    if standard is None:
        raise UsageError(f"{target}: not a label, and no label beside it names it")
    try:
        label = parse(path, standard)
        chosen = profiles.select(profile, label) if label.usable else None
        return build(label, root or os.path.dirname(path), chosen)
    except OSError as error:
        raise UsageError(f"{target}: {error.strerror}") from None
    except LimitExceeded as error:
        raise LimitExceeded(f"{target}: {error}") from None
