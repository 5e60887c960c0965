"""Two schedules, edge by edge."""

from bisect import bisect
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

from predictor.model.errors import PredictionError
from predictor.model.timescales import Time, parse_time

# Phases this far apart are still taken as the same one, so that its error can be shown.
_REACH_S = 120.0


class Phase(NamedTuple):
    start: Time
    end: Time
    body: str
    kind: str

    @classmethod
    def of(cls, body: str, kind: str, start: str, end: str) -> Self:
        phase = cls(parse_time(start), parse_time(end), body, kind)
        if phase.end < phase.start:
            raise PredictionError(f"the phase from {phase.start} ends before it starts")
        return phase

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


class Comparison(NamedTuple):
    pairs: list[tuple[Phase, Phase]]
    only_first: list[Phase]
    only_second: list[Phase]


def clipped(phases: Iterable[Phase], start: float, stop: float) -> list[Phase]:
    return [
        phase._replace(start=Time(max(phase.start, start)), end=Time(min(phase.end, stop)))
        for phase in phases
        if phase.end > start and phase.start < stop
    ]


def _nearest(phases: Sequence[Phase], others: Sequence[Phase]) -> list[int]:
    middles = [other.middle for other in others]

    def index_near(time: float) -> int:
        after = min(bisect(middles, time), len(middles) - 1)
        return min(max(after - 1, 0), after, key=lambda k: abs(middles[k] - time))

    return [index_near(phase.middle) for phase in phases]


def compare(first: Iterable[Phase], second: Iterable[Phase], tolerance_s: float) -> Comparison:
    """Two phases of one body and kind are a pair if each is the other's nearest, and near."""
    both = [sorted(phases, key=lambda phase: phase.middle) for phases in (first, second)]
    found = Comparison([], [], [])
    for shadow in {(phase.body, phase.kind) for phases in both for phase in phases}:
        ours, theirs = ([p for p in phases if (p.body, p.kind) == shadow] for phases in both)
        partners = {}
        if ours and theirs:
            back = _nearest(theirs, ours)
            for k, other in enumerate(_nearest(ours, theirs)):
                apart = max(ours[k].start - theirs[other].end, theirs[other].start - ours[k].end)
                if back[other] == k and apart <= max(tolerance_s, _REACH_S):
                    partners[k] = other
        taken = set(partners.values())
        found.pairs.extend((ours[k], theirs[other]) for k, other in partners.items())
        found.only_first.extend(p for k, p in enumerate(ours) if k not in partners)
        found.only_second.extend(p for k, p in enumerate(theirs) if k not in taken)
    return Comparison(sorted(found.pairs), sorted(found.only_first), sorted(found.only_second))
