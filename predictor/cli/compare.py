"""`eclipse-predictor compare`."""

import argparse
import math
from typing import Any

from predictor import PredictionError, Time
from predictor.cli.summary import add_format, print_summary
from predictor.model.comparison import Phase, clipped, compare
from predictor.model.names import BODIES
from predictor.model.options import check_range
from predictor.readers.schedule_file import read_phases
from predictor.writers import summary_text


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Sets two schedules side by side. Exits 0 if every phase is in both with its edges within "
        "the tolerance, and 1 if not."
    )
    add = parser.add_argument
    add("first", metavar="FIRST", help="the JSON of predict or a GMAT eclipse report; - for stdin")
    add("second", metavar="SECOND", help="another")
    add("--tolerance", type=float, default=1.0, metavar="S", help="for each edge (default: 1)")
    add("--start", metavar="UTC", help="compare only from here")
    add("--stop", metavar="UTC", help="compare only up to here")
    add("--body", choices=BODIES, help="compare only this body's shadow")
    add_format(parser)


def _phases(path: str, arguments: argparse.Namespace) -> list[Phase]:
    start = -math.inf if arguments.start is None else Time.of(arguments.start)
    stop = math.inf if arguments.stop is None else Time.of(arguments.stop)
    if stop <= start:
        raise PredictionError(f"the stop {stop} is not after the start {start}")
    return clipped((p for p in read_phases(path) if arguments.body in (None, p.body)), start, stop)


def _row(phase: Phase) -> dict[str, Any]:
    return {"body": phase.body, "kind": phase.kind, "start": phase.start.utc, "end": phase.end.utc}


def run(arguments: argparse.Namespace) -> int:
    tolerance = arguments.tolerance
    check_range("the tolerance", tolerance, 0, 86400, " s")
    first, second = (_phases(path, arguments) for path in (arguments.first, arguments.second))
    found = compare(first, second, tolerance)
    phases, errors = [], list[float]()
    for ours, theirs in found.pairs:
        # Rounded, because a double of seconds is only good to a tenth of a microsecond.
        late = [round(ours.start - theirs.start, 6), round(ours.end - theirs.end, 6)]
        errors += map(abs, late)
        is_within = max(errors[-2:]) <= tolerance
        phases.append(
            _row(ours) | {"start_later_s": late[0], "end_later_s": late[1], "within": is_within}
        )
    outside = sum(error > tolerance for error in errors)
    agree = not (outside or found.only_first or found.only_second)
    result = {
        "format_version": 1,
        "agree": agree,
        "tolerance_s": tolerance,
        "edges": len(errors),
        "edges_outside_tolerance": outside,
        "worst_difference_s": max(errors, default=0.0),
        "phases_without_a_partner": len(found.only_first) + len(found.only_second),
        "first_against_second": phases,
        "only_in_first": [_row(phase) for phase in found.only_first],
        "only_in_second": [_row(phase) for phase in found.only_second],
    }
    print_summary(result, arguments, summary_text.render_with_tables)
    return int(not agree)
