"""every satellite of a Walker constellation through both shadows"""

import argparse
from typing import TYPE_CHECKING, Any

import numpy as np

from predictor import Eclipse, Time
from predictor.cli.studies.shared import Finding, add_number, add_orbit, orbit_of
from predictor.model.names import FORCES
from predictor.studies import Orbits, constellation, walker
from predictor.writers.timeline import COLOURS

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def configure(parser: argparse.ArgumentParser) -> None:
    add_number(parser, "planes", 3, "N")
    add_number(parser, "per-plane", 6, "N")
    add_number(parser, "phasing", 0, "N", "Walker's F")
    # The paper's second kind of orbit: polar, with a radius of 6,000 km.
    add_orbit(parser, Orbits(4262.6, 4262.6, 90, 0, 0, 0, epoch="2018-07-27T08:00:00"))
    add_number(parser, "hours", 24, "H")
    parser.add_argument("--forces", choices=FORCES, default="full", help="(default: full)")


def _row(number: int, per_plane: int, worst: Eclipse | None) -> dict[str, Any]:
    return {
        "plane": number // per_plane + 1,
        "slot": number % per_plane + 1,
        "worst_start": worst and worst.start.utc,
        "worst_s": worst.duration_s if worst else 0.0,
        "dark_equivalent_s": worst.dark_equivalent_s if worst else 0.0,
        "clipped": bool(worst and (worst.clipped_start or worst.clipped_end)),
    }


def run(arguments: argparse.Namespace) -> Finding:
    orbits = walker(arguments.planes, arguments.per_plane, arguments.phasing, orbit_of(arguments))
    found = constellation(orbits, arguments.hours, forces=arguments.forces)
    lengths = np.diff(found.times)
    by_count = [
        np.bincount(c[:-1], lengths, found.in_eclipse.max() + 1)
        for c in (found.in_eclipse, found.in_umbra)
    ]
    result = {
        "most_in_eclipse_at_once": int(found.in_eclipse.max()),
        "most_in_umbra_at_once": int(found.in_umbra.max()),
        "first_at": Time(found.times[found.in_umbra.argmax()]).utc
        if found.in_umbra.any()
        else None,
        "satellites": [_row(k, arguments.per_plane, worst) for k, worst in enumerate(found.worst)],
        "at_once": [
            {"satellites": k, "in_eclipse_s": float(a), "in_umbra_s": float(b)}
            for k, (a, b) in enumerate(zip(*by_count, strict=True))
            if a or b
        ],
        "warnings": [
            f"satellite {k}: {w}" for k, s in enumerate(found.schedules, 1) for w in s.warnings
        ],
    }

    def draw(figure: "Figure") -> None:
        lanes, counts = figure.subplots(2, sharex=True, height_ratios=[2, 1])
        start = found.schedules[0].start
        for (body, kind), colour in COLOURS.items():
            bars = [
                (k, (e.start - start) / 3600, (e.end - start) / 3600)
                for k, schedule in enumerate(found.schedules, 1)
                for e in schedule.events
                if (e.body, e.kind) == (body, kind)
            ]
            if bars:
                width = min(150 / len(found.schedules), 12) * (1 if body == "earth" else 0.55)
                lanes.hlines(*np.transpose(bars), colour, linewidth=width, label=f"{body} {kind}")
        lanes.set(ylabel="satellite", ylim=(len(found.schedules) + 1, 0))
        lanes.yaxis.get_major_locator().set_params(integer=True)
        if found.in_eclipse.any():
            lanes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=6, frameon=False)
        for values, name in ((found.in_eclipse, "in eclipse"), (found.in_umbra, "in umbra")):
            counts.step((found.times - start) / 3600, values, where="post", label=name)
        counts.set(xlabel=f"hours from {start}", ylabel="at once", xlim=(0, arguments.hours))
        counts.legend()

    return result, draw
