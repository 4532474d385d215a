"""What the screen says, against closed forms."""

import re

import h5py
import pytest

# Two equal pipes lose 20 m each, and v*v/2g = 20 m / (0.02 * 1000 / 0.1) gives v = sqrt(2) m/s.
STEADY = """\
fluid: {density: 1000}
environment: {gravity: 10}
defaults: {pipe: {length: 1 km, diameter: 100 mm, friction_factor: 0.02}}
nodes:
  upper: {type: reservoir, head: 40 m, elevation: 40 m}
  middle: {elevation: 5 m}
  lower: {type: reservoir, head: 0 m}
links:
  first: {from: upper, to: middle}
  second: {from: middle, to: lower}
"""


def line(done, label):
    return next(text for text in done.stdout.splitlines() if text.strip().startswith(label))


def test_names_the_extremes_with_place_and_time(place):
    done = place.run()
    assert re.search(r'25.00 bar \(250.00 m\) at node "затвор", t = 0.5', line(done, "Highest"))
    assert re.search(r'5.00 bar \(50.00 m\) at node "затвор", t = 2.5', line(done, "Lowest"))
    assert "101 points, 600 steps of 10 ms" in line(done, "Grid")
    assert "case.h5" in line(done, "Results")
    assert done.stderr == ""


def test_finds_the_lowest_pressure_on_a_crest_between_nodes(place):
    done = place.run("--set", "links.main.profile=[[600, 30]]")
    assert '2.00 bar (20.00 m) in pipe "main", 600 m along' in line(done, "Lowest")
    assert '(50.00 m) at node "затвор"' in line(done, "among the nodes")


def test_steady_run_lists_heads_and_flows_and_passes_over_free_surfaces(place):
    place.write(STEADY)
    done = place.run()
    assert '1.49 bar (14.90 m) in pipe "first", 1000 m along' in line(done, "Lowest")
    assert '1.50 bar (15.00 m) at node "middle"' in line(done, "among the nodes")
    assert line(done, "middle").split() == ["middle", "20.000", "1.500"]
    assert line(done, "first").split() == ["first", "11.107"]


def test_steady_run_finds_suction_on_a_crest(place):
    place.write(STEADY)
    done = place.run("--set", "links.second.profile=[[500, 14]]")
    assert '-0.41 bar (-4.10 m) in pipe "second", 500 m along' in line(done, "Lowest")


def test_warnings_reach_standard_error_and_the_file_even_when_quiet(place):
    done = place.run("--quiet", "--set", "nodes.upper.head=50 m")
    assert done.stdout == ""
    assert "warning:" in done.stderr and "vapour" in done.stderr
    with h5py.File(place.results) as results:
        assert "vapour" in results.attrs["warnings"]


def test_check_sizes_the_run_and_writes_nothing(place):
    done = place.call("check", "case.yaml", "--set", "analysis.duration=12 s")
    assert "101 points, 1200 steps of 10 ms" in line(done, "Grid")
    assert int(line(done, "Would record").split()[2]) == pytest.approx(1201, abs=1)
    assert place.files() == ["case.yaml"]
