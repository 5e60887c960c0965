"""Reading a large file, by the command, in a process of its own."""

import os
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.report import Target, row, table
from benchmarks.workloads import ORBITS, run_command
from predictor.model.timescales import format_utc
from support import orbits, writers

_BYTES_PER_LINE = 160


def _write(path, megabytes):
    samples = orbits.sampled(
        ORBITS["low Earth orbit"], 10.0 * np.arange(int(megabytes * 1e6 / _BYTES_PER_LINE))
    )
    with path.open("w") as file:
        file.write("".join(writers.oem().partition("META_STOP\n")[:2]))
        states = np.hstack([samples.positions, samples.velocities])
        file.write(writers.lines_of(format_utc(samples.times), states))


def large_file(days):
    """Predicting from a large OEM"""
    yield table("MB", "s", "peak MB")
    rates = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "large.oem"
        for megabytes in (25, 100):
            _write(path, megabytes * days / 30)
            seconds, peak = min(run_command("predict", path, "-o", os.devnull) for _ in range(2))
            rates.append(seconds / path.stat().st_size)
            yield row(f"{path.stat().st_size / 1e6:.0f}", f"{seconds:.1f}", f"{peak / 1e6:.0f}")
    yield Target(
        "time for each byte, times that of a quarter of the file", rates[1] / rates[0], most=1.2
    )
    yield Target("its peak, MB", peak / 1e6, most=1000)
