"""Runs a job in RTHYM-MOC, whose units are feet and per cent."""

import itertools
import time
from typing import Any

import rthym_moc  # type: ignore[import]
import wntr  # type: ignore[import]
from peer_job import WAVE_SPEED, Answer, Job, Station, serve

FOOT = 0.3048
NO_CAVITATION_PSI = -1e6


def part(kind: Any, **values: Any) -> Any:
    made = kind()
    for name, value in values.items():
        setattr(made, name, value)
    return made


def trip(job: Job) -> Answer:
    """Its pump and its vessel are nodes, so each needs a stub of pipe before it."""
    gpm, inch, head = Station.FLOW * rthym_moc.M3S_TO_GPM, 0.0254, Station.SUMP + Station.HEAD
    nodes: dict[str, dict[str, Any]] = {
        "sump": {"type": "PressureBoundary", "head": Station.SUMP / FOOT},
        "pump": {
            "type": "Pump",
            "head": Station.SUMP / FOOT,
            "current_speed": 100,
            "design_head": Station.HEAD / FOOT,
            "design_flow": gpm,
            "speed_rpm": Station.RPM,
            "efficiency": Station.EFFICIENCY,
            "inertia_wr2": Station.INERTIA / (0.45359237 * FOOT**2),
            "has_power": False,
        },
        "check": {"type": "CheckValve", "head": head / FOOT, "diameter": Station.BORE / inch},
        "vessel": {
            "type": "HydropneumaticTank",
            "head": head / FOOT,
            "diameter": Station.ORIFICE / inch,
            "gas_volume": Station.GAS / FOOT**3,
            "tank_volume": Station.VESSEL / FOOT**3,
            "loss_coeff_in": Station.DISCHARGE,
            "loss_coeff_out": Station.DISCHARGE,
        },
        "basin": {"type": "PressureBoundary", "head": Station.BASIN / FOOT},
    }
    solver = rthym_moc.MOCSolver()
    for name, values in nodes.items():
        solver.add_node(part(rthym_moc.NodeInput, id=name, elevation=0, **values))
    reach = WAVE_SPEED * job.time_step
    lengths = [reach, reach, reach, Station.LENGTH]
    pipe = {"diameter": Station.BORE / inch, "roughness": Station.HAZEN_WILLIAMS, "flow_gpm": gpm}
    for (start, end), length in zip(itertools.pairwise(nodes), lengths, strict=True):
        ends = {"id": f"to_{end}", "from_node": start, "to_node": end}
        solver.add_pipe(part(rthym_moc.PipeInput, length=length / FOOT, **ends, **pipe))

    began = time.perf_counter()
    results = solver.run(job.steps * job.time_step, job.time_step, k_bru=0)
    seconds = time.perf_counter() - began
    peaks = {"vessel": float(results["node_head"]["vessel"].max()) * FOOT}
    points = sum(round(length / reach) + 1 for length in lengths)
    return Answer(seconds, peaks, points, len(results["time"]), job.time_step)


def solve(job: Job) -> Answer:
    if job.station:
        return trip(job)
    reach = WAVE_SPEED * job.time_step
    # The importer puts a stub pipe on each side of a pump or valve; one reach is the shortest.
    solver = rthym_moc.load_inp(job.network, stub_length_ft=reach / FOOT)
    if job.valve:
        solver.set_valve_schedule(f"_VALVE_{job.valve}", [(0, 0), (job.time_step, 0)])
    if job.pump:
        solver.set_pump_schedule(f"_PUMP_{job.pump}", [(0, 100), (job.ramp_seconds, 0)])
    cavities = [] if job.defaults else [NO_CAVITATION_PSI]
    friction = {} if job.unsteady or job.defaults else {"k_bru": 0}

    start = time.perf_counter()
    results = solver.run(job.steps * job.time_step, job.time_step, *cavities, **friction)
    seconds = time.perf_counter() - start

    # The solver does not report its grid, so this follows its documented rule.
    network = wntr.network.WaterNetworkModel(job.network)
    points = sum(max(1, round(pipe.length / reach)) + 1 for _, pipe in network.pipes())
    points += 4 * (network.num_pumps + network.num_valves)
    peaks = {node: float(heads.max()) * FOOT for node, heads in results["node_head"].items()}
    return Answer(seconds, peaks, points, len(results["time"]), job.time_step)


if __name__ == "__main__":
    serve(solve)
