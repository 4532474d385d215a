"""Runs a job in EPANET: hydraulics only, with no status report and no results saved."""

import functools
import time
import warnings
from collections.abc import Iterator
from typing import Any

from epanet import toolkit  # type: ignore[import]
from peer_job import Answer, Job, serve

FOOT = 0.3048


def read(job: Job) -> Any:
    project = toolkit.createproject()
    toolkit.open(project, job.network, "report.txt", "")
    toolkit.setstatusreport(project, toolkit.NO_REPORT)
    return project


def solved_times(project: Any, job: Job) -> Iterator[int]:
    toolkit.openH(project)
    toolkit.initH(project, toolkit.NOSAVE)
    yield toolkit.runH(project)
    while job.steps and toolkit.nextH(project) > 0:
        yield toolkit.runH(project)


@functools.cache
def peak_heads(job: Job) -> dict[str, float]:
    """From a run of its own, since fetching heads into Python is slow."""
    project = read(job)
    nodes = range(1, toolkit.getcount(project, toolkit.NODECOUNT) + 1)
    unit = FOOT if toolkit.getflowunits(project) < toolkit.LPS else 1
    peaks = dict.fromkeys(nodes, -float("inf"))
    for _ in solved_times(project, job):
        for node in nodes:
            peaks[node] = max(peaks[node], toolkit.getnodevalue(project, node, toolkit.HEAD))
    named = {toolkit.getnodeid(project, node): peak * unit for node, peak in peaks.items()}
    toolkit.deleteproject(project)
    return named


def solve(job: Job) -> Answer:
    start = time.perf_counter()
    project = read(job)
    opened = time.perf_counter()
    steps = sum(1 for _ in solved_times(project, job))
    solved = time.perf_counter()
    toolkit.deleteproject(project)
    return Answer(solved - opened, peak_heads(job), steps=steps, read_seconds=opened - start)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    serve(solve)
