"""One state to propagate, and its burns."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from predictor.model.errors import PredictionError, Status
from predictor.model.fixes import FixLog, check_centre
from predictor.model.names import BURN_FRAMES, body_name, choose
from predictor.model.timescales import Time, TimeLike
from predictor.sources.numbers import checked_array
from predictor.sources.source import ROUNDING_S, Interpolator, Source


class Burn:
    """An impulse in km/s, on `icrf`, `rtn` or `tnw` axes."""

    def __init__(self, time: TimeLike, delta_v: ArrayLike, frame: str = "icrf") -> None:
        self.time = Time.of(time)
        self.delta_v = checked_array("delta-v", delta_v, (3,))
        self.frame = choose("burn frame", frame, BURN_FRAMES)


class State(Source):
    """A position (km) and velocity (km/s) relative to `centre`, on ICRF axes.

    `drag_m2_kg` and `radiation_m2_kg` are each a coefficient times area over mass. `warnings` are
    passed on to every schedule that is made from the state.
    """

    def __init__(
        self,
        epoch: TimeLike,
        position: ArrayLike,
        velocity: ArrayLike,
        centre: str = "earth",
        *,
        name: str = "",
        drag_m2_kg: float = 0.0,
        radiation_m2_kg: float = 0.0,
        burns: Iterable[Burn] = (),
        warnings: Iterable[str] = (),
    ) -> None:
        self.epoch = Time.of(epoch)
        self.position = checked_array("position", position, (3,))
        self.velocity = checked_array("velocity", velocity, (3,))
        self.centre = body_name(centre)
        self.name = name
        self.drag_m2_kg = float(checked_array("drag parameter", drag_m2_kg, ()))
        self.radiation_m2_kg = float(checked_array("radiation parameter", radiation_m2_kg, ()))
        self.burns = tuple(sorted(burns, key=lambda burn: burn.time))
        self.warnings = tuple(warnings)

    def __repr__(self) -> str:
        vectors = f"{self.position.tolist()}, {self.velocity.tolist()}"
        return f"<State {self.name!r} about the {self.centre} at {self.epoch}: {vectors}>"

    def _own_span(self) -> tuple[Time, None]:
        return self.epoch, None

    def _covered_time(self, what: str, time: Time) -> Time:
        if time < self.epoch - ROUNDING_S:
            raise PredictionError(
                f"the {what} {time} is before the state's epoch {self.epoch}", Status.ERROR_SPAN
            )
        return max(time, self.epoch)

    def _first_needed(self, start: Time) -> Time:
        return self.epoch

    def _samples_to_follow(self, start: Time, stop: Time) -> None:
        return None

    def _state_to_fly(self, start: Time, stop: Time, interpolate: Interpolator) -> "State":
        return self

    def _as_fixes(self) -> FixLog:
        check_centre(self.centre)
        row = np.hstack([self.position, self.velocity])
        return FixLog(np.array([self.epoch]), row[None], False, self.name, warnings=self.warnings)
