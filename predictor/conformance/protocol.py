"""The lines that pass between the kit and an implementation: see docs/testing/conformance.md.

This also runs under MicroPython.
"""

import struct
from binascii import hexlify, unhexlify

GREETING = "ready 1"

# A field is name:kind. Kind i is an integer and b is bytes. The rest are doubles: r is exact, and t
# (a time), d (a duration), k (km), v (km/s) and f (a fraction) have tolerances.
_STATE = "time:r x:r y:r z:r vx:r vy:r vz:r"
_FIX = _STATE + " position_error_km:r velocity_error_km_s:r axes:i"
_SPAN = "start:t end:t clipped_start:i clipped_end:i"
SETTINGS = {
    "begin": "events:i eclipses:i",
    "table": "slot:i bytes:b",
    "request": "start:r stop:r centre:i motion:i shadow:i atmosphere_km:r step_s:r slice_limit:i "
    "require_ephemeris:i drag_m2_kg:r radiation_m2_kg:r",
    "threshold": "threshold:r",
    "require": "require_gravity:i",
    "state": _STATE,
    "burn": "time:r vx:r vy:r vz:r frame:i",
    "sample": _STATE + " starts_segment:i",
    "point": "time:r",
    "mission": "earliest:r latest:r leap_seconds:i ut1_minus_utc_s:r pole_x_arcsec:r "
    "pole_y_arcsec:r threshold:r horizon_s:r renewal_s:r cycle_s:r fix_delay_s:r",
    "trigger": "kind:i lead_s:r least_duration_s:r",
}
QUESTIONS = {
    "unpack": "",
    "check": "slot:i",
    "start": "",
    "rival": "",
    "finish": "",
    "read": "",
    "blame": "",
    "look": "time:r",
    "light": "time:r x:r y:r z:r",
    "cost": "",
    "gps": "week:i seconds:r",
    "tai": "seconds:r",
    "unix": "seconds:r",
    "utc": "year:i month:i day:i hour:i minute:i second:r",
    "turn": "is_teme:i " + _STATE,
    "tle": "",
    "sgp4": "time:r",
    "judge": _FIX,
    "estimate": "",
    "boot": "",
    "run": "clock:r ticks:i slices:i sighting:i",
    "fix": _FIX,
    "elements": "",
    "uplink": "slot:i",
    "plan": "",
    "vouch": "error_s:r",
    "forecast": "",
    "ahead": "index:i",
    "sun": "",
    "sunlit": "from:r to:r",
    "save": "",
    "restore": "bytes_lost:i",
}
ANSWERS = {
    "status": "code:i",
    "place": "x:k y:k z:k illumination:f",
    "schedule": "complete_until:t ephemeris_fault:i impact_body:i",
    "event": _SPAN + " body:i kind:i",
    "eclipse": _SPAN + " min_illumination:f dark_equivalent_s:d",
    "outlook": "in_eclipse:i in_umbra:i entry_known:i exit_known:i to_entry_s:t to_exit_s:t "
    "longest_s:d",
    "faults": "faulty_table:i gravity_fault:i",
    "sunlight": "fraction:f",
    "ticks": "calls:i worst:r total:r",
    "time": "time:t",
    "orbit": "time:t x:k y:k z:k vx:v vy:v vz:v",
    "verdict": "verdict:i",
    "learned": "fixes:i drag_m2_kg:r x:r y:r z:r vx:r vy:r vz:r drag:r",
    "report": "time:t clock_error_s:d trust:i reason:i state:i source:i renewal:i "
    "notices:i fired:i",
    "margins": "start_s:d end_s:d",
    "direction": "x:f y:f z:f beta_rad:f sunlight:f",
    "seconds": "seconds:d",
    "crc": "first:i second:i third:i fourth:i",
}


def fields_of(verb: str) -> list[list[str]]:
    """Each field's name and kind."""
    for group in (SETTINGS, QUESTIONS, ANSWERS):
        if verb in group:
            return [field.split(":") for field in group[verb].split()]
    raise ValueError("unknown word " + repr(verb))


def _word(kind: str, value: "float | bytes") -> str:
    if isinstance(value, bytes):
        return (str(len(value)) + " " + hexlify(value).decode()).strip()
    return str(int(value)) if kind == "i" else hexlify(struct.pack(">d", value)).decode()


def encode(verb: str, *values: "float | bytes") -> str:
    fields = fields_of(verb)
    if len(values) != len(fields):
        raise ValueError(f"{verb} takes {len(fields)} fields")
    return " ".join([verb] + [_word(field[1], values[k]) for k, field in enumerate(fields)])


def decode(line: str) -> tuple[str, list[float], bytes]:
    """The verb, its numbers and its bytes."""
    words = line.split()
    verb = words.pop(0)
    data = unhexlify(words.pop()) if verb == "table" and len(words) == 3 else b""
    kinds = [field[1] for field in fields_of(verb)]
    if len(words) != len(kinds):
        raise ValueError(f"{verb} takes {len(kinds)} fields")
    numbers: list[float] = []
    for k, word in enumerate(words):
        if kinds[k] in "ib":
            numbers.append(int(word))
        elif len(word) == 16:
            numbers.append(struct.unpack(">d", unhexlify(word))[0])
        else:
            raise ValueError("a double is 16 hexadecimal digits")
    return verb, numbers, data
