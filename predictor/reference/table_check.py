"""A whole table, checked by the same code that a prediction reads it with."""

from ..definitions import status
from .ephemeris_cache import check_ephemeris
from .gravity import is_possible_field
from .halt import Halt
from .table import EPHEMERIS, GRAVITY, Table


def check_table(data: bytes) -> None:
    table = Table(data)
    for index in range(table.record_count):
        values = table.record(index)
        if table.kind == EPHEMERIS:
            check_ephemeris(data, table.record_start(index))
        if table.kind == GRAVITY and not is_possible_field(table, values):
            raise Halt(status.ERROR_TABLE_CONTENT)
