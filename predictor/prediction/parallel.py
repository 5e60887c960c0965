"""Shares many small tasks out over an executor."""

import math
import os
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from typing import TypeVar

from predictor.model.options import Progress

Item = TypeVar("Item")
Result = TypeVar("Result")

# Enough tasks to balance any pool, and few enough that a cluster's cost for each does not tell.
_MOST_TASKS = 256


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _each(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    return [function(item) for item in items]


def spread(
    function: Callable[[Item], Result],
    items: Sequence[Item],
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[Result]:
    """`function` of each item, in order. By default it runs on one thread for each core."""
    size = math.ceil(len(items) / _MOST_TASKS) or 1
    results: list[Result] = []
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(cores()))
        tasks = []
        for at in range(0, len(items), size):
            tasks.append(pool.submit(partial(_each, function), items[at : at + size]))
            stack.callback(tasks[-1].cancel)  # So that an interrupt need not wait for the rest.
        for task in tasks:
            results += task.result()
            if progress:
                progress(len(results) / len(items))
    return results
