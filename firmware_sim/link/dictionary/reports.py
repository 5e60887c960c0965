"""Every report but the events. A field's name means the same wherever it stands."""

from dataclasses import replace

from firmware_sim.link.dictionary import labels
from firmware_sim.link.dictionary.commands import ONE_ITEM, PARAMETER
from firmware_sim.link.dictionary.labels import BENCH_SERVICE, REPORT_APID
from firmware_sim.link.dictionary.layout import Field, Layout, Rows, choice, real, time

ALL: list[Layout] = []


def _report(
    name: str, kind: tuple[int, int], about: str, *fields: Field, rows: Rows | None = None
) -> Layout:
    ALL.append(Layout(name, REPORT_APID, *kind, about, fields, rows))
    return ALL[-1]


def _flag(name: str, about: str) -> Field:
    return choice(name, about, ("off", "on"), bits=1)


REQUEST = (
    Field("request_kind", "unsigned", 5, "The version, type and header flag of the command"),
    Field("request_apid", "unsigned", 11, "The APID of the command"),
    Field("request_flags", "unsigned", 2, "The sequence flags of the command"),
    Field("request_count", "unsigned", 14, "The sequence count of the command"),
)
FAILURE = Field("failure", "signed", 8, "Why the command failed", labels=labels.FAILURES)
_STRUCTURE = Field("structure", "unsigned", 8, "Which housekeeping report this is")
MODE = choice("mode", "The mode of the power policy", labels.MODES)
TRUST_LEVEL = choice("trust_level", "The level of trust", labels.TRUST_LEVELS)
TRUST_REASON = choice("trust_reason", "The reason for that level", labels.REASONS)
_SCHEDULE_STATUS = Field(
    "schedule_status", "signed", 8, "How the schedule ended", labels=labels.STATUSES
)
_SCHEDULE_END = time("schedule_end", "The time up to which the schedule reaches")
CHARGE_LIMIT = Field(
    "charge_limit", "unsigned", 8, "The state of charge to stop at", counts_per_unit=200
)

ACCEPTED = _report("accepted", (1, 1), "A command was accepted", *REQUEST)
NOT_ACCEPTED = _report("not_accepted", (1, 2), "A command was refused", *REQUEST, FAILURE)
BEGUN = _report("begun", (1, 3), "Work on a command has started", *REQUEST)
COMPLETED = _report("completed", (1, 7), "A command was completed", *REQUEST)
FAILED = _report("failed", (1, 8), "A command failed", *REQUEST, FAILURE)
HOUSEKEEPING = _report(
    "housekeeping",
    (3, 25),
    "The state of the application, sent periodically",
    replace(_STRUCTURE, fixed=1),
    MODE,
    _SCHEDULE_STATUS,
    time("time", "The time now: the clock, as the fixes have corrected it"),
    time("fix_time", "The time of the last fix that was accepted, or 0"),
    _SCHEDULE_END,
    Field("bad_frames", "unsigned", 32, "The frames that were refused since the start"),
    Field("ephemeris_crc", "bytes", 32, "The header CRC of the ephemeris, as in the table"),
    Field("gravity_crc", "bytes", 32, "The header CRC of the gravity table, as in the table"),
)
TRUST = _report(
    "trust",
    (3, 25),
    "How far the outlook is to be trusted, sent on request",
    replace(_STRUCTURE, fixed=2),
    TRUST_LEVEL,
    TRUST_REASON,
    choice("orbit_source", "What the orbit comes from", labels.SOURCES),
    real("clock_error", "The most by which the time is off", "s"),
    time("ephemeris_end", "When the ephemeris ends"),
)
ALIVE = _report("alive", (17, 2), "The answer to a ping")
PARAMETER_VALUE = _report(
    "parameter_report",
    (20, 2),
    "The value of a parameter",
    ONE_ITEM,
    PARAMETER,
    real("parameter_value", "In the unit that ends the parameter's name"),
)
OUTPUTS = _report(
    "outputs",
    (131, 2),
    "The answer to a cycle",
    Field("cycle_count", "unsigned", 16, "The sequence count of the cycle"),
    MODE,
    Field("spare_flags", "unsigned", 5, "Always 0"),
    _flag("predicting", "Whether the next schedule is being made"),
    _flag("heater", "The heater's switch"),
    _flag("payload", "The payload's switch"),
    CHARGE_LIMIT,
)
SCHEDULE = _report(
    "schedule",
    (131, 4),
    "The eclipses ahead, sent after each prediction",
    _SCHEDULE_STATUS,
    _SCHEDULE_END,
    Field("eclipse_count", "unsigned", 8, "How many eclipses the schedule has"),
    rows=Rows(
        "eclipse",
        48,
        (
            time("start", "The time of entry"),
            time("end", "The time of exit"),
            real("dark", "The time in full darkness that would lose as much light", "s"),
        ),
    ),
)
BENCH_ANSWER = _report(
    "bench_answer",
    (BENCH_SERVICE, 7),
    "Answers each command: 0 if wrong, else 1 or the cycles run",
    Field("bench_outcome", "unsigned", 8, "0 if the command was wrong; else 1, or the cycles run"),
)
POWER_FAILED = _report("bench_power_failed", (BENCH_SERVICE, 8), "Nothing more will be written")
