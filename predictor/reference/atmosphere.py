"""The density of the air."""

from ..definitions.air import LAYERS, TOP
from .arithmetic import exp

# The C keeps each density as a float. Veltkamp's split by this rounds a double to the same 24 bits.
SPLITTER = 2.0**29 + 1.0


def air_density(height: float) -> float:
    """In kg/m^3, at a height in km of at least `REENTRY_HEIGHT`."""
    if height > TOP:
        return 0.0
    base, density, scale_height = [layer for layer in LAYERS if height >= layer[0]][-1]
    split = density * SPLITTER
    return (split - (split - density)) * exp((base - height) / scale_height)
