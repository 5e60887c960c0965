"""What the studies' commands share."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from predictor.model.names import BODIES
from predictor.studies._orbits import ELEMENTS, FRAMES, Orbits

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# What to print, and a function that draws it.
Finding = tuple[dict[str, Any], Callable[["Figure"], None]]
OPTION_OF = {name: name.rpartition("_")[0].replace("_", "-") for name in ELEMENTS}


def add_number(
    parser: argparse.ArgumentParser,
    name: str,
    default: float | Sequence[float],
    unit: str,
    about: str = "",
) -> None:
    """A sequence for `default` makes an option that takes several."""
    listed = " ".join(f"{value:g}" for value in np.ravel(default))
    parser.add_argument(
        f"--{name}",
        type=int if unit == "N" else float,
        nargs="+" if isinstance(default, Sequence) else None,
        default=default,
        metavar=unit,
        help=f"{about} (default: {listed})".strip(),
    )


def add_orbit(parser: argparse.ArgumentParser, usual: Orbits, has_centre: bool = True) -> None:
    for name, option in OPTION_OF.items():
        add_number(parser, option, getattr(usual, name), name.rpartition("_")[2].upper())
    if has_centre:
        parser.add_argument(
            "--centre", choices=BODIES, default=usual.centre, help="(default: moon)"
        )
    parser.add_argument(
        "--frame", choices=FRAMES, help="of the elements (default: the centre's equator)"
    )
    parser.add_argument(
        "--epoch", default=usual.epoch, metavar="UTC", help="(default: %(default)s)"
    )


def orbit_of(arguments: argparse.Namespace) -> Orbits:
    given = {
        name: getattr(arguments, option.replace("-", "_")) for name, option in OPTION_OF.items()
    }
    orbit = Orbits(**given, frame=arguments.frame, epoch=arguments.epoch)
    return replace(orbit, centre=getattr(arguments, "centre", orbit.centre))


def rows(**columns: ArrayLike) -> list[dict[str, Any]]:
    """One for each element of the columns, broadcast together."""
    flat = [column.ravel().tolist() for column in np.broadcast_arrays(*columns.values())]
    return [dict(zip(columns, row, strict=True)) for row in zip(*flat, strict=True)]
