"""Traces sunlight past the Earth and the Moon, and writes the core's contours for both engines.

Run it from the root of the checkout, with the `test` extra and clang-format installed.
"""

import subprocess
from functools import cache
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from air import Air
from predictor.definitions.constants import (
    ASTRONOMICAL_UNIT,
    EARTH,
    EARTH_POLAR,
    MOON,
    RADIUS,
    SUN_RADIUS,
)
from predictor.model.timescales import Floats
from predictor.reference import real
from predictor.reference.contours import CLEARANCE_SCALE, SLOPE_SCALE
from predictor.reference.geometry import Geometry
from ray_trace import Body

Table = list[tuple[int, tuple[int, ...]]]

PERCENT = (0, 1, 3, 6, 11, 19, 30, 45, 61, 75, 85, 92, 97, 99, 100)
TOLERANCE = 0.0035  # in light, between two rows
# The bodies share the rows under this slope, which is 1.1 million km behind the Earth.
FAR_SLOPE = 1.25
# The Earth's first row is 1,500 km behind it, where dusk ends at a height of 150 km.
STEEPEST = (220.0, 500.0)

# The core scales space along the pole. On average that widens the Sun by half of the flattening.
SUN_DISTANCE = (ASTRONOMICAL_UNIT * 2 / (1 + RADIUS[EARTH] / EARTH_POLAR), ASTRONOMICAL_UNIT)


@cache
def traced(body: int) -> Body:
    return Body(RADIUS[body], Air() if body == EARTH else None)


@cache
def traced_row(body: int, scaled_slope: int) -> Floats:
    """The clearances at which one ray from the body's centre meets each contour."""
    slope, angle = scaled_slope / SLOPE_SCALE, SUN_RADIUS / ASTRONOMICAL_UNIT
    blur = real.RADIUS[body] - RADIUS[body]

    def light(reach: float) -> float:
        return traced(body).light(reach - blur / angle, slope * angle * reach, SUN_DISTANCE[body])

    def clearance_at(level: float) -> float:
        # Well inside the shadow, and well outside.
        near = (RADIUS[body] - 4 * blur) / (slope + 1.1) / angle
        far = (RADIUS[body] + 4 * blur) / max(slope - 1.1, 0.05) / angle
        reach = brentq(lambda reach: light(reach) - level, near, far, rtol=1e-9)
        offset = [reach, slope * angle * reach, 0.0]
        geometry = Geometry(0.0, 0.0, offset, [1.0, 0.0, 0.0], 1 / ASTRONOMICAL_UNIT)
        return real.clearance_of(geometry, real.RADIUS[body])

    inner = np.array([clearance_at(percent / 100) for percent in PERCENT[1:-1]])
    # The trace only tends to no light and to all. The table gets there in one more like step.
    return np.array([2 * inner[0] - inner[1], *inner, 2 * inner[-1] - inner[-2]])


def row_of(body: int, slope: int) -> Floats:
    """Where the bodies share a row, it is halfway between their own."""
    if slope > FAR_SLOPE * SLOPE_SCALE:
        return traced_row(body, slope)
    return (traced_row(EARTH, slope) + traced_row(MOON, slope)) / 2


def spans_well(body: int, slopes: list[int]) -> bool:
    """Whether the first and last of these rows can stand for those between."""
    first, last = row_of(body, slopes[0]), row_of(body, slopes[-1])
    for slope in slopes[1:-1]:
        guess = first + (last - first) * (slope - slopes[0]) / (slopes[-1] - slopes[0])
        if np.abs(np.interp(row_of(body, slope), guess, PERCENT) - PERCENT).max() > 100 * TOLERANCE:
            return False
    return True


def table_of(body: int, low: float, high: float) -> Table:
    """The fewest rows that span these slopes, steepest first."""
    spread = np.geomspace(low + 0.25, high + 0.25, 120) - 0.25
    slopes = sorted({round(slope * SLOPE_SCALE) for slope in spread})
    kept = [0]
    for k in range(2, len(slopes)):
        if not spans_well(body, slopes[kept[-1] : k + 1]):
            kept.append(k - 1)
    return [
        (slope, tuple(round(value * CLEARANCE_SCALE) for value in row_of(body, slope)))
        for slope in (slopes[k] for k in [-1, *reversed(kept)])
    ]


def write(tables: dict[str, Table]) -> None:
    notice = "Written by tools/make_contours.py. Do not edit."

    def braced(numbers: tuple[int, ...]) -> str:
        return "{" + ", ".join(map(str, numbers)) + "}"

    c_text = f"static const int8_t contour_percent[ECL_CONTOURS] = {braced(PERCENT)};\n\n"
    python = f"PERCENT = {PERCENT}\n"
    for name, rows in tables.items():
        lines = "".join(f"    {{{slope}u, {braced(row)}}},\n" for slope, row in rows)
        c_text += f"static const ecl_contour_row {name}_rows[{len(rows)}] = {{\n{lines}}};\n\n"
        lines = "".join(f"    {row},\n" for row in rows)
        python += f"\n{name.upper()}_ROWS = [\n{lines}]  # fmt: skip\n"
    header = Path("c_core/src/ecl_contour_rows.h")
    header.write_text(
        f"/* {notice} */\n#ifndef ECL_CONTOUR_ROWS_H\n#define ECL_CONTOUR_ROWS_H\n\n"
        f'#include "ecl_contours.h"\n\n{c_text}#endif\n'
    )
    subprocess.run(["clang-format", "-i", header], check=True)
    module = Path("predictor/reference/contour_rows.py")
    module.write_text(f'"""{notice}"""\n# ruff: noqa: E501\n\n{python}')


if __name__ == "__main__":
    write(
        {
            "earth": table_of(EARTH, FAR_SLOPE, STEEPEST[EARTH]),
            "moon": table_of(MOON, FAR_SLOPE, STEEPEST[MOON]),
            "far": table_of(MOON, 0.0, FAR_SLOPE),
        }
    )
