"""the shadow that a launch leads to, and the launch times that keep it short"""

import argparse
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from predictor import Time
from predictor.cli.studies.shared import Finding, add_number, rows
from predictor.model.options import check_range
from predictor.studies import launch
from predictor.studies._shared import RADIUS

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAP_STEP_S, _MAP_STEP_DEG, _TABLE_STEP_DEG = 300, 2, 30


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--time", default="2026-06-21T09:00:00", metavar="UTC", help="(default: %(default)s)"
    )
    add_number(parser, "latitude", 45.9, "DEG")
    add_number(parser, "longitude", 63.3, "DEG", "east")
    add_number(parser, "azimuth", 60, "DEG", "from north through east")
    add_number(parser, "periapsis-height", 400, "KM")
    add_number(parser, "apoapsis-height", 2000, "KM")
    add_number(parser, "downrange", 0, "DEG", "of the periapsis from the site")
    add_number(parser, "limit", 1500, "S", "on an eclipse, for the map of the next 24 hours")


def run(arguments: argparse.Namespace) -> Finding:
    check_range("the limit", arguments.limit, 0, 1e7, " s")
    time, site = Time.of(arguments.time), (arguments.latitude, arguments.longitude)
    orbit = (arguments.periapsis_height, arguments.apoapsis_height, arguments.downrange)
    one = launch(time, *site, arguments.azimuth, *orbit)
    seconds, azimuths = np.arange(0, 86401, _MAP_STEP_S), np.arange(0, 361, _MAP_STEP_DEG)
    longest = launch(time + seconds, *site, azimuths[:, None], *orbit).longest_s
    windows: list[dict[str, Any]] = []
    for azimuth in np.union1d(np.arange(0, 360, _TABLE_STEP_DEG), arguments.azimuth % 360).tolist():
        allowed = launch(time + seconds, *site, azimuth, *orbit).longest_s <= arguments.limit
        for first, end in np.flatnonzero(np.diff(allowed, prepend=False, append=False)).reshape(
            -1, 2
        ):
            opens, closes = (Time(time + seconds[k]).utc for k in (first, end - 1))
            windows.append({"azimuth_deg": azimuth, "opens": opens, "closes": closes})
    sine, arcs = abs(math.sin(math.radians(one.beta_deg))), one.arc_s > 0
    result = {
        "normal": one.normal.tolist(),
        "inclination_deg": math.degrees(math.acos(np.clip(one.normal[2], -1, 1))),
        "beta_deg": float(one.beta_deg),
        "ellipse_semi_major_km": RADIUS["earth"] / sine if sine > 1e-12 else None,
        "ellipse_semi_minor_km": RADIUS["earth"],
        "midnight_deg": float(one.midnight_deg),
        "period_s": float(one.period_s),
        "longest_s": float(one.longest_s),
        "limit_s": arguments.limit,
        "share_of_map_within_limit": float((longest <= arguments.limit).mean()),
        "arcs": rows(
            entry_deg=one.entry_deg[arcs], exit_deg=one.exit_deg[arcs], shadow_s=one.arc_s[arcs]
        ),
        "windows": windows,
    }

    def draw(figure: "Figure") -> None:
        axes, hours = figure.subplots(), seconds / 3600
        shown = axes.pcolormesh(hours, azimuths, longest / 60, rasterized=True)
        figure.colorbar(shown, label="longest eclipse, minutes")
        if longest.min() <= arguments.limit < longest.max():
            axes.contour(hours, azimuths, longest, [arguments.limit], colors="white")
            axes.contourf(
                hours, azimuths, longest, [-1, arguments.limit], colors="none", hatches=["//"]
            )
        axes.plot(0, arguments.azimuth % 360, "*", color="#d9652b", markersize=16, clip_on=False)
        axes.set(xlabel=f"hours from {time}", ylabel="azimuth, degrees")
        axes.set_title(f"Hatched launches keep every eclipse within {arguments.limit:g} s")

    return result, draw
