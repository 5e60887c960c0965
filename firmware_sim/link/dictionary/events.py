"""Every event. All but the warning of an eclipse carry a code and then a value."""

from collections.abc import Mapping
from dataclasses import replace

from firmware_sim.link.dictionary import labels
from firmware_sim.link.dictionary.labels import REPORT_APID, Event
from firmware_sim.link.dictionary.layout import Field, Layout, real, time

SERVICE = 5
_NEWS, _LOW_SEVERITY, _MEDIUM_SEVERITY = 1, 2, 3


def _code(name: str, about: str, meanings: tuple[str, ...] | Mapping[int, str]) -> Field:
    numbered = dict(enumerate(meanings)) if isinstance(meanings, tuple) else meanings
    return Field(name, "signed", 16, about, labels=numbered)


ID = Field("event", "unsigned", 16, "Which event", labels={e.value: e.name.lower() for e in Event})
NO_CODE = Field("unused_code", "signed", 16, "Always 0")
NO_VALUE = real("unused_value", "Always 0")
STREAM = _code(
    "stream",
    "The APID of the packets",
    {
        labels.CYCLE_APID: "cycle",
        labels.NAVIGATION_APID: "navigation",
        labels.GROUND_APID: "ground",
    },
)
_CAUSE = _code("cause", "The library's status", labels.STATUSES)
_ITEM = real("stored_item", "0 ephemeris, 1 gravity, 2 parameters, 3 memo")
_CLOCK_STEP = real("clock_step", "The clock's step", "s")
_SILENCE = real("silence", "The time since the last one came", "s")
_REJECTIONS = {0: "disagrees", 1: "cannot_be_flown"} | labels.ERRORS
_SITES = ("predictor", "schedule", "service", "application")

BY_ID: dict[int, Layout] = {}


def _event(event: Event, severity: int, about: str, *fields: Field) -> None:
    fields = (replace(ID, fixed=event.value), *fields)
    BY_ID[event] = Layout(event.name.lower(), REPORT_APID, SERVICE, severity, about, fields)


_event(
    Event.STARTED,
    _NEWS,
    "The computer started",
    _code("stored_parameters", "Whether storage held the parameters", ("missing", "found")),
    NO_VALUE,
)
_event(
    Event.ECLIPSE_AHEAD,
    _NEWS,
    "An eclipse is ahead",
    time("entry", "The time of entry"),
    time("exit", "The time of exit"),
    real("entry_margin", "How much sooner or later the entry may come", "s"),
    real("exit_margin", "The same for the exit; a day, if that is beyond the schedule", "s"),
)
_event(
    Event.MODE_CHANGED,
    _NEWS,
    "The mode changed",
    _code("new_mode", "The mode from now on", labels.MODES),
    real("charge_then", "The state of charge when the mode changed", "of full"),
)
_event(
    Event.TABLE_COMMITTED,
    _NEWS,
    "A new table is in use",
    _code("table", "Which table", labels.SLOTS),
    NO_VALUE,
)
_event(
    Event.BAD_FRAME,
    _LOW_SEVERITY,
    "A frame was refused",
    _code("frame_fault", "What was wrong", {2: "length", 3: "crc", 4: "header"}),
    NO_VALUE,
)
_event(
    Event.PACKETS_LOST,
    _LOW_SEVERITY,
    "Packets went missing",
    STREAM,
    real("missing", "How many went missing"),
)
_event(Event.PACKET_REPEATED, _LOW_SEVERITY, "A packet came twice", STREAM, NO_VALUE)
_event(Event.CLOCK_JUMPED, _LOW_SEVERITY, "The clock jumped", NO_CODE, _CLOCK_STEP)
_event(Event.NAVIGATION_SILENT, _LOW_SEVERITY, "No usable fix has come", NO_CODE, _SILENCE)
_event(
    Event.FIX_REJECTED,
    _LOW_SEVERITY,
    "A fix was rejected",
    _code("rejection", "Why it was rejected", _REJECTIONS),
    time("rejected_time", "The fix's time"),
)
_event(
    Event.ORBIT_CHANGED,
    _MEDIUM_SEVERITY,
    "The fixes show a new orbit",
    NO_CODE,
    time("new_orbit_time", "The time of the first fix on the new orbit"),
)
_event(
    Event.PREDICTION_FAILED,
    _MEDIUM_SEVERITY,
    "A prediction failed",
    _CAUSE,
    real("only_gravity", "1 if only the gravity table failed, and the built-in field stood in"),
)
_event(
    Event.ON_FALLBACK,
    _MEDIUM_SEVERITY,
    "The built-in series stood in for the ephemeris",
    _CAUSE,
    NO_VALUE,
)
_event(
    Event.MEMORY_CORRUPT,
    _MEDIUM_SEVERITY,
    "Damage to memory was put right",
    _code("damage_site", "Where the damage was", _SITES),
    NO_VALUE,
)
_event(Event.TABLE_CORRUPT, _MEDIUM_SEVERITY, "Both copies of a table are damaged", _CAUSE, _ITEM)
_event(Event.CYCLES_STOPPED, _MEDIUM_SEVERITY, "No cycle packet has come", NO_CODE, _SILENCE)
_event(
    Event.SENSOR_DISAGREES,
    _MEDIUM_SEVERITY,
    "The sun sensor disagrees with the prediction",
    _code("sensor_sees", "What the sensor sees", ("darkness", "light")),
    NO_VALUE,
)
_event(
    Event.STORAGE_DAMAGED,
    _MEDIUM_SEVERITY,
    "A stored copy was damaged",
    _code("repair", "Whether it is valid again", ("mended", "not_mended")),
    _ITEM,
)
_event(Event.CLOCK_LOST, _MEDIUM_SEVERITY, "The clock was lost in a reset", NO_CODE, _CLOCK_STEP)
_event(
    Event.EPHEMERIS_ENDING,
    _MEDIUM_SEVERITY,
    "The ephemeris is running out",
    _code("ending", "How near its end is", ("within_a_week", "run_out")),
    time("ephemeris_end", "When the ephemeris ends"),
)
_event(
    Event.PACKET_LATE,
    _LOW_SEVERITY,
    "A packet came out of order",
    STREAM,
    real("counts_late", "By how many sequence counts"),
)
_event(
    Event.TRUST_CHANGED,
    _NEWS,
    "Trust changed",
    _code("new_trust_reason", "The reason for the new level", labels.REASONS),
    real("new_trust_level", "0 none, 1 doubtful, 2 full"),
)
