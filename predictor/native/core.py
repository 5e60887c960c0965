"""The core's functions, with the same names and arguments as in `predictor.reference`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from predictor.definitions.constants import MAX_BURNS
from predictor.definitions.request import Request
from predictor.native._core import ffi, lib
from predictor.native.layout import ECLIPSE, EVENT, SAMPLE, Records

_PLAIN_FIELDS = (
    "start",
    "stop",
    "require_ephemeris",
    "centre",
    "motion",
    "shadow",
    "atmosphere_km",
    "step_s",
    "slice_limit",
    "drag_m2_kg",
    "radiation_m2_kg",
    "sample_count",
    "threshold",
    "require_gravity",
)


def c_table(data: bytes) -> tuple[Any, int]:
    """An `ecl_table` that points into `data`, which the caller keeps alive."""
    return ffi.from_buffer("uint8_t[]", data), len(data)


def _c_request(request: Request) -> Any:
    out = ffi.new("ecl_request *", {name: getattr(request, name) for name in _PLAIN_FIELDS})
    out.ephemeris = c_table(request.ephemeris)
    out.gravity = c_table(request.gravity)
    out.state = (request.state.time, request.state.position, request.state.velocity)
    out.burn_count = len(request.burns)
    for slot, burn in enumerate(request.burns[:MAX_BURNS]):
        out.burns[slot] = (burn.time, burn.delta_v, burn.frame)
    return out


def _copy(pointer: Any, count: int, dtype: np.dtype[Any]) -> Records:
    return np.frombuffer(ffi.buffer(pointer, count * dtype.itemsize)[:], dtype)


class Schedule:
    """An `ecl_schedule` and its arrays. The capacities are those of one prediction."""

    def __init__(self, event_capacity: int, eclipse_capacity: int) -> None:
        # Pages that are never written take no memory, so a generous capacity is cheap.
        self._events = np.empty(2 * event_capacity, EVENT)
        self._eclipses = np.empty(2 * eclipse_capacity, ECLIPSE)
        self.handle = ffi.new("ecl_schedule *")
        lib.ecl_schedule_init(
            self.handle,
            ffi.from_buffer("ecl_event[]", self._events),
            len(self._events),
            ffi.from_buffer("ecl_eclipse[]", self._eclipses),
            len(self._eclipses),
        )

    def read(self) -> tuple[Any, Records, Records]:
        """The `ecl_result`, and copies of its events and eclipses."""
        result = ffi.new("ecl_result *")
        lib.ecl_read_schedule(self.handle, result)
        return (
            result,
            _copy(result.events, result.event_count, EVENT),
            _copy(result.eclipses, result.eclipse_count, ECLIPSE),
        )

    def look_ahead(self, now: float) -> tuple[int, Any]:
        outlook = ffi.new("ecl_outlook *")
        return lib.ecl_look_ahead(self.handle, now, outlook), outlook


class Exchange:
    """An `ecl_exchange` over arrays of `SAMPLE` and `POINT`."""

    def __init__(self, samples: Records, points: Records) -> None:
        self._samples = ffi.from_buffer("ecl_sample[]", samples)
        self._points = ffi.from_buffer("ecl_point[]", points, require_writable=True)
        self.handle = ffi.new(
            "ecl_exchange *", (self._samples, len(samples), 0, self._points, len(points), 0)
        )


class Predictor:
    """An `ecl_predictor`, initialised. An error from `ecl_init` is repeated by `step`."""

    def __init__(self, request: Request, schedule: Schedule) -> None:
        self._kept_alive = (request.ephemeris, request.gravity, schedule)
        self.handle = ffi.new("ecl_predictor *")
        self.plan = ffi.new("ecl_plan *")
        self.progress = ffi.new("ecl_progress *")
        lib.ecl_init(self.handle, _c_request(request), schedule.handle, self.plan)

    def step(self, slices: int, exchange: Exchange) -> int:
        return int(lib.ecl_step(self.handle, slices, exchange.handle, self.progress))


def illumination(request: Request, time: float, position: Sequence[float]) -> tuple[int, float]:
    fraction = ffi.new("double *")
    return lib.ecl_illumination(_c_request(request), time, list(position), fraction), fraction[0]


def check_table(table: bytes) -> int:
    return int(lib.ecl_check_table(c_table(table)))


def read_samples(table: bytes, centre: int, first: int, capacity: int) -> tuple[int, Records]:
    samples = np.zeros(capacity, SAMPLE)
    remaining = ffi.new("uint32_t *")
    status = lib.ecl_read_samples(
        c_table(table), centre, first, ffi.from_buffer("ecl_sample[]", samples), capacity, remaining
    )
    return status, samples[: remaining[0]]


def status_text(status: int) -> str:
    return str(ffi.string(lib.ecl_status_text(status)).decode())
