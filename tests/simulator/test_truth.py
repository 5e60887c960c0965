"""The simulator's truth against its own authorities."""

import re
import socket
import subprocess
import sys
from dataclasses import replace
from functools import cache

import erfa
import numpy as np
import pymsis
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicHermiteSpline
from scipy.optimize import brentq

from firmware_sim.bus.bodies import Bodies
from firmware_sim.bus.dynamics import fly, velocity_change
from firmware_sim.bus.forces import Forces
from firmware_sim.bus.gravity import field_of
from firmware_sim.bus.limb import earth_limb
from firmware_sim.bus.occultation import View, light_past
from firmware_sim.bus.sunlight import light_at, view_of
from firmware_sim.bus.truth import air_of, burns_of, truth_of
from firmware_sim.scenario import toml_file
from firmware_sim.scenario.schema import Fault, Orbit, Weather
from predictor import Burn, PredictionError, Segment, State, Time, read
from support import dynamics, optics, spice
from support.messages import OEM
from support.tools import ROOT

HOUR, DAY = 3600.0, 86400.0
LEO = replace(toml_file.load("leo-cubesat"), duration=3 * HOUR)
GEO = toml_file.load("geo-equinox")
LUNAR = toml_file.load("lunar-eclipse-2018")
HALF_SUN = 695700 / 149597870.7

true = cache(truth_of)


def with_orbit(scenario, **changes):
    return replace(scenario, orbit=replace(scenario.orbit, **changes))


def start_of(scenario, truth):
    forces = {"drag_m2_kg": scenario.orbit.drag, "radiation_m2_kg": scenario.orbit.radiation}
    return State(truth.times[0], truth.states[0, :3], truth.states[0, 3:], truth.centre, **forces)


def bodies_of(truth):
    return Bodies(truth.centre, truth.times[0], truth.times[-1])


def test_the_truth_shares_no_propagation_or_shadow_code():
    text = "".join(path.read_text() for path in (ROOT / "firmware_sim/bus").glob("*.py"))
    assert not re.search(
        r"predictor\.(reference|native|_|predict|illumination)|import.* (predict|illumination)\b"
        r"|(from|import) (air|ray_trace|make_contours)\b",
        text,
    )


