"""A catalogue of TLEs, from its file to CSV, by the command."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from sgp4.api import Satrec, SatrecArray

from benchmarks.report import Target, row, table
from benchmarks.workloads import best_time, run_command
from support.catalogue import DAY_OF_THE_CATALOGUE, catalogue

_JULIAN_DATE = 2461104.5  # of that day


def _place_each_minute(models):
    """In parts, since all at once would time the paging of a third of a gigabyte too."""
    for part in models:
        part.sgp4(np.full(1440, _JULIAN_DATE), np.arange(1440) / 1440)


def whole_catalogue(days):
    """A day of a catalogue"""
    yield table("objects", "s", "SatrecArray, s", "ratio", "peak MB", "CSV, MB")
    with tempfile.TemporaryDirectory() as folder:
        path, result = Path(folder) / "catalogue.tle", Path(folder) / "eclipses.csv"
        words = ("predict", path, "--all", "--start", DAY_OF_THE_CATALOGUE, "-o", result)
        for count, pairs in ((5000, 5), (30000, 1)):
            path.write_text(catalogue(max(count * days // 30, 1)))
            lines = path.read_text().splitlines()
            sets = list(map(Satrec.twoline2rv, lines[1::3], lines[2::3]))
            models = [SatrecArray(sets[at : at + 100]) for at in range(0, len(sets), 100)]
            peer = partial(best_time, partial(_place_each_minute, models), 0, 1)
            ours, peak, theirs = np.transpose(
                [(*run_command(*words), peer()[0]) for _ in range(pairs)]
            )
            ratio = np.median(ours / theirs)
            times = (f"{np.median(each):.2f}" for each in (ours, theirs))
            sizes = (f"{size / 1e6:.0f}" for size in (peak.max(), result.stat().st_size))
            yield row(len(sets), *times, f"{ratio:.2f}", *sizes)
            if pairs > 1:
                yield Target("a catalogue, over the time of SatrecArray", ratio, most=1)
