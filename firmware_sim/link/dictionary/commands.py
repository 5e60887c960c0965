"""Every command."""

from collections.abc import Iterable

from firmware_sim.link.dictionary import labels, parameters
from firmware_sim.link.dictionary.labels import (
    BENCH_APID,
    BENCH_SERVICE,
    CYCLE_APID,
    GROUND_APID,
    NAVIGATION_APID,
)
from firmware_sim.link.dictionary.layout import (
    FINE_TICKS_PER_S,
    Field,
    Layout,
    Rows,
    choice,
    clock,
    real,
    size_of,
    time,
)

LONGEST = 280  # bytes, of a whole packet
_HEADERS_AND_CRC_SIZE = 13
_MOST_DATA = LONGEST - _HEADERS_AND_CRC_SIZE
_TLE_LINE_BITS = 8 * 69
ALL: list[Layout] = []


def _command(
    name: str,
    kind: tuple[int, int],
    about: str,
    *fields: Field,
    apid: int = GROUND_APID,
    rows: Rows | None = None,
    rest: Field | None = None,
) -> Layout:
    ALL.append(Layout(name, apid, *kind, about, fields, rows, rest))
    return ALL[-1]


def _for_the_bench(
    name: str, subtype: int, about: str, *fields: Field, rest: Field | None = None
) -> Layout:
    kind = (BENCH_SERVICE, subtype)
    return _command(f"bench_{name}", kind, about, *fields, apid=BENCH_APID, rest=rest)


def _vector(name: str, unit: str) -> tuple[Field, ...]:
    return tuple(real(f"{name}_{axis}", f"Along the {axis} axis", unit) for axis in "xyz")


def _fine_clock(name: str, about: str) -> Field:
    return Field(name, "unsigned", 64, about, "s", counts_per_unit=FINE_TICKS_PER_S)


def _rest(name: str, about: str, before: Iterable[Field]) -> Field:
    """As many bytes as still fit in the command."""
    return Field(name, "bytes", 8 * (_MOST_DATA - size_of(before)), about)


ONE_ITEM = Field("items", "unsigned", 8, "The length of the list, which is always 1", fixed=1)
PARAMETER = choice("parameter", "Which parameter", parameters.NAMES)
_FIX_CLOCK = clock("clock", "The onboard clock at the time of the fix")
_STATE = (
    *_vector("position", "km"),
    *_vector("velocity", "km/s"),
    real("position_error", "One standard deviation on each axis", "km"),
    real("velocity_error", "One standard deviation on each axis", "km/s"),
)
CHARGE = Field("charge", "unsigned", 16, "The battery's state of charge", counts_per_unit=65535)
TEMPERATURE = Field("temperature", "unsigned", 16, "The temperature", "K", counts_per_unit=100)
_READINGS = (
    CHARGE,
    TEMPERATURE,
    choice("sun_sensor", "What the sun sensor sees", ("dark", "sunlit")),
)
_BURST_HEAD = (
    Field("count", "unsigned", 16, "The sequence count of the first cycle"),
    _fine_clock("clock", "The clock at the first cycle"),
    _fine_clock("step", "The clock's gain in each cycle"),
    *_READINGS,
)
_OFFSET = Field("offset", "unsigned", 32, "Where in the table the piece belongs", "bytes")
_BIT = Field("bit", "unsigned", 32, "The number of the bit, modulo the region's size")
_BYTES_TO_FAILURE = Field("bytes", "unsigned", 32, "How many more bytes are written first")

