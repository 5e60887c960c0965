"""The product beside its first release, which is built from the repository's history."""

import subprocess
import sys
import sysconfig
import tempfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from benchmarks.report import Target, row, table
from benchmarks.workloads import ORBITS

_ROOT = Path(__file__).parents[2]
_RELEASE = "f75e762"
# It evaluates each line that it is sent for a moment, and answers with the shortest time.
# Both timers keep to one core, since the cores of a shared machine differ.
_TIMER = """
import os, sys, time, warnings
os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
import predictor
warnings.simplefilter("ignore")
state = predictor.State(*eval(sys.argv[1]))
for line in sys.stdin:
    call, times = compile(line, "", "eval"), []
    while sum(times) < 0.05:
        began = time.perf_counter()
        eval(call)
        times.append(time.perf_counter() - began)
    print(min(times), flush=True)
"""


def _install(folder):
    source = subprocess.check_output(["git", "-C", _ROOT, "archive", _RELEASE])
    (folder / "source").mkdir()
    subprocess.run(["tar", "-x", "-C", folder / "source"], input=source, check=True)
    line = ["install", "--quiet", "--no-deps", "--target", folder / "installed", folder / "source"]
    subprocess.run([sys.executable, "-m", "pip", *line], check=True, capture_output=True)
    return folder / "installed"


@contextmanager
def _timer(installed=None):
    """Without `site`, the checkout is not found, and the release shares its dependencies."""
    state = ORBITS["low Earth orbit"]
    numbers = repr([float(state.epoch), state.position.tolist(), state.velocity.tolist()])
    paths = [str(installed), sysconfig.get_path("purelib")]
    start = ["-S", "-c", f"import sys; sys.path[:0] = {paths}\n{_TIMER}"]
    line = [sys.executable, "-P", *(start if installed else ["-c", _TIMER]), numbers]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as child:

        def seconds(call):
            print(call, file=child.stdin, flush=True)
            return float(child.stdout.readline())

        yield seconds


def against_the_release(days):
    """Low orbit under full forces, beside the release"""
    workloads = ((f"{days} days", 24 * days, 2), ("a warm call for two hours", 2, 5))
    yield table("span", "release, ms", "now, ms", "times its speed", "with the rows made")
    with tempfile.TemporaryDirectory() as folder:
        try:
            installed = _install(Path(folder))
        except (OSError, subprocess.CalledProcessError) as error:  # Such as no history.
            yield f"Left out: the release ({error})"
            return
        with _timer(installed) as then, _timer() as now:
            for title, hours, least in workloads:
                call = f"predictor.predict(state, hours={hours})"
                with_rows = f"(schedule := {call}).events, schedule.eclipses"
                old, new, whole = np.transpose(
                    [(then(call), now(call), now(with_rows)) for _ in range(41)]
                )
                ratios = np.median(old / new), np.median(old / whole)
                times = (f"{1e3 * np.median(each):.3g}" for each in (old, new))
                yield row(title, *times, *(f"{ratio:.2f}" for ratio in ratios))
                yield Target(f"{title}, times the release's speed", ratios[0], least=least)
