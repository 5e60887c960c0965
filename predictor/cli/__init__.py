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
_OWN_COMMANDS = {
    "predict": "list the eclipses of an orbit",
    "compare": "set two schedules side by side",
    "table": "write an uplink table",
    "study": "answer a question of mission design",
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


def _commands(chosen: Sequence[str]) -> dict[str, tuple[str, str]]:
    """Each one's summary and module. The simulator adds its own, by an entry point."""
    commands = {name: (text, f"predictor.cli.{name}") for name, text in _OWN_COMMANDS.items()}
    if not (chosen and commands.keys() >= set(chosen)):
        from importlib.metadata import distributions  # Slow to import.

        for installed in distributions(name="eclipse-predictor"):
            for entry in installed.entry_points.select(group="eclipse_predictor.commands"):
                commands[entry.name] = entry.load()
    return commands


def _parser(chosen: Sequence[str]) -> _Parser:
    parser = _Parser(
        prog="eclipse-predictor",
        description="Predicts the shadows of the Earth and the Moon on a spacecraft.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (summary, module_name) in _commands(chosen).items():
        command = commands.add_parser(name, help=summary)
        if name in chosen:  # Importing no other keeps start-up short.
            module = import_module(module_name)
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
