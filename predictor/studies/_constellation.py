"""What Chebotarev ends by asking for: a whole constellation through both shadows."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import replace
from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import NDArray

from predictor.model.options import Options, check_range
from predictor.model.rows import Eclipse, Event
from predictor.model.schedule import Schedule, spans_of
from predictor.model.timescales import Floats
from predictor.prediction.api import predict_many
from predictor.studies._orbits import Ellipses, Orbits


class Constellation(NamedTuple):
    """The counts hold from each of `times` to the next."""

    schedules: list[Schedule]
    worst: list[Eclipse | None]  # each satellite's longest
    times: Floats
    in_eclipse: NDArray[np.intp]
    in_umbra: NDArray[np.intp]


def walker(planes: int, per_plane: int, phasing: int, first: Orbits) -> Orbits:
    """Walker's delta pattern, by plane and then by slot, from its first satellite's orbit."""
    check_range("the number of planes", planes, 1, 1000)
    check_range("the number in a plane", per_plane, 1, 100_000 // planes)
    check_range("the phasing", phasing, 0, planes - 1)
    plane, slot = np.indices((planes, per_plane))
    # Turning the argument keeps the spacing even; for a circle that is the same as the anomaly.
    ahead = 360 * (slot + phasing * plane / planes) / per_plane
    node = np.add(first.node_deg, 360 * plane / planes) % 360
    return replace(first, node_deg=node, argument_deg=np.add(first.argument_deg, ahead) % 360)


def _count(times: Floats, spans: Iterable[tuple[float, float]]) -> NDArray[np.intp]:
    starts, ends = np.sort(np.reshape(list(spans), (-1, 2)), axis=0).T
    return np.searchsorted(starts, times, "right") - np.searchsorted(ends, times, "right")


def _umbras(events: Iterable[Event]) -> list[tuple[float, float]]:
    """Two at once count as one."""
    spans: list[tuple[float, float]] = []
    for event in events:
        if event.kind == "umbra" and spans and event.start <= spans[-1][1]:
            spans[-1] = (spans[-1][0], max(spans[-1][1], event.end))
        elif event.kind == "umbra":
            spans.append((event.start, event.end))
    return spans


def constellation(
    orbits: Orbits,
    hours: float = 24.0,
    executor: Executor | None = None,
    **options: Unpack[Options],
) -> Constellation:
    """Every one of `orbits` from their epoch. `options` are those of `predictor.predict`."""
    schedules = predict_many(Ellipses(orbits).states(), hours=hours, executor=executor, **options)
    edges = [edge for s in schedules for edge in spans_of(s)]
    times = np.unique([schedules[0].start, schedules[0].stop, *np.ravel(edges)])
    return Constellation(
        schedules,
        [max(s.eclipses, key=lambda eclipse: eclipse.duration_s, default=None) for s in schedules],
        times,
        _count(times, ((e.start, e.end) for s in schedules for e in s.eclipses)),
        _count(times, (span for s in schedules for span in _umbras(s.events))),
    )
