"""Motion from a stream of samples, of which only four are held at a time."""

from ..definitions import status
from ..definitions.constants import LONGEST_BRIDGE, MAX_SAMPLE_SWEEP
from ..definitions.request import Request, Sample
from .arc import Arc
from .halt import Halt
from .hermite import hermite_arc
from .request import check_state
from .step_size import sweeps_past


class Follower:
    def __init__(self, request: Request) -> None:
        self._request = request
        self._window: list[Sample] = []  # The arc joins the two before the newest.
        self._shifts = 0
        self.worst_error_km = self.worst_error_time = 0.0

    def needs_sample(self) -> bool:
        """Whether the next slice takes a sample."""
        return self._shifts < self._request.sample_count

    def work(self, sample: "Sample | None", now: float) -> "tuple[Arc | None, bool]":
        """One slice: the next arc if it reaches past `now`, and whether a break was passed."""
        has_begun = now > self._request.start
        ran_out = status.WARNING_SAMPLES_END if has_begun else status.ERROR_SAMPLES_START
        if self._shifts > self._request.sample_count:
            raise Halt(ran_out)
        self._shift_in(sample)
        if self._shifts < 3:
            return None, False
        first, last = self._window[-3], self._window[-2]
        if last.starts_segment or last.state.time <= now:
            return None, last.starts_segment
        if first.state.time - now > (LONGEST_BRIDGE if has_begun else 0.0):
            raise Halt(ran_out)
        return self._arc(first, last), False

    def _shift_in(self, sample: "Sample | None") -> None:
        """After the last sample, an empty segment pushes the rest through the window."""
        if sample is None:
            sample = Sample(self._request.state, True)
        else:
            check_state(sample.state)
            if self._window:
                newest, time = self._window[-1].state.time, sample.state.time
                if time < newest or (time == newest and not sample.starts_segment):
                    raise Halt(status.ERROR_TIME_ORDER)
        self._window = self._window[-3:]
        self._window.append(Sample(sample.state, sample.starts_segment or self._shifts == 0))
        self._shifts += 1

    def _arc(self, first: Sample, last: Sample) -> Arc:
        duration = last.state.time - first.state.time
        for sample in (first, last):
            if sweeps_past(self._request.centre, sample.state, duration, MAX_SAMPLE_SWEEP):
                raise Halt(status.ERROR_SAMPLES_SPARSE)
        neighbours = [] if first.starts_segment else [self._window[-4].state]
        if not self._window[-1].starts_segment:
            neighbours.append(self._window[-1].state)
        arc, error_km = hermite_arc(first.state, last.state, neighbours)
        if error_km > self.worst_error_km:
            self.worst_error_km, self.worst_error_time = error_km, first.state.time
        return arc
