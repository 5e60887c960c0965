"""time in shadow for circular polar orbits, by date, plane and radius"""

import argparse
from typing import TYPE_CHECKING

import numpy as np

from predictor.cli.studies.shared import Finding, add_number, rows
from predictor.studies import polar

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def configure(parser: argparse.ArgumentParser) -> None:
    add_number(parser, "date", (0, 45, 90), "DEG", "the Sun's travel since the December solstice")
    add_number(parser, "plane", (0, 30, 60, 90), "DEG", "from the meridian of midnight")
    add_number(parser, "radius", (6878, 7378), "KM")


def run(arguments: argparse.Namespace) -> Finding:
    radius, date, plane = np.ix_(arguments.radius, arguments.date, arguments.plane)
    found = polar(date, plane, radius)
    table = rows(radius_km=radius, date_deg=date, plane_deg=plane, **found._asdict())

    def draw(figure: "Figure") -> None:
        radii, grid = arguments.radius[:4], np.meshgrid(np.arange(361.0), np.arange(0, 90.1, 0.5))
        minutes = polar(grid[0], grid[1], np.reshape(radii, (-1, 1, 1))).shadow_s / 60
        panels = figure.subplots(1, len(radii), sharey=True, squeeze=False)[0]
        for axes, size, values in zip(panels, radii, minutes, strict=True):
            shown = axes.pcolormesh(*grid, values, vmin=0, vmax=minutes.max(), rasterized=True)
            axes.set(xlabel="degrees since the December solstice", title=f"Radius {size:g} km")
        panels[0].set_ylabel("plane, degrees from midnight")
        figure.colorbar(shown, ax=panels, label="minutes of shadow in a revolution")

    return {"orbits": table}, draw
