"""One self-contained HTML page for a run."""

import html
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from firmware_sim.bus.truth import Truth
from firmware_sim.link.packets import MODES
from firmware_sim.log import Log
from firmware_sim.scenario import Scenario
from predictor.toolkit import figures, summary_text

_ROUTINE = ("MODE_CHANGED", "TABLE_COMMITTED")
_MODE_COLOURS = ("#b00020", "#8bb174", "#e9a820", "#44506b", "#d9652b", "#8d8d8d")
_MOST_ROWS = 200
_STYLE = (
    "body{font:15px system-ui,sans-serif;margin:2em auto;max-width:70em;padding:0 1em;color:#222}"
    "svg{width:100%;height:auto}table{border-collapse:collapse}"
    "td,th{padding:.15em 1.2em .15em 0;text-align:left;border-bottom:1px solid #ddd;"
    "overflow-wrap:anywhere}"
)


def _lanes(axes: Axes, lanes: dict[str, tuple[list[tuple[float, float]], str]]) -> None:
    """Each lane is a list of spans in seconds, and a colour."""
    for row, (spans, colour) in enumerate(lanes.values()):
        bars = [(start / 3600, (end - start) / 3600) for start, end in spans]
        axes.broken_barh(bars, (row - 0.35, 0.7), color=colour, linewidth=0.8)
    axes.set_yticks(range(len(lanes)), list(lanes))
    axes.set_ylim(len(lanes) - 0.4, -0.6)


def _spans(held: Any) -> list[tuple[float, float]]:
    edges = np.flatnonzero(np.diff(held, prepend=False, append=False)).reshape(-1, 2)
    return [(start, end) for start, end in edges.tolist()]


def _chart(scenario: Scenario, truth: Truth, log: Log) -> Figure:
    start, modes = truth.times[0], np.array(log.modes)
    troubles = {f"fault: {fault.kind}": ([], "#b00020") for fault in scenario.faults}  # type: ignore[var-annotated]
    for fault in scenario.faults:
        troubles[f"fault: {fault.kind}"][0].append((fault.at, fault.at + fault.duration))
    for notice in log.notices:
        if notice.name not in _ROUTINE:
            name = notice.name.lower().replace("_", " ")
            troubles.setdefault(name, ([], "#1f6fb2"))[0].append((notice.second, notice.second))
    heights = [0.6, 1, 1.3, 1.3, 1.3, 0.3 + 0.2 * len(troubles)]
    figure = figures.new(sum(heights) + 1.2)
    panels = figure.subplots(6, sharex=True, height_ratios=heights)
    announced = [(a.start - start, a.end - start) for a in log.announcements]
    true = [(first, last) for first, last in (truth.eclipses - start).tolist()]
    _lanes(panels[0], {"true eclipses": (true, "#44506b"), "announced": (announced, "#1f6fb2")})
    hours = np.arange(len(modes)) / 3600
    for axes, values, label in (
        (panels[1], 100 * truth.light[:-1], "sunlight, %"),
        (panels[2], 100 * np.array(log.charges), "charge, %"),
        (panels[3], np.array(log.temperatures) - 273.15, "temperature, °C"),
    ):
        axes.plot(hours, values, color="#222", linewidth=1)
        axes.set_ylabel(label)
    panels[2].axhline(100 * scenario.power.cutoff, color="#b00020", linewidth=0.8, linestyle="--")
    for axes in panels[1:3]:
        axes.set_ylim(-4, 104)
    names = enumerate(("brownout", *MODES), -1)
    _lanes(panels[4], {name: (_spans(modes == k), _MODE_COLOURS[k + 1]) for k, name in names})
    _lanes(panels[5], troubles or {"no faults": ([], "#222")})
    panels[5].set(xlim=(0, len(modes) / 3600), xlabel=f"hours from {scenario.start}")
    for axes in panels:
        axes.grid(axis="x", color="#eee")
        axes.set_axisbelow(True)
    return figure


def _table(rows: list[tuple[Any, ...]], *headings: str) -> str:
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    cells = ("".join(f"<td>{html.escape(str(cell))}</td>" for cell in row) for row in rows)
    return f"<table><tr>{head}</tr>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"


def render(scenario: Scenario, truth: Truth, log: Log, summary: dict[str, Any]) -> str:
    title = html.escape(f"{scenario.name}, {summary['policy']} policy")
    drawing = figures.encoded(_chart(scenario, truth, log), "svg").decode()
    events = [(n.second, n.name.lower(), n.code, f"{n.value:.10g}") for n in log.notices]
    shown = (
        f"The first {_MOST_ROWS} of {len(events)} events" if len(events) > _MOST_ROWS else "Events"
    )
    listing = _table(events[:_MOST_ROWS], "second", "event", "code", "value")
    return (
        f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
        f"<style>{_STYLE}</style><h1>{title}</h1>{drawing[drawing.index('<svg') :]}"
        f"<h2>Summary</h2>{_table(list(summary_text.rows_of(summary)))}"
        f"<h2>{shown}</h2>{listing}</html>\n"
    )
