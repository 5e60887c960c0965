"""A lander's day, against the Sun's apparent place in SPICE and the dip of the horizon."""

import numpy as np
import pytest
import spiceypy
from scipy.integrate import quad
from scipy.optimize import brentq

import predictor
from predictor import PredictionWarning, Status, Time, Trajectory
from predictor.definitions.constants import MOON
from predictor.definitions.request import Request
from predictor.native import core
from support import optics, real_optics, spice
from support.orbits import light_at, on_the_moon, orbit, standing

START, MONTH = Time.of("2026-04-01"), 29.5 * 86400
RADIUS = spice.RADII["moon"][0]


def lander(height, latitude):
    place = on_the_moon(height, latitude)
    return place, Trajectory([standing(place, START + np.arange(0, MONTH, 1000))])


def light_of(place, time):
    """So near, the horizon is a straight edge across the Sun."""
    position = standing(place, [time, time + 1]).positions[0]
    sun = spiceypy.spkpos("SUN", spice.tdb(time), "J2000", "CN+S", "MOON")[0] - position
    over = spiceypy.vsep(sun, -position) - np.arcsin(RADIUS / np.linalg.norm(position))
    clearance = np.clip(over * np.linalg.norm(sun) / optics.SUN_RADIUS, -1, 1)
    power = (1 + real_optics.traced("moon").spectrum.darkening) / 2
    shown, whole = (quad(lambda u: (1 - u * u) ** power, low, 1)[0] for low in (-clearance, -1))
    return shown / whole


@pytest.mark.parametrize("latitude", [0, 80])
@pytest.mark.parametrize("height", [0.0005, 0.002, 0.02, 0.15, 5.0])
def test_real_sunset_and_sunrise_on_the_moon(height, latitude):
    place, trajectory = lander(height, latitude)
    schedule = predictor.predict(trajectory, shadow="real", threshold=0.5)
    assert schedule.status == Status.OK
    assert [event.kind for event in schedule.events] == ["penumbra", "umbra", "penumbra"]
    (dusk, night, dawn), (half,) = schedule.events, schedule.eclipses
    for twilight, times in (
        (dusk, (dusk.start, half.start, night.start)),
        (dawn, (dawn.end, half.end, night.end)),
    ):
        for time, level in zip(times, (0.99, 0.5, 0.01), strict=True):
            wanted = brentq(lambda t, f=level: light_of(place, t) - f, time - 3e4, time + 3e4)
            assert abs(time - wanted) < 0.002 * twilight.duration_s
        times = np.linspace(twilight.start - 300, twilight.end + 300, 30)
        found = predictor.illumination(trajectory, times, shadow="real")
        assert found == pytest.approx([light_of(place, time) for time in times], abs=0.005)


@pytest.mark.parametrize("latitude", [88.6, 90])
def test_a_month_at_the_pole_fits_its_slices(latitude):
    place, trajectory = lander(0.002, latitude)
    schedule = predictor.predict(trajectory, shadow="real", threshold=0.5)
    assert schedule.status == Status.OK
    for time in START + np.arange(1e4, MONTH - 1e4, 1e4):
        is_dark = any(eclipse.start < time < eclipse.end for eclipse in schedule.eclipses)
        assert (light_of(place, time) < 0.505) if is_dark else (light_of(place, time) > 0.495)


@pytest.mark.parametrize("shadow", ["ellipsoid", "sphere", "cylinder"])
@pytest.mark.parametrize("height", [0.002, 0.15, 10.5])
def test_the_other_models_warn(height, shadow):
    _, trajectory = lander(height, 0)
    with pytest.warns(PredictionWarning, match="too low for the shadow model.*real shadow"):
        schedule = predictor.predict(trajectory, shadow=shadow)
    assert (schedule.status, schedule.complete_until) == (Status.WARNING_TOO_LOW, schedule.stop)
    assert not schedule.status.ends_early
    with pytest.warns(PredictionWarning, match="too low"):
        predictor.illumination(trajectory, START + 86400, shadow=shadow)
    request = Request(0.0, 0.0, b"")
    request.centre, request.ephemeris = MOON, predictor.ephemeris_table(START, START + 9)
    assert (
        core.illumination(request, START, trajectory.segments[0].positions[0])[0] == schedule.status
    )


@pytest.mark.parametrize(("shadow", "height"), [("ellipsoid", 5), ("real", 5), ("real", 90)])
def test_so_do_places_in_the_earths_air(shadow, height):
    with pytest.warns(PredictionWarning, match="too low"):
        light_at("earth", START, [6378.137 + height, 0, 0], shadow=shadow)


def test_low_orbits_stay_quiet():
    for state, shadow in (
        (orbit(START, 1750, centre="moon"), "ellipsoid"),
        (orbit(START, 6490), "real"),
    ):
        assert predictor.predict(state, forces="kepler", shadow=shadow).status == Status.OK
