#!/usr/bin/env python3
"""Runs every example with two builds, and fails if their exit statuses or extremes differ."""

import subprocess
import sys
import tempfile
from pathlib import Path

import h5py  # type: ignore[import]
import numpy as np

CASES = Path(__file__).resolve().parents[1] / "cases"
# Of the range of head. Integrators choose their steps by release, and cavities amplify rounding.
TOLERANCE = 5e-3


def extremes(program: str, case: Path, results: Path) -> tuple[int, list[float]]:
    done = subprocess.run([program, "run", case, "-q", "-o", results], capture_output=True)
    if done.returncode not in (0, 3):
        sys.exit(f"{program} fails on {case.name}: {done.stderr.decode()}")
    subprocess.run(
        [program, "export", results, "-o", results.with_suffix("")], check=True, capture_output=True
    )
    with h5py.File(results) as file:
        return done.returncode, [*file["extremes/head_max"], *file["extremes/head_min"]]


def main(programs: list[str]) -> None:
    cases = sorted([*CASES.glob("*.yaml"), *CASES.glob("*.inp")])
    worst = 0.0
    for case in cases:
        with tempfile.TemporaryDirectory() as folder:
            (status, heads), (other_status, other_heads) = (
                extremes(program, case, Path(folder) / "run.h5") for program in programs
            )
        difference = np.abs(np.subtract(heads, other_heads)).max() / max(1.0, np.ptp(heads))
        if status != other_status or not difference <= TOLERANCE:
            sys.exit(f"{case.name}: status {status} and {other_status}; heads by {difference:.2g}")
        worst = max(worst, difference)
    print(f"{len(cases)} examples agree to {worst:.1g} of their range of head")


if __name__ == "__main__":
    main(sys.argv[1:])
