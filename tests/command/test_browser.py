"""Reports, as a reader sees them in Chromium."""

import json
import re
import shutil
import signal

import h5py
import numpy as np
import pytest
from conftest import CLOSURE, PATIENCE, ROOT, SI_UNIT
from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.utils import is_connectable
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

pytestmark = pytest.mark.browser

EXAMPLES = sorted(path.name for path in (ROOT / "cases").iterdir() if path.suffix != ".csv")
PSI = 6894.757
# Grids and axes are grey, so a pixel with a hue belongs to the data.
COLOURED_PIXELS = """
return [...document.querySelectorAll('figure')].map(figure => {
  const canvas = figure.querySelector('canvas');
  const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let i = 0; i < data.length; i += 4) count += Math.abs(data[i] - data[i + 2]) > 30;
  return count;
});
"""
DRAWN_LINES = """
const plot = [...Plot.all].find(one => one.area.closest(arguments[0]));
const names = [...plot.legend.querySelectorAll(':scope > span')].map(span => span.textContent);
return names.map((name, i) => [name, [...Array(plot.graph.numRows()).keys()]
    .map(row => [plot.graph.getValue(row, 0), plot.graph.getValue(row, i + 1)])
    .filter(([x, y]) => y !== null && !Number.isNaN(y))]);
"""


class Browser:
    def __init__(self, driver):
        self.driver = driver

    def open(self, page):
        self.driver.get("about:blank")
        self.driver.get_log("performance")
        self.driver.get(page.as_uri())
        self.expect_no_errors()
        assert self.find("body").get_attribute("data-drawn") == "yes"
        events = [json.loads(e["message"])["message"] for e in self.driver.get_log("performance")]
        sent = [e["params"] for e in events if e["method"] == "Network.requestWillBeSent"]
        assert {one["request"]["url"] for one in sent} - {"data:,"} == {page.as_uri()}

    def expect_no_errors(self):
        assert [e for e in self.driver.get_log("browser") if "willRead" not in e["message"]] == []

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.find(selector).text.replace("\N{MINUS SIGN}", "-")

    def figure(self, selector):
        return float(self.text(selector).split()[0])

    def choose(self, within, name, value):
        Select(self.find(f"{within} select[name='{name}']")).select_by_value(value)
        self.expect_no_errors()

    def lines(self, within):
        """The points of each line of the first plot there, by its name in the legend."""
        return {name: np.array(xy) for name, xy in self.driver.execute_script(DRAWN_LINES, within)}

    def point_at(self, element, x, y):
        self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        left, top = self.driver.execute_script(
            "const box = arguments[0].getBoundingClientRect(); return [box.x, box.y]", element
        )
        actions = ActionChains(self.driver, duration=0)
        actions.w3c_actions.pointer_action.move_to_location(round(left + x), round(top + y))
        return actions


class LoopbackService(Service):
    """The driver by its address: a bare system has no /etc/hosts, and so no `localhost`."""

    @property
    def service_url(self):
        return f"http://127.0.0.1:{self.port}"

    def is_connectable(self):
        return is_connectable(self.port, "127.0.0.1")


