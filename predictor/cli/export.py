"""`eclipse-predictor export`."""

import argparse

from predictor.cli.subcommands import Subcommands, from_entry_points

_OWN_KINDS: Subcommands = {
    "c": ("the whole library as one C file, with its headers", "predictor.cli.exports.c"),
    "fmu": ("the service as an FMI 2.0 co-simulation unit", "predictor.cli.exports.fmu"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(required=True, metavar="KIND")
    added = from_entry_points("eclipse_predictor.exports")
    for name, (summary, module) in (_OWN_KINDS | added).items():
        kinds.add_parser(name, help=summary, module=module, run_as="export")


def run(arguments: argparse.Namespace) -> int:
    status: int = arguments.export(arguments)
    return status
