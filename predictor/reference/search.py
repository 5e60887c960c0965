"""Finds, in time order, every crossing of a boundary in one substep.

The substep is walked from left to right. An interval that cannot be proved settled is halved; after
one that can, the walk takes the widest interval that stays aligned. Counting in ticks makes that a
binary subdivision with no recursion and no stack.
"""

from ..definitions.constants import BODIES, RADIUS
from .arc import Arc, Bounds
from .geometry import BOUNDARIES, FRINGE, SURFACE, THRESHOLD_CROSSING, Geometry
from .interval import Leeway, is_settled, shadow_frame_bounds
from .root import Root, Trial
from .shadow import Scene
from .sunlight import light_at
from .threshold import Endpoint, threshold_is_settled

# One tick of the longest step, at the greatest speed, is shorter than the promised depth.
TICKS = 67108864


class Edge:
    def __init__(self, time: float, crossing: int) -> None:
        self.time = time
        self.crossing = crossing


class Search:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._arc = Arc(0.0, 0.0, [])
        self.start = self.end = 0.0
        self._acceleration = [0.0, 0.0]
        self._clearance = [0.0, 0.0]
        self.watched: list[int] = []
        self._ticks_done = self._width = TICKS
        self._right_tick = self._spare_tick = 0
        self._may_land = False  # whether the arc can reach the centre's surface
        self._left = self._right = self._spare = Endpoint(0.0, {})
        self._inside = [False] * (THRESHOLD_CROSSING + 1)  # as of the left endpoint
        self._unsolved: list[int] = []  # crossings between the endpoints, not yet timed
        self._root = Root(Trial(0.0, -1.0), Trial(1.0, 1.0))
        self._edges: list[Edge] = []
        self.too_low = False

    def forget(self) -> None:
        """Drops what is known of the spacecraft's place, when the trajectory jumps."""
        self._clearance = [0.0, 0.0]
        self._left = Endpoint(0.0, {})

    def begin(self, arc: Arc, start: float, end: float) -> None:
        self._arc, self.start, self.end = arc, start, end
        bounds = Bounds(arc)
        for body in BODIES:
            speed, acceleration = shadow_frame_bounds(bounds, body == self._scene.centre)
            self._acceleration[body] = acceleration
            self._clearance[body] -= speed * (end - start)
        # A body is left alone for as long as no boundary of it can be reached.
        centre = self._scene.centre
        self._may_land = bounds.nearest <= RADIUS[centre]
        self.watched = [
            body
            for body in BODIES
            if self._clearance[body] <= 0.0 or (body == centre and self._may_land)
        ]
        known = self._left.of
        self._left.time = start
        self._left.of = {body: known[body] for body in self.watched if body in known}
        self._ticks_done = 0 if self.watched else TICKS
        self._width = TICKS
        self._right_tick = self._spare_tick = 0

    def cut(self, time: float) -> None:
        """Ends the substep at `time`, with nothing more to find."""
        self.end = time
        self._ticks_done = TICKS
        self._unsolved = []
        self._edges = []

    def edge(self) -> "Edge | None":
        """The earliest edge that is certain and not yet dropped."""
        return self._edges[0] if self._edges and not self._unsolved else None

    def drop_edge(self) -> None:
        self._edges.pop(0)

    def has_work(self) -> bool:
        return self._ticks_done < TICKS

    def work(self) -> None:
        """One slice, with at most one geometry for each body. Call it only when no edge waits."""
        if len(self._left.of) < len(self.watched):
            self._refresh_left()
        elif self._unsolved:
            self._refine_edge()
        else:
            self._try_interval()

    def _add_edge(self, edge: Edge) -> None:
        self._edges.insert(sum(1 for other in self._edges if other.time <= edge.time), edge)

    def _value(self, endpoint: Endpoint, crossing: int) -> float:
        """Negative inside. The light is level outside a penumbra, so only its side is used."""
        if crossing == THRESHOLD_CROSSING:
            return -1.0 if endpoint.light < self._scene.threshold else 1.0
        return endpoint.of[crossing // BOUNDARIES].outside_by(crossing % BOUNDARIES)

    def _take_sides(self, endpoint: Endpoint) -> list[int]:
        """Notes the sides on which `endpoint` lies, and returns the crossings that changed."""
        known = [body * BOUNDARIES + k for body in self.watched for k in range(BOUNDARIES)]
        known.append(THRESHOLD_CROSSING)
        changes = [k for k in known if (self._value(endpoint, k) < 0.0) != self._inside[k]]
        for crossing in changes:
            self._inside[crossing] = not self._inside[crossing]
        return changes

    def _look(self, endpoint: Endpoint) -> Endpoint:
        """Fills in the watched bodies that it lacks."""
        scene, position = self._scene, self._arc.position(endpoint.time)
        for body in self.watched:
            if body not in endpoint.of:
                endpoint.of[body] = scene.geometry(body, endpoint.time, position)
                self.too_low = self.too_low or scene.is_too_low(body, endpoint.of[body])
        if scene.threshold > 0.0:
            endpoint.light = light_at(scene, endpoint.of)
        return endpoint

    def _refresh_left(self) -> None:
        """With nothing earlier to compare, whatever has changed did so at this very instant."""
        for crossing in self._take_sides(self._look(self._left)):
            self._add_edge(Edge(self.start, crossing))

    def _move_on(self) -> None:
        """Starts on the settled interval's next crossing, or moves past the interval."""
        if self._unsolved:
            left, right, crossing = self._left, self._right, self._unsolved[0]
            self._root = Root(
                Trial(left.time, self._value(left, crossing)),
                Trial(right.time, self._value(right, crossing)),
            )
            return
        self._ticks_done += self._width
        self._width = self._ticks_done & -self._ticks_done  # its lowest set bit
        self._left = self._right
        if self._ticks_done == TICKS:
            for body, geometry in self._left.of.items():
                self._note_clearance(body, geometry)

    def _note_clearance(self, body: int, geometry: Geometry) -> None:
        """The centre's surface is always near in low orbit, so each arc is checked instead."""
        scene = self._scene
        first = SURFACE + 1 if body == scene.centre else SURFACE
        least = min(abs(geometry.outside_by(k)) for k in range(first, BOUNDARIES))
        # Where the light itself is followed, a body is watched for as long as it takes any.
        if scene.follows_light:
            least = min(least, geometry.outside_by(FRINGE))
        self._clearance[body] = least

    def _refine_edge(self) -> None:
        crossing = self._unsolved[0]
        if self._root.update(self._value(self._look(Endpoint(self._root.next, {})), crossing)):
            self._add_edge(Edge(self._root.next, crossing))
            self._unsolved.pop(0)
            self._move_on()

    def _endpoint_at(self, tick: int) -> Endpoint:
        if tick == self._spare_tick:
            return self._spare
        time = self.end
        if tick < TICKS:
            time = self.start + tick * (1.0 / TICKS) * (self.end - self.start)
        return self._look(Endpoint(time, {}))

    def _is_settled(self, left: Endpoint, right: Endpoint) -> bool:
        scene, duration = self._scene, right.time - left.time
        leeways = {body: Leeway() for body in self.watched}
        for body in self.watched:
            acceleration, may_land = (
                self._acceleration[body],
                self._may_land or body != scene.centre,
            )
            if not is_settled(
                scene,
                left.of[body],
                right.of[body],
                duration,
                acceleration,
                may_land,
                leeways[body],
            ):
                return False
        return scene.threshold <= 0.0 or threshold_is_settled(scene, left, right, leeways)

    def _try_interval(self) -> None:
        tick = self._ticks_done + self._width
        if tick != self._right_tick:
            self._right, self._right_tick = self._endpoint_at(tick), tick
            # The light past two bodies takes a whole slice.
            if self._scene.threshold > 0.0 and len(self.watched) == len(BODIES):
                return
        right = self._right
        if self._width > 1 and not self._is_settled(self._left, right):
            # Once its first half is settled, the second half ends here again.
            self._spare, self._spare_tick = right, tick
            self._width //= 2
            return
        self._unsolved = self._take_sides(right)
        self._move_on()
