"""The service on a spacecraft whose truth is known, a second at a time."""

from functools import cache

import numpy as np

from predictor import Burn, Status, Time
from predictor.native._core import ffi, lib
from predictor.native.service import Service
from support.orbits import orbit
from support.truth import DAY, Truth, weather

EPOCH = Time.of("2026-05-04")
WINDOW = (EPOCH - 400 * DAY, EPOCH + 3000 * DAY)
FIVE_MINUTES_BEFORE = (lib.ECL_BEFORE_ENTRY, 300.0, 1800.0)
BURN_TIME = EPOCH + 7000


@cache
def low_truth(burn_km_s=0.0, days=1.5):
    burns = [Burn(BURN_TIME, [burn_km_s, 0, 0], "tnw")] if burn_km_s else []
    return Truth(orbit(EPOCH, 6830, 0.001, 51.6, 40, drag_m2_kg=0.015), days, weather(1), burns)


def reason_name(report):
    return ffi.string(ffi.cast("ecl_reason", report.reason)).removeprefix("ECL_REASON_")


class Spacecraft:
    """Its clock reads the true time plus `clock_error`. Each second is one tick."""

    def __init__(self, truth, clock_error=0.0, slices=16, dynamics=None, **mission):
        self.truth, self.clock_error, self.slices = truth, clock_error, slices
        self.now, self.random = truth.start, np.random.default_rng(0)
        self._dynamics, self._mission = dynamics or truth.dynamics, mission
        self.notices, self.fired = [], []
        self.restart()

    def restart(self, record=None):
        self.service = Service(WINDOW, self._dynamics, **self._mission)
        assert self.service.status == Status.OK
        assert record is None or self.service.restore(record) == Status.OK

    def tick(self):
        self.now += 1
        status, self.report = self.service.tick(self.now + self.clock_error, self.slices)
        assert status == Status.OK
        if self.report.notices:
            self.notices.append((self.now, self.report.notices))
        if self.report.fired:
            self.fired.append((self.now, self.report.fired))

    def times_of(self, notice):
        return [time for time, bits in self.notices if bits & notice]

    def fix(self, delay=0.6, **options):
        return self.service.fix(self.truth.fix(self.now - delay, self.random, **options))

    def sighting(self, level=0.5):
        is_lit = self.truth.light[round(self.now - self.truth.start)] > level
        return lib.ECL_SEES_SUN if is_lit else lib.ECL_SEES_DARK

    def run(self, seconds, fix_every=0, sensor=None, each=None):
        """`sensor` is given what a sound one would see. `each` is called after every tick."""
        for second in range(round(seconds)):
            self.tick()
            if fix_every and second % fix_every == 0:
                self.fix()
            if sensor:
                assert self.service.sense(sensor(self.sighting())) == Status.OK
            if each:
                each()
        return self

    def run_until(self, time, **options):
        return self.run(time - self.now, **options)

    @property
    def is_trusted(self):
        return self.report.trust == lib.ECL_TRUST_FULL

    @property
    def reason(self):
        return reason_name(self.report)

    def worst_share(self):
        """The error of the outlook's next entry and exit, as a share of their margins."""
        status, forecast = self.service.forecast()
        assert status >= 0
        outlook, edges = forecast.outlook, self.truth.real_edges
        waits = (
            (outlook.entry_known, outlook.to_entry_s, forecast.entry_margin_s),
            (outlook.exit_known, outlook.to_exit_s, forecast.exit_margin_s),
        )
        shares = [0.0]
        for side, (is_known, wait, margin) in enumerate(waits):
            ahead = edges[edges[:, side] > self.now - margin, side] - self.now
            if is_known:
                # An edge that is within its margin of now may count as past, or as still to come.
                candidates = ahead[: 1 + np.sum(ahead <= margin)]
                shares.append(np.abs(candidates - wait).min() / margin)
            else:
                assert not np.any(ahead < outlook.horizon_s - 60), "an eclipse is missed"
        return max(shares)


def sound(sighting):
    return sighting


def blindable(sighting):
    """It cannot tell night from facing away."""
    return sighting if sighting == lib.ECL_SEES_SUN else lib.ECL_SEES_NOTHING
