"""Whole packets to and from the test bench."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from firmware_sim.link.dictionary import commands, reports
from firmware_sim.link.dictionary.labels import BENCH_REGIONS
from firmware_sim.link.dictionary.layout import Layout
from firmware_sim.link.packets import Report, unacknowledged

_COUNT_MASK = 0xFFFF  # A burst has 16 bits for the sequence count.


def _command(layout: Layout, *values: Any, rest: bytes = b"") -> bytes:
    return unacknowledged(layout, 0, layout.pack(*values, rest=rest))


KEEP_TIME = _command(commands.KEEP_TIME)
SECOND = _command(commands.SECOND)
POWER_ON = _command(commands.POWER_ON)


def burst(
    sequence: int, clock: tuple[int, int], readings: NDArray[np.int64], is_sunlit: bool
) -> bytes:
    """`clock` is a reading and a step, in 2^-32 s. Readings that change too fast end the burst."""
    changes = readings[1:] - readings[:-1]
    sent = changes.astype(np.int8)
    unfit = (sent != changes).nonzero()[0]
    rest = (sent[: unfit[0]] if unfit.size else sent).tobytes()
    first = (sequence & _COUNT_MASK, *clock, *readings[0].tolist(), is_sunlit)
    return _command(commands.BURST, *first, rest=rest)


def fail_power_after(count: int) -> bytes:
    return _command(commands.FAIL_POWER, count)


def power_on_to_fail_after(count: int) -> bytes:
    return _command(commands.POWER_ON_TO_FAIL, count)


def flip(region: str, bit: int) -> bytes:
    return _command(commands.FLIP_ON_BENCH, BENCH_REGIONS.index(region), bit)


def answer_in(report: Report) -> int | None:
    answer = report.read(reports.BENCH_ANSWER)
    return int(answer["bench_outcome"]) if answer else None


def says_power_failed(report: Report) -> bool:
    return report.read(reports.POWER_FAILED) is not None
