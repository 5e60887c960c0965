"""Motion from one state, by fixed steps. A burn or the end of the span cuts a step short.

A step is the polynomial whose acceleration is right at six Gauss nodes: order 12 at its end, and a
ready interpolant inside. A fixed number of sweeps over the nodes solves for it. The sweeps
recompute only the strong, cheap forces; the weak, costly ones are computed once per node, when the
nodes are already within metres of their place.
"""

from . import status
from .arc import Arc
from .arithmetic import add_scaled, dot, scale, subtract
from .burn import apply_burn
from .collocation import (
    ARC_WEIGHT,
    END_POSITION_WEIGHT,
    END_VELOCITY_WEIGHT,
    NODE_OFFSET,
    NODE_WEIGHT,
    NODES,
)
from .constants import GM, MOTION_FULL, other_body
from .forces import add_weak_forces
from .gravity import Field, point_mass
from .pace import MAX_STEP_SWEEP, sweeps_past
from .request import Request, State, is_in_range
from .shadow import Scene
from .status import Halt

# The stages of a step: the first guess, two sweeps, the weak forces, three sweeps, the arc.
FIRST_WEAK_STAGE = 3
LATE_SWEEP_STAGE = FIRST_WEAK_STAGE + NODES
LAST_STAGE = LATE_SWEEP_STAGE + 3


class Propagator:
    def __init__(self, request: Request, scene: Scene) -> None:
        self._request = request
        self._scene = scene
        is_full = request.motion == MOTION_FULL
        self._field = Field(request) if is_full else None
        self.gravity_fault = self._field.fault if self._field else status.OK
        self._gm = self._field.gm if self._field else GM[request.centre]
        self._other_gm = GM[other_body(request.centre)]
        self._state = request.state  # at the start of the step in hand
        self._end = self._half = 0.0
        self._steps_done = self._burns_done = self._stage = 0
        self._acceleration: list[list[float]] = []
        self._held: list[list[float]] = []  # the part that is computed once per step
        self._other_body: list[list[float]] = []
        self._draft = Arc(0.0, 0.0, [])

    def work(self, step: float) -> "Arc | None":
        """One slice. The last slice of a step returns its arc."""
        stage = self._stage
        self._stage += 1
        if self._stage == FIRST_WEAK_STAGE and not self._field:
            self._stage = LATE_SWEEP_STAGE
        if stage == 0:
            self._open_step(step)
            self._guess_accelerations()
            if self._field:
                self._place_other_body()
        elif stage == LAST_STAGE:
            self._stage = 0
            return self._close_step()
        elif self._field and FIRST_WEAK_STAGE <= stage < LATE_SWEEP_STAGE:
            self._hold_weak_forces(self._field, stage - FIRST_WEAK_STAGE)
        else:
            self._sweep()
        return None

    def _weigh(self, weight: list[float]) -> list[float]:
        total = scale(weight[0], self._acceleration[0])
        for j in range(1, NODES):
            total = add_scaled(total, weight[j], self._acceleration[j])
        return total

    def _position_at(self, offset: float, weight: list[float]) -> list[float]:
        moved = add_scaled(scale(self._half, self._weigh(weight)), offset, self._state.velocity)
        return add_scaled(self._state.position, self._half, moved)

    def _node_time(self, node: int) -> float:
        return self._state.time + NODE_OFFSET[node] * self._half

    def _open_step(self, step: float) -> None:
        """Applies the burns that are due, and finds where the step ends."""
        request = self._request
        on_grid = request.state.time + (self._steps_done + 1) * step
        self._end = min(on_grid, request.stop)
        for burn in request.burns[self._burns_done :]:
            if burn.time > self._state.time:
                self._end = min(self._end, burn.time)
                break
            self._state = apply_burn(burn, self._state)
            self._burns_done += 1
        if self._end >= on_grid:
            self._steps_done += 1
        duration = self._end - self._state.time
        self._half = 0.5 * duration
        if not is_in_range(self._state):
            raise Halt(status.ERROR_OUT_OF_RANGE)
        if sweeps_past(request.centre, self._state, duration, MAX_STEP_SWEEP):
            raise Halt(status.ERROR_STEP_TOO_LONG)

    def _guess_accelerations(self) -> None:
        """A short Taylor series of the central pull."""
        position, velocity = self._state.position, self._state.velocity
        pull = point_mass(self._gm, position)
        fading = 3.0 * dot(position, velocity) / dot(position, position)
        self._acceleration = []
        for offset in NODE_OFFSET:
            t = offset * self._half
            node = add_scaled(scale(1.0 + 0.5 * pull * t * t, position), t, velocity)
            self._acceleration.append(scale(pull * (1.0 - fading * t), node))

    def _place_other_body(self) -> None:
        """The other body pulls the centre too; that part does not depend on the spacecraft."""
        sky, centre = self._scene.sky, self._scene.centre
        self._other_body = [sky.other(centre, self._node_time(i))[0] for i in range(NODES)]
        self._held = [scale(point_mass(self._other_gm, other), other) for other in self._other_body]

    def _sweep(self) -> None:
        for i in range(NODES):
            position = self._position_at(NODE_OFFSET[i], NODE_WEIGHT[i])
            if self._field:
                pull = self._field.main(self._scene.sky.pole[self._scene.centre], position)
                from_other = subtract(position, self._other_body[i])
                rest = add_scaled(self._held[i], point_mass(self._other_gm, from_other), from_other)
                self._acceleration[i] = add_scaled(pull, 1.0, rest)
            else:
                self._acceleration[i] = scale(point_mass(self._gm, position), position)

    def _polynomial(self) -> Arc:
        terms = [self._position_at(1.0, ARC_WEIGHT[0])]
        terms += [scale(self._half * self._half, self._weigh(row)) for row in ARC_WEIGHT[1:]]
        terms[1] = add_scaled(terms[1], self._half, self._state.velocity)
        return Arc(self._state.time, self._end, terms)

    def _hold_weak_forces(self, field: Field, node: int) -> None:
        if node == 0:
            self._draft = self._polynomial()
        state = self._draft.state(self._node_time(node))
        self._held[node] = add_weak_forces(
            self._held[node], self._request, self._scene, field, state, 2.0 * self._half
        )

    def _close_step(self) -> Arc:
        arc = self._polynomial()
        position = self._position_at(2.0, END_POSITION_WEIGHT)
        velocity = add_scaled(self._state.velocity, self._half, self._weigh(END_VELOCITY_WEIGHT))
        self._state = State(self._end, position, velocity)
        return arc
