"""Motion from one state, by fixed steps. A burn or the end of the span cuts a step short.

A step is the polynomial whose acceleration is right at six Gauss nodes: order 12 at its end, and a
ready interpolant inside. Sweeps over the nodes solve for it.

The last step's accelerations put the main sweep close to the answer, and where there is no such
step, two rough sweeps do. So the weak, costly forces are computed in the main sweep alone. Late
sweeps then repeat the strong, cheap ones until they settle: mostly once.
"""

from ..definitions import status
from ..definitions.constants import BODIES, GM, INSTANT, MOTION_FULL, other_body
from ..definitions.request import Request, State
from .arc import Arc
from .arithmetic import add, add_scaled, dot, fit, scale, subtract, weigh
from .burn import apply_burn
from .collocation import AHEAD_NODES, AHEAD_WEIGHT, ARC_WEIGHT, NODE_OFFSET, NODE_WEIGHT, NODES
from .forces import add_weak_forces
from .gravity import Field, add_pull, point_mass
from .halt import Halt
from .request import is_in_range
from .shadow import Scene
from .step_size import MAX_ROUND_SWEEP, MAX_STEP_SWEEP, sweeps_past
from .sunlight import sunlight

# The stages of a step. The main sweep has one for each node.
OPENING, ROUGH_SWEEP, MAIN_SWEEP = 0, 1, 3
LATE_SWEEP = MAIN_SWEEP + NODES
LAST_SWEEP = LATE_SWEEP + 3
# ecl_propagator.c explains these.
SETTLED_KEPLER, SETTLED_FULL, MISPLACED = 1.0e-11, 1.0e-8, 1.0e-6
FAINTEST = 1.0e-20 * 1.0e-20
ZERO = [0.0, 0.0, 0.0]


