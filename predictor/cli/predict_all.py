"""`eclipse-predictor predict --all`."""

import argparse
import gc
import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, closing, nullcontext, suppress
from functools import partial
from multiprocessing import parent_process
from threading import Thread

from predictor import PredictionError, Schedule
from predictor.catalogue import Order, results_of
from predictor.cli import orbit_input, shared_options
from predictor.cli.console import output, progress_bar, say
from predictor.model.options import Settings
from predictor.prediction.parallel import cores
from predictor.writers.schedule_formats import FORMATS

# Fewer objects are done sooner than processes can start.
_WORTH_PROCESSES = 200

_Part = tuple[str, list[str]]


def _part(render: Callable[[Schedule], str], schedule: Schedule) -> _Part:
    """Its text, and its warnings."""
    return render(schedule), [f"{schedule.name}: {text}" for text in schedule.warnings]


def _end_with_the_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


def _start_worker() -> None:
    """An interrupt is for the parent to handle, and a parent that is killed leaves no worker."""
    gc.freeze()  # The collector need not walk the parent's catalogue.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_end_with_the_parent, daemon=True).start()


def _executor(count: int) -> AbstractContextManager[Executor | None]:
    """Most of an object's time holds the GIL, so a catalogue needs processes."""
    if count >= _WORTH_PROCESSES and cores() > 1:
        with suppress(OSError, NotImplementedError):  # Some sandboxes have no semaphores.
            return ProcessPoolExecutor(cores(), initializer=_start_worker)
    return nullcontext()


def _texts(results: Iterator[_Part | PredictionError]) -> Iterator[str]:
    try:
        for result in results:
            if isinstance(result, PredictionError):
                say("warning", f"left out: {result}")
                continue
            for warning in result[1]:
                say("warning", warning)
            yield result[0]
    except BrokenExecutor as error:
        raise PredictionError("a worker process has ended, perhaps for want of memory") from error


def run(arguments: argparse.Namespace, form: str) -> int:
    for option in ("object", "plot", "fixes", "fix_error"):
        if getattr(arguments, option):
            raise PredictionError(f"--{option.replace('_', '-')} is for one object, not for --all")
    settings = Settings(**shared_options.model_of(arguments))
    order = Order.of(settings=settings, **shared_options.span_of(arguments))
    entries = orbit_input.entries_of(arguments)
    layout, kept = FORMATS[form], 0
    render = partial(_part, layout.render_one_of_many)
    opening = layout.opening(entry.label for entry in entries)
    with (
        _executor(len(entries)) as executor,
        output(arguments.output) as write,
        progress_bar() as progress,
        closing(results_of(entries, order, render, executor, progress)) as results,
    ):
        for kept, text in enumerate(_texts(results), 1):
            write((layout.between if kept > 1 else opening) + text)
        if not kept:
            raise PredictionError("no object of the file could be predicted")
        write(layout.closing)
    if kept < len(entries):
        say("warning", f"{len(entries) - kept:,} of the {len(entries):,} objects are left out")
    return 0
