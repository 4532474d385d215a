"""CSV sheets, and what both `export` and `report` do with a file that they cannot use."""

import csv
import json

import h5py
import numpy as np
import pytest
from conftest import CLOSURE


def sheet(place, name, delimiter=","):
    with (place.folder / "case_csv" / name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def test_series_have_units_and_every_digit(place):
    place.run()
    place.call("export", "case.h5")
    assert (place.folder / "case_csv" / "head.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    header, *rows = sheet(place, "head.csv")
    assert header == ["time [s]", "upper [m]", "затвор [m]", "lower [m]"]
    with h5py.File(place.results) as run:
        assert np.array_equal(np.array(rows, float), np.column_stack([run["time"], run["head"]]))


def test_tables_name_their_rows(place):
    place.run()
    place.call("export", "case.h5")
    header, first, *_ = sheet(place, "envelope.csv")
    assert (header[:2], first[:2]) == (["pipe", "distance [m]"], ["main", "0"])
    assert ["title", "Закрытие задвижки"] in sheet(place, "about.csv")


def test_a_decimal_comma_goes_with_semicolons(place):
    place.run()
    place.call("export", "case.h5", "--decimal-comma")
    assert sheet(place, "head.csv", ";")[2][:2] == ["0,01", "150"]


@pytest.mark.parametrize(
    "text",
    [
        "=1+1",
        "+A1",
        "-2",
        "@SUM(A1)",
        "007",
        "1-2",
        "1e5",
        "MAR-1",
        "SEP2",
        "1 Okt",
        "5 PM",
        "TRUE",
        "#N/A",
    ],
)
def test_an_id_or_a_title_is_no_formula_or_date(place, text):
    quoted = json.dumps(text)
    place.write(CLOSURE.replace("Закрытие задвижки", quoted).replace("затвор", quoted))
    place.run()
    place.call("export", "case.h5")
    assert sheet(place, "extremes.csv")[2][0] == "'" + text
    assert ["title", "'" + text] in sheet(place, "about.csv")
    assert sheet(place, "head.csv")[0][2][0] not in "=+-@"


@pytest.mark.parametrize("text", ["P1", "1A", "MAR", "MARKET-1", "J-12"])
def test_other_ids_stay_as_they_are(place, text):
    place.write(CLOSURE.replace("затвор", text))
    place.run()
    place.call("export", "case.h5")
    assert sheet(place, "extremes.csv")[2][0] == text


def test_commas_and_quotes_stay_in_their_cell(place):
    place.write(CLOSURE.replace("затвор", json.dumps('6" gate, east')))
    place.run()
    place.call("export", "case.h5")
    assert sheet(place, "extremes.csv")[2][0] == '6" gate, east'


def test_a_sweep_has_a_row_for_each_run(place):
    place.call("sweep", "case.yaml", "--set=sweep.vary={links.main.wave_speed: [500, 1000]}")
    place.call("export", "case.h5")
    assert sheet(place, "value.csv") == [
        ["run", "links.main.wave_speed [m/s]"],
        ["0", "500"],
        ["1", "1000"],
    ]
    header, *rows = sheet(place, "runs.csv")
    peaks = [float(row[header.index("highest_pressure [Pa]")]) for row in rows]
    assert peaks == pytest.approx([20e5, 25e5])


def test_sheets_of_an_earlier_export_are_pointed_out(place):
    place.run()
    place.call("export", "case.h5")
    place.run("--set=analysis={type: steady}", "--set=events=null")
    assert "flow_to.csv" in place.call("export", "case.h5").stderr


def cut_short(path):
    path.write_bytes(path.read_bytes()[:20000])


def make_foreign(path):
    with h5py.File(path, "w") as file:
        file["head"] = [1.0]


def make_newer(path):
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 2


def shorten_a_column(path):
    with h5py.File(path, "r+") as file:
        del file["extremes/head_max"]
        file["extremes/head_max"] = [1.0]


@pytest.mark.parametrize("command", ["report", "export"])
@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (cut_short, "cut short"),
        (make_foreign, "not a results file"),
        (make_newer, "newer"),
        (shorten_a_column, "differ in length"),
        (lambda path: path.write_text(CLOSURE), "not a results file"),
        (lambda path: path.write_bytes(b""), "not a results file"),
        (lambda path: path.unlink(), "No such file"),
    ],
)
def test_an_unusable_file_is_refused_and_earlier_output_stays(place, command, spoil, words):
    place.run("--report")
    page = (place.folder / "case.html").read_bytes()
    spoil(place.results)
    before = place.files()
    error = place.call(command, "case.h5", status=2).stderr
    assert "case.h5" in error and words in error and "HDF5-DIAG" not in error
    assert place.files() == before and (place.folder / "case.html").read_bytes() == page


def test_a_report_never_replaces_results(place):
    place.run()
    place.run("-o", "other.h5")
    place.call("report", "case.h5", "-o", "other.h5", status=2)
    assert h5py.is_hdf5(place.folder / "other.h5")
