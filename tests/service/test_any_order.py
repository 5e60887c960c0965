"""Any order of ticks, good and bad fixes, clock steps, restarts and flipped bits."""

import numpy as np
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from predictor import Status
from predictor.native._core import ffi, lib
from predictor.native.navigation import State
from support.on_board import (
    BURN_TIME,
    FIVE_MINUTES_BEFORE,
    Spacecraft,
    blindable,
    low_truth,
    sound,
)
from support.truth import DAY

# The promises of docs/flying/service.md, at 16 slices a second.
PATIENCE_S = 900
VERDICT_S = 60
RECOVERY_S = 600
FLIGHT_S_PER_DAY = 600  # More, while an estimate is flown to a fix far ahead of it.

ORBIT_S = 5700
_LONGEST_RUN_S = 2500
_WAITS = st.sampled_from([150, 150, 1])  # To see what a fault does, or to meet the next at once.
_SIZES = st.sampled_from([0.7, 3.0, 10.0, 45.0, 700.0, 5600.0, DAY, 3 * DAY, 7168 * DAY])
_SIGNED = st.builds(lambda size, sign: size * sign, _SIZES, st.sampled_from([1, -1]))


class AnyOrder(RuleBasedStateMachine):
    @initialize(
        burn=st.sampled_from([0.0, 0.0, 2e-4, 0.02]),
        clock=st.sampled_from(["right", "wrong", "uptime"]),
    )
    def launch(self, burn, clock):
        self.burn, truth = burn, low_truth(burn)
        error = {"right": 0.0, "wrong": -1234.5, "uptime": -truth.start}[clock]
        self.craft = Spacecraft(truth, error, triggers=[FIVE_MINUTES_BEFORE])
        self.craft.tick()
        self.record = None
        self.unseen_burn = BURN_TIME if burn else np.inf
        self.lies_in_a_row = 0
        self.widest_gap = 0.0
        self.was_misled = False  # Ever, which excuses a trigger.
        self.is_misled = False  # By a burn, or by bad fixes that agreed.
        self.answers = []  # The times of the good fixes since then.
        self.checks = 0
        self.recover()
        assert self.checks > 50

    def _check(self):
        craft = self.craft
        if craft.now >= self.unseen_burn:
            self.unseen_burn = np.inf
            self._mislead()
        if craft.report.fired:
            self.record = craft.service.save()[1]
        if not craft.is_trusted or round(craft.now) % 7:
            return
        self.checks += 1
        if craft.worst_share() <= 1:
            return
        if craft.now < self.unseen_burn < craft.now + ORBIT_S:
            return  # The next edges may lie beyond a burn that nobody has announced.
        assert self.is_misled, "a trusted outlook is outside its margins"
        if self.answers:
            assert (
                craft.now
                < min(self.answers[0] + PATIENCE_S, *self.answers[1:2], np.inf) + VERDICT_S
            )

    def _flight_s(self):
        return round(FLIGHT_S_PER_DAY * self.widest_gap / DAY)

    def _mislead(self):
        self.is_misled = self.was_misled = True
        self.answers = []

    def _fly(self, seconds, fix_every=0, sensor=None):
        for second in range(seconds):
            self.craft.run(1, sensor=sensor, each=self._check)
            if fix_every and second % fix_every == 0 and self.craft.fix() == Status.OK:
                self.answers.append(self.craft.now)
                self.lies_in_a_row = 0

    @rule(
        seconds=st.integers(1, _LONGEST_RUN_S),
        fix_every=st.sampled_from([0, 0, 5, 60, 600]),
        sensor=st.sampled_from([None, sound, blindable]),
    )
    def fly(self, seconds, fix_every, sensor):
        self._fly(seconds, fix_every, sensor)

    @rule(seconds=st.integers(1, 600), stuck=st.sampled_from([lib.ECL_SEES_SUN, lib.ECL_SEES_DARK]))
    def stick_the_sensor(self, seconds, stuck):
        self._fly(seconds, sensor=lambda _: stuck)

    @rule(
        kind=st.sampled_from(["place", "speed", "tag", "stale", "zeros", "nan"]),
        size=_SIGNED,
        count=st.sampled_from([1, 1, 2, 2, 3, 7]),
        wait=_WAITS,
    )
    def bad_fixes(self, kind, size, count, wait):
        craft = self.craft
        for _ in range(count):
            self._fly(30)
            delay = min(abs(size) + 2, craft.now - craft.truth.start) if kind == "stale" else 0.6
            fix = craft.truth.fix(craft.now - delay, craft.random)
            time, position, velocity = fix.state
            state = {
                "place": State(time, position + size / 3, velocity),
                "speed": State(time, position, velocity + size / 3000),
                "tag": State(time + size + 2 * np.sign(size), position, velocity),
                "stale": fix.state,
                "zeros": State(time, [0] * 3, [0] * 3),
                "nan": State(time, position * np.nan, velocity),
            }[kind]
            if craft.service.fix(fix._replace(state=state)) == Status.OK:
                if kind == "tag" and abs(size) < 4 * DAY:
                    self.widest_gap = max(self.widest_gap, abs(size))
                self.lies_in_a_row += 1
                # A restart hides a step, so the clock can then bear a stale fix out.
                is_borne_out = (
                    craft.reason == "RESTARTED" and abs(state.time - craft.report.time) < 5
                )
                needed = 3 if craft.is_trusted else 1 if is_borne_out else 2
                if self.lies_in_a_row >= needed or self.is_misled:
                    self._mislead()
        self._fly(wait)

    @rule(size=_SIGNED, wait=_WAITS)
    def step_the_clock(self, size, wait):
        self.craft.clock_error += size
        self._fly(wait)

    @rule()
    def save(self):
        self.record = self.craft.service.save()[1]

    @rule(
        clock=st.sampled_from(["kept", "lost", "stepped"]),
        size=_SIGNED,
        off_s=st.integers(1, 900),
        wait=_WAITS,
    )
    def restart(self, clock, size, off_s, wait):
        craft = self.craft
        craft.now += off_s
        craft.clock_error = {"kept": craft.clock_error, "lost": -craft.now}.get(
            clock, craft.clock_error + size
        )
        craft.restart(self.record)
        if self.was_misled:  # The record may be from then.
            self._mislead()
        self._fly(1)
        assert not craft.is_trusted
        self._fly(wait)

    @rule(
        part=st.sampled_from(["handle"] * 3 + ["events", "eclipses", "margins"]),
        seed=st.integers(0),
    )
    def flip(self, part, seed):
        memory = ffi.buffer(getattr(self.craft.service, part))
        byte, bit = divmod(int(np.random.default_rng(seed).integers(8 * len(memory))), 8)
        memory[byte] = bytes([ord(memory[byte]) ^ 1 << bit])
        self._fly(1)

    @rule()
    def recover(self):
        """A good run of fixes always restores trust, unless there is a burn in it."""
        self._fly(RECOVERY_S + self._flight_s(), fix_every=30)
        # A small burn takes a while to show, and only then does the recovery from it begin.
        if not (self.burn and 0 <= self.craft.now - BURN_TIME < 4 * RECOVERY_S):
            assert self.craft.is_trusted, self.craft.reason
            self.is_misled = False

    def teardown(self):
        if hasattr(self, "craft") and not self.was_misled:
            starts = self.craft.truth.real_edges[:, 0]
            warned = [np.searchsorted(starts, time - 70) for time, _ in self.craft.fired]
            assert len(set(warned)) == len(warned), "a trigger fired twice for one eclipse"


def test_a_trusted_outlook_is_right_and_good_fixes_restore_trust():
    # A history takes most of a second, which is too slow to shrink.
    examples = settings.default.max_examples // 2
    chosen = settings(max_examples=examples, stateful_step_count=20, phases=[Phase.generate])
    run_state_machine_as_test(AnyOrder, settings=chosen)
