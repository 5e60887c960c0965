"""Physical constants, the limits on input, and the values of the header's enumerations."""

EARTH, MOON = 0, 1
BODIES = (EARTH, MOON)
SUNLIT, PENUMBRA, UMBRA, ANTUMBRA = 0, 1, 2, 3
MOTION_FULL, MOTION_KEPLER, MOTION_SAMPLES = 0, 1, 2
SHADOW_ELLIPSOID, SHADOW_SPHERE, SHADOW_CYLINDER, SHADOW_REAL = 0, 1, 2, 3
FRAME_ICRF, FRAME_RTN, FRAME_TNW = 0, 1, 2
WORKING, NEEDS_SAMPLES, FINISHED = 0, 1, 2
NO_TABLE, EPHEMERIS_TABLE, GRAVITY_TABLE = 0, 1, 2

SUN_RADIUS = 695700.0
EARTH_RADIUS = 6378.137
EARTH_POLAR = 6356.75231425
MOON_RADIUS = 1737.4
RADIUS = (EARTH_RADIUS, MOON_RADIUS)
SUN_GM = 132712440041.279
GM = (398600.435507, 4902.800118)
EARTH_SPIN = 7.292115e-5  # rad/s
ASTRONOMICAL_UNIT = 149597870.7
LIGHT_SPEED = 299792.458
AIR_TOP = 100.0  # No sunlight is lost above this height.

# The Moon from the Earth. An ephemeris that is beyond these is refused, and the search needs that.
MOON_FARTHEST = 4.1e5
MOON_FASTEST = 1.2

MAX_TIME = 3.0e10
MAX_DISTANCE = 2.0e7
MAX_SPEED = 100.0
MAX_STEP = 3600.0
MAX_DEGREE = 20
MAX_BURNS = 16
MAX_ATMOSPHERE = 1000.0
MAX_AREA_TO_MASS = 100.0
MIN_STEP = 0.1
MAX_SAMPLE_SWEEP = 1.1  # rad, between two samples

# s. A floor under a duration that is divided by.
INSTANT = 1.0e-9
# An estimated error of interpolation above this earns a warning.
ROUGH_KM = 0.2
# Tools leave a small gap between segments. Up to this many seconds, the core bridges it.
LONGEST_BRIDGE = 1.0
# km. Light time to a body's centre moves sunset by many minutes for a point that is lower.
NEAR_GROUND = 11.0
# Of the field that stands in for a gravity table.
BUILT_IN_DEGREE = 4


def other_body(body: int) -> int:
    return MOON if body == EARTH else EARTH
