"""tools/plot.py, and the manual's tutorial."""

import importlib.util
import re
import shlex
import subprocess
import sys

import h5py
import pytest
from conftest import ROOT

SCRIPT = ROOT / "tools" / "plot.py"


def plot(place, *arguments):
    command = [sys.executable, SCRIPT, *arguments]
    return subprocess.run(command, cwd=place.folder, capture_output=True, encoding="utf-8")


def test_the_lines_are_the_closures(place):
    place.run()
    spec = importlib.util.spec_from_file_location("plot", SCRIPT)
    script = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(script)
    with h5py.File(place.results) as run:
        envelope, history = script.draw(run, "pressure", [], []).axes
    at_gate = {line.get_label(): line.get_xydata()[-1] for line in envelope.lines}
    assert at_gate["highest"] == pytest.approx([1000, 250])
    assert at_gate["lowest"] == pytest.approx([1000, 50])
    assert history.lines[0].get_ydata().max() == pytest.approx(25)


def test_it_writes_png_and_svg(place):
    place.run("--set", r"title=$\frac$ <b>")
    assert plot(place, "case.h5").returncode == 0
    assert (place.folder / "case.png").read_bytes().startswith(b"\x89PNG")
    assert plot(place, "case.h5", "-o", "a.svg", "--series", "flow", "--at", "main").returncode == 0
    assert r"$\frac$ &lt;b&gt;" in (place.folder / "a.svg").read_text(encoding="utf-8")


def test_an_unknown_id_is_named(place):
    place.run()
    done = plot(place, "case.h5", "--at", "gate")
    assert done.returncode == 2 and '"gate"' in done.stderr and "затвор" in done.stderr


def test_the_tutorial_goes_as_it_says(place):
    """Its YAML is appended to one file, its commands run, and the lines that it quotes appear."""
    manual = (ROOT / "docs" / "guide" / "tutorial.md").read_text(encoding="utf-8")
    case, printed, quoted = "", "", 0
    for kind, block in re.findall(r"```(\w+)\n(.*?)```", manual, re.DOTALL):
        if kind == "yaml":
            case += block
            (place.folder / "main.yaml").write_text(case, encoding="utf-8")
        elif kind == "sh":
            for line in block.replace("\\\n", "").splitlines():
                status = 3 if "# status 3" in line else 0
                printed = place.call(*shlex.split(line, comments=True)[1:], status=status).stdout
        else:
            for line in block.splitlines():
                assert line.removesuffix(" ...") in printed
                quoted += 1
    assert quoted > 5
