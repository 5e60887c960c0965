"""Propagation against SPICE's conics and scipy's DOP853. Distances are km."""

import numpy as np
import pytest

import predictor
from predictor import Burn, PredictionWarning, State, Status, Time, Trajectory
from predictor.reference.atmosphere import air_density
from support import dynamics, spice
from support.dynamics import product_states
from support.orbits import earlier, orbit, sampled


def distance(a, b):
    return np.linalg.norm(a[..., :3] - b[..., :3], axis=-1).max()


@pytest.mark.parametrize(
    ("state", "days"),
    [
        (orbit("2026-01-05", 6790, 0.001, 51.6), 30),
        (orbit("2026-01-05", 42164), 30),
        (orbit("2026-01-05", 6600, 0.73, 28), 30),
        (orbit("2026-01-05", 6700, 0.95, 28, mean=180), 30),
        (orbit("2026-01-05", 6700, 3.0, 28, mean=-2000), 1),
        (orbit("2026-01-05", 1800, 0.02, 90, centre="moon"), 30),
        (orbit("2026-01-05", 1800, 1.5, 90, mean=-200, centre="moon"), 1),
    ],
)
def test_two_body_motion_is_within_a_metre(state, days):
    times = state.epoch + np.linspace(0, days * 86400, 3001)
    found = product_states(state, times, forces="kepler")
    assert distance(found, spice.two_body(state, times)) < 1e-3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("state", "hours", "degree"),
    [
        (orbit("2026-01-05", 6790, 0.001, 51.6), 6, 8),
        (orbit("2026-01-05", 6790, 0.001, 90), 3, 20),
        (orbit("2026-01-05", 6700, 0.73, 63), 24, 2),
        (orbit("2026-01-05", 42164), 48, 4),
        (orbit("2026-01-05", 1840, 0.01, 85, centre="moon"), 6, 8),
        (orbit("2026-01-05", 1840, 0.01, 30, centre="moon"), 3, 20),
        (orbit("2018-07-27", 2100, 0.75, 21, centre="moon"), 48, 4),
    ],
)
def test_gravity_of_all_three_bodies_is_within_ten_metres(state, hours, degree):
    stop = state.epoch + 3600 * hours
    found = product_states(state, [state.epoch, stop], degree=degree)[-1]
    assert distance(found, dynamics.fly(state, stop, degree)) < 0.01
    assert distance(found, spice.two_body(state, [stop])) > 1.0


def integration_error(state, days, **options):
    """Against a step of 60 s, which is some million times nearer to the truth."""
    times = [state.epoch, state.epoch + 86400 * days]
    return distance(*(product_states(state, times, step_s=s, **options) for s in (None, 60)))


@pytest.mark.parametrize(
    ("state", "degree", "km"),
    [
        (orbit("2026-03-05", 6878, 0.001, 51.6, 30), 8, 0.1),
        (orbit("2026-03-05", 6878, 0.001, 51.6, 30), 20, 0.2),
        (orbit("2026-03-05", 6778, 0.09, 98, 30, drag_m2_kg=0.01), 8, 0.5),
        (orbit("2026-03-05", 7000, 0.73, 63.4, 340, 270, 180), 8, 0.02),
        (orbit("2026-03-05", 1837, 0.005, 88, 350, 0, 20, centre="moon"), 8, 2),
    ],
)
def test_the_integration_error_of_a_month(state, degree, km):
    assert integration_error(state, 30, degree=degree) < km


@pytest.mark.parametrize(("height", "drag_m2_kg"), [(112, 0.002), (125, 0.02), (160, 0.5)])
def test_a_sudden_force_neither_ends_the_flight_nor_misleads_the_next_step(height, drag_m2_kg):
    """A pass through the air is over in a step or two, and no polynomial foresees it."""
    states = [
        orbit("2026-03-05", 6378 + height, 0.3, 5, mean=180, drag_m2_kg=d) for d in (0, drag_m2_kg)
    ]
    times = [states[0].epoch, states[0].epoch + 86400]
    effect = distance(*(product_states(state, times) for state in states))
    assert integration_error(states[1], 1) < 0.02 * effect


