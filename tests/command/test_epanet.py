"""EPANET files: running them, laying a case over them, and converting them."""

import math
import shutil

import h5py
import numpy as np
import pytest
from conftest import ROOT

FOOT = 0.3048
GALLON = 3.785411784e-3
DAY = 86400
FLOW_UNITS = {
    "CFS": FOOT**3,
    "GPM": GALLON / 60,
    "MGD": 1e6 * GALLON / DAY,
    "IMGD": 4546.09 / DAY,
    "AFD": 43560 * FOOT**3 / DAY,
    "LPS": 1e-3,
    "LPM": 1e-3 / 60,
    "MLD": 1e3 / DAY,
    "CMH": 1 / 3600,
    "CMD": 1 / DAY,
    "CMS": 1,
}
LINE = """\
[OPTIONS]
UNITS LPS
[RESERVOIRS]
R 50
[JUNCTIONS]
J 10
[PIPES]
P R J 200 1000 150
"""


def results_of(place, name, *changes):
    place.call("run", name, "-o", place.results, *(f"--set={change}" for change in changes))
    with h5py.File(place.results) as results:
        names = {axis: list(results[axis].asstr()[:]) for axis in ("node", "link")}
        return {**names, **{key: results[key][:] for key in ("time", "head", "flow")}}


def solve(place, text, *changes):
    (place.folder / "net.inp").write_text(text, encoding="utf-8")
    return results_of(place, "net.inp", *changes)


@pytest.fixture
def town(place):
    shutil.copy(ROOT / "cases" / "hill_town.inp", place.folder)
    return place


@pytest.mark.parametrize("unit", FLOW_UNITS)
def test_every_flow_unit_gives_the_hazen_williams_loss(place, unit):
    metre, bore = (1 / FOOT, 200 / 25.4) if list(FLOW_UNITS).index(unit) < 5 else (1, 200)
    results = solve(
        place,
        f"[RESERVOIRS]\nR {50 * metre}\n[JUNCTIONS]\nJ 0 {0.03 / FLOW_UNITS[unit]}\n"
        f"[PIPES]\nP R J {800 * metre} {bore} 120\n[OPTIONS]\nunits {unit.lower()}\n",
    )
    loss = 10.66683 * 800 * 0.03**1.852 / (120**1.852 * 0.2**4.871)
    assert results["flow"][0, 0] == pytest.approx(0.03)
    assert results["head"][0, 1] == pytest.approx(50 - loss, abs=1e-4)


@pytest.mark.parametrize(
    ("unit", "per_metre"),
    [
        ("METERS", 1),
        ("FEET", 1 / FOOT),
        ("PSI", 0.9 * 0.4333 / FOOT),
        ("KPA", 6.895 * 0.9 * 0.4333 / FOOT),
        ("BAR", 0.068948 * 0.9 * 0.4333 / FOOT),
    ],
)
def test_a_setting_in_any_pressure_unit_gives_epanets_head(place, unit, per_metre):
    more = f"[JUNCTIONS]\nK 5 1\n[VALVES]\nV J K 100 PRV {20 * per_metre}\n"
    options = f"[OPTIONS]\nPRESSURE {unit}\nSPECIFIC GRAVITY 0.9\n"
    assert solve(place, LINE + more + options)["head"][0, 2] == pytest.approx(25, abs=1e-5)


@pytest.mark.parametrize(
    ("more", "flow"),
    [
        ("[EMITTERS]\nJ 2\n[OPTIONS]\nEMITTER EXPONENT 0.6", 2e-3 * 40**0.6),
        ("[LEAKAGE]\nP 30 0.5", 0.6 * 2e-6 * (30 + 0.5 * 40) * math.sqrt(2 * 9.81456 * 40)),
        ("[DEMANDS]\nJ 8\n[OPTIONS]\nDEMAND MODEL PDA\nREQUIRED PRESSURE 160", 4e-3),
        ("[DEMANDS]\nJ 2\nJ 3 b\n[PATTERNS]\n1 2\nb 5\n[OPTIONS]\nDEMAND MULTIPLIER 0.5", 9.5e-3),
    ],
)
def test_outflows_follow_their_laws(place, more, flow):
    assert solve(place, LINE + more)["flow"][0, 0] == pytest.approx(flow, rel=1e-4)


TWO_WAYS = """\
[JUNCTIONS]
A 0 0
B 0 10
[RESERVOIRS]
R 80
[TANKS]
T 30 5 0 20 20 0
[PIPES]
1 R A 1000 200 100
2 B T 1000 200 100
[OPTIONS]
UNITS LPS
[TIMES]
DURATION 4
"""
PIPE = "[PIPES]|3 A B 1000 200 100|"
ON_R = "[RULES]|RULE 1|IF RESERVOIR R PRESSURE {}|THEN PIPE 2 STATUS IS CLOSED"


