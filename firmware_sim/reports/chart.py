"""A whole run on one time axis."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from firmware_sim.bus.truth import Truth
from firmware_sim.link.dictionary.labels import MODES, TRUST_LEVELS
from firmware_sim.runs.log import OFF, Log
from firmware_sim.runs.scoring import Edge, Score
from firmware_sim.scenario.schema import Scenario
from predictor.toolkit import figures

_ROUTINE = ("MODE_CHANGED", "TABLE_COMMITTED", "TRUST_CHANGED")
_RED, _BLUE, _NIGHT = "#b00020", "#1f6fb2", "#44506b"
_MODE_COLOURS = (_RED, "#8bb174", "#e9a820", _NIGHT, "#d9652b", "#8d8d8d")
_TRUST_COLOURS = (_RED, "#e9a820", "#8bb174")
Lanes = dict[str, tuple[list[tuple[float, float]], str]]


def _lanes(axes: Axes, lanes: Lanes) -> None:
    """Each lane is a list of spans in seconds, and a colour."""
    for row, (spans, colour) in enumerate(lanes.values()):
        bars = [(start / 3600, (end - start) / 3600) for start, end in spans]
        axes.broken_barh(bars, (row - 0.35, 0.7), color=colour, linewidth=0.8)
    axes.set_yticks(range(len(lanes)), list(lanes))
    axes.set_ylim(len(lanes) - 0.4, -0.6)


def _spans(held: Any) -> list[tuple[float, float]]:
    edges = np.flatnonzero(np.diff(held, prepend=False, append=False)).reshape(-1, 2)
    return [(start, end) for start, end in edges.tolist()]


def _troubles(scenario: Scenario, log: Log) -> Lanes:
    lanes: Lanes = {}
    for fault in scenario.faults:
        spans = lanes.setdefault(f"fault: {fault.kind}", ([], _RED))[0]
        spans.append((fault.at, fault.at + fault.duration))
    for notice in log.notices:
        if notice.name not in _ROUTINE:
            spans = lanes.setdefault(notice.name.lower().replace("_", " "), ([], _BLUE))[0]
            spans.append((notice.second, notice.second))
    return lanes or {"no faults": ([], "#222")}


def _edges(axes: Axes, edges: list[Edge]) -> None:
    """A bar that crosses the line holds its true edge."""
    for colour, is_inside in ((_BLUE, True), (_RED, False)):
        rows = [(e.second / 3600, e.error, e.margin) for e in edges if e.is_inside == is_inside]
        if rows:
            hours, errors, margins = zip(*rows, strict=True)
            axes.errorbar(hours, errors, margins, fmt=".", color=colour, linewidth=0.8)
    axes.axhline(0, color="#222", linewidth=0.6)
    if any(max(abs(edge.error), edge.margin) > 100 for edge in edges):
        axes.set_yscale("symlog", linthresh=10)
    axes.set_ylabel("predicted less true\nedge, and margin, s")


def chart(scenario: Scenario, truth: Truth, log: Log, score: Score) -> Figure:
    start, modes, troubles = truth.times[0], np.asarray(log.modes), _troubles(scenario, log)
    heights = [0.6, 1.4, 0.8, 1, 1.3, 1.3, 1.3, 0.3 + 0.2 * len(troubles)]
    figure = figures.new(sum(heights) + 1.4)
    panels = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    eclipses, edges, trust, light, charge, temperature, mode, events = panels
    announced = [(a.start - start, a.end - start) for a in log.announcements]
    true = [(first, last) for first, last in (truth.eclipses - start).tolist()]
    _lanes(eclipses, {"true eclipses": (true, _NIGHT), "announced": (announced, _BLUE)})
    _edges(edges, score.edges)
    levels = enumerate(TRUST_LEVELS)
    _lanes(trust, {f"trust: {n}": (_spans(score.trust == k), _TRUST_COLOURS[k]) for k, n in levels})
    hours = np.arange(len(modes)) / 3600
    for axes, values, label in (
        (light, 100 * truth.light[:-1], "sunlight, %"),
        (charge, 100 * np.asarray(log.charges), "charge, %"),
        (temperature, np.asarray(log.temperatures) - 273.15, "temperature, °C"),
    ):
        axes.plot(hours, values, color="#222", linewidth=1)
        axes.set_ylabel(label)
    charge.axhline(100 * scenario.power.cutoff, color=_RED, linewidth=0.8, linestyle="--")
    for axes in (light, charge):
        axes.set_ylim(-4, 104)
    names = enumerate(("off", *MODES), OFF)
    _lanes(mode, {name: (_spans(modes == k), _MODE_COLOURS[k - OFF]) for k, name in names})
    _lanes(events, troubles)
    events.set(xlim=(0, len(modes) / 3600), xlabel=f"hours from {scenario.start}")
    for axes in panels:
        axes.grid(axis="x", color="#eee")
        axes.set_axisbelow(True)
    return figure
