"""A command's summary on standard output: as text to read, or as JSON."""

import argparse
import json
import sys
from collections.abc import Callable, Mapping
from typing import Any

from predictor import PredictionError

Summary = Mapping[str, Any]


def add_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=("table", "json"), default="table")


def _as_json(summary: Summary) -> str:
    try:
        return json.dumps(summary, indent=1, allow_nan=False) + "\n"
    except ValueError as error:
        raise PredictionError(
            "the result holds a NaN or an infinity, which JSON cannot: see it with --format table"
        ) from error


def print_summary(
    summary: Summary, arguments: argparse.Namespace, as_table: Callable[[Summary], str]
) -> None:
    sys.stdout.write((_as_json if arguments.format == "json" else as_table)(summary))
