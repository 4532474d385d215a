"""The user's units, in the summary, the warnings and the sheets."""

import csv
import re

import h5py
import pytest
from conftest import ROOT, SI_UNIT

FOOT = 0.3048
PSI = 6894.757293168
BARREL = 0.158987294928


def sheet(place, name):
    with (place.folder / "case_csv" / f"{name}.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def command_for(case):
    text = case.read_text(encoding="utf-8")
    if re.search("^sweep:", text, re.MULTILINE):
        return "sweep"
    return "study" if re.search("^scenarios:", text, re.MULTILINE) else "run"


@pytest.mark.parametrize("case", sorted(ROOT.glob("cases/*.yaml")), ids=lambda path: path.stem)
def test_no_si_unit_is_left_under_us_units(place, case):
    child = place.start(
        command_for(case), case, "-o", "case.h5", "--set=units=us", "--set=title=null"
    )
    said = "".join(child.communicate())
    assert child.returncode in (0, 3) and re.search("psi|inH2O", said)
    assert SI_UNIT.findall(said) == []
    place.call("export", "case.h5")
    for path in (place.folder / "case_csv").iterdir():
        text = path.read_text(encoding="utf-8-sig")
        assert SI_UNIT.findall(text) == [], path.name


def test_the_search_for_si_units_finds_them(place):
    assert len(SI_UNIT.findall(place.run().stdout)) >= 4


def test_figures_are_converted_and_the_file_stays_in_si(place):
    said = place.run("--set=units={system: us, flow: bbl/h}").stdout
    assert f"{25e5 / PSI:.2f} psi ({250 / FOOT:.2f} ft)" in said
    with h5py.File(place.results) as run:
        assert run["extremes/head_max"][1] == pytest.approx(250)
    place.call("export", "case.h5")
    assert float(sheet(place, "flow")[0]["main [bbl/h]"]) == pytest.approx(
        0.7853981634 * 3600 / BARREL
    )
    end = sheet(place, "envelope")[-1]
    assert float(end["pressure_max [psi]"]) == pytest.approx(25e5 / PSI)
    assert float(end["chainage [ft]"]) == pytest.approx(1000 / FOOT)
    place.call("export", "case.h5", "--units=si")
    assert float(sheet(place, "envelope")[-1]["pressure_max [Pa]"]) == pytest.approx(25e5)


def test_a_title_or_an_id_that_looks_like_a_quantity_stays(place):
    place.write(place.case.read_text(encoding="utf-8").replace("затвор", "at 300 m mark"))
    said = place.run("--units=us", "--set=title=The 16 bar main").stdout
    assert said.startswith("The 16 bar main\n") and '"at 300 m mark"' in said


def test_a_sweeps_runs_have_their_parameters(place):
    place.call(
        "sweep",
        "case.yaml",
        "--units=us",
        "--set=sweep={vary: {links.main.diameter: [36 in, 48 in]}}",
    )
    place.call("export", "case.h5")
    assert [
        float(row["links.main.diameter [in]"]) for row in sheet(place, "runs")
    ] == pytest.approx([36, 48])


@pytest.mark.parametrize(
    ("key", "density"), [("api_gravity: 10", 999), ("specific_gravity: 0.8", 799.2)]
)
def test_gravities(place, key, density):
    place.run(f"--set=fluid={{{key}}}")
    with h5py.File(place.results) as run:
        assert run.attrs["density"] == pytest.approx(density)


@pytest.mark.parametrize("units", ["imperial", "{flow: psi}", "{pressure: psia}", "{speed: ft/s}"])
def test_units_that_cannot_be_used_are_refused(place, units):
    assert "units" in place.run(f"--set=units={units}", status=2).stderr


def test_a_limit_is_shown_as_it_was_typed(place):
    limits = "--set=limits={max_velocity: 8 ft/s, max_pressure: 400 psi}"
    said = place.run("--units=us", limits).stdout
    assert "limit of 8.00 ft/s" in said and "limit of 400.00 psi" in said
