"""The centre's true field: all twenty degrees, in spherical coordinates."""

import math

import numpy as np
from scipy.special import assoc_legendre_p_all

from predictor.toolkit import Floats, built_in_field


class Field:
    """Each Legendre function is a short Fourier series in latitude, fitted once to scipy's."""

    def __init__(self, centre: str) -> None:
        field = built_in_field(centre)
        self._gm, self._radius = field.gm, field.radius
        self._orders = orders = np.arange(field.degree + 1.0)
        terms = np.zeros((len(orders), len(orders)), complex)
        for n, m, c, s in field.terms:
            # From scipy's normalisation and phase to geodesy's.
            terms[n, m] = complex(c, -s) * (2 if m else 2**0.5) * (-1) ** m
        angles = np.pi * (np.arange(64) + 0.5) / 64  # from the pole
        legendre = assoc_legendre_p_all(field.degree, field.degree, np.cos(angles), norm=True)[0]
        waves = np.exp(1j * np.outer(angles, orders))
        series = np.zeros((len(orders),) * 3, complex)  # by n, m and frequency
        for m in range(len(orders)):
            basis, unit = (waves.imag, -1j) if m % 2 else (waves.real, 1)
            series[:, m] = unit * np.linalg.lstsq(basis, legendre[:, m].T)[0].T
        # The functions, then their slopes, as real rows that take cosines and sines in turn.
        both = np.concatenate([series, series * 1j * orders]).reshape(-1, len(orders))
        self._series = both.conj().view(float)
        self._terms = terms

    def pull(self, position: Floats, axes: Floats, meridian: float) -> Floats:
        x, y, z = (axes @ position).tolist()
        aside = math.hypot(x, y) or 1e-6
        r, orders = math.hypot(aside, z), self._orders
        in_latitude = np.exp(1j * math.atan2(aside, z) * orders).view(float)
        legendre = (self._series @ in_latitude).reshape(2, len(orders), -1)
        waves = self._terms * np.exp(1j * (math.atan2(y, x) - meridian) * orders)
        fading = (self._radius / r) ** orders
        value, slope = legendre * waves
        up = -1 - ((fading * (orders + 1)) @ value).sum().real.item()
        north = -(fading @ slope).sum().real.item()
        east = -(fading @ value @ orders).imag.item() * r / aside
        out = (up * aside - north * z) / r
        local = [
            (out * x - east * y) / aside,
            (out * y + east * x) / aside,
            (up * z + north * aside) / r,
        ]
        return np.asarray(np.dot(local, axes) * (self._gm / r**2))
