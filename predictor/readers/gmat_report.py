"""The phases in a report of GMAT's EclipseLocator."""

import re

from predictor.model.comparison import Phase
from predictor.model.errors import PredictionError
from predictor.model.names import KINDS, body_name, choose
from predictor.readers.common.given import centre_named
from predictor.readers.common.text import Lines, at_line

_TIME = r"(\d\d? \w{3} \d{4} [\d:.]+)"
_ROW = re.compile(rf"{_TIME} {_TIME} \S+ (\S+) (\S+) \d+ \S+", re.ASCII)
_COUNT = re.compile(r"number of individual events ?: ?([0-9]{1,9})")
_HEADINGS = "start time (utc) stop time (utc)"
_NONE = "there are no eclipse events in the time interval"


def _check_last(rest: Lines) -> None:
    if any(line.lower().startswith(("spacecraft", _HEADINGS)) for _, line in rest):
        raise PredictionError("another report follows this one: part them")


def parse(lines: Lines) -> list[Phase] | None:
    """None if this is no such report. The count at its foot shows that it is whole."""
    tidy = ((number, " ".join(line.split())) for number, line in lines)
    for _, line in tidy:
        if line.lower().startswith(_NONE):
            _check_last(tidy)
            return []
        if line.lower().startswith(_HEADINGS):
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
                _check_last(tidy)
                return phases
            row = _ROW.fullmatch(line)
            if not row:
                raise PredictionError(f"expected an event, not {line[:60]!r}")
            body, kind = body_name(centre_named(row[3])), choose("type", row[4], KINDS[1:])
            phases.append(Phase.of(body, kind, row[1], row[2]))
    raise PredictionError("the count of events never follows; is the report cut short?")
