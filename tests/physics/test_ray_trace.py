"""The ray trace against what is known without it, and the core's table against the trace."""

import numpy as np
import pytest
from scipy.integrate import quad

import make_contours
from air import Air
from predictor.definitions.constants import ASTRONOMICAL_UNIT, EARTH, MOON, RADIUS, SUN_RADIUS
from predictor.reference import contour_rows, real
from predictor.reference.contours import CLEARANCE_SCALE
from ray_trace import Body, Spectrum, through
from support.contours import NEAR_AND_FAR_SUN, geometry_behind, light_behind
from support.real_optics import joined_within, traced


def test_a_ray_at_sea_level_bends_by_twice_the_refraction_at_the_horizon():
    """Almanacs give 34 minutes of arc, for air that is 5 K colder and light that is bluer."""
    assert np.degrees(traced("earth").rays.bending[0]) * 60 / 2 == pytest.approx(33.2, abs=0.6)


def test_high_rays_follow_the_closed_forms_of_an_isothermal_air():
    """From 11 to 20 km the standard air is at 216.65 K, and 0.1590 of sea level's at 15 km."""
    scale, radius = 6.37, RADIUS[EARTH] + 15
    slant = 0.1590 * np.sqrt(2 * np.pi * radius * scale)  # km of sea-level air
    bare = Air(ozone_cm=0, stratospheric_depth=0, haze_depth=0)
    rays = through(bare, RADIUS[EARTH], Spectrum((0.999, 1.001)))
    aim = radius * (1 + 2.76e-4 * 0.1590)
    # The ray's own curve adds a few per cent to both.
    bending = np.interp(aim, rays.aim, rays.bending)
    assert 1 < bending / (2.76e-4 * slant / scale) < 1.05
    # Air at sea level scatters 0.00104 of the light of 1 micrometre in each km.
    assert 1 < -np.log(np.interp(aim, rays.aim, rays.transmission)) / (0.00104 * slant) < 1.05


def test_air_that_takes_no_light_only_moves_it():
    """Across a plane behind the Earth, the light that is missing is what hits the ground."""
    clear = Body(RADIUS[EARTH], Air())
    clear.rays = clear.rays._replace(transmission=np.ones(len(clear.rays.aim)))
    behind, radii = 20000.0, np.linspace(5800, 6620, 411)
    lost = np.array([1 - clear.light(behind, radius) for radius in radii])
    area = radii[0] ** 2 + 2 * (lost * radii).sum() * 2 - 2 * radii[0]
    widening = 1 + behind / ASTRONOMICAL_UNIT
    assert np.sqrt(area) == pytest.approx(clear.rays.aim[0] * widening, abs=0.2)


def test_with_no_air_it_gives_the_closed_forms():
    moon, behind = traced("moon"), 6e5
    size = SUN_RADIUS / (ASTRONOMICAL_UNIT + behind)
    power = 1 + moon.spectrum.darkening / 2
    ring = (1 - (RADIUS[MOON] / behind / size) ** 2) ** power
    assert moon.light(behind, 0) == pytest.approx(ring, abs=2e-4)
    assert moon.light(behind, 9000) == pytest.approx(1, abs=2e-4)

    def strip(height):
        return (1 - height**2) ** (power - 0.5)

    for clearance in (-0.8, 0, 0.4):
        straight = quad(strip, -clearance, 1)[0] / quad(strip, -1, 1)[0]
        off_axis = RADIUS[MOON] + 1500 * (clearance * SUN_RADIUS + RADIUS[MOON]) / ASTRONOMICAL_UNIT
        assert moon.light(1500, off_axis) == pytest.approx(straight, abs=3e-3)


def test_the_table_is_what_the_tool_makes():
    assert contour_rows.PERCENT == make_contours.PERCENT
    for body, rows in (
        (EARTH, contour_rows.EARTH_ROWS),
        (MOON, contour_rows.MOON_ROWS),
        (MOON, contour_rows.FAR_ROWS),
    ):
        for slope, row in rows[::3]:
            assert row == pytest.approx(make_contours.row_of(body, slope) * CLEARANCE_SCALE, abs=1)


