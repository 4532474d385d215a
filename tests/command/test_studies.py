"""Limits, solve and sweeps. In CLOSURE the gate swings from 15 bar by 10 bar, at 1 m/s."""

import math
import re
import shlex
import signal
import subprocess
import time

import h5py
import numpy as np
import pytest
import xarray
from conftest import CLOSURE, PATIENCE, PROGRAM, mpirun

GATE = "затвор"
AREA = math.pi / 4
FLOWS = "sweep: {vary: {links.valve.initial_flow: {from: 0.1, to: 700 L/s, count: 7}}}\n"
RANDOM = """\
sweep:
  samples: 400
  seed: 3
  vary:
    links.valve.initial_flow: {uniform: [0.2, 0.6]}
    nodes.upper.head: {normal: [150 m, 200 cm]}
"""


def violations(place):
    with h5py.File(place.results) as results:
        table = results["violations"]
        keys = zip(table["id"].asstr()[:], table["limit"].asstr()[:], strict=True)
        return dict(zip(keys, table["reached"][:], strict=True))


def test_a_sweep_keeps_the_warnings_of_its_runs(place):
    place.write(CLOSURE + "sweep: {vary: {nodes.upper.head: [150, 20]}}\n")
    place.call("sweep", "case.yaml")
    with h5py.File(place.results) as results:
        assert results.attrs["warnings"].startswith("run 1: cavitation")


def solved(place):
    with h5py.File(place.results) as results:
        return results["solved/value"][0]


def datasets(path):
    with h5py.File(path) as results:
        assert results.attrs["status"] == "complete"
        names = ["value", "head_max", "head_min", "pressure_max", "pressure_min", "exit_status"]
        return {name: results[name][:].tobytes() for name in names}


def test_a_limit_that_is_kept_gives_its_margin(place):
    out = place.run("--set=limits={max_pressure: 27 bar, min_pressure: 4 bar}").stdout
    assert re.search(r"Limits +kept", out) and "2.00 bar within the limit of 27.00 bar" in out
    assert violations(place) == {}


def test_a_rating_overrides_the_limit_for_its_pipe_and_nodes(place):
    place.run("--set=limits.max_pressure=20 bar", status=3)
    assert set(violations(place)) == {("main", "max_pressure"), (GATE, "max_pressure")}
    place.run("--set=limits.max_pressure=20 bar", "--set=links.main.rating=26 bar")
    assert "EXCEEDED" in place.run("--set=links.main.rating=24 bar", status=3).stdout
    assert violations(place) == {("main", "rating"): pytest.approx(25e5)}


@pytest.mark.parametrize(
    ("analysis", "lowest"),
    [
        ("{type: water_hammer, duration: 6, time_step: 0.01}", 1e5),
        ("{type: steady}", 11e5 - 500),
        ("{type: rigid_column, duration: 0.4}", 11e5 - 500),
        ("{type: extended_period, duration: 1 h}", 11e5),
    ],
)
def test_limits_hold_along_a_pipe_in_every_analysis(place, analysis, lowest):
    changes = [f"analysis={analysis}", "links.main.profile=[[500, 40]]"]
    changes.append(f"limits={{min_pressure: {lowest + 1e5}, max_velocity: 0.9}}")
    place.run(*(f"--set={change}" for change in changes), status=3)
    found = violations(place)
    assert set(found) == {("main", "min_pressure"), ("main", "max_velocity")}
    assert found["main", "min_pressure"] == pytest.approx(lowest)
    assert found["main", "max_velocity"] == pytest.approx(1)


def test_a_velocity_inside_a_pipe_counts_although_its_ends_never_see_it(place):
    # Opposite steps of 0.3 m/s enter from both ends, and add where they cross.
    place.write("""\
nodes: {a: {}, b: {}, far: {type: reservoir, head: 100}}
links:
  main: {from: a, to: b, length: 1000, diameter: 1, friction_factor: 0, wave_speed: 1000}
  seep: {type: valve, from: far, to: a, kv: 1e-6}
events: [{at: 0, node: a, demand: -0.2356}, {at: 0, node: b, demand: 0.2356}]
analysis: {type: water_hammer, duration: 0.9, time_step: 0.01, demands: fixed}
limits: {max_velocity: 0.5}
""")
    place.run(status=3)
    assert violations(place)["main", "max_velocity"] == pytest.approx(0.6, rel=1e-3)


