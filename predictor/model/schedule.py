"""The result of a prediction."""

from bisect import bisect, bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from predictor.model.errors import Status
from predictor.model.rows import DTYPES, Eclipse, Event, Records, WithRows
from predictor.model.timescales import Time, format_utc

# A threshold at the light of a boundary times the same edge twice, each to 20 microseconds.
_SAME_EDGE_S = 1e-4


@dataclass(frozen=True)
class Schedule(WithRows):
    """Every shadow from `start` to `complete_until`, other than in `gaps` of a trajectory."""

    name: str
    start: Time
    stop: Time
    complete_until: Time
    status: Status
    step_s: float
    events: tuple[Event, ...]
    eclipses: tuple[Eclipse, ...]
    gaps: tuple[tuple[Time, Time], ...]
    warnings: tuple[str, ...]
    threshold: float | None = None
    margins_s: tuple[tuple[float, float], ...] | None = None  # of each eclipse's start and end


def spans_of(schedule: Schedule) -> list[tuple[Time, Time]]:
    """The start and end of every phase and eclipse."""
    rows: list[Event | Eclipse] = [*schedule.events, *schedule.eclipses]
    return [(row.start, row.end) for row in rows]


def _phases_within(eclipse: Eclipse, events: Sequence[Event]) -> list[Event]:
    parts: list[tuple[str, str, Time, Time]] = []
    covered = eclipse.start
    for event in events:
        start, end = max(event.start, eclipse.start), min(event.end, eclipse.end)
        parts += [("", "sunlit", covered, start), (event.body, event.kind, start, end)]
        covered = max(covered, end)
    parts.append(("", "sunlit", covered, eclipse.end))
    return [
        Event(
            *(body, kind, start, end, end - start),
            clipped_start=eclipse.clipped_start and start == eclipse.start,
            clipped_end=eclipse.clipped_end and end == eclipse.end,
        )
        for body, kind, start, end in parts
        if end - start > min(_SAME_EDGE_S, eclipse.duration_s / len(parts) / 2)
    ]


def numbered_phases(schedule: Schedule) -> tuple[list[Event], list[int]]:
    """The phases that make up the eclipses, and for each the index of its eclipse.

    A threshold cuts phases short. Over 99% of real sunlight it also takes in time that is in no
    phase, whose kind is "sunlit".
    """
    if schedule.threshold is None:
        return list(schedule.events), numbered_phase_array(schedule)[1]
    starts = [eclipse.start for eclipse in schedule.eclipses]
    ends = [eclipse.end for eclipse in schedule.eclipses]
    touching: list[list[Event]] = [[] for _ in starts]
    for event in schedule.events:
        for index in range(bisect(ends, event.start), bisect_left(starts, event.end)):
            touching[index].append(event)
    parts = [_phases_within(*pair) for pair in zip(schedule.eclipses, touching, strict=True)]
    return [e for part in parts for e in part], [k for k, part in enumerate(parts) for _ in part]


def numbered_phase_array(schedule: Schedule) -> tuple[Records, list[int]]:
    """The same as an array. With no threshold, this makes no rows."""
    if schedule.threshold is not None:
        phases, indices = numbered_phases(schedule)
        return np.array(phases, DTYPES[Event]), indices
    events, starts = schedule.event_array, schedule.eclipse_array["start"]
    return events, (starts.searchsorted(events["start"], "right") - 1).tolist()


Item = TypeVar("Item", bound=Event | Eclipse)


def edges_as_utc(starts: Sequence[float], ends: Sequence[float]) -> tuple[list[str], list[str]]:
    """Text is far quicker to make for all at once, and most edges are shared."""
    distinct = list({*starts, *ends})
    text_of = dict(zip(distinct, format_utc(distinct), strict=True))
    return [*map(text_of.__getitem__, starts)], [*map(text_of.__getitem__, ends)]


def with_utc(items: Sequence[Item]) -> Iterator[tuple[Item, str, str]]:
    """Each with its start and end as text."""
    starts, ends = edges_as_utc([i.start for i in items], [i.end for i in items])
    return zip(items, starts, ends, strict=True)
