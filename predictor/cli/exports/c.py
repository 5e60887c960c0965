"""`eclipse-predictor export c`."""

import argparse

from predictor.cli.console import say
from predictor.exports import amalgamation


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "Writes ecl.c and its headers, and leaves the folder's other files alone."
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="made if need be")


def run(arguments: argparse.Namespace) -> int:
    names = amalgamation.write(arguments.output)
    say("wrote", f"{arguments.output}: {', '.join(names)}")
    return 0
