"""A made-up catalogue of TLEs, with about the mix of orbits that the real one has."""

import numpy as np

from support.writers import checksummed

DAY_OF_THE_CATALOGUE = "2026-03-05"
# The share of the objects, and the ranges of turns in a day, eccentricity and inclination.
_KINDS = (
    (0.50, (15.0, 15.4), (0.0001, 0.0003), (43, 54)),  # large constellations
    (0.36, (12.5, 15.2), (0.0002, 0.02), (50, 101)),
    (0.06, (1.0, 1.005), (0.0001, 0.002), (0, 15)),
    (0.02, (1.7, 2.14), (0.0002, 0.02), (54, 66)),
    (0.06, (2.0, 2.3), (0.68, 0.71), (5, 64)),
)


def catalogue(count, seed=1):
    """The epochs lie in the three days before `DAY_OF_THE_CATALOGUE`."""
    random, lines = np.random.default_rng(seed), []
    kinds = random.choice(len(_KINDS), count, p=[kind[0] for kind in _KINDS])
    for number, kind in enumerate(kinds, 1):
        motion, eccentricity, inclination = (random.uniform(*ends) for ends in _KINDS[kind][1:])
        node, argument, anomaly = random.uniform(0, 360, 3)
        day = random.uniform(61, 64)
        first = f"1 {number:05}U 20001A   26{day:012.8f}  .00000000  00000+0  12345-3 0  999"
        second = (
            f"2 {number:05} {inclination:8.4f} {node:8.4f} {int(eccentricity * 1e7):07} "
            f"{argument:8.4f} {anomaly:8.4f} {motion:11.8f}   12"
        )
        lines += [f"SAT {number}", checksummed(first), checksummed(second)]
    return "\n".join([*lines, ""])
