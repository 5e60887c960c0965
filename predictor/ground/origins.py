"""Where the Sun and the two barycentres are, for a path that is given about one of them."""

import numpy as np
from numpy.polynomial import polynomial

from predictor.ground.kernel import open_kernel
from predictor.model.names import FilePath
from predictor.model.timescales import DAY, Floats

ORIGINS = {"sun": "Sun", "ssb": "solar system's barycentre", "emb": "Earth-Moon barycentre"}

# DE440 has the mass of the Kuiper belt, which moves the barycentre. This is its Sun less that of
# DE421, in km, by powers of centuries since J2000: a fit from 1900 to 2053, good to 0.1 km.
_DE440_SHIFT = np.array(
    [
        [-108.133, -47.380, 5.915],
        [8.565, 2.788, -57.440],
        [4.150, 2.916, 9.548],
        [6.519, -12.108, 3.643],
        [1.520, 5.650, 4.045],
        [-5.219, 1.525, 3.638],
    ]
)


def origin_states(
    origin: str, times: Floats, spk: FilePath | None, planets: str, warnings: list[str]
) -> Floats:
    """Rows of position and velocity from the Earth.

    `planets` is the ephemeris that the path was made with, such as DE441, if that is known.
    """
    with open_kernel(spk) as kernel:
        kernel.check_covers(times.min(), times.max())
        states = kernel.origin_state(origin, times).T
    if origin != "ssb" or spk is not None or planets == "DE421":
        return states
    is_recent = planets.startswith("DE44")
    if is_recent or not planets:
        states[:, :3] -= polynomial.polyval(times / (36525 * DAY), _DE440_SHIFT).T
    if not is_recent:
        warnings.append(
            f"the solar system's barycentre is taken as that of {'DE421' if planets else 'DE440'}. "
            "Ephemerides put it up to 140 km apart, or 20 s in low orbit: give the file's own "
            "with --spk"
        )
    return states
