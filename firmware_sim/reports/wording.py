"""Events in plain words."""

from firmware_sim.link.dictionary.labels import CYCLE_APID, MODES, TRUST_LEVELS, Event
from firmware_sim.link.dictionary.layout import LAST_CLOCK
from firmware_sim.runs.log import COMMAND_FAILED, Notice
from predictor import Status, Time

REASONS = (
    "there is no time",
    "there is no orbit",
    "there is no schedule",
    "nothing has confirmed the time since the start",
    "the clock has gone astray",
    "the sun sensor saw darkness that was not predicted",
    "the sun sensor saw light that was not predicted",
    "there is only one fix",
    "the fixes disagree",
    "the schedule has yet to catch up with the orbit",
    "the orbit and the clock are too uncertain",
    "the time and the orbit are confirmed",
)
_FAILURES = (
    "it is unknown",
    "its length is wrong",
    "a value is out of range",
    "no upload is open",
    "a piece is missing",
    "the upload was not validated",
    "storage did not take it",
    "it came too late",
)
_REJECTIONS = ("it disagrees with the orbit or the clock", "it cannot be flown")
_STREAMS = ("cycle", "navigation", "ground")
_ITEMS = ("ephemeris", "gravity table", "parameters", "memo")
_SITES = ("predictor", "schedule", "service", "application's state")
_FRAME_FAULTS = ("length", "CRC", "header")


def _one_of(words: tuple[str, ...], number: float, first: int = 0) -> str:
    """A board may send any number."""
    known: dict[float, str] = dict(enumerate(words, first))
    return known.get(number, f"number {number:g}")


def _why(code: int) -> str:
    if code in list(Status) and code < 0:
        return Status(code).name.removeprefix("ERROR_").replace("_", " ").lower()
    return _one_of(_FAILURES, code, first=1)


def _date(time: float) -> str:
    return Time(time).utc if 0 <= time <= LAST_CLOCK else "an impossible time"


def sentence(notice: Notice) -> str:
    _, name, code, value = notice
    if name == COMMAND_FAILED:
        return f"A command failed: {_why(code)}."
    stream, item = _one_of(_STREAMS, code, CYCLE_APID), _one_of(_ITEMS, value)
    match Event[name]:
        case Event.STARTED:
            return f"The computer started, with {'its' if code else 'no'} parameters in storage."
        case Event.MODE_CHANGED:
            return f"The mode is now {_one_of(MODES, code)}, at {value:.0%} charge."
        case Event.TABLE_COMMITTED:
            return f"A new {_one_of(_ITEMS, code)} is in use."
        case Event.BAD_FRAME:
            return f"A frame had a bad {_one_of(_FRAME_FAULTS, code, first=2)}."
        case Event.PACKETS_LOST:
            return f"Of the {stream} packets, {value:g} went missing."
        case Event.PACKET_REPEATED:
            return f"A {stream} packet came twice."
        case Event.PACKET_LATE:
            return f"A {stream} packet came out of order, {value:g} behind."
        case Event.CYCLES_STOPPED:
            return f"No cycle packet has come for {value:g} s, and the loads are off."
        case Event.CLOCK_JUMPED:
            return f"The clock jumped by {value:+,.1f} s."
        case Event.CLOCK_LOST:
            return f"The clock is {value:+,.0f} s from where it was before the reset."
        case Event.NAVIGATION_SILENT:
            return f"No usable fix has come for {value:,.0f} s."
        case Event.FIX_REJECTED:
            why = _why(code) if code < 0 else _one_of(_REJECTIONS, code)
            return f"The fix of {_date(value)} was rejected: {why}."
        case Event.ORBIT_CHANGED:
            return f"The fixes since {_date(value)} show a new orbit."
        case Event.PREDICTION_FAILED if value:
            return f"The built-in field stood in for the gravity table: {_why(code)}."
        case Event.PREDICTION_FAILED:
            return f"A prediction failed: {_why(code)}."
        case Event.ON_FALLBACK:
            return f"The built-in series stood in for the ephemeris: {_why(code)}."
        case Event.EPHEMERIS_ENDING:
            return f"The ephemeris {'ran' if code else 'will run'} out at {_date(value)}."
        case Event.MEMORY_CORRUPT:
            return f"Damage to the {_one_of(_SITES, code)} was found and put right."
        case Event.TABLE_CORRUPT:
            return f"Both copies of the {item} are damaged."
        case Event.STORAGE_DAMAGED:
            outcome = "still is" if code else "is mended"
            return f"A stored copy of the {item} was damaged, and {outcome}."
        case Event.SENSOR_DISAGREES:
            return f"The sun sensor sees {'light' if code else 'darkness'} that was not predicted."
        case Event.TRUST_CHANGED:
            return f"Trust is {_one_of(TRUST_LEVELS, value)}: {_one_of(REASONS, code)}."
        case _:
            return "An event came with the wrong layout."
