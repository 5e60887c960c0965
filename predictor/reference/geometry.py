"""The spacecraft at one instant, in the frame of one body's shadow."""

from ..definitions.constants import BODIES
from .arithmetic import add_scaled, dot, norm

# The signed distance of a boundary that the shadow model does not have.
NEVER = 1.0e9
# km. A floor under a distance from a shadow's axis that is divided by.
ON_AXIS = 1.0e-3

# A body's boundaries are its surface, three that are numbered as their phases, and one more.
SURFACE = 0
DARK = 4  # where the last of real sunlight goes, a little inside its umbra
BOUNDARIES = 5
FRINGE = 5  # a cone outside which no light is lost. Its crossings are not timed.
# A crossing is body * BOUNDARIES + boundary, or else this.
THRESHOLD_CROSSING = len(BODIES) * BOUNDARIES


class Geometry:
    """`per_km` is one over the Sun's distance from the body."""

    def __init__(
        self, distance: float, height: float, offset: list[float], axis: list[float], per_km: float
    ) -> None:
        self.range = distance
        self.per_km = per_km
        self.behind = dot(offset, axis)
        self.reach = self.behind  # from where the shadow's cones are as wide as the body
        self.across = add_scaled(offset, -self.behind, axis)
        self.off_axis = norm(self.across)
        # km outside each boundary, and last the fringe
        self.signed_distance = [height] + [NEVER] * BOUNDARIES

    def outside_by(self, boundary: int) -> float:
        """Negative inside. The cones reach sunward too, but only their night side is shadow."""
        outside = self.signed_distance[boundary]
        return outside if boundary == SURFACE else max(-self.behind, outside)

    def cone_distance(self, radius: float, sine: float) -> float:
        """The distance from a cone that touches a sphere, and whose half-angle has `sine`."""
        return self.off_axis * (1.0 - 0.5 * sine * sine) - self.reach * sine - radius
