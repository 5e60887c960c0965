"""The accelerations that are weak or smooth enough to compute once per node."""

from ..definitions import status
from ..definitions.air import DRAG_FACTOR, REENTRY_HEIGHT
from ..definitions.constants import ASTRONOMICAL_UNIT, EARTH, EARTH_SPIN, SUN_GM
from ..definitions.request import Request, State
from .arithmetic import add, add_scaled, cross, dot, norm, weigh
from .atmosphere import air_density
from .gravity import Field, add_pull, point_mass
from .halt import Halt
from .shadow import Scene

# 1361 W/m^2 over the speed of light, as the km/s^2 that it gives to 1 m^2/kg at 1 km.
SOLAR_PRESSURE = 4.5398e-9 * ASTRONOMICAL_UNIT * ASTRONOMICAL_UNIT
# Drag that takes this share of the speed in one step ends the orbit, and defeats the step.
FATAL_SPEED_LOSS = 0.01


def _add_field(total: list[float], scene: Scene, field: Field, state: State) -> list[float]:
    x, y = scene.ephemeris.equator(scene.centre, state.time)
    axes = [x, y, scene.ephemeris.pole[scene.centre]]
    pull = field.rest([dot(state.position, axis) for axis in axes])
    return add(total, weigh(axes, pull))


def _add_sun(total: list[float], scene: Scene, state: State, push: float) -> list[float]:
    """Sunlight pushes by the same inverse square by which the Sun pulls."""
    sun, _ = scene.ephemeris.sun(scene.centre, state.time)
    total = add_pull(total, SUN_GM - push, sun, state.position)
    return add_scaled(total, point_mass(SUN_GM, sun), sun)


def _add_drag(
    total: list[float], scene: Scene, state: State, drag_m2_kg: float, duration: float
) -> list[float]:
    height = scene.height(EARTH, state.position)
    if height < REENTRY_HEIGHT:
        raise Halt(status.WARNING_REENTRY)
    wind = add_scaled(
        state.velocity, -EARTH_SPIN, cross(scene.ephemeris.pole[EARTH], state.position)
    )
    rate = DRAG_FACTOR * drag_m2_kg * air_density(height) * norm(wind)
    if rate * duration >= FATAL_SPEED_LOSS:
        raise Halt(status.WARNING_REENTRY)
    return add_scaled(total, -rate, wind)


def add_weak_forces(
    total: list[float],
    request: Request,
    scene: Scene,
    field: Field,
    state: State,
    light: float,
    duration: float,
) -> list[float]:
    """The field beyond C20, the Sun's tide, radiation pressure and drag."""
    total = _add_field(total, scene, field, state)
    total = _add_sun(total, scene, state, SOLAR_PRESSURE * request.radiation_m2_kg * light)
    if request.drag_m2_kg > 0.0 and scene.centre == EARTH:
        total = _add_drag(total, scene, state, request.drag_m2_kg, duration)
    return total
