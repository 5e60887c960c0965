"""`eclipse-predictor export xtce`."""

import argparse

from predictor import PredictionError
from predictor.toolkit import check_writable, write_whole

SYSTEM = "eclipse"


def dictionary() -> bytes:
    """Of every command and report, as XTCE 1.2."""
    try:
        from yamcs import pymdb
    except ImportError:
        raise PredictionError(
            "XTCE is written by yamcs-pymdb: in the source folder, run pip install '.[xtce]'"
        ) from None
    from firmware_sim.ground_system.xtce_commands import add_commands
    from firmware_sim.ground_system.xtce_reports import add_reports

    system = pymdb.System(SYSTEM, short_description="The flight application of eclipse-predictor")
    add_reports(system)
    add_commands(system)
    return system.dumps(top_comment="Written by eclipse-predictor export xtce.").encode()


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "Writes the flight application's commands and reports as XTCE 1.2."
    parser.add_argument("-o", "--output", required=True, metavar="FILE")


def run(arguments: argparse.Namespace) -> int:
    check_writable(arguments.output)
    write_whole(arguments.output, dictionary())
    return 0
