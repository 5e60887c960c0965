"""The product against itself: longer spans, more cores, and starting up."""

import os
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

import predictor
from benchmarks.report import Target, row, table
from benchmarks.workloads import EPOCH, ORBITS, best_time, in_turn
from support import orbits


def _peak_bytes(function):
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _repeat(function, count):
    for _ in range(count):
        function()


def long_spans(days):
    """Long spans in low orbit"""
    predict = partial(predictor.predict, ORBITS["low Earth orbit"])
    year, decade = (partial(predict, hours=8766 * years * days / 30) for years in (1, 10))
    # Equal work in each trial, so that a change in the machine's speed tells on both alike.
    decade_s, ten_years_s, ratio = in_turn(decade, partial(_repeat, year, 10), pairs=7)
    yield table("years", "s", "events", "peak MB", "bytes per event")
    for years, seconds, call in ((1, ten_years_s / 10, year), (10, decade_s, decade)):
        peak, events = _peak_bytes(call), len(call().event_array)
        yield row(years, f"{seconds:.3f}", events, f"{peak / 1e6:.1f}", peak // events)
    yield Target("ten years, times one", 10 * ratio, most=11)


def real_sunlight(days):
    """Real sunlight, and a threshold, over the time of the ellipsoid"""
    yield table("orbit", "forces", "real", "threshold", "both")
    ratios = []
    for (name, state), forces in product(ORBITS.items(), ("kepler", "full")):
        plain = partial(predictor.predict, state, hours=24 * days, forces=forces)
        real = partial(plain, shadow="real")
        others = (real, partial(plain, threshold=0.5), partial(real, threshold=0.5))
        ratios.append([in_turn(other, plain, pairs=31)[2] for other in others])
        yield row(name, forces, *(f"{ratio:.2f}" for ratio in ratios[-1]))
    yield Target("real sunlight, times the ellipsoid", max(ratio[0] for ratio in ratios), most=1.3)


def _on_one_thread_and_two(work):
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(2) as two:
        return in_turn(partial(work, executor=one), partial(work, executor=two), pairs=11)


def _control(executor):
    """Floating-point work that shares nothing, and so shows what the machine allows."""
    angles = np.linspace(0, 1, 20_000)
    return list(executor.map(lambda _: _repeat(partial(np.sin, angles), 60), range(64)))


def threads(days):
    """64 spacecraft"""
    fleet = [orbits.orbit(EPOCH, 6900 + 5 * k, 0.001, 53, 45 * k, 0, 11 * k) for k in range(64)]
    predict = partial(predictor.predict_many, fleet, hours=24 * days)
    works = {forces: partial(predict, forces=forces) for forces in ("kepler", "full")}
    yield table("forces", "one thread, s", "two threads, s", "ratio")
    for name, work in (works | {"a control: numpy's sine": _control}).items():
        one, two, ratio = _on_one_thread_and_two(work)
        yield row(name, f"{one:.3f}", f"{two:.3f}", f"{ratio:.2f}")
        if name in works:
            speed_up = ratio if os.cpu_count() > 1 else None
            yield Target(f"two threads, times one ({name})", speed_up, least=1.7)


def start_up(_):
    """Starting up"""
    lines = (
        [Path(sys.executable).with_name("eclipse-predictor"), "predict", "--example"],
        [sys.executable, "-c", "import numpy"],
    )
    ours, numpy = (best_time(partial(subprocess.check_output, line))[0] for line in lines)
    yield table("the example, s", "importing numpy, s")
    yield row(f"{ours:.3f}", f"{numpy:.3f}")
    yield Target("the example, share of its allowance", ours / (2 * numpy + 0.2), most=1)
