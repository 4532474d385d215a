"""Every case in cases/ runs, and shows what its comments say."""

import math
import re
import shlex

import h5py
import numpy as np
import pytest
from conftest import ROOT

GRAVITY = 9.80665
CAVITATING = {"rising_main"}
SLAMMING = {"rising_main_air_valves"}


class Example:
    """The results of a case, with or without the changes that its comments suggest."""

    def __init__(self, place, name, suggested=False):
        case = ROOT / "cases" / f"{name}.yaml"
        changes = shlex.split(suggestions(case)[0]) if suggested else []
        self.path = place.folder / f"{name}-{suggested}.h5"
        self.warnings = place.call("run", case, "-o", self.path, *changes).stderr
        self.time = self["time"]

    def __getitem__(self, name):
        with h5py.File(self.path) as results:
            data = results[name]
            return data.asstr()[:] if data.dtype.kind == "O" else data[:]

    def series(self, name, axis, element):
        return self[name][:, list(self[axis]).index(element)]

    def head(self, node):
        return self.series("head", "node", node)

    def flow(self, link):
        return self.series("flow", "link", link)

    def times_of(self, subject, what):
        chosen = (self["events/subject"] == subject) & (self["events/what"] == what)
        return self["events/time"][chosen]

    def lowest_pressure_head(self):
        return (self["envelope/head_min"] - self["envelope/elevation"]).min()


