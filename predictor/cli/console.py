"""What goes to standard error: messages, and progress on a terminal."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from predictor.writers.escaping import printable

_QUIET_S = 0.5
_BAR_WIDTH = 30


def say(level: str, message: str) -> None:
    print(f"eclipse-predictor: {level}: {printable(message)}", file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None]]:
    """Takes the fraction done. A short run shows nothing, and the line is cleared afterwards."""
    began = time.monotonic()
    shown = ""

    def show(fraction: float) -> None:
        nonlocal shown
        line = f"[{'#' * int(fraction * _BAR_WIDTH):{_BAR_WIDTH}}] {fraction:4.0%}"
        if line != shown and time.monotonic() - began >= _QUIET_S and sys.stderr.isatty():
            shown = line
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)
