"""Each closed form against the flight core or a brute-force scan, on the same assumptions."""

import numpy as np
import pytest
import spiceypy
from hypothesis import assume, given
from hypothesis.strategies import booleans, floats

import predictor
from predictor import PredictionError, State, Time, studies
from predictor.studies import Orbits
from predictor.studies._ellipse_error import error_by_height
from predictor.studies._orbits import Ellipses
from support import optics, spice
from support.orbits import EQUATORIAL, orbit

AU, SUN, EARTH, MOON = 149597870.7, 695700.0, EQUATORIAL["earth"], EQUATORIAL["moon"]
YEAR, MONTH = 365.25 * 86400, 29.530589 * 86400
ANGLES = floats(0, 360)
SCAN = (np.arange(20000) + 0.5) / 20000


def in_cylinder(positions, to_sun, radius):
    along = (positions * to_sun).sum(-1)
    return (along < 0) & ((positions**2).sum(-1) - along**2 < radius**2)


def in_cone(positions, sun, radius, kind):
    """By the angles of the two discs, as seen from each place."""
    to_sun, to_body = sun - positions, -positions
    far, near = (np.linalg.norm(v, axis=-1) for v in (to_sun, to_body))
    apart = np.arctan2(
        np.linalg.norm(np.cross(to_sun, to_body), axis=-1), (to_sun * to_body).sum(-1)
    )
    return apart < np.arcsin(radius / near) + np.arcsin(SUN / far) * (
        1 if kind == "penumbra" else -1
    )


def circle(radius, first=(1, 0, 0), second=(0, 1, 0)):
    angles = 2 * np.pi * SCAN[:, None]
    return radius * (np.cos(angles) * first + np.sin(angles) * second)


def evenly_in_time(a, e, first, second):
    """Kepler's equation by bisection."""
    low, high = np.zeros(len(SCAN)), np.full(len(SCAN), 2 * np.pi)
    for _ in range(36):
        middle = (low + high) / 2
        is_early = middle - e * np.sin(middle) < 2 * np.pi * SCAN
        low, high = np.where(is_early, middle, low), np.where(is_early, high, middle)
    return a * (
        np.outer(np.cos(low) - e, first) + np.outer(np.sqrt(1 - e * e) * np.sin(low), second)
    )


def unit(vector):
    return vector / np.linalg.norm(vector, axis=-1, keepdims=True)


@pytest.mark.slow
@given(
    floats(50, 2000),
    floats(0, 9000),
    floats(0, 180),
    ANGLES,
    ANGLES,
    ANGLES,
    floats(-8, 3),
    booleans(),
)
def test_the_ellipses_against_a_scan(
    low, more, inclination, node, argument, anomaly, hours, moving
):
    epoch = Time.of("2018-07-27T20:00") + 3600 * hours
    orbits = Orbits(
        low, low + more, inclination, node, argument, anomaly, frame="icrf", epoch=epoch
    )
    found = studies.lunar_ellipse(orbits, moving=moving, steps=4000)
    times = epoch + float(found.period_s) * (np.arange(3000) + 0.5) / 3000
    positions = spice.two_body(Ellipses(orbits).states()[0], times)[:, :3]
    knots = np.linspace(epoch, times[-1], 40)
    sun, earth = (
        np.transpose(
            [
                np.interp(times if moving else [epoch], knots, axis)
                for axis in np.transpose([spice.relative(body, "moon", t)[:3] for t in knots])
            ]
        )
        for body in ("sun", "earth")
    )
    dark = [
        in_cylinder(positions, unit(sun), MOON),
        in_cylinder(positions - earth, unit(sun - earth), EARTH),
    ]
    for seconds, flags in zip(found[:3], [*dark, dark[0] | dark[1]], strict=True):
        edges = max(np.diff(flags).sum(), 2)
        assert seconds / found.period_s == pytest.approx(flags.mean(), abs=edges / 3000)


def test_the_ellipses_with_the_sun_in_the_plane_against_the_core():
    errors = error_by_height(Orbits(epoch="2018-07-10"), [100, 10000], 360)
    assert np.abs(errors.against_cylinder_s).max() < 0.2
    # Parallel light is off by the Sun's angular radius, 0.262 degrees in July.
    turn = studies.moon_zones(MOON + np.array([100, 10000])).period_s
    assert errors.against_umbra_s == pytest.approx(turn * 0.262 / 360, rel=0.02)
    assert -errors.against_penumbra_s == pytest.approx(turn * 0.262 / 360, rel=0.02)


