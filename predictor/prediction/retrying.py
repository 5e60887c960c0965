"""Repeats a run of the core where a choice that the user left open proves too small or too bold."""

from collections.abc import Callable

from predictor.model.errors import Status
from predictor.model.options import MOST_EVENTS, Settings
from predictor.prediction.engines import Outcome, Run, execute

# A first guess at the buffer, above any orbit's usual rate.
_SECONDS_PER_EVENT = 1200.0
# This serves a pass that skims either body at the limit of speed.
_SHORTEST_STEP_S = 12.0


def outcome_of(
    run: Run,
    settings: Settings,
    room: int | None = None,
    report: Callable[[float], None] | None = None,
) -> Outcome:
    """`room` is the most events, if there is a limit."""
    span = run.request.stop - run.request.start
    capacity = room or min(int(span / _SECONDS_PER_EVENT) + 64, MOST_EVENTS)
    while True:
        outcome = execute(run, settings.engine, capacity, report)
        may_shorten = settings.step_s is None and outcome.step_s > _SHORTEST_STEP_S
        if outcome.status == Status.ERROR_STEP_TOO_LONG and may_shorten:
            run.request.step_s = outcome.step_s // 2  # The orbit is no longer what it was.
        elif outcome.status == Status.WARNING_BUFFER_FULL and not room and capacity < MOST_EVENTS:
            capacity = min(4 * capacity, MOST_EVENTS)
        else:
            return outcome
