"""Runs a job in TSNet."""

import time

import tsnet  # type: ignore[import]
from peer_job import WAVE_SPEED, Answer, Job, serve


def solve(job: Job) -> Answer:
    model = tsnet.network.TransientModel(job.network)
    model.set_wavespeed(WAVE_SPEED)
    # TSNet rounds reaches down, so a pipe that fits exactly must not lose one to round-off.
    model.set_time((job.steps + 1.5) * job.time_step, job.time_step * (1 - 1e-9))
    if job.valve:
        model.valve_closure(job.valve, [job.time_step / 2, 0, 0, 1])
    if job.pump:
        model.pump_shut_off(job.pump, [job.ramp_seconds, 0, 0, 1])
    model = tsnet.simulation.Initializer(model, 0, "DD")

    start = time.perf_counter()
    model = tsnet.simulation.MOCSimulator(model, "no", "unsteady" if job.unsteady else "steady")
    seconds = time.perf_counter() - start

    peaks = {}
    for _, pipe in model.pipes():
        peaks[pipe.start_node_name] = float(pipe.start_node_head.max())
        peaks[pipe.end_node_name] = float(pipe.end_node_head.max())
    points = sum(pipe.number_of_segments + 1 for _, pipe in model.pipes())
    steps = len(model.simulation_timestamps) - 1
    return Answer(seconds, peaks, points, steps, float(model.time_step))


if __name__ == "__main__":
    serve(solve)