def test_without_drag_nothing_slow_is_imported():
    code = (
        "import sys; from firmware_sim.scenario import toml_file;"
        "from firmware_sim.bus import truth;"
        "truth.truth_of(toml_file.load('geo-equinox'));"
        "print({'scipy', 'pymsis'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"


# Motion


@pytest.mark.parametrize("scenario", [LEO, LUNAR], ids=["earth", "moon"])
def test_the_truth_agrees_with_spice(scenario):
    scenario = with_orbit(scenario, drag=0.0, radiation=0.0)
    truth = true(scenario)
    wanted = dynamics.fly(start_of(scenario, truth), truth.times[3000], 20)
    assert np.linalg.norm(wanted - truth.states[3000, :3]) < 0.005
    rows = truth.states[::30]
    with spice.following(Segment(truth.times[::30], rows[:, :3], rows[:, 3:], truth.centre)):
        phases = spice.phases(truth.times[0], truth.times[-1], 120.0)
    umbras = np.array([phase[2:] for phase in phases if phase[1] == "umbra"])
    within = (truth.eclipses[:, :1] <= umbras[:, 0] + 1e-3) & (
        umbras[:, 1] - 1e-3 <= truth.eclipses[:, 1:]
    )
    assert within.any(axis=0).all()
    assert within.any(axis=1).all()


@pytest.mark.parametrize("body", ["earth", "moon"])
def test_the_field_is_the_slope_of_its_potential(body):
    field, wanted = field_of(body), dynamics.Field(body, 20)
    ways = np.random.default_rng(1).normal(size=(6, 3))
    places = 1.02 * field.radius * ways / np.linalg.norm(ways, axis=1)[:, None]
    for place, pull in zip(places, field.beyond_point_mass(places), strict=True):
        point_mass = -field.gm * place / np.linalg.norm(place) ** 3
        assert pull + point_mass == pytest.approx(wanted.acceleration(place), abs=1e-13)
    over, beside = field.beyond_point_mass(field.radius * np.array([[0, 0, 1], [0, 1e-7, 1]]))
    assert over == pytest.approx(beside, abs=1e-11)


@pytest.mark.parametrize("body", ["earth", "moon"])
def test_the_centre_is_turned_rightly_for_two_months(body):
    times = LEO.start + np.linspace(0, 62 * DAY, 20)
    found = Bodies(body, times[0], times[-1]).to_fixed(times)
    assert np.abs(found - [dynamics.to_fixed(body, time) for time in times]).max() < 1e-8


def by_dop853(forces, row, start, times):
    def rates(seconds, row):
        at = np.array([start + seconds]), row[None]
        return np.append(row[3:], forces.total(*at, forces.density(*at)))

    span = (0, times[-1] - start)
    return solve_ivp(rates, span, row, "DOP853", times - start, rtol=1e-12, atol=1e-12).y.T


def assert_close(rows, wanted):
    """To 5 cm, and 0.05 mm/s."""
    assert np.abs(rows - wanted)[:, :3].max() < 5e-5
    assert np.abs(rows - wanted)[:, 3:].max() < 5e-8


@pytest.mark.parametrize(
    "scenario",
    [
        replace(LEO, duration=2 * HOUR),
        with_orbit(LEO, periapsis_height=200.0, apoapsis_height=35786.0, true_anomaly=-2.0),
        replace(LUNAR, start=LUNAR.start + 9 * HOUR, duration=7 * HOUR),
    ],
    ids=["low", "eccentric", "lunar"],
)
def test_the_integrator_agrees_with_dop853(scenario):
    truth = true(scenario)
    forces = Forces(start_of(scenario, truth), bodies_of(truth), air_of(scenario))
    wanted = by_dop853(forces, truth.states[0], truth.times[0], truth.times[::7])
    assert_close(truth.states[::7], wanted)


@pytest.mark.parametrize("epoch", [-1500.25, 1500.25])
def test_the_epoch_may_lie_to_either_side_of_the_start(epoch):
    row, times = true(LEO).states[0], LEO.start + np.arange(61.0)
    state = State(LEO.start + epoch, row[:3], row[3:], drag_m2_kg=0.05)
    forces = Forces(state, Bodies("earth", times[0] - HOUR, times[0] + HOUR), air_of(LEO))
    assert_close(fly(state, forces, times, [])[:1], by_dop853(forces, row, state.epoch, times[:1]))


def test_burns_agree_with_dop853():
    times, row = LEO.start + np.arange(1801.0), true(LEO).states[0]
    burns = [
        Burn(times[0], [0.001, 0.002, 0.003], "icrf"),
        Burn(times[600], [0.01, -0.02, 0.03], "rtn"),
        Burn(times[1200] - 0.5, [0.03, 0.02, -0.01], "tnw"),
    ]
    state = State(times[0], row[:3], row[3:], burns=burns[1:])
    forces = Forces(state, Bodies("earth", times[0], times[-1]), air_of(LEO))
    rows = fly(state, forces, times, burns[:1])
    for burn, stop in zip(burns, [burns[1].time, burns[2].time, times[-1]], strict=True):
        held = (times >= burn.time) & (times < stop)
        after = dynamics.after_burn(row, burn)
        *wanted, row = by_dop853(forces, after, burn.time, np.append(times[held], stop))
        assert_close(rows[held], wanted)
    assert_close(rows[-1:], row)


@pytest.mark.parametrize("kind", ["burn", "planned-burn"])
def test_a_burn_adds_its_size_to_the_speed(kind):
    scenario = replace(LEO, duration=600.0, faults=(Fault(kind=kind, at=300, size=0.002),))
    quiet = true(LEO).states[:301]
    change = truth_of(scenario).states[:301] - quiet
    along = 0.002 * quiet[300, 3:] / np.linalg.norm(quiet[300, 3:])
    assert np.abs(change[:300]).max() < 1e-5
    assert change[300, 3:] == pytest.approx(along, abs=1e-8)
    assert velocity_change(quiet[300], *burns_of(scenario)) == pytest.approx(along)


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (replace(LEO, faults=(Fault(kind="burn", at=5, size=-5),)), "meets the Earth"),
        (with_orbit(LEO, periapsis_height=1.0, drag=10.0), "meets the Earth: it re-enters"),
        (with_orbit(LEO, periapsis_height=200.0, drag=10.0), "meets the Earth: it re-enters"),
        (replace(LUNAR, faults=(Fault(kind="burn", at=5, size=-0.25),)), "meets the Moon by"),
        (
            replace(with_orbit(LEO, drag=0.0), faults=(Fault(kind="burn", at=5, size=-0.5),)),
            "meets the Earth by",
        ),
    ],
)
def test_coming_down_is_a_clear_error(scenario, words):
    with pytest.raises(PredictionError, match=words):
        truth_of(scenario)


