"""A surge allowance, ratings by distance and reverse speed. The line goes from 15 to 25 bar."""

import h5py
import pytest
from conftest import ROOT


@pytest.mark.parametrize(
    ("rating", "allowance", "allowed", "reached"),
    [(21, 20, None, None), (21, 10, 23.1, 25), (14, 100, 14, 15)],
    ids=["within", "past in the surge", "past at the start"],
)
def test_only_the_surge_has_an_allowance(place, rating, allowance, allowed, reached):
    changes = [
        f"--set=links.main.rating={rating} bar",
        f"--set=limits.surge_allowance={allowance} %",
    ]
    place.run(*changes, status=3 if allowed else 0)
    with h5py.File(place.results) as run:
        assert list(run["violations/allowed"][:] / 1e5) == pytest.approx(
            [allowed] if allowed else []
        )
        assert list(run["violations/reached"][:] / 1e5) == pytest.approx(
            [reached] if allowed else []
        )


def test_a_rating_holds_from_its_distance_on(place):
    # The pipe climbs 100 m in its first half, and so bears 10 bar less from there to 900 m.
    hill = "--set=links.main.profile=[[0, 0], [500, 100], [900, 100]]"
    common = [hill, "--set=nodes.upper.head=250"]
    place.run(*common, "--set=links.main.rating=[[0, 36 bar], [500, 26 bar], [900, 36 bar]]")
    place.run(
        *common, "--set=links.main.rating=[[0, 36 bar], [405, 26 bar], [900, 36 bar]]", status=3
    )
    with h5py.File(place.results) as run:
        assert run["violations/reached"][0] == pytest.approx(35e5 - 405 / 500 * 10e5)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("links.main.rating=[[10, 9 bar]]", "distance 0"),
        ("links.main.rating=[[0, 9 bar], [2 km, 9 bar]]", "the pipe ends"),
        ("links.valve.rating=[[0, 9 bar]]", "only along a pipe"),
        ("limits.surge_allowance=10 %", "no rating"),
        ("limits.max_reverse_speed=1", "without a pump"),
    ],
)
def test_limits_that_cannot_be_used_are_refused(place, change, words):
    assert words in place.run(f"--set={change}", status=2).stderr


def test_reverse_speed_is_that_of_the_pumps_history(place):
    case = [
        ROOT / "cases" / "rising_main_study.yaml",
        "-o",
        "case.h5",
        "--set=links.duty.check_valve=false",
    ]
    said = place.call("run", *case, "--set=limits={max_reverse_speed: 50 %}", status=3).stdout
    assert 'at pump "duty"' in said
    with h5py.File(place.results) as run:
        assert run["violations/reached"][0] == pytest.approx(-run["pump_speed"][:, 0].min())
