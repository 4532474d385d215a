"""A results file opens in other people's tools, with no code of ours."""

import subprocess

import h5py
import pytest
import xarray
from conftest import CLOSURE, ROOT

ENGINES = ["netcdf4", "h5netcdf"]


def test_h5py_finds_axes_units_and_attributes(place):
    place.run()
    with h5py.File(place.results) as results:
        time, node = (axis[0] for axis in results["head"].dims)
        assert (time.name, time.attrs["units"]) == ("/time", "s")
        assert list(node.asstr()) == ["upper", "затвор", "lower"]
        assert results["head"][:, 1].max() == pytest.approx(250)
        assert results.attrs["format_version"] == 1
        assert results.attrs["title"] == "Закрытие задвижки"
        assert results.attrs["analysis"] == "water_hammer"
        assert results.attrs["status"] == "complete"
        assert results.attrs["case"] == CLOSURE
        assert results.attrs["time_step"] == 0.01
        assert {"pipewave_version", "solve_seconds", "threads", "simd"} <= set(results.attrs)


def test_every_numeric_dataset_is_described(place):
    place.run()
    with h5py.File(place.results) as results:
        names = []
        results.visit(names.append)
        datasets = [results[name] for name in names if isinstance(results[name], h5py.Dataset)]
        numeric = [dataset for dataset in datasets if dataset.dtype.kind in "fi"]
        assert len(numeric) > 20
        assert [d.name for d in numeric if not {"units", "long_name"} <= set(d.attrs)] == []


@pytest.mark.parametrize("engine", ENGINES)
def test_xarray_selects_series_by_id(place, engine):
    place.run()
    with xarray.open_dataset(place.results, engine=engine) as results:
        assert results["head"].dims == ("time", "node")
        assert results["pressure"].attrs["units"] == "Pa"
        assert results.attrs["title"] == "Закрытие задвижки"
        head = results["head"].sel(node="затвор")
        assert float(head.sel(time=1.5, method="nearest")) == pytest.approx(250)
        assert float(head.sel(time=3.5, method="nearest")) == pytest.approx(50)


@pytest.mark.parametrize("engine", ENGINES)
def test_xarray_selects_table_rows_by_their_first_column(place, engine):
    place.run()
    with xarray.open_dataset(place.results, engine=engine, group="extremes") as extremes:
        assert float(extremes["head_max"].sel(id="затвор")) == pytest.approx(250)
    with xarray.open_dataset(place.results, engine=engine, group="envelope") as envelope:
        assert envelope.sel(link=0)["distance"].values[[0, -1]] == pytest.approx([0, 1000])
    with xarray.open_dataset(place.results, engine=engine, group="events") as events:
        assert list(events["subject"].values) == ["valve"]


@pytest.mark.parametrize("engine", ENGINES)
def test_xarray_opens_an_empty_table(place, engine):
    place.run("--set", "events=null")
    with xarray.open_dataset(place.results, engine=engine, group="events") as events:
        assert events.load()["what"].shape == (0,)


@pytest.mark.parametrize("changes", [[], ["--set", "events=null"]])
def test_ncdump_prints_the_whole_file(place, changes):
    place.run(*changes)
    dump = subprocess.check_output(["ncdump", place.results], encoding="utf-8")
    for words in ["double head(time, node)", 'head:units = "m"', '"затвор"', "group: events"]:
        assert words in dump
    assert "phony_dim" not in dump


def test_the_manuals_python_reads_the_example(place, monkeypatch, capsys):
    place.call("run", ROOT / "cases" / "valve_closure.yaml")
    monkeypatch.chdir(place.folder)
    manual = (ROOT / "docs" / "reference" / "results.md").read_text(encoding="utf-8")
    exec(manual.split("```python")[1].split("```")[0], {})
    assert capsys.readouterr().out.endswith(" complete\n")
