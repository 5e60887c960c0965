"""Real sunlight against measurements, a published model and rays in three dimensions."""

import numpy as np
import pytest
import spiceypy
from scipy.integrate import simpson

import predictor
import twilight
from predictor import State, Time
from predictor.model.options import Settings
from predictor.prediction.job import make_job
from support import optics, real_optics, spice
from support.orbits import (
    EXAMPLE,
    LUNAR_ECLIPSES,
    behind,
    earlier,
    light_at,
    near_the_edge,
    orbit,
    skimming,
)
from support.real_optics import joined_within

REAL = {"shadow": "real"}


@pytest.mark.parametrize(("level", "allowed"), [(0.1, 8), (0.5, 4), (0.9, 8)])
def test_the_crossings_that_ops_sat_measured(level, allowed):
    assert np.median(np.abs(twilight.too_bright_for("real", level))) < allowed
    assert np.median(twilight.too_bright_for("ellipsoid", level)) > 15


def solaars(x, y):
    """Robertson's SOLAARS-CF (thesis, 2015, eq. 3.86), behind and off the axis in 1,000 km."""
    e = np.exp
    shares = np.array(
        [0.1715 * e(-0.1423 * x) + 0.01061 * e(-0.01443 * x), 0.008162 * x + 0.3401, 1]
    )
    rates = [
        260.9 * e(-0.4661 * x) + 27.81 * e(-0.009437 * x),
        87.56 * e(-0.09188 * x) + 19.30 * e(-0.01089 * x),
        61.98 * e(-0.1629 * x) + 27.87 * e(-0.02217 * x),
    ]
    middles = [
        6.385 - 0.006119 * x**1.176,
        0.002047 * x + 6.409,
        6.413 * e(-0.0002593 * x) - 0.01479 * e(-0.1318 * x),
    ]
    return 0.5 + 0.5 * shares @ np.tanh(np.multiply(rates, y - np.array(middles))) / shares.sum()


def test_it_is_within_a_tenth_of_the_published_model():
    time, worst = Time.of("2026-03-20T14:46"), 0  # The equinox: these places are over the equator.
    night, side, _ = optics.axes_about(-optics.seen_from("sun", "earth", time, np.zeros(3)))
    for x in np.geomspace(2000, 45000, 12):
        lag = -spice.barycentric("earth", time)[3:] * x / optics.LIGHT_SPEED
        for y in 6400 + np.linspace(-1, 1, 41) * (50 + x / 150):
            light = light_at("earth", time, x * night + y * side + lag, **REAL)
            worst = max(worst, abs(light - solaars(x / 1000, y / 1000)))
    print(f"at worst {worst:.3f}")
    assert worst < 0.1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "distance"),
    [("earth", d) for d in (1600, 2600, 9000, 42000, 384000, 1.38e6, 1.5e6, 1.8e6)]
    + [("moon", d) for d in (300, 9000, 370000, 450000)],
)
def test_across_one_shadow_in_three_dimensions(body, distance):
    random, partial = np.random.default_rng(int(distance)), 0
    for _ in range(12):
        time = Time.of("2026-01-01") + random.uniform(0, 3e7)
        position = near_the_edge(body, time, distance, random, 50 * (body == "earth"))
        wanted = real_optics.ray_cast(body, time, position)
        assert light_at(body, time, position, **REAL) == pytest.approx(wanted, abs=0.01)
        partial += 0.01 < wanted < 0.99
    assert partial >= 6


def is_on_sun(body, centre, time, position):
    """Whether its limb, with the air, is well inside the Sun's disc."""
    offset, sun = (spice.relative(name, centre, time)[:3] - position for name in (body, "sun"))
    distance, air = np.linalg.norm(offset), 20 * (body == "earth")
    limb = spiceypy.vsep(offset, sun) - np.arcsin((spice.RADII[body][0] + air) / distance)
    return abs(limb) < 0.003 + air / distance


