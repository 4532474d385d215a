"""Includes point one way, between the rooms and between the folders within each."""

import re
from graphlib import CycleError, TopologicalSorter
from pathlib import PurePath

import pytest
from conftest import ROOT

MAY_INCLUDE = {
    "models": {"models"},
    "solver": {"solver", "models"},
    "io": {"io", "models"},
    "study": {"study", "io", "solver", "models"},
    "api": {"api", "pipewave", "study", "io", "models"},
    "tools": {"tools", "pipewave"},
}
# Each library stays behind the folders that wrap it.
HOMES = {
    "hdf5": ("io/hdf5/", "io/view/stored_file.cpp"),
    "yaml-cpp": "io/input/",
    "uchardet": "io/text/",
    "hwy": ("solver/hammer/kernel/", "solver/system/"),
    "ida": "solver/column/",
    "nvector": "solver/column/",
    "Eigen": "solver/",
    "CLI": "tools/",
    "mpi": "tools/mpi/",
}
# What a folder must not see, though its room may.
BLIND_TO = {
    "solver/": r"models/device/(valves|machines|storage)/",
    "solver/newton/": r"solver/(?!newton/)|models/device/(?!law\.h)|models/(pipe|results)/",
    "io/epanet/": r"io/case/",
    "io/case/": r"io/epanet/",
}
ASKS_FOR_A_TYPE = r'dynamic_cast|typeid|\btype [!=]= "|\bkind [!=]= "'


def includes(text):
    return re.findall(r'^\s*#\s*include\s*["<]([^">]+)[">]', text, re.MULTILINE)


def sources(room):
    paths = [path for path in (ROOT / room).rglob("*") if path.suffix in (".h", ".cpp")]
    assert paths
    return {str(path.relative_to(ROOT)): path.read_text(encoding="utf-8") for path in paths}


def may_include(path, header):
    first = re.split(r"[/._]", header)[0]
    if path.startswith("api/include/"):
        return first == "pipewave" or not re.search(r"[/.]", header)
    if any(path.startswith(own) and re.match(hidden, header) for own, hidden in BLIND_TO.items()):
        return False
    if first in MAY_INCLUDE or first in ("pipewave", "tests", "bench", ""):
        return first in MAY_INCLUDE[path.split("/")[0]]
    return path.startswith(HOMES.get(first, ""))


def sort_folders(files):
    """Raises CycleError if folders include one another. One may lean on a folder that holds it."""
    needs = {}
    for path, text in files.items():
        own = PurePath(path).parent
        others = {PurePath(header).parent for header in includes(text)}
        needs.setdefault(own, set()).update(others - {own, *own.parents})
    return list(TopologicalSorter(needs).static_order())


@pytest.mark.parametrize("room", MAY_INCLUDE)
def test_includes_point_one_way(room):
    files = sources(room)
    pairs = [(path, header) for path, text in files.items() for header in includes(text)]
    assert [pair for pair in pairs if not may_include(*pair)] == []
    assert sort_folders(files)


def test_solvers_never_ask_what_a_device_is():
    assert [p for p, text in sources("solver").items() if re.search(ASKS_FOR_A_TYPE, text)] == []


@pytest.mark.parametrize(
    ("path", "header"),
    [
        ("models/pipe/pipe.h", "solver/plant/plant.h"),
        ("io/case/elements/pipe.cpp", "../../solver/simulate.h"),
        ("io/case/network.cpp", "io/epanet/file.h"),
        ("solver/simulate.cpp", "io/case/fields/key.h"),
        ("solver/period/tanks.cpp", "models/device/storage/tank.h"),
        ("solver/newton/branch.h", "models/device/device.h"),
        ("tools/main.cpp", "models/network/model.h"),
        ("api/include/pipewave/case.h", "fmt/core.h"),
        ("api/case.cpp", "hdf5.h"),
    ],
)
def test_the_check_sees_a_wrong_include(path, header):
    assert not may_include(path, header)


def test_the_check_sees_two_folders_that_need_each_other():
    with pytest.raises(CycleError):
        sort_folders({"a/b/x.h": '#include "a/c/y.h"', "a/c/y.h": '#include "a/b/z.h"'})