class Propagator:
    def __init__(self, request: Request, scene: Scene) -> None:
        self._request = request
        self._scene = scene
        self._field = Field(request) if request.motion == MOTION_FULL else None
        self.gravity_fault = self._field.fault if self._field else status.OK
        self._gm = self._field.gm if self._field else GM[request.centre]
        self._other_gm = GM[other_body(request.centre)]
        self.is_round = False  # the orbit, as choose_step found it
        self._state = request.state  # at the start of the step in hand
        self._end = self._half = self._light = 0.0
        self._steps_done = self._burns_done = self._stage = 0
        self._was_plain = False  # The last step to open had its full length, and no burn.
        self._follows_on = False  # The last step guides this one.
        self._has_light = False
        self._last_node = ZERO
        self._acceleration = [ZERO] * (2 * NODES)  # at the last step's nodes, then at this one's
        self._held = [ZERO] * NODES  # the part that is computed once per step

    def work(self, step: float) -> "Arc | None":
        """One slice. The last slice of a step returns its arc."""
        if self._stage == OPENING:
            self._open_step(step)
            if not self._follows_on:  # Otherwise opening is too little work for a slice.
                return None
        if self._field and MAIN_SWEEP <= self._stage < LATE_SWEEP:
            self._work_at_node(self._field, self._stage - MAIN_SWEEP)
            return None
        stage = self._stage
        change2 = self._sweep(stage == MAIN_SWEEP and self._follows_on)
        settled = SETTLED_FULL if self._field else SETTLED_KEPLER
        if stage < LATE_SWEEP:
            self._stage = LATE_SWEEP if stage == MAIN_SWEEP else stage + 1
        elif self._follows_on and change2 > MISPLACED * MISPLACED:
            self._start_unguided()
        elif change2 <= settled * settled or stage == LAST_SWEEP:
            return self._close_step()
        else:
            self._stage += 1
        return None

    def _place_node(self, node: int, is_ahead: bool) -> list[float]:
        """With `is_ahead`, from the nodes before it alone."""
        if is_ahead:
            first = max(NODES + node - AHEAD_NODES, 0)
            fall = weigh(self._acceleration[first:], AHEAD_WEIGHT[node])
        else:
            fall = weigh(self._acceleration[NODES:], NODE_WEIGHT[node])
        state, half = self._state, self._half
        coasted = add_scaled(state.position, NODE_OFFSET[node] * half, state.velocity)
        return add_scaled(coasted, half * half, fall)

    def _node_time(self, node: int) -> float:
        return self._state.time + NODE_OFFSET[node] * self._half

    def _start_unguided(self) -> None:
        """Without the help of the last step."""
        self._acceleration[NODES:] = [ZERO] * NODES
        self._held = [ZERO] * NODES
        self._follows_on, self._stage = False, ROUGH_SWEEP

    def _open_step(self, step: float) -> None:
        """Applies the burns that are due, and finds where the step ends."""
        request, burns_before = self._request, self._burns_done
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
        is_plain = self._end >= on_grid and self._burns_done == burns_before
        self._acceleration[:NODES] = self._acceleration[NODES:]
        self._follows_on, self._stage = True, MAIN_SWEEP
        if not (is_plain and self._was_plain):
            self._start_unguided()
        self._was_plain = is_plain
        duration = self._end - self._state.time
        self._half = 0.5 * duration
        if not is_in_range(self._state):
            raise Halt(status.ERROR_OUT_OF_RANGE)
        widest = MAX_ROUND_SWEEP if self.is_round else MAX_STEP_SWEEP
        if sweeps_past(request.centre, self._state, duration, widest):
            raise Halt(status.ERROR_STEP_TOO_LONG)

    def _pull_strongly(
        self, field: Field, node: int, position: list[float]
    ) -> tuple[list[float], list[float]]:
        """Of the centre's point mass and oblateness, and the other body; and where that body is."""
        cache, centre = self._scene.ephemeris, self._scene.centre
        other = cache.other(centre, self._node_time(node))[0]
        pull = field.main(cache.pole[centre], position)
        return add_pull(pull, self._other_gm, other, position), other

    def _sweep(self, is_ahead: bool) -> float:
        """Returns the square of the share by which the last node's acceleration has changed."""
        before = self._acceleration[-1]
        for node in range(NODES):
            position = self._place_node(node, is_ahead)
            if self._field:
                pull = add(self._pull_strongly(self._field, node, position)[0], self._held[node])
            else:
                pull = scale(point_mass(self._gm, position), position)
            self._acceleration[NODES + node] = pull
        last = self._acceleration[-1]
        change = subtract(last, before)
        return dot(change, change) / max(dot(last, last), FAINTEST)

    def _velocity(self, node: int, position: list[float], pull: list[float]) -> list[float]:
        """Of the cubic from the node before. Only drag uses it."""
        gap = NODE_OFFSET[node] - (NODE_OFFSET[node - 1] if node else 0.0)
        elapsed = max(gap * self._half, INSTANT)
        moved = subtract(position, self._last_node if node else self._state.position)
        gained = add_scaled(self._acceleration[NODES + node - 1], 2.0, pull)
        return add_scaled(scale(1.0 / elapsed, moved), elapsed * (1.0 / 6.0), gained)

    def _pull_fully(self, field: Field, node: int, position: list[float]) -> None:
        pull, other = self._pull_strongly(field, node, position)
        state = State(self._node_time(node), position, self._velocity(node, position, pull))
        self._last_node = position
        held = scale(point_mass(self._other_gm, other), other)  # It pulls the centre too.
        self._held[node] = add_weak_forces(
            held, self._request, self._scene, field, state, self._light, 2.0 * self._half
        )
        self._acceleration[NODES + node] = add(pull, self._held[node])
        self._stage += 1

    def _work_at_node(self, field: Field, node: int) -> None:
        """Of the main sweep under full forces. Light that pushes has a slice of its own."""
        position = self._place_node(node, self._follows_on)
        self._has_light = self._request.radiation_m2_kg > 0.0 and not self._has_light
        if self._has_light:
            self._light = sunlight(self._scene, list(BODIES), self._node_time(node), position)
            return
        try:
            self._pull_fully(field, node, position)
        except Halt:
            if not self._follows_on:
                raise
            self._start_unguided()  # The node may only have been misplaced.

    def _close_step(self) -> Arc:
        """The accelerations give the arc's terms from z^2 up, and the state at z = -1 the rest."""
        state, half = self._state, self._half
        terms = fit(self._acceleration[NODES:], ARC_WEIGHT)
        sums, gains = [ZERO, ZERO], [ZERO, ZERO]  # at z = 1, of the even terms and of the odd
        for k, term in enumerate(terms):
            gains[k % 2] = add_scaled(gains[k % 2], (k + 2) * half, term)
            terms[k] = scale(half * half, term)
            sums[k % 2] = add(sums[k % 2], terms[k])
        mean_velocity = add(state.velocity, gains[0])
        slope = scale(half, subtract(mean_velocity, gains[1]))
        half_chord = add(sums[1], slope)
        midway = add(state.position, half_chord)
        self._state = State(self._end, add(midway, half_chord), add(mean_velocity, gains[0]))
        self._stage = OPENING
        terms[:0] = [subtract(midway, sums[0]), slope]
        return Arc(state.time, self._end, terms)
