"""Predicted twilight beside OPS-SAT's, for docs/design/accuracy.md, and the effect of other air.

The crossings and the elements are from ESA's telemetry. Run it from the root of the checkout.
"""

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np

import predictor
from air import Air
from predictor import Time
from predictor.definitions.constants import EARTH_RADIUS
from predictor.model.timescales import Floats
from predictor.writers import figures
from ray_trace import SILICON, Body, Spectrum

FOLDER = Path(__file__).parent / "opssat"
SOURCE = predictor.read(FOLDER / "elements.tle")
LEVELS = (0.1, 0.5, 0.9)
COLOURS = {"real": "#c97a00", "ellipsoid": "#1d5c9e"}
SAME_NIGHT_S = 1200
SHOWN_PASS = Time.of("2020-11-06T09:29")


class Crossing(NamedTuple):
    time: Time
    light: float
    edge: str


with (FOLDER / "crossings.csv").open(encoding="utf-8") as stream:
    CROSSINGS = [
        Crossing(Time.of(row["utc"]), float(row["light"]), row["edge"])
        for row in csv.DictReader(stream)
    ]


def too_bright_for(shadow: str, level: float) -> Floats:
    """For each measured crossing of `level`, the seconds by which the predicted night is short."""
    start, stop = CROSSINGS[0].time - 3600, CROSSINGS[-1].time + 3600
    eclipses = predictor.predict(
        SOURCE, start=Time(start), stop=Time(stop), shadow=shadow, threshold=level
    ).eclipses
    errors = []
    for time, _, edge in (crossing for crossing in CROSSINGS if crossing.light == level):
        late = min((getattr(eclipse, edge) - time for eclipse in eclipses), key=abs)
        errors.append(late if edge == "start" else -late)
    return np.array(errors)


def print_other_airs() -> None:
    """The table of docs/design/sunlight.md."""
    heights = np.arange(-30.0, 60.0, 0.5)
    for name, air, band in (
        ("`real`", Air(), SILICON),
        ("tropical ozone and cloud", Air(0.26, 26.0, cloud_tops=(6.0, 18.0)), SILICON),
        ("after an eruption: aerosol of depth 0.04", Air(stratospheric_depth=0.04), SILICON),
        ("the top junction of a triple-junction cell, 350 to 660 nm", Air(), (0.35, 0.66)),
    ):
        earth = Body(EARTH_RADIUS, air, Spectrum(band))
        light = [earth.light(2600.0, EARTH_RADIUS + height) for height in heights]
        print("|", name, "|", *(f"{km:.0f} |" for km in np.interp(LEVELS, light, heights)))


def draw() -> None:
    figure = figures.new(3.8)
    curve, errors = figure.subplots(1, 2, width_ratios=[3, 2])
    seconds = np.linspace(0, 840, 841)
    for side, (shadow, colour) in enumerate(COLOURS.items()):
        light = predictor.illumination(SOURCE, SHOWN_PASS + seconds, shadow=shadow)
        curve.plot(seconds / 60, light, color=colour, label=shadow)
        for row, level in enumerate(LEVELS):
            short = too_bright_for(shadow, level)
            lane, near = row + 0.15 - 0.3 * side, short[np.abs(short) < SAME_NIGHT_S]
            errors.plot(near, np.full(len(near), lane), "|", color=colour, markersize=10)
            if missed := len(short) - len(near):
                errors.text(
                    near.max() + 4, lane, f"{missed} not predicted", color=colour, va="center"
                )
            print(f"{shadow} at {level}: median {np.median(np.abs(short)):.1f} s of {len(short)}")
    measured = [c for c in CROSSINGS if 0 < c.time - SHOWN_PASS < seconds[-1]]
    minutes = [(crossing.time - SHOWN_PASS) / 60 for crossing in measured]
    curve.plot(minutes, [crossing.light for crossing in measured], "ko", label="measured")
    curve.set(xlabel=f"minutes from {SHOWN_PASS.utc[:16]}", ylabel="light", title="One night")
    curve.legend(frameon=False)
    errors.axvline(0, color="k", linewidth=0.8)
    errors.set_yticks(range(len(LEVELS)), [f"{level:.0%} light" for level in LEVELS])
    errors.set(xlabel="seconds of night that the model misses", title="Every measured crossing")
    figures.save(figure, "docs/design/twilight.png")


if __name__ == "__main__":
    draw()
    print_other_airs()
