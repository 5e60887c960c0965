"""Thresholds against closed forms and dense sampling, and the depth that the search promises."""

import numpy as np
import pytest
from scipy.optimize import brentq

import predictor
from predictor import Segment, State, Status, Time, Trajectory
from predictor.model.options import Settings
from predictor.prediction.job import make_job
from support import optics, spice
from support.orbits import (
    EXAMPLE,
    behind,
    earlier,
    light_at,
    orbit,
    peeking,
    skimming,
)

KEPLER = {"forces": "kepler"}
TIME = Time.of("2026-04-10")


def moved_out(centre, time, position, km):
    """Away from the axis of the centre's shadow."""
    sun = spice.relative("sun", centre, time)[:3]
    across = position - (position @ sun) * sun / (sun @ sun)
    return position + km * across / np.linalg.norm(across)


@pytest.mark.parametrize("threshold", [0.02, 0.5, 0.9])
def test_each_crossing_has_the_light_of_a_ray_cast(threshold):
    state = orbit(TIME, 26000, 0.1, 10, 0, 180)
    (eclipse,) = predictor.predict(
        state, hours=13, start=TIME + 9000, threshold=threshold, **KEPLER
    ).eclipses
    for time in (eclipse.start, eclipse.end):
        position = spice.two_body(state, [time])[0, :3]
        assert optics.ray_cast("earth", time, position) == pytest.approx(threshold, abs=0.002)


@pytest.mark.parametrize("shadow", ["ellipsoid", "real"])
def test_an_annular_eclipse_is_one_only_above_its_least_light(shadow):
    state, options = behind("moon", TIME, 5e5, 2), {"hours": 2, "shadow": shadow, **KEPLER}
    (whole,) = predictor.predict(state, **options).eclipses
    for more, count in ((1e-3, 1), (-1e-3, 0)):
        schedule = predictor.predict(state, threshold=whole.min_illumination + more, **options)
        assert (schedule.status, len(schedule.eclipses)) == (Status.OK, count)


def test_a_threshold_that_is_crossed_along_the_axis_fits_its_slices():
    """In an antumbra the light changes only with the distance, 200 times slower than at an edge."""
    crossing = earlier(behind("earth", TIME, 1.5e6, 0.3), -3600)
    night = crossing.position / np.linalg.norm(crossing.position)
    state = State(TIME, crossing.position, crossing.velocity + 0.5 * night)
    threshold = float(predictor.illumination(state, TIME + 300, shadow="sphere", **KEPLER))
    schedule = predictor.predict(state, hours=1, shadow="sphere", threshold=threshold, **KEPLER)
    assert schedule.status == Status.OK
    assert schedule.eclipses[0].end - TIME == pytest.approx(300, abs=0.01)


def test_light_that_stays_at_the_threshold_ends_the_schedule_with_advice():
    times = TIME + np.arange(500) * 600.0
    sun = np.array([spice.relative("sun", "earth", time) for time in times])
    share = 1.6e6 / np.linalg.norm(sun[0, :3])
    spiral = 300 * np.exp(1j * (times - TIME) / 2000)[:, None] * np.array([0, 0, 1])
    positions, velocities = (
        -share * sun[:, :3] + spiral.imag,
        -share * sun[:, 3:] + spiral.real / 2000,
    )
    trajectory = Trajectory([Segment(times, positions, velocities)])
    threshold = float(predictor.illumination(trajectory, TIME + 6e4, shadow="sphere"))
    with pytest.warns(predictor.PredictionWarning, match="very near the threshold"):
        schedule = predictor.predict(trajectory, shadow="sphere", threshold=threshold)
    assert schedule.status == Status.WARNING_SLICE_LIMIT
    assert schedule.start < schedule.complete_until < schedule.stop


def test_a_cylinder_has_one_edge_for_every_threshold():
    plain = predictor.predict(EXAMPLE, shadow="cylinder")
    assert predictor.predict(EXAMPLE, shadow="cylinder", threshold=0.3).eclipses == plain.eclipses


