"""The true orbit, from a state through its burns, unless it comes down."""

from collections.abc import Sequence

import numpy as np

from firmware_sim.bus import picard
from firmware_sim.bus.bodies import length
from firmware_sim.bus.forces import Forces
from predictor import Burn, PredictionError, State, Time
from predictor.toolkit import Floats

_LOW_KM = 150.0
# Half of gravity. Every re-entry passes this, and the slow fall that follows is not worth flying.
_MOST_DRAG_KM_S2 = 0.005


def velocity_change(state: Floats, burn: Burn) -> Floats:
    """On ICRF axes, for the position and velocity just before the burn."""
    if burn.frame == "icrf":
        return burn.delta_v
    first, normal = state[:3] if burn.frame == "rtn" else state[3:], np.cross(state[:3], state[3:])
    if not normal.any():
        raise PredictionError(f"the burn at {burn.time} has no axes: the orbit has no plane")
    axes = np.array([first, np.cross(normal, first), normal])
    return np.asarray((burn.delta_v / length(axes)) @ axes)


def _heights(forces: Forces, times: Floats, states: Floats) -> dict[str, Floats]:
    bodies, positions = forces.bodies, states[:, :3]
    offsets = {bodies.centre: positions, bodies.other: positions - bodies.sun_and_other(times)[1]}
    return {name: bodies.height(name, offset) for name, offset in offsets.items()}


def _check_aloft(forces: Forces, times: Floats, states: Floats) -> None:
    for name, heights in _heights(forces, times, states).items():
        if (heights < 0).any():
            when = Time(times[np.argmax(heights < 0)])
            raise PredictionError(f"the true orbit meets the {name.title()} by {when}")


def _check_not_falling(forces: Forces, times: Floats, states: Floats) -> None:
    falling = length(forces.drag(states, forces.density(times, states))) > _MOST_DRAG_KM_S2
    if falling.any():
        when = Time(times[np.argmax(falling)])
        raise PredictionError(f"the true orbit meets the Earth: it re-enters by {when}")


def _leg(
    forces: Forces, state: Floats, start: float, stop: float, times: Floats, rows: Floats
) -> Floats:
    """The state at `stop`. On the way, it fills the rows for those of `times` that it passes."""
    for arc in picard.arcs(forces, state, start, stop):
        heights = _heights(forces, arc.node_times, arc.node_states)
        if min(map(np.min, heights.values())) < _LOW_KM:
            # A graze can fall between two nodes.
            seconds = np.linspace(arc.start, arc.stop, int(abs(arc.stop - arc.start)) + 2)
            _check_aloft(forces, seconds, arc.states_at(seconds))
            _check_not_falling(forces, arc.node_times, arc.node_states)
        passed = slice(*np.searchsorted(times, [arc.start, arc.stop]))
        rows[passed] = arc.states_at(times[passed])
        state = arc.node_states[-1]
    return state


def fly(state: State, forces: Forces, times: Floats, burns: Sequence[Burn]) -> Floats:
    """Rows of position and velocity. The row at the time of a burn is the state after it."""
    rows = np.empty((len(times), 6))
    row, now = np.concatenate([state.position, state.velocity]), float(state.epoch)
    if not state.position.any():
        raise PredictionError(f"the true orbit meets the {state.centre.title()} by {state.epoch}")
    for check in (_check_aloft, _check_not_falling):
        check(forces, np.array([now]), row[None])
    if now > times[0]:
        row, now = _leg(forces, row, now, times[0], times[:0], rows), times[0]
    for burn in sorted([*state.burns, *burns], key=lambda burn: burn.time):
        if burn.time < times[-1]:
            row, now = _leg(forces, row, now, burn.time, times, rows), burn.time
            row = np.concatenate([row[:3], row[3:] + velocity_change(row, burn)])
    rows[-1] = _leg(forces, row, now, times[-1], times, rows)
    return rows
