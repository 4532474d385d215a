"""What peers.py and a peer's runner say to each other, as JSON files in the working folder.

Runners live in the peers' environments, so this needs the standard library only.
"""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path

JOB_FILE = "job.json"
ANSWER_FILE = "answer.json"

# 4000 ft/s: RTHYM-MOC gives it to every imported pipe, so the others follow.
WAVE_SPEED = 1219.2


@dataclass(frozen=True)
class Job:
    network: str
    repeats: int = 1
    steps: int = 0  # for EPANET, 0 is the steady state and any other the whole period
    time_step: float = 0
    unsteady: bool = False
    valve: str = ""  # shuts in one step
    pump: str = ""  # slows linearly to rest
    ramp_seconds: float = 0
    defaults: bool = False  # each program's own friction and cavities
    station: bool = False  # in place of the network: the pump of Station trips


class Station:
    """A pump and an air vessel on a rising main, in SI."""

    FLOW, HEAD, RPM, INERTIA, EFFICIENCY = 0.09, 70.0, 2950, 0.8, 0.78
    GAS, VESSEL, ORIFICE, DISCHARGE = 1.0, 4.0, 0.15, 0.7
    LENGTH, BORE, HAZEN_WILLIAMS = 2438.4, 0.3, 130
    # The pump starts at its duty.
    FRICTION = 10.6668 * LENGTH * (FLOW / HAZEN_WILLIAMS) ** 1.852 / BORE**4.871
    SUMP = 5.0
    BASIN = SUMP + HEAD - FRICTION


@dataclass(frozen=True)
class Answer:
    seconds: float  # the solver alone
    peak_heads: dict[str, float]  # m
    points: int = 0
    steps: int = 0
    time_step: float = 0
    read_seconds: float = 0


def serve(solve: Callable[[Job], Answer]) -> None:
    """Do the job as often as it asks, and write the quickest answer."""
    job = Job(**json.loads(Path(JOB_FILE).read_text()))
    answers = [solve(job) for _ in range(job.repeats)]
    best = min(answers, key=lambda answer: answer.read_seconds + answer.seconds)
    Path(ANSWER_FILE).write_text(json.dumps(asdict(best)))
