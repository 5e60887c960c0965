"""`eclipse-predictor export fmu`."""

import argparse

from predictor.cli.console import say
from predictor.exports import fmu
from predictor.writers.files import check_writable, write_whole


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "The unit holds its C sources, and a binary for this machine."
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help="the .fmu to write")


def run(arguments: argparse.Namespace) -> int:
    check_writable(arguments.output)
    compiler = fmu.find_compiler()
    write_whole(arguments.output, fmu.archive(compiler))
    if compiler is None:
        say("warning", "there is no cc, gcc or clang, so the bench must compile the unit's sources")
    binary = f"and a binary for {fmu.PLATFORM}" if compiler else "only"
    say("wrote", f"{arguments.output}: FMI 2.0 co-simulation; sources {binary}")
    return 0
