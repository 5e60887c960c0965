"""Several schedules in one file, which is written a schedule at a time."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from predictor.model.schedule import Schedule
from predictor.writers import gmat_report, schedule_csv, schedule_json, schedule_table


class Layout(NamedTuple):
    opening: str
    render: Callable[[Schedule], str]
    between: str
    closing: str


def layout_of(form: str, names: Iterable[str]) -> Layout:
    match form:
        case "csv":
            return Layout(schedule_csv.heading(names), schedule_csv.rows, "", "")
        case "json":
            return Layout("[\n", schedule_json.render, ",\n", "]\n")
        case "gmat":
            return Layout("", gmat_report.render, "\n", "")
        case _:
            return Layout("", schedule_table.render, "\n", "")
