"""No command destroys a user's data, or leaves a mess behind."""

import json
import os
import re
import resource
import shlex
import shutil
import signal
import subprocess
import time

import h5py
import numpy as np
import pytest
from conftest import CLOSURE, PATIENCE, PROGRAM, ROOT

NETWORK = str(ROOT / "cases" / "hill_town.inp")
WRITERS = {
    "h5": ("run", "case.yaml"),
    "sweep": ("sweep", "case.yaml", "--set=sweep.vary={nodes.upper.head: [150, 160]}"),
    "html": ("report", "case.h5"),
    "yaml": ("convert", NETWORK),
}


def wait_until(condition, child):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert child.poll() is None and time.monotonic() < deadline
        time.sleep(0.002)


@pytest.mark.parametrize("kind", WRITERS)
def test_only_an_empty_file_or_one_of_the_same_kind_is_replaced(place, kind):
    place.run()
    for other, command in WRITERS.items():
        place.call(*command, "-o", f"{other}.out")
    (place.folder / "survey.out").write_text("distance,elevation\n1,2\n")
    (place.folder / "page.out").write_text("<!DOCTYPE html><p>mine")
    (place.folder / "settings.out").write_text("name: mine\n")
    (place.folder / "empty.out").touch()
    with h5py.File(place.folder / "logger.out", "w") as logger:
        logger["pressure"] = [1, 2]
    alike = {"empty", *(("h5", "sweep") if kind in ("h5", "sweep") else (kind,))}
    for file in sorted(place.folder.glob("*.out")):
        before = file.read_bytes()
        done = place.call(*WRITERS[kind], "-o", file.name, status=0 if file.stem in alike else 2)
        if file.stem not in alike:
            assert file.read_bytes() == before and "is not a" in done.stderr


def test_an_interrupted_run_spares_a_file_of_its_second_name(place):
    place.run()
    (place.folder / "case.interrupted.h5").write_text("mine")
    child = place.start_endless()
    child.send_signal(signal.SIGINT)
    assert "case.interrupted2.h5" in place.finish(child, 130).stderr
    assert (place.folder / "case.interrupted.h5").read_text() == "mine"


@pytest.mark.parametrize("own", [b"id,length\n1,2\n", b'\xef\xbb\xbf"id","mine"\r\n1,2\r\n'])
def test_an_export_spares_the_users_own_sheet(place, own):
    place.run()
    (place.folder / "pipes.csv").write_bytes(own)
    assert "pipes.csv" in place.call("export", "case.h5", "-o", ".", status=2).stderr
    assert place.files() == ["case.h5", "case.yaml", "pipes.csv"]
    assert (place.folder / "pipes.csv").read_bytes() == own


def test_an_export_replaces_an_export_of_another_run(place):
    place.call("export", str(ROOT / "tests/formats/1/results.h5"), "-o", ".", "--decimal-comma")
    place.run()
    place.call("export", "case.h5", "-o", ".")
    assert "затвор" in (place.folder / "head.csv").read_text(encoding="utf-8")


def test_an_interrupted_export_leaves_nothing(place):
    place.run("--set=analysis.duration=3000", "--set=analysis.time_step=0.005")
    child = place.start("export", "case.h5")
    wait_until(lambda: any(place.folder.glob("case_csv/*.partial")), child)
    child.send_signal(signal.SIGINT)
    place.finish(child, 130)
    assert place.files() == ["case.h5", "case.yaml"]


@pytest.mark.parametrize(
    "vary",
    [
        "links.main.profile: [{file: a.csv}, {file: b.csv}, {file: c.csv}, {file: d.csv}]",
        "links.main.profile.file: [a.csv, b.csv, c.csv, d.csv]",
    ],
)
def test_a_sweep_guards_the_tables_of_all_its_runs(place, vary):
    for name in "abcd":
        (place.folder / f"{name}.csv").write_text("500,10\n")
    place.write(CLOSURE + f"sweep:\n  vary:\n    {vary}\n")
    assert "input" in place.call("sweep", "case.yaml", "-o", "d.csv", status=2).stderr
    place.call("sweep", "case.yaml")
    place.call("sweep", "case.yaml", "--resume")
    (place.folder / "d.csv").write_text("500,20\n")
    assert "cannot resume" in place.call("sweep", "case.yaml", "--resume", status=2).stderr


