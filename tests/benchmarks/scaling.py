"""The product against itself: longer spans, more cores, and starting up."""

import math
import os
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

import predictor
from benchmarks.report import Target, row, table
from benchmarks.workloads import EPOCH, ORBITS, best_time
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
    yield table("years", "s", "events", "peak MB", "bytes per event")
    times = []
    for years in (1, 10):
        call = partial(predictor.predict, ORBITS["low Earth orbit"], hours=8766 * years * days / 30)
        # Equal work in each trial, so that neither span can slip between garbage collections.
        seconds, _ = best_time(partial(_repeat, call, 10 // years), least=3)
        seconds, schedule = seconds / (10 // years), call()
        peak, events = _peak_bytes(call), len(schedule.events)
        yield row(years, f"{seconds:.3f}", events, f"{peak / 1e6:.1f}", peak // events)
        times.append(seconds)
    yield Target("ten years, times one", times[1] / times[0], most=11)


def _on_one_thread_and_two(work):
    """In turn, so that a busy spell of the machine falls on both."""
    times = [math.inf, math.inf]
    for count in (1, 2) * 8:
        with ThreadPoolExecutor(count) as pool:
            seconds, _ = best_time(partial(work, executor=pool), 0, 1)
        times[count - 1] = min(times[count - 1], seconds)
    return times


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
        one, two = _on_one_thread_and_two(work)
        yield row(name, f"{one:.3f}", f"{two:.3f}", f"{one / two:.2f}")
        if name in works:
            speed_up = one / two if os.cpu_count() > 1 else None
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
