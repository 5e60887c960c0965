"""The true forces: a 20x20 field, both third bodies, drag and radiation pressure."""

import numpy as np

from firmware_sim.bus.bodies import GM, RADIUS, SPIN, Bodies, dot, length
from firmware_sim.bus.gravity import field_of
from firmware_sim.bus.thermosphere import Thermosphere
from predictor import State
from predictor.toolkit import Floats

_PRESSURE = 1361 / 299792458 / 1e3 * 149597870.7**2
_ONES = np.ones(3)  # A product with these sums a few rows sooner than any other way.


class Forces:
    """Arguments and accelerations have a row for each time."""

    def __init__(self, state: State, bodies: Bodies, air: Thermosphere) -> None:
        self.bodies, self._air = bodies, air
        self._drag_m2_kg = state.drag_m2_kg if state.centre == "earth" else 0.0
        self._air_velocities = SPIN["earth"] * np.cross(bodies.earth_pole, np.eye(3))
        self._radiation_m2_kg = state.radiation_m2_kg
        self._field = field_of(state.centre)
        self.gm = self._field.gm
        self._bulge = 1.5 * self._field.j2 * self._field.radius**2
        if state.centre != "earth":
            self._bulge = 0.0  # The Moon's is no larger than the rest of its field.

    def rough(self, positions: Floats) -> Floats:
        """Most of `total` at a small part of its cost: a point mass, and the Earth's bulge."""
        pole = self.bodies.earth_pole
        inverse2, north = 1 / (positions * positions).dot(_ONES), positions.dot(pole)
        pull, bulge = -self.gm * inverse2**1.5, self._bulge * inverse2
        along_radius = pull * (1 + bulge * (1 - 5 * north * north * inverse2))
        return np.asarray(
            along_radius[:, None] * positions + (2 * pull * bulge * north)[:, None] * pole
        )

    def total(self, times: Floats, states: Floats, density: Floats) -> Floats:
        positions, to_fixed = states[:, :3], self.bodies.to_fixed(times)
        fixed = np.einsum("tij,tj->ti", to_fixed, positions)
        total = np.einsum("tij,ti->tj", to_fixed, self._field.beyond_point_mass(fixed))
        sun, other = self.bodies.sun_and_other(times)
        # The third bodies pull on the centre too.
        offsets = np.array([-positions, sun - positions, sun, other - positions, other])
        masses = [self.gm, GM["sun"], -GM["sun"], GM[self.bodies.other], -GM[self.bodies.other]]
        total += np.einsum("b,bt,bti->ti", masses, length(offsets) ** -3, offsets)
        if self._radiation_m2_kg:
            total += self._radiation(positions, sun)
        if self._drag_m2_kg:
            total += self.drag(states, density)
        return np.asarray(total)

    def density(self, times: Floats, states: Floats) -> Floats:
        """In kg/m^3, and zero for a spacecraft that feels no drag."""
        if not self._drag_m2_kg:
            return np.zeros(len(times))
        fixed = np.einsum("tij,tj->ti", self.bodies.to_fixed(times), states[:, :3])
        return self._air.density(times, fixed)

    def drag(self, states: Floats, density: Floats) -> Floats:
        wind = states[:, :3] @ self._air_velocities - states[:, 3:]
        return np.asarray((500 * self._drag_m2_kg * density * length(wind))[:, None] * wind)

    def _radiation(self, positions: Floats, sun: Floats) -> Floats:
        """Off behind a soft-edged cylinder, so that the integrator meets no step."""
        distance = length(sun)
        behind = -dot(positions, sun) / distance
        aside = np.sqrt(np.maximum(dot(positions, positions) - behind**2, 0))
        soft_edge = 0.5 + 0.5 * np.tanh((aside - RADIUS[self.bodies.centre]) / 100)
        light = np.where(behind > 0, soft_edge, 1)
        return np.asarray((-light * _PRESSURE * self._radiation_m2_kg / distance**3)[:, None] * sun)
