"""Real sunlight, as a table that a ray trace made: the contours of equal light behind each body.

A row is a ray from the body's centre. Its slope is off_axis over the Sun's radius at the limb. It
holds, for each contour, the clearance of the Sun's centre over the limb, in the Sun's radii. Far
behind the Earth its air is only a little more radius, so there both bodies use the same rows.
"""

from ..definitions.constants import EARTH
from .arithmetic import clamp
from .contour_rows import EARTH_ROWS, FAR_ROWS, MOON_ROWS, PERCENT

SLOPE_SCALE = 128.0
CLEARANCE_SCALE = 4096.0

# The contours run from no light, through 1% and 99%, to all of it.
CONTOUR_DARK, CONTOUR_UMBRA, CONTOUR_PENUMBRA = 0, 1, len(PERCENT) - 2


class Place:
    """Between two rows."""

    def __init__(self, body: int, slope: float) -> None:
        rows = EARTH_ROWS if body == EARTH else MOON_ROWS
        scaled = min(slope * SLOPE_SCALE, rows[0][0])
        if scaled < FAR_ROWS[0][0]:
            rows = FAR_ROWS
        k = 1
        while rows[k][0] > scaled:  # The last row is the axis, whose slope is 0.
            k += 1
        (outer_slope, self._outer), (inner_slope, self._inner) = rows[k - 1], rows[k]
        self._inward = (outer_slope - scaled) / (outer_slope - inner_slope)

    def contour(self, k: int) -> float:
        """The clearance at which there is the light of one contour."""
        change = self._inner[k] - self._outer[k]
        return (self._outer[k] + self._inward * change) * (1.0 / CLEARANCE_SCALE)

    def light(self, clearance: float) -> float:
        k = 1
        while k < len(PERCENT) - 1 and self.contour(k) < clearance:
            k += 1
        below = self.contour(k - 1)
        share = clamp((clearance - below) / (self.contour(k) - below), 0.0, 1.0)
        return (PERCENT[k - 1] + share * (PERCENT[k] - PERCENT[k - 1])) * 0.01
