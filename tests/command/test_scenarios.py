"""Designs under scenarios. In CLOSURE the gate swings from 15 bar by 10 bar, at 1 m/s."""

import csv
import signal
import time

import h5py
import numpy as np
import pytest
import xarray
from conftest import CLOSURE, PATIENCE, ROOT, mpirun

GATE = 1
STUDY = """\
limits: {max_pressure: 24 bar}
scenarios:
  full: {}
  half: {links.valve.initial_flow: 0.3926990817}
  high: {nodes.upper.head: 190 m, links.valve.initial_flow: 0.5497787144}
designs:
  steel: {}
  plastic: {links.main.wave_speed: 500 m/s}
"""
# A swing of 100 m for each 0.0785 m3/s that stops. The hill is short of pressure at rest.
STAR = """\
fluid: {density: 1000}
environment: {gravity: 10}
defaults: {pipe: {length: 1 km, diameter: 316.227766 mm, friction_factor: 0, wave_speed: 1000 m/s}}
patterns: {day: [1, 0]}
nodes:
  lake: {type: reservoir, head: 200 m, elevation: 0 m}
  big: {demand: 0.0785398163, pattern: day}
  a/b: {demand: 0.0392699082, elevation: 140 m}
  hill: {demand: 0.0471238898, elevation: 185 m}
  dry: {}
links:
  p1: {from: lake, to: big}
  p2: {from: lake, to: a/b}
  p3: {from: lake, to: hill}
  p4: {from: lake, to: dry}
analysis: {type: water_hammer, duration: 5 s, time_step: 10 ms, cavitation: none}
limits: {min_pressure: 2 bar}
screen:
  stop: {nodes: {type: junction}, event: {at: 1 s, demand: 0}}
"""


def study(place, *arguments, **options):
    return place.call("study", "case.yaml", *arguments, **options)


def texts(dataset):
    return list(dataset.asstr()[:])


def contents(path):
    found = {}

    def keep(name, item):
        if isinstance(item, h5py.Dataset) and "seconds" not in name:
            found[name] = repr(item[()].tolist())

    with h5py.File(path) as results:
        results.visititems(keep)
    return found


def test_each_run_has_joukowskys_rise_and_each_design_its_worst(place):
    place.write(CLOSURE + STUDY)
    summary = study(place, status=3).stdout
    assert "EXCEEDS max_pressure by 2.00 bar" in summary and "keeps its limits in every" in summary
    with xarray.open_dataset(place.results) as root:
        heads = root.head_max.isel(node=GATE).values
        assert heads == pytest.approx(np.array([[250, 200, 260], [200, 175, 225]]))
        assert root.exit_status.values.tolist() == [[3, 0, 3], [0, 0, 0]]
    with h5py.File(place.results) as results:
        worst = results["worst/steel"]
        assert worst["extremes/head_min"][GATE] == pytest.approx(50)
        assert set(worst["envelope/scenario_of_max"][:]) == {2}
        assert set(worst["envelope/scenario_of_min"][1:]) == {0}
        assert list(worst["violations/scenario"]) == [2, 2]
        assert results["runs/plastic/half/head"][:, GATE].max() == pytest.approx(175)


def test_a_run_alone_is_that_of_the_study(place):
    place.write(CLOSURE + STUDY)
    study(place, status=3)
    place.run("--design", "plastic", "--scenario", "high", "-o", "one.h5")
    with h5py.File(place.results) as results, h5py.File(place.folder / "one.h5") as one:
        assert np.array_equal(results["runs/plastic/high/head"], one["head"])
    assert "plastic" in place.run("--design", "plastik", status=2).stderr
    assert "pipewave study" in place.run("-o", "one.h5", status=3).stdout
    changed = ["--set", "links.main.wave_speed=900", "--design", "plastic", "-o", "one.h5"]
    assert "replaces the override" in place.run(*changed).stdout


