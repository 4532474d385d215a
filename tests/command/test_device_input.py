"""Impossible data for a device is refused with its line and its cause."""

import pytest

CASE = """\
nodes:
  upper: {{type: reservoir, head: 30 m}}
  lower: {{type: reservoir, head: 10 m}}
  store: {{{node}}}
links:
  main: {{from: upper, to: store, length: 100 m, diameter: 0.2 m, roughness: 0, wave_speed: 1000}}
  device: {{from: store, to: lower, {link}}}
events:
  - {{{event}}}
analysis: {{type: water_hammer, duration: 1 s, {analysis}}}
"""
SOUND = {
    "node": "elevation: 0 m",
    "link": "type: orifice, diameter: 50 mm",
    "event": "at: 0.5 s, node: upper, head: 31 m",
    "analysis": "cavitation: vapour",
}
LINES = {"node": 4, "link": 7, "event": 9, "analysis": 10}
DUTY = "duty: {flow: 0.1, head: 20}"
CURVE = "curve: [[0, 30], [0.1, 20], [0.15, 5]]"
BORE = "diameter: 0.1, loss: 2"

NODE_FAULTS = [
    ("tank", "level: 1", "for its size"),
    ("tank", "area: 0", "area must be"),
    ("tank", "area: 1, level: 3, max_level: 2", "level is 3 m, above the highest level of 2 m"),
    ("tank", "area: 1, level: 1, min_level: 2", "level is 1 m, below the lowest level of 2 m"),
    ("tank", "area: 1, min_level: 3, max_level: 2", "min_level is 3 m, above"),
    ("tank", "area: 1, overflow: true", "max_level to overflow"),
    ("tank", "area: 1, one_way: true", "level when it is one_way"),
    ("tank", "area: 1, gas_pressure: -2 bar", "below a perfect vacuum"),
    ("tank", "area: 1, elevation: 40", "below its bottom at 40 m"),
    ("tank", "area: 1, max_level: 5", "above its top at 5 m"),
    ("tank", "volume_curve: [[0, 0], [1, 5], [2, 4]]", "a volume that rises"),
    ("tank", "shape: {type: sphere, diameter: 2}, max_level: 3", "above the top of the tank"),
    ("tank", "shape: {type: cone, bottom_diameter: 0, top_diameter: 0, height: 1}", "be zero"),
    ("tank", "area: 1, throttle: {diameter: 0.1}", "loss_in"),
    ("air_vessel", "volume: 1", "gas_volume"),
    ("air_vessel", "gas_volume: 2, volume: 1", "more than the vessel's volume of 1 m3"),
    ("air_vessel", "gas_volume: 1, exponent: 0.5", "exponent must be"),
    ("air_vessel", "gas_volume: 1, level: 1", "without area"),
    ("air_vessel", "gas_volume: 1, elevation: 50", "cannot hold gas"),
    ("air_valve", "inflow_diameter: 0.05", "outflow_diameter"),
    ("air_valve", "inflow_diameter: 0, outflow_diameter: 0", "inflow_diameter must be"),
    (
        "air_valve",
        "inflow_diameter: 0.05, outflow_diameter: 0, discharge_coefficient: 1.5",
        "discharge_coefficient must be",
    ),
]
LINK_FAULTS = [
    ("pump", "speed: 1", "curve, duty or power"),
    ("pump", "curve: [[0, 20]]", "positive flow and head"),
    ("pump", "curve: [[0, 10], [0.1, 20]]", "a head that falls"),
    ("pump", "curve: [[0, 30], [0.1, 29.999], [0.11, 1]]", "does not suit H = A - B*Q^C"),
    ("pump", f"{CURVE}, duty: {{flow: 1, head: 20}}", "lies outside the curve"),
    ("pump", f"{DUTY}, efficiency: 78", "at most 1 (100 %)"),
    ("pump", f"{DUTY}, efficiency: [[0, 0], [0.1, 0], [0.2, 0.5]]", "no efficiency at its duty"),
    ("pump", f"{DUTY}, rated_speed: 1450", "unit"),
    ("pump", f"{DUTY}, inertia: 0", "inertia must be"),
    ("pump", f"{DUTY}, four_quadrant: [[0, 1, 1], [270, 1, 1]]", "must run from 0 to 360"),
    ("pump", f"{DUTY}, four_quadrant: [[0, 1, 1], [360, 0, 1]]", "same values at 0 and at 360"),
    ("check_valve", "closing_time: 1 s", "to throttle the flow"),
    ("check_valve", "loss: 2", "diameter"),
    ("relief_valve", f"{BORE}, set_pressure: 5 bar", "full_open_pressure"),
    (
        "relief_valve",
        f"{BORE}, set_pressure: 5 bar, full_open_pressure: 4 bar",
        "must be above set_pressure",
    ),
    ("orifice", "kind: conoidal", "diameter or area"),
    ("orifice", "diameter: 0.05, kind: conoidl", '"conoidal"'),
    ("orifice", "diameter: 0.05, discharge_coefficient: 0", "discharge_coefficient must be"),
]
EVENT_FAULTS = [
    ("at: 0.5, link: main, action: trip", 'not something that pipe "main" has'),
    ("at: 0.5, link: device, action: start", "start needs a motor_torque"),
    ("at: 0.5, link: device, action: trip, over: 1 s", "changes at once"),
    ("at: 0.5, link: device, speed: -1", "speed must"),
    ("at: 0.5, node: store, inflow: 1 L/s", 'not something that junction "store" has'),
    ("when: {node: store, level_above: 1}, link: device, speed: 0", "level_above does not apply"),
    ("when: {link: main, head_above: 1}, link: device, speed: 0", "head_above does not apply"),
    ("when: {node: nowhere, head_above: 1}, link: device, speed: 0", '"nowhere"'),
]


def assert_refused(place, part, text, cause, **others):
    place.write(CASE.format(**{**SOUND, **others, part: text}))
    message = place.run(status=2).stderr.splitlines()[0]
    assert message.startswith(f"case.yaml:{LINES[part]}:")
    assert cause in message
    assert place.files() == ["case.yaml"]


@pytest.mark.parametrize("link", [SOUND["link"], f"type: pump, {DUTY}"])
def test_the_case_is_sound_without_a_fault(place, link):
    place.write(CASE.format(**{**SOUND, "link": link}))
    assert "Highest pressure" in place.run().stdout


@pytest.mark.parametrize(("kind", "keys", "cause"), NODE_FAULTS)
def test_an_impossible_node_is_refused(place, kind, keys, cause):
    assert_refused(place, "node", f"type: {kind}, {keys}", cause)


@pytest.mark.parametrize(("kind", "keys", "cause"), LINK_FAULTS)
def test_an_impossible_link_is_refused(place, kind, keys, cause):
    assert_refused(place, "link", f"type: {kind}, {keys}", cause)


@pytest.mark.parametrize(("event", "cause"), EVENT_FAULTS)
def test_an_impossible_event_is_refused(place, event, cause):
    assert_refused(place, "event", event, cause, link=f"type: pump, {DUTY}")


def test_a_stop_on_a_quantity_that_the_node_lacks_is_refused(place):
    stop = "stop_when: {node: store, flow_below: 0}"
    assert_refused(place, "analysis", stop, "flow_below does not apply")
