"""The rules on the inside of scientific records; telemetry.toml has the records and all ranges."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pdscheck.profiles.api import NOT_TESTED, Decoder, File, View, decode_frames, rule


def _ids(first: int, last: int) -> list[str]:
    return [f"ACS-{number}" for number in range(first, last + 1)]


@rule("acs.spectrometer_blocks", *_ids(25, 34), on=File, content=True)
def spectrometer_blocks(file: File, view: View) -> Iterator[object]:
    """The NIR or MIR blocks in encoded telemetry are malformed, out of range or out of order.

    Blocks run on from record to record, so one wrong length makes a decoder misread the rest.
    After a damaged or missing record, the checks go on from the channel's next whole block.
    Source: the ACS ICD, sections 5.1.1.1 and 5.1.1.2, Tables 16 to 44.
    Fix: the CRCs fit, so look at the program that wrote or merged the records.
    """
    yield NOT_TESTED
    yield from decode_frames(file, view, "telemetry", "scientific", _nir)
    yield from decode_frames(file, view, "telemetry", "scientific", _mir)


@rule("acs.tirvim_blocks", *_ids(35, 41), on=File, content=True)
def tirvim_blocks(file: File, view: View) -> Iterator[object]:
    """The TIRVIM blocks in encoded telemetry are malformed, or make no whole interferogram.

    After a damaged or missing record, the order of fragments is checked from the next Header.
    Source: the ACS ICD, section 5.1.1.3, Tables 45 to 52.
    Fix: the CRCs fit, so look at the program that wrote or merged the records.
    """
    yield NOT_TESTED
    yield from decode_frames(file, view, "telemetry", "scientific", _tirvim)


# The decoders need numpy, which a product that is no telemetry should not wait for.


def _nir(reader: Any) -> Decoder:
    from .telemetry_spectrometers import NIR, Spectrometer

    return Spectrometer(reader, NIR)


def _mir(reader: Any) -> Decoder:
    from .telemetry_spectrometers import MIR, Spectrometer

    return Spectrometer(reader, MIR)


def _tirvim(reader: Any) -> Decoder:
    from .telemetry_tirvim import Tirvim

    return Tirvim(reader)