REPORT_HOUSEKEEPING = _command(
    "report_housekeeping",
    (3, 27),
    "Requests one report",
    ONE_ITEM,
    Field("structure", "unsigned", 8, "Which report", labels={1: "housekeeping", 2: "trust"}),
)
PING = _command("ping", (17, 1), "Tests the link")
REPORT_PARAMETER = _command("report_parameter", (20, 1), "Requests a value", ONE_ITEM, PARAMETER)
SET_PARAMETER = _command(
    "set_parameter",
    (20, 3),
    "Sets and stores a value",
    ONE_ITEM,
    PARAMETER,
    real("value", "In the unit that ends the parameter's name"),
)
BEGIN_UPLOAD = _command(
    "begin_upload",
    (130, 1),
    "Opens a table's upload",
    choice("slot", "Which table", labels.SLOTS),
    Field("size", "unsigned", 32, "The size of the whole table", "bytes"),
)
UPLOAD_PIECE = _command(
    "upload_piece",
    (130, 2),
    "Sends the next piece, or repeats one",
    _OFFSET,
    rest=_rest("piece", "The table's bytes from there on", [_OFFSET]),
)
VALIDATE_UPLOAD = _command("validate_upload", (130, 3), "Checks the table")
COMMIT_UPLOAD = _command("commit_upload", (130, 4), "Stores and uses the table")
CYCLE = _command(
    "cycle",
    (131, 1),
    "The bus's readings, each second",
    clock("clock", "The onboard clock"),
    *_READINGS,
    apid=CYCLE_APID,
)
STATE_FIX = _command(
    "state_fix",
    (131, 3),
    "The ground's solution, in ICRF about the centre",
    _FIX_CLOCK,
    time("time", "The time of the state"),
    *_STATE,
    apid=NAVIGATION_APID,
)
RECEIVER_FIX = _command(
    "receiver_fix",
    (131, 5),
    "An Earth-fixed state, in GPS time",
    _FIX_CLOCK,
    Field("week", "unsigned", 16, "The GPS week"),
    real("seconds", "The seconds of that week", "s"),
    *_STATE,
    apid=NAVIGATION_APID,
)
ELEMENTS = _command(
    "elements",
    (131, 6),
    "Loads a TLE",
    Field("line_1", "text", _TLE_LINE_BITS, "The first line"),
    Field("line_2", "text", _TLE_LINE_BITS, "The second line"),
)
PLANNED_BURNS = _command(
    "planned_burns",
    (131, 7),
    "Replaces all future burns",
    Field("count", "unsigned", 8, "How many burns follow"),
    rows=Rows(
        "burns",
        8,
        (
            time("time", "The time of the burn"),
            *_vector("delta_v", "km/s"),
            choice("frame", "The axes of the change of velocity", labels.BURN_FRAMES),
        ),
    ),
)
SET_TIME = _command(
    "set_time",
    (131, 8),
    "Correlates the clock with TT",
    clock("clock", "The reading"),
    time("time", "The time then"),
    real("error", "The most by which that time is off", "s"),
)
RESTART = _command(
    "restart",
    (132, 1),
    "Restarts the application",
    choice("storage", "What becomes of all that is stored", ("keep", "erase")),
)
FLIP_BIT = _command(
    "flip_bit",
    (132, 2),
    "Damages memory, or both copies of a table",
    choice("region", "Where. A table is hit in both copies", labels.REGIONS),
    _BIT,
)

KEEP_TIME = _for_the_bench("keep_time", 1, "Disables the board's timer")
SECOND = _for_the_bench("second", 2, "Disables the timer; a second passes")
BURST = _for_the_bench(
    "burst",
    3,
    "Runs cycles until the outputs change or anything is reported",
    *_BURST_HEAD,
    rest=_rest(
        "changes",
        "For each further cycle, a signed byte each for the change of charge and of temperature",
        _BURST_HEAD,
    ),
)
FAIL_POWER = _for_the_bench(
    "fail_power", 4, "Cuts the power after so many bytes are written", _BYTES_TO_FAILURE
)
POWER_ON = _for_the_bench("power_on", 5, "Restores the power, with rubbish in RAM")
POWER_ON_TO_FAIL = _for_the_bench(
    "power_on_to_fail", 5, "Restores the power, to fail again", _BYTES_TO_FAILURE
)
FLIP_ON_BENCH = _for_the_bench(
    "flip_bit", 6, "Damages memory", choice("region", "Where", labels.BENCH_REGIONS), _BIT
)
