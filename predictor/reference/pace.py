"""How long a step may be.

The pace of motion near a body is the greater of speed / distance and sqrt(GM / distance^3); times a
duration, it is about the angle that the spacecraft sweeps.
"""

from math import sqrt

from ..definitions import status
from ..definitions.constants import GM, MAX_STEP, MOTION_FULL, MOTION_SAMPLES, RADIUS
from ..definitions.request import Request, State
from .arithmetic import cross, dot, norm
from .halt import Halt

USUAL_SWEEP = 0.5
MAX_STEP_SWEEP = 0.75
# A round orbit has no sharp perigee, so its steps may sweep this much more.
ROUND_STRIDE = 1.5
ROUND_ECCENTRICITY = 0.1
# Serves a pass that skims either body at its escape speed.
ANY_ORBIT_STEP = 225.0
# Beyond these distances the Sun or the other body can remake an orbit.
STEADY_REACH = (50000.0, 5000.0)


def sweeps_past(body: int, state: State, duration: float, limit: float) -> bool:
    """Whether `duration` sweeps more than `limit` at a state that is relative to `body`."""
    distance2 = dot(state.position, state.position)
    allowed = limit * limit * distance2
    travel2 = duration * duration * dot(state.velocity, state.velocity)
    fall = duration * duration * GM[body]
    return travel2 > allowed or fall * fall > allowed * allowed * distance2


def _fastest_pace(request: Request) -> tuple[float, bool, bool]:
    """The pace at the two-body orbit's lowest point above ground; if it is steady; if round."""
    body, state = request.centre, request.state
    gm = GM[body]
    twice_energy = dot(state.velocity, state.velocity) - 2.0 * gm / norm(state.position)
    momentum = cross(state.position, state.velocity)
    semi_latus = dot(momentum, momentum) / gm
    eccentricity = sqrt(max(1.0 + twice_energy * semi_latus / gm, 0.0))
    periapsis = semi_latus / (1.0 + eccentricity)
    lowest = max(periapsis, RADIUS[body])
    speed2 = max(twice_energy + 2.0 * gm / lowest, gm / lowest)
    is_steady = twice_energy * (STEADY_REACH[body] + periapsis) < -2.0 * gm
    is_smooth = request.motion == MOTION_FULL and not (request.burns or request.radiation_m2_kg)
    return (
        sqrt(speed2) / lowest,
        is_steady,
        is_steady and is_smooth and eccentricity < ROUND_ECCENTRICITY,
    )


def stride_of(request: Request) -> float:
    """How much more than is usual a step may sweep."""
    return ROUND_STRIDE if _fastest_pace(request)[2] else 1.0


def choose_step(request: Request) -> float:
    """Checks the request's step against its orbit, or chooses one."""
    step = request.step_s if request.step_s > 0.0 else MAX_STEP
    if step > MAX_STEP:
        raise Halt(status.ERROR_STEP_TOO_LONG)
    if request.motion == MOTION_SAMPLES:
        return step
    pace, is_steady, _ = _fastest_pace(request)
    if request.step_s > 0.0:
        if step * pace > MAX_STEP_SWEEP:
            raise Halt(status.ERROR_STEP_TOO_LONG)
        return step
    if request.burns or (request.motion == MOTION_FULL and not is_steady):
        step = ANY_ORBIT_STEP
    return float(int(min(step, stride_of(request) * USUAL_SWEEP / pace)))
