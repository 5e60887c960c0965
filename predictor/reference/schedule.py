"""A finished prediction, and the place that keeps it while the next is computed."""

from ..definitions import status


class Span:
    """A clipped edge is an end of the schedule, not of the shadow."""

    def __init__(self, start: float, is_clipped: bool) -> None:
        self.start = self.end = start
        self.clipped_start = is_clipped
        self.clipped_end = False


class Event(Span):
    """One phase of one body's shadow."""

    def __init__(self, start: float, is_clipped: bool, body: int, kind: int) -> None:
        super().__init__(start, is_clipped)
        self.body = body
        self.kind = kind


class Eclipse(Span):
    """All the phases of both bodies that touch; or, with a threshold, a time with less light."""

    def __init__(self, start: float, is_clipped: bool) -> None:
        super().__init__(start, is_clipped)
        self.min_illumination = 1.0
        self.dark_equivalent_s = 0.0


class Result:
    """The fields are those of `ecl_result`."""

    def __init__(self, start: float) -> None:
        self.status = status.ERROR_NO_SCHEDULE
        self.start = start
        self.complete_until = 0.0
        self.events: list[Event] = []
        self.eclipses: list[Eclipse] = []
        self.ephemeris_fault = status.OK
        self.impact_body = 0
        self.sample_doubt_km = self.sample_doubt_time = 0.0
        self.too_low = False
        self.gravity_fault = status.OK

    def slots_used(self) -> int:
        return len(self.events) + len(self.eclipses)


class Schedule:
    """The capacities are those of one prediction. Python needs none of the C's checksums."""

    def __init__(self, event_capacity: int, eclipse_capacity: int) -> None:
        self.event_capacity = event_capacity
        self.eclipse_capacity = eclipse_capacity
        self.result = Result(0.0)
        self.ticket = 0  # says which prediction may publish