@pytest.mark.slow
@pytest.mark.parametrize("body", ["earth", "moon"])
def test_the_table_is_within_a_hundredth_of_the_trace_everywhere(body):
    random, index, worst = np.random.default_rng(1), ["earth", "moon"].index(body), 0
    radius, air = RADIUS[index], 70 * (body == "earth")
    for behind in np.geomspace(1000 if air else 3, 2e7, 2500):
        sun = random.choice(NEAR_AND_FAR_SUN)
        width = 1.05 * behind * SUN_RADIUS / sun + air
        off_axis = random.uniform(max(radius - width, 0), radius + width)
        if np.hypot(behind, off_axis) > radius + (150 if air else 0.001):
            wanted = traced(body).light(behind, off_axis, sun)
            worst = max(worst, abs(light_behind(index, behind, off_axis, sun) - wanted))
    print(f"at worst {worst:.4f}")
    assert worst < 0.01


def rays_to_the_sun(behind, off_axis):
    """Where on the Sun each ends, its share of the light, and the km by which it is bent aside."""
    earth, sun = traced("earth"), ASTRONOMICAL_UNIT + behind
    apart, size = np.arctan2(off_axis, behind) - off_axis / sun, SUN_RADIUS / sun
    angles, bending, areas = earth.rings(np.hypot(behind, off_axis), apart - size, apart + size)
    ends = (angles - bending * ASTRONOMICAL_UNIT / sun)[:, None]
    half = np.pi if apart < 3 * size else np.arcsin(size / np.sin(apart))
    turns = half * ((np.arange(48) + np.arange(len(ends))[:, None] * 0.618034 % 1) / 24 - 1)
    outward = np.sin(ends) * np.cos(turns) * np.cos(apart) - np.cos(ends) * np.sin(apart)
    places = (outward + 1j * np.sin(ends) * np.sin(turns)) / size
    shares = areas[:, None] * earth.spectrum.brightness(abs(places) ** 2) * half / 24 / np.pi
    aside, lit = behind * bending[:, None] * np.exp(1j * turns), shares > 0
    return places[lit], shares[lit] / size**2, aside[lit]


@pytest.mark.slow
@pytest.mark.parametrize("behind", [1400, 2000, 2800, 5000, 9000, 14000, 26000, 42000, 1e5, 1.5e6])
def test_the_join_with_the_moon_wherever_it_is_on_the_sun(behind):
    random, errors = np.random.default_rng(int(behind)), []
    size = SUN_RADIUS / (ASTRONOMICAL_UNIT + behind)
    for share in np.linspace(-0.95, 0.95, 30):
        off_axis = abs(RADIUS[EARTH] + 22 + share * (behind * size + 30))
        places, shares, aside = rays_to_the_sun(behind, off_axis)
        earth = geometry_behind(EARTH, behind, off_axis, ASTRONOMICAL_UNIT)
        for distance in behind + random.uniform(356e3, 406e3, 30):
            width, angle = distance * size, random.uniform(0, np.pi)
            apart = abs(RADIUS[MOON] + width * random.uniform(-0.95, 0.95))
            clear = abs(places * width + aside + apart * np.exp(1j * angle)) > RADIUS[MOON]
            sun = ASTRONOMICAL_UNIT + behind - distance
            seen = {
                EARTH: earth,
                MOON: geometry_behind(MOON, distance, apart * (1 + distance / sun), sun),
            }
            alone = [real.real_light(body, seen[body], 0.0) for body in (EARTH, MOON)]
            errors.append(abs(real.real_light_past_both(seen, alone, angle) - shares[clear].sum()))
    print(f"at worst {max(errors):.4f}")
    assert max(errors) < joined_within(behind)