def test_solve_finds_the_flow_whose_joukowsky_rise_meets_the_goal(place):
    goal = f"until: {{node: {GATE}, pressure_max: 19 bar}}"
    place.write(
        CLOSURE + f"solve: {{vary: links.valve.initial_flow, between: [1, 50 L/s], {goal}}}"
    )
    done = place.run()
    assert solved(place) == pytest.approx(0.4 * AREA, rel=1e-7)
    assert "Solved" in done.stdout and done.stderr == ""
    place.run("--set=solve.until={link: main, head_min: 130}")
    assert solved(place) == pytest.approx(0.2 * AREA, rel=1e-7)


def test_solve_says_what_each_end_gave_and_writes_nothing(place):
    goal = f"until: {{node: {GATE}, head_max: 500}}"
    place.write(CLOSURE + f"solve: {{vary: nodes.upper.head, between: [120, 200], {goal}}}")
    assert "120 m gives 220 m, 200 m gives 300 m" in place.run(status=1).stderr
    assert place.files() == ["case.yaml"]


def test_solve_warns_of_other_crossings(place):
    # The head at a fixed time is a square wave in the time of closing.
    goal = f"until: {{node: {GATE}, head: 160}}"
    place.write(CLOSURE + f"solve: {{vary: events.0.at, between: [0.5, 5.5], {goal}}}")
    warnings = place.run().stderr
    assert "not monotonic" in warnings and "jumps" in warnings


def test_solve_takes_the_first_stock_size_that_will_do(place):
    stock = "choose_from: [800 mm, 1 m, 1.2 m, 1.5 m]"
    goal = f"until: {{node: {GATE}, head_max_below: 230}}"
    text = CLOSURE.replace("    diameter: 1 m\n", "")
    place.write(text + f"solve: {{vary: links.main.diameter, {stock}, {goal}}}")
    place.run()
    assert solved(place) == 1.2
    place.call("check", "case.yaml")


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ("sweep: {vary: {links.mian.length: [1, 2]}}", 'did you mean "main"'),
        ("sweep: {vary: {links.main.lenght: [1, 2]}}", 'did you mean "length"'),
        ("sweep: {vary: {events.3.at: [1, 2]}}", "its only item is 0"),
        ("sweep: {vary: {links.main.length: [1 km, 2 bar]}}", "a length"),
        ("sweep: {vary: {events.0.at: {uniform: [1, 2]}}}", "needs samples"),
        ("sweep: {samples: 1e12, vary: {events.0.at: {uniform: [1, 2]}}}", "the limit is"),
        ("sweep: {vary: {analysis.friction: {from: steady, to: brunone, count: 2}}}", "a list"),
        ("", "has no sweep"),
    ],
)
def test_a_mistake_in_a_sweep_is_found_before_any_run(place, section, message):
    place.write(CLOSURE + section)
    error = place.call("sweep", "case.yaml", status=2).stderr
    assert message in error and re.match(r"case.yaml:\d+:\d+: ", error)
    assert place.files() == ["case.yaml"]


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_a_grid_has_named_axes_and_joukowskys_heads(place, engine):
    place.write(CLOSURE + FLOWS)
    place.call("sweep", "case.yaml")
    assert place.files() == ["case.h5", "case.yaml"]
    with xarray.open_dataset(place.results, engine=engine) as sweep:
        flows = sweep["value"].sel(parameter="links.valve.initial_flow").values
        assert flows == pytest.approx(np.linspace(0.1, 0.7, 7))
        assert sweep["head_max"].sel(node=GATE).values == pytest.approx(150 + 100 * flows / AREA)


def test_the_line_of_the_worst_run_repeats_it_exactly(place):
    place.write(CLOSURE + RANDOM + "    analysis.friction: [steady, quasi_steady]\n")
    out = place.call("sweep", "case.yaml", "-o", "sweep.h5").stdout
    run, line = re.search(r"Highest pressure .* in run (\d+): (.*)", out).groups()
    place.run(*shlex.split(line))
    with h5py.File(place.folder / "sweep.h5") as sweep, h5py.File(place.results) as single:
        assert np.array_equal(sweep["head_max"][int(run)], single["extremes/head_max"][:])
        assert sweep["highest_pressure"][:].argmax() == int(run)
        assert list(sweep["choices/text"].asstr()) == ["steady", "quasi_steady"]


