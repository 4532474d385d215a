#!/usr/bin/python3
"""Time pipewave on one thread beside open-source peers, and print Markdown tables.

The peers come from PyPI, into environments kept in the user's cache folder. A peer's time is its
solver's alone; pipewave's is `solve_seconds`, which includes the steady state and the writing of
rows. Each is the best of a few. Surge runs differ in length, so they are compared by grid-point
updates a second, and peak heads come from a pipewave run over the peer's own span.

Known differences in peak head: with unsteady friction RTHYM-MOC and TSNet overshoot Joukowsky's
rise after a sudden closure; RTHYM-MOC reduces a pump's curve to one point, so a pumped network
does not start steady; a node cut off by shut links has no definite head in any program.

The exit status is 1 if any program failed.
"""

import argparse
import math
import os
import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from harness import Failure, Pipewave, Run, figure, print_table
from peer_environments import EPANET, PTSNET, RTHYM, TSNET, Peer
from peer_job import WAVE_SPEED, Answer, Job, Station

LINE_REACHES = 10_000
LINE_STEP = 0.001
REACH = WAVE_SPEED * LINE_STEP
# TSNet fails if a pipe joins a valve to a reservoir, hence three short pipes around the main.
# The heads are high enough that nothing cavitates.
LINE = f"""[JUNCTIONS]
inlet 0 0
gate 0 0
behind 0 0
outlet 0 0
[RESERVOIRS]
upper 300
lower 270
[PIPES]
lead upper inlet {4 * REACH:.4f} 500 130 0 Open
main inlet gate {LINE_REACHES * REACH:.4f} 500 130 0 Open
tail behind outlet {4 * REACH:.4f} 500 130 0 Open
exit outlet lower {4 * REACH:.4f} 500 130 0 Open
[VALVES]
valve gate behind 500 TCV 150 0
[OPTIONS]
Units LPS
Headloss H-W
[END]
"""
SURGE_COLUMNS = ["program", "points", "steps", "solver, s", "process, s", "M updates/s"]
SURGE_COLUMNS += ["pipewave is faster by", "peak head, m: peer / pipewave", "over all nodes"]
EPANET_COLUMNS = ["what is timed", "EPANET, ms", "pipewave, ms", "pipewave is faster by"]


def station() -> dict[str, Any]:
    loss = Station.DISCHARGE**-2
    vessel: dict[str, Any] = {
        "type": "air_vessel",
        "gas_volume": Station.GAS,
        "volume": Station.VESSEL,
    }
    vessel["throttle"] = {"diameter": Station.ORIFICE, "loss_in": loss, "loss_out": loss}
    pump: dict[str, Any] = {"type": "pump", "duty": {"flow": Station.FLOW, "head": Station.HEAD}}
    pump |= {"rated_speed": f"{Station.RPM} rpm", "inertia": Station.INERTIA}
    pump |= {"efficiency": Station.EFFICIENCY, "check_valve": True}
    main: dict[str, float] = {"length": Station.LENGTH, "diameter": Station.BORE}
    main["hazen_williams"] = Station.HAZEN_WILLIAMS
    return {
        "nodes": {
            "sump": {"type": "reservoir", "head": Station.SUMP, "elevation": 0},
            "vessel": vessel,
            "basin": {"type": "reservoir", "head": Station.BASIN, "elevation": 0},
        },
        "links": {
            "pump": {"from": "sump", "to": "vessel", **pump},
            "main": {"from": "vessel", "to": "basin", **main},
        },
        "events": [{"at": 0, "link": "pump", "action": "trip"}],
    }


def surge_case(job: Job, every_step: bool = False, **analysis: Any) -> dict[str, Any]:
    """The job as a pipewave case. The peers model no cavities along a pipe, so this has none."""
    closure: dict[str, Any] = {"link": job.valve, "opening": 0}
    ramp: dict[str, Any] = {"link": job.pump, "speed": 0, "over": job.ramp_seconds}
    network = {"network": job.network, "events": [{"at": 0, **(closure if job.valve else ramp)}]}
    # The peers' unsteady friction is of Brunone's kind.
    models = {"friction": "brunone" if job.unsteady else "steady", "cavitation": "none"}
    return {
        **(station() if job.station else network),
        "defaults": {"pipe": {"wave_speed": WAVE_SPEED}},
        "analysis": {
            "type": "water_hammer",
            "duration": job.steps * job.time_step,
            "time_step": job.time_step,
            **({} if job.defaults else models),
            **analysis,
        },
        "output": {"interval": job.time_step if every_step else 1},
    }


