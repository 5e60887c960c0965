"""What every tool is asked, and what every tool answers."""

import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

import predictor
from support import orbits

EPOCH = predictor.Time.of("2026-03-05")
ORBITS = {
    "low Earth orbit": orbits.orbit(EPOCH, 6878, 0.001, 51.6, 30),
    "geostationary": orbits.orbit(EPOCH, 42164, 0.0002, 0.05, 0, 0, 90),
    "Molniya": orbits.orbit(EPOCH, 7000, 0.73, 63.4, 340, 270, 180),
    "low lunar orbit": orbits.orbit(EPOCH, 1837, 0.005, 88, 350, 0, 20, centre="moon"),
}


@dataclass
class Edges:
    """Times of entry and exit for the centre's shadow: any of it, and the umbra."""

    penumbra: np.ndarray
    umbra: np.ndarray

    @classmethod
    def of(cls, schedule, body):
        events = [event for event in schedule.events if event.body == body]
        times, counts = np.unique([event[2:4] for event in events], return_counts=True)
        return cls(times[counts == 1], np.ravel([e[2:4] for e in events if e.kind == "umbra"]))

    def worst_error(self, truth, start, stop):
        """From each true edge inside the span to the nearest one found."""
        errors = [0.0]
        for found, wanted in ((self.penumbra, truth.penumbra), (self.umbra, truth.umbra)):
            for edge in wanted[(wanted > start + 1) & (wanted < stop - 1)]:
                errors.append(np.abs(found - edge).min(initial=np.inf))
        return max(errors)


def best_time(function, seconds=2.0, least=2):
    """The shortest of repeated runs, which leaves out warming up, and the last result."""
    times = []
    while len(times) < least or sum(times) < seconds:
        began = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - began)
    return min(times), result


def in_turn(first, second, pairs):
    """The median time of each, and the median ratio of a pair, first over second.

    A shared machine's speed drifts, so only times that are taken back to back compare.
    """
    times = np.array([[best_time(f, 0, 1)[0] for f in (first, second)] for _ in range(pairs)])
    return *np.median(times, axis=0), np.median(times[:, 0] / times[:, 1])


def run_command(*words):
    """Seconds, and the peak bytes of its largest process.

    A small process starts it, since a child inherits the peak.
    """
    line = [Path(sys.executable).with_name("eclipse-predictor"), *words]
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    began = time.perf_counter()
    kilobytes = subprocess.check_output([sys.executable, "-c", script, *line])
    return time.perf_counter() - began, 1024 * int(kilobytes)


def grazes(count, seed=1):
    """(state, stop, entry, exit) of passes that touch the Earth's penumbra for 5 to 60 s."""
    random = np.random.default_rng(seed)
    for _ in range(count):
        when = EPOCH + random.uniform(0, 3e7)
        radius, azimuth = np.exp(random.uniform(np.log(6800), np.log(42164))), random.uniform(0, 7)
        wanted = random.uniform(5.1, 59.0)
        depth = orbits.clearance_along(orbits.skimming(when, radius, azimuth, 0), "penumbra")(
            wanted / 2
        )
        state = orbits.skimming(when, radius, azimuth, depth)
        clearance = orbits.clearance_along(state, "penumbra")
        entry, leaving = brentq(clearance, -60, 0, xtol=1e-3), brentq(clearance, 0, 60, xtol=1e-3)
        assert 5 <= leaving - entry <= 60
        yield (
            orbits.earlier(state, random.uniform(100, 700)),
            when + 600,
            when + entry,
            when + leaving,
        )
