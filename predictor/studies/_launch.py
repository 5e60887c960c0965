"""Ostapenko and Repyakh: from a launch to the arcs of its orbit in the Earth's cylindrical shadow.

The orbit lies in the plane of the site's vertical and the azimuth. The Earth is a sphere, and the
speed that its spin lends is left out.
"""

from collections.abc import Sequence
from typing import NamedTuple

import erfa
import numpy as np
from numpy.typing import ArrayLike

from predictor.ground.elements import mean_anomaly
from predictor.ground.kernel import open_kernel
from predictor.model.timescales import DAY, J2000, Floats, TimeLike, to_seconds, utc_dates
from predictor.studies._orbits import shape_of
from predictor.studies._shared import RADIUS, period, radians, together


class Launch(NamedTuple):
    """The arcs have a last axis of two, in true anomaly. One that does not exist is all zeros."""

    normal: Floats  # of the plane, on ICRF axes
    to_periapsis: Floats
    beta_deg: Floats  # the Sun's angle from the plane: the ellipse's semi-axes are R / sin(beta), R
    midnight_deg: Floats  # the true anomaly of the ellipse's long axis
    entry_deg: Floats
    exit_deg: Floats
    arc_s: Floats
    longest_s: Floats
    period_s: Floats


def _meetings(semi_latus: Floats, e: Floats, night: Floats) -> Floats:
    """Four true anomalies, in order, among which are all where orbit and shadow ellipse meet.

    The condition is a quartic in exp(i anomaly). `night` is the shadow's axis in the plane.
    """
    p2 = (semi_latus / RADIUS["earth"]) ** 2
    second = -(p2 * night.conj() ** 2 + e * e) / 4
    second = np.where(np.abs(second) < 1e-14, 1e-14, second)
    middle = p2 * (1 - np.abs(night) ** 2 / 2) - 1 - e * e / 2
    companion = np.zeros((*e.shape, 4, 4), complex)
    companion[..., 0, :] = -np.stack([-e, middle, -e, second.conj()], -1) / second[..., None]
    companion[..., [1, 2, 3], [0, 1, 2]] = 1
    anomalies: Floats = np.angle(np.linalg.eigvals(companion)) % (2 * np.pi)
    return np.sort(anomalies)


def _dark_arcs(semi_latus: Floats, e: Floats, night: Floats) -> tuple[Floats, Floats]:
    starts = _meetings(semi_latus, e, night)
    starts = np.concatenate([starts, starts + 2 * np.pi], -1)
    middles = (starts[..., :4] + starts[..., 1:5]) / 2
    behind = (night[..., None] * np.exp(-1j * middles)).real
    r = semi_latus[..., None] / (1 + e[..., None] * np.cos(middles))
    dark = (behind > 0) & (r * r * (1 - behind**2) < RADIUS["earth"] ** 2)
    opens = dark & ~np.roll(dark, 1, -1)
    first = np.argsort(~opens, -1, kind="stable")[..., :2]
    # Each arc runs on through the dark pieces that follow it.
    last = first + 1
    for _ in range(2):
        last += np.take_along_axis(dark, last % 4, -1)
    exists = np.take_along_axis(opens, first, -1)
    return exists * np.take_along_axis(starts, first, -1), exists * np.take_along_axis(
        starts, last, -1
    )


def _earth_and_shadow_axis(times: Floats) -> tuple[Floats, Floats]:
    """The rotation from ICRF to the Earth's axes, and the direction of its shadow."""
    distinct, places = np.unique(times, return_inverse=True)
    with open_kernel() as kernel:
        kernel.check_covers(distinct[0], distinct[-1])
        sun, _ = kernel.sun_and_other("earth", distinct)
    to_earth = erfa.c2t00b(J2000, distinct / DAY, *utc_dates(distinct), 0.0, 0.0)
    places = places.reshape(times.shape)
    return to_earth[places], (-sun / np.linalg.norm(sun, axis=1, keepdims=True))[places]


def launch(
    time: ArrayLike | TimeLike | Sequence[TimeLike],
    latitude_deg: ArrayLike,
    longitude_deg: ArrayLike,
    azimuth_deg: ArrayLike,
    periapsis_height_km: ArrayLike,
    apoapsis_height_km: ArrayLike,
    downrange_deg: ArrayLike = 0.0,
) -> Launch:
    """The azimuth is from north through east. The periapsis lies `downrange_deg` from the site."""
    times, latitude, longitude, azimuth, downrange, periapsis, e = together(
        to_seconds(time),
        radians("the latitude", latitude_deg, -90, 90),
        radians("the longitude", longitude_deg),
        radians("the azimuth", azimuth_deg),
        radians("the downrange angle", downrange_deg),
        *shape_of("earth", periapsis_height_km, apoapsis_height_km),
    )
    to_earth, axis = _earth_and_shadow_axis(times)
    # Rows: the vertical, the heading and the normal; then the same turned on to the periapsis.
    to_site = erfa.rx(np.pi / 2 - azimuth, erfa.ry(-latitude, erfa.rz(longitude, to_earth)))
    to_orbit = erfa.rz(downrange, to_site)
    x, y, z = np.moveaxis(erfa.rxp(to_orbit, axis), -1, 0)
    entry, leaving = _dark_arcs(periapsis * (1 + e), e, np.asarray(x + 1j * y))
    turn = period("earth", periapsis / (1 - e))
    swept = mean_anomaly(leaving, e[..., None]) - mean_anomaly(entry, e[..., None])
    arcs = swept / (2 * np.pi) * turn[..., None]
    return Launch(
        to_orbit[..., 2, :],
        to_orbit[..., 0, :],
        np.degrees(np.arcsin(np.clip(-z, -1, 1))),
        np.degrees(np.arctan2(y, x)) % 360,
        np.degrees(entry),
        np.degrees(leaving) % 360,
        arcs,
        arcs.max(-1),
        turn,
    )
