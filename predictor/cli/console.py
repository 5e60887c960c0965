"""Where results go, and what goes to standard error: messages, and progress on a terminal."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from predictor.writers import files
from predictor.writers.escaping import printable

_QUIET_S = 0.5
_BAR_WIDTH = 30


def say(level: str, message: str) -> None:
    over_the_bar = "\r" if sys.stderr.isatty() else ""  # Any message is the longer.
    print(f"{over_the_bar}eclipse-predictor: {level}: {printable(message)}", file=sys.stderr)


@contextmanager
def output(path: str | None) -> Iterator[Callable[[str], object]]:
    """Takes the text of a result, in parts: for a file, or else for standard output."""
    if path is None or path == "-":
        yield sys.stdout.write
        sys.stdout.flush()
    else:
        with files.whole(path) as file:
            yield lambda text: file.write(text.encode(errors="backslashreplace"))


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
