"""The order of work in a prediction: which module gets the next slice.

Time is covered in substeps: at most one step long, on one arc and within one window of the
ephemeris cache. For each, the cache and the arc are made ready, the search finds the edges, the
recorder follows it from edge to edge, and the caller's points are filled. Last, the draft is
verified and published.
"""

from ..definitions import status
from ..definitions.constants import (
    BODIES,
    FINISHED,
    MAX_SAMPLE_SWEEP,
    MOTION_KEPLER,
    MOTION_SAMPLES,
    NEEDS_SAMPLES,
    NO_TABLE,
    ROUGH_KM,
    WORKING,
    other_body,
)
from ..definitions.request import Request, Sample, State
from .arc import Arc
from .arithmetic import dot, subtract
from .follower import Follower
from .geometry import BOUNDARIES, SURFACE, THRESHOLD_CROSSING
from .halt import Halt
from .propagator import Propagator
from .recorder import LIGHT_NODES, Recorder
from .schedule import Schedule
from .search import Edge, Search
from .shadow import Scene
from .step_size import MAX_STEP_SWEEP, sweeps_past
from .sunlight import sunlight

# Within 10,000 km of the centre, any step that suits it suits the other body too.
NEAR_CENTRE_SQUARED = 1.0e8
# A slice is one task, after any that are too slight to be worth a call and its checks.
TASKS_PER_SLICE = 4
# The C verifies so many events and eclipses of its draft in a slice.
SLOTS_PER_SLICE = 1024
# Before the limit on slices is next looked at, two events and an eclipse can take a slot.
SLOTS_TO_COME = 3

PREPARING_SUBSTEP, SEARCHING_SUBSTEP, VERIFYING_DRAFT = 0, 1, 2


class Plan:
    def __init__(self) -> None:
        self.step_s = 0.0
        self.max_slices = 0


class Progress:
    def __init__(self) -> None:
        self.activity = WORKING
        self.reached = 0.0
        self.slices = 0
        self.faulty_table = NO_TABLE


class Exchange:
    """Samples going in, and the state and illumination at `point_times` coming out."""

    def __init__(self, samples: list[Sample], point_times: list[float]) -> None:
        self.samples = samples
        self.samples_taken = 0
        self.point_times = point_times
        self.points: list[tuple[State, float]] = []


