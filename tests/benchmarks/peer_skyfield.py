"""find_discrete on the apparent discs. Skyfield's own is_sunlit has no penumbra and no Moon."""

from contextlib import closing, contextmanager

import numpy as np
import skyfield
from skyfield.api import load, load_file
from skyfield.functions import angle_between, length_of
from skyfield.keplerlib import propagate
from skyfield.searchlib import find_discrete

from benchmarks.workloads import Edges
from predictor.ground.kernel import default_path
from support import spice

NAME = f"Skyfield {skyfield.__version__}"
_SCALE = load.timescale()


@contextmanager
def finder(state, start, stop, step=60.0):
    def seconds(time):
        return (time.whole - 2451545.0 + time.tt_fraction) * 86400.0

    def depth(time):
        gm, radius = spice.GM[state.centre], spice.RADII[state.centre][0]
        # Skyfield's propagator went astray in low orbit when given many revolutions at once.
        axis = 1 / (2 / length_of(state.position) - state.velocity @ state.velocity / gm)
        period = 2 * np.pi * np.sqrt(axis**3 / gm)
        elapsed = (seconds(time) - state.epoch) % period + period
        position, _ = propagate(state.position, state.velocity, 0.0, elapsed, gm)
        sun = (kernel["sun"] - kernel[state.centre]).at(time).position.km - position
        limb = angle_between(sun, -position) - np.arcsin(radius / length_of(position))
        half_sun = np.arcsin(spice.RADII["sun"][0] / length_of(sun))
        return (limb < half_sun).astype(int) + (limb < -half_sun)

    def find():
        ends = [_SCALE.tt_jd(2451545.0, time / 86400.0) for time in (start, stop)]
        times, after = find_discrete(*ends, depth)
        before = np.concatenate([depth(_SCALE.tt_jd([ends[0].tt])), after[:-1]])
        times = seconds(times) if len(after) else np.zeros(0)
        return Edges(*(times[(before >= level) != (after >= level)] for level in (1, 2)))

    depth.step_days = step / 86400.0
    with closing(load_file(default_path())) as kernel:
        yield find