def test_the_step_that_is_chosen_can_be_given():
    state = orbit("2026-03-05", 6778, 0.0, 90)
    chosen = predictor.predict(state, hours=48)
    assert chosen.step_s * np.linalg.norm(state.velocity) / 6778 == pytest.approx(0.75, abs=0.002)
    assert predictor.predict(state, hours=48, step_s=chosen.step_s) == chosen


def test_a_flyby_of_the_other_body():
    time = Time.of("2026-04-06")
    near = earlier(orbit(time, 2000, 1.4, 30, centre="moon"), 20000.0)
    row = spice.relative("moon", "earth", near.epoch) + np.hstack([near.position, near.velocity])
    state = State(near.epoch, row[:3], row[3:])
    found = product_states(state, [state.epoch, time + 20000], degree=2)[-1]
    assert distance(found, dynamics.fly(state, time + 20000, 2)) < 0.005


def assert_adds(elements, force, hours, share):
    states = orbit(*elements), orbit(*elements, **force)
    stop = states[0].epoch + 3600 * hours
    without, found = (product_states(s, [s.epoch, stop], degree=2)[-1] for s in states)
    effect = distance(found, without)
    assert effect > 0.1
    assert distance(found, dynamics.fly(states[1], stop, 2)) < share * effect


def test_drag():
    # The core's height is good to 0.4%, which here is 2% of the density.
    assert_adds(("2026-01-05", 6720, 0.005, 51.6), {"drag_m2_kg": 0.02}, 6, 0.02)


@pytest.mark.parametrize(("height", "density"), [(200, 2.54e-10), (400, 2.80e-12), (600, 1.14e-13)])
def test_the_air_is_like_the_us_standard_atmosphere_of_1976(height, density):
    assert air_density(height) == pytest.approx(density, rel=0.4)


def test_radiation_pressure_stops_in_the_shadow():
    assert_adds(("2026-03-20", 26000, 0.0, 1.0), {"radiation_m2_kg": 1.0}, 12, 0.005)


@pytest.mark.parametrize("frame", ["icrf", "rtn", "tnw"])
def test_a_burn_between_steps(frame):
    elements = ("2026-01-05", 6900, 0.2, 40, 10, 20, 30)
    time, delta_v = Time.of("2026-01-05") + 1234.5, np.array([0.1, 0.2, -0.3])
    state = orbit(*elements, burns=[Burn(time, delta_v, frame)])
    row = dynamics.after_burn(spice.two_body(state, [time])[0], state.burns[0])
    after = State(time, row[:3], row[3:])
    found = product_states(state, [state.epoch, time + 9000], forces="kepler")[-1]
    assert distance(found, spice.two_body(after, [time + 9000])) < 1e-4


def test_an_impact_ends_the_schedule_at_the_ellipsoid():
    state = orbit("2026-01-05", 6000, 0.2, 80, argument=120, mean=180)
    with pytest.warns(PredictionWarning, match="hits the Earth"):
        schedule = predictor.predict(state, forces="kepler")
    assert schedule.status == Status.WARNING_IMPACT
    place = spice.two_body(state, [schedule.complete_until])[0, :3]
    fixed = dynamics.to_fixed("earth", schedule.complete_until) @ place
    assert dynamics.erfa.gc2gd(1, 1e3 * fixed)[2] == pytest.approx(0, abs=1.0)


@pytest.mark.parametrize(("seconds", "tolerance"), [(60, 1e-5), (240, 1e-4), (600, 0.05)])
def test_interpolation_between_samples(seconds, tolerance):
    state = orbit("2026-01-05", 6790, 0.01, 51.6)
    trajectory = Trajectory([sampled(state, np.arange(-1, 40) * seconds)])
    times = state.epoch + np.linspace(0, 38 * seconds, 999)
    assert distance(product_states(trajectory, times), spice.two_body(state, times)) < tolerance
