#!/usr/bin/python3
"""Plots a pipewave results file to PNG, SVG or PDF. Copy it as a start for your own plots."""

import argparse
import sys
from pathlib import Path

import h5py  # type: ignore[import]
import numpy as np
from matplotlib import rcParams  # type: ignore[import]
from matplotlib.axes import Axes  # type: ignore[import]
from matplotlib.figure import Figure  # type: ignore[import]

FORMAT_VERSION = 1
# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]


class PlotError(Exception):
    """A mistake of the user's."""


def texts(dataset: h5py.Dataset) -> list[str]:
    return list(dataset.asstr()[:])


def place_of(name: str, names: list[str], noun: str) -> int:
    if name not in names:
        raise PlotError(f'there is no {noun} "{name}"; the file has {", ".join(names[:12])}')
    return names.index(name)


def worst_node(run: h5py.File) -> str:
    """The recorded node whose head moves the most."""
    table = run["extremes"]
    swing = dict(zip(texts(table["id"]), table["head_max"][:] - table["head_min"][:], strict=True))
    return max(texts(run["node"]), key=lambda node: float(np.nan_to_num(swing[node])))


def plot_histories(axes: Axes, run: h5py.File, series: str, ids: list[str]) -> None:
    names = [name for name, item in run.items() if getattr(item, "ndim", 0) == 2]
    dataset = run[names[place_of(series, names, "series")]]
    axis = dataset.dims[1][0]
    recorded = texts(axis)
    ids = ids or ([worst_node(run)] if axis.name == "/node" else recorded[: len(COLOURS)])
    units = dataset.attrs["units"]
    scale, units = (1e5, "bar") if units == "Pa" else (1, units)
    columns = [place_of(one, recorded, f"{series} of") for one in ids]
    axes.set_prop_cycle(color=COLOURS)
    lines = [axes.plot(run["time"][:], dataset[:, i] / scale, linewidth=1)[0] for i in columns]
    axes.set(xlabel="time (s)", ylabel=f"{series.replace('_', ' ')} ({units})")
    axes.legend(lines, ids)


def longest_line(run: h5py.File) -> list[str]:
    """The longest pipe, and those that continue it without a fork."""
    pipes = run["pipes"]
    ids, starts, ends = (texts(pipes[name]) for name in ("id", "from", "to"))
    line = [int(np.argmax(pipes["length"][:]))]
    while ends.count(starts[line[0]]) == 1 and ends.index(starts[line[0]]) not in line:
        line.insert(0, ends.index(starts[line[0]]))
    while starts.count(ends[line[-1]]) == 1 and starts.index(ends[line[-1]]) not in line:
        line.append(starts.index(ends[line[-1]]))
    return [ids[pipe] for pipe in line]


def plot_envelope(axes: Axes, run: h5py.File, path: list[str]) -> None:
    pipes, envelope = run["pipes"], run["envelope"]
    rows = [place_of(pipe, texts(pipes["id"]), "pipe") for pipe in path]
    joints = [(pipes["from"][row], pipes["to"][row]) for row in rows]
    points, distances, offset = [], [], 0.0
    for i, row in enumerate(rows):
        start, end = joints[i]
        backward = (i > 0 and end in joints[i - 1]) or (
            i + 1 < len(rows) and start in joints[i + 1]
        )
        own = np.flatnonzero(envelope["link"][:] == row)[:: -1 if backward else 1]
        along, length = envelope["distance"][:][own], pipes["length"][row]
        points.append(own)
        distances.append(offset + (length - along if backward else along))
        offset += length

    def line(column: str, label: str, colour: str, style: str = "-", lift: float = 0) -> None:
        heads = envelope[column][:][np.concatenate(points)] + lift
        axes.plot(np.concatenate(distances), heads, style, color=colour, label=label)

    line("head_max", "highest", COLOURS[1])
    line("head_initial", "initial", COLOURS[2])
    line("head_min", "lowest", COLOURS[0])
    line("elevation", "pipe", "black")
    line("elevation", "vapour", "grey", ":", np.ravel(run.attrs["vapour_head"])[0])
    named = ", ".join(path) if len(path) <= 5 else f"{path[0]} … {path[-1]}"
    axes.set(xlabel=f"distance along {named} (m)", ylabel="head (m)")
    axes.legend(ncols=5, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)


def draw(run: h5py.File, series: str, ids: list[str], path: list[str]) -> Figure:
    if "pipewave_version" not in run.attrs:
        raise PlotError("this is not a results file of pipewave")
    if run.attrs["format_version"] > FORMAT_VERSION:
        raise PlotError("its format is newer than this script")
    if len(run.get("time", [])) < 2:
        raise PlotError("a steady run or a sweep has no histories; try pipewave report")
    has_envelope = run.attrs["analysis"] == "water_hammer" and "envelope" in run
    if path and not has_envelope:
        raise PlotError("only water hammer has an envelope")
    figure = Figure(figsize=(8, 6.4 if has_envelope else 3.6), layout="constrained")
    panels = figure.subplots(2 if has_envelope else 1, squeeze=False)[:, 0]
    if has_envelope:
        plot_envelope(panels[0], run, path or longest_line(run))
    plot_histories(panels[-1], run, series, ids)
    for panel in panels:
        panel.grid(color="0.9")
    status = run.attrs["status"]
    figure.suptitle(run.attrs["title"] + ("" if status == "complete" else f" ({status.upper()})"))
    return figure


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, metavar="FILE.h5")
    parser.add_argument("-o", "--output", type=Path, help="the picture (default: ./NAME.png)")
    parser.add_argument("--series", default="pressure", help="such as head, flow or tank_level")
    parser.add_argument("--at", nargs="+", default=[], metavar="ID", help="whose histories")
    parser.add_argument("--path", nargs="+", default=[], metavar="PIPE", help="for the envelope")
    arguments = parser.parse_args()
    output = arguments.output or Path(arguments.file.with_suffix(".png").name)
    if output.suffix.lower() not in (".png", ".svg", ".pdf"):
        parser.error("the picture's name must end in .png, .svg or .pdf")
    # An id with dollar signs is no formula.
    rcParams.update({"text.parse_math": False, "svg.fonttype": "none"})
    try:
        with h5py.File(arguments.file) as run:
            figure = draw(run, arguments.series, arguments.at, arguments.path)
        figure.savefig(output, dpi=110)
    except (PlotError, OSError, KeyError) as error:
        print(f"error: {arguments.file}: {error}", file=sys.stderr)
        return 2
    print(output)
    return 0


if __name__ == "__main__":
    sys.exit(main())
