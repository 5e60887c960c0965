"""A flight that outruns its model says so, with a size that is near the truth."""

import re
from copy import copy

import numpy as np
import pytest

import predictor
from predictor import Burn, PredictionError, PredictionWarning, State, Status
from predictor.ground import frames
from predictor.readers import orbit_file
from predictor.readers.common.given import Given
from support import spice
from support.orbits import EXAMPLE, orbit, sampled
from support.writers import tle

LUNAR = orbit("2026-09-01", 1837, 0, 30, 150, centre="moon")
LOW = orbit("2026-01-05", 6790, 0.001, 51.6, 40)


def moved(state, centre, **more):
    row = np.hstack([state.position, state.velocity]) + spice.relative(
        state.centre, centre, state.epoch
    )
    return State(state.epoch, row[:3], row[3:], centre, **more)


def near_l2():
    sun = spice.relative("sun", "earth", LOW.epoch)
    return State(LOW.epoch, -0.01 * sun[:3], -0.01 * sun[3:])


def warned(source, match, **options):
    """The schedule, and the seconds that its one warning names."""
    with pytest.warns(PredictionWarning, match=match):
        schedule = predictor.predict(source, **options)
    (text,) = schedule.warnings
    return schedule, float(re.search(r"([\d,]+) s\b", text)[1].replace(",", ""))


def apart(first, second):
    """The worst start of an eclipse, of those well inside the span."""
    starts = np.array([eclipse.start for eclipse in second.eclipses])
    return max(np.abs(starts - eclipse.start).min() for eclipse in first.eclipses[1:-2])


@pytest.mark.parametrize(
    ("state", "days"),
    [
        (EXAMPLE, 30),
        (LOW, 3),
        (orbit("2026-01-05", 7200, 0, 98), 60),
        (orbit("2026-01-05", 42164), 365),
        (orbit("2026-01-05", 6700, 0.73, 27), 10),
        (LUNAR, 7),
        (near_l2(), 14),
    ],
)
def test_an_ordinary_flight_is_quiet(state, days):
    assert predictor.predict(state, hours=24 * days).warnings == ()


def test_two_body_motion_is_what_was_asked_for():
    assert predictor.predict(near_l2(), hours=8760, forces="kepler").warnings == ()


@pytest.mark.slow
def test_a_year_from_l2():
    warned(
        near_l2(),
        r"outruns its model from 2026-0[12].*radiation pressure.* \d+,000(,000)? km",
        hours=8760,
    )
    with pytest.warns(PredictionWarning, match="outruns its model"):
        predictor.illumination(near_l2(), LOW.epoch + 3e7)


@pytest.mark.parametrize(
    "state", [LOW, orbit("2026-01-05", 6620, 0.2, 10)], ids=["round", "eccentric"]
)
def test_drag_that_is_left_out_or_uncertain(state):
    dragged, more = copy(state), copy(state)
    dragged.drag_m2_kg, more.drag_m2_kg = 0.01, 0.013
    free, said = warned(state, "drag is left out", hours=24 * 14)
    usual, doubt = warned(dragged, "drag is uncertain", hours=24 * 14)
    assert said == pytest.approx(apart(free, usual), rel=0.35)
    assert doubt == pytest.approx(apart(usual, warned(more, "drag", hours=24 * 14)[0]), rel=0.35)


def test_a_trajectory_that_is_flown_has_no_drag():
    path = predictor.Trajectory([sampled(LOW, [0, 60, 120])])
    warned(path, "drag is left out", hours=240, propagate=True)


def test_the_lunar_field_past_its_degree():
    found, said = warned(LUNAR, "field past degree 8", hours=24 * 60)
    finer = predictor.predict(LUNAR, hours=24 * 60, degree=20)
    assert 1 / 4 < said / apart(found, finer) < 4


def elements(**fields):
    return orbit_file.parse(tle(**fields).encode(), Given())


def test_elements_are_flown_with_their_drag():
    source = elements(bstar=" 50000-3", motion=15.5)
    followed, flown = (predictor.predict(source, hours=168, propagate=p) for p in (False, True))
    assert apart(followed, flown) < 10
    assert (
        apart(followed, predictor.predict(elements(bstar=" 00000+0", motion=15.5), hours=168)) > 50
    )


def test_a_flight_that_parts_from_sgp4():
    source = elements(bstar="-10000-2")  # No air pushes a spacecraft on.
    flown, said = warned(source, "parts from SGP4", hours=168, propagate=True)
    assert said == pytest.approx(apart(predictor.predict(source, hours=168), flown), rel=0.15)


@pytest.mark.parametrize(("state", "centre"), [(LUNAR, "earth"), (LOW, "moon")])
def test_a_state_is_flown_about_the_body_that_it_orbits(state, centre):
    wanted, found = predictor.predict(state), predictor.predict(moved(state, centre))
    assert (len(found.events), found.warnings) == (len(wanted.events), ())
    assert apart(wanted, found) < 0.01


def test_a_state_that_is_tied_to_the_wrong_centre():
    tied = moved(LUNAR, "earth", burns=[Burn(LUNAR.epoch + 5, [0, 0, 0], "rtn")])
    found, said = warned(tied, "orbits the Moon, which is only a point mass")
    assert 1 / 4 < said / apart(predictor.predict(LUNAR), found) < 4
    warned(moved(LUNAR, "earth"), "point mass", gravity=predictor.gravity_table("earth"))


def test_the_default_step_follows_an_orbit_that_the_earth_draws_out():
    polar = orbit("2026-01-01", 4180, 0.05, 90, 0, 45, centre="moon")
    vectors = frames.vectors_to_icrf([polar.position, polar.velocity], "moon-equator", 0.0)
    state = State(polar.epoch, *vectors, "moon")
    first = predictor.predict(state, hours=1).step_s
    with pytest.raises(PredictionError, match="near 2026-12") as caught:
        predictor.predict(state, hours=8760, step_s=first)
    assert caught.value.status == Status.ERROR_STEP_TOO_LONG
    found, fine = (predictor.predict(state, hours=8760, step_s=step) for step in (None, 225))
    assert (found.step_s, len(found.eclipses)) == (first // 2, len(fine.eclipses))
    assert apart(fine, found) < 1  # The worst is a graze.
