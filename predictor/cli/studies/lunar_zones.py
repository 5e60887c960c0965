"""the shadows of Moon and Earth on circular lunar orbits, in closed form"""

import argparse
from typing import TYPE_CHECKING

import numpy as np

from predictor.cli.studies.shared import Finding, add_number, rows
from predictor.ground.kernel import AU
from predictor.studies import cone_angles, crossing, earth_zones, moon_zones
from predictor.studies._lunar_zones import MOON_DISTANCE
from predictor.studies._shared import RADIUS, YEAR

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def configure(parser: argparse.ArgumentParser) -> None:
    add_number(parser, "radius", (3240, 4260, 6000), "KM", "of the orbit")
    add_number(parser, "moon-distance", (356776, 407744), "KM", "from the Earth")
    add_number(parser, "offset", 0, "KM", "of the Moon's path from the middle of the shadow")


def run(arguments: argparse.Namespace) -> Finding:
    radii, distances = np.array(arguments.radius), np.array(arguments.moon_distance)
    bodies, suns = ["earth", "moon", "moon"], AU + MOON_DISTANCE * np.array([0, 1, -1])
    cones = cone_angles([RADIUS[body] for body in bodies], suns)
    moon, earth = moon_zones(radii), earth_zones(distances)
    zones = np.array([earth.penumbra_radius_km, earth.umbra_radius_km])[:, None]
    times = crossing(radii[:, None], zones, arguments.offset, distances)
    names = np.array(["penumbra", "umbra"])[:, None, None]
    result = {
        "cones": rows(body=bodies, sun_distance_km=suns, **cones._asdict()),
        "moons_shadow": rows(radius_km=radii, **moon._asdict()),
        "earths_shadow": rows(moon_distance_km=distances, **earth._asdict()),
        "crossings": rows(
            zone=names, radius_km=radii[:, None], moon_distance_km=distances, **times._asdict()
        ),
    }

    def draw(figure: "Figure") -> None:
        season, cross = figure.subplots(1, 2)
        days = np.linspace(-0.55, 0.55, 801) * moon.season_days.max()
        for radius in radii:
            beta = np.clip(360 * days * 86400 / YEAR, -90, 90)
            season.plot(days, moon_zones(radius, beta).shadow_s / 3600, label=f"{radius:g} km")
        season.set(xlabel="days from the middle of a season", ylabel="h in each revolution")
        season.set_title("The Moon's shadow")
        season.legend()
        span = np.linspace(RADIUS["moon"] + 10, 1.2 * radii.max(), 200)
        umbra = crossing(span, zones[1, 0, 0], arguments.offset, distances[0])
        for name, seconds in list(umbra._asdict().items())[:4]:
            side, _, part = name.removesuffix("_s").rpartition("_")
            cross.plot(span, seconds / 3600, label=f"{side.replace('_', '-')}, {part} of the orbit")
        cross.set(xlabel="radius of the orbit, km", ylabel="h", title="In the Earth's umbra")
        cross.legend()

    return result, draw
