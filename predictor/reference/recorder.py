"""Turns boundary crossings into phases and eclipses, and measures the light that each one loses.

Phases change only when time moves on from recorded_until. Crossings at one instant therefore
act together: no phase is empty, and phases that touch make one eclipse.
"""

from ..definitions.constants import ANTUMBRA, BODIES, PENUMBRA, SUNLIT, UMBRA
from .arc import Arc
from .geometry import BOUNDARIES, DARK, THRESHOLD_CROSSING
from .literals import row
from .schedule import Eclipse, Event, Result, Schedule
from .shadow import Scene
from .sunlight import sunlight

# Gauss-Lobatto quadrature on 0 to 1. It includes both ends, where the least light often is.
LIGHT_NODES = row(
    "0 0.08488805186071653 0.2655756032646429 0.5 0.7344243967353571 0.9151119481392834 1"
)
_OUTER, _INNER = row("0.13841302368078298 0.2158726906049313")
LIGHT_WEIGHTS = (1.0 / 42.0, _OUTER, _INNER, 128.0 / 525.0, _INNER, _OUTER, 1.0 / 42.0)
# Light that curves by less than this has no lowest point worth a reading.
FLAT_LIGHT = 1.0e-12


def _mean_loss(lights: list[float]) -> float:
    total = 0.0
    for k, light in enumerate(lights):
        total += LIGHT_WEIGHTS[k] * (1.0 - light)
    return total


def _find_dimmest(lights: list[float]) -> "float | None":
    """The lowest point of the parabola through the dimmest node and its neighbours, if any."""
    k = 1 + lights[1:-1].index(min(lights[1:-1]))
    before, after = LIGHT_NODES[k] - LIGHT_NODES[k - 1], LIGHT_NODES[k + 1] - LIGHT_NODES[k]
    fall, rise = (lights[k - 1] - lights[k]) * after, (lights[k + 1] - lights[k]) * before
    if fall + rise <= FLAT_LIGHT:
        return None
    fraction = LIGHT_NODES[k] + 0.5 * (fall * after - rise * before) / (fall + rise)
    return fraction if 0.0 < fraction < 1.0 else None


class Recorder:
    """Crossings are followed from `now`, but nothing is recorded before `start`."""

    def __init__(self, schedule: Schedule, scene: Scene, now: float, start: float) -> None:
        self._schedule = schedule
        self._scene = scene
        self.result = Result(start)
        self.recorded_until = now  # Everything before this is recorded.
        self._inside = [False] * (THRESHOLD_CROSSING + 1)  # from recorded_until on
        self._open_events: dict[int, Event] = {}
        self._eclipse: Eclipse | None = None
        self._lights: list[float] = []

    def cross(self, crossing: int) -> None:
        """A boundary is crossed at recorded_until."""
        self._inside[crossing] = not self._inside[crossing]

    def is_measuring(self) -> bool:
        return bool(self._lights)

    def work(self, arc: Arc, watched: list[int], until: float) -> bool:
        """One slice towards recording up to `until`. False if the buffers are full."""
        if (
            not self._lights
            and self.recorded_until >= self.result.start
            and not self._change_phases()
        ):
            return False
        eclipse, duration = self._eclipse, until - self.recorded_until
        darkest = DARK if self._scene.is_real else UMBRA
        if eclipse and (self._inside[darkest] or self._inside[BOUNDARIES + darkest]):
            eclipse.min_illumination = 0.0
            eclipse.dark_equivalent_s += duration
        elif eclipse:
            # Real sunlight fades before a phase begins, so any watched body can be in its way.
            bodies = watched if self._scene.is_real else []
            bodies = [body for body in BODIES if body in bodies or body in self._open_events]
            self._measure(eclipse, arc, bodies, duration)
        if not self._lights:
            self.recorded_until = until
        return True

    def finish(self) -> None:
        """Clips whatever is still open."""
        for body in BODIES:
            self._close_event(body, True)
        self._close_eclipse(True)
        self.result.complete_until = self.recorded_until

    def _current_phase(self, body: int) -> int:
        inside = self._inside[body * BOUNDARIES :]
        if inside[UMBRA]:
            return UMBRA
        # A body can lie wholly on the Sun and yet take under 1% of real sunlight.
        if not inside[PENUMBRA]:
            return SUNLIT
        return ANTUMBRA if inside[ANTUMBRA] else PENUMBRA

    def _recorded_phase(self, body: int) -> int:
        return self._open_events[body].kind if body in self._open_events else SUNLIT

    def _close_event(self, body: int, is_clipped: bool) -> None:
        if body in self._open_events:
            event = self._open_events.pop(body)
            event.end, event.clipped_end = self.recorded_until, is_clipped

    def _close_eclipse(self, is_clipped: bool) -> None:
        eclipse, self._eclipse = self._eclipse, None
        if eclipse:
            eclipse.end, eclipse.clipped_end = self.recorded_until, is_clipped
            # The sum of the parts can round to just over the whole.
            eclipse.dark_equivalent_s = min(eclipse.dark_equivalent_s, eclipse.end - eclipse.start)
            self.result.eclipses.append(eclipse)

    def _change_phases(self) -> bool:
        """False, with nothing changed, if there is no room."""
        result, is_clipped = self.result, self.recorded_until <= self.result.start
        phases = [self._current_phase(body) for body in BODIES]
        changed = [body for body in BODIES if phases[body] != self._recorded_phase(body)]
        opened = [body for body in changed if phases[body] != SUNLIT]
        is_shaded = phases != [SUNLIT, SUNLIT]
        if self._scene.threshold > 0.0:
            is_shaded = self._inside[THRESHOLD_CROSSING]
        opens_eclipse = is_shaded and not self._eclipse
        if len(result.events) + len(opened) > self._schedule.event_capacity or (
            opens_eclipse and len(result.eclipses) == self._schedule.eclipse_capacity
        ):
            return False
        for body in changed:
            self._close_event(body, False)
        for body in opened:
            self._open_events[body] = Event(self.recorded_until, is_clipped, body, phases[body])
            result.events.append(self._open_events[body])
        if opens_eclipse:
            self._eclipse = Eclipse(self.recorded_until, is_clipped)
        if not is_shaded:
            self._close_eclipse(False)
        return True

    def _read_light(self, eclipse: Eclipse, arc: Arc, bodies: list[int], time: float) -> float:
        light = sunlight(self._scene, bodies, time, arc.position(time))
        eclipse.min_illumination = min(eclipse.min_illumination, light)
        return light

    def _measure(self, eclipse: Eclipse, arc: Arc, bodies: list[int], duration: float) -> None:
        """One reading of the light in partial shadow."""
        if len(self._lights) < len(LIGHT_NODES):
            time = self.recorded_until + LIGHT_NODES[len(self._lights)] * duration
            self._lights.append(self._read_light(eclipse, arc, bodies, time))
            return
        dimmest = _find_dimmest(self._lights)
        if eclipse.min_illumination > 0.0 and dimmest is not None:
            self._read_light(eclipse, arc, bodies, self.recorded_until + dimmest * duration)
        eclipse.dark_equivalent_s += _mean_loss(self._lights) * duration
        self._lights = []
