"""The phases in a schedule that was written as JSON."""

from typing import Any

from predictor.model.comparison import Phase
from predictor.model.errors import PredictionError
from predictor.model.names import BODIES, KINDS, choose

VERSION = 1


def phases_in(document: Any) -> list[Phase]:
    if (version := document.get("format_version", VERSION)) != VERSION:
        raise PredictionError(
            f"the format's version is {version!r}, and this release reads {VERSION}"
        )
    if not isinstance(document.get("events"), list):
        raise PredictionError("this JSON has no list of events, so it is not a schedule")
    phases = []
    for number, event in enumerate(document["events"], 1):
        fields: list[Any] = [
            isinstance(event, dict) and event.get(key) for key in ("body", "kind", "start", "end")
        ]
        if not all(isinstance(field, str) for field in fields):
            raise PredictionError(f"event {number} needs a body, kind, start and end, as text")
        body, kind, start, end = fields
        shadow = choose("body", body, BODIES), choose("kind", kind, KINDS[1:])
        phases.append(Phase.of(*shadow, start, end))
    return phases
