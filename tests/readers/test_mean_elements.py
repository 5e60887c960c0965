import numpy as np
import pytest
import spiceypy

import predictor
from predictor import PredictionError, PredictionWarning, Time
from support import spice
from support.writers import MEAN_ELEMENTS, rotation, tle

EPOCH = Time.of("2020-03-01T12:00")
# WGS 72, in the order that SPICE takes.
GEOPHYSICS = [1.082616e-3, -2.53881e-6, -1.65597e-6, 7.43669161e-2, 120.0, 78.0, 6378.135, 1.0]


@pytest.mark.parametrize("name", MEAN_ELEMENTS)
def test_every_form_against_the_sgp4_of_spice(read, name):
    source = read(MEAN_ELEMENTS[name])
    assert (source.name, source.epoch) == ("PROBE (A)", pytest.approx(EPOCH, abs=1e-6, rel=0))
    angles = np.radians([51.6, 10.5, 20.25, 330.125])
    motion = 15.12345678 * 2 * np.pi / 1440
    elements = [0, 0, -0.00012345, *angles[:2], 0.0012345, *angles[2:], motion, 0.0]
    spiceypy.pdpool("DELTET/DELTA_T_A", [32.184])
    for key, values in {"K": [0.0], "EB": [0.0], "M": [0.0, 0.0], "DELTA_AT": [32.0, 0.0]}.items():
        spiceypy.pdpool(f"DELTET/{key}", values)
    (segment,) = source.trajectory(EPOCH, EPOCH + 86400).segments
    for time, position in zip(segment.times[::50], segment.positions[::50], strict=True):
        teme = spiceypy.evsgp4(time - EPOCH, GEOPHYSICS, elements)[:3]
        assert position == pytest.approx(rotation("TEME", time - EPOCH + 43200).T @ teme, abs=0.005)


def test_the_default_span_is_a_day_from_the_epoch(read):
    schedule = predictor.predict(read(tle()))
    assert (schedule.start, schedule.stop, schedule.warnings) == (EPOCH, EPOCH + 86400, ())
    with spice.following(*read(tle()).trajectory(EPOCH, EPOCH + 9000).segments):
        wanted = spice.phases(EPOCH, EPOCH + 9000, 60.0)
    assert [event.start for event in schedule.events[: len(wanted)]] == pytest.approx(
        [p[2] for p in wanted], abs=0.01, rel=0
    )


def test_an_object_is_chosen_by_name_number_or_designator(read):
    text = (
        tle("0 DEBRIS", 7)
        + tle("DEBRIS", 8)
        + tle().replace("20001A", "20010B")
        + tle("", 9)[:-2]
        + "x\n"
    )
    for name in ("probe (a)", "99001", "2020-010B"):
        assert read(text, object_name=name).name == "PROBE (A)"
    assert read(text, object_name="7").name == "DEBRIS"
    with pytest.raises(PredictionError, match=r"'DEBRIS' \(00007\), 'DEBRIS' \(00008\): choose"):
        read(text, object_name="debris")
    with pytest.raises(PredictionError, match=r"did you mean 'PROBE \(A\)'"):
        read(text, object_name="probe")


def test_of_several_sets_the_nearest_holds(read):
    source = read(tle("RENAMED", day="065.50000000") + tle())
    first, second = source.trajectory(EPOCH, EPOCH + 5 * 86400).segments
    assert (source.epoch, first.stop, second.start) == (EPOCH + 4 * 86400, *[EPOCH + 2 * 86400] * 2)


def test_far_from_the_epoch_there_is_a_warning(read):
    with pytest.warns(PredictionWarning, match="30 days from the epoch"):
        predictor.predict(read(tle()), start=EPOCH - 30 * 86400)
    with pytest.raises(PredictionError, match="at most 5 years"):
        predictor.predict(read(tle()), hours=6 * 8766)


def test_a_decay_ends_the_schedule_and_nothing_is_predicted_after_it(read):
    source = read(tle(bstar=" 20000-2", motion=16.3))
    with pytest.warns(PredictionWarning) as caught:
        schedule = predictor.predict(source, hours=240)
    assert "has decayed by" in str(caught[0].message)
    assert EPOCH < schedule.events[-1].end <= schedule.gaps[0][0] < EPOCH + 9 * 86400
    for days in (10, 100, 3000):
        with pytest.raises(PredictionError, match="has decayed by"):
            predictor.predict(source, start=EPOCH + days * 86400)


def test_past_the_leap_seconds_there_is_a_warning(read):
    with pytest.warns(PredictionWarning, match="leap seconds"):
        predictor.predict(read(MEAN_ELEMENTS["omm"].replace("2020-03", "2045-03")))


def test_elements_can_be_flown_and_give_illumination(read):
    followed, flown = (predictor.predict(read(tle()), hours=3, propagate=p) for p in (False, True))
    assert 0 < abs(followed.events[-2].start - flown.events[-2].start) < 1
    umbra = next(event for event in followed.events if event.kind == "umbra")
    assert predictor.illumination(read(tle()), [umbra.end - 1, umbra.end + 60]).tolist() == [0, 1]
