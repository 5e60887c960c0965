"""A CSV file or GMAT report of states."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from predictor.model.errors import PredictionError
from predictor.model.timescales import Floats
from predictor.model.timestamps import day_count, read_stamp, scale_in
from predictor.readers import gmat_columns, state_columns
from predictor.readers.common import objects
from predictor.readers.common.contents import Contents
from predictor.readers.common.delimited import Table
from predictor.readers.common.format import TableFormat
from predictor.readers.common.given import UNITS, Basis, Given
from predictor.readers.common.joining import source_of
from predictor.readers.common.objects import Identity
from predictor.readers.common.rows import Rows
from predictor.readers.common.samples import Notes, Samples
from predictor.readers.state_columns import Columns
from predictor.sources.state import State
from predictor.sources.trajectory import Trajectory

RowTest = Callable[[list[str]], bool]  # It is given the cells of the state.
_Cells = Iterable[tuple[int, list[str]]]
_Group = tuple[Identity, Rows]

_A1_AHEAD_OF_TAI = 0.0343817
_GMAT_DAY_ZERO = 2430000
_FEWEST_COUNTED_ROWS = 3  # Two rising ids are as likely two objects.
# Five whole digits are too few for any other form of time.
_BARE_MJD = re.compile(r"\d{5}(?:[.,]\d*)?|\d[.,]\d*[EeDd]\+?0*4")


class States(NamedTuple):
    """One object's rows, as they come, with values in km and km/s."""

    rows: Rows
    times: Floats
    values: Floats
    basis: Basis
    name: str
    warnings: list[str]


def _is_header(cells: Sequence[str]) -> bool:
    return gmat_columns.is_header(cells) or state_columns.is_header(cells)


def _stamp(cell: str, form: str) -> str:
    if form == "gmat-mjd" and (count := day_count(cell)):
        return f"{count[0] + _GMAT_DAY_ZERO}.{count[1]}"
    if form == "mjd" and (_BARE_MJD.fullmatch(cell) or not read_stamp(cell)):
        return f"MJD {cell}"
    return cell


def _counts_rows(found: dict[Identity, Rows], wanted: str | None) -> bool:
    """Whether a column that is headed "id" only numbers the rows of a trajectory."""
    ids = [identity.designator for identity in found]
    are_whole = all(re.fullmatch(r"[0-9]{1,18}", k) for k in ids)
    if len(ids) < _FEWEST_COUNTED_ROWS or wanted in ids or not are_whole:
        return False
    stamps = [stamp for rows in found.values() for stamp in rows.stamps]
    is_rising = all(a < b for a, b in pairwise(map(int, ids)))
    return is_rising and len(ids) == len(stamps) == len(set(stamps))


def _rows_by_object(
    table: Table, lines: _Cells, columns: Columns, is_wanted: RowTest
) -> dict[Identity, Rows]:
    found: dict[tuple[str, ...], Rows] = defaultdict(lambda: Rows(len(columns.axes)))
    for number, cells in lines:
        fields = [table.decimal(number, cells[axis]) for axis in columns.axes]
        if is_wanted(fields):
            rows = found[tuple("" if k is None else cells[k] for k in columns.identifiers)]
            rows.add(number, _stamp(cells[columns.time], columns.time_form), fields)
    if not found:
        raise PredictionError("the table has no rows with a state")
    return {Identity(a or columns.name, b, c): rows for (a, b, c), rows in found.items()}


def _states(own: list[_Group], columns: Columns, given: Given, warnings: list[str]) -> States:
    name = max(who.name for who, _ in own) or own[0][0].number or own[0][0].designator
    rows = Rows.merged([rows for _, rows in own])
    is_a1 = columns.time_scale == "A1"
    scale = "TAI" if is_a1 else columns.time_scale
    unit = columns.units[0] if all(columns.units) or given.units else None
    if not (scale or given.time_scale or read_stamp(rows.stamps[0])):
        rows.times("UTC")  # It names the cell, which is a better cause than the want of a scale.
    basis = given.settle(columns.frame, columns.centre, unit, scale or scale_in(rows.stamps[0]))
    factors = [UNITS[unit or basis.units][k // 3] for k, unit in enumerate(columns.units)]
    times = rows.times(basis.time_scale) - _A1_AHEAD_OF_TAI * is_a1
    return States(rows, times, rows.values(factors), basis, name, warnings)


def _side_by_side(table: Table, given: Given, is_wanted: RowTest) -> Contents[States]:
    """GMAT gives each spacecraft its own columns."""
    axes, identities = gmat_columns.axes_in(table.header)
    lines = table.rows() if objects.are_one(identities) else list(table.rows())

    def build(own: list[gmat_columns.Axis]) -> States:
        warnings: list[str] = []
        columns = gmat_columns.columns_of(table.header, own, warnings)
        groups = _rows_by_object(table, lines, columns, is_wanted)
        return _states(list(groups.items()), columns, given, warnings)

    return Contents(axes, identities, build)


def states_in(table: Table, given: Given, is_wanted: RowTest) -> Contents[States]:
    if gmat_columns.is_header(table.header):
        return _side_by_side(table, given, is_wanted)
    if table.label and not state_columns.time_columns(table.header):
        table.head_the_labels()
    columns = state_columns.columns_of(table.header, given)
    by_object = _rows_by_object(table, table.rows(), columns, is_wanted)
    is_counted = _counts_rows(by_object, given.object_name)
    identities = [who._replace(designator="") if is_counted else who for who in by_object]
    groups = list(zip(identities, by_object.values(), strict=True))
    return Contents(groups, identities, lambda own: _states(own, columns, given, []))


def _parse(table: Table, given: Given) -> Contents[State | Trajectory]:
    found = states_in(table, given, lambda _: True)

    def build(own: list[Any]) -> State | Trajectory:
        rows, times, values, basis, name, warnings = found.build(own)
        return source_of([Samples(*rows.in_order(times, values), basis)], name, Notes(warnings))

    return Contents(found.items, found.identities, build)


FORMAT = TableFormat(
    title="a table with columns for time, x, y and z", is_header=_is_header, parse=_parse
)
