"""Run pdscheck on the examples, with no network, and expect each command's exit code."""

from __future__ import annotations

import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple


class Step(NamedTuple):
    title: str
    arguments: str
    """Paths start at the repository; `{out}` is a scratch folder that lasts for the whole demo."""
    exit_code: int = 0
    needs_schemas: bool = False
    """It ends with 3, for incomplete, where the published PDS4 schemas are not at hand."""


STEPS = [
    Step("A sound PDS3 volume passes", "check examples/pds3-sound"),
    Step("What one label says of its bytes", "show examples/pds3-sound/DATA/DUST_20240301.LBL"),
    Step("Products with typical faults fail", "check examples/pds3-faulty", exit_code=1),
    Step("Rosetta Alice products are held to their ICD unasked", "check examples/alice/sound"),
    Step("A wrong pointer, and a damaged image", "check examples/alice/faulty", exit_code=1),
    Step(
        "An Alice FITS file gets its ICD's label",
        "label examples/alice/sound/RA_040419231832_PIX0_ENG.FIT --to pds3 -o {out}/alice "
        "--set pds3.DATA_SET_ID=RO-X-ALICE-2-CVP1-V1.0",
    ),
    Step("MARSIS frames are held against their geometry", "check examples/marsis/faulty", 1),
    Step(
        "Bare MARSIS files get their attached labels, with no metadata",
        "label examples/marsis/bare/FRM_SS2_TRK_CMP_EDR_1886.DAT "
        "examples/marsis/bare/GEO_SS2_TRK_CMP_EDR_1886.DAT --to pds3 -o {out}/marsis",
    ),
    Step(
        "An ExoMars ACS bundle in PDS4",
        "check examples/acs-bundle/em16_tgo_acs",
        needs_schemas=True,
    ),
    Step(
        "A PDS3 product becomes a PDS4 one",
        "convert examples/pds3-sound/DATA/DUST_20240301.LBL --to pds4 -o {out}/dust "
        "--meta examples/dust.toml",
        needs_schemas=True,
    ),
    Step("Each rule explains itself", "explain file.size"),
]

REPOSITORY = Path(__file__).resolve().parents[1]
COMMAND = Path(sys.executable).with_name("pdscheck")


def ends_as_expected(step: Step, out: str) -> bool:
    arguments = [word.replace("{out}", out) for word in shlex.split(step.arguments)]
    print(f"\n# {step.title}\n$ pdscheck {shlex.join(arguments)}", flush=True)
    environment = {**os.environ, "PDSCHECK_OFFLINE": "1"}
    code = subprocess.call([COMMAND, *arguments], cwd=REPOSITORY, env=environment)
    if code == 3 and step.needs_schemas:
        print("[exit code 3: no errors, but the core PDS4 schema was not at hand]", flush=True)
        return True
    verdict = "as expected" if code == step.exit_code else f"but {step.exit_code} was expected"
    print(f"[exit code {code}, {verdict}]", flush=True)
    return code == step.exit_code


def main() -> int:
    with tempfile.TemporaryDirectory(prefix="pdscheck-demo-") as out:
        failed = [step.title for step in STEPS if not ends_as_expected(step, out)]
    if failed:
        print(f"\nThese steps went wrong: {'; '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
