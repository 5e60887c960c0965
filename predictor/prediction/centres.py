"""Moves motion between the two centres."""

import copy
from collections.abc import Iterable

import numpy as np

from predictor.definitions.constants import GM
from predictor.ground.elements import lengths
from predictor.ground.kernel import open_kernel
from predictor.model.errors import PredictionError
from predictor.model.names import BODIES
from predictor.model.options import Settings
from predictor.model.timescales import Floats
from predictor.native.layout import Records
from predictor.sources.state import State

# Nothing that is nearer to its centre is near the other body.
FAR_KM = 200_000.0
# An orbit with a semi-major axis under this belongs to the body.
_GRIP_KM = {"earth": 100_000.0, "moon": 15_000.0}


def other_of(centre: str) -> str:
    return BODIES[1 - BODIES.index(centre)]


def common_centre(centres: Iterable[str]) -> str:
    """A path that changes its centre is taken about the Earth."""
    distinct = set(centres)
    return distinct.pop() if len(distinct) == 1 else "earth"


def move_to_earth(states: Records, settings: Settings) -> None:
    """From the Moon, in place."""
    with open_kernel(settings.spk) as kernel:
        moon = kernel.moon_state(states["time"])
    states["position"] += moon[:3].T
    states["velocity"] += moon[3:].T


def about_the_other(
    centre: str, times: Floats, positions: Floats, velocities: Floats, settings: Settings
) -> tuple[Floats, Floats] | None:
    """None if the rows are all near their own centre, or if only an uplink table has the Moon."""
    if lengths(positions).max() < FAR_KM:
        return None
    try:
        with open_kernel(settings.spk) as kernel:
            moon = kernel.moon_state(times).T * (1 if centre == "earth" else -1)
    except PredictionError:
        return None
    return positions - moon[:, :3], velocities - moon[:, 3:]


def is_held_by(body: str, positions: Floats, velocities: Floats) -> Floats:
    """For each row, which is relative to `body`."""
    distances = np.maximum(np.linalg.norm(positions, axis=1), 1.0)
    per_axis = 2 / distances - (velocities**2).sum(1) / GM[BODIES.index(body)]
    return np.asarray(per_axis * _GRIP_KM[body] > 1)


def about_its_own_body(state: State, settings: Settings) -> State:
    """The core has the field and the air of the centre alone, so that must be the body it orbits.

    A gravity table, and the axes of a burn, tie a state to the centre that it is given about.
    """
    is_tied = settings.gravity is not None or any(burn.frame != "icrf" for burn in state.burns)
    if settings.forces != "full" or is_tied:
        return state
    rows = (np.array([state.epoch]), state.position[None], state.velocity[None])
    moved, other = about_the_other(state.centre, *rows, settings), other_of(state.centre)
    if moved is None or not is_held_by(other, *moved)[0]:
        return state
    state = copy.copy(state)
    state.position, state.velocity, state.centre = moved[0][0], moved[1][0], other
    return state
