"""Impulsive burns."""

from ..definitions import status
from ..definitions.constants import FRAME_ICRF, FRAME_RTN
from ..definitions.request import Burn, State
from .arithmetic import add, cross, norm, scale, weigh
from .halt import Halt

LEAST_MOMENTUM = 1.0e-6


def _axes(frame: int, state: State) -> list[list[float]]:
    normal = cross(state.position, state.velocity)
    momentum = norm(normal)
    if momentum < LEAST_MOMENTUM:
        raise Halt(status.ERROR_BURNS)  # Radial motion has no orbit axes.
    normal = scale(1.0 / momentum, normal)
    first = state.position if frame == FRAME_RTN else state.velocity
    first = scale(1.0 / norm(first), first)
    return [first, cross(normal, first), normal]


def apply_burn(burn: Burn, state: State) -> State:
    delta_v = burn.delta_v
    if burn.frame != FRAME_ICRF:
        delta_v = weigh(_axes(burn.frame, state), delta_v)
    return State(state.time, state.position, add(state.velocity, delta_v))
