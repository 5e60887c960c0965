"""Every object of a file, from its reader to its schedule."""

from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import TypeVar, Unpack

from predictor.ground.kernel import coverage_of
from predictor.model.errors import PredictionError
from predictor.model.names import FilePath
from predictor.model.options import Options, Progress, Settings
from predictor.model.schedule import Schedule
from predictor.model.timescales import DAY, Time, TimeLike
from predictor.prediction.api import warn
from predictor.prediction.job import make_job
from predictor.prediction.parallel import stream
from predictor.prediction.span import checked_length
from predictor.readers import orbit_file
from predictor.readers.common.contents import Entry
from predictor.readers.common.given import Given
from predictor.sources.source import Source

Result = TypeVar("Result")

# A task of this much flight takes some tens of milliseconds, and its rows a tenth of a megabyte.
_DAYS_PER_TASK = 16
_TASKS_AHEAD = 64


@dataclass(frozen=True)
class Order:
    """What is asked of each object."""

    start: Time | None
    stop: Time | None
    hours: float | None
    settings: Settings

    @classmethod
    def of(
        cls, start: TimeLike | None, stop: TimeLike | None, hours: float | None, settings: Settings
    ) -> "Order":
        """What would fail for every object is refused here, once."""
        first, last = (None if time is None else Time.of(time) for time in (start, stop))
        checked_length(first, last, hours)
        if settings.ephemeris is None:
            coverage_of(settings.spk)
        return cls(first, last, hours, settings)


def _failure(label: str, error: PredictionError) -> PredictionError:
    return PredictionError(f"{label}: {error}" if label else str(error), error.status)


def _read(entry: Entry[Source]) -> Source | PredictionError:
    try:
        return orbit_file.source_of(entry)
    except PredictionError as error:
        return _failure(entry.label, error)


def _attempt(
    order: Order, finish: Callable[[Schedule], Result], source: Source | PredictionError
) -> Result | PredictionError:
    if isinstance(source, PredictionError):
        return source
    try:
        return finish(
            make_job(source, order.start, order.stop, order.hours, order.settings).schedule()
        )
    except PredictionError as error:
        return _failure(source.name, error)


def results_of(
    entries: Sequence[Entry[Source]],
    order: Order,
    finish: Callable[[Schedule], Result],
    executor: Executor | None,
    progress: Progress | None,
) -> Generator[Result | PredictionError, None, None]:
    """`finish` of each object's schedule, in the file's order. That too runs on the executor."""
    days = (checked_length(order.start, order.stop, order.hours) or DAY) / DAY
    size = max(min(int(_DAYS_PER_TASK / max(days, 1)), len(entries) // _TASKS_AHEAD), 1)
    attempt = partial(_attempt, order, finish)
    with closing(stream(attempt, map(_read, entries), size, _TASKS_AHEAD, executor)) as results:
        for done, result in enumerate(results, 1):
            if progress:
                progress(done / len(entries))
            yield result


def _unchanged(schedule: Schedule) -> Schedule:
    return schedule


def _warned(results: Iterator[Schedule | PredictionError]) -> Iterator[Schedule | PredictionError]:
    for result in results:
        if isinstance(result, Schedule):
            warn(f"{result.name}: {text}" for text in result.warnings)
        yield result


def predict_all(
    path: FilePath,
    *,
    start: TimeLike | None = None,
    stop: TimeLike | None = None,
    hours: float | None = None,
    progress: Progress | None = None,
    executor: Executor | None = None,
    frame: str | None = None,
    centre: str | None = None,
    units: str | None = None,
    time_scale: str | None = None,
    mean_motion: str | None = None,
    **options: Unpack[Options],
) -> Iterator[Schedule | PredictionError]:
    """`predict` for every object of a file, in order, as each is ready.

    An object that fails has its error in its place. `frame` to `mean_motion` are as for `read`. The
    work runs on `executor`, or else on one thread for each core.
    """
    order = Order.of(start, stop, hours, Settings(**options))
    given = Given(None, frame, centre, units, time_scale, mean_motion, order.settings.spk)
    entries = orbit_file.entries_of(path, given)
    return _warned(results_of(entries, order, _unchanged, executor, progress))
