"""The public functions."""

import warnings
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from typing import Literal, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike

from predictor.model.errors import PredictionError, PredictionWarning
from predictor.model.options import Options, Progress, Settings
from predictor.model.schedule import Schedule
from predictor.model.timescales import Floats, Time, TimeLike, to_seconds
from predictor.prediction.batch import attempt, share_tables
from predictor.prediction.job import Job, checked_source, make_job
from predictor.prediction.parallel import spread
from predictor.sources.source import Source

# The core needs a span of some length, even to look at one instant.
_MOMENT = 1e-3


def warn(texts: Iterable[str]) -> None:
    for text in texts:
        warnings.warn(text, PredictionWarning, stacklevel=3)


def predict(
    source: Source,
    *,
    start: TimeLike | None = None,
    stop: TimeLike | None = None,
    hours: float | None = None,
    progress: Progress | None = None,
    **options: Unpack[Options],
) -> Schedule:
    """Every Earth and Moon shadow over a span.

    A state is propagated and mean elements are followed, by default for 24 hours. A trajectory is
    followed, by default over its whole span. `progress` is called with the fraction that is done.
    """
    schedule = make_job(source, start, stop, hours, Settings(**options)).schedule(progress)
    warn(schedule.warnings)
    return schedule


@overload
def predict_many(
    sources: Iterable[Source],
    *,
    start: TimeLike | None = ...,
    stop: TimeLike | None = ...,
    hours: float | None = ...,
    progress: Progress | None = ...,
    executor: Executor | None = ...,
    return_errors: Literal[False] = ...,
    **options: Unpack[Options],
) -> list[Schedule]: ...
@overload
def predict_many(
    sources: Iterable[Source],
    *,
    start: TimeLike | None = ...,
    stop: TimeLike | None = ...,
    hours: float | None = ...,
    progress: Progress | None = ...,
    executor: Executor | None = ...,
    return_errors: bool,
    **options: Unpack[Options],
) -> list[Schedule | PredictionError]: ...
def predict_many(
    sources: Iterable[Source],
    *,
    start: TimeLike | None = None,
    stop: TimeLike | None = None,
    hours: float | None = None,
    progress: Progress | None = None,
    executor: Executor | None = None,
    return_errors: bool = False,
    **options: Unpack[Options],
) -> list[Schedule] | list[Schedule | PredictionError]:
    """`predict` for each source, in order, with shared tables.

    The work runs on `executor`, or else on one thread for each core. With `return_errors`, a source
    that fails has its error in its place, and the others are kept.
    """
    settings = Settings(**options)
    start, stop = (None if time is None else Time.of(time) for time in (start, stop))
    jobs: list[Job | PredictionError] = []
    for source in sources:
        try:
            jobs.append(make_job(source, start, stop, hours, settings))
        except PredictionError as error:
            jobs.append(error)
    share_tables([job for job in jobs if isinstance(job, Job)])
    results = spread(attempt, jobs, executor, progress)
    for index, result in enumerate(results):
        if isinstance(result, Schedule):
            warn(f"source {index}: {text}" for text in result.warnings)
        elif not return_errors:
            raise PredictionError(f"source {index}: {result}", result.status) from result
    return results


def illumination(
    source: Source, times: ArrayLike | TimeLike | Sequence[TimeLike], **options: Unpack[Options]
) -> Floats:
    """The fraction of full sunlight, 0 to 1, in the shape of `times` (in any order)."""
    settings = Settings(**options)
    seconds = to_seconds(times)
    if not seconds.size:
        return np.zeros(seconds.shape)
    start, stop = float(seconds.min()), float(seconds.max())
    if settings.propagate:  # The flight begins where it would for `predict`.
        start = min(start, checked_source(source)._own_span()[0])
    job = make_job(source, start - _MOMENT / 2, stop + _MOMENT / 2, None, settings)
    wanted, places = np.unique(np.clip(seconds, job.start, job.stop), return_inverse=True)
    points, texts = job.checked_points(wanted)
    warn(texts)
    return np.asarray(points["illumination"][places].reshape(seconds.shape))
