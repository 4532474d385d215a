"""What the Python benchmarks share: timing a pipewave process, and printing a Markdown table."""

import json
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py  # type: ignore[import]

# A child's peak memory starts from its parent's, so a bare interpreter stands between the two.
LAUNCHER = """
import os, sys, time
start = time.perf_counter()
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ,
                       file_actions=[(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)])
_, status, usage = os.wait4(child, 0)
print(time.perf_counter() - start, usage.ru_maxrss * 1024)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Failure(Exception):
    """A program could not be installed or run; the message is the cause."""


def call(command: Sequence[str | Path], timeout: float = 900, **options: Any) -> str:
    """The command's standard output, or a Failure with its last words."""
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, **options)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Failure(str(error)) from error
    if done.returncode:
        lines = [line for line in done.stderr.splitlines() if line.strip()]
        causes = [line for line in lines if "error" in line.lower()] or lines or ["no message"]
        raise Failure(f"exit status {done.returncode}: {causes[-1].strip()}")
    return str(done.stdout)


@dataclass(frozen=True)
class Process:
    seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Run:
    process: Process
    solve_seconds: float
    threads: int
    points: int
    steps: int
    initial_heads: dict[str, float]
    peak_heads: dict[str, float]

    @property
    def rate(self) -> float:
        """Grid-point updates a second."""
        return self.points * self.steps / self.solve_seconds


@dataclass(frozen=True)
class Pipewave:
    program: Path
    folder: Path
    repeats: int

    @property
    def results(self) -> Path:
        """The last run's file."""
        return self.folder / "results.h5"

    def time(self, *arguments: str | Path) -> Process:
        output = call([sys.executable, "-IS", "-c", LAUNCHER, self.program, *arguments])
        seconds, peak_bytes = output.split()
        return Process(float(seconds), int(peak_bytes))

    def quickest(self, *arguments: str | Path, repeats: int) -> Process:
        runs = (self.time(*arguments) for _ in range(repeats))
        return min(runs, key=lambda process: process.seconds)

    def run(self, case: dict[str, Any], threads: int = 1) -> Run:
        path = self.folder / "case.yaml"
        path.write_text(json.dumps(case, ensure_ascii=False, indent=1), encoding="utf-8")
        self.results.unlink(missing_ok=True)
        process = self.time("run", path, "-o", self.results, "--threads", str(threads), "--quiet")
        with h5py.File(self.results) as file:
            ids = file["extremes/id"].asstr()[()]
            return Run(
                process,
                float(file.attrs["solve_seconds"]),
                int(file.attrs["threads"]),
                int(file.attrs.get("grid_points", 0)),
                int(file.attrs.get("steps", 0)),
                dict(zip(ids, file["extremes/head_initial"][()].tolist(), strict=True)),
                dict(zip(ids, file["extremes/head_max"][()].tolist(), strict=True)),
            )

    def best(self, case: dict[str, Any], threads: int = 1) -> Run:
        runs = (self.run(case, threads) for _ in range(self.repeats))
        return min(runs, key=lambda run: run.solve_seconds)


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print each row as it comes; a short row is padded."""

    def print_row(cells: Sequence[str]) -> None:
        padded = [cell.replace("|", r"\|") for cell in cells] + [""] * (len(columns) - len(cells))
        print(f"| {' | '.join(padded)} |", flush=True)

    print(f"### {title}\n")
    print_row(columns)
    print_row(["---"] * len(columns))
    for row in rows:
        print_row(row)
    print()


def figure(value: float) -> str:
    """Three significant digits, or a whole number from 100 up."""
    return f"{value:,.0f}" if abs(value) >= 99.95 else f"{value:#.3g}"
