"""The report of GMAT's EclipseLocator, written and read."""

import re

from predictor._comparing import Phase
from predictor._errors import PredictionError
from predictor._names import KINDS, choose
from predictor._schedule import Schedule, eclipse_indices, with_utc
from predictor.formats.files import printable
from predictor.formats.given import centre_named
from predictor.formats.text import Lines, at_line
from predictor.ground.timestamps import day_first

_HEADING = (
    f"{'Start Time (UTC)':28}{'Stop Time (UTC)':30}{'Duration (s)':16}{'Occ Body':16}{'Type':12}"
    f"{'Event Number':14}Total Duration (s)"
)
_BODIES = {"earth": "Earth", "moon": "Luna"}
_TIME = r"(\d\d? \w{3} \d{4} [\d:.]+)"
_ROW = re.compile(rf"{_TIME} {_TIME} \S+ (\S+) (\S+) \d+ \S+", re.ASCII)
_COUNT = re.compile(r"number of individual events ?: ?([0-9]{1,9})")
_NONE = "There are no Eclipse events in the time interval"


def _ordinal(number: int) -> str:
    ending = {1: "st", 2: "nd", 3: "rd"}.get(0 if number // 10 % 10 == 1 else number % 10, "th")
    return f"{number}{ending}"


def render(schedule: Schedule) -> str:
    lines = [f"Spacecraft: {printable(schedule.name) or 'Spacecraft'}", ""]
    events, lengths = schedule.events, [eclipse.duration_s for eclipse in schedule.eclipses]
    if not events:
        span = (day_first(time.utc) for time in (schedule.start, schedule.complete_until))
        return "\n".join([*lines, f"{_NONE} {' to '.join(span)}.", ""])
    lines.append(_HEADING)
    for (event, start, end), index in zip(with_utc(events), eclipse_indices(schedule), strict=True):
        lines.append(
            f"{day_first(start):28}{day_first(end):30}{event.duration_s:<#15.11g} "
            f"{_BODIES[event.body]:16}{event.kind.title():12}{index + 1:<14}{lengths[index]:#.11g}"
        )
    lines += [
        "",
        f"Number of individual events : {len(events)}",
        f"Number of total events      : {len(lengths)}",
        f"Maximum duration (s)        :   {max(lengths):#.11g}",
        f"Maximum duration at the {_ordinal(lengths.index(max(lengths)) + 1)} eclipse.",
    ]
    return "\n".join([*lines, ""])


def parse(lines: Lines) -> list[Phase] | None:
    """None if this is no such report. The count at its foot shows that it is whole."""
    tidy = ((number, " ".join(line.split())) for number, line in lines)
    for _, line in tidy:
        if line.lower().startswith(_NONE.lower()):
            return []
        if line.lower().startswith("start time (utc) stop time (utc)"):
            break
    else:
        return None
    phases: list[Phase] = []
    for number, line in tidy:
        with at_line(number):
            if count := _COUNT.fullmatch(line.lower()):
                if int(count[1]) != len(phases):
                    raise PredictionError(
                        f"the report counts {count[1]} events, but lists {len(phases)}"
                    )
                if any(rest.lower().startswith("spacecraft") for _, rest in tidy):
                    raise PredictionError("another report follows this one: part them")
                return phases
            row = _ROW.fullmatch(line)
            if not row:
                raise PredictionError(f"expected an event, not {line[:60]!r}")
            phases.append(
                Phase.of(centre_named(row[3]), choose("type", row[4], KINDS[1:]), row[1], row[2])
            )
    raise PredictionError("the count of events never follows; is the report cut short?")
