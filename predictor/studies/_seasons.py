"""Eclipse seasons of any orbit, over months or years."""

from collections.abc import Callable
from typing import NamedTuple, Unpack

import numpy as np

from predictor.ground import elements
from predictor.ground.kernel import open_kernel
from predictor.model.errors import PredictionError
from predictor.model.options import Options, Settings
from predictor.model.rows import Eclipse
from predictor.model.schedule import Schedule, numbered_phases
from predictor.model.timescales import DAY, Floats, Time, TimeLike
from predictor.prediction.api import warn
from predictor.prediction.job import checked_source, make_job
from predictor.sources.source import Source
from predictor.studies._shared import GM, period


class Season(NamedTuple):
    """Revolutions in a row that each meet the centre's shadow."""

    start: Time
    end: Time
    eclipses: int
    longest_s: float


class Seasons(NamedTuple):
    """The arrays have an entry for each revolution, from one orbital noon to the next.

    The span cuts the first and the last short. An eclipse belongs to the one that it starts in.
    """

    schedule: Schedule
    times: Floats
    beta_deg: Floats
    eclipse_s: Floats
    seasons: list[Season]
    worst: Eclipse | None


def _seasons(schedule: Schedule, centre: str, period_at: Callable[[float], float]) -> list[Season]:
    phases = zip(*numbered_phases(schedule), strict=True)
    by_centre = {index for phase, index in phases if phase.body == centre}
    found: list[Season] = []
    for index, eclipse in enumerate(schedule.eclipses):
        if index in by_centre:
            season = Season(eclipse.start, eclipse.end, 1, eclipse.duration_s)
            if found and eclipse.start - found[-1].end < 1.5 * period_at(eclipse.start):
                last = found.pop()
                longest = max(last.longest_s, eclipse.duration_s)
                season = Season(last.start, eclipse.end, last.eclipses + 1, longest)
            found.append(season)
    return found


def _since_noon(centre: str, position: Floats, velocity: Floats, sun: Floats) -> Floats:
    """The share of a period since the spacecraft was nearest to the line to the Sun."""
    toward, onward = elements.plane_of(GM[centre], position, velocity)
    e = np.array(
        [elements.shape_of(GM[centre], *state)[1] for state in zip(position, velocity, strict=True)]
    )
    now, noon = (
        elements.mean_anomaly(
            np.arctan2((v * onward).sum(1), (v * toward).sum(1)), e.clip(0, 1 - 1e-12)
        )
        for v in (position, sun)
    )
    return np.asarray((now - noon) / (2 * np.pi) % 1)


def _revolutions(times: Floats, last: float, periods: Floats, shares: Floats) -> Floats:
    """The start, and each noon after it. A count by the period alone would drift into the night."""
    expected = np.diff(times) * (1 / periods[:-1] + 1 / periods[1:]) / 2
    steps = np.diff(shares) + np.round(expected - np.diff(shares))
    # With the Sun near the orbit's pole, noon can move faster than the spacecraft.
    turns = np.maximum.accumulate(shares[0] + np.append(0, np.cumsum(steps)))
    turns = np.append(turns, turns[-1] + (last - times[-1]) / periods[-1])
    noons = np.interp(np.arange(1, np.ceil(turns[-1])), turns, np.append(times, last))
    return np.append(times[0], noons)


def seasons(
    source: Source,
    *,
    start: TimeLike | None = None,
    stop: TimeLike | None = None,
    hours: float | None = None,
    progress: Callable[[float], None] | None = None,
    **options: Unpack[Options],
) -> Seasons:
    """By default over a year, or the whole of a trajectory. `options` are those of `predict`."""
    if stop is None and hours is None and checked_source(source)._own_span()[1] is None:
        hours = 365 * 24.0
    job = make_job(source, start, stop, hours, Settings(**options))
    schedule = job.schedule(progress)
    warn(schedule.warnings)
    first, last = schedule.start, schedule.complete_until
    times = np.linspace(first, last, int((last - first) / (DAY / 4)) + 100)[:-1]
    for begins, ends in schedule.gaps:
        times = times[(times < begins) | (times > ends)]
    centre, states = job.states(times)
    position, velocity = states["position"], states["velocity"]
    per_axis = 2 / np.linalg.norm(position, axis=1) - (velocity**2).sum(1) / GM[centre]
    normal = np.cross(position, velocity)
    if per_axis.min() <= 0 or not normal.any(1).all():
        raise PredictionError(
            f"the path is not a closed orbit of the {centre.title()}: it has no seasons"
        )
    with open_kernel(job.settings.spk) as kernel:
        sun, _ = kernel.sun_and_other(centre, times)
    sine = (normal * sun).sum(1) / np.linalg.norm(normal, axis=1) / np.linalg.norm(sun, axis=1)
    periods = period(centre, 1 / per_axis)
    revolutions = _revolutions(times, last, periods, _since_noon(centre, position, velocity, sun))
    eclipses = schedule.eclipses
    which = np.searchsorted(revolutions, [eclipse.start for eclipse in eclipses], "right") - 1
    return Seasons(
        schedule,
        revolutions,
        np.interp(revolutions, times, np.degrees(np.arcsin(np.clip(sine, -1, 1)))),
        np.bincount(which, [e.duration_s for e in eclipses], len(revolutions)).astype(float),
        _seasons(schedule, centre, lambda time: float(np.interp(time, times, periods))),
        max(eclipses, key=lambda eclipse: eclipse.duration_s, default=None),
    )