@given(floats(1800, 50000), floats(-90, 90))
def test_the_moons_zones_against_a_scan(radius, beta):
    found, ring = studies.moon_zones(radius, beta), circle(radius)
    to_sun = np.array([np.cos(np.radians(beta)), 0, np.sin(np.radians(beta))])
    assert found.share == pytest.approx(in_cylinder(ring, to_sun, MOON).mean(), abs=1e-4)
    for kind, half in (("penumbra", found.penumbra_half_deg), ("umbra", found.umbra_half_deg)):
        assert half == pytest.approx(180 * in_cone(ring, [AU, 0, 0], MOON, kind).mean(), abs=0.02)
    # Over a year, the Sun goes once round an orbit that stands square to the ecliptic.
    is_in_season = np.abs(ring[:, 1]) < MOON
    assert 2 * found.season_days == pytest.approx(365.25 * is_in_season.mean(), abs=0.08)


@given(floats(1900, 8000), floats(0, 80))
def test_the_moons_shadow_against_the_core(radius, beta):
    found, time = studies.moon_zones(radius, beta), Time.of("2027-04-06")
    assume(abs(beta - found.cylinder_half_deg) > 1)
    night, side, up = optics.axes_about(-spice.relative("sun", "moon", time)[:3])
    midnight = np.cos(np.radians(beta)) * night + np.sin(np.radians(beta)) * up
    row = [*radius * midnight, *np.sqrt(spice.GM["moon"] / radius) * side]
    row = spiceypy.prop2b(spice.GM["moon"], row, -found.period_s / 2)
    state = State(time - found.period_s / 2, row[:3], row[3:], "moon")
    schedule = predictor.predict(
        state, hours=found.period_s / 3600, forces="kepler", shadow="cylinder"
    )
    # The Sun moves by up to 0.2 % of the orbit's rate.
    assert sum(e.duration_s for e in schedule.events) == pytest.approx(found.shadow_s, rel=0.004)


@given(floats(3.5e5, 4.1e5))
def test_the_earths_zones_against_a_scan(distance):
    found, ring = studies.earth_zones(distance), circle(distance)
    for kind, seconds in (("penumbra", found.penumbra_s), ("umbra", found.umbra_s)):
        assert seconds / MONTH == pytest.approx(
            in_cone(ring, [AU, 0, 0], EARTH, kind).mean(), abs=1e-4
        )
    for kind, radius in (("penumbra", found.penumbra_radius_km), ("umbra", found.umbra_radius_km)):
        either_side = np.array([[-distance, radius - 2, 0], [-distance, radius + 2, 0]])
        assert in_cone(either_side, [AU, 0, 0], EARTH, kind).tolist() == [True, False]


def test_cone_angles_are_those_of_common_tangents():
    penumbra, umbra = np.radians(studies.cone_angles(EARTH))
    assert (SUN + EARTH) / np.sin(penumbra) == pytest.approx(AU)
    assert EARTH / np.sin(umbra) == pytest.approx(1.384e6, rel=1e-3)  # the umbra's length


@given(floats(1800, 9000), floats(4000, 9000), floats(0, 9000))
def test_crossings_against_a_scan(radius, zone, offset):
    found, ring = studies.crossing(radius, zone, offset), circle(radius)[::50]
    track = np.linspace(-2e4, 2e4, 2001)[:, None]
    for sideways, some, whole in ((0, *found[:2]), (1, *found[2:4])):
        inside = np.hypot(track + sideways * ring[:, 0], offset + ring[:, 1]) < zone
        # An orbit that is wider than the zone can surround it; the paper counts that time too.
        surrounds = sideways * (np.hypot(track[:, 0], offset) < radius)
        for seconds, flags in ((some, inside.any(1) | (surrounds > 0)), (whole, inside.all(1))):
            assert seconds / MONTH * 2 * np.pi * 384400 == pytest.approx(20 * flags.sum(), abs=150)


@given(ANGLES, ANGLES, floats(6500, 45000))
def test_polar_orbits_against_a_scan(date, plane, radius):
    found, obliquity, longitude = (
        studies.polar(date, plane, radius),
        np.radians(23.4392911),
        np.radians(270 + date),
    )
    to_sun = np.array(
        [np.cos(longitude), *np.sin(longitude) * np.array([np.cos(obliquity), np.sin(obliquity)])]
    )
    node = np.arctan2(-to_sun[1], -to_sun[0]) + np.radians(plane)
    ring = circle(radius, [np.cos(node), np.sin(node), 0], [0, 0, 1])
    assert found.shadow_s / found.period_s == pytest.approx(
        in_cylinder(ring, to_sun, EARTH).mean(), abs=1e-4
    )


