"""`pipewave calc` as a user types it. tests/input/calc_test.cpp has the formulas."""

import json
import re

import pytest
from conftest import ROOT


def test_the_manual_is_the_tables(place):
    manual = (ROOT / "docs" / "reference" / "calc.md").read_text(encoding="utf-8")
    remedy = "pipewave calc --manual > docs/reference/calc.md"
    assert place.call("calc", "--manual").stdout == manual, remedy


def test_the_guide_names_every_calculation(place):
    guide = (ROOT / "docs" / "reference" / "textbook.md").read_text(encoding="utf-8")
    names = re.findall(r"^  (\w+) ", place.call("calc").stdout, re.MULTILINE)
    assert len(names) > 40
    assert [name for name in names if f"`{name}`" not in guide] == []


def test_help_gives_an_example_that_runs(place):
    text = place.call("calc", "venturi", "--help").stdout
    assert "Q = mu A2" in text and "(default 0.98)" in text
    example = re.search(r"pipewave (calc .*)", text)[1]
    assert "L/s" in place.call(*example.split()).stdout


def test_json_is_one_flat_map_in_si(place):
    words = ["displacement=1 L", "flow=60 L/min", "pressure=1 bar", "--json"]
    values = json.loads(place.call("calc", "hydraulic_motor", *words).stdout)
    assert values["speed"] == pytest.approx(6.2831853) and values["power"] == pytest.approx(100)
    assert values["displacement"] == 0.001


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("ventury", 'did you mean "venturi"'),
        ("venturi diamter=1", 'did you mean "diameter"'),
        ("venturi diameter=1", "needs throat and head_difference"),
        ("venturi diameter=1 flow=1", "can solve for only one"),
        ("venturi diameter=1 throat=2 head_difference=1", "throat must be narrower"),
        ("venturi diameter=1 throat=.5 head_difference=1 flow=1", "KEY=?"),
        ("venturi diameter=1kg", "diameter must be a length"),
        ("venturi diameter=-1", "diameter must be positive"),
        ("venturi diameter=1 diameter=2", "given twice"),
        ("venturi diameter 1", "KEY=VALUE"),
        ("pitot head_difference=1 density=1.2", "density has no effect"),
        ("pitot head_difference=?", "give the value of a result"),
        ("fitting type=elbo", 'did you mean "elbow"'),
        ("flat_wall width=1 height=1 angle=60", "radians"),
        ("rudnev flow=1 speed=2900", "needs its unit"),
        ("part_full_pipe diameter=1 flow=99 slope=.001 manning=.012", "the most is"),
    ],
)
def test_a_mistake_is_named(place, words, cause):
    done = place.call("calc", *words.split(), status=2)
    assert cause in done.stderr and done.stdout == ""


def test_a_second_answer_is_told(place):
    words = ["diameter=300mm", "flow=44L/s", "slope=0.0016", "manning=0.012"]
    assert "may also be 0.98" in place.call("calc", "part_full_pipe", *words).stderr
