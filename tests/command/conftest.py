"""End-to-end tests of the executable that the PIPEWAVE variable names."""

import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("PIPEWAVE", str(ROOT / "build" / "pipewave"))
MPI_PROGRAM = Path(PROGRAM).with_name("pipewave-mpi")
PATIENCE = 120  # seconds; only a hang comes near it

# No friction, an instant closure, and 1 m/s: the head at the valve swings by a*v/g = 100 m.
CLOSURE = """\
title: Закрытие задвижки
fluid: {density: 1000}
environment: {gravity: 10}
nodes:
  upper: {type: reservoir, head: 150 m}
  затвор: {elevation: 0 m}
  lower: {type: reservoir, head: 0 m}
links:
  main:
    from: upper
    to: затвор
    length: 1 km
    diameter: 1 m
    friction_factor: 0
    wave_speed: 1000 m/s
  valve: {type: valve, from: затвор, to: lower, initial_flow: 0.7853981634}
events:
  - {at: 0.5 s, link: valve, opening: 0}
analysis: {type: water_hammer, duration: 6 s, time_step: 10 ms}
"""

SI_UNIT = re.compile(
    r"(?:\d\s|[\[(])(?:[mck]?m[23²³]?(?:/[sh]2?)?|L(?:/s)?|Nm3/h|[kMG]?Pa|bar|k?[NW]|J|K|kg\S*|degC)(?![\w/])"
)


class Workplace:
    """A folder that holds case.yaml, and in which the command runs."""

    def __init__(self, folder):
        self.folder = folder
        self.case = folder / "case.yaml"
        self.results = folder / "case.h5"
        self.children = []
        self.write(CLOSURE)

    def write(self, text):
        self.case.write_text(text, encoding="utf-8")

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def start(self, *arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        child = subprocess.Popen(
            [PROGRAM, *arguments], cwd=self.folder, encoding="utf-8", **options
        )
        self.children.append(child)
        return child

    def start_endless(self, **options):
        """Starts a run of 1e13 point updates, and returns once it has opened its results file."""
        changes = ["analysis.duration=1e5", "analysis.time_step=1e-4", "output.interval=100"]
        child = self.start("run", "case.yaml", *(f"--set={c}" for c in changes), **options)
        deadline = time.monotonic() + PATIENCE
        while not any(self.folder.glob("*.partial")):
            assert child.poll() is None and time.monotonic() < deadline
            time.sleep(0.005)
        return child

    def finish(self, child, status):
        out, err = child.communicate(timeout=PATIENCE)
        assert child.returncode == status, err
        return subprocess.CompletedProcess(child.args, status, out, err)

    def call(self, *arguments, status=0, **options):
        return self.finish(self.start(*arguments, **options), status)

    def run(self, *arguments, **options):
        return self.call("run", "case.yaml", *arguments, **options)


def mpirun(place, command, *arguments):
    if not MPI_PROGRAM.exists() or not shutil.which("mpirun"):
        pytest.skip("Open MPI is not installed")
    # Open MPI refuses root unless told twice, and does not free all that it allocates.
    allowed = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    options = ["-n", "3", "--oversubscribe", "--mca", "btl", "self,vader"]
    return subprocess.run(
        ["mpirun", *options, MPI_PROGRAM, command, "case.yaml", *arguments],
        cwd=place.folder,
        env={**os.environ, **allowed, "ASAN_OPTIONS": "detect_leaks=0"},
        capture_output=True,
        encoding="utf-8",
        timeout=PATIENCE,
        check=False,
    )


def pytest_configure(config):
    config.addinivalue_line("markers", "browser: opens pages in headless Chromium")


@pytest.fixture
def place(tmp_path):
    workplace = Workplace(tmp_path)
    yield workplace
    for child in workplace.children:
        child.kill()
        child.wait()
