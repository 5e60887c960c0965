"""The result of a prediction."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from predictor.model.errors import Status
from predictor.model.timescales import Time, format_utc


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


def with_utc(items: Sequence[Item]) -> Iterator[tuple[Item, str, str]]:
    """Each with its start and end as text, which is far quicker to make for all at once."""
    starts, ends = format_utc([i.start for i in items]), format_utc([i.end for i in items])
    return zip(items, starts, ends, strict=True)
