"""Makes the fixes: a receiver's on board, or the ground's while there is contact."""

import numpy as np

from firmware_sim.bus.truth import Truth
from firmware_sim.link import packets
from firmware_sim.link.dictionary.labels import NAVIGATION_APID
from firmware_sim.scenario.schema import Fault, Navigation
from predictor import PredictionError


class Navigator:
    def __init__(self, navigation: Navigation, truth: Truth, noise: np.random.Generator) -> None:
        self._truth, self._noise = truth, noise
        self._errors = (navigation.position_error, navigation.velocity_error)
        self._interval = round(navigation.interval)
        self._is_receiver = navigation.source == "receiver"
        self._sent = 0
        self.outlier_km = 0.0  # of the next fix
        if self._is_receiver and truth.centre != "earth":
            raise PredictionError('navigation.source = "receiver" needs an orbit about the Earth')

    def wait_from(self, second: int) -> int:
        return -second % self._interval

    def fix(
        self, second: int, clock: float, is_in_contact: bool, faults: dict[str, Fault]
    ) -> bytes | None:
        if self.wait_from(second) or "navigation-outage" in faults:
            return None
        if not (self._is_receiver or is_in_contact):
            return None
        truth = self._truth
        state = truth.earth_fixed(second) if self._is_receiver else truth.states[second]
        state = state + self._noise.normal(size=6) * np.repeat(self._errors, 3)
        state[:3] += self.outlier_km / 3**0.5
        self.outlier_km = 0.0
        time = truth.times[second]
        if "wrong-time-fixes" in faults:
            time += faults["wrong-time-fixes"].size
        if "no-lock" in faults:
            state[:] = 0
        make = packets.receiver_fix if self._is_receiver else packets.fix
        self._sent += 1
        command = make(clock, time, state.tolist(), self._errors)
        return command.packed(self._sent, NAVIGATION_APID)
