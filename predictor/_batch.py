"""Many spacecraft at once: their shared tables, and their share of an executor."""

import math
import os
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from typing import TypeVar

from predictor._errors import PredictionError
from predictor._job import Job, Progress
from predictor._schedule import Schedule
from predictor.ground.ephemeris import RECORD_S, ephemeris_table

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


def share_tables(jobs: Sequence[Job]) -> None:
    """Fits one ephemeris for each group of spans that overlap."""
    groups: list[list[Job]] = []
    reach = -math.inf
    for job in sorted(jobs, key=lambda job: job.first_time):
        if job.first_time > reach + RECORD_S:
            groups.append([])
        groups[-1].append(job)
        reach = max(reach, job.stop)
    for group in groups:
        settings = group[0].settings
        if settings.ephemeris is None:
            try:
                table = ephemeris_table(
                    group[0].first_time, max(j.stop for j in group), settings.spk
                )
            except PredictionError:
                continue  # Each job then fits its own, so only those at fault fail.
            settings = replace(settings, ephemeris=table)
            for job in group:
                job.settings = settings


def attempt(job: Job | PredictionError) -> Schedule | PredictionError:
    try:
        return job if isinstance(job, PredictionError) else job.schedule()
    except PredictionError as error:
        return error
