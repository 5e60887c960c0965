"""Chebotarev's shadow zones for circular lunar orbits. Earth and Moon move evenly, on circles."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from predictor.definitions.constants import SUN_RADIUS
from predictor.ground.kernel import AU
from predictor.model.timescales import DAY, Floats
from predictor.studies._shared import (
    FARTHEST,
    RADIUS,
    YEAR,
    numbers,
    period,
    radians,
    radius_outside,
    together,
)

SYNODIC_MONTH = 29.530589 * DAY
MOON_DISTANCE = 384400.0


class ConeAngles(NamedTuple):
    penumbra_deg: Floats
    umbra_deg: Floats


class MoonZones(NamedTuple):
    """Half-angles are seen from the Moon's centre. The rest is for its cylinder."""

    period_s: Floats
    penumbra_half_deg: Floats
    umbra_half_deg: Floats
    cylinder_half_deg: Floats
    shadow_s: Floats
    share: Floats
    season_days: Floats  # of an orbit that is square to the ecliptic; there are two a year


class EarthZones(NamedTuple):
    """Half-angles are seen from the Earth's centre. Times are for a central crossing."""

    penumbra_half_deg: Floats
    umbra_half_deg: Floats
    penumbra_radius_km: Floats
    umbra_radius_km: Floats
    penumbra_s: Floats
    umbra_s: Floats


class Crossing(NamedTuple):
    """How long some of the orbit, and all of it, is in a zone of the Earth's shadow."""

    edge_on_some_s: Floats
    edge_on_all_s: Floats
    face_on_some_s: Floats
    face_on_all_s: Floats
    edge_on_share: Floats  # of a revolution, at most, with the Moon's own shadow


def _cones(radius: ArrayLike, distance: Floats | float) -> tuple[Floats, Floats]:
    body = np.asarray(radius)
    return np.arcsin((SUN_RADIUS + body) / distance), np.arcsin((SUN_RADIUS - body) / distance)


def cone_angles(body_radius_km: ArrayLike, sun_distance_km: ArrayLike = AU) -> ConeAngles:
    radius = numbers("the body's radius", body_radius_km, 0, 1e5, " km")
    distance = numbers("the Sun's distance", sun_distance_km, 1e6, 1e10, " km")
    return ConeAngles(*map(np.degrees, _cones(*together(radius, distance))))


def _half_angles(body: str, distance: Floats) -> tuple[Floats, Floats, Floats]:
    cylinder, (penumbra, umbra) = np.arcsin(RADIUS[body] / distance), _cones(RADIUS[body], AU)
    return cylinder + penumbra, np.maximum(cylinder - umbra, 0), cylinder


def moon_zones(radius_km: ArrayLike, beta_deg: ArrayLike = 0.0) -> MoonZones:
    """`beta_deg` is the Sun's angle from the orbit plane."""
    radius, beta = together(
        radius_outside("moon", "the orbit's radius", radius_km), radians("beta", beta_deg, -90, 90)
    )
    halves = _half_angles("moon", radius)
    share = np.arccos(np.minimum(np.cos(halves[2]) / np.cos(beta), 1)) / np.pi
    turn, (penumbra, umbra, cylinder) = period("moon", radius), np.degrees(halves)
    return MoonZones(
        turn, penumbra, umbra, cylinder, share * turn, share, halves[2] / np.pi * YEAR / DAY
    )


def earth_zones(moon_distance_km: ArrayLike = MOON_DISTANCE) -> EarthZones:
    distance = numbers("the Moon's distance", moon_distance_km, 1e4, 1e6, " km")
    halves = np.array(_half_angles("earth", distance)[:2])
    return EarthZones(
        *np.degrees(halves), *distance * np.tan(halves), *halves / np.pi * SYNODIC_MONTH
    )


def crossing(
    radius_km: ArrayLike,
    zone_radius_km: ArrayLike,
    offset_km: ArrayLike = 0.0,
    moon_distance_km: ArrayLike = MOON_DISTANCE,
) -> Crossing:
    """For orbits square to the ecliptic. The Moon passes `offset_km` from the zone's centre."""
    r, zone, offset, distance = together(
        radius_outside("moon", "the orbit's radius", radius_km),
        numbers("the zone's radius", zone_radius_km, 0, FARTHEST, " km"),
        np.abs(numbers("the offset", offset_km, -FARTHEST, FARTHEST, " km")),
        numbers("the Moon's distance", moon_distance_km, 1e4, 1e6, " km"),
    )

    def chord_s(reach: Floats, aside: Floats) -> Floats:
        half = np.sqrt(np.maximum(np.maximum(reach, 0) ** 2 - aside**2, 0))
        return np.asarray(half / (np.pi * distance) * SYNODIC_MONTH)

    some, own = chord_s(zone, np.maximum(offset - r, 0)), moon_zones(r)
    share = np.minimum(own.share + some / own.period_s, 1)
    return Crossing(
        some, chord_s(zone, offset + r), chord_s(zone + r, offset), chord_s(zone - r, offset), share
    )
