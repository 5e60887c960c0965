"""How Earth and Moon are turned: the pole's ICRF x and y, and the prime meridian's angle.

The angle is measured from where the shortest rotation from the ICRF z axis to the pole carries the
ICRF x axis. It is not wrapped, so that a polynomial can follow it.
"""

import erfa
import numpy as np

from predictor.model.timescales import DAY, J2000, Floats, utc_dates

_EARTH_TURNS_PER_DAY = 1.00273781191135448
_EARTH_TURNS_AT_J2000 = 0.7790572732640

# The IAU 2009 model of the Moon (Archinal et al. 2011), in degrees. Each row is an argument at
# J2000, its rate per century, and its terms in right ascension, declination and prime meridian.
_LIBRATIONS = np.array(
    [
        [125.045, -1935.5364525, -3.8787, 1.5419, 3.5610],
        [250.089, -3871.0729050, -0.1204, 0.0239, 0.1208],
        [260.008, 475263.3328725, 0.0700, -0.0278, -0.0642],
        [176.625, 487269.6299850, -0.0172, 0.0068, 0.0158],
        [357.529, 35999.0509575, 0.0, 0.0, 0.0252],
        [311.589, 964468.4993100, 0.0072, -0.0029, -0.0066],
        [134.963, 477198.8693250, 0.0, 0.0009, -0.0047],
        [276.617, 12006.3007650, 0.0, 0.0, -0.0046],
        [34.226, 63863.5132425, 0.0, 0.0, 0.0028],
        [15.134, -5806.6093575, -0.0052, 0.0008, 0.0052],
        [119.743, 131.8406400, 0.0, 0.0, 0.0040],
        [239.961, 6003.1503825, 0.0, 0.0, 0.0019],
        [25.053, 473327.7964200, 0.0043, -0.0009, -0.0044],
    ]
)
# From the mean-Earth axes of that model to the principal axes, as JPL gives it for DE421.
_TO_PRINCIPAL = erfa.rz(
    67.92 * erfa.DAS2R, erfa.ry(78.56 * erfa.DAS2R, erfa.rx(0.30 * erfa.DAS2R, np.eye(3)))
)


def earth_attitude(times: Floats) -> Floats:
    """For rows of nearby times. UT1 is taken as UTC, with no leap second inside a row."""
    x, y, origin_shift = erfa.ufunc.xys00b(J2000, times / DAY)
    first, second = utc_dates(times[:, :1])
    ut1_days = (first - J2000) + second + (times - times[:, :1]) / DAY
    angle = 2 * np.pi * (_EARTH_TURNS_AT_J2000 + _EARTH_TURNS_PER_DAY * ut1_days)
    return np.stack([x, y, angle - origin_shift])


def _mean_earth_angles(times: Floats) -> tuple[Floats, Floats, Floats]:
    """The node of the equator, its tilt, and the prime meridian's angle from that node."""
    days = times / DAY
    centuries = days / 36525.0
    arguments = np.radians(_LIBRATIONS[:, 0] + _LIBRATIONS[:, 1] * centuries[..., None])
    sines, cosines = np.sin(arguments), np.cos(arguments)
    ascension = 269.9949 + 0.0031 * centuries + (sines * _LIBRATIONS[:, 2]).sum(-1)
    declination = 66.5392 + 0.0130 * centuries + (cosines * _LIBRATIONS[:, 3]).sum(-1)
    meridian = 38.3213 + (13.17635815 - 1.4e-12 * days) * days + (sines * _LIBRATIONS[:, 4]).sum(-1)
    return np.radians(ascension + 90), np.radians(90 - declination), np.radians(meridian)


def _equator(node: Floats, tilt: Floats) -> Floats:
    return np.asarray(erfa.rx(tilt, erfa.rz(node, np.eye(3))))


def _principal_axes(node: Floats, tilt: Floats, meridian: Floats) -> Floats:
    return np.asarray(_TO_PRINCIPAL @ erfa.rz(meridian, _equator(node, tilt)))


def moon_equator(times: Floats) -> Floats:
    """From ICRF to the mean equator, with x at its ascending node."""
    return _equator(*_mean_earth_angles(times)[:2])


def moon_axes(times: Floats) -> Floats:
    """From ICRF to the principal axes, on which the lunar field is given."""
    return _principal_axes(*_mean_earth_angles(times))


def moon_attitude(times: Floats) -> Floats:
    """Of the principal axes."""
    node, tilt, meridian = _mean_earth_angles(times)
    axes = _principal_axes(node, tilt, meridian)
    x, y = axes[..., 2, 0], axes[..., 2, 1]
    # This holds for any z-x-z rotation. The mean-Earth angle supplies the whole turns.
    angle = np.arctan2(axes[..., 0, 1] - axes[..., 1, 0], axes[..., 0, 0] + axes[..., 1, 1])
    return np.stack([x, y, node + meridian + erfa.anpm(angle - node - meridian)])
