"""Write one workload to OUT/NAME, replacing what is there."""

from __future__ import annotations

import argparse
from pathlib import Path

from benchmarks import workloads

# These keep every time in the data before the products' creation date.
MAX_SCALE = 100
MAX_SCALE_OF_MANY = 1_000


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.workloads",
        description=__doc__,
        epilog=workloads.__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("name", choices=workloads.WORKLOADS, metavar="NAME")
    parser.add_argument("out", type=Path, metavar="OUT")
    parser.add_argument("--scale", type=float, default=1.0, help="size multiplier")
    parser.add_argument("--defect", action="store_true", help="plant one fault")
    args = parser.parse_args()
    limit = MAX_SCALE_OF_MANY if args.name in ("pds3-volume", "pds4-bundle") else MAX_SCALE
    if not 0 < args.scale <= limit:
        parser.error(f"--scale must be above 0 and at most {limit}")
    print(workloads.write_workload(args.name, args.out, args.scale, args.defect))


if __name__ == "__main__":
    main()
