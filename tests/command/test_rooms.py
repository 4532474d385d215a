"""Includes point one way: tools -> api -> {io, solver} -> models."""

import re

import pytest
from conftest import ROOT

MAY_INCLUDE = {
    "models": {"models"},
    "solver": {"solver", "models"},
    "io": {"io", "models"},
    "api": {"api", "pipewave", "io", "solver", "models"},
    "tools": {"tools", "pipewave"},
}
# Each library stays behind the one folder that wraps it.
HOMES = {
    "hdf5": "io/output/",
    "yaml-cpp": "io/input/",
    "uchardet": "io/input/",
    "hwy": "solver/hammer/",
    "ida": "solver/column/",
    "nvector": "solver/column/",
    "Eigen": "solver/",
    "CLI": "tools/",
    "mpi": "tools/mpi/",
}


def wrong_includes(path, text):
    wrong = []
    for header in re.findall(r'^\s*#\s*include\s*["<]([^">]+)[">]', text, re.MULTILINE):
        first = re.split(r"[/._]", header)[0]
        if path.startswith("api/include/"):
            allowed = first == "pipewave" or not re.search(r"[/.]", header)
        elif first in MAY_INCLUDE or first in ("pipewave", "tests", "bench", ""):
            allowed = first in MAY_INCLUDE[path.split("/")[0]]
        else:
            allowed = path.startswith(HOMES.get(first, ""))
        if not allowed:
            wrong.append(f"{path}: {header}")
    return wrong


@pytest.mark.parametrize("room", MAY_INCLUDE)
def test_includes_point_one_way(room):
    files = [path for path in (ROOT / room).rglob("*") if path.suffix in (".h", ".cpp")]
    found = [wrong_includes(str(f.relative_to(ROOT)), f.read_text(encoding="utf-8")) for f in files]
    assert files and sum(found, []) == []


@pytest.mark.parametrize(
    ("path", "header"),
    [
        ("models/pipe.h", '"solver/core/plant.h"'),
        ("io/case/pipe.cpp", '"../../solver/simulate.h"'),
        ("solver/simulate.cpp", '"io/case/key.h"'),
        ("tools/main.cpp", '"models/model.h"'),
        ("api/include/pipewave/case.h", "<fmt/core.h>"),
        ("api/case.cpp", "<hdf5.h>"),
    ],
)
def test_the_check_sees_a_wrong_include(path, header):
    assert wrong_includes(path, f"#include {header}\n")