@pytest.mark.parametrize("name", ["least", "most"])
def test_the_extremes_give_a_finite_truth(name):
    scenario = toml_file.load(str(ROOT / f"tests/data/scenario_{name}_v1.toml"))
    truth = truth_of(replace(with_orbit(scenario, epoch=None), duration=60.0))
    assert np.isfinite(truth.states).all()
    assert 0 <= truth.light.min() <= truth.light.max() <= 1


def test_a_file_is_followed_by_cubics(tmp_path):
    path = tmp_path / "orbit.oem"
    path.write_text(OEM)
    truth = truth_of(replace(LEO, orbit=Orbit(file=str(path)), duration=2 * HOUR))
    (segment,) = read(path).segments
    spline = CubicHermiteSpline(segment.times, segment.positions, segment.velocities)
    wanted = np.hstack([spline(truth.times), spline(truth.times, 1)])
    assert np.abs(truth.states - wanted).max() < 1e-9


def test_no_truth_is_made_up_across_an_outage(tmp_path):
    lines = OEM.splitlines(keepends=True)
    (tmp_path / "orbit.oem").write_text("".join(lines[:30] + lines[42:]))
    with pytest.raises(PredictionError, match=f"no state at {lines[29][:17]}01"):
        truth_of(replace(LEO, orbit=Orbit(file=str(tmp_path / "orbit.oem")), duration=2 * HOUR))


# The Earth's frame


def to_itrf(time, later=0.0):
    days, rest = divmod(time, DAY)
    tt = 2451545.0 + days, (rest + later) / DAY
    return erfa.c2t06a(*tt, *erfa.utcut1(*erfa.taiutc(*erfa.tttai(*tt)), 0.0), 0.0, 0.0)


@pytest.mark.parametrize("start", ["2026-08-12T00:00", "2016-12-31T22:30"], ids=["usual", "leap"])
def test_earth_fixed_states_agree_with_erfa(start):
    truth = true(replace(LEO, start=Time.of(start)))
    for index in (0, 1801, 5000, 6000, 10800, -1):
        time, (position, velocity) = truth.times[index], truth.states[index].reshape(2, 3)
        before, now, after = (to_itrf(time, t) @ (position + t * velocity) for t in (-0.1, 0, 0.1))
        assert truth.earth_fixed(index)[:3] == pytest.approx(now, abs=1e-6)
        assert truth.earth_fixed(index)[3:] == pytest.approx((after - before) / 0.2, abs=1e-8)


def test_a_lunar_orbit_has_no_earth_fixed_state():
    with pytest.raises(PredictionError, match="needs an orbit about the Earth"):
        true(LUNAR).earth_fixed(0)


# Air


def msis(truth, rows, flux, aps):
    """At some rows of a truth, each with its history of ap."""
    fixed = np.array([to_itrf(truth.times[k]) @ truth.states[k, :3] for k in rows])
    longitude, latitude, height = erfa.gc2gd(1, 1e3 * fixed)
    dates = np.array([Time(truth.times[k]).utc[:19] for k in rows], "datetime64[s]")
    place, fluxes = (np.degrees(longitude), np.degrees(latitude), height / 1e3), [flux] * len(rows)
    options = {"version": 0, "geomagnetic_activity": -1}
    return pymsis.calculate(dates, *place, fluxes, fluxes, aps, **options)[:, 0]


def test_the_density_is_that_of_msis_and_needs_no_network(monkeypatch):
    monkeypatch.delattr(socket, "socket")
    scenario = replace(LEO, weather=Weather(solar_flux=210.0, geomagnetic=27.0))
    truth, rows = true(LEO), np.arange(0, 10800, 500)
    forces = Forces(start_of(LEO, truth), bodies_of(truth), air_of(scenario))
    wanted = msis(truth, rows, 210.0, np.full((len(rows), 7), 27.0))
    assert forces.density(truth.times[rows], truth.states[rows]) / wanted == pytest.approx(1, 1e-4)


def test_a_storm_passes_through_the_history_of_ap():
    storms = [
        (10, 6, 250),
        (13, 3, 130),
        (100, 3, 4),
    ]  # One within another, and one below the calm.
    faults = [Fault(kind="storm", at=a * HOUR, duration=b * HOUR, size=ap) for a, b, ap in storms]
    air = air_of(replace(LEO, faults=tuple(faults)))
    wanted = {
        10: [10, 10, 10, 10, 10, 10, 10],
        11.5: [25, 130, 10, 10, 10, 10, 10],
        16: [70, 250, 250, 10, 10, 10, 10],
        25: [70, 10, 10, 10, 250, 40, 10],
        52: [10, 10, 10, 10, 10, 10, 70],
        103: [10, 10, 10, 10, 10, 10, 10],
    }
    found = air.ap_history(LEO.start + HOUR * np.array(list(wanted)))
    assert found == pytest.approx(np.array(list(wanted.values())))


