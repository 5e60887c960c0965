"""Builds the steps of one vector."""

import math

import numpy as np

from predictor import State, Status
from predictor.conformance import protocol, vectors
from predictor.definitions.constants import SHADOW_REAL
from predictor.model.options import Settings
from predictor.prediction.job import Job
from predictor.prediction.span import resolve_span


class Script:
    """A prediction as the product would request it, to be changed before it is played."""

    def __init__(self, name, source, hours=None, start=None, room=(64, 32), **options):
        self.name, self.source, self.room = name, source, room
        self.settings = Settings(**options)
        span = resolve_span(source, start, None, hours, False)
        (run,) = Job(source, *span, self.settings).runs()
        self.request, self.samples = run.request, run.samples
        self.states = b""
        self.points = list(np.linspace(*span, 4))
        self.questions = [("start",), ("finish",), ("read",)]
        self.is_anchored = False
        self.is_revised = False  # whether it asks what a port of the first release cannot know
        self.time_s = 0.01  # None if the numbers belong to this algorithm alone

    def changed(self, **fields):
        for name, value in fields.items():
            assert hasattr(self.request, name) != hasattr(self, name)
            setattr(self.request if hasattr(self.request, name) else self, name, value)
        return self

    def needs(self, answers):
        is_real = self.request.shadow == SHADOW_REAL
        is_too_low = any(answer.get("code") == Status.WARNING_TOO_LOW for answer in answers)
        is_revised = self.is_revised or is_real or is_too_low or self.request.threshold
        return [vectors.REVISION] * bool(is_revised) + [vectors.REAL] * is_real

    def commands(self):
        request, state = self.request, self.request.state
        yield ("begin", *self.room)
        for slot, table in enumerate((request.ephemeris, request.gravity, self.states)):
            if table:
                yield ("table", slot, table)
        yield ("request", *(getattr(request, name) for name, _ in protocol.fields_of("request")))
        if request.threshold:
            yield ("threshold", request.threshold)
        if request.require_gravity and not request.require_ephemeris:
            yield ("require", True)
        if isinstance(self.source, State):
            yield ("state", state.time, *state.position, *state.velocity)
        for burn in request.burns:
            yield ("burn", burn.time, *burn.delta_v, burn.frame)
        for (time, position, velocity), starts in [] if self.states else self.samples.tolist():
            yield ("sample", time, *position, *velocity, starts)
        yield from (("point", time) for time in self.points)
        yield from self.questions


def as_object(line, tables):
    """A line of the protocol as it is stored. `tables` gains any that is new."""
    verb, numbers, data = protocol.decode(line)
    item = {"verb": verb}
    for (name, kind), number in zip(protocol.fields_of(verb), numbers, strict=True):
        if kind == "b":
            item[name] = tables.setdefault(data.hex(), f"table {len(tables) + 1}")
        else:
            item[name] = number if math.isfinite(number) else str(number)
    return item
