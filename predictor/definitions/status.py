"""Statuses. Zero is success, positive is a warning with a usable result, negative is an error."""

OK = 0
WARNING_ROUGH_SAMPLES = 1
WARNING_FALLBACK = 2
WARNING_IMPACT = 3
WARNING_REENTRY = 4
WARNING_BUFFER_FULL = 5
WARNING_SAMPLES_END = 6
WARNING_SLICE_LIMIT = 7
WARNING_TOO_LOW = 8
ERROR_ARGUMENT = -1
ERROR_NOT_FINITE = -2
ERROR_OUT_OF_RANGE = -3
ERROR_CENTRE = -4
ERROR_ZERO_POSITION = -5
ERROR_INSIDE_BODY = -6
ERROR_SPAN = -7
ERROR_STEP_TOO_LONG = -8
ERROR_BURNS = -9
ERROR_EPHEMERIS_SPAN = -10
ERROR_TABLE_FORMAT = -11
ERROR_TABLE_VERSION = -12
ERROR_TABLE_CHECKSUM = -13
ERROR_TABLE_CONTENT = -14
ERROR_TIME_ORDER = -15
ERROR_SAMPLES_SPARSE = -16
ERROR_SAMPLES_START = -17
ERROR_ENDED_BEFORE_START = -18
ERROR_NO_SCHEDULE = -19
ERROR_OUTSIDE_SCHEDULE = -20
ERROR_SUPERSEDED = -21
ERROR_MEMORY = -22
ERROR_LEFT_OUT = -23
ERROR_OUTSIDE_WINDOW = -24
ERROR_ELEMENTS = -25
ERROR_DEEP_SPACE = -26
ERROR_DECAYED = -27
ERROR_NO_LOCK = -28
ERROR_BUSY = -29
ERROR_NO_ORBIT = -30
ERROR_RECORD = -31

TEXT = {
    OK: "success",
    WARNING_ROUGH_SAMPLES: "the samples are coarse or uneven: interpolation may be over 200 m off",
    WARNING_FALLBACK: "a built-in model stood in for a table",
    WARNING_IMPACT: "the spacecraft hits a body",
    WARNING_REENTRY: "the spacecraft re-enters the atmosphere",
    WARNING_BUFFER_FULL: "the event buffer is full",
    WARNING_SAMPLES_END: "the samples end, or have a gap, before the span does",
    WARNING_SLICE_LIMIT: "the limit on slices was reached",
    WARNING_TOO_LOW: "the spacecraft is too low for the shadow model",
    ERROR_ARGUMENT: "an argument is missing or not one of its allowed values",
    ERROR_NOT_FINITE: "a number is NaN or infinite",
    ERROR_OUT_OF_RANGE: "a number is outside its allowed range",
    ERROR_CENTRE: "the centre is neither the Earth nor the Moon",
    ERROR_ZERO_POSITION: "the position is zero",
    ERROR_INSIDE_BODY: "the position is inside the Earth or the Moon",
    ERROR_SPAN: "the span is empty, or starts before the state",
    ERROR_STEP_TOO_LONG: "the step is too long for the orbit",
    ERROR_BURNS: "the burns are too many, too large, out of order or without a frame",
    ERROR_EPHEMERIS_SPAN: "the span is not covered by the ephemeris",
    ERROR_TABLE_FORMAT: "a table is missing, cut short or of the wrong kind",
    ERROR_TABLE_VERSION: "a table has an unknown format version",
    ERROR_TABLE_CHECKSUM: "a table is corrupt: its checksum is wrong",
    ERROR_TABLE_CONTENT: "a table holds impossible values, or is for the other body",
    ERROR_TIME_ORDER: "samples or points are not in time order",
    ERROR_SAMPLES_SPARSE: "the samples are too sparse to interpolate",
    ERROR_SAMPLES_START: "the samples do not cover the start of the span",
    ERROR_ENDED_BEFORE_START: "an impact, re-entry or limit ended the prediction before its start",
    ERROR_NO_SCHEDULE: "no prediction has finished yet",
    ERROR_OUTSIDE_SCHEDULE: "the time is outside the schedule",
    ERROR_SUPERSEDED: "a newer prediction has taken over the schedule",
    ERROR_MEMORY: "working memory is corrupt or was never initialised",
    ERROR_LEFT_OUT: "what is asked for was left out of this build",
    ERROR_OUTSIDE_WINDOW: "the time is outside the mission's window",
    ERROR_ELEMENTS: "the elements are malformed, or are not for SGP4",
    ERROR_DEEP_SPACE: "the elements are for deep space: uplink a table of states",
    ERROR_DECAYED: "the orbit has decayed",
    ERROR_NO_LOCK: "the fix is of no possible orbit: the receiver has no lock",
    ERROR_BUSY: "the fix came too soon after the last, and was not used",
    ERROR_NO_ORBIT: "the orbit is not known at this time",
    ERROR_RECORD: "the saved record is damaged, or of an unknown version",
}
