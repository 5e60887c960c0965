"""Finds, in time order, every crossing of a boundary in one substep.

The substep is walked from left to right. An interval that cannot be proved settled is halved; after
one that can, the walk takes the widest interval that stays aligned. Counting in ticks makes that a
binary subdivision with no recursion and no stack.
"""

from .arc import Arc, Bounds
from .constants import BODIES, BOUNDARIES, RADIUS, SURFACE
from .interval import is_settled, shadow_frame_bounds
from .root import Root, Trial
from .shadow import Geometry, Scene

# One tick of the longest step, at the greatest speed, is shorter than the promised depth.
TICKS = 67108864


class Edge:
    def __init__(self, time: float, body: int, boundary: int) -> None:
        self.time = time
        self.body = body
        self.boundary = boundary


class _Endpoint:
    """One end of an interval: the geometry there, by body."""

    def __init__(self, time: float, geometries: dict[int, Geometry]) -> None:
        self.time = time
        self.of = geometries

    def trial(self, body: int, boundary: int) -> Trial:
        return Trial(self.time, self.of[body].outside_by(boundary))


class Search:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._arc = Arc(0.0, 0.0, [])
        self.start = self.end = 0.0
        self._acceleration = [0.0, 0.0]
        self._clearance = [0.0, 0.0]
        self._watched: list[int] = []
        self._ticks_done = self._width = TICKS
        self._spare_tick = 0
        self._left = self._right = self._spare = _Endpoint(0.0, {})
        self._inside = [[False] * BOUNDARIES for _ in BODIES]  # as of the left endpoint
        self._unsolved: list[tuple[int, int]] = []  # crossings between the endpoints, not yet timed
        self._root = Root(Trial(0.0, -1.0), Trial(1.0, 1.0))
        self._edges: list[Edge] = []

    def forget(self) -> None:
        """Drops what is known of the spacecraft's place, when the trajectory jumps."""
        self._clearance = [0.0, 0.0]
        self._left = _Endpoint(0.0, {})

    def begin(self, arc: Arc, start: float, end: float) -> None:
        self._arc, self.start, self.end = arc, start, end
        bounds = Bounds(arc)
        for body in BODIES:
            speed, acceleration = shadow_frame_bounds(bounds, body == self._scene.centre)
            self._acceleration[body] = acceleration
            self._clearance[body] -= speed * (end - start)
        # A body is left alone for as long as no boundary of it can be reached.
        centre = self._scene.centre
        self._watched = [
            body
            for body in BODIES
            if self._clearance[body] <= 0.0 or (body == centre and bounds.nearest <= RADIUS[body])
        ]
        known = self._left.of
        self._left = _Endpoint(
            start, {body: known[body] for body in self._watched if body in known}
        )
        self._ticks_done = 0 if self._watched else TICKS
        self._width = TICKS
        self._spare_tick = 0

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
        stale = [body for body in self._watched if body not in self._left.of]
        if stale:
            for body in stale:
                self._refresh_left(body)
        elif self._unsolved:
            self._refine_edge()
        else:
            self._try_interval()

    def _add_edge(self, edge: Edge) -> None:
        self._edges.insert(sum(1 for other in self._edges if other.time <= edge.time), edge)

    def _take_crossings(self, body: int, geometry: Geometry) -> list[int]:
        """The boundaries whose side in `geometry` is not the one on record, which it replaces."""
        before = self._inside[body]
        self._inside[body] = [geometry.outside_by(boundary) < 0.0 for boundary in range(BOUNDARIES)]
        return [k for k in range(BOUNDARIES) if before[k] != self._inside[body][k]]

    def _refresh_left(self, body: int) -> None:
        """With nothing earlier to compare, whatever has changed did so at this very instant."""
        geometry = self._scene.geometry(body, self.start, self._arc.position(self.start))
        self._left.of[body] = geometry
        for boundary in self._take_crossings(body, geometry):
            self._add_edge(Edge(self.start, body, boundary))

    def _move_on(self) -> None:
        """Starts on the settled interval's next crossing, or moves past the interval."""
        if self._unsolved:
            crossing = self._unsolved[0]
            self._root = Root(self._left.trial(*crossing), self._right.trial(*crossing))
            return
        self._ticks_done += self._width
        self._width = self._ticks_done & -self._ticks_done  # its lowest set bit
        self._left = self._right
        if self._ticks_done == TICKS:
            for body, geometry in self._left.of.items():
                self._note_clearance(body, geometry)

    def _note_clearance(self, body: int, geometry: Geometry) -> None:
        """The centre's surface is always near in low orbit, so each arc is checked instead."""
        first = SURFACE + 1 if body == self._scene.centre else SURFACE
        self._clearance[body] = min(abs(geometry.outside_by(k)) for k in range(first, BOUNDARIES))

    def _refine_edge(self) -> None:
        body, boundary = self._unsolved[0]
        time = self._root.next
        geometry = self._scene.geometry(body, time, self._arc.position(time))
        if self._root.update(geometry.outside_by(boundary)):
            self._add_edge(Edge(self._root.next, body, boundary))
            self._unsolved.pop(0)
            self._move_on()

    def _endpoint_at(self, tick: int) -> _Endpoint:
        if tick == self._spare_tick:
            return self._spare
        time = self.end
        if tick < TICKS:
            time = self.start + tick * (1.0 / TICKS) * (self.end - self.start)
        position = self._arc.position(time)
        geometries = {body: self._scene.geometry(body, time, position) for body in self._watched}
        return _Endpoint(time, geometries)

    def _try_interval(self) -> None:
        tick = self._ticks_done + self._width
        left, right = self._left, self._endpoint_at(tick)
        if self._width > 1 and not all(
            is_settled(
                left.of[body], right.of[body], right.time - left.time, self._acceleration[body]
            )
            for body in self._watched
        ):
            # Once its first half is settled, the second half ends here again.
            self._spare, self._spare_tick = right, tick
            self._width //= 2
            return
        self._right = right
        for body in self._watched:
            self._unsolved += [(body, k) for k in self._take_crossings(body, right.of[body])]
        self._move_on()
