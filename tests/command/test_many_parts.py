"""Cases with enough controls, rules or regulators to take the ways that are meant for many."""

import json
import random

import h5py
import numpy as np
import pytest

PIPE = {"length": 200, "diameter": 0.2, "hazen_williams": 120}
HOURS = 60


def link(start, end, **keys):
    return {"from": start, "to": end, **keys}


def run(place, nodes, links, **sections):
    source = {"source": {"type": "reservoir", "head": 100}}
    place.write(
        json.dumps(
            {"defaults": {"pipe": PIPE}, "nodes": source | nodes, "links": links, **sections}
        )
    )
    place.run()
    return h5py.File(place.results)


def control(hour, status):
    return {"at": 3600 * hour, "link": "spare", "status": status}


def rule(hour, status):
    return {
        "if": [{"time": 3600 * hour, "is": "at_least"}, {"time": 3600 * (hour + 1), "is": "below"}],
        "then": [{"link": "spare", "status": status}],
    }


@pytest.mark.parametrize("kind", ["controls", "rules"])
def test_a_long_schedule_is_followed_in_whatever_order_it_is_written(place, kind):
    draw = random.Random(4)
    is_open = [True] + [draw.random() < 0.5 for _ in range(HOURS)]
    schedule = [(hour, "open" if state else "closed") for hour, state in enumerate(is_open)]
    draw.shuffle(schedule)
    section = (
        [control(*entry) for entry in schedule]
        if kind == "controls"
        else {f"r{entry[0]}": rule(*entry) for entry in schedule}
    )
    links = {name: link("source", "town") for name in ("duty", "spare")}
    analysis = {"type": "extended_period", "duration": 3600 * HOURS}
    with run(
        place, {"town": {"demand": 0.02}}, links, analysis=analysis, **{kind: section}
    ) as file:
        on_the_hour = file["time"][:] % 3600 == 0
        np.testing.assert_allclose(
            file["flow"][:, 1][on_the_hour], 0.01 * np.array(is_open), atol=1e-7
        )


@pytest.mark.parametrize("in_series", [False, True])
def test_each_of_many_reducing_valves_holds_its_setting(place, in_series):
    settings = np.linspace(8e5, 2e5, 70)
    nodes, links = {"hub": {}}, {"main": link("source", "hub", diameter=0.5)}
    for i, setting in enumerate(settings):
        feeder = f"street{i - 1}" if in_series and i else "hub"
        nodes |= {f"gate{i}": {}, f"street{i}": {"demand": 0.001}}
        links[f"valve{i}"] = link(
            feeder, f"gate{i}", type="pressure_reducing_valve", diameter=0.4, setting=float(setting)
        )
        links[f"pipe{i}"] = link(f"gate{i}", f"street{i}", diameter=0.4)
    with run(place, nodes, links) as file:
        np.testing.assert_allclose(file["pressure"][0, 2::2], settings, rtol=1e-8)
        served = np.arange(70, 0, -1) if in_series else np.ones(70)
        np.testing.assert_allclose(file["flow"][0, 1::2], 0.001 * served, rtol=1e-6)
