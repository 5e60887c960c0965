"""What can go wrong, and how it is reported."""

from enum import IntEnum

from predictor.definitions import status as codes


class Status(IntEnum):
    """The core's status: 0 is success, positive a warning with a result, negative an error."""

    OK = codes.OK
    WARNING_ROUGH_SAMPLES = codes.WARNING_ROUGH_SAMPLES
    WARNING_FALLBACK = codes.WARNING_FALLBACK
    WARNING_IMPACT = codes.WARNING_IMPACT
    WARNING_REENTRY = codes.WARNING_REENTRY
    WARNING_BUFFER_FULL = codes.WARNING_BUFFER_FULL
    WARNING_SAMPLES_END = codes.WARNING_SAMPLES_END
    WARNING_SLICE_LIMIT = codes.WARNING_SLICE_LIMIT
    WARNING_TOO_LOW = codes.WARNING_TOO_LOW
    ERROR_ARGUMENT = codes.ERROR_ARGUMENT
    ERROR_NOT_FINITE = codes.ERROR_NOT_FINITE
    ERROR_OUT_OF_RANGE = codes.ERROR_OUT_OF_RANGE
    ERROR_CENTRE = codes.ERROR_CENTRE
    ERROR_ZERO_POSITION = codes.ERROR_ZERO_POSITION
    ERROR_INSIDE_BODY = codes.ERROR_INSIDE_BODY
    ERROR_SPAN = codes.ERROR_SPAN
    ERROR_STEP_TOO_LONG = codes.ERROR_STEP_TOO_LONG
    ERROR_BURNS = codes.ERROR_BURNS
    ERROR_EPHEMERIS_SPAN = codes.ERROR_EPHEMERIS_SPAN
    ERROR_TABLE_FORMAT = codes.ERROR_TABLE_FORMAT
    ERROR_TABLE_VERSION = codes.ERROR_TABLE_VERSION
    ERROR_TABLE_CHECKSUM = codes.ERROR_TABLE_CHECKSUM
    ERROR_TABLE_CONTENT = codes.ERROR_TABLE_CONTENT
    ERROR_TIME_ORDER = codes.ERROR_TIME_ORDER
    ERROR_SAMPLES_SPARSE = codes.ERROR_SAMPLES_SPARSE
    ERROR_SAMPLES_START = codes.ERROR_SAMPLES_START
    ERROR_ENDED_BEFORE_START = codes.ERROR_ENDED_BEFORE_START
    ERROR_NO_SCHEDULE = codes.ERROR_NO_SCHEDULE
    ERROR_OUTSIDE_SCHEDULE = codes.ERROR_OUTSIDE_SCHEDULE
    ERROR_SUPERSEDED = codes.ERROR_SUPERSEDED
    ERROR_MEMORY = codes.ERROR_MEMORY
    ERROR_LEFT_OUT = codes.ERROR_LEFT_OUT
    ERROR_OUTSIDE_WINDOW = codes.ERROR_OUTSIDE_WINDOW
    ERROR_ELEMENTS = codes.ERROR_ELEMENTS
    ERROR_DEEP_SPACE = codes.ERROR_DEEP_SPACE
    ERROR_DECAYED = codes.ERROR_DECAYED
    ERROR_NO_LOCK = codes.ERROR_NO_LOCK
    ERROR_BUSY = codes.ERROR_BUSY
    ERROR_NO_ORBIT = codes.ERROR_NO_ORBIT
    ERROR_RECORD = codes.ERROR_RECORD

    @property
    def text(self) -> str:
        return codes.TEXT[self]

    @property
    def ends_early(self) -> bool:
        """Whether the schedule stops short of its span."""
        return Status.WARNING_IMPACT <= self <= Status.WARNING_SLICE_LIMIT


class PredictionError(ValueError):
    """Bad input. `status` is the core's name for the cause, where it has one."""

    def __init__(self, message: str, status: Status | None = None) -> None:
        super().__init__(message)
        self.status = status


class PredictionWarning(UserWarning):
    """A result is usable, but is cut short or rests on something doubtful."""


def roughly(value: float) -> str:
    """A size for a warning, to two significant digits."""
    return f"{float(f'{value:.2g}'):,.0f}"
