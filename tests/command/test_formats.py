"""Files of every released format, in tests/formats/VERSION, still open whole."""

import h5py
import numpy as np
import pytest
from conftest import ROOT

VERSIONS = sorted((ROOT / "tests" / "formats").iterdir())
FILES = [("run", "results.h5"), ("sweep", "sweep.h5")]
# How far corrections have moved a result, as a share of its largest value. In format 1, the water's
# surface did not fall below the air valve.
CORRECTED = {"1": 0.005}
# Nor was a peak placed at the corner of its profile, or a node without a rating named.
REPLACED = {"1": ("peaks/distance", "messages/", "warning_count")}


def contents(path):
    found = {}
    with h5py.File(path) as file:
        file.visititems(
            lambda name, item: found.update({name: item[...]} if hasattr(item, "shape") else {})
        )
        return found, set(file.attrs)


@pytest.mark.parametrize(("command", "name"), FILES)
@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
def test_an_old_case_gives_all_that_it_gave(place, folder, command, name):
    place.call(command, folder / "case.yaml", "-o", "now.h5")
    then, old_attributes = contents(folder / name)
    now, attributes = contents(place.folder / "now.h5")
    assert old_attributes <= attributes and set(then) <= set(now)
    for dataset, values in then.items():
        if dataset.startswith(REPLACED.get(folder.name, ())):
            continue
        if values.dtype.kind == "f":
            allowed = CORRECTED.get(folder.name, 0) * np.nanmax(np.abs(values), initial=0) + 1e-6
            np.testing.assert_allclose(now[dataset], values, 1e-5, allowed, err_msg=dataset)
        else:
            assert list(now[dataset]) == list(values), dataset


@pytest.mark.parametrize("name", ["results.h5", "sweep.h5"])
@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
def test_old_results_are_reported_and_exported_whole(place, folder, name):
    place.call("report", folder / name, "-o", "page.html")
    assert "Насосная станция" in (place.folder / "page.html").read_text(encoding="utf-8")
    place.call("export", folder / name, "-o", "sheets")
    stored, _ = contents(folder / name)
    expected = {key.split("/")[0] for key, value in stored.items() if "/" in key or value.ndim == 2}
    assert expected <= {path.stem for path in (place.folder / "sheets").iterdir()}
