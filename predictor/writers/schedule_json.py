"""A schedule as JSON."""

import json
from collections.abc import Sequence
from typing import Any

from predictor.model.rows import Eclipse, Event
from predictor.model.schedule import Schedule, with_utc

VERSION = 1
_DECIMALS = {"duration_s": 3, "dark_equivalent_s": 3, "min_illumination": 6}


def _objects(items: Sequence[Event | Eclipse]) -> list[dict[str, Any]]:
    return [
        {k: round(v, _DECIMALS[k]) if k in _DECIMALS else v for k, v in item._asdict().items()}
        | {"start": start, "end": end}
        for item, start, end in with_utc(items)
    ]


def _eclipses(schedule: Schedule) -> list[dict[str, Any]]:
    eclipses = _objects(schedule.eclipses)
    for eclipse, (start, end) in zip(eclipses, schedule.margins_s or (), strict=False):
        eclipse |= {"start_margin_s": round(start, 3), "end_margin_s": round(end, 3)}
    return eclipses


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
        "threshold": schedule.threshold,
        "events": _objects(schedule.events),
        "eclipses": _eclipses(schedule),
    }
    return json.dumps(document, indent=1, allow_nan=False) + "\n"