def test_the_worst_envelope_loses_no_peak_of_another_grid(place):
    place.write(CLOSURE + STUDY)
    grids = ["--set=scenarios.high.analysis.time_step=1 ms", "--set=links.main.profile=[[333, 40]]"]
    study(place, *grids, "--set=events.0.over=1.3", "--set=limits=null")
    with h5py.File(place.results) as results:
        worst = results["worst/steel/envelope"]
        runs = [run["envelope"] for run in results["runs/steel"].values()]
        assert {len(run["distance"]) for run in runs} == {101, 1001}
        assert max(worst["head_max"]) == max(max(run["head_max"]) for run in runs)
        lows = [min(one["head_min"][:] - one["elevation"]) for one in (worst, *runs)]
        assert lows[0] == pytest.approx(min(lows[1:]))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("  wide: {links.mian.diameter: 2 m}", 'did you mean "main"'),
        ("  wide: {links.main.diameter: -2 m}", "diameter"),
        ("  wide: {links.main.diameter: }", "no value"),
        ("  wide: {scenarios.full: {}}", "cannot change"),
        ("  wide: 3", "must be a map"),
        ("  a/b: {}", "slash"),
        ("screen: {all: {links: {type: pump}, event: {at: 1, action: trip}}}", "selects nothing"),
        ("screen: {all: {links: {type: valve}, event: {at: 1, speed: 0}}}", "not something"),
    ],
)
def test_a_mistake_is_found_with_its_line_before_any_run(place, line, words):
    text = CLOSURE + STUDY
    place.write(text + line + "\n")
    for command in ("study", "check"):
        error = place.call(command, "case.yaml", status=2).stderr
        assert error.startswith(f"case.yaml:{text.count(chr(10)) + 1}:") and words in error
    assert place.files() == ["case.yaml"]


def test_a_run_that_fails_is_recorded_and_the_rest_go_on(place):
    place.write(CLOSURE + STUDY)
    done = study(place, "--set", "scenarios.dry={nodes.upper.head: -5 m}", "--report", status=1)
    assert "2 of 8 runs failed" in done.stderr and "did not end" in done.stdout
    with h5py.File(place.results) as results:
        assert np.isnan(results["head_max"][0, 3]).all()
        assert results["worst/plastic"].attrs["status"] == "failed"
        assert results["worst/plastic/extremes/head_max"][GATE] == pytest.approx(225)


def test_solve_finds_each_designs_flow_that_is_safe_in_every_scenario(place):
    goal = "{vary: links.valve.initial_flow, between: [0.1, 1.2], until: {limits: met}}"
    place.write(CLOSURE + STUDY + f"solve: {goal}\n")
    study(place)
    with h5py.File(place.results) as results:
        flows = [results[f"worst/{one}/solved/value"][0] for one in ("steel", "plastic")]
    assert flows == pytest.approx([np.pi / 8, np.pi / 4], 1e-5)
    assert "every value" in study(place, "--set", "limits.max_pressure=90 bar").stdout
    assert "no value" in study(place, "--set", "limits.max_pressure=9 bar", status=1).stdout


def test_a_screen_skips_the_idle_and_ranks_by_what_is_newly_past(place):
    place.write(STAR)
    assert "3; 1 idle" in study(place, status=3).stdout
    with h5py.File(place.results) as results:
        verdicts = results["verdicts"]
        assert texts(results["scenario"]) == ["stop big", "stop a/b", "stop hill"]
        assert verdicts["swing"][:] == pytest.approx([200, 100, 120])
        assert list(verdicts["newly_past"]) == [0, 2, 0] and list(verdicts["rank"]) == [2, 1, 3]
        assert all("head" in results[group] for group in texts(verdicts["group"]))
    study(place, "--set", "screen.stop.start_at=[0 h, 1 h]", status=3)
    with h5py.File(place.results) as results:
        assert texts(results["scenario"])[2:] == [
            "stop hill at 0 h",
            "stop a/b at 1 h",
            "stop hill at 1 h",
        ]
    assert "stop big" in place.run("--scenario", "stop big", status=3).stdout


