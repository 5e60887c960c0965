"""A schedule's events and eclipses, as named tuples and as arrays with the same fields."""

import sys
from itertools import repeat
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from predictor.model.names import BODIES, KINDS
from predictor.model.timescales import Time

Records = NDArray[np.void]


class Event(NamedTuple):
    """One phase of one body's shadow. A clipped edge is a limit of the prediction."""

    body: str
    kind: str
    start: Time
    end: Time
    duration_s: float
    clipped_start: bool
    clipped_end: bool


class Eclipse(NamedTuple):
    """All the phases of both bodies that touch; or, with a threshold, a time with less light."""

    start: Time
    end: Time
    duration_s: float
    min_illumination: float
    dark_equivalent_s: float
    clipped_start: bool
    clipped_end: bool


Row = TypeVar("Row", Event, Eclipse)

_WORDS = {"body": np.array(BODIES), "kind": np.array(KINDS)}
DTYPES = {
    row: np.dtype(
        [
            (name, _WORDS[name].dtype if kind is str else bool if kind is bool else float)
            for name, kind in row.__annotations__.items()
        ],
        align=True,
    )
    for row in (Event, Eclipse)
}


def _array_of(row_type: type[Row], records: Records) -> Records:
    """From the core's records, which have numbers for the words, and no duration."""
    array = np.zeros(len(records), DTYPES[row_type])
    for name in records.dtype.names or ():
        array[name] = _WORDS[name][records[name]] if name in _WORDS else records[name]
    array["duration_s"] = records["end"] - records["start"]
    return array


def _rows_of(row_type: type[Row], array: Records) -> tuple[Row, ...]:
    """A column at a time, with no Python code run for each row: there can be millions."""
    columns: dict[str, Any] = {name: array[name].tolist() for name in row_type._fields}
    for name, column in columns.items():
        if name in ("start", "end"):
            columns[name] = map(Time, column)
        elif name in _WORDS:
            columns[name] = map(sys.intern, column)
    return tuple(map(tuple.__new__, repeat(row_type), zip(*columns.values(), strict=True)))


class _Field(Generic[Row]):
    """A field that takes rows or the core's records, and makes the rest on first use."""

    def __init__(self, row_type: type[Row]) -> None:
        self._row_type: type[Row] = row_type

    def __set_name__(self, owner: type, name: str) -> None:
        self._name, self._array_name = name, f"_{name}"

    def __set__(self, holder: object, value: tuple[Row, ...] | Records) -> None:
        vars(holder)[self._array_name if isinstance(value, np.ndarray) else self._name] = value

    def __get__(self, holder: object, owner: type) -> tuple[Row, ...]:
        if holder is None:
            raise AttributeError(self._name)  # So the field has no default.
        held = vars(holder)
        if self._name not in held:
            held[self._name] = _rows_of(self._row_type, self.array(holder))
        rows: tuple[Row, ...] = held[self._name]
        return rows

    def array(self, holder: object) -> Records:
        held = vars(holder)
        if self._array_name not in held:
            held[self._array_name] = np.array(list(held[self._name]), DTYPES[self._row_type])
        if held[self._array_name].dtype != DTYPES[self._row_type]:
            held[self._array_name] = _array_of(self._row_type, held[self._array_name])
        array: Records = held[self._array_name]
        array.flags.writeable = False
        return array


_EVENTS, _ECLIPSES = _Field(Event), _Field(Eclipse)


class WithRows:
    """For a dataclass with these two fields. Rows take time to make, and arrays almost none."""

    events: Any = _EVENTS
    eclipses: Any = _ECLIPSES

    @property
    def event_array(self) -> Records:
        return _EVENTS.array(self)

    @property
    def eclipse_array(self) -> Records:
        return _ECLIPSES.array(self)
