"""The result of a prediction."""

from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import NamedTuple, TypeVar

import numpy as np

from predictor._errors import Status
from predictor._names import BODIES, KINDS
from predictor._untracked import untracked
from predictor.ground.timescales import Time, format_utc
from predictor.native.layout import Records


class Event(NamedTuple):
    """One phase of one body's shadow. A clipped edge is a limit of the prediction."""

    body: str
    kind: str
    start: Time
    end: Time
    duration_s: float
    clipped_start: bool
    clipped_end: bool


class Eclipse(NamedTuple):
    """All the phases of both bodies that touch."""

    start: Time
    end: Time
    duration_s: float
    min_illumination: float
    dark_equivalent_s: float
    clipped_start: bool
    clipped_end: bool


@dataclass(frozen=True)
class Schedule:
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


def eclipse_indices(schedule: Schedule) -> list[int]:
    """For each event, the eclipse that it is part of."""
    starts = [eclipse.start for eclipse in schedule.eclipses]
    return [bisect(starts, event.start) - 1 for event in schedule.events]


Item = TypeVar("Item", bound=Event | Eclipse)
Row = TypeVar("Row", Event, Eclipse)


def with_utc(items: Sequence[Item]) -> Iterator[tuple[Item, str, str]]:
    """Each with its start and end as text, which is far quicker to make for all at once."""
    starts, ends = format_utc([i.start for i in items]), format_utc([i.end for i in items])
    return zip(items, starts, ends, strict=True)


def _rows(
    row_type: type[Row], records: Records, times: dict[float, Time], **columns: Iterable[object]
) -> list[Row]:
    """A column at a time, with no Python code run for each row: there can be millions."""
    columns["start"] = map(times.__getitem__, records["start"].tolist())
    columns["end"] = map(times.__getitem__, records["end"].tolist())
    columns["duration_s"] = (records["end"] - records["start"]).tolist()
    ordered = [columns[n] if n in columns else records[n].tolist() for n in row_type._fields]
    return untracked(map(tuple.__new__, repeat(row_type), zip(*ordered, strict=True)))


def rows_of(events: Records, eclipses: Records) -> tuple[list[Event], list[Eclipse]]:
    # Most edges belong to two or three rows, which share one Time.
    edges = np.union1d(events["start"], events["end"]).tolist()
    times = dict(zip(edges, untracked(map(Time, edges)), strict=True))
    bodies = map(BODIES.__getitem__, events["body"].tolist())
    kinds = map(KINDS.__getitem__, events["kind"].tolist())
    return _rows(Event, events, times, body=bodies, kind=kinds), _rows(Eclipse, eclipses, times)
