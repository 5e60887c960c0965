"""A CSV file or GMAT report of states."""

import re
from collections import defaultdict
from collections.abc import Callable

from predictor.model.errors import PredictionError
from predictor.model.sources import State, Trajectory
from predictor.model.timescales import Floats
from predictor.readers.common.delimited import Table
from predictor.readers.common.given import UNITS, Basis, Given
from predictor.readers.common.samples import Rows, source_of
from predictor.readers.state_columns import Columns, columns_of

RowTest = Callable[[list[str]], bool]  # It is given the cells of the state.

_A1_AHEAD_OF_TAI = 0.0343817
_GMAT_DAY_ZERO = 2430000
_ZONE = re.compile(r":\d\d(?:[.,]\d*)?(?:Z|[+-]\d\d:?\d\d)$", re.IGNORECASE)


def _stamp(cell: str, form: str) -> str:
    if count := re.fullmatch(r"([0-9]{1,7})(?:[.,]([0-9]*))?", cell):
        days = int(count[1]) + _GMAT_DAY_ZERO * (form == "gmat-mjd")
        return f"{'MJD ' * (form == 'mjd')}{days}.{count[2] or 0}"
    return cell


def _rows_by_object(table: Table, columns: Columns, is_wanted: RowTest) -> dict[str, Rows]:
    found: dict[str, Rows] = defaultdict(lambda: Rows(len(columns.axes)))
    for number, cells in table.rows():
        fields = [table.decimal(number, cells[axis]) for axis in columns.axes]
        if is_wanted(fields):
            rows = found[columns.name if columns.object is None else cells[columns.object]]
            rows.add(number, _stamp(cells[columns.time], columns.time_form), fields)
    if not found:
        raise PredictionError("the table has no rows with a state")
    return found


def read_rows(
    table: Table, given: Given, is_wanted: RowTest
) -> tuple[Rows, Floats, Floats, Basis, str]:
    """One object's rows; their times, and values in km and km/s; their basis; and its name."""
    columns = columns_of(table.header, given)
    by_object = _rows_by_object(table, columns, is_wanted)
    (name,) = given.choose(list(by_object), lambda name: [name])[:1]
    rows, is_a1 = by_object[name], columns.time_scale == "A1"
    scale = "TAI" if is_a1 else columns.time_scale
    if not (scale or given.time_scale) and _ZONE.search(rows.stamps[0]):
        scale = "UTC"
    unit = columns.units[0] if all(columns.units) or given.units else None
    basis = given.settle(columns.frame, columns.centre, unit, scale)
    factors = [UNITS[unit or basis.units][k // 3] for k, unit in enumerate(columns.units)]
    times = rows.times(basis.time_scale) - _A1_AHEAD_OF_TAI * is_a1
    return rows, times, rows.values(factors), basis, name


def parse(table: Table, given: Given) -> State | Trajectory:
    return source_of(*read_rows(table, given, lambda _: True))
