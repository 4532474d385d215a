"""Error estimates, refinement and the run's duration."""

import math
import re

import h5py
import numpy as np
import pytest
from conftest import ROOT

# With no friction, a flow that falls evenly over T > 2L/a raises the head by Michaud's 2LV/(gT).
RAMP = """\
fluid: {density: 1000}
environment: {gravity: 10}
defaults: {pipe: {diameter: 1 m, friction_factor: 0, wave_speed: 1000 m/s}}
nodes:
  upper: {type: reservoir, head: 300 m}
  joint: {}
  end: {demand: 0.7853981634}
links:
  long: {from: upper, to: joint, length: 1130 m}
  short: {from: joint, to: end, length: 370 m}
events:
  - {at: 0 s, node: end, demand: 0, over: 7.3 s}
analysis: {type: water_hammer, duration: 30 s, demands: fixed}
"""
PEAK = 300 + 2 * 1500 / (10 * 7.3)

# The shaft rises by Q*sqrt(L/(g*A*As)), a quarter of a period after the gate shuts.
SHAFT = """\
environment: {gravity: 10}
nodes:
  lake: {type: reservoir, head: 100 m}
  shaft: {type: tank, elevation: 60 m, area: 40 m2, demand: 5}
links:
  tunnel: {from: lake, to: shaft, length: 1 km, diameter: 2 m, friction_factor: 0, wave_speed: 1000}
events:
  - {at: 0 s, node: shaft, demand: 0}
analysis: {type: water_hammer, duration: auto}
"""
UPSURGE = 5 * math.sqrt(1000 / (10 * math.pi * 40))
PERIOD = 2 * math.pi * math.sqrt(1000 * 40 / (10 * math.pi))


def run(place, *changes, text=RAMP, status=0):
    place.write(text)
    return place.run(*(f"--set={change}" for change in changes), status=status)


def read(place, name):
    with h5py.File(place.results) as file:
        return file.attrs[name] if name in file.attrs else file[name][()]


def has_estimate(place):
    with h5py.File(place.results) as file:
        return "error_estimate" in file.attrs and "head_max_error" in file["envelope"]


@pytest.mark.parametrize("step", [None, 0.013, 0.05, 0.083, 0.12])
def test_the_error_covers_the_exact_peak(place, step):
    done = run(place, "analysis.accuracy=1 %", *([f"analysis.time_step={step}"] if step else []))
    error = read(place, "extremes/head_max_error")[2]
    assert abs(read(place, "extremes/head_max")[2] - PEAK) <= error < 15
    assert ("accuracy" in done.stderr) == (read(place, "error_estimate") > 0.01)
    assert step in (None, read(place, "time_step"))


def test_refining_reaches_a_given_accuracy_and_keeps_only_its_own_rows(place):
    run(place, "analysis.accuracy=none")
    chosen = read(place, "time_step")
    done = run(place, "analysis.accuracy=0.1 %")
    assert done.stderr == "" and "refined" in done.stdout
    assert read(place, "time_step") < chosen and read(place, "error_estimate") <= 1e-3
    assert read(place, "extremes/head_max")[2] == pytest.approx(PEAK, abs=0.05)
    np.testing.assert_allclose(np.diff(read(place, "time")), read(place, "time_step"))
    assert f"({read(place, 'steps') + 1} rows)" in done.stdout
    assert place.files() == ["case.h5", "case.yaml"]


def test_an_accuracy_out_of_reach_ends_and_names_the_place(place):
    done = run(place, "analysis.accuracy=1e-12")
    assert re.search(
        r'accuracy .* not reached: the error is up to .* (at junction|in pipe) "', done.stderr
    )


@pytest.mark.parametrize("change", ["analysis.accuracy=none", "analysis.time_step=10 ms"])
def test_nothing_is_estimated_unless_wanted(place, change):
    assert "±" not in run(place, change).stdout and not has_estimate(place)
    assert "±" in run(place).stdout and has_estimate(place)
    assert "±" not in place.call("check", "case.yaml").stdout


def test_figures_have_the_digits_that_their_error_supports(place):
    done = run(place, "analysis.time_step=0.12", "analysis.accuracy=1 %")
    value, error = re.search(r"Highest pressure +(\S+) ± (\S+) bar", done.stdout).groups()
    assert len(value.partition(".")[2]) == len(error.partition(".")[2]) < 2
    assert len(error.lstrip("0.")) == 1 and float(error) >= read(place, "peaks/error")[0] / 1e5


