"""Options that more than one subcommand takes."""

import argparse
from typing import Any

from predictor.ground.packing import MAGIC
from predictor.model.names import ENGINES, FORCES, SHADOWS
from predictor.model.options import DEFAULT_DEGREE, Options
from predictor.readers import gravity_field
from predictor.readers.common import files


def add_span(parser: argparse.ArgumentParser, required: bool = False) -> None:
    group = parser.add_argument_group("the span")
    group.add_argument("--start", metavar="UTC", required=required, help="as 2026-03-20T14:30:00")
    end = group.add_mutually_exclusive_group(required=required)
    end.add_argument("--stop", metavar="UTC", help="its end")
    end.add_argument("--hours", type=float, metavar="H", help="its length")
    end.add_argument("--days", type=float, metavar="D", help="its length")


def span_of(arguments: argparse.Namespace) -> dict[str, Any]:
    hours = arguments.hours if arguments.days is None else 24 * arguments.days
    return {"start": arguments.start, "stop": arguments.stop, "hours": hours}


def add_kernel(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("--spk", metavar="FILE", help="a JPL planetary kernel (default: DE421)")


def add_degree(parser: argparse._ActionsContainer) -> None:
    about = f"of the gravity field, 2 to 20 (default: {DEFAULT_DEGREE})"
    parser.add_argument("--degree", type=int, metavar="N", help=about)


def add_model(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the model")
    add = group.add_argument
    add("--forces", choices=FORCES, help="kepler is the centre's point mass (default: full)")
    add("--propagate", action="store_true", help="fly from a trajectory's state at the start")
    add_degree(group)
    add("--gravity", metavar="FILE", help="a .cof, .gfc or uplink table (default: built in)")
    add("--step", type=float, metavar="S", help="the fixed step (default: chosen from the orbit)")
    about = "real has the air and the Sun's dark rim; the default, ellipsoid, is as SPICE"
    add("--shadow", choices=SHADOWS, default="ellipsoid", help=about)
    add("--threshold", type=float, metavar="F", help="eclipses are times with less light than F")
    add("--atmosphere", type=float, default=0.0, metavar="KM", help="opaque height over the Earth")
    add("--engine", choices=ENGINES, default="c", help="the core or its twin (default: c)")
    add_kernel(group)
    add("--ephemeris", metavar="FILE", help="use this uplink table in place of a kernel")
    add("--fallback", action="store_true", help="where a table fails, use a built-in model")
    add("--max-events", type=int, metavar="N", help="the size of the event buffer (default: any)")


def _gravity(path: str, degree: int | None) -> bytes:
    with files.opened(path) as data:
        return data if data.startswith(MAGIC) else gravity_field.table_of(data, degree)[2]


def model_of(arguments: argparse.Namespace) -> Options:
    gravity, ephemeris, degree = arguments.gravity, arguments.ephemeris, arguments.degree
    return Options(
        forces=arguments.forces or "full",
        propagate=arguments.propagate,
        degree=DEFAULT_DEGREE if degree is None else degree,
        step_s=arguments.step,
        shadow=arguments.shadow,
        threshold=arguments.threshold,
        atmosphere_km=arguments.atmosphere,
        engine=arguments.engine,
        spk=arguments.spk,
        ephemeris=None if ephemeris is None else files.read_bytes(ephemeris),
        fallback=arguments.fallback,
        gravity=None if gravity is None else _gravity(gravity, degree),
        max_events=arguments.max_events,
    )
