"""The JSON Schema takes what the reader takes, and refuses the slips that an editor can see."""

import json
import subprocess
from pathlib import Path

import jsonschema
import pytest
import yaml
from conftest import CLOSURE, PROGRAM, ROOT

NETWORK = f"network: {ROOT / 'cases' / 'hill_town.inp'}\n"
CONTROLLED = CLOSURE.replace(
    "{type: valve, from: затвор, to: lower, initial_flow: 0.7853981634}",
    "{type: throttle_control_valve, from: затвор, to: lower, diameter: 1 m, setting: 3000}",
).replace("opening: 0}", "setting: 4000}")
SWEPT = CLOSURE + "sweep: {vary: {links.main.length: [1 km, 2 km]}}\n"


@pytest.fixture(scope="module")
def schema():
    return json.loads(subprocess.check_output([PROGRAM, "schema"]))


def faults(schema, text):
    validator = jsonschema.Draft7Validator(schema)
    return [error.message for error in validator.iter_errors(yaml.safe_load(text))]


def changed(text, path, value):
    case = parent = yaml.safe_load(text)
    *way, last = path.split(".")
    for key in way:
        parent = parent[int(key)] if isinstance(parent, list) else parent.setdefault(key, {})
    parent[last] = yaml.safe_load(value)
    return yaml.safe_dump(case, allow_unicode=True)


def rows(base, *changes):
    return [pytest.param(base, *change.split("=", 1), id=change) for change in changes]


def test_it_is_a_schema_of_draft_7(schema):
    assert jsonschema.validators.validator_for(schema) is jsonschema.Draft7Validator
    jsonschema.Draft7Validator.check_schema(schema)


@pytest.mark.parametrize("case", sorted(ROOT.glob("cases/*.yaml")), ids=lambda path: path.stem)
def test_every_example_is_valid(schema, case):
    assert faults(schema, case.read_text(encoding="utf-8")) == []


def test_a_converted_network_is_valid(schema, place):
    place.call("convert", ROOT / "cases" / "hill_town.inp")
    assert faults(schema, (place.folder / "hill_town.yaml").read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    ("base", "path", "value"),
    rows(
        CLOSURE,
        "title=1984",
        "fluid=water",
        "limits=",
        "nodes.затвор=",
        "nodes.затвор.position=[1 km, -2]",
        "links.main.type=pipe",
        "links.main.length=1 000,0 m",
        "links.main.check_valve='no'",
        "links.main.profile={file: profile.csv}",
        "links.valve.characteristic=gate",
        "links.valve.characteristic=[[0, 0], [100 %, 1]]",
        "defaults={pipe: {wall: {thickness: 1 cm}}, tank: {overflow: true}}",
        "events.0.opening=[[0, 1], [2 s, 0]]",
        "output={nodes: all, links: [main]}",
        "patterns.day=[1, 80 %]",
    )
    + rows(CONTROLLED, "events.0.setting=[[0, 3000], [1 s, 9000]]")
    + rows(
        NETWORK,
        "links.pump.inertia=2 kg*m2",
        "links.pump={type: pump, trim: 90 %}",
        "links.pump.speed=null",
        "controls=null",
    ),
)
def test_what_the_reader_takes_is_valid(schema, place, base, path, value):
    place.write(text := changed(base, path, value))
    (place.folder / "profile.csv").write_text("500,-5\n")
    assert faults(schema, text) == []
    place.call("check", "case.yaml")


@pytest.mark.parametrize(
    ("base", "path", "value"),
    rows(
        CLOSURE,
        "titel=Closure",
        "format=2",
        "fluid=wine",
        "fluid.temperature=293",
        "nodes.upper.type=resevoir",
        "nodes.upper.demand=1 L/s",
        "nodes.затвор.head=5 m",
        "nodes.затвор.position=[1, 2, 3]",
        "links.main.diamter=1 m",
        "links.main.diameter=0",
        "links.main.diameter=wide",
        "links.main.diameter=",
        "links.main.kv=100",
        "links.main.status=shut",
        "links.main.check_valve=maybe",
        "links.main.wall={thicknes: 1 cm}",
        "links.main.profile=[[500 m]]",
        "links.main.profile={path: profile.csv}",
        "links.valve.length=1 m",
        "links.valve.opening=2",
        "links.valve.characteristic=gait",
        "defaults.pipes={wave_speed: 1000}",
        "defaults.pipe={kv: 100}",
        "defaults.pipe={type: valve}",
        "events={at: 1 s}",
        "events.0.ovr=2 s",
        "analysis.type=waterhammer",
        "analysis.stop_when={node: upper, head_over: 1 m}",
        "output.nodes=every",
        "output.probes.middle={link: main, distanse: 1 m}",
        "patterns.day=[high]",
    )
    + rows(
        NETWORK,
        "links.pump.inertai=2 kg*m2",
        "links.pump={inertia: 2 kg*m2, length: 1 m}",
        "links.pump={type: pump, length: 1 m}",
        "links.pump.type=pomp",
        "defaults.pipe.wavespeed=400 m/s",
    ),
)
def test_what_the_reader_refuses_is_invalid(schema, place, base, path, value):
    place.write(text := changed(base, path, value))
    assert faults(schema, text)
    place.call("check", "case.yaml", status=2)


def test_a_swept_path_takes_a_list_or_known_keys(schema):
    assert faults(schema, SWEPT) == []
    assert faults(schema, SWEPT.replace("[1 km, 2 km]", "{from: 1, to: 2, count: 3}")) == []
    assert faults(schema, SWEPT.replace("[1 km, 2 km]", "{from: 1, to: 2, steps: 3}"))


def test_a_case_needs_its_own_elements_or_a_network(schema):
    assert faults(schema, NETWORK) == []
    assert faults(schema, "title: Nothing")


def test_a_quantity_is_described_with_its_kind_and_unit(schema):
    text = schema["definitions"]["pipe"]["properties"]["wave_speed"]["description"]
    assert "Speed of pressure waves" in text and "a velocity, in m/s" in text


def test_a_full_disk_is_an_error(place):
    with Path("/dev/full").open("w") as full:
        assert "could not be written" in place.call("schema", status=1, stdout=full).stderr
