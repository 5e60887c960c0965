"""A spacecraft that flies by more than the filter knows, and the receiver on board it."""

from bisect import bisect
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicHermiteSpline

import predictor
from predictor import Segment, State, Trajectory
from predictor.ground.packing import pack_states
from predictor.native import navigation
from predictor.native.orbit_filter import Dynamics, Fix
from predictor.prediction.requests import samples_around
from support.dynamics import product_states, to_fixed

HOUR, DAY = 3600.0, 86400.0
SPIN = np.array([0, 0, 7.292115e-5])


def weather(seed, daily=0.15):
    """The air's density over the model's, hour by hour: a level, and a random walk about it."""
    random = np.random.default_rng(seed)
    steps = random.normal(0, daily / np.sqrt(24), 24 * 40)
    return np.exp(random.uniform(-1, 1) + np.cumsum(steps))


class Truth:
    """Flown with a 20x20 field, sunlight's push, and air that changes from hour to hour."""

    def __init__(self, state, days, air=None, burns=()):
        self.start, self.stop = float(state.epoch), float(state.epoch) + days * DAY
        self.ephemeris = predictor.ephemeris_table(self.start - DAY, self.stop + 2 * DAY)
        self.dynamics = Dynamics(
            navigation.Earth(37, self.ephemeris), predictor.gravity_table(state.centre)
        )
        row, segments = np.hstack([state.position, state.velocity]), []
        cuts = sorted(
            {*np.arange(self.start, self.stop, HOUR), self.stop, *(b.time for b in burns)}
        )
        for start, stop in pairwise(cuts):
            density = 1 if air is None else air[int((start - self.start) / HOUR)]
            piece = State(
                *(start, row[:3], row[3:], state.centre),
                drag_m2_kg=state.drag_m2_kg * density,
                radiation_m2_kg=0.02,
                burns=[burn for burn in burns if burn.time == start],
            )
            times = np.linspace(start, stop, int((stop - start) / 60) + 4)
            rows = product_states(piece, times, degree=20, step_s=200, ephemeris=self.ephemeris)
            segments.append(Segment(times, rows[:, :3], rows[:, 3:], state.centre))
            row = rows[-1]
        self.trajectory = Trajectory(segments)
        self._paths = [CubicHermiteSpline(s.times, s.positions, s.velocities) for s in segments]
        self._cuts = cuts[1:-1]

    def row(self, time):
        path = self._paths[bisect(self._cuts, time)]
        return np.hstack([path(time), path(time, 1)])

    def fix(self, time, random, noise=(0.01, 5e-5), stated=(0.01, 5e-5), tag_error=0.0):
        """Earth-fixed, by ERFA and with UT1 taken as UTC. Errors are in km and km/s."""
        turn, row = to_fixed("earth", time), self.row(time)
        position = turn @ row[:3]
        velocity = turn @ row[3:] - np.cross(SPIN, position)
        noisy = (random.normal(v, e) for v, e in zip((position, velocity), noise, strict=True))
        return Fix(navigation.State(time + tag_error, *noisy), *stated)

    def log(self, times, random, **options):
        """The rows of a receiver's CSV file, under its headings."""
        rows = ["UTC,x [m],y [m],z [m],vx [m/s],vy [m/s],vz [m/s]"]
        for time in times:
            _, position, velocity = self.fix(time, random, **options).state
            numbers = (f"{1000 * number:.3f}" for number in (*position, *velocity))
            rows.append(",".join([predictor.Time(time).utc, *numbers]))
        return rows

    def table(self, step, skipped=()):
        """Of states, to uplink. Samples that are skipped leave a gap."""
        times = np.delete(np.arange(self.start, self.stop - 1, step), skipped)
        rows = np.array([self.row(time) for time in times])
        samples = samples_around(Segment(times, rows[:, :3], rows[:, 3:]), times[0], times[-1])
        samples["starts_segment"][1:] = np.diff(times) > 1.5 * step
        return pack_states(samples, int(self.trajectory.segments[0].centre == "moon"))

    def edges(self, **options):
        """Of the eclipses, in rows of start and end."""
        schedule = predictor.predict(self.trajectory, ephemeris=self.ephemeris, **options)
        return np.array([(eclipse.start, eclipse.end) for eclipse in schedule.eclipses])

    @cached_property
    def real_edges(self):
        return self.edges(shadow="real")

    @cached_property
    def light(self):
        """Real sunlight at each whole second from the start."""
        times = np.arange(self.start, self.stop)
        return predictor.illumination(
            self.trajectory, times, shadow="real", ephemeris=self.ephemeris
        )
