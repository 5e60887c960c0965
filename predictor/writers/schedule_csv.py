"""A schedule as CSV: a row for each phase, with the figures of its eclipse."""

import csv
import io

from predictor.model.schedule import Schedule, numbered_phases, with_utc
from predictor.writers.escaping import printable

_HEADINGS = (
    *("object", "eclipse", "body", "kind", "start", "end", "duration_s", "clipped_start"),
    *("clipped_end", "eclipse_duration_s", "eclipse_min_illumination", "eclipse_dark_equivalent_s"),
)
_MARGIN_HEADINGS = ("eclipse_start_margin_s", "eclipse_end_margin_s")


def _as_text(name: str) -> str:
    """A spreadsheet runs a cell that opens like a formula. Some split cells at semicolons."""
    parts = printable(name).split(";")
    return ";".join("'" * part.lstrip(' "').startswith(tuple("=+-@")) + part for part in parts)


def render(schedule: Schedule) -> str:
    name, out = _as_text(schedule.name), io.StringIO()
    events, indices = numbered_phases(schedule)
    if not name.isascii():
        out.write("\ufeff")  # Without the mark, Excel takes UTF-8 for its local code page.
    writer = csv.writer(out, lineterminator="\n")
    margins = schedule.margins_s
    writer.writerow(_HEADINGS if margins is None else _HEADINGS + _MARGIN_HEADINGS)
    for (event, start, end), index in zip(with_utc(events), indices, strict=True):
        eclipse = schedule.eclipses[index]
        writer.writerow(
            [
                *(name, index + 1, event.body, event.kind, start, end, f"{event.duration_s:.3f}"),
                *(str(flag).lower() for flag in (event.clipped_start, event.clipped_end)),
                f"{eclipse.duration_s:.3f}",
                f"{eclipse.min_illumination:.6f}",
                f"{eclipse.dark_equivalent_s:.3f}",
                *(f"{margin:.3f}" for margin in (margins[index] if margins else ())),
            ]
        )
    return out.getvalue()