@pytest.mark.parametrize(
    ("odd", "plain"),
    [
        (PIPE + ON_R.format("> 5"), PIPE),
        (PIPE + ON_R.format("< 5"), PIPE + ON_R.format("< 500")),
        ("[PUMPS]|3 A B HEAD c POWER 5|[CURVES]|c 50 30", "[PUMPS]|3 A B HEAD c|[CURVES]|c 50 30"),
        ("[VALVES]|3 A B 200 PCV 0 5 c|[CURVES]|c 0 10|c 100 100", "[VALVES]|3 A B 200 PCV 0 5"),
        ("[VALVES]|3 A B 200 PCV 100 50 c|[CURVES]|c 0 0|c 100 50", "[VALVES]|3 A B 200 TCV 50"),
        (
            PIPE + "[OPTIONS]|DEMAND MODEL PDA|REQUIRED PRESSURE 0.1|MINIMUM PRESSURE 20",
            PIPE + "[OPTIONS]|DEMAND MODEL PDA|MINIMUM PRESSURE 20|REQUIRED PRESSURE 20.1",
        ),
    ],
)
def test_epanet_takes_these_for_the_same(place, odd, plain):
    heads = [solve(place, TWO_WAYS + text.replace("|", "\n"))["head"] for text in (odd, plain)]
    assert heads[0] == pytest.approx(heads[1], abs=1e-4)


def test_a_control_below_level_zero_acts_on_the_empty_tank(place):
    more = PIPE + "[STATUS]|1 CLOSED|[DEMANDS]|B 150|[CONTROLS]|LINK 1 OPEN IF NODE T BELOW 0"
    results = solve(place, TWO_WAYS + more.replace("|", "\n"))
    supply = results["flow"][:, results["link"].index("1")]
    opened = results["time"][np.argmax(supply > 0)]
    assert math.pi * 100 * 5 / 0.15 - 1 <= opened <= 3 * 3600


def test_the_example_keeps_its_rule_and_its_controls(town):
    day = results_of(town, "hill_town.inp")
    assert day["time"][-1] == DAY
    quay = dict(zip(day["time"] / 3600, day["head"][:, day["node"].index("quay")], strict=True))
    assert (quay[2], quay[12]) == pytest.approx((8 + 25, 8 + 35), abs=1e-4)
    assert day["head"][:, day["node"].index("tower")].max() == pytest.approx(72 + 5.5, abs=1e-3)


def test_a_case_changes_adds_and_removes(town):
    town.write(
        "network: hill_town.inp\n"
        "nodes: {pier: {demand: 1 L/s}, wharf: {pattern: null}}\n"
        "links:\n"
        "  jetty: {from: wharf, to: pier, length: 50 m, diameter: 80 mm, roughness: 0}\n"
        "  shore: {friction_factor: 0}\n"
        "  cross: null\n"
    )
    state = results_of(town, "case.yaml", "links.reducer.setting=20 m")
    assert list(state["time"]) == [0]
    assert state["link"][-1] == "jetty" and "cross" not in state["link"]
    assert state["flow"][0, state["link"].index("shore")] == pytest.approx(0.004)
    assert state["head"][0, state["node"].index("wharf")] == pytest.approx(28, abs=1e-4)


def test_the_network_is_an_input_and_cannot_be_overridden(town):
    town.write("network: hill_town.inp\n")
    town.run("-o", "hill_town.inp", status=2)
    assert "change it in the case" in town.run("--set=network=b.inp", status=2).stderr
    town.write("network: lost.inp\n")
    assert "case.yaml:1:10" in town.run(status=2).stderr


def test_a_converted_network_gives_the_same_results(town):
    town.call("convert", "hill_town.inp")
    text = (town.folder / "hill_town.yaml").read_text(encoding="utf-8")
    assert "  rising: {from: station, to: bridge, length: 900 m, diameter: 250 mm," in text
    before, after = results_of(town, "hill_town.inp"), results_of(town, "hill_town.yaml")
    assert all(np.array_equal(before[key], after[key]) for key in before)


def test_odd_ids_survive_conversion(place):
    ids = ["null", "~", "no", "007", "7", "1e3", "a b", "#1", "a:b", "x,y", "<<", "*", "\\", "Ю"]
    junctions = "".join(f'"{name}" 0 1.1\n' for name in ids)
    pipes = "".join(f'"{name}" R "{name}" 100.1 4 100\n' for name in ids)
    before = solve(place, f"[RESERVOIRS]\nR 50\n[JUNCTIONS]\n{junctions}[PIPES]\n{pipes}")
    place.call("convert", "net.inp")
    after = results_of(place, "net.yaml")
    assert after["link"] == ids
    assert np.array_equal(before["head"], after["head"])


def test_convert_replaces_only_a_file_that_is_named(town):
    target = town.folder / "hill_town.yaml"
    target.write_text("network: mine.inp")
    assert "exists" in town.call("convert", "hill_town.inp", status=2).stderr
    town.call("convert", "hill_town.inp", "-o", "hill_town.inp", status=2)
    town.call("convert", "case.yaml", "-o", target, status=2)
    assert target.read_text() == "network: mine.inp"
    town.call("convert", "hill_town.inp", "-o", target)
    assert target.read_text().startswith("title: Hill town")


def test_a_broken_network_is_not_converted(place):
    (place.folder / "net.inp").write_text(LINE.replace("R J", "R K"))
    assert "net.inp:8:5" in place.call("convert", "net.inp", status=2).stderr
    assert place.files() == ["case.yaml", "net.inp"]
