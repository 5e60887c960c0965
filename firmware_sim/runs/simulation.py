"""The loop: each second the bus tells the flight computer what it senses, and obeys the answer."""

import time
from bisect import bisect
from collections.abc import Callable

import numpy as np

from firmware_sim.bus.clock import Clock
from firmware_sim.bus.faults import Faults, needs_bench
from firmware_sim.bus.hardware import SENSOR_THRESHOLD, Hardware, Projection
from firmware_sim.bus.mission_control import MissionControl
from firmware_sim.bus.navigation import Navigator
from firmware_sim.bus.truth import Truth
from firmware_sim.bus.wire import Wire
from firmware_sim.ground_system.port import Port
from firmware_sim.link import bench, packets
from firmware_sim.link.packets import Outputs
from firmware_sim.link.session import PATIENCE_S, Session
from firmware_sim.runs.computer import Computer
from firmware_sim.runs.log import OFF, Log
from firmware_sim.scenario.schema import Scenario
from predictor import PredictionError

_STARTING_S = 5
_HOUSEKEEPING_S = 60
_MOST_STRIDE_S = 3600  # through a brownout
_PROGRESS_EVERY_S = 64
_NO_OUTPUTS = Outputs(mode=OFF)


class Simulation:
    def __init__(
        self,
        scenario: Scenario,
        truth: Truth,
        session: Session,
        policy: str,
        port: Port | None = None,
    ) -> None:
        for fault in scenario.faults:
            if needs_bench(fault) and not session.has_bench:
                raise PredictionError(
                    f"the fault at {fault.at:g} s needs the test bench, and the target has none"
                )
        noise, chance, static = np.random.default_rng(scenario.seed).spawn(3)
        self.log, self._light = Log(), truth.light
        self._is_lit = truth.light > SENSOR_THRESHOLD
        self._dawns_and_dusks = [*(np.flatnonzero(np.diff(self._is_lit)) + 1).tolist(), np.inf]
        self._clock, self._wire = Clock(scenario), Wire(static)
        self._hardware = Hardware(scenario.power, scenario.thermal)
        self._navigator = Navigator(scenario.navigation, truth, noise)
        self._control = MissionControl(scenario, truth.centre, policy)
        parts = (self._clock, self._navigator, self._control)
        self._faults = Faults(scenario.faults, parts, chance)
        self._computer = Computer(session, self._control, self.log, port)
        self._port = port
        # A recording has a packet for each cycle, so that it plays to any target.
        self._has_bursts = session.has_bench and session.transcript is None
        self._starts_at: int | None = None  # while the computer is off

    def _project(self, second: int, seconds: float, outputs: Outputs) -> Projection:
        stop = int(min(second + seconds, len(self._light) - 1))
        return self._hardware.project(self._light[second:stop].tolist(), outputs)

    def _follow(self, projection: Projection, seconds: int) -> int:
        hardware, log, was_on = self._hardware, self.log, self._hardware.is_on
        hardware.follow(projection, seconds)
        log.charges.fromlist(projection.charges[1 : seconds + 1])
        log.temperatures.fromlist(projection.temperatures_k[1 : seconds + 1])
        log.modes.fromlist([projection.outputs.mode] * seconds)
        if was_on and not hardware.is_on:
            log.brownout_seconds.append(len(log.modes))
        return seconds

    def _sees_sun(self, second: int) -> bool:
        active = self._faults.active
        if "sensor-stuck-dark" in active:
            return False
        return "sensor-stuck-lit" in active or bool(self._is_lit[second])

    def _cut_power(self, second: int) -> None:
        self._starts_at = second + _STARTING_S
        self._clock.lose(second)
        self._wire.empty()

    def _packets(self, second: int, projection: Projection) -> list[bytes]:
        clock = self._clock.reading(second)
        is_in_contact = self._control.next_contact(second) == second
        readings = packets.readings(projection.charges, projection.temperatures_k)
        charge, centikelvin = readings[0].tolist()
        sent = (
            self._control.packet_due(second),
            *(self._port.commands() if self._port else ()),
            self._navigator.fix(second, clock, is_in_contact, self._faults.active),
            packets.cycle(second, clock, charge, centikelvin, self._sees_sun(second)),
        )
        return [packet for packet in sent if packet]

    def _run_one(self, second: int) -> int:
        """The computer works meanwhile, so its answer acts from the next second."""
        computer, faults = self._computer, self._faults
        projection = self._project(second, 1, computer.outputs)
        sent = self._packets(second, projection)
        loses_power = projection.switches or faults.resets or self._control.resets
        if loses_power and computer.has_bench:
            faults.for_the_bench.append(faults.tear())
        while faults.for_the_bench:
            computer.tell_the_bench(faults.for_the_bench.pop(0), second)
        if self._wire.is_clear(faults.active):
            computer.run_cycle(sent, second)
        else:
            computer.run_unsure_second(self._wire.carry(second, sent, faults.active), second)
        if loses_power or computer.has_lost_power:
            self._cut_power(second + 1)
        return self._follow(projection, 1)

    def _quiet_seconds(self, second: int) -> float:
        """For how long there is nothing to send but cycles that see the same light."""
        faults = self._faults
        if faults.resets or faults.for_the_bench or not self._wire.is_clear(faults.active):
            return 0
        # Housekeeping ends a burst, so what lies beyond it would be worked out for nothing.
        last_heard = self.log.housekeeping[-1].second if self.log.housekeeping else -1
        return min(
            _HOUSEKEEPING_S - (second - last_heard - 1) % _HOUSEKEEPING_S,
            faults.wait_from(second),
            self._navigator.wait_from(second),
            self._control.wait_from(second),
            self._dawns_and_dusks[bisect(self._dawns_and_dusks, second)] - second,
        )

    def _run_many(self, second: int, most: float) -> int:
        projection = self._project(second, most, self._computer.outputs)
        count = projection.seconds - projection.switches
        if count == 0:
            return self._run_one(second)
        readings = packets.readings(projection.charges, projection.temperatures_k)[:count]
        clock = (self._clock.ticks(second), self._clock.step)
        burst = bench.burst(second, clock, readings, self._sees_sun(second))
        count = self._computer.run_burst(burst, second)
        if self._computer.has_lost_power:
            self._cut_power(second + count)
        return self._follow(projection, count)

    def _advance(self, second: int, may_skip: bool) -> int:
        """Returns by how many seconds."""
        faults, is_off = self._faults, self._starts_at is not None
        faults.at(second, not is_off and self._computer.outputs.is_predicting)
        if self._starts_at is not None:
            if second < self._starts_at or not self._hardware.is_on:
                faults.resets = False
                span = 1 if self._hardware.is_on else min(faults.wait_from(second), _MOST_STRIDE_S)
                projection = self._project(second, span if may_skip else 1, _NO_OUTPUTS)
                return self._follow(projection, projection.seconds)
            self._starts_at = None
            self._computer.power_on(second)
        quiet = self._quiet_seconds(second) if may_skip and self._has_bursts else 0
        return self._run_many(second, quiet) if quiet > 1 else self._run_one(second)

    def run(
        self, speed: float | None = None, progress: Callable[[float], None] | None = None
    ) -> Log:
        """In lock-step, or paced at `speed` times real time."""
        duration, misses, second, shown = len(self._light) - 1, 0, 0, 0
        try:
            for command in self._control.before_launch():
                self._computer.command(command, 0)
            if self._port:
                self._computer.reset_ground_count(0)
            began = time.monotonic()
            while second < duration:
                if speed:
                    time.sleep(max(began + second / speed - time.monotonic(), 0))
                second += self._advance(second, may_skip=not speed)
                if speed:
                    misses += time.monotonic() > began + second / speed
                if progress and second >= shown + _PROGRESS_EVERY_S:
                    shown = second
                    progress(second / duration)
        except TimeoutError:
            raise PredictionError(
                f"the flight computer gave no answer for {PATIENCE_S:g} s, at second {second}"
            ) from None
        self.log.deadline_misses = misses if speed else None
        self.log.payload_s, self.log.heater_s = self._hardware.payload_s, self._hardware.heater_s
        return self.log
