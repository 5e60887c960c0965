"""The flight application's non-volatile memory, and what it knows after it starts on that."""

import gzip
import struct
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

from firmware_sim.link import packets, transports
from firmware_sim.link.dictionary.labels import EPHEMERIS, FULL_TRUST, GRAVITY
from firmware_sim.link.session import Session
from freezing.service_records import BURN_KM_S, BURN_TIME, SAVED_AT, TABLES, true_state
from predictor.c_build.toolchains import HOSTS
from support.desk import EPOCH, Desk, elements, set_time
from support.tools import ROOT

_SIZE = 122880
# By number, and none is a default: the horizon, the capacity, the drag and the widest margin.
_CHANGED = {2: 21600.0, 10: 77.0, 22: 0.001, 27: 90.0}
_PARAMETERS = 29


def _program():
    left_out = ("memory.c", "board_port.c", "default_timer.c")
    sources = [path for path in transports.bench_sources() if path.name not in left_out]
    own = [ROOT / "firmware_sim/ports/posix_port.c", Path(__file__).with_name("file_memory.c")]
    return HOSTS["gcc -O0"].build([*sources, *own])


@contextmanager
def _started_on(memory):
    """A desk whose clock counts from the epoch, and the file that holds the memory."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "memory"
        path.write_bytes(memory)
        line = ["env", f"STORAGE_FILE={path}", str(_program())]
        with closing(transports._Process(line)) as process:
            desk = Desk(Session(process, "the bench"))
            desk.clock = 0
            yield desk, path


def _with_fixes(desk):
    for _ in range(3):
        clock = desk.run(40).clock
        desk.fix(packets.fix(clock, EPOCH + clock, true_state(clock), (0.01, 1e-5)))
    assert desk.run(9).ask(packets.burns_along_the_path([(BURN_TIME, BURN_KM_S)])) == 0


def _with_elements(desk):
    assert desk.run(1).ask(elements(), set_time(desk.clock, EPOCH + desk.clock)) == 0


def store(release):
    """Each holds both tables, the parameters, the clock's offset and an orbit."""
    for name, teach in (("fixes", _with_fixes), ("elements", _with_elements)):
        with _started_on(bytes(_SIZE)) as (desk, path):
            uploads = [*packets.upload(EPHEMERIS, TABLES[0]), *packets.upload(GRAVITY, TABLES[1])]
            settings = [packets.set_parameter(*pair) for pair in _CHANGED.items()]
            assert desk.ask(*uploads, *settings) == 0
            teach(desk)
            assert desk.run(SAVED_AT - desk.clock).trust().level == FULL_TRUST
            memory = gzip.compress(path.read_bytes(), mtime=0)
            (release / f"storage_{name}.bin.gz").write_bytes(memory)


def knowledge_in(memory):
    with _started_on(memory) as (desk, _):
        desk.clock = SAVED_AT
        time, fix_time = desk.run(1).time(), desk.fix_time()
        assert desk.ask(set_time(desk.clock, time)) == 0
        trust = desk.run(100).trust()
        rows = struct.iter_unpack(">3d", desk.log.schedules[-1][1][10:][: 3 * 24])
        # The stored interval between fixes shows only in when their silence is reported.
        silences = [seconds for _, seconds in desk.run(30).events("NAVIGATION_SILENT")]
        return {
            "started": [code for code, _ in desk.events("STARTED")],
            "damage": len(desk.events("STORAGE_DAMAGED") + desk.events("TABLE_CORRUPT")),
            "parameters": [desk.parameter(number) for number in range(_PARAMETERS)],
            "tables": [crc.hex() for crc in desk.tables()],
            "clock_lost": len(desk.events("CLOCK_LOST")),
            "fix_time": fix_time,
            "silences": silences,
            "source": trust.source,
            "trust": trust.level,
            "times": [time, trust.ephemeris_end, *(edge for row in rows for edge in row[:2])],
        }


def describe(release):
    paths = sorted(release.glob("storage_*.bin.gz"))
    return {path.name: knowledge_in(gzip.decompress(path.read_bytes())) for path in paths}
