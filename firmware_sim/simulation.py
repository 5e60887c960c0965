"""The loop: each second the bus tells the flight computer what it senses, and obeys the answer."""

import time
from collections.abc import Callable

import numpy as np

from firmware_sim.bus.faults import Faults
from firmware_sim.bus.hardware import SENSOR_THRESHOLD, Hardware
from firmware_sim.bus.mission_control import EPHEMERIS, GRAVITY, MissionControl, parameters
from firmware_sim.bus.truth import Truth
from firmware_sim.link import packets
from firmware_sim.link.framing import frame
from firmware_sim.link.packets import Event, Outputs, Report
from firmware_sim.link.session import PATIENCE_S, Session
from firmware_sim.log import Log
from firmware_sim.scenario import Scenario
from predictor import PredictionError

POLICIES = ("predictive", "reactive")
_LAST_CLOCK = 2.0**32 - 1


class Simulation:
    def __init__(self, scenario: Scenario, truth: Truth, session: Session) -> None:
        self._scenario, self._truth, self._session = scenario, truth, session
        self._noise, chance = np.random.default_rng(scenario.seed).spawn(2)
        self._hardware = Hardware(scenario.power, scenario.thermal)
        self._control = MissionControl(scenario, truth.centre)
        self._faults = Faults(scenario.faults, self._control, chance)
        self._outputs = Outputs()
        self._fix_interval = round(scenario.navigation.interval)
        self._start, self._clock_rate = float(scenario.start), 1 + scenario.navigation.clock_drift
        self._fixes = 0
        self._was_on = True
        self.log = Log()

    def _hear(self, packet: bytes, second: int) -> Report | None:
        report = packets.report_in(packet)
        if report is None:
            self.log.damaged_reports += 1
        else:
            self.log.hear(report, second)
            self._control.hear(report, second)
        return report

    def _commission(self, policy: str) -> None:
        """Before the first cycle: parameters and tables."""
        control, settings = self._control, parameters(self._scenario, self._truth.centre, policy)
        control.plan([packets.set_parameter(number, value) for number, value in settings.items()])
        for slot in (EPHEMERIS, GRAVITY):
            control.renew(slot)
        while packet := control.packet_due(0):
            self._session.send(frame(packet))
            deadline = time.monotonic() + PATIENCE_S
            report = None
            while not (report and report.is_answer):
                report = self._hear(self._session.receive(deadline), 0)
            if report.subtype != 7:
                raise PredictionError(f"the flight computer refused {packet[:16].hex()}...")

    def _fix(self, second: int, clock: float) -> bytes:
        navigation, faults = self._scenario.navigation, self._faults
        errors = (navigation.position_error, navigation.velocity_error)
        state = self._truth.states[second] + self._noise.normal(size=6) * np.repeat(errors, 3)
        state[:3] += faults.outlier_km / 3**0.5
        faults.outlier_km = 0.0
        self._fixes += 1
        fix = packets.fix(clock, self._truth.times[second], state.tolist(), errors)
        return fix.packed(self._fixes, packets.NAVIGATION_APID)

    def _clock(self, second: int) -> float:
        clock = self._start + second * self._clock_rate + self._faults.clock_error
        if not 0 <= clock <= _LAST_CLOCK:
            raise PredictionError("the onboard clock counts only from 2000-01-01T12:00 to 2136")
        return clock

    def _cycle_packet(self, second: int, light: float) -> bytes:
        hardware, clock = self._hardware, self._clock(second)
        return packets.cycle(
            second, clock, hardware.charge, hardware.temperature_k, light > SENSOR_THRESHOLD
        )

    def _packets(self, second: int, light: float) -> list[bytes]:
        command = self._control.packet_due(second)
        sent = [command] if command else []
        if second % self._fix_interval == 0 and second >= self._faults.outage_until:
            sent.append(self._fix(second, self._clock(second)))
        return [*sent, self._cycle_packet(second, light)]

    def _await_outputs(self, second: int) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while True:
            packet = self._session.receive(deadline)
            answer = packets.outputs_in(packet)
            if answer is None:
                self._hear(packet, second)
            elif answer[0] == second & packets.SEQUENCE_MASK:
                self._outputs = answer[1]
                return

    def _await_complaints(self, second: int, count: int) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while count:
            report = self._hear(self._session.receive(deadline), second)
            count -= bool(report and report.event == Event.BAD_FRAME)

    def _send_all(self, second: int, light: float) -> int | None:
        """Returns how many damaged packets arrived, or None if the cycle's packet was sound."""
        is_on = self._hardware.is_on
        if is_on and not self._was_on:
            self._control.plan_first(packets.restart())
        self._was_on = is_on
        self._faults.at(second, self._outputs.is_predicting)
        if not is_on:
            self._outputs = Outputs(mode=-1)
            return 0
        arriving, is_sound = self._faults.on_the_link(self._packets(second, light))
        if arriving:
            self._session.send(b"".join(map(frame, arriving)))
        return None if is_sound else len(arriving)

    def _cycle(self, second: int, light: float) -> None:
        hardware, log, damaged = self._hardware, self.log, None
        is_quiet = second < self._faults.quiet_until and second % self._fix_interval
        if is_quiet and hardware.is_on and self._was_on and not self._control.procedures:
            self._session.send(frame(self._cycle_packet(second, light)))
        else:
            damaged = self._send_all(second, light)
        # The computer works meanwhile, so its answer acts from the next second.
        hardware.run_one_second(light, self._outputs)
        log.charges.append(hardware.charge)
        log.temperatures.append(hardware.temperature_k)
        log.modes.append(self._outputs.mode)
        if damaged is None:
            self._await_outputs(second)
        else:
            self._await_complaints(second, damaged)

    def run(
        self,
        policy: str,
        speed: float | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> Log:
        """In lock-step, or paced at `speed` times real time."""
        lights, misses, second = self._truth.light[:-1].tolist(), 0, 0
        try:
            self._commission(policy)
            began = time.monotonic()
            for second, light in enumerate(lights):
                if speed:
                    time.sleep(max(began + second / speed - time.monotonic(), 0))
                self._cycle(second, light)
                if speed:
                    misses += time.monotonic() > began + (second + 1) / speed
                if progress and second % 64 == 0:
                    progress(second / len(lights))
        except TimeoutError:
            raise PredictionError(
                f"the flight computer gave no answer for {PATIENCE_S:g} s, at second {second}"
            ) from None
        self.log.deadline_misses = misses if speed else None
        self.log.brownouts, self.log.payload_s = self._hardware.brownouts, self._hardware.payload_s
        return self.log
