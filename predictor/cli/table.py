"""`eclipse-predictor table`."""

import argparse

import predictor
from predictor.cli import orbit_input, shared_options
from predictor.cli.console import say
from predictor.ground.packing import pack_states
from predictor.model.names import BODIES
from predictor.model.options import DEFAULT_DEGREE, Settings
from predictor.prediction.job import make_job
from predictor.prediction.span import stop_after
from predictor.readers import gravity_field
from predictor.readers.common.files import opened
from predictor.writers import c_array
from predictor.writers.files import check_writable, write_whole


def configure(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(required=True, metavar="KIND")

    ephemeris = kinds.add_parser("ephemeris", help="Sun, Moon and the turning of Earth and Moon")
    shared_options.add_span(ephemeris, required=True)
    shared_options.add_kernel(ephemeris)

    gravity = kinds.add_parser("gravity", help="a gravity field")
    gravity.add_argument("field", metavar="FIELD", help="earth, moon, or a .cof or .gfc file")
    shared_options.add_degree(gravity)

    states = kinds.add_parser("states", help="a trajectory to follow")
    orbit_input.add_source(states)
    shared_options.add_span(states)
    shared_options.add_kernel(states)

    for name, make in (("ephemeris", _ephemeris), ("gravity", _gravity), ("states", _states)):
        add = kinds.choices[name].add_argument
        add("-o", "--output", required=True, metavar="FILE", help="the file to write")
        add("--format", choices=("binary", "c"), help="(default: c if FILE ends in .c or .h)")
        add("--symbol", default=f"{name}_table", help="the C array's name (default: %(default)s)")
        kinds.choices[name].set_defaults(make=make)


def _ephemeris(arguments: argparse.Namespace) -> tuple[bytes, str]:
    start = predictor.Time.of(arguments.start)
    hours = shared_options.span_of(arguments)["hours"]
    stop = predictor.Time.of(arguments.stop) if hours is None else stop_after(start, hours)
    table = predictor.ephemeris_table(start, stop, arguments.spk)
    return table, f"Sun and Moon from {start} to {stop}"


def _gravity(arguments: argparse.Namespace) -> tuple[bytes, str]:
    body, degree = arguments.field, arguments.degree
    if body in BODIES:
        degree = DEFAULT_DEGREE if degree is None else degree
        table = predictor.gravity_table(body, degree)
    else:
        with opened(arguments.field) as data:
            body, degree, table = gravity_field.table_of(data, degree)
    return table, f"The {body.title()}'s gravity to degree {degree}"


def _states(arguments: argparse.Namespace) -> tuple[bytes, str]:
    source = orbit_input.source_of(arguments)
    job = make_job(
        source, settings=Settings(spk=arguments.spk), **shared_options.span_of(arguments)
    )
    if not job.followed:
        raise predictor.PredictionError("the orbit is one state, not a trajectory")
    first, *rest = job.runs()
    start, stop = predictor.Time(first.request.start), predictor.Time(first.request.stop)
    if rest:
        raise predictor.PredictionError(
            f"the trajectory has a gap from {stop} to {predictor.Time(rest[0].request.start)}: "
            "write a table for each side, with --start and --stop"
        )
    for warning in job.followed.warnings:
        say("warning", warning)
    table = pack_states(first.samples, first.request.centre)
    return table, f"States about the {BODIES[first.request.centre].title()} from {start} to {stop}"


def run(arguments: argparse.Namespace) -> int:
    inputs = [getattr(arguments, name, None) for name in ("file", "field", "spk")]
    check_writable(arguments.output, sparing=set(inputs) - set(BODIES))
    table, description = arguments.make(arguments)
    is_c = arguments.format == "c" or (
        not arguments.format and arguments.output.endswith((".c", ".h"))
    )
    content = c_array.render(table, arguments.symbol, description).encode() if is_c else table
    write_whole(arguments.output, content)
    say("wrote", f"{arguments.output}: {description}; {len(table)} bytes")
    return 0
