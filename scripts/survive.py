#!/usr/bin/python3
"""Check that EPANET networks stay still when left alone, and outlast a power failure.

Each file runs for 2 s with no event, and for 20 s after all its running pumps trip: at the chosen
step and at 10 ms, with each friction and cavity model. A line is printed for each fault.
"""

import argparse
import itertools
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import h5py  # type: ignore[import]

FRICTIONS = ("steady", "quasi_steady", "unsteady", "brunone")
CAVITIES = ("vapour", "gas", "none")
STEPS = (None, 0.01)
STILL = 1e-3  # m, beyond what the tanks' own filling and draining explains
Keys = dict[str, object]


def run(command: str, network: Path, output: Path, keys: Keys) -> str:
    """The error, or nothing."""
    case: Keys = {"network": str(network), "defaults": {"pipe": {"wave_speed": 1000}}, **keys}
    source = output.with_suffix(".yaml")
    source.write_text(json.dumps(case, ensure_ascii=False), encoding="utf-8")
    output.unlink(missing_ok=True)
    words = [command, "run", str(source), "-o", str(output), "--threads", "1", "--quiet"]
    try:
        done = subprocess.run(words, capture_output=True, text=True, timeout=900, check=False)
    except subprocess.TimeoutExpired:
        return "no end after 900 s"
    cause = done.stderr.split("error: ")[-1].partition("\n")[0]
    return f"status {done.returncode}: {cause}" if done.returncode else ""


def running_pumps(output: Path) -> list[str]:
    with h5py.File(output) as file:
        if "pump" not in file:
            return []
        speeds = zip(file["pump"].asstr()[:], file["pump_speed"][0], strict=True)
        return [name for name, speed in speeds if speed > 0]


def drift(output: Path) -> str:
    with h5py.File(output) as file:
        moved = max(
            (file[table]["head_max"][:] - file[table]["head_min"][:]).max(initial=0)
            for table in ("extremes", "envelope")
        )
        levels = [0.0]
        if "ranges" in file:
            ranges = file["ranges"]
            tanks = ranges["series"].asstr()[:] == "tank_level"
            levels.extend((ranges["max"][:] - ranges["min"][:])[tanks])
    return "" if moved < STILL + 20 * max(levels) else f"a head moves {moved:.3g} m"


def try_network(command: str, network: Path, models: list[Keys]) -> Counter[str]:
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "results.h5"
        if error := run(command, network, output, {"analysis": {"type": "steady"}}):
            refused = error.startswith("status 2")
            print(f"{network.name}: steady: {error}", flush=True)
            return Counter(["refused" if refused else "faults"])
        trips = [{"at": 0, "link": pump, "action": "trip"} for pump in running_pumps(output)]
        counts.update(["networks", "with running pumps"] if trips else ["networks"])
        for model, events in itertools.product(models, [[], trips] if trips else [[]]):
            analysis = {"type": "water_hammer", "duration": 20 if events else 2, **model}
            keys: Keys = {"analysis": analysis, "events": events, "output": {"interval": 2}}
            fault = run(command, network, output, keys) or ("" if events else drift(output))
            counts["runs"] += 1
            if fault:
                counts["faults"] += 1
                what = "power failure" if events else "at rest"
                print(f"{network.name}: {what}, {model}: {fault}", flush=True)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pipewave", help="the command to test")
    parser.add_argument("networks", nargs="+", type=Path, metavar="INP")
    parser.add_argument("--friction", nargs="+", choices=FRICTIONS, default=FRICTIONS)
    parser.add_argument("--cavitation", nargs="+", choices=CAVITIES, default=CAVITIES)
    parser.add_argument("--step", type=float, help="only this time step, in s")
    options = parser.parse_args()
    models: list[Keys] = [
        {"friction": friction, "cavitation": cavitation} | ({"time_step": step} if step else {})
        for friction in options.friction
        for cavitation in options.cavitation
        for step in ([options.step] if options.step else STEPS)
    ]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        each = pool.map(
            lambda path: try_network(options.pipewave, path.resolve(), models), options.networks
        )
        total: Counter[str] = sum(each, Counter())
    names = ("networks", "with running pumps", "runs", "faults", "refused")
    print(", ".join(f"{total[name]} {name}" for name in names))
    return 1 if total["faults"] else 0


if __name__ == "__main__":
    sys.exit(main())
