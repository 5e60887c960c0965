"""A Taylor integrator whose events are roots of polynomials, so that it too misses nothing.

It has two cones behind a round centre. It leaves out the flattening, light time, the other body's
shadow, impacts and the light. Compiling it and fitting its Sun are left out of its time.
"""

from contextlib import contextmanager
from functools import cache
from itertools import pairwise

import heyoka as hy
import numpy as np
from numpy.polynomial import polynomial

from benchmarks.workloads import Edges
from predictor.ground.kernel import open_kernel
from support import spice

NAME = f"heyoka {hy.__version__}"
_TOLERANCE = 1e-11
_PIECE_S = 3 * 86400.0  # Over this the shadow's axis is a cubic, and its cones are fixed.
_TERMS = 4


class _Crossings:
    def __init__(self):
        self.times = []

    def __call__(self, integrator, time, sign):
        self.times.append(time)


@cache
def _integrator(centre):
    """Its parameters are the axis's terms, then each cone's cosine and sine."""
    gm, radius = spice.GM[centre], spice.RADII[centre][0]
    place, speed = hy.make_vars("x", "y", "z"), hy.make_vars("vx", "vy", "vz")
    distance2 = hy.sum([x**2 for x in place])
    motion = [*zip(place, speed, strict=True)]
    motion += [(v, -gm * distance2**-1.5 * x) for x, v in zip(place, speed, strict=True)]

    def axis(k):
        a, b, c, d = (hy.par[_TERMS * k + power] for power in range(_TERMS))
        return a + hy.time * (b + hy.time * (c + hy.time * d))

    # Solved for the distance behind the centre, a cone has no day side.
    behind = hy.sum([x * axis(k) for k, x in enumerate(place)])
    to_limb = hy.sqrt(distance2 - radius**2)
    cones = [behind - to_limb * hy.par[k] + radius * hy.par[k + 1] for k in (12, 14)]
    events = [hy.nt_event(cone, _Crossings()) for cone in cones]
    return hy.taylor_adaptive(motion, np.zeros(6), tol=_TOLERANCE, nt_events=events)


def _parameters(kernel, centre, first, last):
    elapsed = np.linspace(0, last - first, 3 * _TERMS)
    sun, _ = kernel.sun_and_other(centre, first + elapsed)
    distances = np.linalg.norm(sun, axis=1)
    axis = polynomial.polyfit(elapsed, -sun / distances[:, None], _TERMS - 1)
    radii = spice.RADII[centre][0] + spice.RADII["sun"][0] * np.array([1, -1])
    sines = radii / distances.mean()
    return np.concatenate([axis.T, np.column_stack([np.sqrt(1 - sines**2), sines])], axis=None)


@contextmanager
def finder(state, start, stop, step=None):
    integrator = _integrator(state.centre)
    crossings = [event.callback for event in integrator.nt_events]
    ends = [*np.arange(state.epoch, stop, _PIECE_S), stop]
    with open_kernel() as kernel:
        pieces = [(a, b, _parameters(kernel, state.centre, a, b)) for a, b in pairwise(ends)]

    def find():
        integrator.state[:] = np.concatenate([state.position, state.velocity])
        found = []
        for first, last, parameters in pieces:
            for cone in crossings:
                cone.times = []
            integrator.time, integrator.pars[:] = 0.0, parameters
            integrator.propagate_until(last - first)
            found.append([(first, cone.times) for cone in crossings])
        return lambda: Edges(
            *(
                np.concatenate([np.add(*piece) for piece in cone])
                for cone in zip(*found, strict=True)
            )
        )

    yield find