def compare_peaks(theirs: Answer, ours: Run) -> list[str]:
    """The peaks where pipewave's head rises most, and the differences over all nodes."""
    nodes = [node for node in ours.peak_heads if node in theirs.peak_heads]
    if not nodes or not all(math.isfinite(theirs.peak_heads[node]) for node in nodes):
        raise Failure("its heads are missing or not finite")
    gaps = {node: abs(theirs.peak_heads[node] - ours.peak_heads[node]) for node in nodes}
    top = max(nodes, key=lambda node: ours.peak_heads[node] - ours.initial_heads[node])
    worst = max(nodes, key=gaps.__getitem__)
    peer, own = theirs.peak_heads[top], ours.peak_heads[top]
    return [
        f"{peer:.1f} / {own:.1f} ({100 * (peer / own - 1):+.2f} %) at `{top}`",
        f"median {statistics.median(gaps.values()):.2g} m, most {gaps[worst]:.3g} m at `{worst}`",
    ]


@dataclass
class Comparison:
    pipewave: Pipewave
    scale: float
    fastest_only: bool
    failed: bool = False

    def failure_row(self, peer: Peer, failure: Failure) -> list[str]:
        self.failed = True
        return [str(peer), f"failed: {failure}"]

    def shortened(self, job: Job, steps: int) -> Job:
        # TSNet cannot run fewer than ten steps.
        return replace(job, steps=max(20, round(steps * self.scale)), repeats=self.pipewave.repeats)

    def surge_rows(self, job: Job, peers: dict[Peer, int]) -> Iterator[list[str]]:
        """`peers` gives the steps that each is to run."""

        def own_row(name: str, run: Run) -> list[str]:
            values = map(figure, (run.solve_seconds, run.process.seconds, run.rate / 1e6))
            return [name, f"{run.points:,}", f"{run.steps:,}", *values]

        best, job = self.pipewave.best, self.shortened(job, job.steps)
        ours = best(surge_case(job))
        yield own_row("pipewave, a row a second", ours)
        # The peers keep every step, in memory, and cannot be told otherwise.
        dense = surge_case(replace(job, steps=job.steps // 2), every_step=True)
        yield own_row("pipewave, every step written", best(dense))
        if job.unsteady:
            yield own_row("pipewave, convolution", best(surge_case(job, friction="unsteady")))
        elif not job.defaults:
            yield own_row("pipewave, cavitation on", best(surge_case(job, cavitation="vapour")))

        for peer, steps in peers.items():
            if self.fastest_only and peer is not RTHYM:
                continue
            try:
                theirs = peer.run(self.shortened(job, steps))
                span = replace(job, steps=round(theirs.steps * theirs.time_step / job.time_step))
                # RTHYM-MOC's demands do not follow the pressure.
                case = surge_case(span, demands="fixed" if peer is RTHYM else "orifice")
                peaks = compare_peaks(theirs, self.pipewave.run(case))
            except Failure as failure:
                yield self.failure_row(peer, failure)
                continue
            rate = theirs.points * theirs.steps / theirs.seconds
            size = [f"{theirs.points:,}", f"{theirs.steps:,}"]
            speed = [figure(theirs.seconds), "", figure(rate / 1e6), f"{figure(ours.rate / rate)}×"]
            yield [str(peer), *size, *speed, *peaks]

    def epanet_rows(self, network: Path, whole_period: bool) -> Iterator[list[str]]:
        def row(what: str, peer: float, own: float) -> list[str]:
            return [what, figure(1e3 * peer), figure(1e3 * own), f"{figure(peer / own)}×"]

        def quickest(*arguments: str | Path) -> float:
            return self.pipewave.quickest(*arguments, repeats=repeats).seconds

        repeats = self.pipewave.repeats * (1 if whole_period else 5)
        analysis = {"type": "extended_period" if whole_period else "steady"}
        case = {"network": str(network), "analysis": analysis}
        ours = self.pipewave.best(case)
        try:
            theirs = EPANET.run(Job(str(network), repeats, steps=int(whole_period)))
            peaks = compare_peaks(theirs, ours)
        except Failure as failure:
            yield self.failure_row(EPANET, failure)
            return
        both = theirs.read_seconds + theirs.seconds
        if whole_period:
            yield row("solving (only pipewave writes results)", theirs.seconds, ours.solve_seconds)
            yield row("reading and solving; pipewave's whole process", both, ours.process.seconds)
        else:
            process = quickest("check", network, "--set", "analysis.type=steady")
            yield row("reading and solving; pipewave's whole process", both, process)
            yield row("the same, less pipewave's start-up", both, process - quickest("--version"))
        yield [f"difference in peak head: {peaks[1]}"]

    def print_line(self) -> None:
        path = self.pipewave.folder / "line.inp"
        path.write_text(LINE)
        job = Job(str(path), steps=300_000, time_step=LINE_STEP, valve="valve")
        title = f"One pipe of {LINE_REACHES:,} reaches, valve shut at once"
        rows = self.surge_rows(replace(job, defaults=True), {RTHYM: 25_000})
        print_table(f"{title}, each program's default models", SURGE_COLUMNS, rows)
        rows = self.surge_rows(job, {RTHYM: 25_000, PTSNET: 12_000, TSNET: 80})
        print_table(f"{title}, steady friction", SURGE_COLUMNS, rows)
        job = replace(job, steps=60_000, unsteady=True)
        rows = self.surge_rows(job, {RTHYM: 25_000, TSNET: 20})
        print_table(f"{title}, Brunone's unsteady friction", SURGE_COLUMNS, rows)

    def print_network(self, network: Path, pump: str, time_step: float) -> None:
        job = Job(str(network), steps=120_000, time_step=time_step, pump=pump, ramp_seconds=1)
        title = f"`{network.name}`, pump `{pump}` slowed to rest in 1 s"
        rows = self.surge_rows(replace(job, defaults=True), {RTHYM: 12_000})
        print_table(f"{title}, each program's default models", SURGE_COLUMNS, rows)
        rows = self.surge_rows(job, {RTHYM: 12_000, PTSNET: 12_000, TSNET: 240})
        print_table(f"{title}, steady friction", SURGE_COLUMNS, rows)

    def print_station(self) -> None:
        job = Job(os.devnull, steps=200_000, time_step=0.002, defaults=True, station=True)
        title = "A pump trips behind an air vessel, with friction that follows the flow"
        print_table(title, SURGE_COLUMNS, self.surge_rows(job, {RTHYM: 100_000}))


def first_pump(network: Path) -> str | None:
    section = ""
    for line in network.read_text(errors="replace").splitlines():
        words = line.partition(";")[0].split()
        if words and words[0].startswith("["):
            section = words[0].upper()
        elif words and section == "[PUMPS]":
            return words[0]
    return None


def existing_file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"no such file: {text}")
    return Path(text).resolve()


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("pipewave", type=existing_file, help="the built program")
    add("--no-line", action="store_true", help="leave out the single pipe and the station")
    add("--fastest", action="store_true", help="of the surge peers, run only the fastest")
    add("--surge", type=existing_file, metavar="INP", help="stop a pump in this network")
    add("--pump", metavar="ID", help="the pump to stop (default: the file's first)")
    add("--time-step", type=float, default=0.005, help="of that surge (default: %(default)s s)")
    add("--steady", type=existing_file, metavar="INP", help="read and solve it beside EPANET")
    add("--extended", type=existing_file, metavar="INP", help="run its period beside EPANET")
    add("--repeats", type=int, default=3, help="runs to take the best of (default: %(default)s)")
    add("--scale", type=float, default=1, help="multiplies the steps of every surge")
    options = parser.parse_args()
    if min(options.repeats, options.scale, options.time_step) <= 0:
        parser.error("--repeats, --scale and --time-step must be positive")
    pump = options.pump or (options.surge and first_pump(options.surge))
    if bool(pump) != bool(options.surge):
        parser.error("a pump's stop needs --surge with a network that has a pump")

    with tempfile.TemporaryDirectory() as scratch:
        pipewave = Pipewave(options.pipewave, Path(scratch), options.repeats)
        comparison = Comparison(pipewave, options.scale, options.fastest)
        if not options.no_line:
            comparison.print_line()
            comparison.print_station()
        if options.surge and pump:
            comparison.print_network(options.surge, pump, options.time_step)
        if options.steady:
            rows = comparison.epanet_rows(options.steady, whole_period=False)
            print_table(f"`{options.steady.name}`, steady, beside {EPANET}", EPANET_COLUMNS, rows)
        if options.extended:
            rows = comparison.epanet_rows(options.extended, whole_period=True)
            title = f"`{options.extended.name}`, extended period, beside {EPANET}"
            print_table(title, EPANET_COLUMNS, rows)
    return int(comparison.failed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(f"pipewave failed: {failure}")