@pytest.fixture(scope="module")
def chromium():
    options = webdriver.ChromeOptions()
    # Chromium's sandbox does not start under root, as in a container. No name may be looked up,
    # and the driver talks to it over a pipe, which needs none.
    for flag in [
        "--headless=new",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        "--remote-debugging-pipe",
        "--window-size=1100,1000",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    service = LoopbackService(shutil.which("chromedriver"))
    driver = webdriver.Chrome(service=service, options=options)
    yield Browser(driver)
    driver.quit()


@pytest.fixture
def browser(chromium):
    yield chromium
    chromium.expect_no_errors()


@pytest.fixture
def closure(place, browser):
    place.run("--report")
    browser.open(place.folder / "case.html")
    return browser


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_is_drawn_with_the_peak_of_its_file(place, browser, name):
    place.call("run", ROOT / "cases" / name, "-o", "case.h5", "--report")
    browser.open(place.folder / "case.html")
    with h5py.File(place.results) as run:
        peak = run["extremes/pressure_max"][:].max()
        if "envelope" in run and "mass_flow" not in run:
            heads = run["envelope/head_max"][:] - run["envelope/elevation"][:]
            peak = max(peak, heads.max(initial=0) * run.attrs["density"] * run.attrs["gravity"])
    figure, *_, unit = browser.text(".highest").split()
    last_digit = 10.0 ** -len(figure.partition(".")[2])
    peak /= {"bar": 1e5, "kPa": 1e3, "Pa": 1}[unit]
    assert float(figure) == pytest.approx(peak, rel=5e-3, abs=0.51 * last_digit)
    pixels = browser.driver.execute_script(COLOURED_PIXELS)
    assert len(pixels) >= 2 and min(pixels) > 100
    assert not re.search(r"NaN|undefined|Infinity|null\b|\[object", browser.text("main"))


def test_the_history_is_joukowskys_square_wave(closure):
    time, pressure = closure.lines("#history")["затвор"].T
    assert np.interp([0.2, 1.5, 3.5, 5.5], time, pressure) == pytest.approx([15, 25, 5, 25], 1e-4)
    assert closure.figure(".highest") == 25 and closure.figure(".lowest") == 5


def test_choosing_a_node_changes_the_history(closure):
    closure.choose("#history", "at", "upper")
    closure.choose("#history", "quantity", "Head")
    assert list(closure.lines("#history")) == ["upper"]
    assert closure.lines("#history")["upper"][:, 1] == pytest.approx(150)


def test_a_click_on_the_map_opens_the_history(place, browser):
    places = {"upper": "[0, 0]", "затвор": "[100, 0]", "lower": "[200, 0]"}
    place.run("--report", *(f"--set=nodes.{n}.position={xy}" for n, xy in places.items()))
    browser.open(place.folder / "case.html")
    browser.point_at(browser.find("#map canvas"), 80, 60).click().perform()
    assert list(browser.lines("#history"))[0] == "upper"
    browser.point_at(browser.find("#map canvas"), 280, 60).click().perform()
    assert browser.lines("#history")["main"][0, 1] == pytest.approx(785.4, abs=0.1)


def test_a_study_opens_on_its_verdicts_and_names_the_scenario_of_a_place(place, browser):
    hostile = "<img src=x onerror=alert(1)>"
    places = {"upper": "[0, 0]", "затвор": "[100, 0]", "lower": "[200, 0]"}
    place.write(f"""{CLOSURE}
limits: {{max_pressure: 26 bar}}
scenarios: {{full: {{}}, "{hostile}": {{nodes.upper.head: 170 m}}}}
designs:
  plain: {{}}
  tapped: {{nodes.tap: {{along: main, distance: 300 m}}, links.main.wave_speed: 500}}
""")
    changes = [f"--set=nodes.{n}.position={xy}" for n, xy in places.items()]
    place.call("study", "case.yaml", "--report", *changes, status=3)
    browser.open(place.folder / "case.html")
    assert "Past by 1.00" in browser.text("main > section #matrix") and hostile in browser.text(
        "#matrix"
    )
    lines = browser.lines("#profile")
    assert lines["plain, highest"][:, 1].max() == pytest.approx(270)
    assert lines["tapped, highest"][:, 1].max() == pytest.approx(220)
    assert lines["tapped, highest"][:, 0].max() == pytest.approx(1000)
    browser.point_at(browser.find("#map canvas"), 480, 60).click().perform()
    assert f"in “{hostile}”; past a limit" in browser.text("#map .place")
    browser.choose("#map", "design", "tapped")
    assert not re.search(r"NaN|undefined|Infinity|null\b|\[object", browser.text("main"))


def test_the_profile_runs_along_a_pipe_and_off_it_at_a_node(place, browser):
    place.run(
        "--report",
        "--set=nodes.tap={along: main, distance: 300}",
        "--set=nodes.farm={demand: 0.01}",
        "--set=defaults.pipe={diameter: 0.2, friction_factor: 0, wave_speed: 1000}",
        "--set=links.spur={from: tap, to: farm, length: 200}",
    )
    browser.open(place.folder / "case.html")
    browser.choose("#profile", "through", "farm")
    assert browser.lines("#profile")["Highest"][-1, 0] == pytest.approx(500)


def test_the_history_reads_out_and_zooms(closure):
    area = closure.find("#history .area")
    closure.point_at(area, 290, 100).perform()
    assert "25.00 bar" in closure.text("#history .legend")
    closure.point_at(area, 290, 100).click_and_hold().move_by_offset(90, 0).release().perform()
    ticks = closure.driver.find_elements(By.CSS_SELECTOR, "#history .dygraph-axis-label-x")
    assert ticks and all(1.4 < float(tick.text) < 2.3 for tick in ticks)


def test_the_profile_has_the_envelope_the_vapour_line_and_the_rating(place, browser):
    changes = ["links.main.rating=20 bar", "links.main.profile=[[400, 30]]"]
    place.run("--report", *(f"--set={change}" for change in changes), status=3)
    browser.open(place.folder / "case.html")
    heads = {name: np.interp(400, *xy.T) for name, xy in browser.lines("#profile").items()}
    assert heads.pop("Vapour pressure") == pytest.approx(20, abs=0.2)
    assert heads == pytest.approx(
        {"Pipe": 30, "Highest allowed": 230, "Highest": 250, "Initial": 150, "Lowest": 50}
    )
    assert "past by 5.00 bar" in browser.text("#verdict")


def test_the_reader_can_choose_another_path(place, browser):
    place.call("run", ROOT / "cases" / "looped_network.yaml", "-o", "case.h5", "--report")
    browser.open(place.folder / "case.html")
    browser.choose("#profile", "to", "square")
    browser.choose("#profile", "from", "mill")
    with h5py.File(place.results) as run:
        head = dict(zip(run["node"].asstr(), run["head"][0], strict=True))
    line = browser.lines("#profile")["Energy line"]
    assert line[0] == pytest.approx([0, head["mill"]])
    assert line[-1] == pytest.approx([460 + 510, head["square"]])


def test_the_grade_line_meets_a_free_jet(place, browser):
    place.call("run", ROOT / "cases" / "changing_bore.yaml", "-o", "case.h5", "--report")
    browser.open(place.folder / "case.html")
    with h5py.File(place.results) as run:
        jet = run["pipes/velocity"][-1] ** 2 / (2 * 9.80665)
    ends = {name: xy[-1, 1] for name, xy in browser.lines("#profile").items()}
    assert [ends["Hydraulic grade line"], ends["Energy line"]] == pytest.approx([1, 1 + jet])


def test_a_gas_is_drawn_by_its_pressure(place, browser):
    place.call("run", ROOT / "cases" / "gas_ring.yaml", "-o", "case.h5", "--report")
    browser.open(place.folder / "case.html")
    browser.choose("#profile", "to", "estate")
    with h5py.File(place.results) as run:
        expected = run["pressure"][0, :2] / 1e5
    assert browser.lines("#profile")["Pressure"][[0, -1], 1] == pytest.approx(expected)
    assert "head" not in browser.text("main").lower()


def test_a_pumps_duty_point_lies_on_its_curve(place, browser):
    place.call("run", ROOT / "cases" / "rising_main.yaml", "-o", "case.h5", "--report")
    browser.open(place.folder / "case.html")
    lines = browser.lines("#devices")
    assert np.interp(90, *lines["pump"].T) == pytest.approx(68, abs=0.05)
    [(flow, head)] = lines["duty point"]
    assert np.interp(flow, *lines["pump"].T) == pytest.approx(head, abs=0.05)


def test_us_units_change_figures_and_axes(place, browser):
    place.run()
    place.call("report", "case.h5", "--units", "us")
    browser.open(place.folder / "case.html")
    assert browser.figure(".highest") == pytest.approx(25e5 / PSI, abs=0.05)
    assert browser.lines("#profile")["Highest"].max(axis=0) == pytest.approx([3280.84, 820.21])
    assert browser.text("#profile .x-title") == "Distance (ft)"
    browser.choose("header", "units", "SI")
    assert browser.text(".highest") == "25.00 bar"


def test_files_are_overlaid_even_if_a_pipe_is_drawn_the_other_way(place, browser):
    place.run()
    changes = ["links.main.from=затвор", "links.main.to=upper", "links.main.wave_speed=500"]
    place.run("-o", "soft.h5", *(f"--set={change}" for change in changes))
    place.call("report", "case.h5", "soft.h5")
    browser.open(place.folder / "case.html")
    peaks = {name: xy[:, 1].max() for name, xy in browser.lines("#history").items()}
    assert peaks == pytest.approx({"case, затвор": 25, "soft, затвор": 20})
    assert browser.lines("#profile")["soft, highest"][:2, 1] == pytest.approx([150, 200])


def test_a_sweep_is_drawn_against_each_parameter(place, browser):
    vary = "{links.main.wave_speed: [500, 1000], analysis.friction: [steady, quasi_steady]}"
    place.call("sweep", "case.yaml", "--report", f"--set=sweep.vary={vary}")
    browser.open(place.folder / "case.html")
    line = browser.lines("#results-plots")["analysis.friction = steady"]
    assert line.ravel() == pytest.approx([500, 20, 1000, 25])
    browser.choose("#results-plots", "result", "Lowest head at a node")
    browser.choose("#results-plots", "node", "затвор")
    line = browser.lines("#results-plots")["analysis.friction = steady"]
    assert line[:, 1] == pytest.approx([100, 50])


def test_a_random_study_is_drawn_as_a_distribution(place, browser):
    study = "{samples: 400, vary: {nodes.upper.head: {uniform: [150, 250]}}}"
    place.call("sweep", "case.yaml", "--report", f"--set=sweep={study}")
    browser.open(place.folder / "case.html")
    pressure, share = browser.lines("#results-plots")["case"].T
    assert pressure[[0, -1]] == pytest.approx([25, 35], abs=0.2)
    assert share.sum() / 2 == pytest.approx(100)


def test_an_interrupted_run_says_so_at_the_top(place, browser):
    child = place.start_endless()
    child.send_signal(signal.SIGINT)
    place.finish(child, 130)
    place.call("report", "case.h5")
    browser.open(place.folder / "case.html")
    assert "was interrupted" in browser.text("header + .banner")


@pytest.mark.parametrize(
    "text", ["</script><img src=x onerror=alert(1)>", "<!--<script>", "__proto__", "&lt;{0}$&"]
)
def test_a_users_text_stays_text(place, browser, text):
    quoted = json.dumps(text)
    place.write(CLOSURE.replace("Закрытие задвижки", quoted).replace("затвор", quoted))
    place.run("--report")
    browser.open(place.folder / "case.html")
    assert browser.driver.title == browser.text("h1") == text
    assert list(browser.lines("#history")) == [text]
    browser.point_at(browser.find("#history .area"), 290, 100).perform()
    assert browser.driver.find_elements(By.CSS_SELECTOR, "img") == []


def test_errors_stand_beside_the_peaks_and_are_drawn_as_bands(place, browser):
    coarse = ["--set=analysis.time_step=0.083", "--set=events.0.over=2.7", "--report"]
    pixels = []
    for accuracy in ("none", "1 %"):
        place.run(*coarse, f"--set=analysis.accuracy={accuracy}")
        browser.open(place.folder / "case.html")
        assert ("±" in browser.text("strong.highest")) == (accuracy != "none")
        pixels.append(browser.driver.execute_script(COLOURED_PIXELS)[0])
    assert pixels[1] > 1.05 * pixels[0]


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_si_unit_is_visible_under_us_units(place, browser, name):
    place.call(
        "run",
        ROOT / "cases" / name,
        "-o",
        "case.h5",
        "--report",
        "--set=units=us",
        "--set=title=null",
    )
    browser.open(place.folder / "case.html")
    browser.driver.execute_script("dispatchEvent(new Event('beforeprint'))")
    assert SI_UNIT.findall(browser.text("main")) == []
    assert "pipewave report" not in browser.text("main")
    browser.choose("header", "units", "SI")
    assert SI_UNIT.findall(browser.text("main"))


def test_the_slider_moves_the_front_along_the_profile(closure):
    line = """
    const slider = document.querySelector('.film input');
    slider.value = arguments[0];
    slider.dispatchEvent(new Event('input'));
    const plot = [...Plot.all].find(one => one.area.closest('#profile'));
    const {width, height} = plot.cover;
    const {data} = plot.cover.getContext('2d').getImageData(0, 0, width, height);
    return [plot.moving.x, plot.moving.y, data.filter(Boolean).length];
    """
    x, heads, pixels = map(np.array, closure.driver.execute_script(line, 30))
    front = 1000 - 1000 * (float(closure.text(".film output").split()[1]) - 0.5)
    assert 100 < front < 900 and pixels > 1000
    clear = abs(x - front) > 21
    assert heads[clear] == pytest.approx(np.where(x > front, 250, 150)[clear], abs=0.01)
    closure.find(".film button").click()
    slider = closure.find(".film input")
    WebDriverWait(closure.driver, PATIENCE).until(lambda _: int(slider.get_property("value")) > 31)
    closure.find(".film button").click()
    assert closure.text(".film button") == "Play"


def test_the_inputs_mark_defaults_and_estimates(place, browser):
    changes = ["--set=defaults.pump.inertia=null", "--set=limits=null"]
    place.call(
        "run", ROOT / "cases" / "rising_main_study.yaml", "-o", "case.h5", "--report", *changes
    )
    browser.open(place.folder / "case.html")
    inputs = browser.text("#inputs")
    for words in ["rated speed 2900 rpm ", "exponent 1.2†", "gas volume 0.75 m³", "at 1 s, trips"]:
        assert words in inputs
    assert "check valve true†" in inputs
    assert re.search(r"inertia [\d.]+ kg·m²‡", inputs)
    assert re.search(r"main station tank 1800.0 250.0 0.1000 1100", inputs)


def test_the_case_chooses_the_title_block_the_profiles_and_the_histories(place, browser):
    report = {
        "project": "<b>North</b>",
        "profiles": [{"from": "затвор", "to": "upper"}, {"from": "upper", "to": "lower"}],
        "histories": [{"head": ["upper", "middle"]}],
    }
    place.run(
        "--report",
        f"--set=report={report}",
        "--set=output.probes.middle={link: main, distance: 500}",
    )
    browser.open(place.folder / "case.html")
    assert "<b>North</b>" in browser.text("#title-block")
    assert re.findall("From “(.*?)” to “(.*?)”", browser.text("#profile")) == [
        ("затвор", "upper"),
        ("upper", "lower"),
    ]
    assert list(browser.lines("#histories")) == ["upper", "middle"]
    assert "Closes to 0 % at once" in browser.text("#verdict")


def test_the_profile_keeps_off_a_relief_branch(place, browser):
    place.run(
        "--report",
        "--set=nodes.pit={elevation: -20 m}",
        "--set=nodes.drain={type: outlet, elevation: -20 m}",
        "--set=links.stub={from: затвор, to: pit, length: 50, diameter: 0.2, "
        "roughness: 0, wave_speed: 1000}",
        "--set=links.relief={type: relief_valve, from: pit, to: drain, "
        "set_pressure: 60 bar, full_open_pressure: 66 bar, kv: 100}",
    )
    browser.open(place.folder / "case.html")
    assert "“stub”" in browser.text("#verdict") or "“pit”" in browser.text("#verdict")
    assert "From “upper” to “lower”" in browser.text("#profile")


def test_on_paper_tables_are_whole_and_the_long_ones_follow_the_plots(place, browser):
    taps = [f"--set=nodes.tap{i}={{along: main, distance: {20 * i}}}" for i in range(1, 41)]
    place.run("--report", "--set=limits.max_pressure=20 bar", *taps, status=3)
    browser.open(place.folder / "case.html")
    on_screen = browser.text("main")
    assert "10 of 42 rows" in on_screen
    browser.driver.execute_script("dispatchEvent(new Event('beforeprint'))")
    printed = browser.text("main")
    assert not re.search(r"\d of \d+ rows", printed) and printed.count("past by") == 42
    assert printed.index("past by") > printed.index("Histories")
    browser.driver.execute_script("dispatchEvent(new Event('afterprint'))")
    assert browser.text("main") == on_screen


def test_readings_are_drawn_over_the_run(place, browser):
    place.run(
        "--report",
        "--set=measured.gauge={node: затвор, pressure: [[0.2, 15.5 bar], [1, 24.5 bar]]}",
    )
    browser.open(place.folder / "case.html")
    lines = browser.lines("#measurements")
    assert lines["Measured, gauge"][:, 1] == pytest.approx([15.5, 24.5])
    assert lines["Computed"][:, 1] == pytest.approx([15, 25])
    assert "2 readings by 0.5000 bar rms" in browser.text("#measurements")


def test_a_studys_appendix_has_what_each_design_and_scenario_changes(place, browser):
    case = ROOT / "cases" / "rising_main_study.yaml"
    place.call("study", case, "-o", "case.h5", "--report", "--units=us", status=3)
    browser.open(place.folder / "case.html")
    inputs = browser.text("#inputs")
    assert inputs.count("rated speed") == 2 and inputs.count("Air valve") == 2
    assert 'old_pipe Pipe "main" roughness 0.05906 in' in inputs
    assert SI_UNIT.findall(browser.text("main")) == []
