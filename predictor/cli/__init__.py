"""The `eclipse-predictor` command: one module for each subcommand. Private."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from predictor import PredictionError, PredictionWarning
from predictor.cli.console import say
from predictor.cli.subcommands import Parser, Subcommands, from_entry_points

_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141
_OWN_COMMANDS = {
    "predict": "list the eclipses of an orbit",
    "compare": "set two schedules side by side",
    "table": "write an uplink table",
    "export": "write the library for another tool to take in",
    "study": "answer a question of mission design",
    "conformance": "run the conformance vectors on an implementation",
    "budget": "measure the core's memory and instructions on Cortex-M",
}


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> NoReturn:
        from importlib.metadata import version  # Slow to import.

        print(parser.prog, version("eclipse-predictor"))
        parser.exit()


def _commands(chosen: Sequence[str]) -> Subcommands:
    """The simulator adds its own, by an entry point."""
    commands = {name: (text, f"predictor.cli.{name}") for name, text in _OWN_COMMANDS.items()}
    if not (chosen and commands.keys() >= set(chosen)):
        commands |= from_entry_points("eclipse_predictor.commands")
    return commands


def _parser(chosen: Sequence[str]) -> Parser:
    parser = Parser(
        prog="eclipse-predictor",
        description="Predicts the shadows of the Earth and the Moon on a spacecraft.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (summary, module) in _commands(chosen).items():
        command = commands.add_parser(name, help=summary, module=module)
        if name in chosen:
            command.load()
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A redirected result has the bytes that --output would write, whatever the locale.
        encoding = None if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        words = sys.argv[1:] if argv is None else argv
        arguments = _parser(words[:1]).parse_args(words)
        with warnings.catch_warnings():
            # Commands print these themselves.
            warnings.simplefilter("ignore", PredictionWarning)
            status: int = arguments.run(arguments)
        sys.stdout.flush()
    except PredictionError as error:
        say("error", str(error))
        return _BAD_INPUT
    except MemoryError:
        say("error", "there is not enough memory: take a shorter span or a smaller file")
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Otherwise Python would fail again as it flushed on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        say("error", f"cannot write the result: {error.strerror}")
        return _BAD_INPUT
    return status
