"""Loggers' files, misfits and fits. The readings come from closed forms."""

import datetime as dt

import h5py
import numpy as np
import pytest
from conftest import ROOT

LOGGER = "--set=measured.logger={node: затвор, pressure: {file: log.csv, columns: [Time, PT-1]}}"
START = dt.datetime(2026, 3, 12, 23, 59, 58, tzinfo=dt.UTC)


def write_log(place, rows, header="Time,PT-1 (bar),Battery (V)"):
    lines = [f"{time},{value},12.1" for time, value in rows]
    (place.folder / "log.csv").write_text("\n".join(["Logger 7,,", header, *lines]) + "\n")


def table(place, name):
    with h5py.File(place.results) as run:
        return {k: v.asstr()[:] if v.dtype.kind == "O" else v[:] for k, v in run[name].items()}


def notes(place):
    with h5py.File(place.results) as run:
        return run.attrs["notes"]


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d %H:%M:%S.%f",
        "%Y-%m-%dT%H:%M:%S.%fZ",
        "%Y-%m-%dT%H:%M:%S.%f+01:00",
        "%d.%m.%Y %H:%M:%S.%f",
        "%m/%d/%Y %I:%M:%S.%f %p",
        "%d/%m/%y %H:%M:%S.%f",
        "%d-%b-%Y %H:%M:%S.%f",
        "%d %B %Y %H:%M:%S.%f",
        '"%b %d, %Y %H:%M:%S.%f"',
        "%H:%M:%S.%f",
        "%M:%S.%f",
    ],
)
def test_clock_times_count_from_the_first_row_across_midnight(place, form):
    times = np.arange(0, 4, 0.4)
    write_log(place, [((START + dt.timedelta(seconds=t)).strftime(form), 15) for t in times])
    place.run(LOGGER)
    assert table(place, "readings")["run_time"] == pytest.approx(times)


def test_the_misfit_is_against_joukowskys_square_wave(place):
    write_log(place, [(0.2, 15.3), (1.5, 24.6), (3.5, 5), (9, 1)])
    assert "28.9 kPa rms, over 3 readings" in place.run(LOGGER).stdout
    assert table(place, "misfits")["rms"] == pytest.approx([1e5 * np.sqrt((0.09 + 0.16) / 3)])


def test_text_repeats_and_gaps_are_handled_and_named(place):
    rows = [(0, 15), (0.1, "ERR"), (0.2, 14), (0.2, 16), ("Time", "PT-1"), (0.3, -9999), (0.4, 15)]
    write_log(place, [*rows, (0.6, 25), (0.7, 25), (2.4, 25)])
    place.run(LOGGER)
    assert table(place, "misfits")["rms"][0] < 1e-3
    for words in ["log.csv:4", "3 rows with no reading", "1 repeated time", "1 gap", "1.7 s"]:
        assert words in notes(place)


def test_the_clock_starts_at_a_first_row_that_has_no_reading(place):
    (place.folder / "log.csv").write_text(
        "Time,PT-1 (bar)\n10:00:00,---\n10:00:01,25\n10:00:02,25\n"
    )
    place.run(LOGGER)
    assert list(table(place, "readings")["run_time"]) == [1, 2]


def test_readings_are_spread_over_a_coarse_clock(place):
    times = np.arange(0.5, 4.5, 0.25)
    write_log(place, [(f"10:00:{int(t):02}", 15) for t in times])
    place.run(LOGGER)
    assert table(place, "readings")["run_time"] == pytest.approx(times - 0.5)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([("10:00:02", 1), ("10:00:03", 1), ("10:00:01", 1)], "log.csv:5"),
        ([("2026-02-30 10:00", 1), ("2026-02-30 10:01", 1)], "dates"),
        ([(0, 1), (1, 1), (2, "off"), (3, "off"), (4, "off")], "nor in most others"),
    ],
)
def test_a_log_that_cannot_be_used_is_refused(place, rows, words):
    write_log(place, rows)
    assert words in place.run(LOGGER, status=2).stderr


def test_a_log_drives_a_reservoirs_pressure(place):
    write_log(place, [("10:00:00", 14), ("10:00:02", 16), ("10:00:04", 15)])
    event = "--set=events=[{at: 0, node: upper, pressure: {file: log.csv, columns: [Time, PT-1]}}]"
    assert "elevation" in place.run(event, status=2).stderr
    place.run(event, "--set=nodes.upper.elevation=10 m")
    with h5py.File(place.results) as run:
        assert np.interp([1, 2, 3], run["time"], run["head"][:, 0]) == pytest.approx(
            [160, 170, 165]
        )


