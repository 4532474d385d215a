"""Results files among netCDF's tools."""

import h5py
import netCDF4
import numpy as np
import pytest
import xarray
from conftest import ROOT


def add_to(group):
    group.history = "checked"
    group.empty = ""
    group.weights = np.array([1.5, 2.5], "f4")
    group.createDimension("sensor", 5)
    group.createVariable("offset", "f4")[...] = 1
    group.createVariable("gain", "f4", ("sensor",))[:] = 1
    group.createVariable("label", "S1", ("sensor",))[:] = list("abcde")
    group.createVariable("grid", "i2", ("sensor", "sensor"))[:] = 1


def test_a_file_that_netcdf_has_added_to_exports_and_reports(place):
    place.run()
    with netCDF4.Dataset(place.results, "a") as run:
        for group in (run, run["extremes"], run.createGroup("mine")):
            add_to(group)
        run["head"].comment = "seen"
        for axes in (["time"], ["time", "sensor"], ["node", "time"], ["time", "node", "link"]):
            run.createVariable("_".join(["my", *axes]), "f8", axes)[:601] = 1
        bar = run.createVariable("bar", "f4", ("time", "node"))
        bar.units = "bar"
        bar[:] = run["pressure"][:] / 1e5
        run["extremes"].createVariable("margin", "f8", ("id",))[:] = [1, 2, 3]
    with h5py.File(place.results, "a") as run:
        run.create_group("notes")["text"] = ["a", "b"]
    place.call("report", "case.h5")
    place.call("export", "case.h5")
    sheets = {path.stem: path.read_text("utf-8-sig") for path in place.folder.glob("case_csv/*")}
    assert '"history","checked"' in sheets["about"]
    assert '"затвор [bar]"' in sheets["bar"]
    assert sheets["extremes"].splitlines()[0].endswith('"margin"')


@pytest.mark.parametrize("name", ["rising_main", "hill_town_trip"])
def test_no_other_table_shares_an_axis_with_the_root(place, name):
    """Each such table is one more that xarray's DataTree refuses."""
    place.call("run", str(ROOT / "cases" / f"{name}.yaml"), "-o", "case.h5")
    with h5py.File(place.results) as run:
        tables = [key for key in run if isinstance(run[key], h5py.Group)]
    with xarray.open_dataset(place.results) as root:
        axes = set(root.dims)
    clashing = set()
    for table in tables:
        with xarray.open_dataset(place.results, group=table) as columns:
            clashing |= {(table, axis) for axis in axes & set(columns.dims)}
    assert clashing == {("envelope", "link"), ("events", "time")}
