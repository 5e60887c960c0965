"""Records that the service has saved, and what it knows after it restores one."""

import predictor
from predictor.native import navigation
from predictor.native._core import lib
from predictor.native.orbit_filter import Dynamics, Fix
from predictor.native.service import Service
from support.desk import EPOCH, TLE
from support.dynamics import product_states
from support.tools import DATA

TABLES = [(DATA / f"{name}_v1.bin").read_bytes() for name in ("ephemeris", "gravity")]
LEAP_SECONDS = 37
ORBIT = predictor.State(EPOCH, [-6278.932, 2927.915, 0], [0.424, 0.909, 7.5186])
BURN_TIME, BURN_KM_S = EPOCH + 7000, 0.005
SAVED_AT = 200  # by the clock, which counts from the epoch
_HOUR_BEFORE = (lib.ECL_BEFORE_ENTRY, 3600.0, 0.0)


def true_state(clock):
    return product_states(ORBIT, [EPOCH, EPOCH + clock])[-1].tolist()


def _service():
    dynamics = Dynamics(navigation.Earth(LEAP_SECONDS, TABLES[0]), TABLES[1])
    return Service((EPOCH - 1e7, EPOCH + 1e7), dynamics, [_HOUR_BEFORE], horizon_s=21600)


def _run(service, first, last):
    return [service.tick(clock, 256)[1] for clock in range(first, last)]


def _with_fixes(service):
    reports = []
    for clock in range(1, 150, 30):
        reports += _run(service, clock, clock + 1)
        row = true_state(clock)
        state = navigation.State(EPOCH + clock, row[:3], row[3:])
        assert service.fix(Fix(state, 0.01, 1e-5, is_earth_fixed=False)) == 0
        reports += _run(service, clock + 1, clock + 30)
    assert service.burns([(BURN_TIME, [BURN_KM_S, 0, 0], lib.ECL_FRAME_TNW)]) == 0
    return reports


def _with_elements(service):
    reports = _run(service, 1, 151)
    assert lib.ecl_service_set_time(service.handle, EPOCH, 0.1) == 0
    assert service.elements(navigation.read_tle(*TLE, LEAP_SECONDS)[1]) == 0
    return reports


def store(release):
    """Each holds the clock's offset, an orbit and a trigger that has fired."""
    for name, teach in (("fixes", _with_fixes), ("elements", _with_elements)):
        service = _service()
        reports = teach(service)
        reports += _run(service, 151, SAVED_AT)
        assert any(report.fired for report in reports)
        (release / f"record_{name}.bin").write_bytes(service.save()[1])


def knowledge_in(record):
    service = _service()
    assert service.restore(record) == 0
    (first,) = _run(service, SAVED_AT, SAVED_AT + 1)
    assert lib.ecl_service_set_time(service.handle, first.time - SAVED_AT, 0.5) == 0
    reports = _run(service, SAVED_AT + 1, SAVED_AT + 100)
    eclipses = [service.eclipse(index)[1] for index in range(3)]
    return {
        "source": reports[-1].source,
        "trust": reports[-1].trust,
        "triggers": sum(report.fired for report in reports),
        "times": [reports[-1].time, *(edge for e in eclipses for edge in (e.start, e.end))],
    }


def describe(release):
    paths = sorted(release.glob("record_*.bin"))
    return {path.name: knowledge_in(path.read_bytes()) for path in paths}
