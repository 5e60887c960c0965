"""The product against its peers. Each section yields lines of Markdown and `Target`s."""

import importlib
from contextlib import contextmanager
from functools import cache, partial
from types import SimpleNamespace

import numpy as np

import predictor
from benchmarks.report import Target, row, table
from benchmarks.workloads import EPOCH, ORBITS, Edges, best_time, grazes, in_turn
from support import dynamics, orbits

LOW = ORBITS["low Earth orbit"]


@contextmanager
def _our_finder(source, start, stop, step=None, forces="kepler"):
    """The whole call, which also finds the other body's shadow and measures the light."""
    given = predictor.Trajectory([source]) if isinstance(source, predictor.Segment) else source

    def find():
        schedule = predictor.predict(given, start=start, stop=stop, forces=forces)
        return lambda: Edges.of(schedule, source.centre)

    yield find


@cache
def tools():
    found = {"ours": SimpleNamespace(NAME="eclipse-predictor", finder=_our_finder)}
    for name in ("spice", "orekit", "skyfield", "heyoka"):
        try:
            found[name] = importlib.import_module(f"benchmarks.peer_{name}")
        except Exception as error:  # Such as no Java.
            print(f"Left out: {name} ({error})\n")
    return found


def _edges(result):
    """A tool may leave the conversion of its answer out of its time."""
    return result() if callable(result) else result


def _measure(name, source, days, **options):
    """Milliseconds per day, and the edges."""
    with tools()[name].finder(source, EPOCH, EPOCH + days * 86400, **options) as find:
        seconds, result = best_time(find, least=5 if name == "orekit" else 1)
    return 1e3 * seconds / days, _edges(result)


def _compare(title, source, days, names):
    results = {name: _measure(name, source, days, step=60.0) for name in names if name in tools()}
    ratios = {name: cost / results["ours"][0] for name, (cost, _) in results.items()}
    lines = []
    for name, (cost, edges) in results.items():
        error = edges.worst_error(results["spice"][1], EPOCH, EPOCH + days * 86400)
        lines.append(
            row(title, tools()[name].NAME, f"{cost:.3g}", f"{ratios[name]:.3g}", f"{error:.2g}")
        )
        title = ""
    return lines, ratios


def speed(days):
    """Speed and accuracy"""
    yield table("workload", "tool", "ms per day", "times ours", "worst edge against SPICE, s")
    for title, state in ORBITS.items():
        lines, ratios = _compare(title, state, days, tools())
        yield from lines
        if state is LOW:
            yield Target("two-body low orbit, times SPICE", ratios["spice"], least=150)
            yield Target("two-body low orbit, times Orekit", ratios.get("orekit"), least=10)
    samples = orbits.sampled(LOW, np.arange(-240.0, days * 86400 + 241, 60))
    lines, ratios = _compare("low orbit, samples 60 s apart", samples, days, ("ours", "spice"))
    yield from lines
    yield Target("following samples, times SPICE", ratios["spice"], least=150)


def against_heyoka(days):
    """Two-body motion beside heyoka, timed back to back"""
    if "heyoka" not in tools():
        return
    stop = EPOCH + days * 86400
    yield table("orbit", "ours, ms per day", "heyoka", "times its speed", "with the rows made")
    for title, state in ORBITS.items():
        ours = partial(predictor.predict, state, stop=stop, forces="kepler")
        with tools()["heyoka"].finder(state, EPOCH, stop) as theirs:
            their_s, our_s, ratio = in_turn(theirs, ours, pairs=201)
            with_rows = in_turn(theirs, partial(_with_rows, ours), pairs=201)[2]
        times = (f"{1e3 * seconds / days:.3g}" for seconds in (our_s, their_s))
        yield row(title, *times, f"{ratio:.2f}", f"{with_rows:.2f}")
        if state is LOW:
            yield Target("two-body low orbit, times heyoka's speed", ratio, least=1)


def _with_rows(predict):
    schedule = predict()
    return schedule.events, schedule.eclipses


def forces(days):
    """Full forces in low orbit"""
    if "orekit" not in tools():
        return
    orekit, stop = tools()["orekit"], EPOCH + days * 86400
    yield table(
        "tool", "ms per day", "times ours", "integration error, m", "from the other tool, m"
    )
    ours, ours_fine = (
        dynamics.product_states(LOW, [EPOCH, stop], step_s=s)[-1, :3] for s in (None, 60)
    )
    theirs_fine = orekit.last_position(LOW, stop, 1e-7)
    error = np.linalg.norm(ours - ours_fine)
    # The loosest tolerance that does as well as we do.
    for tolerance in 10.0 ** np.arange(1, -6.5, -0.5):
        theirs = orekit.last_position(LOW, stop, tolerance)
        if np.linalg.norm(theirs - theirs_fine) <= error:
            break
    our_cost, _ = _measure("ours", LOW, days, forces="full")
    cost, _ = _measure("orekit", LOW, days, step=60.0, tolerance_m=tolerance)
    for name, time, place, own, other in (
        ("eclipse-predictor", our_cost, ours, ours_fine, theirs_fine),
        (f"{orekit.NAME}, DOP853 at {tolerance:.1g} m", cost, theirs, theirs_fine, ours_fine),
    ):
        errors = (f"{1e3 * np.linalg.norm(place - fine):.0f}" for fine in (own, other))
        yield row(name, f"{time:.3g}", f"{time / our_cost:.0f}", *errors)
    yield Target("full forces, times Orekit", cost / our_cost, least=10)


def short_grazes(days):
    """Grazes of 5 to 60 s"""
    cases = list(grazes(1000 * days // 30))
    yield table("tool", f"found, of {len(cases)}", "with both edges within 1 s")
    for name, tool in tools().items():
        count = exact = 0
        for state, stop, entry, leaving in cases:
            with tool.finder(state, state.epoch, stop) as find:
                found = _edges(find()).penumbra
            if len(found) == 2 and found[0] < leaving and entry < found[1]:
                count += 1
                exact += np.abs(found - [entry, leaving]).max() < 1
        yield row(tool.NAME, count, exact)
        if name == "ours":
            yield Target("grazes found", count, least=len(cases))
