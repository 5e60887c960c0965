"""The service on the ground's fixes of an orbit about the Moon."""

import numpy as np
import pytest

from predictor.native import navigation
from predictor.native._core import lib
from predictor.native.orbit_filter import Fix
from support.on_board import EPOCH, Spacecraft
from support.orbits import orbit
from support.truth import HOUR, Truth

ERRORS = (0.2, 2e-5)


@pytest.mark.parametrize(
    ("periapsis", "eccentricity"), [(1840, 0.005), (2000, 0.6)], ids=["low", "eccentric"]
)
def test_edges_are_inside_their_margins_with_fixes_and_for_hours_after(periapsis, eccentricity):
    truth = Truth(orbit(EPOCH, periapsis, eccentricity, 25, 10, 200, centre="moon"), 1.6)
    dynamics = truth.dynamics._replace(centre=lib.ECL_MOON)
    craft, shares = Spacecraft(truth, dynamics=dynamics, horizon_s=12 * HOUR), []
    for half_hour in range(30):
        craft.run(1)
        if half_hour < 18:
            row = craft.random.normal(truth.row(craft.now), np.repeat(ERRORS, 3))
            state = navigation.State(craft.now, row[:3], row[3:])
            assert craft.service.fix(Fix(state, *ERRORS, is_earth_fixed=False, is_lunar=True)) == 0
        if craft.run(1799).is_trusted:
            shares.append(craft.worst_share())
    assert len(shares) >= 26
    assert 0 < max(shares) < 1
    assert not craft.times_of(lib.ECL_NOTICE_FIX_SUSPECT)


def test_a_force_that_is_declared_widens_the_margins():
    truth = Truth(orbit(EPOCH, 6900, 0.001, 51.6, 40), 1)

    def margin(model_error):
        dynamics = truth.dynamics._replace(model_error_km_s2=model_error)
        craft = Spacecraft(truth, dynamics=dynamics).run(3 * HOUR, fix_every=600)
        return craft.service.eclipse(6)[2].start_s

    assert margin(1e-6) > 2 * margin(0)
