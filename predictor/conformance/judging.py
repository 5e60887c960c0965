"""Runs vectors on an implementation, and finds where each first differs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import zip_longest

from predictor.conformance import protocol
from predictor.conformance.dialogue import Breakdown, Dialogue
from predictor.conformance.vectors import LAYERS, REAL, REVISION, Vector
from predictor.definitions.constants import SHADOW_REAL
from predictor.model.errors import Status

LEVELS = ("tolerance", "exact")


@dataclass(frozen=True)
class Verdict:
    vector: str
    difference: str | None  # None if it passed, or was skipped
    lacking: str | None = None  # what the implementation lacks, if it was skipped for that


def _shown(name: str, value: float) -> str:
    if name in ("code", "ephemeris_fault", "gravity_fault", "renewal") and value in list(Status):
        return f"{value} ({Status(int(value)).name})"
    return repr(value)


def _field_difference(found: str, wanted: str, tolerance: dict[str, float] | None) -> str | None:
    verb, numbers, _ = protocol.decode(wanted)
    try:
        found_verb, found_numbers, _ = protocol.decode(found)
    except ValueError as error:
        return f"cannot read {found[:80]!r}: {error}"
    if found_verb != verb:
        extra = f" {_shown('code', found_numbers[0])}" if found_verb == "status" else ""
        return f"{found_verb}{extra} came in its place"
    for (name, kind), got, want in zip(
        protocol.fields_of(verb), found_numbers, numbers, strict=True
    ):
        allowed = tolerance.get(kind) if tolerance else None
        if repr(got) != repr(want) if allowed is None else not abs(got - want) <= allowed:
            text = f"{name} is {_shown(name, got)}, not {_shown(name, want)}"
            if kind != "i":
                text += f": {got - want:+.3g} off, of {allowed or 0:.3g} allowed"
            return text
    return None


def _first_difference(vector: Vector, dialogue: Dialogue, is_exact: bool) -> str | None:
    for number, step in enumerate(vector.steps, 1):
        where = f"step {number} ({step.line.split()[0]})"
        try:
            found, wanted = dialogue.ask(step.line), list(step.answers)
        except Breakdown as error:
            raise Breakdown(f"{where}: {error}") from None
        if step.line == "start" and not is_exact:
            continue  # How early an error is found is free; `finish` repeats it.
        if vector.tolerance is None and not is_exact:
            found, wanted = found[-1:], wanted[-1:]
        seen: Counter[str] = Counter()
        # Both end with their only status line, so a difference comes before either runs out.
        for got, want in zip_longest(found, wanted, fillvalue="status 0"):
            verb = want.split()[0]
            seen[verb] += 1
            difference = _field_difference(got, want, None if is_exact else vector.tolerance)
            if difference:
                return f"{where}, {verb} {seen[verb]}: {difference}"
    return None


def _features(dialogue: Dialogue) -> frozenset[str]:
    """Asks for real sunlight in the first release's words, which every implementation knows."""
    dialogue.ask(protocol.encode("begin", 1, 1))
    dialogue.ask(protocol.encode("request", 0, 1, 0, 0, SHADOW_REAL, 0, 0, 0, 1, 0, 0))
    answer = dialogue.ask(protocol.encode("light", 0, 7000, 0, 0))[-1].split()
    if answer == ["status", str(Status.ERROR_ARGUMENT)]:
        return frozenset()
    real = [] if answer == ["status", str(Status.ERROR_LEFT_OUT)] else [REAL]
    layers = [LAYERS] if f"has {LAYERS}" in dialogue.opening else []
    return frozenset([REVISION, *real, *layers])


def _verdicts(vectors: Sequence[Vector], dialogue: Dialogue, is_exact: bool) -> Iterator[Verdict]:
    features = cache(partial(_features, dialogue))  # Asked once, and only if a vector needs any.
    for vector in vectors:
        if vector.needs and (lacking := vector.needs - features()):
            yield Verdict(vector.name, None, " and ".join(sorted(lacking)))
        else:
            yield Verdict(vector.name, _first_difference(vector, dialogue, is_exact))


def judge(
    vectors: Sequence[Vector], command: Sequence[str], level: str, timeout_s: float
) -> Iterator[Verdict]:
    """After a breakdown the command is started again, but after three in a row it is given up."""
    waiting, breakdowns = list(vectors), 0
    while waiting and breakdowns < 3:
        try:
            with Dialogue(command, timeout_s) as dialogue:
                for verdict in _verdicts(tuple(waiting), dialogue, level == "exact"):
                    breakdowns = 0
                    waiting.pop(0)
                    yield verdict
        except Breakdown as error:
            breakdowns += 1
            yield Verdict(waiting.pop(0).name, str(error))
    for vector in waiting:
        yield Verdict(vector.name, "not run, after three breakdowns in a row")
