"""Runs a job in PTSNET, on one rank."""

import time
import uuid

from peer_job import WAVE_SPEED, Answer, Job, serve
from ptsnet.simulation.constants import TOL  # type: ignore[import]
from ptsnet.simulation.sim import PTSNETSimulation  # type: ignore[import]

LOSSLESS_VALVE = 100  # K in Q = K·A·√(2g·ΔH)


def solve(job: Job) -> Answer:
    settings = {
        "time_step": job.time_step,
        "duration": (job.steps + 1) * job.time_step,
        "default_wave_speed": WAVE_SPEED,
        "wave_speed_method": "user",  # keeps the time step
        "save_results": False,
        "skip_compatibility_check": True,  # it refuses open valves that have no loss
    }
    simulation = PTSNETSimulation(uuid.uuid4().hex, job.network, settings)
    # It would give such a valve a butterfly's loss.
    valves = simulation.ss["valve"]
    valves.K[valves.head_loss < TOL] = LOSSLESS_VALVE
    # Settings are filed under floor(time / step): mid-step times are safe from round-off.
    if job.valve:
        simulation.define_valve_settings(job.valve, [1.5 * job.time_step], [0])
    if job.pump:
        count = round(job.ramp_seconds / job.time_step)
        times = [(step + 0.5) * job.time_step for step in range(1, count + 1)]
        speeds = [1 - step / count for step in range(1, count + 1)]
        simulation.define_pump_settings(job.pump, times, speeds)
    simulation.run_step()  # sets up, and compiles the kernel

    start = time.perf_counter()
    simulation.run()
    seconds = (time.perf_counter() - start) * job.steps / (job.steps - 1)

    nodes = simulation["node"]
    peaks = {str(node): float(nodes.head[node].max()) for node in nodes.labels}
    return Answer(seconds, peaks, int(simulation.num_points), job.steps, job.time_step)


if __name__ == "__main__":
    serve(solve)