def test_a_random_study_has_its_spread_whatever_the_threads(place):
    place.write(CLOSURE + RANDOM + "limits: {max_pressure: 21 bar}\n")
    out = place.call("sweep", "case.yaml", "--threads=3", status=3).stdout
    place.call("sweep", "case.yaml", "--threads=1", "-o", "one.h5", status=3)
    assert datasets(place.results) == datasets(place.folder / "one.h5")
    with h5py.File(place.results) as sweep:
        flows, heads = sweep["value"][:].T
        past = heads + 100 * flows / AREA > 210
        assert np.array_equal(sweep["exit_status"][:] == 3, past)
        median = np.median(sweep["highest_pressure"][:]) / 1e5
    assert 0.2 <= flows.min() < 0.21 and 0.59 < flows.max() <= 0.6
    assert heads.mean() == pytest.approx(150, abs=0.4) and heads.std() == pytest.approx(2, abs=0.3)
    assert f"EXCEEDED in {past.sum()} of 400" in out and f"50 %: {median:.2f}" in out


def test_a_bad_run_is_recorded_and_the_rest_go_on(place):
    place.write(CLOSURE + "sweep: {vary: {links.main.length: [-1, 1000, 500]}}")
    assert "must be positive" in place.call("sweep", "case.yaml", status=1).stdout
    with h5py.File(place.results) as sweep:
        assert list(sweep["exit_status"]) == [2, 0, 0]
        assert np.isnan(sweep["head_max"][0]).all() and np.isfinite(sweep["head_max"][1:]).all()


def test_each_run_of_a_sweep_solves(place):
    goal = f"until: {{node: {GATE}, head_max: 200}}"
    place.write(
        CLOSURE
        + f"solve: {{vary: links.valve.initial_flow, between: [0.1, 1], {goal}}}\n"
        + "sweep: {vary: {nodes.upper.head: [150, 170]}}"
    )
    place.call("sweep", "case.yaml")
    with h5py.File(place.results) as sweep:
        assert sweep["solved_value"][:] == pytest.approx([0.5 * AREA, 0.3 * AREA])


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_sweep_resumes_to_the_uninterrupted_result(place, stop):
    place.write(CLOSURE + RANDOM)
    arguments = ["sweep", "case.yaml", "--set=analysis.duration=30"]
    child = place.start(*arguments, "--threads=1")
    checkpoint = place.folder / "case.h5.resume"
    deadline = time.monotonic() + PATIENCE
    while not checkpoint.exists() or checkpoint.stat().st_size < 1000:
        assert child.poll() is None and time.monotonic() < deadline
        time.sleep(0.001)
    child.send_signal(stop)
    place.finish(child, 130 if stop == signal.SIGINT else -stop)
    with checkpoint.open("ab") as torn:
        torn.write(b"\x90\0\0\0half a record")
    assert "--resume" in place.call(*arguments, status=2).stderr
    assert "another case" in place.call(*arguments[:2], "--resume", status=2).stderr
    assert re.search(r"\d+ were done earlier", place.call(*arguments, "--resume").stdout)
    assert not checkpoint.exists()
    place.call(*arguments, "-o", "whole.h5")
    assert datasets(place.results) == datasets(place.folder / "whole.h5")
    assert "400 were done earlier" in place.call(*arguments, "--resume").stdout
    assert "another case" in place.call(*arguments[:2], "--resume", status=2).stderr


def test_three_ranks_give_the_threaded_result_exactly(place):
    place.write(CLOSURE + RANDOM)
    done = mpirun(place, "sweep", "-o", "ranks.h5")
    assert done.returncode == 0 and done.stdout.count("400 random runs") == 1, done.stderr
    place.call("sweep", "case.yaml")
    assert datasets(place.results) == datasets(place.folder / "ranks.h5")


def test_no_rank_waits_when_the_output_is_refused(place):
    place.write(CLOSURE + FLOWS)
    done = mpirun(place, "sweep", "-o", "missing/ranks.h5")
    assert done.returncode == 2 and done.stderr.count("there is no folder") == 1


def test_the_plain_command_does_not_link_mpi():
    assert "libmpi" not in subprocess.check_output(["ldd", PROGRAM], text=True)
