"""The density of the air."""

from ..definitions.air import LAYERS, TOP
from .arithmetic import exp


def air_density(height: float) -> float:
    """In kg/m^3, at a height in km of at least `REENTRY_HEIGHT`."""
    if height > TOP:
        return 0.0
    base, density, scale_height = [layer for layer in LAYERS if height >= layer[0]][-1]
    split = density * 536870913.0  # The C keeps it as a float: this rounds it to 24 bits.
    return (split - (split - density)) * exp((base - height) / scale_height)
