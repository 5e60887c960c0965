"""Shares many small tasks out over an executor."""

import math
import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing, nullcontext
from functools import partial
from itertools import islice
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


def stream(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    size: int,
    ahead: int,
    executor: Executor | None,
) -> Generator[Result, None, None]:
    """`function` of each item, in order. By default it runs on one thread for each core.

    A task has `size` items, and at most `ahead` tasks wait for their results to be taken.
    """
    rest, tasks = iter(items), deque[Future[list[Result]]]()
    with nullcontext(executor) if executor else ThreadPoolExecutor(cores()) as pool:
        try:
            while chunk := list(islice(rest, size)):
                tasks.append(pool.submit(partial(_each, function), chunk))
                while tasks and (len(tasks) >= ahead or tasks[0].done()):
                    yield from tasks.popleft().result()
            while tasks:
                yield from tasks.popleft().result()
        finally:
            for task in tasks:
                task.cancel()  # So that an interrupt need not wait for the rest.


def spread(
    function: Callable[[Item], Result],
    items: Sequence[Item],
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[Result]:
    """All of `stream` at once."""
    size = math.ceil(len(items) / _MOST_TASKS) or 1
    results: list[Result] = []
    with closing(stream(function, items, size, _MOST_TASKS, executor)) as flow:
        for result in flow:
            results.append(result)
            if progress and (len(results) % size == 0 or len(results) == len(items)):
                progress(len(results) / len(items))
    return results
