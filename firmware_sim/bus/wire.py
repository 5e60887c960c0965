"""The line to the flight computer, with what it does to packets. Reports come back unharmed."""

import heapq
from itertools import count

import numpy as np

from firmware_sim.scenario.schema import Fault

_MOST_SHUFFLED_S = 3


def spoilt(data: bytes, random: np.random.Generator) -> bytes:
    at, bit = divmod(int(random.integers(8 * len(data))), 8)
    return data[:at] + bytes([data[at] ^ 1 << bit]) + data[at + 1 :]


class Wire:
    def __init__(self, random: np.random.Generator) -> None:
        self._random, self._order = random, count()
        self._on_the_way: list[tuple[float, int, bytes]] = []

    def is_clear(self, faults: dict[str, Fault]) -> bool:
        return not self._on_the_way and not any(kind.endswith("-packets") for kind in faults)

    def _harmed(self, sent: list[bytes], faults: dict[str, Fault]) -> list[bytes]:
        if "lost-packets" in faults:
            return []
        if "repeated-packets" in faults:
            sent = [copy for packet in sent for copy in (packet, packet)]
        if "corrupt-packets" in faults:
            sent = [spoilt(packet, self._random) for packet in sent]
        if "cut-packets" in faults:
            sent = [packet[: self._random.integers(1, len(packet))] for packet in sent]
        return sent

    def carry(self, second: int, sent: list[bytes], faults: dict[str, Fault]) -> list[bytes]:
        """What arrives in this second. A late packet comes after those that are on time."""
        for packet in self._harmed(sent, faults):
            delay = faults["late-packets"].size if "late-packets" in faults else 0.0
            if "reordered-packets" in faults:
                delay += int(self._random.integers(_MOST_SHUFFLED_S + 1))
            due = second + (delay + 0.5 if delay else 0)
            heapq.heappush(self._on_the_way, (due, next(self._order), packet))
        arriving = []
        while self._on_the_way and self._on_the_way[0][0] < second + 1:
            arriving.append(heapq.heappop(self._on_the_way)[2])
        return arriving

    def empty(self) -> None:
        self._on_the_way.clear()
