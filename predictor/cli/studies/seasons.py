"""beta angle, eclipse in each revolution and seasons, for any orbit file"""

import argparse
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from predictor.cli import orbit_input, shared_options
from predictor.cli.console import progress_bar
from predictor.cli.studies.shared import Finding, rows
from predictor.model.timescales import DAY, format_utc
from predictor.studies import Orbits, seasons
from predictor.studies._orbits import Ellipses
from predictor.studies._seasons import Seasons
from predictor.writers.escaping import printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_GEOSTATIONARY = Orbits(35786, 35786, 0, 0, 0, 0, "earth", epoch="2027-01-01")


def configure(parser: argparse.ArgumentParser) -> None:
    orbit_input.add_source(parser, required=False)
    shared_options.add_span(parser)
    shared_options.add_model(parser)


def _whole(found: Seasons) -> NDArray[np.bool_]:
    """The revolutions that neither the span nor a gap cuts short; or all, if there are none."""
    schedule = found.schedule
    ends = np.append(found.times[1:], schedule.complete_until)
    is_whole = np.ones(len(ends), bool)
    is_whole[[0, -1]] = False
    for start, stop in schedule.gaps:
        is_whole &= (ends <= start) | (found.times >= stop)
    return is_whole if is_whole.any() else ~is_whole


def run(arguments: argparse.Namespace) -> Finding:
    source = orbit_input.source_of(arguments, Ellipses(_GEOSTATIONARY).states()[0])
    with progress_bar() as progress:
        span, model = shared_options.span_of(arguments), shared_options.model_of(arguments)
        found = seasons(source, progress=progress, **span, **model)
    schedule, worst = found.schedule, found.worst
    result = {
        "object": schedule.name or None,
        "start": schedule.start.utc,
        "complete_until": schedule.complete_until.utc,
        "eclipses": len(schedule.eclipses),
        "worst_start": worst and worst.start.utc,
        "worst_s": worst.duration_s if worst else 0.0,
        "beta_deg": [float(found.beta_deg.min()), float(found.beta_deg.max())],
        "seasons": [s._asdict() | {"start": s.start.utc, "end": s.end.utc} for s in found.seasons],
        "warnings": list(schedule.warnings),
    }
    if arguments.format == "json":
        starts = format_utc(found.times)
        result["revolutions"] = rows(
            start=starts, beta_deg=found.beta_deg, eclipse_s=found.eclipse_s
        )

    def draw(figure: "Figure") -> None:
        beta, lengths = figure.subplots(2, sharex=True)
        days = (found.times - schedule.start) / DAY
        beta.plot(days, found.beta_deg)
        beta.set_ylabel("beta, degrees")
        beta.set_title(printable(schedule.name) or "Eclipse seasons", parse_math=False)
        shown = _whole(found)
        lengths.plot(days[shown], found.eclipse_s[shown] / 60, ".", markersize=3)
        lengths.set(xlabel=f"days from {schedule.start}", ylabel="minutes in each revolution")
        for season in found.seasons:
            for axes in (beta, lengths):
                ends = ((time - schedule.start) / DAY for time in (season.start, season.end))
                axes.axvspan(*ends, color="#eee", zorder=0)

    return result, draw