def ramp_log(place, speed, late, seed):
    """A demand of 1 m/s that ends over 0.5 s: Allievi's sum of echoes, with noise."""
    times = np.arange(0, 5, 0.02)
    slowed = [np.clip((times + late - 1 - k * 2000 / speed) / 0.5, 0, 1) for k in range(5)]
    rise = speed / 100 * (slowed[0] + 2 * sum((-1) ** k * slowed[k] for k in range(1, 5)))
    noise = np.random.default_rng(seed).normal(0, 0.05, times.size)
    write_log(place, zip(times, 15 + rise + noise, strict=True))
    return [
        LOGGER,
        "--set=links.valve=null",
        "--set=nodes.lower=null",
        "--set=nodes.затвор.demand=0.7853981634",
        "--set=events=[{at: 1, node: затвор, demand: 0, over: 0.5}]",
        "--set=analysis={type: water_hammer, duration: 6, demands: fixed}",
    ]


@pytest.mark.parametrize(("speed", "late"), [(870, 0.31), (1234, -0.45)])
def test_a_fit_finds_the_wave_speed_and_the_clock_within_its_errors(place, speed, late):
    fit = "--set=calibrate={vary: {links.main.wave_speed: [600, 1400]}, time_offset: [-1, 1]}"
    done = place.run(*ramp_log(place, speed, late, speed), fit)
    found = table(place, "calibrated")
    assert list(found["id"]) == ["links.main.wave_speed", "time_offset"] and done.stderr == ""
    assert (abs(found["value"] - [speed, late]) < 4 * found["error"]).all()
    assert (found["error"] < [1, 0.002]).all()


def test_the_standard_error_of_a_level_is_that_of_a_mean(place):
    readings = 150 + np.array([0.3, -0.3, 0.1, -0.1, 0.2, -0.2])
    rows = [[i, float(head)] for i, head in enumerate(readings)]
    place.run(
        "--set=analysis={type: steady}",
        f"--set=measured.gauge={{node: затвор, head: {rows}}}",
        "--set=calibrate.vary={nodes.upper.head: [100, 300]}",
    )
    found = table(place, "calibrated")
    assert found["value"] == pytest.approx([150])
    assert found["error"] == pytest.approx([readings.std(ddof=1) / np.sqrt(6)], rel=1e-3)


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ("links.main.wave_speed: [600, 950]", "ends on its upper bound, 950 m/s"),
        ("links.main.diameter: [0.5, 2], nodes.затвор.demand: [0.2, 2]", "cannot tell"),
        (
            "links.main.wave_speed: [600, 1400], fluid.vapour_pressure: [1000, 3000]",
            "do not determine fluid",
        ),
        ("links.main.length: [100, 300]", "the fit is poor"),
    ],
)
def test_a_doubtful_fit_says_so(place, vary, words):
    assert (
        words in place.run(*ramp_log(place, 1000, 0, 1), f"--set=calibrate.vary={{{vary}}}").stderr
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("measured=null", "add measured"),
        ("calibrate.vary={links.mian.length: [1, 2]}", "mian"),
        ("calibrate.vary={links.main.length: [1, 1]}", "must differ"),
        ("calibrate.vary={links.main.length: 5}", "[least, greatest]"),
        ("measured.logger.node=nowhere", "no node"),
        ("scenarios={a: {}}", "cannot stand beside"),
        ("sweep={vary: {links.main.length: [1, 2]}}", "cannot stand beside"),
    ],
)
def test_a_fit_that_cannot_be_made_is_refused(place, change, words):
    case = [
        *ramp_log(place, 1000, 0, 1),
        "--set=calibrate={time_offset: [-1, 1]}",
        f"--set={change}",
    ]
    command = {"scenarios": "study", "sweep": "sweep"}.get(change.split("=")[0], "run")
    assert words in place.call(command, "case.yaml", *case, status=2).stderr


def test_the_example_finds_its_leak_on_any_number_of_threads(place):
    values = []
    for threads in "12":
        place.call("run", ROOT / "cases" / "leak_hunt.yaml", "-o", "case.h5", "--threads", threads)
        found = table(place, "calibrated")
        assert (abs(found["value"] - [2140, 1.2e-4, 1130, 0.35]) < 4 * found["error"]).all()
        values.append(list(found["value"]))
    assert values[0] == values[1] and found["error"][0] < 5