class Slicer:
    def __init__(self, request: Request, schedule: Schedule, plan: Plan, progress: Progress):
        self._request, self._schedule = request, schedule
        self._plan, self._progress = plan, progress
        self._first_time = progress.reached
        self._scene = Scene(request, self._first_time, request.stop)
        self._follower = Follower(request)
        self.propagator = None
        if request.motion != MOTION_SAMPLES:
            self.propagator = Propagator(request, self._scene)
        self._arc = Arc(self._first_time, self._first_time, [])
        self._search = Search(self._scene)
        self._recorder = Recorder(schedule, self._scene, self._first_time, request.start)
        self._phase = PREPARING_SUBSTEP
        self._slots_verified = 0
        self.status = status.OK

    def do_slice(self, exchange: Exchange) -> None:
        """Does one slice, or finds that it needs samples first."""
        self._progress.slices += 1
        for _ in range(TASKS_PER_SLICE):
            if not self._do_task(exchange) or self._progress.activity != WORKING:
                break

    def _do_task(self, exchange: Exchange) -> bool:
        """Returns whether the slice has room for the task that comes next."""
        progress, was_measuring, has_room = self._progress, self._recorder.is_measuring(), False
        try:
            has_room = self._dispatch(exchange)
        except Halt as halt:
            progress.faulty_table = halt.table
            self.finish(halt.status)
        if (
            progress.activity == WORKING
            and self._phase != VERIFYING_DRAFT
            and self._is_out_of_slices()
        ):
            self.finish(self.status or status.WARNING_SLICE_LIMIT)
        # Recording is slight work, unless it reads the light.
        return has_room and not was_measuring and not self._recorder.is_measuring()

    def _is_out_of_slices(self) -> bool:
        """It stops short, so that a measurement can end and the draft can be verified."""
        slots = self._recorder.result.slots_used() + SLOTS_TO_COME
        reserve = len(LIGHT_NODES) + slots // SLOTS_PER_SLICE + 1
        return (
            self._progress.slices + reserve >= self._plan.max_slices
            and not self._recorder.is_measuring()
        )

    def finish(self, outcome: int) -> None:
        """Ends the prediction where the recorder stands. Unless that failed, it then closes."""
        result = self._recorder.result
        self._progress.activity = FINISHED
        if outcome >= status.OK and self._recorder.recorded_until <= result.start:
            outcome = status.ERROR_ENDED_BEFORE_START
        result.ephemeris_fault = self._scene.ephemeris.fault
        result.gravity_fault = self.propagator.gravity_fault if self.propagator else status.OK
        if outcome == status.OK and (result.ephemeris_fault or result.gravity_fault):
            outcome = status.WARNING_FALLBACK
        if outcome == status.OK and self._follower.worst_error_km > ROUGH_KM:
            outcome = status.WARNING_ROUGH_SAMPLES
        result.too_low = self._search.too_low
        if outcome == status.OK and result.too_low:
            outcome = status.WARNING_TOO_LOW
        self.status = outcome
        if outcome >= status.OK:
            self._recorder.finish()
            result.status = outcome
            result.sample_doubt_km = self._follower.worst_error_km
            result.sample_doubt_time = self._follower.worst_error_time
            self._progress.activity = WORKING
            self._phase = VERIFYING_DRAFT

    def _verify_draft(self) -> None:
        """Python has no checksum to verify, but takes as many slices as the C."""
        self._slots_verified += SLOTS_PER_SLICE
        if self._slots_verified >= self._recorder.result.slots_used():
            self._schedule.result = self._recorder.result
            self._progress.activity = FINISHED

    def _dispatch(self, exchange: Exchange) -> bool:
        search, edge = self._search, self._search.edge()
        if self._phase == VERIFYING_DRAFT:
            self._verify_draft()
        elif self._phase == PREPARING_SUBSTEP:
            self._prepare_substep(exchange)
        elif edge:
            self._take_edge(edge)
            return True
        elif search.has_work():
            search.work()
        elif self._recorder.recorded_until < search.end:
            self._record_until(search.end)
            return True
        elif self._is_point_due(exchange):
            self._progress.slices -= 1  # Points are not counted.
            self._fill_point(exchange)
        else:
            self._phase = PREPARING_SUBSTEP
            self._progress.reached = search.end
            if self.status != status.OK or search.end >= self._request.stop:
                self.finish(self.status)
            return True
        return False

    def _follow(self, exchange: Exchange) -> "Arc | None":
        sample = None
        if self._follower.needs_sample():
            if exchange.samples_taken == len(exchange.samples):
                self._progress.activity = NEEDS_SAMPLES
                self._progress.slices -= 1  # Nor is waiting.
                return None
            sample = exchange.samples[exchange.samples_taken]
            exchange.samples_taken += 1
        arc, jumped = self._follower.work(sample, self._progress.reached)
        if jumped:
            self._search.forget()
        return arc

    def _check_flyby(self, now: float) -> None:
        """The propagator and the follower check the angular rate about the centre alone."""
        centre, arc = self._request.centre, self._arc
        state = arc.state(now)
        position, velocity = self._scene.ephemeris.other(centre, now)
        state = State(now, subtract(state.position, position), subtract(state.velocity, velocity))
        limit = MAX_STEP_SWEEP if self.propagator else MAX_SAMPLE_SWEEP
        if sweeps_past(other_body(centre), state, arc.end - arc.start, limit):
            if self._scene.height(other_body(centre), state.position) < 0.0:
                raise Halt(status.ERROR_INSIDE_BODY)
            raise Halt(
                status.ERROR_STEP_TOO_LONG if self.propagator else status.ERROR_SAMPLES_SPARSE
            )

    def _read_ephemeris(self, now: float, end: float) -> None:
        was_on_series = self._scene.ephemeris.on_series
        self._scene.ephemeris.work(now, end)
        # The shadows jump a little between the table and the series.
        if self._scene.ephemeris.on_series != was_on_series:
            self._search.forget()

    def _prepare_substep(self, exchange: Exchange) -> None:
        request, propagator, arc = self._request, self.propagator, self._arc
        now, step = self._progress.reached, self._plan.step_s
        end = min(now + step, request.stop)
        if not self._scene.ephemeris.reaches(end):
            self._read_ephemeris(now, end)
            return
        if arc.end <= now:
            arc = (propagator.work(step) if propagator else self._follow(exchange)) or arc
            self._arc = arc
            if arc.end <= now:
                return
        # An arc of one step ends its substep, even where rounding puts it just past now + step.
        end = arc.end if propagator else min(end, arc.end)
        if now < arc.start:
            end = min(end, arc.start)
        if now < request.start:
            end = min(end, request.start)
        self._search.begin(arc, now, end)
        self._phase = SEARCHING_SUBSTEP
        if (
            request.motion != MOTION_KEPLER
            and dot(arc.terms[0], arc.terms[0]) >= NEAR_CENTRE_SQUARED
        ):
            self._check_flyby(now)

    def _end_early(self, warning: int) -> None:
        """The points up to recorded_until are still filled, and then the prediction ends."""
        self.status = warning
        self._search.cut(self._recorder.recorded_until)

    def _record_until(self, time: float) -> None:
        if not self._recorder.work(self._arc, self._search.watched, time):
            self._end_early(status.WARNING_BUFFER_FULL)

    def _take_edge(self, edge: Edge) -> None:
        if self._recorder.recorded_until < edge.time:
            self._record_until(edge.time)
        elif edge.crossing == THRESHOLD_CROSSING or edge.crossing % BOUNDARIES != SURFACE:
            self._recorder.cross(edge.crossing)
            self._search.drop_edge()
        elif edge.time > self._first_time:
            self._recorder.result.impact_body = edge.crossing // BOUNDARIES
            self._end_early(status.WARNING_IMPACT)
        else:
            raise Halt(status.ERROR_INSIDE_BODY)

    def _is_point_due(self, exchange: Exchange) -> bool:
        # Written so that a NaN is due at once, and is refused.
        filled = len(exchange.points)
        return filled < len(exchange.point_times) and not (
            exchange.point_times[filled] > self._search.end
        )

    def _fill_point(self, exchange: Exchange) -> None:
        time = exchange.point_times[len(exchange.points)]
        if not time >= max(self._search.start, self._request.start):
            raise Halt(status.ERROR_TIME_ORDER)
        state = self._arc.state(time)
        exchange.points.append((state, sunlight(self._scene, list(BODIES), time, state.position)))
