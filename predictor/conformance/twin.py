"""Serves the protocol with the Python reference. This also runs under MicroPython."""

from ..definitions import status
from ..definitions.constants import NO_TABLE, WORKING
from ..definitions.request import Burn, Request, Sample, State
from ..reference.halt import Halt
from ..reference.outlook import Outlook
from ..reference.predictor import Predictor
from ..reference.schedule import Schedule
from ..reference.slice import Exchange
from ..reference.sunlight import illumination
from ..reference.table import read_samples
from ..reference.table_check import check_table
from .protocol import QUESTIONS, decode, encode, fields_of


class _Bench:
    def __init__(self, events: int, eclipses: int) -> None:
        self._schedule = Schedule(events, eclipses)
        self._request = Request(0.0, 0.0, b"")
        self._tables = [b"", b"", b""]
        self._exchange = Exchange([], [])
        self._predictor: Predictor | None = None
        self.said: list[str] = []

    def _answer(self, verb: str, source: object) -> None:
        self.said.append(encode(verb, *[getattr(source, field[0]) for field in fields_of(verb)]))

    def set(self, verb: str, numbers: list[float], data: bytes) -> None:
        request = self._request
        if verb == "table":
            self._tables[int(numbers[0])] = data
            request.ephemeris, request.gravity = self._tables[:2]
        elif verb in ("request", "threshold", "require"):
            for k, field in enumerate(fields_of(verb)):
                setattr(request, field[0], numbers[k])
        elif verb == "state":
            request.state = State(numbers[0], numbers[1:4], numbers[4:7])
        elif verb == "burn":
            request.burns.append(Burn(numbers[0], numbers[1:4], int(numbers[4])))
        elif verb == "sample":
            state = State(numbers[0], numbers[1:4], numbers[4:7])
            self._exchange.samples.append(Sample(state, bool(numbers[7])))
        else:
            self._exchange.point_times.append(numbers[0])

    def unpack(self) -> int:
        self._exchange.samples = read_samples(self._tables[2], self._request.centre)
        return status.OK

    def check(self, slot: int) -> int:
        check_table(self._tables[slot])
        return status.OK

    def _new_predictor(self) -> Predictor:
        self._request.sample_count = len(self._exchange.samples)
        return Predictor(self._request, self._schedule)

    def start(self) -> int:
        self._predictor = self._new_predictor()
        self._exchange = Exchange(self._exchange.samples, self._exchange.point_times)
        return self._predictor.refusal

    def rival(self) -> int:
        return self._new_predictor().refusal

    def advance(self) -> bool:
        """One slice. False when there is no more to do."""
        if self._predictor is None:
            return False
        self._predictor.step(1, self._exchange)
        return self._predictor.progress.activity == WORKING

    def finish(self) -> int:
        if self._predictor is None:
            return status.ERROR_MEMORY
        while self.advance():
            pass
        outcome = self._predictor.step(1, self._exchange)
        for state, light in self._exchange.points if outcome >= status.OK else []:
            x, y, z = state.position
            self.said.append(encode("place", x, y, z, light))
        return outcome

    def read(self) -> int:
        result = self._schedule.result
        if result.status >= status.OK:
            self._answer("schedule", result)
            for event in result.events:
                self._answer("event", event)
            for eclipse in result.eclipses:
                self._answer("eclipse", eclipse)
        return result.status

    def blame(self) -> int:
        table = self._predictor.progress.faulty_table if self._predictor else NO_TABLE
        self.said.append(encode("faults", table, self._schedule.result.gravity_fault))
        return status.OK

    def look(self, time: float) -> int:
        self._answer("outlook", Outlook(self._schedule.result, time))
        return self._schedule.result.status

    def light(self, time: float, x: float, y: float, z: float) -> int:
        outcome, fraction = illumination(self._request, time, [x, y, z])
        self.said.append(encode("sunlight", fraction))
        return outcome


class Server:
    def __init__(self) -> None:
        self.bench = _Bench(1, 1)

    def obey(self, line: str) -> list[str]:
        """The lines of the answer."""
        verb, numbers, data = decode(line)
        self.bench.said = []
        if verb == "begin":
            self.bench = _Bench(int(numbers[0]), int(numbers[1]))
        elif verb in QUESTIONS:
            try:
                outcome = getattr(self.bench, verb)(*numbers)
            except Halt as halt:
                outcome = halt.status
            self.bench.said.append(encode("status", outcome))
        else:
            self.bench.set(verb, numbers, data)
        return self.bench.said
