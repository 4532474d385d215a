import re
import shlex

import h5py
import pytest
from conftest import ROOT


def test_version(place):
    assert re.fullmatch(r"pipewave \d+\.\d+\.\d+\n", place.call("--version").stdout)


def test_the_example_in_the_help_runs(place):
    (place.folder / "cases").symlink_to(ROOT / "cases")
    example = re.search(r"Example:\s+pipewave (.*)", place.call("--help").stdout)
    assert "Highest pressure" in place.call(*shlex.split(example[1])).stdout


def test_overrides_apply_in_order_and_are_recorded(place):
    changes = ["links.main.wave_speed=800", "links.main.wave_speed=500 m/s", "nodes.upper.head=90"]
    place.call("run", *(word for change in changes for word in ("--set", change)), "case.yaml")
    with h5py.File(place.results) as results:
        assert results["extremes/head_max"][1] == pytest.approx(90 + 500 / 10)
        assert results.attrs["overrides"].splitlines() == changes


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "Usage"),
        (["run"], "CASE"),
        (["case.yaml"], "pipewave run CASE"),
        (["calc", "case.yaml"], 'no calculation "case.yaml"'),
        (["run", "absent.yaml"], "absent.yaml"),
        (["run", "case.yaml", "--fast"], "--fast"),
        (["run", "case.yaml", "--threads", "-1"], "--threads"),
        (["run", "case.yaml", "--set", "title"], "PATH=VALUE"),
        (["run", "case.yaml", "--set", "links.mian.length=5"], "mian"),
        (["run", "case.yaml", "--set", "analysis.time_step=1e-12"], "time_step"),
        (["run", "case.yaml", "-o", "absent/case.h5"], 'no folder "absent"'),
        (["run", "case.yaml", "-o", "case.yaml"], "an input"),
    ],
)
def test_bad_usage_exits_2_and_touches_no_file(place, arguments, cause):
    before = place.case.read_bytes()
    done = place.call(*arguments, status=2)
    assert cause in done.stderr and done.stdout == ""
    assert place.files() == ["case.yaml"] and place.case.read_bytes() == before


@pytest.mark.parametrize("command", ["run", "check"])
def test_a_mistake_is_shown_at_its_line_and_earlier_results_stay(place, command):
    place.results.write_text("earlier")
    place.write(place.case.read_text(encoding="utf-8").replace("diameter", "diamter"))
    done = place.call(command, "case.yaml", status=2)
    assert re.search(r'^case.yaml:13:5: .*"diamter"', done.stderr, re.MULTILINE)
    assert place.files() == ["case.h5", "case.yaml"] and place.results.read_text() == "earlier"
