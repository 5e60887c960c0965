"""What a prediction asks of a source, of whatever kind.

The core can follow samples or fly a state, so a source says how it becomes each. The questions have
private names because the classes that answer them are public.
"""

from abc import abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING

from predictor.model.fixes import FixLog
from predictor.model.timescales import Floats, Time

if TYPE_CHECKING:
    from predictor.sources.state import State
    from predictor.sources.trajectory import Trajectory

# Times are printed to the millisecond, so one that is pasted back may be this far outside a source.
ROUNDING_S = 1e-3

# A trajectory's state at a time, as the core interpolates it.
Interpolator = Callable[["Trajectory", Time], "State"]
# The warnings on a flight, from its times, positions and velocities.
FlightCheck = Callable[[Floats, Floats, Floats], list[str]]


class Source:
    """mypy enforces what is abstract. `ABC` would clash with the metaclass of a user's subclass."""

    name: str
    warnings: tuple[str, ...]

    @abstractmethod
    def _own_span(self) -> tuple[Time, Time | None]:
        """Where a prediction starts by default, and where the source ends, if it does."""

    def _covered_time(self, what: str, time: Time) -> Time:
        """`time`, if the source covers it. Otherwise an error, which calls the time `what`."""
        return time

    def _first_needed(self, start: Time) -> Time:
        """The time from which the work for a prediction from `start` begins."""
        return start

    @abstractmethod
    def _samples_to_follow(self, start: Time, stop: Time) -> "Trajectory | None":
        """To follow over a span, with the source's warnings; or None if it can only be flown."""

    @abstractmethod
    def _state_to_fly(self, start: Time, stop: Time, interpolate: Interpolator) -> "State":
        """At or before `start`, with the source's warnings."""

    def _flight_check(self) -> FlightCheck | None:
        """For a source whose own model is better than a flight from one of its states."""
        return None

    @abstractmethod
    def _as_fixes(self) -> FixLog:
        """Its states as a receiver's fixes, or an error if they cannot be."""


def samples_of(source: Source, start: Time, stop: Time) -> "Trajectory | None":
    """For the simulator, whose truth follows or flies a source by itself."""
    return source._samples_to_follow(start, stop)
