"""Many spacecraft at once: their shared tables, and their errors kept apart."""

import math
from collections.abc import Sequence
from dataclasses import replace

from predictor.ground.ephemeris import RECORD_S, ephemeris_table
from predictor.model.errors import PredictionError
from predictor.model.schedule import Schedule
from predictor.prediction.job import Job


def share_tables(jobs: Sequence[Job]) -> None:
    """Fits one ephemeris for each group of spans that overlap.

    The cache of tables holds too few to do this for many sources whose epochs are months apart.
    """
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
