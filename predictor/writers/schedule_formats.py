"""The formats of a schedule, and of a file of many, which is written a schedule at a time."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from predictor.model.schedule import Schedule
from predictor.writers import gmat_report, schedule_csv, schedule_json, schedule_table

Render = Callable[[Schedule], str]


class Format(NamedTuple):
    render: Render
    # For a file of many. Its opening may depend on the names of all the objects.
    render_one_of_many: Render
    opening: Callable[[Iterable[str]], str] = lambda _: ""
    between: str = "\n"
    closing: str = ""


FORMATS = {
    "table": Format(schedule_table.render, schedule_table.render),
    "json": Format(schedule_json.render, schedule_json.render, lambda _: "[\n", ",\n", "]\n"),
    "csv": Format(schedule_csv.render, schedule_csv.rows, schedule_csv.heading, between=""),
    "gmat": Format(gmat_report.render, gmat_report.render),
}
