"""The options that say which orbit: a file, the example, or numbers."""

import argparse
from pathlib import Path

import numpy as np

import predictor
from predictor import PredictionError, State
from predictor.definitions.constants import GM
from predictor.ground import elements, frames
from predictor.model.fixes import FixLog
from predictor.model.names import BODIES
from predictor.model.options import check_range
from predictor.model.timescales import Floats, typed_time
from predictor.model.timestamps import SCALES
from predictor.readers import fix_log, orbit_file, registry
from predictor.readers.common.contents import Entry
from predictor.readers.common.given import CENTRES, UNITS, Given
from predictor.readers.common.samples import one_state
from predictor.readers.ephemeris_types import MEAN_MOTIONS
from predictor.sources.source import Source

EXAMPLE = Path(predictor.__file__).parent / "example.opm"


def add_source(parser: argparse.ArgumentParser, required: bool = True) -> None:
    group = parser.add_argument_group(
        "the orbit",
        "The last five supply what a file does not state. For numbers that are typed, they "
        "default to ICRF, earth, km and UTC.",
    )
    add = group.add_mutually_exclusive_group(required=required).add_argument
    add("file", nargs="?", metavar="FILE", help=f"{registry.titles()}; - for stdin")
    add("--example", action="store_true", help="the built-in example")
    add("--state", nargs=6, type=float, metavar=("X", "Y", "Z", "VX", "VY", "VZ"))
    add(
        "--elements",
        nargs=6,
        type=float,
        metavar=("A", "E", "I", "NODE", "ARGUMENT", "ANOMALY"),
        help="osculating, in degrees, with the true anomaly; A is negative for a hyperbola",
    )
    add = group.add_argument
    add("--epoch", metavar="TIME", help="of --state or --elements")
    add("--object", metavar="NAME", help="which object, in a file of several: its name or number")
    add("--frame", help=", ".join(frames.FRAMES))
    add("--centre", "--center", metavar="BODY", help=", ".join(CENTRES))
    add("--units", type=str.lower, choices=UNITS, help="with velocities in km/s, m/s or au/day")
    add("--time-scale", type=str.upper, choices=SCALES)
    add("--mean-motion", type=str.lower, choices=MEAN_MOTIONS, help="for ephemeris type 2 or 3")


def add_fixes(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("a receiver's log").add_argument
    add("--fixes", action="store_true", help="fit an orbit to FILE's rows, and give margins")
    about = "one standard deviation of a fix, on each axis"
    add("--fix-error", nargs=2, type=float, metavar=("M", "M_PER_S"), help=about)


def _from_elements(numbers: list[float], km: float, centre: str) -> Floats:
    a, e = numbers[0] * km, numbers[1]
    check_range("the eccentricity", e, 0, 1000)
    check_range("the inclination", numbers[2], 0, 180, " degrees")
    inclination, node, argument, anomaly = np.radians(numbers[2:])
    if a * (1 - e) < 1e-3:
        raise PredictionError("A must be above 0 for an E under 1, and below 0 for one over 1")
    if 1 + e * np.cos(anomaly) < 1e-9:
        raise PredictionError("the true anomaly is beyond the hyperbola's asymptote")
    axes = elements.orbit_axes(inclination, node, argument)
    return np.hstack(
        elements.state_vectors(GM[BODIES.index(centre)], a * (1 - e), e, axes, anomaly)
    )


def _typed(arguments: argparse.Namespace) -> State:
    if arguments.epoch is None:
        raise PredictionError("--state and --elements need an --epoch")
    for number in arguments.state or arguments.elements:
        check_range("a number of the orbit", number, -1e15, 1e15)
    basis = Given(spk=arguments.spk).settle(
        arguments.frame or "icrf",
        arguments.centre or "earth",
        arguments.units or "km",
        arguments.time_scale or "UTC",
    )
    epoch = typed_time(arguments.epoch, arguments.time_scale)
    if arguments.state:
        values = np.repeat(UNITS[basis.units], 3) * arguments.state
    elif basis.frame == "itrf":
        raise PredictionError("elements need an inertial frame, not the ITRF")
    elif basis.centre not in BODIES:
        raise PredictionError("elements must be about the Earth or the Moon: give a --state")
    else:
        values = _from_elements(arguments.elements, UNITS[basis.units][0], basis.centre)
    warnings: list[str] = []
    vectors = one_state(values, epoch, basis, warnings)
    return State(epoch, *vectors, basis.body, name=arguments.object or "", warnings=warnings)


def _check_no_epoch(arguments: argparse.Namespace) -> None:
    if arguments.epoch is not None:
        raise PredictionError("--epoch goes only with --state or --elements; did you mean --start?")


def log_of(arguments: argparse.Namespace) -> FixLog:
    if not (arguments.fixes and arguments.fix_error and arguments.file):
        raise PredictionError("a receiver's log needs all of FILE, --fixes and --fix-error")
    _check_no_epoch(arguments)
    basis = (arguments.frame, arguments.centre or "earth", arguments.units, arguments.time_scale)
    return fix_log.read(arguments.file, Given(arguments.object, *basis))


def entries_of(arguments: argparse.Namespace) -> list[Entry[Source]]:
    if arguments.file is None:
        raise PredictionError("--all needs a FILE")
    _check_no_epoch(arguments)
    basis = (arguments.frame, arguments.centre, arguments.units, arguments.time_scale)
    given = Given(None, *basis, arguments.mean_motion, arguments.spk)
    return orbit_file.entries_of(arguments.file, given)


def source_of(arguments: argparse.Namespace, otherwise: Source | None = None) -> Source:
    if arguments.state or arguments.elements:
        return _typed(arguments)
    _check_no_epoch(arguments)
    if otherwise and arguments.file is None and not arguments.example:
        return otherwise
    return predictor.read(
        EXAMPLE if arguments.example else arguments.file,
        object_name=arguments.object,
        frame=arguments.frame,
        centre=arguments.centre,
        units=arguments.units,
        time_scale=arguments.time_scale,
        mean_motion=arguments.mean_motion,
        spk=arguments.spk,
    )
