"""Label and convert with metadata that need no list of context products."""

from pathlib import Path

import pdscheck
from pdscheck import generate

CONTEXT = "urn:nasa:pds:context:"
METADATA = {
    "product": {
        "title": "Test of {{ stem }}",
        "start": "2007-02-25T07:00:00.009Z",
        "stop": "2007-02-25T07:20:38Z",
        "created": "2008-01-01T00:00:00",
    },
    "pds4": {
        "collection": "urn:nasa:pds:my_bundle:data",
        "investigation": {
            "lid": CONTEXT + "investigation:mission.mars_global_surveyor",
            "name": "Mars Global Surveyor",
            "type": "Mission",
        },
        "host": {"lid": CONTEXT + "instrument_host:spacecraft.mgs", "name": "Mars Global Surveyor"},
        "instrument": {"lid": CONTEXT + "instrument:mgs.mag", "name": "Magnetometer"},
        "target": {"lid": CONTEXT + "target:planet.mars", "name": "Mars", "type": "Planet"},
    },
    "pds3": {"DATA_SET_ID": "MGS-M-MAG-3-TEST-V1.0"},
}
UNCHECKED = ("schema.unavailable", "context.unavailable")


def _run(work, source, to, values, choices):
    settings = {"meta": METADATA, "output": Path(source).parent / to, "jobs": 1, **choices}
    return work(source, to=to, values=values or {}, **settings)


def label(source, to="pds4", values=None, **choices):
    return _run(generate.label, source, to, values, choices)


def convert(source, to="pds4", values=None, **choices):
    return _run(generate.convert, source, to, values, choices)


def written(result):
    """The one product of a run, which must have drawn no error."""
    [outcome] = result.outcomes
    assert outcome.label, outcome.reason
    faults = [
        (each.code, each.message)
        for each in result.report.findings
        if each.severity in ("error", "incomplete") and each.code not in UNCHECKED
    ]
    assert faults == []
    return pdscheck.read(outcome.label)


def refusal(result):
    [outcome] = result.outcomes
    assert (outcome.state, outcome.label, result.exit_code) == ("refused", "", 1)
    return outcome.reason


def independent(product, scaled=True):
    """A PDS4 product's tables and arrays as pds4_tools reads them."""
    import pds4_tools

    structures = pds4_tools.read(product.path, quiet=True, no_scale=not scaled)
    return [each for each in structures if each.is_table() or each.is_array()]


def types(table):
    return {column.name: column.field.type.name for column in table.columns}
