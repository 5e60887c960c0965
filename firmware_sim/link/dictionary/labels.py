"""What the numbers in packets stand for. Tests hold these to the C."""

from enum import IntEnum

from predictor import Status

CYCLE_APID, NAVIGATION_APID, GROUND_APID, BENCH_APID, REPORT_APID = 0x10, 0x11, 0x12, 0x13, 0x20
BENCH_SERVICE = 133

Event = IntEnum(
    "Event",
    "STARTED ECLIPSE_AHEAD MODE_CHANGED TABLE_COMMITTED BAD_FRAME PACKETS_LOST PACKET_REPEATED "
    "CLOCK_JUMPED NAVIGATION_SILENT FIX_REJECTED ORBIT_CHANGED PREDICTION_FAILED ON_FALLBACK "
    "MEMORY_CORRUPT TABLE_CORRUPT CYCLES_STOPPED SENSOR_DISAGREES STORAGE_DAMAGED CLOCK_LOST "
    "EPHEMERIS_ENDING PACKET_LATE TRUST_CHANGED",
)
MODES = ("nominal", "preparing", "eclipse", "shedding", "reactive")
POLICIES = ("predictive", "reactive", "stay-full")
TRUST_LEVELS = ("none", "doubtful", "full")
FULL_TRUST = TRUST_LEVELS.index("full")
SLOTS = ("ephemeris", "gravity")
EPHEMERIS, GRAVITY = range(len(SLOTS))
SOURCES = ("nothing", "fixes", "elements", "table")
BURN_FRAMES = ("ICRF", "RTN", "TNW")
REGIONS = ("predictor", "schedule", *SLOTS)
BENCH_REGIONS = ("application", "service", "storage")
REASONS = (
    "no_time",
    "no_orbit",
    "no_schedule",
    "restarted",
    "clock_astray",
    "unexpected_dark",
    "unexpected_light",
    "lone_fix",
    "fixes_disagree",
    "outdated",
    "too_uncertain",
    "confirmed",
)
STATUSES = {status.value: status.name.lower() for status in Status}
ERRORS = {code: name for code, name in STATUSES.items() if code < 0}
FAILURES = ERRORS | {
    1: "unknown_command",
    2: "wrong_length",
    3: "bad_value",
    4: "no_upload",
    5: "piece_missing",
    6: "not_validated",
    7: "not_stored",
    8: "too_late",
}
