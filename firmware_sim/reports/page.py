"""One self-contained HTML page for a run."""

import html
from itertools import groupby
from typing import Any

from firmware_sim.bus.truth import Truth
from firmware_sim.reports.chart import chart
from firmware_sim.reports.wording import sentence
from firmware_sim.runs.log import Log
from firmware_sim.runs.scoring import Score
from firmware_sim.scenario.schema import Scenario
from predictor import Time
from predictor.toolkit import figures, summary_text

Row = tuple[Any, ...]
_STYLE = (
    "body{font:15px system-ui,sans-serif;margin:2em auto;max-width:70em;padding:0 1em;color:#222}"
    "svg{width:100%;height:auto}table{border-collapse:collapse}"
    "td,th{padding:.15em 1.2em .15em 0;text-align:left;border-bottom:1px solid #ddd;"
    "overflow-wrap:anywhere}div{max-height:32em;overflow:auto}"
)


def _table(rows: list[Row], *headings: str) -> str:
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    cells = ("".join(f"<td>{html.escape(str(cell))}</td>" for cell in row) for row in rows)
    return f"<table><tr>{head}</tr>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"


def _edge_rows(start: float, score: Score) -> list[Row]:
    rows: list[tuple[float, Row]] = [(s, ("entry", "", "", "", "missed")) for s in score.missed]
    for edge in score.edges:
        verdict = "inside" if edge.is_inside else "outside"
        predicted = Time(start + edge.second + edge.error).utc
        cells = ("entry" if edge.is_entry else "exit", predicted, f"{edge.error:+.2f}")
        note = "" if edge.is_trusted else ", after trust was withdrawn"
        rows.append((edge.second, (*cells, f"{edge.margin:.2f}", verdict + note)))
    return [(row[0], Time(start + second).utc, *row[1:]) for second, row in sorted(rows)]


def _event_rows(start: float, log: Log) -> list[Row]:
    """The same words many times in a row take one line."""
    rows: list[Row] = []
    for words, alike in groupby(log.notices, sentence):
        seconds = [notice.second for notice in alike]
        again = f" ({len(seconds)} times, to second {seconds[-1]})" if seconds[1:] else ""
        rows.append((seconds[0], Time(start + seconds[0]).utc, words + again))
    return rows


def render(
    scenario: Scenario, truth: Truth, log: Log, score: Score, summary: dict[str, Any]
) -> str:
    title = html.escape(f"{scenario.name}, {summary['policy']} policy")
    drawing = figures.encoded(chart(scenario, truth, log, score), "svg").decode()
    headings = ("edge", "true", "predicted", "error, s", "margin, s", "verdict")
    edges = _table(_edge_rows(scenario.start, score), *headings)
    events = _table(_event_rows(scenario.start, log), "second", "time", "event")
    return (
        f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
        f"<style>{_STYLE}</style><h1>{title}</h1>{drawing[drawing.index('<svg') :]}"
        f"<h2>Summary</h2>{_table(list(summary_text.rows_of(summary)))}"
        f"<h2>Edges</h2><div>{edges}</div><h2>Events</h2><div>{events}</div></html>\n"
    )
