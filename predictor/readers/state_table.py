"""A CSV file or GMAT report of states."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from predictor.model.errors import PredictionError
from predictor.model.sources import State, Trajectory
from predictor.model.timescales import Floats
from predictor.model.timestamps import day_count, read_stamp, scale_in
from predictor.readers import gmat_columns, state_columns
from predictor.readers.common import objects
from predictor.readers.common.delimited import Table
from predictor.readers.common.given import UNITS, Basis, Given
from predictor.readers.common.joining import source_of
from predictor.readers.common.objects import Identity
from predictor.readers.common.rows import Rows
from predictor.readers.common.samples import Notes, Samples
from predictor.readers.state_columns import Columns

RowTest = Callable[[list[str]], bool]  # It is given the cells of the state.

_A1_AHEAD_OF_TAI = 0.0343817
_GMAT_DAY_ZERO = 2430000


class States(NamedTuple):
    """One object's rows, as they come, with values in km and km/s."""

    rows: Rows
    times: Floats
    values: Floats
    basis: Basis
    name: str
    warnings: list[str]


def is_header(cells: Sequence[str]) -> bool:
    return gmat_columns.is_header(cells) or state_columns.is_header(cells)


def _stamp(cell: str, form: str) -> str:
    if form == "gmat-mjd" and (count := day_count(cell)):
        return f"{count[0] + _GMAT_DAY_ZERO}.{count[1]}"
    return f"MJD {cell}" if form == "mjd" and not read_stamp(cell) else cell


def _counts_rows(found: dict[Identity, Rows], wanted: str | None) -> bool:
    """Whether a column that is headed "id" only numbers the rows of a trajectory."""
    ids = [identity.designator for identity in found]
    if len(ids) < 3 or wanted in ids or not all(re.fullmatch(r"[0-9]{1,18}", k) for k in ids):
        return False
    stamps = [stamp for rows in found.values() for stamp in rows.stamps]
    is_rising = all(a < b for a, b in pairwise(map(int, ids)))
    return is_rising and len(ids) == len(stamps) == len(set(stamps))


def _rows_by_object(table: Table, columns: Columns, is_wanted: RowTest) -> dict[Identity, Rows]:
    found: dict[tuple[str, ...], Rows] = defaultdict(lambda: Rows(len(columns.axes)))
    for number, cells in table.rows():
        fields = [table.decimal(number, cells[axis]) for axis in columns.axes]
        if is_wanted(fields):
            rows = found[tuple("" if k is None else cells[k] for k in columns.identifiers)]
            rows.add(number, _stamp(cells[columns.time], columns.time_form), fields)
    if not found:
        raise PredictionError("the table has no rows with a state")
    return {Identity(a or columns.name, b, c): rows for (a, b, c), rows in found.items()}


def _one_object(by_object: dict[Identity, Rows], given: Given) -> tuple[Rows, str]:
    """Its rows, and its name."""
    is_counted = _counts_rows(by_object, given.object_name)
    groups = [
        (who._replace(designator="") if is_counted else who, rows)
        for who, rows in by_object.items()
    ]
    chosen = objects.choose(groups, lambda group: group[0], given.object_name)
    name = max(who.name for who, _ in chosen) or chosen[0][0].number or chosen[0][0].designator
    return Rows.merged([rows for _, rows in chosen]), name


def _columns(table: Table, given: Given, warnings: list[str]) -> Columns:
    if gmat_columns.is_header(table.header):
        return gmat_columns.columns_of(table.header, given, warnings)
    if table.label and not state_columns.time_columns(table.header):
        table.head_the_labels()
    return state_columns.columns_of(table.header, given)


def read_states(table: Table, given: Given, is_wanted: RowTest) -> States:
    warnings: list[str] = []
    columns = _columns(table, given, warnings)
    rows, name = _one_object(_rows_by_object(table, columns, is_wanted), given)
    is_a1 = columns.time_scale == "A1"
    scale = "TAI" if is_a1 else columns.time_scale
    unit = columns.units[0] if all(columns.units) or given.units else None
    if not (scale or given.time_scale or read_stamp(rows.stamps[0])):
        rows.times("UTC")  # It names the cell, which is a better cause than the want of a scale.
    basis = given.settle(columns.frame, columns.centre, unit, scale or scale_in(rows.stamps[0]))
    factors = [UNITS[unit or basis.units][k // 3] for k, unit in enumerate(columns.units)]
    times = rows.times(basis.time_scale) - _A1_AHEAD_OF_TAI * is_a1
    return States(rows, times, rows.values(factors), basis, name, warnings)


def parse(table: Table, given: Given) -> State | Trajectory:
    rows, times, values, basis, name, warnings = read_states(table, given, lambda _: True)
    return source_of([Samples(*rows.in_order(times, values), basis)], name, Notes(warnings))
