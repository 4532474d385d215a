#!/usr/bin/python3
"""Print Markdown tables of how pipewave's time and memory grow, and what a second thread gains.

Times are the best of a few, and a solver's is `solve_seconds`; memory is peak resident size.
The exit status is 1 if a run fails, or if one and two threads give different results.
"""

import argparse
import hashlib
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py  # type: ignore[import]
from growth_cases import AXES, Case, ringing_line
from harness import Failure, Pipewave, Run, figure, print_table

TIME_STEP = 0.001
WAVE_SPEED = 1000  # so a reach is a metre


def surge(ends: list[tuple[int, int]], reaches: int, steps: float) -> Case:
    """Pipes between numbered nodes, fed from node 0. Offtakes shut all over the network."""
    steps = max(10, round(steps))
    junctions = range(1, max(max(pair) for pair in ends) + 1)
    offtakes = junctions[::-10]
    nodes: Case = {"n0": {"type": "reservoir", "head": 500}}
    nodes |= {f"n{node}": {"elevation": 0} for node in junctions}
    nodes |= {f"n{node}": {"demand": 0.2 / len(offtakes)} for node in offtakes}
    pipe = {"length": reaches, "diameter": 1, "roughness": 1e-4, "wave_speed": WAVE_SPEED}
    return {
        "defaults": {"pipe": pipe},
        "nodes": nodes,
        "links": {f"p{i}": {"from": f"n{a}", "to": f"n{b}"} for i, (a, b) in enumerate(ends)},
        "events": [{"at": 0, "node": f"n{node}", "demand": 0, "over": 0.05} for node in offtakes],
        "analysis": {
            "type": "water_hammer",
            "duration": steps * TIME_STEP,
            "time_step": TIME_STEP,
            "friction": "steady",
        },
        "output": {"interval": max(1, steps // 10) * TIME_STEP},
    }


def chain(points: int, steps: float) -> Case:
    """Pipes of 1,000 reaches, end to end."""
    return surge([(node, node + 1) for node in range(points // 1000)], 1000, steps)


def grid(side: int, joined_every: int = 1) -> list[tuple[int, int]]:
    """The pipes' ends in a square of numbered nodes, whose rows join at every so many columns."""
    nodes = range(side * side)
    across = [(node, node + 1) for node in nodes if (node + 1) % side]
    down = [(node, node + side) for node in nodes[:-side] if node % side % joined_every == 0]
    return across + down


def mesh(side: int, steps: float) -> Case:
    """A square grid of pipes of 20 reaches."""
    return surge(grid(side), 20, steps)


def cost(run: Run) -> list[str]:
    values = run.solve_seconds, run.process.seconds, run.rate / 1e6, run.process.peak_bytes / 1e6
    return [f"{run.points:,}", f"{run.steps:,}", *map(figure, values)]


COST_COLUMNS = ["points", "steps", "solver, s", "process, s", "M updates/s", "peak MB"]


def size_rows(pipewave: Pipewave, scale: float) -> Iterator[list[str]]:
    smallest = None
    for points in (10**power for power in range(3, 8)):
        run = pipewave.best(chain(points, scale * max(2e9 / points, 1500)))
        smallest = smallest or run
        added = run.process.peak_bytes - smallest.process.peak_bytes
        # Below this the allocator's slack outweighs the grid.
        yield [*cost(run), figure(added / (run.points - smallest.points)) if points >= 1e5 else ""]


def growth_rows(pipewave: Pipewave, scale: float) -> Iterator[list[str]]:
    steps, base = 10_000 * scale, None
    cases = {
        "mesh": mesh(23, steps),
        "ten times the pipes": mesh(72, steps),
        "ten times the steps": mesh(23, 10 * steps),
    }
    for name, case in cases.items():
        run = pipewave.best(case)
        base = base or run
        time = run.solve_seconds / base.solve_seconds
        memory = run.process.peak_bytes / base.process.peak_bytes
        yield [name, f"{len(case['links']):,}", *cost(run), f"{time:.1f}×", f"{memory:.2f}×"]


def axis_rows(pipewave: Pipewave) -> Iterator[list[str]]:
    def row(name: str, size: int, small: float, large: float) -> list[str]:
        return [name, f"{size:,}", figure(small), figure(large), f"{large / small:.1f}×"]

    for name, (make, size) in AXES.items():
        yield row(name, size, *(pipewave.best(make(n)).solve_seconds for n in (size, 10 * size)))

    def report(periods: int) -> float:
        pipewave.run(ringing_line(periods))
        arguments = pipewave.results, "-o", pipewave.folder / "page.html"
        return pipewave.quickest("report", *arguments, repeats=pipewave.repeats).seconds

    yield row("periods in a report's history", 2000, report(2000), report(20000))


def town_files(side: int) -> tuple[int, dict[str, str]]:
    """The pipe count, and the text by suffix, of streets that are joined at every fifth corner."""
    nodes = range(side * side)
    pipes = list(enumerate(grid(side, joined_every=5)))
    demand = 100 / len(nodes)
    inp = [
        "[OPTIONS]\nUnits LPS\nHeadloss D-W\n[RESERVOIRS]\nn0 100\n[JUNCTIONS]",
        *(f"n{node} 0 {demand:g}" for node in nodes[1:]),
        "[PIPES]",
        *(f"p{i} n{a} n{b} 100 300 0.1" for i, (a, b) in pipes),
    ]
    sizes = "length: 100 m, diameter: 300 mm, roughness: 0.1 mm"
    yaml = [
        "analysis: {type: steady}\nnodes:\n  n0: {type: reservoir, head: 100 m}",
        *(f"  n{node}: {{elevation: 0 m, demand: {demand:g} L/s}}" for node in nodes[1:]),
        "links:",
        *(f"  p{i}: {{from: n{a}, to: n{b}, {sizes}}}" for i, (a, b) in pipes),
    ]
    return len(pipes), {".inp": "\n".join(inp), ".yaml": "\n".join(yaml)}


def reading_rows(pipewave: Pipewave) -> Iterator[list[str]]:
    for side in (112, 354):
        pipes, texts = town_files(side)
        for suffix, text in texts.items():
            path = pipewave.folder / f"town{suffix}"
            path.write_text(text + "\n", encoding="utf-8")
            arguments = "run", str(path), "-o", str(pipewave.results), "--quiet"
            best = pipewave.quickest(*arguments, repeats=pipewave.repeats)
            values = len(text) / 1e6, best.seconds, best.peak_bytes / 1e6
            yield [f"{pipes:,}", suffix, *map(figure, values)]


def fingerprint(results: Path) -> str:
    """A hash of every dataset's values, bit for bit."""
    digest = hashlib.sha256()

    def add(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset):
            values = item[...]
            digest.update(name.encode())
            digest.update(repr(values.tolist()).encode() if item.dtype == "O" else values.tobytes())

    with h5py.File(results) as file:
        file.visititems(add)
    return digest.hexdigest()


def print_threads(pipewave: Pipewave, scale: float) -> bool:
    """Whether two threads always gave the results of one."""
    cases = {
        "chain": chain(10**6, 3000 * scale),
        "mesh": mesh(72, 5000 * scale),
        "one pipe": chain(1000, 5e5 * scale),
    }
    rows, all_same = [], True
    for name, case in cases.items():
        one = pipewave.best(case, threads=1)
        expected = fingerprint(pipewave.results)
        two = pipewave.best(case, threads=2)
        same = fingerprint(pipewave.results) == expected
        all_same = all_same and same
        times = [figure(one.solve_seconds), figure(two.solve_seconds), str(two.threads)]
        gain = f"{one.solve_seconds / two.solve_seconds:.2f}×"
        rows.append([name, f"{one.points:,}", *times, gain, "identical" if same else "DIFFERENT"])
    columns = ["case", "points", "one, s", "two, s", "threads used", "gain", "results"]
    print_table("One thread against two", columns, rows)
    return all_same


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pipewave", type=Path, help="the built program")
    parser.add_argument("--repeats", type=int, default=2, help="runs to take the best of")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the steps of every run")
    parser.add_argument("--axes", action="store_true", help="print only the table of axes")
    options = parser.parse_args()
    if min(options.repeats, options.scale) <= 0:
        parser.error("--repeats and --scale must be positive")

    with tempfile.TemporaryDirectory() as scratch:
        pipewave = Pipewave(options.pipewave.resolve(), Path(scratch), options.repeats)
        columns = ["axis", "size", "s", "ten times that, s", "time"]
        print_table("Ten times the job", columns, axis_rows(pipewave))
        if options.axes:
            return 0
        print_table(
            "Cost against size: a chain of pipes of 1,000 reaches, one thread",
            [*COST_COLUMNS, "bytes an added point"],
            size_rows(pipewave, options.scale),
        )
        print_table(
            "Ten times the work: a mesh of pipes of 20 reaches, one thread",
            ["case", "pipes", *COST_COLUMNS, "time", "memory"],
            growth_rows(pipewave, options.scale),
        )
        print_table(
            "Reading and solving a steady town",
            ["pipes", "file", "its MB", "process, s", "peak MB"],
            reading_rows(pipewave),
        )
        return 0 if print_threads(pipewave, options.scale) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(f"pipewave failed: {failure}")
