"""Past each stated limit the answer is a refusal, and it needs little memory."""

import resource
import subprocess

import pytest
from conftest import CLOSURE, PROGRAM

CAP = 600 << 20


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))


@pytest.fixture(scope="module")
def capped():
    """Options that cap the memory; none for a sanitizer, which cannot start under a cap."""
    trial = subprocess.run([PROGRAM, "--version"], capture_output=True, preexec_fn=cap_memory)
    return {"preexec_fn": cap_memory} if trial.returncode == 0 else {}


def alias_bomb():
    lines = ["a0: &a0 [x, x, x, x, x, x, x, x, x, x]"]
    lines += [f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 10)}]" for i in range(1, 12)]
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("title: " + "[" * 70 + "]" * 70, "64"),
        ("title: " + "[" * 5_000_000, "64"),
        ("".join(" " * level + "a:\n" for level in range(2000)), "64"),
        (alias_bomb(), "5000000"),
    ],
    ids=["nesting", "flood", "indentation", "aliases"],
)
def test_a_text_past_a_limit(place, capped, text, words):
    place.write(text)
    error = place.run(status=2, **capped).stderr
    assert error.startswith("case.yaml:") and words in error


@pytest.mark.parametrize("name", ["case.yaml", "town.inp"])
def test_a_file_that_is_too_large(place, capped, name):
    with (place.folder / name).open("wb") as file:
        file.truncate(2 << 30)
    assert "128 MB" in place.call("run", name, status=2, **capped).stderr


def test_a_table_with_too_many_cells(place, capped):
    (place.folder / "ground.csv").write_text("1,2\n" * 2_600_000)
    done = place.run("--set=links.main.profile={file: ground.csv}", status=2, **capped)
    assert "ground.csv" in done.stderr and "cells" in done.stderr


@pytest.mark.parametrize(
    ("command", "change", "words"),
    [
        ("run", "analysis={type: water_hammer, duration: 1e-9, time_step: 1e-12}", "grid points"),
        ("run", "analysis.duration=1e9", "steps"),
        ("run", "analysis.duration=1.5e7", "rows"),
        ("run", "analysis={type: rigid_column, duration: 1e8}", "rows"),
        ("sweep", "sweep={samples: 1e9, vary: {nodes.upper.head: {uniform: [1, 2]}}}", "runs"),
    ],
)
def test_a_run_past_a_limit(place, capped, command, change, words):
    place.write(CLOSURE + "output: {interval: 10 ms}\n")
    assert words in place.call(command, "case.yaml", "--set", change, status=2, **capped).stderr
    assert place.files() == ["case.yaml"]


@pytest.mark.parametrize(
    ("command", "change"),
    [
        ("run", "analysis={type: water_hammer, duration: 1e-6, time_step: 1e-7}"),
        ("sweep", "sweep={samples: 1e7, vary: {nodes.upper.head: {uniform: [1, 2]}}}"),
    ],
)
def test_a_cap_on_memory_is_a_limit_too(place, capped, command, change):
    if not capped:
        pytest.skip("a sanitizer cannot start under a cap")
    assert "memory" in place.call(command, "case.yaml", "--set", change, status=2, **capped).stderr
