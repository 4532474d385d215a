"""The manual's commands run, its YAML is read, and its links lead somewhere.

test_plot.py follows the tutorial, test_readers.py runs the Python, tests/library the C++, and
scripts/try-installed the page on building.
"""

import re
import shlex
import shutil
import subprocess
import sys

import pytest
import yaml
from conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
TEXTS = {page: page.read_text(encoding="utf-8") for page in PAGES}
BLOCKS = [
    (page.stem, kind, block)
    for page, text in TEXTS.items()
    for kind, block in re.findall(r"```(\w*)\n(.*?)```", text, re.DOTALL)
    if page.stem != "tutorial"
]
COMMANDS = [
    shlex.split(line, comments=True)
    for _, _, block in BLOCKS
    for line in block.splitlines()
    if re.match(r"(build/)?pipewave |tools/plot", line)
    and not re.search(r"CASE|FILE|NAME|NET", line)
    if "schema" not in line
]
# The elements that the manual's fragments speak of.
HOST = """
defaults: {pipe: {diameter: 0.3, length: 2000, roughness: 1e-4, wave_speed: 1000},
           siphon: {wave_speed: 300}}
nodes:
  lake: {type: reservoir, head: 400}
  town: {demand: 0.01}
  tower: {type: tank, elevation: 380, diameter: 8, level: 3}
links:
  main: {from: lake, to: town}
  gate: {type: valve, from: town, to: tower, kv: 400}
  pump: {type: pump, from: town, to: tower, duty: {flow: 0.05, head: 30}}
  bypass: {from: lake, to: town}
  prv: {type: pressure_reducing_valve, from: lake, to: town, diameter: 0.2, setting: 3 bar}
patterns: {}
events: [{at: 1, link: gate, opening: 0.5, over: 5}]
analysis: {type: water_hammer, duration: 30}
"""
SECTIONS = "title fluid environment defaults nodes links events analysis output limits solve sweep "
SECTIONS += "patterns controls rules times demand_multiplier pressure_driven conventions "
SECTIONS += "controllers scenarios designs screen units report measured calibrate"


def in_a_case(fragment):
    if "network" in fragment or {"nodes", "links"} <= fragment.keys():
        return fragment
    case = yaml.safe_load(HOST)
    for key, value in fragment.items():
        if key in ("nodes", "links"):
            case[key] |= value
        elif key == "defaults":
            for pipe in ("main", "bypass"):
                case["links"][pipe] |= case["defaults"]["pipe"]
            case[key] = value
        elif key in SECTIONS.split():
            case[key] = value
        elif key in ("profile", "wave_speed", "wall"):
            case["links"]["main"][key] = value
        else:
            case["links" if "from" in value else "nodes"][key] = value
    for link in list(case["links"].values()):
        for end in (link["from"], link["to"]):
            case["nodes"].setdefault(end, {})
    for node in case["nodes"].keys() - {"lake", "town", "tower"}:
        case["links"][f"to {node}"] = {"from": "lake", "to": node}
    return case


def label(value):
    return " ".join(value)[:50] if isinstance(value, list) else str(value).split("\n")[0][:30]


@pytest.mark.parametrize(
    ("page", "block"), [(p, b) for p, k, b in BLOCKS if k == "yaml"], ids=label
)
def test_each_piece_of_yaml_is_read(place, page, block):
    table = next(text for _, _, text in BLOCKS if text.startswith("Survey of"))
    (place.folder / "ground.csv").write_text(table)
    shutil.copy(ROOT / "cases" / "hill_town.inp", place.folder)
    place.write(yaml.safe_dump(in_a_case(yaml.safe_load(block) or {}), sort_keys=False))
    place.call("check", "case.yaml")


@pytest.mark.parametrize("words", COMMANDS, ids=label)
def test_each_command_runs(place, words):
    (place.folder / "cases").symlink_to(ROOT / "cases")
    if words[0] == "tools/plot.py":
        place.call("run", "cases/rising_main.yaml")
        subprocess.run([sys.executable, ROOT / words[0], *words[1:]], cwd=place.folder, check=True)
    else:
        assert place.call(*words[1:]).stdout


def test_the_summary_that_is_quoted_is_todays(place):
    quoted = next(block for page, _, block in BLOCKS if page == "command" and "Results  " in block)
    assert place.call("run", ROOT / "cases" / "valve_closure.yaml").stdout == quoted


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"\]\(([^)#\s]*)#?([^)\s]*)\)", TEXTS[page]):
        file = (page.parent / target).resolve() if target else page
        assert file.exists(), target
        headings = re.findall(r"^#+ (.*)", TEXTS.get(file, ""), re.MULTILINE)
        slugs = [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]
        assert not anchor or anchor in slugs, f"{target}#{anchor}"


def test_the_readme_lists_every_page():
    listed = re.findall(r"\]\((docs/[^)#]*\.md)\)", TEXTS[PAGES[0]].split("## Manual")[1])
    assert sorted(ROOT / path for path in listed) == PAGES[1:]