@given(floats(0, 365), floats(-89, 89), ANGLES, ANGLES, floats(150, 3000), floats(0, 60000), ANGLES)
def test_a_launch_against_a_scan(day, latitude, longitude, azimuth, low, more, downrange):
    time = Time.of("2024-01-01") + 86400 * day
    found = studies.launch(time, latitude, longitude, azimuth, low, low + more, downrange)
    a = EARTH + low + more / 2
    path = evenly_in_time(
        a, more / 2 / a, found.to_periapsis, np.cross(found.normal, found.to_periapsis)
    )
    dark = in_cylinder(path, unit(spice.relative("sun", "earth", time)[:3]), EARTH)
    assert found.arc_s.sum() / found.period_s == pytest.approx(dark.mean(), abs=2e-4)
    # Clairaut's relation, but for the pole's precession since 2000.
    assert found.normal[2] == pytest.approx(
        np.cos(np.radians(latitude)) * np.sin(np.radians(azimuth)), abs=0.003
    )


def test_a_launch_at_midnight_starts_in_the_middle_of_the_shadow():
    # On this day the Sun is on the equator, and 7.5 minutes behind the clock.
    found = studies.launch("2026-03-20T18:07:30", 0, 90, 90, 500, 500)
    assert (found.midnight_deg + 180) % 360 == pytest.approx(180, abs=0.1)
    assert found.entry_deg[0] + found.exit_deg[0] == pytest.approx(360, abs=0.2)
    assert studies.launch(
        "2026-03-20T18:07:30", 0, 90, 90, 500, 500, 30
    ).midnight_deg == pytest.approx(330, abs=0.1)


@given(floats(3e4, 9e5), floats(0, 0.75), ANGLES, ANGLES, booleans())
def test_a_transit_against_a_scan(a, e, argument, sun, cone):
    found, turn = studies.transit(a, e, argument, sun, cone=cone), np.radians([argument, sun])
    first, to_sun = np.column_stack([np.cos(turn), np.sin(turn), [0, 0]])
    path = evenly_in_time(a, e, first, np.cross([0, 0, 1], first))
    distance = AU * (1 - 0.0167086**2) / (1 + 0.0167086 * np.cos(turn[1]))
    dark = (
        in_cone(path, distance * to_sun, EARTH, "umbra")
        if cone
        else in_cylinder(path, to_sun, EARTH)
    )
    period = 2 * np.pi * np.sqrt(a**3 / spice.GM["earth"])
    assert found.shadow_s / period == pytest.approx(dark.mean(), abs=6e-5)


def test_the_long_run_share_against_the_core():
    """For a circle in the ecliptic, whose passes do not depend on the perigee."""
    state = orbit("2027-01-01", 100000.0, i=23.4392911)
    for shadow, cone in (("sphere", True), ("cylinder", False)):
        events = predictor.predict(
            state, hours=4 * YEAR / 3600, forces="kepler", shadow=shadow
        ).events
        dark = sum(e.duration_s for e in events if (e.body, e.kind) == ("earth", "umbra"))
        assert studies.long_run_share(1e5, 0, cone=cone) == pytest.approx(
            dark / (4 * YEAR), rel=0.004
        )


@given(floats(1e5, 9e5), floats(0, 0.7))
def test_the_mean_shares_against_their_limits(a, e):
    """The time average of 1/r is 1/a. A year has a whole number of passes, one fewer than turns."""
    share = studies.long_run_share(a, e, cone=False)
    assert share == pytest.approx(EARTH / (np.pi * a), rel=0.003)
    turns = YEAR / (2 * np.pi * np.sqrt(a**3 / spice.GM["earth"]))
    assert studies.yearly_share(a, e, cone=False) / share == pytest.approx(
        (turns - 1) / turns, abs=1.01 / turns
    )


def test_arrays_broadcast():
    assert studies.polar([[0], [90]], [0, 30, 60], 7000).shadow_s.shape == (2, 3)
    both = studies.lunar_ellipse(Orbits(inclination_deg=[8, 20])).shadow_s
    assert both[1] == pytest.approx(studies.lunar_ellipse(Orbits(inclination_deg=20)).shadow_s)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: studies.polar(0, 0, 6000), "inside the Earth"),
        (lambda: studies.polar([0, 1], [0, 1, 2], 7000), "do not fit"),
        (lambda: studies.moon_zones(np.nan), "NaN"),
        (lambda: studies.moon_zones("wide"), "must be numbers"),
        (lambda: studies.transit(4e4, 0.9, 0, 0), "perigee .* inside the Earth"),
        (lambda: studies.launch("2026-01-01", 95, 0, 0, 300, 400), "latitude"),
        (lambda: studies.lunar_ellipse(Orbits(-10)), "inside the Moon"),
        (lambda: studies.lunar_ellipse(Orbits(500, 400)), "apoapsis is below"),
    ],
)
def test_impossible_parameters(call, cause):
    with pytest.raises(PredictionError, match=cause):
        call()
