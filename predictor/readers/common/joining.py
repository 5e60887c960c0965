"""Several tables in one file, as when downloads are joined. Where they overlap, the later holds."""

from collections.abc import Iterable, Sequence
from itertools import combinations, product

import numpy as np

from predictor.readers.common import objects
from predictor.readers.common.samples import Notes, Samples, one_state, segments_of, trajectory_of
from predictor.sources.state import State
from predictor.sources.trajectory import Segment, Trajectory

Span = tuple[float, float]

# Two predictions of one object are nearer to each other than this share of its distance.
_MOST_APART = 0.02
_ONE_STEP_AT_MOST = 1.01  # steps, since times are rounded


def uncovered(span: Span, covers: Iterable[Span]) -> list[Span]:
    spans = [span]
    for start, stop in covers:
        if start < span[1] and stop > span[0]:
            parts = [((a, min(b, start)), (max(a, stop), b)) for a, b in spans]
            spans = [(a, b) for pair in parts for a, b in pair if b > a]
    return spans


def _joined(pieces: Sequence[Segment], start: float, stop: float) -> Segment:
    if len(pieces) == 1 and (pieces[0].start, pieces[0].stop) == (start, stop):
        return pieces[0]
    return Segment(
        np.hstack([piece.times for piece in pieces]),
        np.vstack([piece.positions for piece in pieces]),
        np.vstack([piece.velocities for piece in pieces]),
        pieces[0].centre,
        start=start,
        stop=stop,
    )


def overlaid(segments: Sequence[Segment]) -> list[Segment]:
    """Each without the times that one after it covers."""
    spans, kept = np.reshape([(s.start, s.stop) for s in segments], (-1, 2)), []
    for index, (start, stop) in enumerate(spans.tolist()):
        later = spans[index + 1 :]
        covers = later[(later[:, 0] < stop) & (later[:, 1] > start)].tolist()
        kept += [_joined([segments[index]], *span) for span in uncovered((start, stop), covers)]
    return kept


def _goes_on(before: Segment, after: Segment) -> bool:
    """Whether the first sample of `after` is the next that `before` would have had."""
    step = max(before.times[-1] - before.times[-2], after.times[1] - after.times[0])
    is_whole = (before.stop, after.start) == (before.times[-1], after.times[0])
    is_next = 0 < after.start - before.stop < _ONE_STEP_AT_MOST * step
    return bool(is_whole and is_next and before.centre == after.centre)


def _spliced(tables: list[list[Segment]]) -> list[Segment]:
    """A table that begins one step after another has ended goes on from it, with no gap."""
    openings = {table[0].start for table in tables if table}
    groups: list[list[Segment]] = []
    for segment in sorted(overlaid([s for table in tables for s in table]), key=lambda s: s.start):
        if groups and segment.start in openings and _goes_on(groups[-1][-1], segment):
            groups[-1].append(segment)
        else:
            groups.append([segment])
    return [_joined(group, group[0].start, group[-1].stop) for group in groups]


def source_of(tables: Sequence[Samples], name: str, notes: Notes) -> State | Trajectory:
    """Of one object's tables. A single row is a state."""
    times, values, basis, _ = tables[0]
    if len(tables) == 1 and values.shape == (1, 6):
        position, velocity = one_state(values[0], times[0], basis, notes.warnings)
        return State(times[0], position, velocity, basis.body, name=name, warnings=notes.texts())
    return trajectory_of(_spliced([segments_of(table, notes) for table in tables]), name, notes)


def _disagree(first: Segment, second: Segment) -> bool:
    time = max(first.start, second.start)
    if time > min(first.stop, second.stop) or first.centre != second.centre:
        return False
    from scipy.interpolate import CubicHermiteSpline  # Slow to import.

    one, other = (
        CubicHermiteSpline(s.times, s.positions, s.velocities)(time) for s in (first, second)
    )
    return bool(np.linalg.norm(one - other) > _MOST_APART * np.linalg.norm(one))


def nameless_source_of(tables: Sequence[Samples], notes: Notes) -> State | Trajectory:
    """For a format that names no object: its tables are taken as one's, unless they disagree."""
    if len(tables) == 1:
        return source_of(tables, "", notes)
    segments = [segments_of(table, notes) for table in tables]
    if any(_disagree(*pair) for two in combinations(segments, 2) for pair in product(*two)):
        raise objects.several(objects.places(len(tables)))
    notes.warnings.append(
        f"the file's {len(tables)} ephemerides name no object, and are taken as those of one; "
        "--object chooses one by its place in the file"
    )
    return trajectory_of(_spliced(segments), "", notes)
