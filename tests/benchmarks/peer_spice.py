"""gfoclt, with the ellipsoid and light time. It has no default step; 60 s is used throughout."""

from contextlib import contextmanager

import spiceypy

from benchmarks.workloads import Edges
from predictor import State
from support import spice

NAME = f"SPICE {spiceypy.tkvrsn('TOOLKIT')[-5:]}"


@contextmanager
def finder(source, start, stop, step=60.0):
    def find():
        kinds = ("ANY", "FULL")
        return Edges(
            *(spice.occultations(k, source.centre, start, stop, step).ravel() for k in kinds)
        )

    with spice.flying(source, stop) if isinstance(source, State) else spice.following(source):
        yield find
