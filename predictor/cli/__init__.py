"""The `eclipse-predictor` command: one module for each subcommand. Private."""

import argparse
import io
import os
import re
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from predictor import PredictionError, PredictionWarning
from predictor.cli.console import say

_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141
# Only the module that is asked for is imported, which keeps start-up short.
_COMMANDS = {
    "predict": "list the eclipses of an orbit",
    "compare": "set two schedules side by side",
    "table": "write an uplink table",
    "study": "answer a question of mission design",
    "simulate": "run the flight application on a simulated spacecraft",
    "conformance": "run the conformance vectors on an implementation",
    "budget": "measure the core's memory and instructions on Cortex-M",
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # argparse takes -1e3 for an option.

    def error(self, message: str) -> NoReturn:
        raise PredictionError(f"{message} (see {self.prog} --help)")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> NoReturn:
        from importlib.metadata import version  # Slow to import.

        print(parser.prog, version("eclipse-predictor"))
        parser.exit()


def _parser(chosen: Sequence[str]) -> _Parser:
    parser = _Parser(
        prog="eclipse-predictor",
        description="Predicts the shadows of the Earth and the Moon on a spacecraft.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        command = commands.add_parser(name, help=summary)
        if name in chosen:
            module = import_module(f"predictor.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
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
