"""Segments that touch, overlap, part or change centre."""

import numpy as np
import pytest

import predictor
from predictor import PredictionError, PredictionWarning, Segment, Status, Trajectory
from support import spice
from support.orbits import orbit, sampled

LOW = orbit("2026-01-05", 6790, 0.001, 51.6, 40)
OTHER = orbit("2026-01-05", 6790, 0.001, 51.6, 40, mean=120)


def piece(state, first, last, **more):
    return sampled(state, np.arange(first, last + 1, 60.0), **more)


def flown(state, first, last):
    span = {"start": state.epoch + first, "stop": state.epoch + last}
    return list(predictor.predict(state, forces="kepler", **span).events)


def assert_close(found, wanted):
    assert [event[:2] for event in found] == [event[:2] for event in wanted]
    assert np.allclose([e[2:4] for e in found], [e[2:4] for e in wanted], rtol=0, atol=1e-3)


@pytest.mark.parametrize("second_starts", [6000, 6000.4, 4830])
def test_pieces_of_one_orbit_give_its_eclipses(second_starts):
    trajectory = Trajectory([piece(LOW, second_starts, 12060), piece(LOW, 0, 6000)])
    schedule = predictor.predict(trajectory, stop=LOW.epoch + 12000)
    assert_close(schedule.events, flown(LOW, 0, 12000))


def test_a_jump_is_never_smoothed():
    trajectory = Trajectory([piece(LOW, 0, 6000), piece(OTHER, 6000, 12000)])
    assert flown(LOW, 0, 6000)[-1].clipped_end != flown(OTHER, 6000, 12000)[0].clipped_start
    assert_close(
        predictor.predict(trajectory).events, flown(LOW, 0, 6000) + flown(OTHER, 6000, 12000)
    )


def test_a_segment_inside_another_holds_while_it_lasts():
    trajectory = Trajectory([piece(LOW, 0, 12000), piece(OTHER, 3030, 8970)])
    times = LOW.epoch + np.arange(5.0, 12000, 10)
    inside = (times > LOW.epoch + 3030) & (times < LOW.epoch + 8970)
    low, other = (predictor.illumination(s, times, forces="kepler") for s in (LOW, OTHER))
    assert predictor.illumination(trajectory, times) == pytest.approx(
        np.where(inside, other, low), abs=1e-4
    )


def test_a_gap_is_reported_and_both_sides_are_kept():
    trajectory = Trajectory([piece(LOW, 0, 6000), piece(LOW, 9000, 18000)])
    with pytest.warns(PredictionWarning, match="has a gap"):
        schedule = predictor.predict(trajectory)
    assert schedule.gaps == ((LOW.epoch + 6000, LOW.epoch + 9000),)
    assert schedule.status == Status.WARNING_SAMPLES_END
    assert_close(schedule.events, flown(LOW, 0, 6000) + flown(LOW, 9000, 18000))
    with pytest.raises(PredictionError, match="lies in a gap"):
        predictor.predict(trajectory, start=LOW.epoch + 7000, hours=0.1)
    with pytest.raises(PredictionError, match="no position is known"):
        predictor.illumination(trajectory, LOW.epoch + np.array([10, 7000, 10000]))


def with_outages(state, *outages, last=18000):
    times = np.arange(0, last + 1, 60.0)
    return sampled(state, times[~np.any([(times > a) & (times < b) for a, b in outages], axis=0)])


def test_a_sparse_stretch_is_a_gap():
    trajectory = Trajectory([with_outages(LOW, (0, 1500), (6000, 7500), (7500, 9000))])
    with pytest.warns(PredictionWarning, match=r"has a gap.*too sparse"):
        schedule = predictor.predict(trajectory)
    assert np.subtract(schedule.gaps, LOW.epoch).tolist() == [[0, 1500], [6000, 9000]]
    assert_close(schedule.events, flown(LOW, 1500, 6000) + flown(LOW, 9000, 18000))
    with pytest.raises(PredictionError, match=r"too sparse.* 1500 s apart") as caught:
        predictor.predict(trajectory, start=LOW.epoch + 6100, hours=0.5)
    assert caught.value.status == Status.ERROR_SAMPLES_SPARSE


def test_samples_that_are_too_sparse_for_the_other_body_are_a_gap():
    lunar = orbit("2026-09-01", 1900, 0, 30, 150, centre="moon")
    samples = with_outages(lunar, (6000, 8400))
    moon = np.array([spice.relative("moon", "earth", time) for time in samples.times])
    moved = Segment(
        samples.times, samples.positions + moon[:, :3], samples.velocities + moon[:, 3:]
    )
    with pytest.warns(PredictionWarning, match="has a gap"):
        schedule = predictor.predict(Trajectory([moved]))
    assert_close(schedule.events, flown(lunar, 0, 6000) + flown(lunar, 8400, 18000))


def test_many_gaps_are_counted_and_not_all_told():
    outages = [(start, start + 1800) for start in range(600, 36000, 2400)]
    with pytest.warns(PredictionWarning) as caught:
        schedule = predictor.predict(Trajectory([with_outages(LOW, *outages, last=36600)]))
    assert (len(schedule.gaps), len(caught)) == (15, 11)
    assert schedule.warnings[-1] == "there are 5 more gaps, of 9000 s in all"


def test_samples_in_the_wrong_unit_are_not_blamed_for_being_sparse():
    good = piece(LOW, 0, 6000)
    for factor in (1e-3, 1e3):
        wrong = Segment(good.times, factor * good.positions, factor * good.velocities)
        with pytest.raises(PredictionError, match="that the units are km"):
            predictor.predict(Trajectory([wrong]))


def test_a_change_of_centre():
    lunar = orbit("2026-09-01", 1900, 0, 30, 150, centre="moon")
    later = piece(lunar, 6000, 15000)
    moon = np.array([spice.relative("moon", "earth", time) for time in later.times])
    about_earth = Segment(
        later.times, later.positions + moon[:, :3], later.velocities + moon[:, 3:]
    )
    schedule = predictor.predict(Trajectory([piece(lunar, 0, 6000), about_earth]))
    assert_close(schedule.events, flown(lunar, 0, 15000))


def test_samples_outside_the_usable_span_only_interpolate():
    trajectory = Trajectory([piece(LOW, 0, 12000, start=LOW.epoch + 1000, stop=LOW.epoch + 9000)])
    assert_close(predictor.predict(trajectory).events, flown(LOW, 1000, 9000))
    with pytest.raises(PredictionError, match="outside the trajectory"):
        predictor.predict(trajectory, hours=3)


def test_propagating_from_between_samples_goes_past_their_end():
    options = {"start": LOW.epoch + 333.3, "hours": 6, "forces": "kepler"}
    schedule = predictor.predict(Trajectory([piece(LOW, 0, 900)]), propagate=True, **options)
    assert_close(schedule.events, predictor.predict(LOW, **options).events)


def test_a_wrong_sample_earns_a_warning():
    good = piece(LOW, 0, 6000)
    positions = good.positions + 3.0 * (np.arange(len(good.times)) == 50)[:, None]
    with pytest.warns(PredictionWarning, match="near 2026-01-05T00:(49|50)"):
        predictor.predict(Trajectory([Segment(good.times, positions, good.velocities)]))