def test_a_steady_screen_measures_from_the_state_without_its_event(place):
    place.write(STAR)
    fire = "screen.stop.event={at: start, demand: 0.2356194490}"
    study(place, "--set=analysis={}", "--set=defaults.pipe.loss=100", "--set", fire, status=3)
    with h5py.File(place.results) as results:
        # 3 m/s loses 45 m, of which each pipe lost a part before.
        assert results["verdicts/swing"][:] == pytest.approx([40, 43.75, 43.2, 45])
        assert list(results["verdicts/newly_past"]) == [0, 2, 0, 0]


def test_a_screen_of_an_epanet_file_shuts_each_large_pipe(place):
    place.write(f"""
network: {ROOT / "cases" / "hill_town.inp"}
defaults: {{pipe: {{wave_speed: 1000}}}}
analysis: {{type: water_hammer, duration: 10, time_step: 0.02}}
screen: {{shut: {{links: {{diameter_above: 0.15}}, event: {{at: 1, opening: 0, over: 2}}}}}}
""")
    study(place, "--report")
    with h5py.File(place.results) as results:
        pipes = results["worst/base/pipes"]
        large = [
            one
            for one, bore in zip(texts(pipes["id"]), pipes["diameter"], strict=True)
            if bore > 0.1501
        ]
        assert texts(results["scenario"]) == [f"shut {one}" for one in large]
        assert len(results["runs/base"]) <= 5


def long_study(place):
    flows = "".join(f"  q{i}: {{links.valve.initial_flow: {0.3 + i / 100}}}\n" for i in range(40))
    place.write(CLOSURE + "scenarios:\n" + flows)
    return [
        "--set=analysis.time_step=1 ms",
        "--set=analysis.duration=60",
        "--set=output.interval=1",
    ]


def holds_a_run(checkpoint):
    """Its header and then a whole record, each after its size and its checksum."""
    data = checkpoint.read_bytes() if checkpoint.exists() else b""
    end = 0
    for _ in range(2):
        end += 8 + int.from_bytes(data[end : end + 4], "little")
    return len(data) >= end


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_study_that_was_stopped_resumes_to_the_same_numbers(place, stop):
    changes = long_study(place)
    child = place.start("study", "case.yaml", "--threads=1", *changes)
    checkpoint = place.folder / "case.h5.resume"
    deadline = time.monotonic() + PATIENCE
    while not holds_a_run(checkpoint):
        assert child.poll() is None and time.monotonic() < deadline
        time.sleep(0.001)
    child.send_signal(stop)
    place.finish(child, 130 if stop == signal.SIGINT else -stop)
    assert "--resume" in study(place, *changes, status=2).stderr
    assert "done earlier" in study(place, *changes, "--resume").stdout
    study(place, *changes, "-o", "whole.h5")
    assert contents(place.results) == contents(place.folder / "whole.h5")
    assert not checkpoint.exists()


def test_three_ranks_give_the_threaded_study_exactly(place):
    goal = "{vary: links.p1.diameter, choose_from: [0.1, 0.2, 0.3], until: {limits: met}}"
    place.write(STAR + "scenarios: {calm: {}}\ndesigns: {a: {}, b: {links.p2.length: 700}}\n")
    changes = [f"--set=solve={goal}", "--set=limits={max_pressure: 35 bar}"]
    done = mpirun(place, "study", *changes, "-o", "ranks.h5")
    assert done.returncode == 0 and done.stdout.count("diameter = 0.3 m") == 2, done.stderr
    study(place, *changes)
    assert contents(place.results) == contents(place.folder / "ranks.h5")


def test_the_sheets_have_each_runs_forces_by_time(place):
    place.write(CLOSURE + STUDY + "output: {forces: {leg: {link: main, from: 400, to: 500}}}\n")
    study(place, status=3)
    place.call("export", "case.h5")
    folder = place.folder / "case_csv"
    with (folder / "run_0_steel_1_half_force.csv").open(encoding="utf-8-sig") as sheet:
        header, *rows = csv.reader(sheet)
    assert header == ["time [s]", "leg [N]"]
    assert max(float(force) for _, force in rows) == pytest.approx(5e5 * np.pi / 4)
    assert (folder / "verdicts.csv").exists() and (folder / "worst_1_plastic_envelope.csv").exists()
