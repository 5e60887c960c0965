"""The core's instructions on a Cortex-M, counted by QEMU."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product

from predictor.c_build.toolchains import Toolchain
from predictor.conformance import protocol
from predictor.conformance.dialogue import Breakdown, Dialogue
from predictor.conformance.targets import whole_runner
from predictor.conformance.vectors import LAYERS, Vector
from predictor.definitions.constants import (
    MOTION_FULL,
    MOTION_KEPLER,
    SHADOW_ELLIPSOID,
    SHADOW_REAL,
)
from predictor.ground import packing
from predictor.model.errors import PredictionError
from predictor.model.options import DEFAULT_DEGREE
from predictor.model.timescales import DAY

# An instruction then takes 128 ns, or 3.2 ticks of the 25 MHz timer, so ticks round to a count.
COUNTING = ("-icount", "shift=7")
TICKS_PER_INSTRUCTION = 3.2


@dataclass(frozen=True)
class Cost:
    """In instructions, with one slice to each call of ecl_step."""

    name: str
    calls: int
    worst: int
    total: int


@dataclass(frozen=True)
class Effort:
    worst_default: Cost
    worst_two_body: Cost
    worst_of_all: Cost
    worst_of_layers: Cost
    worst_illumination: Cost
    day_default: Cost
    day_two_body: Cost
    day_real: Cost
    day_two_body_real: Cost


def _cost(dialogue: Dialogue, name: str, lines: Iterable[str]) -> Cost:
    for line in lines:
        dialogue.ask(line)
    calls, worst, total = protocol.decode(dialogue.ask("cost")[0])[1]
    return Cost(name, int(calls), *(round(t / TICKS_PER_INSTRUCTION) for t in (worst, total)))


def _without(vector: Vector, *verbs: str) -> Iterable[str]:
    return (step.line for step in vector.steps if step.line.split()[0] not in verbs)


def _forces(vector: Vector) -> tuple[int, int]:
    """The motion, and the gravity field's degree."""
    motion = degree = 0
    for verb, numbers, data in (protocol.decode(step.line) for step in vector.steps):
        if verb == "request":
            motion = int(numbers[3])
        if verb == "table" and numbers[0] == 1:
            degree = packing.degree_of(data)
    return motion, degree


def _whole_day(vector: Vector, motion: int, shadow: int) -> Iterable[str]:
    for step in vector.steps:
        verb, numbers, _ = protocol.decode(step.line)
        if verb == "request":
            start, _, centre, _, _, *rest = numbers
            yield protocol.encode(verb, start, start + DAY, centre, motion, shadow, *rest)
        elif verb != "point":
            yield step.line


def measure(chain: Toolchain, vectors: list[Vector]) -> Effort:
    (low,) = (vector for vector in vectors if vector.name == "Earth 8x8")
    try:
        with Dialogue(chain.command(whole_runner(chain), *COUNTING), 300) as dialogue:
            costs = [
                (*_forces(vector), _cost(dialogue, vector.name, _without(vector, "light")))
                for vector in vectors
                if LAYERS not in vector.needs
            ]
            lights = [
                _cost(dialogue, vector.name, _without(vector, "start", "finish"))
                for vector in vectors
                if any(step.line.startswith("light ") for step in vector.steps)
            ]
            layers = [
                _cost(dialogue, vector.name, (s.line for s in vector.steps))
                for vector in vectors
                if LAYERS in vector.needs
            ]
            days = []
            for shadow, motion in product(
                (SHADOW_ELLIPSOID, SHADOW_REAL), (MOTION_FULL, MOTION_KEPLER)
            ):
                days.append(_cost(dialogue, "low orbit", _whole_day(low, motion, shadow)))
                if dialogue.ask("read")[-1] != "status 0":
                    raise Breakdown("the day's prediction was not whole")
    except Breakdown as error:
        raise PredictionError(f"the emulated run failed: {error}") from error
    groups = (
        [cost for _, degree, cost in costs if degree <= DEFAULT_DEGREE] + days,
        [cost for motion, _, cost in costs if motion == MOTION_KEPLER] + days[1::2],
        [cost for _, _, cost in costs] + days,
        layers,
        lights,
    )
    return Effort(*(max(group, key=lambda cost: cost.worst) for group in groups), *days)