@pytest.mark.parametrize(("margin", "status"), [(0.5, 0), (-0.5, 3)])
def test_a_margin_smaller_than_its_error_is_said(place, margin, status):
    coarse = ["analysis.time_step=0.12", "analysis.accuracy=1 %"]
    run(place, *coarse)
    peak, error = read(place, "peaks/pressure")[0], read(place, "peaks/error")[0]
    done = run(place, *coarse, f"limits.max_pressure={peak + margin * error} Pa", status=status)
    assert "by less than the error" in done.stdout and "smaller than its error" in done.stdout
    clear = run(place, *coarse, f"limits.max_pressure={peak + 3 * error} Pa")
    assert "than" not in clear.stdout


def test_the_spread_after_cavities_is_called_so(place):
    done = place.call(
        "run", ROOT / "cases" / "rising_main_air_valves.yaml", "--set=analysis.accuracy=0.1 %"
    )
    assert "refining will not shrink it" in done.stdout and "spread" in done.stderr


def test_an_automatic_duration_passes_both_extremes(place):
    done = run(place, text=SHAFT)
    assert done.stderr == "" and 0.75 * PERIOD < read(place, "time")[-1] < 5 * PERIOD
    assert read(place, "extremes/head_max")[1] == pytest.approx(100 + UPSURGE, abs=0.05)
    assert read(place, "extremes/head_min")[1] == pytest.approx(100 - UPSURGE, abs=0.05)


@pytest.mark.parametrize(
    ("periods", "word"),
    [(0.2, "rising"), (0.4, "falling"), (0.7, "falling"), (0.9, None), (3.1, None)],
)
def test_a_run_that_ends_before_an_extreme_warns(place, periods, word):
    changes = [f"analysis.duration={periods * PERIOD}", "analysis.time_step=0.1"]
    done = run(place, *changes, "limits.max_pressure=20 bar", text=SHAFT)
    assert ("kept so far" in done.stdout) == bool(word)
    assert re.findall(r'duration.* still (\w+) at "shaft"', done.stderr) == ([word] if word else [])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("analysis.type=rigid_column", "auto only in water_hammer"),
        ("analysis.accuracy=0", "accuracy"),
        ("analysis.accuracy=5", "accuracy"),
        ("analysis.accuracy=fine", "accuracy"),
    ],
)
def test_bad_input_is_refused(place, change, words):
    assert words in run(place, change, text=SHAFT, status=2).stderr


def test_a_steady_run_passes_over_the_keys(place):
    assert (
        "duration"
        in run(place, "analysis.type=steady", "analysis.accuracy=none", text=SHAFT).stdout
    )


def test_solve_meets_its_goal_on_the_refined_grid(place):
    solve = "solve={vary: events.0.over, between: [5, 20], until: {node: end, head_max: 330}}"
    done = run(place, solve, "analysis.accuracy=0.1 %")
    assert "±" in done.stdout and read(place, "error_estimate") < 2e-3
    assert read(place, "extremes/head_max")[2] == pytest.approx(330, abs=1e-3)
    assert read(place, "solved/value")[0] == pytest.approx(10, rel=2e-3)


def test_a_sweep_varies_smoothly_and_gives_the_error_of_its_worst_run(place):
    place.write(RAMP + "sweep: {vary: {links.short.length: {from: 370, to: 400, count: 16}}}\n")
    done = place.call("sweep", "case.yaml")
    # Lengths that were rounded to the grid would be 0.25 m out.
    exact = PEAK + 2 * np.linspace(0, 30, 16) / (10 * 7.3)
    np.testing.assert_allclose(read(place, "head_max")[:, 2], exact, atol=0.15)
    assert re.search(r"Highest pressure +\S+ ± \S+ bar in run 15", done.stdout)
    assert read(place, "error_estimate") > 0
    worst = read(place, "highest_pressure")[15]
    common = done.stdout[: done.stdout.index("Highest")]
    place.run(
        *(f"--set={word}" for word in re.findall(r"--set '(.*?)'", common)),
        "--set=links.short.length=400",
    )
    assert read(place, "peaks/pressure")[0] == worst
