"""`label` and `convert` for Python. They print nothing; the result says what happened."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict, Unpack

from pdscheck.generate.request import Path, Result


class Choices(TypedDict, total=False):
    meta: Path | Mapping[str, Any] | None
    """A metadata file, or its contents."""
    values: Mapping[str, Any] | Iterable[str]
    """Single keys that win over it, as `{"product.title": "Spectrum"}`."""
    template: Path | None
    profile: Path
    attach: bool
    lblx: bool
    force: bool


def label(
    data: Path | Iterable[Path],
    *,
    to: Literal["pds3", "pds4"],
    output: Path,
    jobs: int | None = None,
    **choices: Unpack[Choices],
) -> Result:
    """Write a label for each data file into the folder `output`, and check it.

    Raises UsageError if the work cannot start. A file that fails is among the result's outcomes.
    """
    from pdscheck.generate.runs import label_files, request_for

    return label_files(data, output, request_for(to, **choices), jobs)


def convert(
    targets: Path | Iterable[Path],
    *,
    to: Literal["pds3", "pds4"],
    output: Path,
    jobs: int | None = None,
    scheduler: str = "",
    **choices: Unpack[Choices],
) -> Result:
    """Write each product in the other standard, or a volume as a bundle, and check it.

    Raises UsageError if the work cannot start. A product that fails is among the outcomes.
    """
    from pdscheck.engine.settings import Settings
    from pdscheck.generate.runs import convert_products, request_for

    settings = Settings(jobs=jobs, scheduler=scheduler)
    return convert_products(targets, output, request_for(to, **choices), settings)
