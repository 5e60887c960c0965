"""the two shadow ellipses of a lunar orbit, and that method's error"""

import argparse
from typing import TYPE_CHECKING, Any

import numpy as np

from predictor.cli.studies.shared import Finding, add_number, add_orbit, orbit_of, rows
from predictor.studies import Orbits, lunar_ellipse, shadow_cost
from predictor.studies._ellipse_error import error_by_height
from predictor.studies._lunar_ellipse import Geometry

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLOURS = {"Moon": "#44506b", "Earth": "#d9652b"}


def configure(parser: argparse.ArgumentParser) -> None:
    add_orbit(parser, Orbits(), has_centre=False)
    add_number(parser, "steps", 360, "N", "in the scan of true anomaly")
    add_number(parser, "heights", (100, 1000, 3000, 10000), "KM", "for the table of errors")


def _draw_plane(axes: "Axes", orbit: Orbits) -> None:
    geometry, row = Geometry(orbit, True), np.zeros((), np.intp)
    anomaly = geometry.orbits.anomaly[0] + np.linspace(0, 2 * np.pi, 2000)
    x, y = geometry.place(row, anomaly)
    across = np.linspace(-1.3, 1.3, 400) * np.hypot(x, y).max()
    grid = np.meshgrid(across, across)
    at_epoch = geometry.ellipses(row, anomaly[0])
    axes.plot(x, y, color="#999", linewidth=1)
    for k, (name, colour) in enumerate(_COLOURS.items()):
        axes.contourf(*grid, at_epoch[k].outside_by(*grid), [-1e9, 0], colors=[colour], alpha=0.2)
        dark = np.where(geometry.darkness(row, anomaly)[k], 1, np.nan)
        axes.plot(
            x * dark, y * dark, color=colour, linewidth=5 - 3 * k, label=f"in the {name}'s shadow"
        )
    axes.set(aspect="equal", xlabel="km towards the periapsis", ylabel="km")
    axes.set_title("The ellipses at the epoch, and the arcs as they move")
    axes.legend(loc="lower left")


def run(arguments: argparse.Namespace) -> Finding:
    orbit = orbit_of(arguments)
    frozen, moving = (lunar_ellipse(orbit, moving=m, steps=arguments.steps) for m in (False, True))
    errors = error_by_height(orbit, arguments.heights, arguments.steps)
    columns: dict[str, Any] = dict(zip(frozen._fields, np.transpose([frozen, moving]), strict=True))
    result = {
        "shadow_s": float(moving.shadow_s),
        "core_cylinders_s": float(shadow_cost(orbit)),
        "core_cones_s": float(shadow_cost(orbit, shadow="ellipsoid")),
        "one_period": rows(sun_and_earth=["frozen", "moving"], **columns),
        "error_by_height": rows(height_km=arguments.heights, **errors._asdict()),
    }

    def draw(figure: "Figure") -> None:
        plane, error = figure.subplots(1, 2)
        _draw_plane(plane, orbit)
        order = np.argsort(arguments.heights)
        for values, name in zip(errors[1:], ("cylinder", "umbra", "penumbra"), strict=True):
            error.plot(
                np.take(arguments.heights, order), values[order], "o-", label=f"the core's {name}"
            )
        error.set(xlabel="height of a circular orbit, km", ylabel="s at each edge")
        error.set_title("How much longer the method's shadow is than")
        error.legend()

    return result, draw