@pytest.mark.parametrize("shadow", ["ellipsoid", "sphere", "real"])
@pytest.mark.parametrize(
    ("centre", "radius"), [("earth", 6800), ("earth", 42164), ("moon", 1800), ("moon", 9000)]
)
def test_a_dip_of_ten_metres_under_a_threshold_is_found(centre, radius, shadow):
    random = np.random.default_rng(radius)
    width = 0.009 * np.sqrt(radius**2 - spice.RADII[centre][0] ** 2)
    for share in (0.2, 0.5, 0.8):
        time, azimuth = TIME + random.uniform(0, 8e6), random.uniform(-0.3, 0.3)
        state = skimming(time, radius, azimuth, share * width, centre=centre)
        outside = moved_out(centre, time, state.position, 0.010)
        options = {"shadow": shadow, **KEPLER}
        threshold = light_at(centre, time, outside, **options)
        least = predictor.illumination(
            state := earlier(state, 300), time + np.linspace(-200, 200, 4001), **options
        ).min()
        for lead in random.uniform(0, 1200, 15):
            for level, count in ((threshold, 1), (least - 1e-5, 0)):
                found = predictor.predict(
                    earlier(state, lead), stop=time + 300, threshold=level, **options
                )
                assert (found.status, len(found.eclipses)) == (Status.OK, count)
                assert all(e.start < time < e.end < e.start + found.step_s for e in found.eclipses)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "level"), [("penumbra", 0.99), ("umbra", 0.01)])
@pytest.mark.parametrize(("centre", "radius"), [("earth", 6800), ("earth", 42164), ("moon", 1800)])
def test_a_dip_of_ten_metres_into_a_real_phase_is_found(centre, radius, kind, level):
    random = np.random.default_rng(radius)
    azimuth, options = random.uniform(0, 7), {"shadow": "real", **KEPLER}

    def excess(depth):
        position = skimming(TIME, radius, azimuth, depth, kind, centre).position
        return light_at(centre, TIME, moved_out(centre, TIME, position, 0.010), **options) - level

    reach = 70 if centre == "earth" else 2
    state = skimming(TIME, radius, azimuth, brentq(excess, -reach, reach, xtol=1e-4), kind, centre)
    for lead in random.uniform(100, 1500, 40):
        schedule = predictor.predict(earlier(state, lead), stop=TIME + 300, **options)
        (found,) = (event for event in schedule.events if event.kind == kind)
        assert found.start < TIME < found.end < found.start + schedule.step_s


@pytest.mark.parametrize("shadow", ["ellipsoid", "real"])
def test_a_gap_of_ten_metres_over_a_threshold_is_found(shadow):
    trajectory = Trajectory([peeking(TIME, 7500, 15.0)])
    (place,) = states_at(trajectory, [TIME])
    threshold = light_at("earth", TIME, moved_out("earth", TIME, place, -0.010), shadow=shadow)
    for lead in np.linspace(20, 150, 30):
        first, second = predictor.predict(
            trajectory, start=TIME - lead, stop=TIME + 99, shadow=shadow, threshold=threshold
        ).eclipses
        assert first.end < TIME < second.start < first.end + 10


def states_at(trajectory, times):
    job = make_job(trajectory, None, None, None, Settings())
    return job.states(np.array(times, float))[1]["position"]


@pytest.mark.slow
@pytest.mark.parametrize("shadow", ["ellipsoid", "real"])
@pytest.mark.parametrize(
    ("centre", "time", "radius", "depth"),
    [
        ("earth", "2026-08-12T17:00", 6900, 8),
        ("earth", "2024-04-08T16:40", 42164, 150),
        ("moon", "2025-03-14T05:00", 1900, 3),
    ],
)
def test_with_both_bodies_on_the_sun_a_dip_of_two_thousandths_is_found(
    centre, time, radius, depth, shadow
):
    time, options, both = Time.of(time), {"shadow": shadow, **KEPLER}, 0
    times = time + np.linspace(-280, 280, 11201)
    for azimuth in np.arange(0, 6.2, 0.4):
        state = earlier(skimming(time, radius, azimuth, depth, centre=centre), 300)
        events = predictor.predict(state, stop=time + 300, **options).events
        if sum(e.kind == "penumbra" and e.start < time < e.end for e in events) < 2:
            continue
        both += 1
        light = predictor.illumination(state, times, **options)
        for threshold in (light.min() + 0.0021, (light.min() + light.max()) / 2):
            schedule = predictor.predict(state, stop=time + 300, threshold=threshold, **options)
            assert schedule.status == Status.OK
            edges = [edge for eclipse in schedule.eclipses for edge in eclipse[:2]]
            is_dark = np.searchsorted(edges, times) % 2 == 1
            assert is_dark[light < threshold - 0.002].all()
            assert not is_dark[light > threshold + 1e-6].any()
    assert both >= 2
