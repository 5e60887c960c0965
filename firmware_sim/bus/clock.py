"""The onboard clock: a counter that drifts, can jump, and starts from zero after a power cut."""

from firmware_sim.link.dictionary.layout import FINE_TICKS_PER_S, LAST_CLOCK, TICKS_PER_S
from firmware_sim.scenario.schema import Scenario
from predictor import PredictionError

_FINE_TICKS_PER_TICK = FINE_TICKS_PER_S // TICKS_PER_S
_FASTEST_RATE = 1.01


class Clock:
    def __init__(self, scenario: Scenario) -> None:
        if not 0 <= scenario.start <= LAST_CLOCK - _FASTEST_RATE * scenario.duration:
            raise PredictionError("the onboard clock counts only from 2000-01-01T12:00 to 2136")
        self.step = round((1 + scenario.navigation.clock_drift) * FINE_TICKS_PER_S)
        self._first = round(scenario.start * FINE_TICKS_PER_S)

    def ticks(self, second: int) -> int:
        return (self._first + second * self.step) % (LAST_CLOCK * FINE_TICKS_PER_S)

    def reading(self, second: int) -> float:
        """As a packet holds it."""
        return self.ticks(second) // _FINE_TICKS_PER_TICK / TICKS_PER_S

    def jump(self, seconds: float) -> None:
        self._first += round(seconds * FINE_TICKS_PER_S)

    def lose(self, second: int) -> None:
        self._first = -second * self.step
