"""Edges against gfoclt. One may be off by what 50 m more limb moves it, or by 10 ms."""

import numpy as np
import pytest

import predictor
from predictor import Time, Trajectory
from support import spice
from support.orbits import EXAMPLE, LUNAR_ECLIPSES, behind, earlier, orbit, sampled, skimming


def by_body(schedule):
    return sorted(schedule.events, key=lambda event: (event.body, event.start))


def edges(phases):
    return np.array([phase[2:4] for phase in phases], dtype=float).reshape(-1, 2)


def assert_same(found, wanted, tolerance=0.01):
    assert [event[:2] for event in found] == [phase[:2] for phase in wanted]
    assert (np.abs(edges(found) - edges(wanted)) <= tolerance).all()


def assert_matches_spice(schedule, step):
    wanted = spice.phases(schedule.start, schedule.stop, step)
    with spice.raised(0.05):
        moved = spice.phases(schedule.start, schedule.stop, step)
    assert_same(by_body(schedule), wanted, np.maximum(np.abs(edges(moved) - edges(wanted)), 0.01))


CASES = {
    "low": (lambda: orbit("2026-01-05", 6790, 0.001, 51.6, 40), 6, {"earth umbra"}),
    "polar": (lambda: orbit("2031-06-21", 7100, 0.0, 90, 85), 4, {"earth umbra"}),
    "leap second": (lambda: orbit("2016-12-31T22:00", 6900, 0, 30), 4, {"earth umbra"}),
    "geostationary": (lambda: orbit("2027-03-20", 42164), 25, {"earth umbra"}),
    "transfer": (lambda: orbit("2026-03-20", 6600, 0.73, 7, 0, 10), 22, {"earth umbra"}),
    "Molniya": (lambda: orbit("2026-06-10", 7000, 0.73, 63.4, 70, 270), 24, {"earth umbra"}),
    "flyby": (lambda: orbit("2026-03-20", 6700, 1.8, 20, 0, 170, -90), 3, {"earth umbra"}),
    "lunar": (lambda: orbit("2026-09-01", 1837, 0, 88, 150, centre="moon"), 6, {"moon umbra"}),
    "lunar eclipse": (
        lambda: orbit("2025-03-14T03:00", 1900, 0.3, 40, 10, centre="moon"),
        8,
        {"moon umbra", "earth umbra", "earth penumbra"},
    ),
    "solar eclipse": (
        lambda: EXAMPLE,
        19,
        {"moon penumbra"},
    ),
    "ring of the Earth": (lambda: behind("earth", "2026-05-01", 1.6e6, 3), 3, {"earth antumbra"}),
    "ring of the Moon": (lambda: behind("moon", "2026-05-01", 5e5, 2), 3, {"moon antumbra"}),
    "behind the Moon": (lambda: behind("moon", "2026-05-01", 3e4, 1), 3, {"moon umbra"}),
}


@pytest.mark.parametrize("name", CASES)
def test_two_body_orbits(name):
    make, hours, shown = CASES[name]
    state = make()
    schedule = predictor.predict(state, hours=hours, forces="kepler")
    assert shown <= {f"{event.body} {event.kind}" for event in schedule.events}
    with spice.flying(state, schedule.stop):
        assert_matches_spice(schedule, 60.0)


@pytest.mark.parametrize("kind", ["penumbra", "umbra"])
@pytest.mark.parametrize(("centre", "radius"), [("earth", 7000), ("earth", 26000), ("moon", 1900)])
def test_grazes(centre, radius, kind):
    state = earlier(skimming("2026-10-10", radius, 1.2, 0.2, kind, centre), 500.0)
    schedule = predictor.predict(state, hours=0.3, forces="kepler")
    assert kind in [event.kind for event in schedule.events]
    with spice.flying(state, schedule.stop):
        assert_matches_spice(schedule, 2.0)


def test_uneven_samples():
    offsets = np.cumsum(np.random.default_rng(1).uniform(20, 300, 120)) - 600
    segment = sampled(orbit("2026-01-05", 6790, 0.02, 51.6, 40), offsets)
    schedule = predictor.predict(Trajectory([segment]), start="2026-01-05", hours=4)
    assert len(schedule.eclipses) >= 2
    with spice.following(segment):
        assert_matches_spice(schedule, 60.0)


@pytest.mark.parametrize(
    ("options", "height", "earth"),
    [
        ({"atmosphere_km": 80.0}, 80.0, spice.RADII["earth"]),
        ({"shadow": "sphere"}, 0.0, [6378.137] * 3),
    ],
)
def test_other_shapes_of_the_earth(options, height, earth):
    state = orbit("2026-01-05", 6790, 0.001, 71, 40)
    schedule = predictor.predict(state, hours=4, forces="kepler", **options)
    with spice.flying(state, schedule.stop), spice.raised(height, spice.RADII | {"earth": earth}):
        assert_same(by_body(schedule), spice.phases(schedule.start, schedule.stop, 60.0))


@pytest.mark.slow
def test_a_whole_year_in_one_prediction():
    state = orbit("2026-01-01", 42164, 0.0, 1.0, 80)
    schedule = predictor.predict(state, hours=365 * 24, forces="kepler")
    assert len(schedule.eclipses) > 85
    with spice.flying(state, schedule.stop):
        assert_matches_spice(schedule, 500.0)


@pytest.mark.slow
@pytest.mark.parametrize(("centre", "radius"), [("earth", 6900), ("moon", 1850)])
def test_a_revolution_in_each_week_of_a_year(centre, radius):
    for week in range(53):
        epoch = Time.of("2027-01-01") + week * 604800.0
        state = orbit(epoch, radius, 0.01, (23 * week) % 180, 47 * week, centre=centre)
        schedule = predictor.predict(state, hours=2, forces="kepler")
        with spice.flying(state, schedule.stop):
            assert_matches_spice(schedule, 60.0)


@pytest.mark.parametrize("greatest", LUNAR_ECLIPSES)
def test_lunar_eclipses_from_a_wide_orbit(greatest):
    state = orbit(Time.of(greatest) - 18000.0, 2100, 0.7, 21, 300, 90, 140, centre="moon")
    schedule = predictor.predict(state, hours=10, forces="kepler")
    assert "earth" in [event.body for event in schedule.events]
    with spice.flying(state, schedule.stop):
        assert_matches_spice(schedule, 120.0)
