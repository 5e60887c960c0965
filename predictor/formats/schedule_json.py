"""A schedule as JSON."""

import json
from collections.abc import Sequence
from typing import Any

from predictor._comparing import Phase
from predictor._errors import PredictionError
from predictor._names import BODIES, KINDS, choose
from predictor._schedule import Eclipse, Event, Schedule, with_utc

VERSION = 1
_DECIMALS = {"duration_s": 3, "dark_equivalent_s": 3, "min_illumination": 6}


def _objects(items: Sequence[Event | Eclipse]) -> list[dict[str, Any]]:
    return [
        {k: round(v, _DECIMALS[k]) if k in _DECIMALS else v for k, v in item._asdict().items()}
        | {"start": start, "end": end}
        for item, start, end in with_utc(items)
    ]


def render(schedule: Schedule) -> str:
    document = {
        "format_version": VERSION,
        "object": schedule.name,
        "start": schedule.start.utc,
        "stop": schedule.stop.utc,
        "complete_until": schedule.complete_until.utc,
        "status": schedule.status.name.lower(),
        "warnings": schedule.warnings,
        "gaps": [{"start": start.utc, "end": end.utc} for start, end in schedule.gaps],
        "step_s": schedule.step_s,
        "events": _objects(schedule.events),
        "eclipses": _objects(schedule.eclipses),
    }
    return json.dumps(document, indent=1, allow_nan=False) + "\n"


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