@pytest.mark.slow
@pytest.mark.parametrize(
    ("centre", "time", "distance"),
    [
        ("earth", "2026-08-12T17:00", 2500),
        ("earth", "2026-08-12T17:10", 9000),
        ("earth", "2024-04-08T17:00", 15000),
        ("earth", "2024-04-08T18:00", 1.5e6),
        ("moon", "2025-03-14T05:00", 700),
        ("moon", "2018-07-27T22:00", 500000),
    ],
)
def test_the_air_joins_with_the_moons_disc(centre, time, distance):
    time, random, errors = Time.of(time), np.random.default_rng(int(distance)), []
    for _ in range(3000):
        if len(errors) == 15:
            break
        position = near_the_edge(centre, time, distance, random, 50 * (centre == "earth"))
        if all(is_on_sun(b, centre, time, position) for b in ("earth", "moon")):
            wanted = real_optics.ray_cast(centre, time, position)
            errors.append(abs(light_at(centre, time, position, **REAL) - wanted))
    print(f"at worst {max(errors):.4f}")
    assert len(errors) == 15
    assert max(errors) < joined_within(distance)


@pytest.mark.parametrize("time", LUNAR_ECLIPSES[:3])
def test_the_moon_is_dark_in_the_middle_of_a_total_eclipse(time):
    time = Time.of(time)
    sunward = spice.relative("sun", "moon", time)[:3]
    noon = 1738 * sunward / np.linalg.norm(sunward)
    assert light_at("moon", time, noon, **REAL) < 0.001
    assert real_optics.ray_cast("moon", time, noon) < 0.001


@pytest.mark.parametrize(
    ("state", "hours"),
    [
        (EXAMPLE, 18),
        (orbit("2024-09-17T23:00", 1900, 0.3, 40, 10, centre="moon"), 8),
        (orbit("2027-03-20", 42164, mean=160), 3),
        (earlier(skimming(EXAMPLE.epoch, 7000, 1.2, 17.0, "umbra"), 600), 0.3),
        (behind("earth", EXAMPLE.epoch, 1.5e6, 5), 2),
    ],
)
@pytest.mark.parametrize("threshold", [None, 0.7])
def test_the_summary_of_each_real_eclipse(state, hours, threshold):
    eclipses = predictor.predict(state, hours=hours, threshold=threshold, **REAL).eclipses
    assert eclipses
    for eclipse in eclipses:
        times = np.linspace(eclipse.start, eclipse.end, 20001)
        light = predictor.illumination(state, times, **REAL)
        assert eclipse.dark_equivalent_s == pytest.approx(simpson(1 - light, x=times), rel=3e-3)
        assert eclipse.min_illumination == pytest.approx(light.min(), abs=1e-3)


def test_radiation_pressure_follows_the_same_light():
    """A sail that creeps through twilight gains the speed that its share of sunlight gives."""
    start = skimming(EXAMPLE.epoch, 42164, 1.0, 150)
    times = start.epoch + np.array([0, 30.0])

    def gain(shadow):
        speeds = []
        for radiation in (0, 10):
            state = State(start.epoch, start.position, start.velocity, radiation_m2_kg=radiation)
            job = make_job(state, None, times[1], None, Settings(shadow=shadow))
            speeds.append(job.states(times)[1]["velocity"][1])
        light = predictor.illumination(start, times, shadow=shadow).mean()
        return np.linalg.norm(speeds[1] - speeds[0]), light

    (real, real_light), (airless, airless_light) = gain("real"), gain("ellipsoid")
    assert real_light < airless_light - 0.05
    assert real / airless == pytest.approx(real_light / airless_light, rel=1e-3)


def test_a_body_that_takes_under_one_per_cent_makes_no_phase():
    state = behind("moon", EXAMPLE.epoch + 5e5, 6e6, 20)
    assert "antumbra" in [event.kind for event in predictor.predict(state, hours=2).events]
    assert [e for e in predictor.predict(state, hours=2, **REAL).events if e.body == "moon"] == []
