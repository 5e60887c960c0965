"""Checks on everything that comes from outside, other than tables."""

from math import isfinite

from ..definitions import status
from ..definitions.constants import (
    BODIES,
    EARTH,
    EARTH_POLAR,
    FRAME_ICRF,
    FRAME_RTN,
    FRAME_TNW,
    MAX_AREA_TO_MASS,
    MAX_ATMOSPHERE,
    MAX_BURNS,
    MAX_DISTANCE,
    MAX_SPEED,
    MAX_TIME,
    MIN_STEP,
    MOON,
    MOTION_FULL,
    MOTION_KEPLER,
    MOTION_SAMPLES,
    RADIUS,
    SHADOW_CYLINDER,
    SHADOW_ELLIPSOID,
    SHADOW_REAL,
    SHADOW_SPHERE,
)
from ..definitions.request import Request, State
from .arithmetic import dot, norm
from .halt import Halt

MAX_THRESHOLD = 1.0 - 2.0**-53  # the last number under 1
MAX_SAMPLES = 0x7FFFFFFF
ZERO_DISTANCE_SQUARED = 1.0e-12  # a millimetre from the centre


def _check_finite(numbers: list[float]) -> None:
    if not all(isfinite(x) for x in numbers):
        raise Halt(status.ERROR_NOT_FINITE)


def _check_number(x: float, low: float, high: float) -> None:
    _check_finite([x])
    if not low <= x <= high:
        raise Halt(status.ERROR_OUT_OF_RANGE)


def is_in_range(state: State) -> bool:
    return (
        dot(state.position, state.position) <= MAX_DISTANCE * MAX_DISTANCE
        and dot(state.velocity, state.velocity) <= MAX_SPEED * MAX_SPEED
    )


def check_state(state: State) -> None:
    if not is_in_range(state):
        _check_finite(state.position + state.velocity)
        raise Halt(status.ERROR_OUT_OF_RANGE)
    if dot(state.position, state.position) < ZERO_DISTANCE_SQUARED:
        raise Halt(status.ERROR_ZERO_POSITION)
    _check_number(state.time, -MAX_TIME, MAX_TIME)


def check_scene(request: Request) -> None:
    if request.centre not in BODIES:
        raise Halt(status.ERROR_CENTRE)
    if request.shadow not in (SHADOW_ELLIPSOID, SHADOW_SPHERE, SHADOW_CYLINDER, SHADOW_REAL):
        raise Halt(status.ERROR_ARGUMENT)
    _check_number(
        request.atmosphere_km, 0.0, 0.0 if request.shadow == SHADOW_REAL else MAX_ATMOSPHERE
    )


def _check_burns(request: Request) -> None:
    if len(request.burns) > MAX_BURNS:
        raise Halt(status.ERROR_BURNS)
    previous = request.state.time
    for burn in request.burns:
        _check_finite([burn.time])
        _check_finite(burn.delta_v)
        if (
            burn.time < previous
            or burn.frame not in (FRAME_ICRF, FRAME_RTN, FRAME_TNW)
            or dot(burn.delta_v, burn.delta_v) > MAX_SPEED * MAX_SPEED
        ):
            raise Halt(status.ERROR_BURNS)
        previous = burn.time


def _check_flight(request: Request) -> None:
    check_state(request.state)
    _check_number(request.drag_m2_kg, 0.0, MAX_AREA_TO_MASS)
    _check_number(request.radiation_m2_kg, 0.0, MAX_AREA_TO_MASS)
    # The thin shell up to the true surface needs the pole; the search checks that.
    if norm(request.state.position) < (EARTH_POLAR if request.centre == EARTH else RADIUS[MOON]):
        raise Halt(status.ERROR_INSIDE_BODY)
    if request.state.time > request.start:
        raise Halt(status.ERROR_SPAN)
    _check_burns(request)


def check_request(request: Request) -> None:
    check_scene(request)
    _check_number(request.start, -MAX_TIME, MAX_TIME)
    _check_number(request.stop, -MAX_TIME, MAX_TIME)
    _check_number(request.step_s, MIN_STEP if request.step_s > 0.0 else 0.0, float("inf"))
    _check_number(request.threshold, 0.0, MAX_THRESHOLD)
    if request.stop <= request.start:
        raise Halt(status.ERROR_SPAN)
    if request.motion == MOTION_SAMPLES:
        if request.sample_count > MAX_SAMPLES:
            raise Halt(status.ERROR_OUT_OF_RANGE)
    elif request.motion in (MOTION_FULL, MOTION_KEPLER):
        _check_flight(request)
    else:
        raise Halt(status.ERROR_ARGUMENT)
