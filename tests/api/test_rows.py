"""Events and eclipses cost the cycle collector nothing, and are still freed."""

import gc
import pickle
import sys
import sysconfig
import tracemalloc

import pytest

import predictor
from predictor.native._untracked import untracked
from support.orbits import EXAMPLE
from support.tools import ROOT, need, run


def test_no_row_or_edge_is_tracked():
    schedule = predictor.predict(EXAMPLE, hours=6)
    assert min(len(schedule.events), len(schedule.eclipses)) > 2
    for row in (*schedule.events, *schedule.eclipses):
        assert not any(map(gc.is_tracked, (row, *row)))
    assert pickle.loads(pickle.dumps(schedule)) == schedule


@pytest.mark.filterwarnings("ignore:drag is uncertain")
def test_the_rows_are_freed_with_their_schedule():
    predictor.predict(EXAMPLE, hours=2400)  # Fills the caches.
    tracemalloc.start()
    try:
        schedule = predictor.predict(EXAMPLE, hours=2400)
        held = tracemalloc.get_traced_memory()[0]
        del schedule
        gc.collect()
        assert tracemalloc.get_traced_memory()[0] < held / 20
    finally:
        tracemalloc.stop()


def test_an_error_on_the_way_is_passed_on_and_leaks_nothing():
    item = predictor.Time(1.0)

    def failing():
        yield from (item, item, 3)
        raise KeyboardInterrupt

    references = sys.getrefcount(item)
    with pytest.raises(KeyboardInterrupt):
        untracked(failing())
    assert sys.getrefcount(item) == references
    with pytest.raises(TypeError, match="not iterable"):
        untracked(3)


def test_the_helper_builds_without_a_warning():
    need("cc")
    strict = [
        "-Wall",
        "-Wextra",
        "-Wpedantic",
        "-Wconversion",
        "-Wshadow",
        "-Wmissing-prototypes",
        "-Werror",
    ]
    headers = ("-isystem", sysconfig.get_path("include"))
    assert not run("cc", "-fsyntax-only", *strict, *headers, ROOT / "predictor/native/_untracked.c")
