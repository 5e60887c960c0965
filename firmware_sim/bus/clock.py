"""The onboard clock: a counter that drifts, can jump, and starts from zero after a power cut."""

from firmware_sim.scenario.schema import Scenario
from predictor import PredictionError

_TICKS = 2**32  # in a second, and seconds before it wraps


class Clock:
    def __init__(self, scenario: Scenario) -> None:
        if not 0 <= scenario.start <= _TICKS - 1.01 * scenario.duration:
            raise PredictionError("the onboard clock counts only from 2000-01-01T12:00 to 2136")
        self.step = round((1 + scenario.navigation.clock_drift) * _TICKS)
        self._first = round(scenario.start * _TICKS)

    def ticks(self, second: int) -> int:
        return (self._first + second * self.step) % _TICKS**2

    def reading(self, second: int) -> float:
        """As a packet holds it."""
        return (self.ticks(second) >> 16) / 65536

    def jump(self, seconds: float) -> None:
        self._first += round(seconds * _TICKS)

    def lose(self, second: int) -> None:
        self._first = -second * self.step