def test_an_interrupted_sweep_writes_only_what_it_did(place):
    place.write(
        CLOSURE + "sweep: {samples: 1e6, vary: {nodes.upper.head: {uniform: [150, 160]}}}\n"
    )
    checkpoint = place.folder / "case.h5.resume"
    child = place.start("sweep", "case.yaml")
    wait_until(lambda: checkpoint.exists() and checkpoint.stat().st_size > 2000, child)
    child.send_signal(signal.SIGINT)
    place.finish(child, 130)
    with h5py.File(place.results) as results:
        done = np.flatnonzero(results["exit_status"][:] == 0)
        heads, values = results["head_max"], results["value"]
        assert heads.shape == (10**6, 3) and np.isnan(heads[-1]).all()
        assert len(done) > 0 and np.allclose(heads[done, 0], values[done, 0])
        assert heads.id.get_storage_size() < heads.nbytes / 10


@pytest.mark.skipif(not shutil.which("strace"), reason="needs strace")
def test_a_result_is_on_the_disk_before_it_replaces_another(place):
    place.run()
    trace = ["strace", "-e", "trace=fsync,rename,renameat", PROGRAM, "run", "case.yaml"]
    # LeakSanitizer cannot run under a tracer.
    environment = {**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}
    done = subprocess.run(trace, cwd=place.folder, env=environment, capture_output=True, text=True)
    assert re.findall(r"^(fsync|rename)\w*\(.* = 0$", done.stderr, re.M) == ["fsync", "rename"]


def test_a_run_too_large_for_the_disk_is_refused(place):
    probes = {f"p{i}": {"link": "main", "distance": 1} for i in range(7000)}
    place.write(CLOSURE + "output: " + json.dumps({"interval": 0.01, "probes": probes}))
    assert "GB free" in place.run("--set=analysis.duration=9e6", status=2).stderr
    assert place.files() == ["case.yaml"]


def test_a_run_of_hours_says_so_in_a_batch_job(place):
    child = place.start(
        "run",
        "case.yaml",
        "-q",
        "--set=analysis={type: water_hammer, duration: 1e4, time_step: 1e-5}",
    )
    assert "hours" in child.stderr.readline()


@pytest.mark.parametrize("friction", ["steady", "unsteady"])
def test_the_step_that_a_refusal_advises_fits_the_memory(place, friction):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))

    if subprocess.run([PROGRAM, "--version"], capture_output=True, preexec_fn=cap).returncode:
        pytest.skip("a sanitizer cannot start under a cap")
    place.write(CLOSURE.replace("friction_factor: 0", "roughness: 0.1 mm"))
    changes = ["--set=analysis.duration=2e-5", f"--set=analysis.friction={friction}"]
    refusal = place.run(*changes, "--set=analysis.time_step=1e-8", status=2, preexec_fn=cap).stderr
    step = re.search(r"use a time_step of (\S+) s", refusal)[1]
    place.run(*changes, f"--set=analysis.time_step={step}", preexec_fn=cap)


def test_control_characters_do_not_reach_the_terminal(place):
    case = CLOSURE.replace("Закрытие задвижки", json.dumps("a\x1b[2J\x07\x9b\rb"))
    place.write(case.replace("затвор", json.dumps("gate\x9b")))
    sweep = "--set=sweep.vary={nodes.upper.head: [50, 160]}"
    for command in (["run"], ["check"], ["sweep", sweep]):
        done = place.call(*command, "case.yaml")
        assert r"a\x1b[2J" in done.stdout
        assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f]", done.stdout + done.stderr)


@pytest.mark.parametrize(
    "name", ["a=b", 'it\'s $HOME `x` "y"', "a.b=c.d", "-x y", "a\x85b", "lower=1"]
)
def test_a_printed_override_works_for_any_id(place, name):
    vary = json.dumps({f"nodes.{name}.head": [150, 170]})
    place.write(CLOSURE.replace("upper", json.dumps(name)) + f"sweep: {{vary: {vary}}}\n")
    printed = re.search(r"in run 1: (.*)", place.call("sweep", "case.yaml").stdout)[1]
    command = f"{shlex.quote(PROGRAM)} run case.yaml -o one.h5 {printed}"
    subprocess.run(["bash", "-c", command], cwd=place.folder, check=True, capture_output=True)
    with h5py.File(place.folder / "one.h5") as run:
        assert run["head"][0, 0] == 170
