"""How long a step may be.

The angular rate near a body is taken as the greater of speed / distance and sqrt(GM / distance^3).
Times a duration, it is about the angle that the spacecraft sweeps.
"""

from math import sqrt

from ..definitions import status
from ..definitions.constants import GM, MAX_STEP, MOTION_FULL, MOTION_SAMPLES, RADIUS
from ..definitions.request import Request, State
from .arithmetic import cross, dot, norm
from .halt import Halt

USUAL_SWEEP = 0.5
MAX_STEP_SWEEP = 0.75
# A round orbit has no sharp perigee, so its steps are half as long again, and may grow so too.
ROUND_SWEEP = 0.75
MAX_ROUND_SWEEP = 1.125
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


def _greatest_angular_rate(request: Request) -> tuple[float, bool, bool]:
    """At the two-body orbit's lowest point above ground; and if it is steady, and if round."""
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
    return sqrt(speed2) / lowest, is_steady, eccentricity < ROUND_ECCENTRICITY


def choose_step(request: Request) -> tuple[float, bool]:
    """Checks the request's step against its orbit, or chooses one.

    Also says whether the orbit is steady and nearly circular, under full forces that are smooth.
    """
    is_given = request.step_s > 0.0
    step = request.step_s if is_given else MAX_STEP
    if step > MAX_STEP:
        raise Halt(status.ERROR_STEP_TOO_LONG)
    if request.motion == MOTION_SAMPLES:
        return step, False
    rate, is_steady, is_round = _greatest_angular_rate(request)
    is_full = request.motion == MOTION_FULL
    may_change = bool(request.burns) or (is_full and not is_steady)
    # Radiation pressure stops and starts at each shadow, which only the nodes can see.
    is_round = is_round and is_full and not may_change and not request.radiation_m2_kg
    if is_given:
        if step * rate > MAX_STEP_SWEEP:
            raise Halt(status.ERROR_STEP_TOO_LONG)
        return step, is_round
    if may_change:
        step = ANY_ORBIT_STEP
    return float(int(min(step, (ROUND_SWEEP if is_round else USUAL_SWEEP) / rate))), is_round
