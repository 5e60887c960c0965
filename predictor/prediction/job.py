"""One spacecraft over one span: from its source to its schedule."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from predictor.ground.ephemeris import ephemeris_table
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES
from predictor.model.options import Progress, Settings
from predictor.model.schedule import Schedule
from predictor.model.timescales import Floats, Time, TimeLike, leap_second_warnings
from predictor.native.layout import POINT, Records
from predictor.prediction import outrunning
from predictor.prediction.centres import about_its_own_body, common_centre, move_to_earth
from predictor.prediction.engines import Outcome, Run
from predictor.prediction.messages import gap_warnings, raise_on_error, warnings_of
from predictor.prediction.requests import flight
from predictor.prediction.retrying import outcome_of
from predictor.prediction.span import resolve_span
from predictor.prediction.splicing import runs_of, state_at
from predictor.sources.source import Source
from predictor.sources.trajectory import Trajectory


def _rank(status: Status) -> tuple[bool, int]:
    """A warning that ends the schedule outranks any that does not."""
    return status.ends_early, status


def _joined(parts: list[Records]) -> Any:
    """A schedule takes the core's records in place of rows."""
    return parts[0] if len(parts) == 1 else np.concatenate(parts)  # That is slow for records.


@dataclass
class Job:
    source: Source
    start: Time
    stop: Time
    settings: Settings
    followed: Trajectory | None = field(init=False)  # None if a state is flown

    def __post_init__(self) -> None:
        is_flown = self.settings.propagate
        self.followed = None if is_flown else self.source._samples_to_follow(self.start, self.stop)

    @property
    def first_time(self) -> Time:
        return self.source._first_needed(self.start)

    def runs(self) -> list[Run]:
        if self.settings.ephemeris is None:
            table = ephemeris_table(self.first_time, self.stop, self.settings.spk)
            self.settings = replace(self.settings, ephemeris=table)
        span, settings = (self.start, self.stop), self.settings
        if self.followed:
            return runs_of(self.followed, *span, settings)
        state = self.source._state_to_fly(*span, partial(state_at, settings=settings))
        return [flight(about_its_own_body(state, settings), *span, settings)]

    def _source_warnings(self, runs: list[Run]) -> list[str]:
        """Those of the samples or the state, which may say more than the source could alone."""
        return list((self.followed or runs[0].flown_from or self.source).warnings)

    def _outcomes(
        self, runs: list[Run], point_times: Floats | None = None, progress: Progress | None = None
    ) -> Iterator[tuple[Run, Outcome]]:
        """Each run in turn, up to one that ends early. `point_times` are sorted."""

        def report(time: float) -> None:
            if progress:
                progress((time - self.first_time) / (self.stop - self.first_time))

        room = self.settings.max_events
        for run in runs:
            if point_times is not None:
                held = (point_times >= run.request.start) & (point_times <= run.request.stop)
                run.point_times = point_times[held]
            outcome = outcome_of(run, self.settings, None if room is None else int(room), report)
            raise_on_error(run, outcome)
            if room is not None:
                room -= len(outcome.events)
                if room == 0 and run is not runs[-1] and not outcome.status.ends_early:
                    outcome.status = Status.WARNING_BUFFER_FULL
            yield run, outcome
            if outcome.status.ends_early:
                return

    def points(self, times: Floats) -> tuple[Records, list[str]]:
        """The state and light at each of the sorted `times`, and any warnings."""
        return self._points(self.runs(), times)

    def checked_points(self, times: Floats) -> tuple[Records, list[str]]:
        """The same, with the warnings on outrunning the forces. Those can take more flights."""
        runs, check = self.runs(), self.source._flight_check()
        points, warnings = self._points(runs, times)
        checkpoints = outrunning.checkpoints(runs[0], self.settings, check)
        if checkpoints is not None:
            ((run, outcome),) = self._outcomes(runs, checkpoints)
            warnings += outrunning.warnings_for(run, outcome, self.settings, check)
        return points, warnings

    def _points(self, runs: list[Run], times: Floats) -> tuple[Records, list[str]]:
        points, is_known = np.zeros(len(times), POINT), np.zeros(len(times), bool)
        warnings, cause = self._source_warnings(runs), Status.WARNING_SAMPLES_END
        for run, outcome in self._outcomes(runs, times):
            filled = np.searchsorted(times, outcome.points["state"]["time"])
            points[filled], is_known[filled] = outcome.points, True
            warnings += warnings_of(run, outcome)
            cause = outcome.status if outcome.status.ends_early else cause
        if not is_known.all():
            when = Time(times[~is_known][0])
            raise PredictionError(f"no position is known at {when}: {cause.text}", cause)
        return points, warnings

    def states(self, times: Floats) -> tuple[str, Records]:
        """One centre, and the state about it at each of the sorted `times`."""
        runs = self.runs()
        states = self._points(runs, times)[0]["state"]
        centre = common_centre(BODIES[run.request.centre] for run in runs)
        for run in runs:
            if BODIES[run.request.centre] != centre:
                first = np.searchsorted(times, run.request.start)
                move_to_earth(states[first : first + len(run.point_times)], self.settings)
        return centre, states

    def schedule(self, progress: Progress | None = None) -> Schedule:
        events, eclipses, gaps = [], [], []
        status, reached, step_s = Status.OK, self.start, 0.0
        runs, check = self.runs(), self.source._flight_check()
        warnings = self._source_warnings(runs)
        checkpoints = outrunning.checkpoints(runs[0], self.settings, check)
        for run, outcome in self._outcomes(runs, checkpoints, progress):
            if run.request.start > reached:
                gaps.append((reached, Time(run.request.start)))
            events.append(outcome.events)
            eclipses.append(outcome.eclipses)
            warnings += warnings_of(run, outcome)
            warnings += outrunning.warnings_for(run, outcome, self.settings, check)
            status = max(status, outcome.status, key=_rank)
            reached, step_s = Time(outcome.complete_until), outcome.step_s
        if reached < self.stop and not status.ends_early:
            gaps.append((reached, self.stop))
            reached = self.stop
        if gaps and not status.ends_early:
            status = Status.WARNING_SAMPLES_END
        if self.followed:
            warnings += gap_warnings(self.followed, gaps)
        warnings += leap_second_warnings(self.first_time, self.stop)
        return Schedule(
            self.source.name,
            self.start,
            self.stop,
            reached,
            status,
            step_s,
            _joined(events),
            _joined(eclipses),
            tuple(gaps),
            tuple(warnings),
            self.settings.threshold,
        )


def checked_source(source: object) -> Source:
    if not isinstance(source, Source):
        raise PredictionError(
            f"the source must be a State or a Trajectory, or else what read() gives, "
            f"not {type(source).__name__}",
            Status.ERROR_ARGUMENT,
        )
    return source


def make_job(
    source: Source,
    start: TimeLike | None,
    stop: TimeLike | None,
    hours: float | None,
    settings: Settings,
) -> Job:
    span = resolve_span(checked_source(source), start, stop, hours, settings.propagate)
    return Job(source, *span, settings)
