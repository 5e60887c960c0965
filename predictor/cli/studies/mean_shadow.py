"""the mean share of time in the Earth's umbra, for high orbits in the ecliptic"""

import argparse
from typing import TYPE_CHECKING

import numpy as np

from predictor.cli.studies.shared import Finding, add_number, rows
from predictor.studies import long_run_share, transit, yearly_share

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def configure(parser: argparse.ArgumentParser) -> None:
    add_number(parser, "semi-major-axis", tuple(range(350_000, 900_001, 50_000)), "KM")
    add_number(parser, "eccentricity", (0, 0.3, 0.5, 0.7), "E")
    add_number(parser, "argument", 0, "DEG", "of perigee, for the single pass")
    add_number(parser, "sun", 0, "DEG", "from its perigee, for the single pass")


def run(arguments: argparse.Namespace) -> Finding:
    e, a = np.ix_(arguments.eccentricity, sorted(arguments.semi_major_axis))
    shares = {
        f"{period}_{shape}_percent": 100 * share(a, e, cone=shape == "cone")
        for period, share in (("yearly", yearly_share), ("long_run", long_run_share))
        for shape in ("cone", "cylinder")
    }
    one_pass = transit(a, e, arguments.argument, arguments.sun)
    table = rows(eccentricity=e, semi_major_axis_km=a, **one_pass._asdict(), **shares)

    def draw(figure: "Figure") -> None:
        panels = figure.subplots(1, 2, sharey=True)
        for axes, period in zip(panels, ("yearly", "long_run"), strict=True):
            for k, eccentricity in enumerate(arguments.eccentricity):
                for shape, style in (("cone", "o-"), ("cylinder", "--")):
                    values, label = (
                        shares[f"{period}_{shape}_percent"][k],
                        f"e = {eccentricity:g}, {shape}",
                    )
                    axes.plot(a[0] / 1e3, values, style, color=f"C{k}", markersize=3, label=label)
            axes.set(
                xlabel="semi-major axis, 1000 km",
                title=f"{period.replace('_', '-').capitalize()} mean",
            )
        panels[0].set(ylabel="time in the umbra, %", ylim=(0, None))
        panels[1].legend()

    return {"orbits": table}, draw
