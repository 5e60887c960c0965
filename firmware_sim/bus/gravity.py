"""The centre's true field: all twenty degrees, in spherical coordinates, at many places at once."""

from functools import cache

import numpy as np

from predictor.toolkit import Floats, built_in_field


def _legendre(size: int, from_pole: Floats) -> Floats:
    """Geodesy's normalised functions, by order, degree and angle."""
    values = np.zeros((size, size, len(from_pole)))
    values[0, 0] = 1
    for n in range(1, size):
        m = np.arange(n)[:, None]
        last = np.sqrt((4 * n * n - 1) / (n * n - m * m))
        before = np.sqrt(((n - 1) ** 2 - m * m) / abs(4 * (n - 1) ** 2 - 1))
        values[:n, n] = last * (np.cos(from_pole) * values[:n, n - 1] - before * values[:n, n - 2])
        sectoral = np.sqrt((2 * n + 1) / (2 * n) * (2 if n == 1 else 1))
        values[n, n] = sectoral * np.sin(from_pole) * values[n - 1, n - 1]
    return values


def _powers(base: Floats, count: int) -> Floats:
    return np.ascontiguousarray(np.vander(base, count, increasing=True).T)


class Field:
    """Each Legendre function is a short Fourier series in latitude, and so is its slope."""

    def __init__(self, centre: str) -> None:
        field = built_in_field(centre)
        self.gm, self.radius = field.gm, field.radius
        self._size = size = field.degree + 1
        terms = np.zeros((size, size), complex)
        for n, m, c, s in field.terms:
            terms[m, n] = complex(c, -s)
        self.j2 = float(-np.sqrt(5) * terms[0, 2].real)
        counts, angles = np.arange(size), np.pi * np.arange(2 * size) / size
        weights = np.exp(-1j * np.outer(angles, counts)) * np.where(counts, 1, 0.5) / size
        series = _legendre(size, angles) @ weights  # by order, degree and frequency
        self._values, self._slopes = (
            np.concatenate([part.real, -part.imag], axis=2)
            for part in (series, series * 1j * counts)
        )
        # What multiplies the functions for the pulls up and east, and their slopes for south.
        self._up_and_east, self._south = (
            np.stack([part for term in parts for part in (term.real, -term.imag)], axis=1)
            for parts in ([-(counts + 1) * terms, 1j * counts[:, None] * terms], [terms])
        )

    def beyond_point_mass(self, positions: Floats) -> Floats:
        """Rows of acceleration, for rows of position on the centre's own axes."""
        x, y, z = positions.T
        x = np.where(np.hypot(x, y) < 1e-6, 1e-6, x)  # A pole has no longitude.
        aside = np.hypot(x, y)
        r = np.hypot(aside, z)
        in_latitude = _powers((z + 1j * aside) / r, self._size)
        in_longitude = _powers((x + 1j * y) / aside, self._size)
        waves = np.vstack([in_latitude.real, in_latitude.imag])
        fading = _powers(self.radius / r, self._size)
        by_order = np.hstack(
            [
                self._up_and_east @ (self._values @ waves * fading),
                self._south @ (self._slopes @ waves * fading),
            ]
        )
        up, east, south = (
            by_order[:, ::2] * in_longitude.real[:, None]
            + by_order[:, 1::2] * in_longitude.imag[:, None]
        ).sum(axis=0) * (self.gm / r**3)
        out, around = up + south * z / aside, east * (r / aside) ** 2
        return np.array([out * x - around * y, out * y + around * x, up * z - south * aside]).T


@cache
def field_of(centre: str) -> Field:
    return Field(centre)
