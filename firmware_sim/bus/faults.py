"""Makes a scenario's faults happen, each at its time."""

import math
from collections import deque

import numpy as np

from firmware_sim.bus.mission_control import EPHEMERIS, MissionControl
from firmware_sim.link import packets
from firmware_sim.link.packets import Command, Event
from firmware_sim.scenario import REGIONS, Fault

COMMAND_FAILED = "COMMAND_FAILED"
# What telemetry should show for each kind.
SIGNS = {
    "navigation-outage": [Event.NAVIGATION_SILENT.name],
    "navigation-outlier": [Event.FIX_REJECTED.name],
    "clock-jump": [Event.CLOCK_JUMPED.name],
    "lost-packets": [Event.PACKETS_LOST.name],
    "repeated-packets": [Event.PACKET_REPEATED.name],
    "cut-packets": [Event.BAD_FRAME.name],
    "corrupt-packets": [Event.BAD_FRAME.name],
    "reset-in-prediction": [Event.STARTED.name],
    "reset-in-upload": [Event.STARTED.name],
    "corrupt-upload": [COMMAND_FAILED],
    "bit-flip": [Event.MEMORY_CORRUPT.name, Event.TABLE_CORRUPT.name],
    "expired-ephemeris": [Event.ON_FALLBACK.name],
    "burn": [Event.ORBIT_CHANGED.name],
}


class Faults:
    """A burn is the truth's to make; the rest are here."""

    def __init__(
        self, faults: tuple[Fault, ...], control: MissionControl, random: np.random.Generator
    ):
        self._to_come = deque(sorted(faults, key=lambda fault: fault.at))
        self._control, self._random = control, random
        self._in_prediction: list[Command] = []
        self._link: list[Fault] = []
        self.quiet_until = 0.0  # Before this second, `at` and `on_the_link` would do nothing.
        self.clock_error = 0.0
        self.outage_until = 0.0
        self.outlier_km = 0.0

    def at(self, second: int, is_predicting: bool) -> None:
        while self._to_come and self._to_come[0].at <= second:
            self._begin(self._to_come.popleft())
        if is_predicting and self._in_prediction:
            self._control.plan_first(self._in_prediction.pop(0))
        self._link = [fault for fault in self._link if second < fault.at + fault.duration]
        self.quiet_until = self._to_come[0].at if self._to_come else math.inf
        if self._link or self._in_prediction:
            self.quiet_until = 0.0

    def _begin(self, fault: Fault) -> None:
        control, until = self._control, fault.at + fault.duration
        table = control.tables[EPHEMERIS]
        match fault.kind:
            case "navigation-outage":
                self.outage_until = max(self.outage_until, until)
            case "navigation-outlier":
                self.outlier_km = fault.size
            case "clock-jump":
                self.clock_error += fault.size
            case "reset-in-prediction":
                self._in_prediction.append(packets.restart())
            case "reset-in-upload":
                commands = packets.upload(EPHEMERIS, table)
                control.plan([*commands[:3], packets.restart(), *commands[3:]], EPHEMERIS)
            case "corrupt-upload":
                control.plan(packets.upload(EPHEMERIS, self._spoilt(table)))
            case "bit-flip":
                flip = packets.flip_bit(
                    REGIONS.index(fault.where), int(self._random.integers(2**32))
                )
                if fault.where == "predictor":
                    self._in_prediction.append(flip)
                else:
                    control.plan([flip])
            case "expired-ephemeris":
                control.withholds_until = max(control.withholds_until, until)
                control.plan(packets.upload(EPHEMERIS, control.stale_ephemeris()))
            case kind if kind.endswith("-packets"):
                self._link.append(fault)

    def _spoilt(self, data: bytes) -> bytes:
        at, bit = divmod(int(self._random.integers(8 * len(data))), 8)
        return data[:at] + bytes([data[at] ^ 1 << bit]) + data[at + 1 :]

    def on_the_link(self, sent: list[bytes]) -> tuple[list[bytes], bool]:
        """The packets as they arrive, and whether they are sound."""
        match self._link[-1].kind if self._link else "":
            case "":
                return sent, True
            case "repeated-packets":
                return [copy for packet in sent for copy in (packet, packet)], True
            case "cut-packets":
                return [packet[: self._random.integers(1, len(packet))] for packet in sent], False
            case "corrupt-packets":
                return [self._spoilt(packet) for packet in sent], False
            case _:
                return [], False