def suggestions(case):
    return re.findall(r"--set .*", case.read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", sorted(ROOT.glob("cases/*.yaml")), ids=lambda path: path.stem)
def test_every_example_runs_and_so_do_its_suggestions(place, case):
    warnings = place.call("run", case).stderr.splitlines()
    if case.stem in {*CAVITATING, *SLAMMING}:
        warnings = [line for line in warnings if "spread" not in line]
    assert ["cavitation" in line for line in warnings] == [True] * (case.stem in CAVITATING)
    with h5py.File(place.folder / f"{case.stem}.h5") as results:
        assert results.attrs["status"] == "complete"
    for suggestion in suggestions(case):
        place.call("run", case, *shlex.split(suggestion))


def test_npsh_required_is_recorded_only_where_it_is_known(place):
    case = [ROOT / "cases" / "sump.yaml", "-o", "case.h5"]
    place.call("run", *case)
    with h5py.File(place.results) as run:
        assert "pump_npsh_required" not in run
    place.call("run", *case, "--set=defaults.pump.npsh_required=2 m")
    with h5py.File(place.results) as run:
        speeds = run["pump_speed"][:]
        assert run["pump_npsh_required"][:] == pytest.approx(2 * speeds**2)
        assert speeds.min() == 0


def test_the_unprotected_main_parts_and_slams_shut(place):
    main = Example(place, "rising_main")
    for hill in ("first_hill", "second_hill"):
        assert main.series("cavity_volume", "node", hill).max() > 0.005
    head = main.head("station")
    assert head.max() > 2.3 * head[0]
    assert main.time[head.argmax()] > main.times_of("first_hill", "cavity_collapsed")[0]


def test_a_flywheel_keeps_the_column_whole(place):
    main = Example(place, "rising_main", suggested=True)
    assert main.warnings == ""
    assert main.lowest_pressure_head() > 0


def test_the_air_vessel_prevents_cavitation_and_keeps_some_water(place):
    main = Example(place, "rising_main_air_vessel")
    assert main.lowest_pressure_head() > 0
    gas = main.series("gas_volume", "air_vessel", "station")
    assert 2 < gas.max() < 2.5
    given = np.cumsum((main.flow("climb") - main.flow("pump"))[1:] * np.diff(main.time))
    assert gas[1:] - gas[0] == pytest.approx(given, abs=0.002)


def test_the_throttle_holds_the_upsurge_below_the_working_head(place):
    throttled = Example(place, "rising_main_air_vessel").head("station")
    free = Example(place, "rising_main_air_vessel", suggested=True).head("station")
    assert throttled.max() == pytest.approx(throttled[0])
    assert free.max() > free[0] + 10


def test_air_valves_hold_the_hills_at_atmospheric_pressure(place):
    main = Example(place, "rising_main_air_valves")
    for hill in ("first_hill", "second_hill"):
        assert main.series("air_volume", "air_valve", hill).max() > 0.01
        assert -1000 < main.series("pressure", "node", hill).min() < 0
    assert -7 < main.lowest_pressure_head() < -5


def test_small_vents_soften_the_slam_and_large_ones_worsen_it(place):
    small = Example(place, "rising_main_air_valves").head("station").max()
    none = Example(place, "rising_main").head("station").max()
    large = Example(place, "rising_main_air_valves", suggested=True).head("station").max()
    assert small + 20 < none < large


def test_the_surge_tank_swings_as_a_rigid_column_would(place):
    plant = Example(place, "surge_tank")
    length, tunnel, shaft = 2400, math.pi * 1.4**2, math.pi * 3**2
    frequency = math.sqrt(GRAVITY * tunnel / (length * shaft))
    swing = 12 / (shaft * frequency)
    rise = plant.head("shaft") - 420
    # Jaeger's series for the first upsurge, from the tunnel's initial loss.
    loss = -rise[0] / swing
    assert rise.max() == pytest.approx(swing * (1 - 2 * loss / 3 + loss**2 / 9), rel=0.02)
    upward = plant.time[1:][(rise[:-1] < 0) & (rise[1:] >= 0)]
    assert upward[2] - upward[1] == pytest.approx(2 * math.pi / frequency, rel=0.01)
    in_tunnel = plant["envelope/link"] == list(plant["pipes/id"]).index("tunnel")
    assert plant["envelope/head_max"][in_tunnel].max() < 420 + swing
    assert plant.head("turbine").max() > 420 + 1.5 * swing


def test_a_throttle_damps_the_surge_tank(place):
    free = Example(place, "surge_tank").head("shaft")
    throttled = Example(place, "surge_tank", suggested=True).head("shaft")
    assert np.ptp(throttled) < 0.75 * np.ptp(free)


def test_two_pumps_take_up_part_of_the_lost_flow(place):
    station = Example(place, "pump_station")
    (shut,) = station.times_of("pump_3", "check_valve_closed")
    assert 2 < shut < 2.5
    assert np.all(station.flow("pump_3")[station.time > shut] == 0)
    survivor = station.flow("pump_1")
    assert survivor[0] < survivor[-1] < survivor.max() - 0.02

    case = ROOT / "cases" / "pump_station.yaml"
    changes = ["analysis.type=steady", "links.pump_3.status=closed"]
    place.call("run", case, "-o", place.results, *(f"--set={change}" for change in changes))
    with h5py.File(place.results) as two_pumps:
        assert station["flow"][-1] == pytest.approx(two_pumps["flow"][0], rel=1e-3)


def test_without_its_check_valve_the_tripped_pump_runs_backwards(place):
    station = Example(place, "pump_station", suggested=True)
    assert station.flow("pump_3")[-1] < -0.03
    assert station.series("pump_speed", "pump", "pump_3")[-1] < -0.5


def test_the_ram_beats_by_itself_and_lifts_water_above_its_source(place):
    ram = Example(place, "hydraulic_ram")
    beats = ram.times_of("delivery", "check_valve_opened")
    assert len(beats) > 30 and beats[-1] > ram.time[-1] - 1
    assert np.diff(beats[10:]) == pytest.approx(0.8, abs=0.1)

    cycles = (ram.time >= beats[15]) & (ram.time < beats[-1])
    drawn, wasted = ram.flow("drive")[cycles].mean(), ram.flow("waste")[cycles].mean()
    lifted = ram.series("flow_to", "link", "riser")[cycles]
    assert lifted.min() > 0.85 * lifted.mean() > 1e-4
    assert wasted + lifted.mean() == pytest.approx(drawn, rel=0.005)
    source, cistern = ram.head("spring")[0], ram.head("cistern")[0]
    assert cistern == 4 * source
    assert 0.5 < lifted.mean() * cistern / (drawn * source) < 1


def test_air_pressure_empties_the_tank_car_sooner(place):
    gravity, blown = Example(place, "tank_car"), Example(place, "tank_car", suggested=True)
    assert 3600 < gravity.times_of("car", "empty")[0] < 4200
    assert 0.5 < blown.times_of("car", "empty")[0] / gravity.times_of("car", "empty")[0] < 0.6


def test_the_throat_turns_pressure_into_velocity_and_a_diffuser_turns_it_back(place):
    line, stepped = Example(place, "changing_bore"), Example(place, "changing_bore", suggested=True)
    assert (line["pipes/static_pressure_to"][0] - line["pipes/static_pressure_from"][1]) / 9790 > 3
    assert stepped.flow("tail")[0] < 0.95 * line.flow("tail")[0]


def test_a_street_is_fed_from_both_ends(place):
    ring, fire = Example(place, "street_mains"), Example(place, "street_mains", suggested=True)
    assert ring.flow("east_street")[0] > 0 > ring.series("flow_to", "link", "east_street")[0]
    assert ring["envelope/head_min"].min() < ring["head"].min()
    assert ring.head("far_corner")[0] - fire.head("far_corner")[0] > 10.2


def test_throttling_takes_more_power_than_slowing(place):
    slowed, throttled = Example(place, "pump_duty"), Example(place, "pump_duty", suggested=True)
    assert 1.4 < throttled["pumps/power"][0] / slowed["pumps/power"][0] < 1.6
    hot = place.call("run", ROOT / "cases" / "pump_duty.yaml", "--set=fluid.temperature=85 degC")
    assert "will cavitate" in hot.stderr


def test_the_power_packs_relief_valve_seats_behind_a_wide_throttle(place):
    assert Example(place, "power_pack").flow("relief")[0] > 1e-4
    assert Example(place, "power_pack", suggested=True).flow("relief")[0] == 0


def test_the_gas_ring_sags_with_one_half_shut(place):
    assert (Example(place, "gas_ring")["mass_flow"] > 0).all()
    assert 1e5 < Example(place, "gas_ring", suggested=True)["pressure"].min() < 2e5


def test_static_pressure_recovers_along_the_manifold(place):
    duct, dusty = Example(place, "ventilation"), Example(place, "ventilation", suggested=True)
    assert (np.diff(duct["pipes/static_pressure_to"]) > 0).all()
    assert (np.diff(duct["pressure"][0, 1:]) < 0).all()
    assert dusty["solved/value"][0] > duct["solved/value"][0]


def test_a_warm_receiver_vents_longer(place):
    cold, warm = Example(place, "air_receiver"), Example(place, "air_receiver", suggested=True)
    unchoked = cold.times_of("vent", "unchoked")[0]
    assert np.interp(unchoked, cold.time, cold["pressure"][:, 0]) == pytest.approx(0.905e5, 0.01)
    assert warm.times_of("vent", "unchoked")[0] > unchoked


def test_suction_under_an_empty_tank_is_explained(place):
    case = ROOT / "cases" / "tank_car.yaml"
    assert '"car" reads negative' in place.call("run", case).stdout
    assert "reads negative" not in place.call("run", case, "--set=analysis.duration=600").stdout


def test_the_siphon_breaks_at_its_mouth_or_over_a_higher_bank_at_its_crest(place):
    assert Example(place, "siphon")["tank_level"][-1, 0] == pytest.approx(0.4, abs=1e-5)
    assert 1 < Example(place, "siphon", suggested=True)["tank_level"][-1, 0] < 2.5


def test_the_standby_pump_runs_only_in_the_storm(place):
    sump = Example(place, "sump")
    assert all(11 < time / 3600 < 14 for time in sump.times_of("standby", "check_valve_opened"))
    starts = sump["pump_totals/starts"]
    assert starts[1] > 0
    assert Example(place, "sump", suggested=True)["pump_totals/starts"][0] < starts[0]


def test_the_tower_falls_further_with_a_smaller_pump(place):
    usual, small = Example(place, "water_tower"), Example(place, "water_tower", suggested=True)
    assert 0 < small["tank_level"].min() < usual["tank_level"].min() < 3
    assert small["pump_totals/starts"][0] < usual["pump_totals/starts"][0]


def test_the_summary_of_a_slow_run_counts_pumps_and_times_tanks(place):
    assert re.search(
        r'"duty" \d+ starts, ran [\d.]+ h, [\d.]+ m3, [\d.]+ kWh',
        place.call("run", ROOT / "cases" / "sump.yaml").stdout,
    )
    assert '"car" empty after 63' in place.call("run", ROOT / "cases" / "tank_car.yaml").stdout


@pytest.mark.parametrize(
    ("name", "sign"), [("safe_closure", -1), ("smallest_vessel", -1), ("stock_pipe", 1)]
)
def test_a_suggestion_moves_the_solved_value_as_its_comment_says(place, name, sign):
    usual, changed = Example(place, name), Example(place, name, suggested=True)
    assert sign * (changed["solved/value"][0] - usual["solved/value"][0]) > 0


def test_some_uncertain_runs_exceed_the_rating_that_the_mean_case_keeps(place):
    case = ROOT / "cases" / "uncertain_surge.yaml"
    assert "kept" in place.call("run", case).stdout
    out = place.call("sweep", case, "--set=sweep.samples=400", status=3).stdout
    assert 0 < int(re.search(r"EXCEEDED in (\d+) of 400", out)[1]) < 40
