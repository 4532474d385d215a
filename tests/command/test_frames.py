"""The frames of the report's moving line."""

import h5py
import numpy as np
import pytest
from conftest import ROOT


def frames_of(run):
    times = run["frame_times/run_time"][:]
    return (
        times,
        run["frame_points/distance"][:],
        run["frame_heads/head"][:].reshape(len(times), -1),
    )


@pytest.mark.parametrize(
    "change",
    ["title=plain", "analysis.time_step=0.1 ms", "nodes.tee={along: main, distance: 300 m}"],
)
def test_the_front_runs_up_the_pipe_at_the_wave_speed(place, change):
    place.run(f"--set={change}")
    with h5py.File(place.results) as run:
        times, places, heads = frames_of(run)
    assert 50 < len(times) <= 241 and heads.size <= 101000
    for time, line in zip(times[times < 1.5], heads, strict=False):
        front = 1000 - 1000 * (time - 0.5)
        clear = abs(places - front) > 11
        assert line[clear] == pytest.approx(np.where(places > front, 250, 150)[clear])


@pytest.mark.parametrize("cavitation", ["vapour", "gas", "none"])
@pytest.mark.parametrize("step", ["10 ms", "0.5 ms"])
def test_frames_lie_within_the_envelope(place, cavitation, step):
    changes = [f"--set=analysis.cavitation={cavitation}", f"--set=analysis.time_step={step}"]
    place.call("run", ROOT / "cases" / "rising_main.yaml", "-o", "case.h5", *changes)
    with h5py.File(place.results) as run:
        _, places, heads = frames_of(run)
        pipes = run["frame_points/pipe_index"][:]
        envelope = {name: column[:] for name, column in run["envelope"].items()}
    for pipe, distance, history in zip(pipes, places, heads.T, strict=True):
        row = np.argmin(abs(envelope["distance"] - distance) + 1e9 * (envelope["link"] != pipe))
        assert history.min() >= envelope["head_min"][row] - 1e-6
        assert history.max() <= envelope["head_max"][row] + 1e-6
