"""The true orbit: DOP853 on a 20x20 field, both third bodies, drag and radiation pressure."""

import math
from collections.abc import Sequence
from operator import mul

import numpy as np
from scipy.integrate import solve_ivp

from firmware_sim.bus.bodies import EARTH_SPIN, GM, POLAR_RADIUS, RADIUS, Bodies
from firmware_sim.bus.gravity import Field
from predictor import PredictionError, State, Time
from predictor.toolkit import Floats

_PRESSURE = 1361 / 299792458 / 1e3 * 149597870.7**2
# Heights in km, and densities in kg/m^3, of the US Standard Atmosphere of 1976.
_HEIGHTS = np.array([100, 150, 200, 300, 400, 500, 600, 800, 1000, 3000])
_LOG_DENSITIES = np.log(
    [5.6e-7, 2.08e-9, 2.54e-10, 1.92e-11, 2.8e-12, 5.22e-13, 1.14e-13, 1.14e-14, 3.56e-15, 1e-20]
)


class _Forces:
    def __init__(self, state: State, bodies: Bodies) -> None:
        self._state, self._bodies = state, bodies
        self.centre = state.centre
        self._pole: list[float] = bodies.earth_pole.tolist()
        self._field = Field(state.centre)

    def height(self, position: Sequence[float]) -> float:
        centre, r = self.centre, math.hypot(*position)
        sine = sum(map(mul, position, self._pole)) / r
        return float(r - RADIUS[centre] + (RADIUS[centre] - POLAR_RADIUS[centre]) * sine**2)

    def _push(self, position: list[float], sun: list[float]) -> float:
        """Behind a soft-edged cylinder, so that the integrator meets no step."""
        distance = math.hypot(*sun)
        behind = -sum(map(mul, position, sun)) / distance
        aside = math.sqrt(max(math.hypot(*position) ** 2 - behind**2, 0))
        light = 0.5 + 0.5 * math.tanh((aside - RADIUS[self.centre]) / 100) if behind > 0 else 1
        return light * _PRESSURE * self._state.radiation_m2_kg / distance**3

    def rates(self, time: float, row: Floats) -> list[float]:
        """In plain floats, which for three numbers are much quicker than arrays."""
        x, y, z, vx, vy, vz = row.tolist()
        position, places = [x, y, z], self._bodies.places_at(time)
        sun, other = places[:3], places[3:]
        terms = [(-self._push(position, sun), sun)]
        for gm, place in ((GM["sun"], sun), (GM[self._bodies.other], other)):
            offset = [place[0] - x, place[1] - y, place[2] - z]
            terms += [
                (gm / math.hypot(*offset) ** 3, offset),
                (-gm / math.hypot(*place) ** 3, place),
            ]
        if self._state.drag_m2_kg and self.centre == "earth":
            wind = [vx + EARTH_SPIN * y, vy - EARTH_SPIN * x, vz]
            density = math.exp(np.interp(self.height(position), _HEIGHTS, _LOG_DENSITIES))
            terms.append((-500 * density * self._state.drag_m2_kg * math.hypot(*wind), wind))
        ax, ay, az = self._field.pull(row[:3], *self._bodies.equator(time)).tolist()
        for size, (dx, dy, dz) in terms:
            ax, ay, az = ax + size * dx, ay + size * dy, az + size * dz
        return [vx, vy, vz, ax, ay, az]


def _leg(forces: _Forces, row: Floats, first: float, times: Floats) -> Floats:
    """Rows at `times`, which lead away from `first`."""

    def landing(_: float, row: Floats) -> float:
        return forces.height(row[:3].tolist())

    landing.terminal = True  # type: ignore[attr-defined]
    if times[-1] == first:
        return np.tile(row, (len(times), 1))
    result = solve_ivp(
        lambda seconds, row: forces.rates(first + seconds, row),
        (0.0, times[-1] - first),
        row,
        "DOP853",
        times - first,
        events=landing,
        rtol=1e-9,
        atol=1e-9,
    )
    if result.status:
        when = Time(times[len(result.t)] if len(result.t) < len(times) else times[-1])
        raise PredictionError(f"the true orbit meets the {forces.centre.title()} by {when}")
    return np.asarray(result.y.T)


def _after(row: Floats, delta_v: Floats, frame: str) -> Floats:
    first, normal = row[:3] if frame == "rtn" else row[3:], np.cross(row[:3], row[3:])
    axes = np.eye(3) if frame == "icrf" else np.array([first, np.cross(normal, first), normal])
    return np.concatenate([row[:3], row[3:] + (delta_v / np.linalg.norm(axes, axis=1)) @ axes])


def fly(
    state: State, bodies: Bodies, times: Floats, pushes: Sequence[tuple[float, float]]
) -> Floats:
    """Rows of position and velocity. A push is a time and a change of speed along the path."""
    forces = _Forces(state, bodies)
    row, now = np.concatenate([state.position, state.velocity]), float(state.epoch)
    if now > times[0]:
        row, now = _leg(forces, row, now, times[:1])[0], times[0]
    burns = [(float(burn.time), burn.delta_v, burn.frame) for burn in state.burns]
    burns += [(time, np.array([size, 0, 0]), "tnw") for time, size in pushes]
    legs = []
    for time, delta_v, frame in sorted(burns, key=lambda burn: burn[0]):
        if time < times[-1]:
            rows = _leg(forces, row, now, np.append(times[(times >= now) & (times < time)], time))
            legs.append(rows[:-1])
            row, now = _after(rows[-1], delta_v, frame), time
    return np.vstack([*legs, _leg(forces, row, now, times[times >= now])])
