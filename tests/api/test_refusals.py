"""Bad input names its cause, with the same status from both engines."""

import math

import numpy as np
import pytest

import predictor
from predictor import Burn, PredictionError, Segment, State, Status, Trajectory
from predictor.ground.packing import GRAVITY, pack
from support.orbits import EXAMPLE, orbit, sampled

EPOCH = EXAMPLE.epoch
SPEED = [0, 7.5, 0]
TABLE = predictor.ephemeris_table(EPOCH, EPOCH + 86400)


def flipped(table, at):
    return table[:at] + bytes([table[at] ^ 1]) + table[at + 1 :]


def at(position, velocity=SPEED, centre="earth", **more):
    return State(EPOCH, position, velocity, centre, **more)


SOURCES = [
    (lambda: at([math.nan, 0, 0]), "NOT_FINITE", "position is NaN"),
    (lambda: at([7e3, 0, 0], [0, math.inf, 0]), "NOT_FINITE", "velocity is NaN"),
    (lambda: at([7e3, 0]), "ARGUMENT", "shape"),
    (lambda: at(["x", 0, 0]), "ARGUMENT", "must be numbers"),
    (lambda: at([0, 0, 0]), "ZERO_POSITION", "position is zero"),
    (lambda: at([6000, 0, 0]), "INSIDE_BODY", "inside the Earth.*units are km"),
    (lambda: at([6370, 0, 0]), "INSIDE_BODY", "inside the Earth"),
    (lambda: at([1700, 0, 0], centre="moon"), "INSIDE_BODY", "inside"),
    (lambda: at([7e6, 0, 0], [0, 7500, 0]), "OUT_OF_RANGE", "100 km/s"),
    (lambda: at([7e3, 0, 0], centre="mars"), "CENTRE", "'mars' is not supported"),
    (lambda: at([7e3, 0, 0], drag_m2_kg=-1), "OUT_OF_RANGE", "drag"),
    (lambda: at([7e3, 0, 0], burns=[Burn(EPOCH - 1, SPEED)]), "BURNS", "burns"),
    (lambda: at([7e3, 0, 0], burns=[Burn(EPOCH, [0] * 3)] * 17), "BURNS", "17 burns"),
    (lambda: State("2060-01-01", [7e3, 0, 0], SPEED), "EPHEMERIS_SPAN", "de421.*2053.*--spk"),
    (lambda: Trajectory([sampled(EXAMPLE, np.arange(9) * 3600)]), "SAMPLES_SPARSE", "3600 s apart"),
    (lambda: Segment([1, 1], [SPEED] * 2, [SPEED] * 2), "TIME_ORDER", "not after"),
    (lambda: Segment([1], [SPEED], [SPEED]), "SAMPLES_SPARSE", "at least two"),
    (lambda: Trajectory([]), "ARGUMENT", "needs a segment"),
    (lambda: "orbit.opm", "ARGUMENT", "not str"),
]
# A C22 that passes a check, and that only a prediction near the ground finds impossible.
TOO_STRONG = pack(GRAVITY, np.array([[0, 0, 0, 0, 2e-3, 0]]), (398600.0, 6378.0), 0, 2)
OPTIONS = [
    ({"step_s": 900}, "STEP_TOO_LONG", r"too long for the orbit \(900 s\)"),
    ({"step_s": 9000}, "STEP_TOO_LONG", "3600 s"),
    ({"step_s": math.nan}, "NOT_FINITE", "step is NaN"),
    ({"step_s": 0}, "OUT_OF_RANGE", "step must be"),
    ({"hours": -1}, "SPAN", "hours"),
    ({"hours": math.nan}, "SPAN", "hours"),
    ({"hours": 1, "stop": EPOCH + 9}, "SPAN", "not both"),
    ({"start": EPOCH - 9}, "SPAN", "before the state's epoch"),
    ({"stop": EPOCH}, "SPAN", "not after the start"),
    ({"degree": 21}, "OUT_OF_RANGE", "degree"),
    ({"forces": "j2"}, "ARGUMENT", "full or kepler"),
    ({"atmosphere_km": -1}, "OUT_OF_RANGE", "atmosphere"),
    ({"max_events": 0}, "OUT_OF_RANGE", "most events"),
    ({"ephemeris": TABLE, "hours": 999}, "EPHEMERIS_SPAN", "fit one that reaches"),
    ({"ephemeris": TABLE[:-1]}, "TABLE_FORMAT", "ephemeris table is missing, cut short"),
    ({"ephemeris": flipped(TABLE, 4)}, "TABLE_VERSION", "version"),
    ({"ephemeris": flipped(TABLE, 20)}, "TABLE_CHECKSUM", "ephemeris table is corrupt"),
    ({"ephemeris": flipped(TABLE, 99)}, "TABLE_CHECKSUM", "ephemeris table is corrupt"),
    ({"gravity": flipped(predictor.gravity_table("earth"), 99)}, "TABLE_CHECKSUM", "gravity table"),
    (
        {"gravity": predictor.gravity_table("moon")},
        "TABLE_CONTENT",
        "^the gravity table.*other body",
    ),
    ({"gravity": TOO_STRONG, "ephemeris": b"", "fallback": True}, "TABLE_CONTENT", "^the gravity"),
]
both_engines = pytest.mark.parametrize("engine", ["c", "python"])


@both_engines
@pytest.mark.parametrize(("make", "status", "cause"), SOURCES)
def test_a_bad_source(make, status, cause, engine):
    with pytest.raises(PredictionError, match=cause) as caught:
        predictor.predict(make(), engine=engine)
    assert caught.value.status == Status[f"ERROR_{status}"]


@both_engines
@pytest.mark.parametrize(("options", "status", "cause"), OPTIONS)
def test_a_bad_option(options, status, cause, engine):
    with pytest.raises(PredictionError, match=cause) as caught:
        predictor.predict(EXAMPLE, engine=engine, **options)
    assert caught.value.status == Status[f"ERROR_{status}"]


@both_engines
def test_a_full_buffer_keeps_the_earliest_events(engine):
    whole = predictor.predict(EXAMPLE)
    with pytest.warns(predictor.PredictionWarning, match="buffer is full: the schedule ends at"):
        cut = predictor.predict(EXAMPLE, max_events=7, engine=engine)
    assert cut.status == Status.WARNING_BUFFER_FULL
    assert [event[:4] for event in cut.events] == [event[:4] for event in whole.events[:7]]
    assert cut.complete_until == whole.events[7].start


def test_no_illumination_is_given_after_an_impact():
    falling = orbit(EPOCH, 6000, 0.2, mean=180)
    with pytest.raises(PredictionError, match=r"no position is known.*hits a body"):
        predictor.illumination(falling, [EPOCH, EPOCH + 9000])
