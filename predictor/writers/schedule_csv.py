"""A schedule as CSV: a row for each phase, with the figures of its eclipse."""

import csv
import io
from collections.abc import Iterable

from predictor.model.schedule import Schedule, edges_as_utc, numbered_phase_array
from predictor.writers.escaping import printable

_HEADINGS = (
    *("object", "eclipse", "body", "kind", "start", "end", "duration_s", "clipped_start"),
    *("clipped_end", "eclipse_duration_s", "eclipse_min_illumination", "eclipse_dark_equivalent_s"),
)
_MARGIN_HEADINGS = ("eclipse_start_margin_s", "eclipse_end_margin_s")
_FLAGS = ("false", "true")


def _as_text(name: str) -> str:
    """A spreadsheet runs a cell that opens like a formula. Some split cells at semicolons."""
    parts = printable(name).split(";")
    return ";".join("'" * part.lstrip(' "').startswith(tuple("=+-@")) + part for part in parts)


def heading(names: Iterable[str], has_margins: bool = False) -> str:
    # Without the mark, Excel takes UTF-8 for its local code page.
    mark = "" if all(printable(name).isascii() for name in names) else "\ufeff"
    return mark + ",".join(_HEADINGS + _MARGIN_HEADINGS * has_margins) + "\n"


def _cell(text: str) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow([text, ""])  # An empty cell alone would be quoted.
    return line.getvalue().removesuffix(",")


def rows(schedule: Schedule) -> str:
    """The name is the only cell that can need quotes."""
    name = _cell(_as_text(schedule.name))
    wholes = [
        f"{length:.3f},{least:.6f},{dark:.3f}"
        for _, _, length, least, dark, _, _ in schedule.eclipse_array.tolist()
    ]
    for index, (start_s, end_s) in enumerate(schedule.margins_s or ()):
        wholes[index] += f",{start_s:.3f},{end_s:.3f}"
    phases, indices = numbered_phase_array(schedule)
    starts, ends = edges_as_utc(phases["start"].tolist(), phases["end"].tolist())
    return "".join(
        [
            f"{name},{index + 1},{body},{kind},{start},{end},{length:.3f},{_FLAGS[cut_start]},"
            f"{_FLAGS[cut_end]},{wholes[index]}\n"
            for (body, kind, _, _, length, cut_start, cut_end), index, start, end in zip(
                phases.tolist(), indices, starts, ends, strict=True
            )
        ]
    )


def render(schedule: Schedule) -> str:
    return heading([schedule.name], schedule.margins_s is not None) + rows(schedule)