def test_a_storm_speeds_the_decay_by_what_msis_says():
    calm = replace(LEO, duration=6 * HOUR)
    stormy = replace(calm, faults=(Fault(kind="storm", at=0, duration=DAY, size=300),))
    airless, rows = truth_of(with_orbit(calm, drag=0.0)), np.arange(60, 21600, 120)
    positions, velocities = airless.states[rows, :3], airless.states[rows, 3:]
    wind = velocities - np.cross([0, 0, 7.292115e-5], positions)
    braking = 500 * LEO.orbit.drag * np.linalg.norm(wind, axis=1) * (wind * velocities).sum(axis=1)

    def energy(truth):
        time, row = truth.times[-1], truth.states[-1]
        field, place = dynamics.Field("earth", 20), to_itrf(time) @ row[:3]
        potential = field.gm / np.linalg.norm(place) + field.disturbing_potential(place)
        return row[3:] @ row[3:] / 2 - potential

    ago, widths = (
        HOUR * np.array([0, 0, 3, 6, 9, 12, 36]),
        HOUR * np.array([24, 3, 3, 3, 3, 24, 24]),
    )
    in_storm = np.clip((rows[:, None] - ago) / widths, 0, 1)
    lost = [energy(airless) - energy(truth_of(scenario)) for scenario in (calm, stormy)]
    for found, rise in zip(lost, (0, 290), strict=True):
        wanted = 120 * braking @ msis(airless, rows, 150.0, 10 + rise * in_storm)
        assert found == pytest.approx(wanted, rel=0.02)
    assert lost[1] > 1.5 * lost[0]


# Sunlight


def behind_earth(behind, off_axis):
    """The light at some km behind the centre of a round Earth, and off its shadow's axis."""
    x, y = np.broadcast_arrays(np.atleast_1d(behind), off_axis)
    view = View(np.hypot(x, y), 6378.137 + 0 * x, np.arctan2(y, x), HALF_SUN + 0 * x)
    return light_past(view, earth_limb())


def solaars(x, y):
    """Robertson's SOLAARS-CF (thesis, 2015, eq. 3.86), behind and off the axis in 1,000 km."""
    e = np.exp
    a1, a2 = 0.1715 * e(-0.1423 * x) + 0.01061 * e(-0.01443 * x), 0.008162 * x + 0.3401
    a3, a4 = 260.9 * e(-0.4661 * x) + 27.81 * e(-0.009437 * x), 6.385 - 0.006119 * x**1.176
    a5, a6 = 87.56 * e(-0.09188 * x) + 19.30 * e(-0.01089 * x), 0.002047 * x + 6.409
    a7 = 61.98 * e(-0.1629 * x) + 27.87 * e(-0.02217 * x)
    a8 = 6.413 * e(-0.0002593 * x) - 0.01479 * e(-0.1318 * x)
    steps = a1 * np.tanh(a3 * (y - a4)) + a2 * np.tanh(a5 * (y - a6)) + np.tanh(a7 * (y - a8))
    return 0.5 + steps / (2 * (1 + a1 + a2))


def test_twilight_is_within_a_tenth_of_the_published_model():
    x, y = (a.ravel() for a in np.meshgrid(np.geomspace(2000, 45000, 12), np.arange(5700, 6800, 2)))
    aloft = np.hypot(x, y) > 6500
    assert np.abs(behind_earth(x, y) - solaars(x / 1e3, y / 1e3))[aloft].max() < 0.1


@pytest.mark.parametrize(("level", "measured_km"), [(0.1, -2), (0.5, 20), (0.9, 37)])
def test_twilight_lies_where_ops_sat_measured_it(level, measured_km):
    height = brentq(lambda km: behind_earth(2600.0, 6378.137 + km)[0] - level, -50, 100)
    assert height == pytest.approx(measured_km, abs=3)


@pytest.mark.parametrize("behind", [1400.0, 2600.0, 42000.0, 384000.0])
def test_twilight_brightens_steadily_from_dark_to_full(behind):
    light = behind_earth(behind, 6378.137 + np.linspace(-1, 1, 4000) * (100 + 0.006 * behind))
    assert (light[0] < 0.01, light[-1]) == (True, 1)
    assert -1e-5 < np.diff(light).min() < np.diff(light).max() < 0.005


