"""The fraction of sunlight against a ray cast, and the depth that the search promises."""

import numpy as np
import pytest
from scipy.integrate import simpson

import predictor
from predictor import Time, Trajectory
from support import optics, spice
from support.orbits import (
    EXAMPLE,
    clearance_along,
    earlier,
    light_at,
    near_the_edge,
    orbit,
    peeking,
    skimming,
)


@pytest.mark.filterwarnings(
    "ignore:the spacecraft is too low"
)  # 100 km behind the Moon is 3 km up.
@pytest.mark.parametrize(
    ("body", "distance"),
    [("earth", d) for d in (500, 1500, 42000, 384000, 1.3e6, 1.38e6, 1.5e6, 4e6)]
    + [("moon", d) for d in (100, 300, 9000, 370000, 450000)],
)
def test_across_one_shadow(body, distance):
    random = np.random.default_rng(int(distance))
    partial = 0
    for _ in range(25):
        time = Time.of("2026-01-01") + random.uniform(0, 3e7)
        position = near_the_edge(body, time, distance, random)
        wanted = optics.ray_cast(body, time, position)
        assert light_at(body, time, position) == pytest.approx(wanted, abs=0.005)
        partial += 0 < wanted < 1
    assert partial >= 15


@pytest.mark.slow
@pytest.mark.parametrize(
    ("centre", "time", "distance"),
    [
        ("earth", "2026-08-12T17:00", 2500),  # sunset in a solar eclipse
        ("earth", "2024-04-08T16:40", 40000),
        ("moon", "2025-03-14T05:00", 700),  # sunset on the Moon in a lunar eclipse
        ("moon", "2018-07-27T22:40", 150000),
    ],
)
def test_both_limbs_at_once(centre, time, distance, monkeypatch):
    time, random = Time.of(time), np.random.default_rng(distance)
    overlapping = 0
    for _ in range(80):
        position = near_the_edge(centre, time, distance, random)
        wanted = optics.ray_cast(centre, time, position)
        assert light_at(centre, time, position) == pytest.approx(wanted, abs=0.005)
        alone = []
        for absent in ("earth", "moon"):
            with monkeypatch.context() as patch:
                patch.setitem(spice.RADII, absent, [1e-3] * 3)
                alone.append(optics.ray_cast(centre, time, position, 4000))
        # Neither the darker of the two nor their sum would do here.
        overlapping += alone[0] + alone[1] - 0.98 < wanted < min(alone) - 0.02
    assert overlapping >= 3


@pytest.mark.parametrize(
    ("state", "hours"),
    [(EXAMPLE, 18), (orbit("2024-09-17T23:00", 1900, 0.3, 40, 10, centre="moon"), 8)],
)
def test_the_summary_of_each_eclipse(state, hours):
    eclipses = predictor.predict(state, hours=hours).eclipses
    assert any(
        0 < eclipse.min_illumination < 1 or eclipse.duration_s > 9000 for eclipse in eclipses
    )
    for eclipse in eclipses:
        times = np.linspace(eclipse.start, eclipse.end, 20001)
        light = predictor.illumination(state, times)
        assert eclipse.dark_equivalent_s == pytest.approx(simpson(1 - light, x=times), rel=1e-3)
        assert eclipse.min_illumination == pytest.approx(light.min(), abs=1e-3)


def test_a_cylinder_gives_the_closed_form():
    time, radius = Time.of("2026-03-20T14:46"), 7000.0  # The equinox: the Sun is in the plane.
    schedule = predictor.predict(orbit(time, radius), hours=1.6, forces="kepler", shadow="cylinder")
    (event,) = schedule.events
    rate = np.sqrt(spice.GM["earth"] / radius**3) - 2 * np.pi / 365.25 / 86400 * np.cos(0.409)
    assert event.kind == "umbra"
    assert event.duration_s == pytest.approx(2 * np.arcsin(6378.137 / radius) / rate, abs=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["penumbra", "umbra"])
@pytest.mark.parametrize(
    ("centre", "radius"), [("earth", 6800), ("earth", 42164), ("moon", 1800), ("moon", 9000)]
)
def test_a_dip_of_ten_metres_is_found_wherever_it_falls(centre, radius, kind):
    random = np.random.default_rng(radius)
    for _ in range(4):
        time, azimuth = Time.of("2026-04-10") + random.uniform(0, 8e6), random.uniform(0, 7)
        dipping = skimming(time, radius, azimuth, 0.010, kind, centre)
        missing = skimming(time, radius, azimuth, -0.010, kind, centre)
        assert min(map(clearance_along(missing, kind), np.linspace(-20, 20, 9))) > 0.009
        for lead in random.uniform(100, 1500, 25):
            for state, count in ((dipping, 1), (missing, 0)):
                schedule = predictor.predict(earlier(state, lead), stop=time + 300, forces="kepler")
                found = [e for e in schedule.events if (e.body, e.kind) == (centre, kind)]
                assert len(found) == count
                assert all(e.start < time < e.end < e.start + schedule.step_s for e in found)


def test_a_gap_of_ten_metres_is_found_between_samples():
    time = Time.of("2026-04-10")
    for height, kinds in ((0.010, ["umbra", "penumbra", "umbra"]), (-0.010, ["umbra"])):
        trajectory = Trajectory([peeking(time, 7500, height)])
        for lead in np.linspace(10, 150, 30):
            events = predictor.predict(trajectory, start=time - lead, stop=time + 99).events
            assert [event.kind for event in events] == kinds
            assert all(e.duration_s < 10 for e in events if e.kind == "penumbra")
