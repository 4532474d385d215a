"""Runs a job in RTHYM-MOC, whose units are feet and per cent."""

import time

import rthym_moc  # type: ignore[import]
import wntr  # type: ignore[import]
from peer_job import WAVE_SPEED, Answer, Job, serve

FOOT = 0.3048
NO_CAVITATION_PSI = -1e6


def solve(job: Job) -> Answer:
    reach = WAVE_SPEED * job.time_step
    # The importer puts a stub pipe on each side of a pump or valve; one reach is the shortest.
    solver = rthym_moc.load_inp(job.network, stub_length_ft=reach / FOOT)
    if job.valve:
        solver.set_valve_schedule(f"_VALVE_{job.valve}", [(0, 0), (job.time_step, 0)])
    if job.pump:
        solver.set_pump_schedule(f"_PUMP_{job.pump}", [(0, 100), (job.ramp_seconds, 0)])
    friction = {} if job.unsteady else {"k_bru": 0}

    start = time.perf_counter()
    results = solver.run(job.steps * job.time_step, job.time_step, NO_CAVITATION_PSI, **friction)
    seconds = time.perf_counter() - start

    # The solver does not report its grid, so this follows its documented rule.
    network = wntr.network.WaterNetworkModel(job.network)
    points = sum(max(1, round(pipe.length / reach)) + 1 for _, pipe in network.pipes())
    points += 4 * (network.num_pumps + network.num_valves)
    peaks = {node: float(heads.max()) * FOOT for node, heads in results["node_head"].items()}
    return Answer(seconds, peaks, points, len(results["time"]), job.time_step)


if __name__ == "__main__":
    serve(solve)