def test_totality_at_the_moon_is_dark():
    truth = true(LUNAR)
    # The whole Moon was in the umbra from 19:30 to 21:13.
    totality = (truth.times > Time.of("2018-07-27T19:45")) & (
        truth.times < Time.of("2018-07-27T21:00")
    )
    view = view_of(
        bodies_of(truth), "earth", truth.times[totality], truth.states[totality, :3], earth_limb()
    )
    light = light_past(view, earth_limb())
    assert 0 < light.min() < light.max() < 0.01


def ray_cast(body, centre, time, position, rays=100000):
    """Past a bare ellipsoid, where it was as the light passed its limb, at a limb-darkened Sun."""
    sun = optics.seen_from("sun", centre, time, position)
    forward, side, up = optics.axes_about(sun)
    offset = spice.relative(body, centre, time)[:3] - position
    offset -= spice.barycentric(body, time)[3:] * (offset @ forward) / optics.LIGHT_SPEED
    count = np.arange(rays) + 0.5
    radius, turn = optics.SUN_RADIUS * np.sqrt(count / rays), count * np.pi * (3 - np.sqrt(5))
    matrix = optics.to_unit_sphere(body, time)
    aims = sun + np.outer(radius * np.cos(turn), side) + np.outer(radius * np.sin(turn), up)
    middle, lines = matrix @ offset, aims @ matrix
    along = lines @ middle / np.linalg.norm(lines, axis=1)
    clear = (along < 0) | (middle @ middle - along**2 > 1)
    return np.average(clear, weights=2 + 3 * np.sqrt(1 - count / rays))


@pytest.mark.parametrize(
    ("scenario", "body"),
    [(LEO, "earth"), (GEO, "earth"), (LUNAR, "earth"), (LUNAR, "moon")],
    ids=["low", "geo", "earth at the moon", "moon"],
)
def test_a_bare_shadow_agrees_with_cast_rays(scenario, body):
    truth = true(scenario)
    rows = np.flatnonzero((truth.light > 0) & (truth.light < 1))
    view = view_of(bodies_of(truth), body, truth.times[rows], truth.states[rows, :3], None)
    light = light_past(view, None)
    partial = np.flatnonzero((light > 0.02) & (light < 0.98))
    for k in partial[np.linspace(0, len(partial) - 1, 5).astype(int)]:
        wanted = ray_cast(body, truth.centre, truth.times[rows[k]], truth.states[rows[k], :3])
        assert light[k] == pytest.approx(wanted, abs=0.001)


@pytest.mark.parametrize("off_axis", [0.0, 300.0, 1500.0, 4000.0])
def test_the_moon_s_antumbra_agrees_with_cast_rays(off_axis):
    time = np.array([LEO.start])
    moon = spice.relative("moon", "earth", time[0])[:3]
    forward, side, _ = optics.axes_about(spice.relative("sun", "moon", time[0])[:3])
    position = moon - 6e5 * forward + off_axis * side
    view = view_of(Bodies("earth", time[0], time[0]), "moon", time, position[None], None)
    wanted = ray_cast("moon", "earth", time[0], position)
    assert light_past(view, None)[0] == pytest.approx(wanted, abs=0.001)


def place_at(truth, time):
    return np.array([np.interp(time, truth.times, axis) for axis in truth.states[:, :3].T])


def test_an_edge_of_the_moon_s_shadow_is_where_cast_rays_lose_a_hundredth():
    truth = true(LUNAR)
    for edge, inward in zip(truth.eclipses[0], (0.02, -0.02), strict=True):
        outside, inside = (
            ray_cast("moon", "moon", time, place_at(truth, time), 400000)
            for time in (edge - inward, edge + inward)
        )
        assert outside > 0.99 > inside


@pytest.mark.parametrize(
    "scenario",
    [LEO, with_orbit(LEO, node=np.radians(207)), replace(LEO, start=Time.of("2026-08-12T16:00"))],
    ids=["low", "grazing", "solar eclipse"],
)
def test_skipping_full_light_and_dark_loses_nothing(scenario):
    truth = true(scenario)
    bodies = bodies_of(truth)
    assert truth.light == pytest.approx(light_at(bodies, truth.times, truth.states[:, :3]), 1e-5)
    after = np.searchsorted(truth.eclipses.ravel(), truth.times[1:-1])
    assert np.array_equal(after % 2 == 1, truth.light[1:-1] < 0.99)
    edges = np.setdiff1d(truth.eclipses, truth.times[[0, -1]])
    early, late = (
        light_at(bodies, times, place_at(truth, times).T) for times in (edges - 0.01, edges + 0.01)
    )
    assert ((early < 0.99) != (late < 0.99)).all()
    assert len(edges) >= 2
