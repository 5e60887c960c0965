"""Reading lines as they come, without letting one object's fault spoil a whole file."""

from collections import deque
from collections.abc import Callable
from typing import TypeVar

from predictor.model.errors import PredictionError
from predictor.readers.common.text import Lines

Read = TypeVar("Read")


def deferred(read: Callable[[Lines], Read], lines: Lines) -> Callable[[], Read]:
    """Uses up `lines` now. A fault that `read` finds is raised only when its result is asked for.

    One that `lines` themselves raise is in the structure around them, and is raised at once.
    """
    outer_faults: list[PredictionError] = []

    def watched() -> Lines:
        try:
            yield from lines
        except PredictionError as error:
            outer_faults.append(error)

    own = watched()
    outcome: Read | PredictionError
    try:
        outcome = read(own)
    except PredictionError as error:
        outcome = error
    deque(own, maxlen=0)
    if outer_faults:
        raise outer_faults[0]

    def result() -> Read:
        if isinstance(outcome, PredictionError):
            raise outcome
        return outcome

    return result
