"""Makes a scenario's faults happen, each at its time. Burns and storms are the truth's to make."""

import math
from collections import deque

import numpy as np

from firmware_sim.bus.clock import Clock
from firmware_sim.bus.mission_control import MissionControl
from firmware_sim.bus.navigation import Navigator
from firmware_sim.bus.wire import spoilt
from firmware_sim.link import bench, packets
from firmware_sim.link.dictionary.labels import BENCH_REGIONS, EPHEMERIS
from firmware_sim.scenario.schema import REGIONS, Fault

# Bytes: about those of the two copies of the checkpoint, which is the usual write.
_MOST_WRITTEN = 1700
_SECOND_PIECE = 3  # Its place among an upload's commands, from 1.


def needs_bench(fault: Fault) -> bool:
    return fault.kind == "reset-in-write" or (
        fault.kind == "bit-flip" and fault.where in BENCH_REGIONS
    )


class Faults:
    def __init__(
        self,
        faults: tuple[Fault, ...],
        parts: tuple[Clock, Navigator, MissionControl],
        random: np.random.Generator,
    ) -> None:
        self._to_come = deque(sorted(faults, key=lambda fault: fault.at))
        self._clock, self._navigator, self._control = parts
        self._random = random
        self._lasting: list[Fault] = []
        self._in_prediction: list[Fault] = []
        self._next_change = 0.0
        self.active: dict[str, Fault] = {}  # those that last, by kind
        self.for_the_bench: list[bytes] = []
        self.resets = False  # at the end of this second

    def wait_from(self, second: int) -> float:
        """How long `at` would do nothing, while the outputs stay the same."""
        return self._next_change - second

    def at(self, second: int, is_predicting: bool) -> None:
        if second >= self._next_change:
            while self._to_come and self._to_come[0].at <= second:
                self._begin(self._to_come.popleft())
            self._lasting = [f for f in self._lasting if second < f.at + f.duration]
            self.active = {fault.kind: fault for fault in self._lasting}
            changes = [fault.at + fault.duration for fault in self._lasting]
            changes += [self._to_come[0].at] if self._to_come else []
            self._next_change = math.ceil(min(changes)) if changes else math.inf
        while is_predicting and self._in_prediction:
            self._strike(self._in_prediction.pop(0))

    def tear(self) -> bytes:
        return bench.fail_power_after(int(self._random.integers(_MOST_WRITTEN)))

    def _strike(self, fault: Fault) -> None:
        if fault.kind != "bit-flip":
            self.resets = True
            return
        bit = int(self._random.integers(2**32))
        if fault.where in BENCH_REGIONS:
            self.for_the_bench.append(bench.flip(fault.where, bit))
        else:
            self._control.force([packets.flip_bit(REGIONS.index(fault.where), bit)])

    def _begin(self, fault: Fault) -> None:
        table = self._control.tables[EPHEMERIS]
        match fault.kind, fault.where:
            case "navigation-outlier", _:
                self._navigator.outlier_km = fault.size
            case "clock-jump", _:
                self._clock.jump(fault.size)
            case ("reset-in-prediction", _) | ("bit-flip", "predictor"):
                self._in_prediction.append(fault)
            case "reset" | "bit-flip", _:
                self._strike(fault)
            case "reset-in-write", _:
                self.for_the_bench.append(self.tear())
            case "reset-in-upload", _:
                upload = packets.upload(EPHEMERIS, table)
                self._control.force(upload, EPHEMERIS, reset_in=_SECOND_PIECE)
            case "corrupt-upload", _:
                self._control.force(packets.upload(EPHEMERIS, spoilt(table, self._random)))
            case _:
                self._lasting.append(fault)
