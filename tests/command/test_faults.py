"""Whatever goes wrong, the status says so and earlier results stay whole."""

import os
import pty
import resource
import select
import signal

import h5py
import pytest
from conftest import PATIENCE, ROOT

EARLIER = (ROOT / "tests/formats/1/results.h5").read_bytes()

# Nothing can reach the demand behind the shut pipe.
UNSOLVABLE = """\
nodes:
  source: {type: reservoir, head: 50 m}
  town: {demand: 10 L/s}
links:
  main: {from: source, to: town, length: 1 km, diameter: 200 mm, roughness: 0, status: closed}
"""


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_a_readable_interrupted_file(place, stop):
    child = place.start_endless()
    child.send_signal(stop)
    assert "INTERRUPTED" in place.finish(child, 128 + stop).stdout
    assert place.files() == ["case.h5", "case.yaml"]
    with h5py.File(place.results) as results:
        assert results.attrs["status"] == "interrupted"
        assert results["head"].shape == (len(results["time"]), 3)
        assert results["head"][0, 1] == pytest.approx(150)
        assert len(results["extremes/head_max"]) == 3


def test_an_interrupted_run_goes_beside_earlier_results(place):
    place.results.write_bytes(EARLIER)
    child = place.start_endless()
    child.send_signal(signal.SIGINT)
    assert "case.interrupted.h5" in place.finish(child, 130).stderr
    assert place.files() == ["case.h5", "case.interrupted.h5", "case.yaml"]
    assert place.results.read_bytes() == EARLIER


def test_a_killed_run_keeps_earlier_results_and_does_not_hinder_the_next(place):
    place.results.write_bytes(EARLIER)
    child = place.start_endless()
    child.kill()
    place.finish(child, -signal.SIGKILL)
    assert place.results.read_bytes() == EARLIER
    place.run()
    assert h5py.is_hdf5(place.results)


def test_two_runs_that_write_one_file_leave_each_ones_whole(place):
    child = place.start_endless()
    place.run("--set", "nodes.upper.head=200")
    child.send_signal(signal.SIGTERM)
    place.finish(child, 143)
    for name, head in [("case.h5", 200), ("case.interrupted.h5", 150)]:
        with h5py.File(place.folder / name) as results:
            assert results["head"][0, 0] == head


@pytest.mark.parametrize("command", ["run", "report", "export"])
@pytest.mark.parametrize("target", ["absent/deeper/out", "case.yaml/out", "/proc/out"])
def test_a_folder_that_is_missing_or_takes_no_file_is_named(place, command, target):
    place.run()
    child = place.start(command, "case.yaml" if command == "run" else "case.h5", "-o", target)
    error = child.communicate(timeout=PATIENCE)[1]
    assert child.returncode in (1, 2) and target in error
    assert place.files() == ["case.h5", "case.yaml"]


@pytest.mark.parametrize("target", ["case.yaml", "./ground.csv", "link.h5"])
@pytest.mark.parametrize("command", ["run", "sweep"])
def test_output_never_overwrites_an_input(place, command, target):
    (place.folder / "ground.csv").write_text("500,10\n")
    (place.folder / "link.h5").symlink_to("ground.csv")
    changes = ["links.main.profile={file: ground.csv}", "sweep.vary={nodes.upper.head: [200]}"]
    options = [f"--set={change}" for change in changes]
    assert (
        "is an input" in place.call(command, "case.yaml", "-o", target, *options, status=2).stderr
    )
    assert (place.folder / "ground.csv").read_text() == "500,10\n"


@pytest.mark.parametrize("command", ["report", "export"])
def test_a_full_disk_keeps_an_earlier_page_and_sheets(place, command):
    place.run()
    place.call(command, "case.h5")
    before = {path: path.read_bytes() for path in place.folder.rglob("*.*")}
    done = place.call(
        command,
        "case.h5",
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)),
    )
    assert "File too large" in done.stderr
    assert {path: path.read_bytes() for path in place.folder.rglob("*.*")} == before


def test_paths_may_have_spaces_and_any_script(place):
    folder = place.folder / "Мои расчёты" / "größe 水"
    folder.mkdir(parents=True)
    (folder / "земля 1.csv").write_text("500;10,5\n", encoding="utf-16")
    case = place.case.rename(folder / "задача 1.yaml")
    change = "--set=links.main.profile={file: земля 1.csv}"
    place.call("run", case, change, "-o", folder / "итог 1.h5", "--report")
    place.call("export", folder / "итог 1.h5")
    assert (folder / "итог 1.html").exists()
    assert ",10.5," in (place.folder / "итог 1_csv" / "envelope.csv").read_text(encoding="utf-8")


def test_a_run_that_cannot_be_solved_keeps_earlier_results(place):
    place.results.write_bytes(EARLIER)
    place.write(UNSOLVABLE)
    assert "town" in place.run(status=1).stderr
    assert place.files() == ["case.h5", "case.yaml"] and place.results.read_bytes() == EARLIER


@pytest.mark.parametrize(("room", "duration"), [(10, 6), (20_000, 6), (70_000, 6), (2**21, 3000)])
def test_running_out_of_room_keeps_earlier_results(place, room, duration):
    place.results.write_bytes(EARLIER)
    done = place.run(
        f"--set=analysis.duration={duration}",
        status=1,
        # HDF5 1.10 loses its own cache when a flush fails.
        env={**os.environ, "LSAN_OPTIONS": "detect_leaks=0"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert done.stderr == 'error: cannot write "case.h5": File too large\n'
    assert place.files() == ["case.h5", "case.yaml"] and place.results.read_bytes() == EARLIER


def test_results_open_in_another_program_are_replaced_unharmed(place):
    place.run()
    with h5py.File(place.results) as earlier:
        place.run("--set", "nodes.upper.head=200")
        assert earlier["head"][0, 0] == 150
    with h5py.File(place.results) as later:
        assert later["head"][0, 0] == 200


@pytest.mark.parametrize("how", ["no reader", "closed"])
def test_results_survive_lost_standard_streams(place, how):
    reader, writer = os.pipe()
    os.close(reader)
    close = (lambda: os.closerange(0, 3)) if how == "closed" else None
    place.run("--set=nodes.upper.head=50", stdout=writer, stderr=writer, preexec_fn=close)
    os.close(writer)
    with h5py.File(place.results) as results:
        assert results.attrs["status"] == "complete" and results.attrs["warnings"]


def test_a_terminal_is_shown_the_time_left(place):
    screen, terminal = pty.openpty()
    child = place.start_endless(stderr=terminal)
    os.close(terminal)
    assert select.select([screen], [], [], PATIENCE)[0]
    assert b" left" in os.read(screen, 1000)
    child.send_signal(signal.SIGINT)
    place.finish(child, 130)
    os.close(screen)


def test_a_run_that_fails_midway_keeps_its_rows_beside_earlier_results(place):
    place.results.write_bytes(EARLIER)
    # Once the valve has shut, the demand behind it has no supply.
    changes = [
        "nodes.lower={demand: 0.5}",
        "analysis={type: rigid_column, duration: 2}",
        "links.valve.initial_flow=null",
        "links.valve.kv=5000",
    ]
    done = place.run(*(f"--set={change}" for change in changes), status=1)
    assert "FAILED" in done.stdout and "case.failed.h5" in done.stderr
    assert place.results.read_bytes() == EARLIER
    with h5py.File(place.folder / "case.failed.h5") as results:
        assert results.attrs["status"] == "failed"
        assert results["time"][-1] == pytest.approx(0.5, abs=0.011)
