"""Any file of states, read as a receiver's fixes: noisy, and some of them wrong or missing."""

import re

import numpy as np

from predictor.ground import frames
from predictor.ground.mean_elements import MeanElements, Source
from predictor.model.errors import PredictionError
from predictor.model.fixes import FixLog
from predictor.model.names import FilePath
from predictor.model.sources import State
from predictor.readers import orbit_file, state_table
from predictor.readers.common import files
from predictor.readers.common.delimited import Table
from predictor.readers.common.given import Given

_NO_NUMBER = re.compile(r"|[+-]?(nan|inf(inity)?)|-|n/?a|null|none|#\S+", re.IGNORECASE)


def _check_centre(centre: str) -> None:
    if centre != "earth":
        raise PredictionError("fixes must be about the Earth")


def _from_table(table: Table, given: Given) -> FixLog:
    empty_rows = 0

    def has_lock(cells: list[str]) -> bool:
        nonlocal empty_rows
        is_empty = any(map(_NO_NUMBER.fullmatch, cells)) or not "".join(cells).strip("0.,+-eE")
        empty_rows += is_empty
        return not is_empty

    found = state_table.states_in(table, given, has_lock)
    _, times, values, basis, name, _ = found.one(given.object_name)
    _check_centre(basis.centre)
    if values.shape[1] != 6:
        raise PredictionError("fixes need velocities: the table has no columns for vx, vy and vz")
    if basis.frame != "itrf":
        values = frames.states_to_icrf(values, basis.frame, times)
    return FixLog(times, values, basis.frame == "itrf", name, empty_rows)


def _from_source(source: Source) -> FixLog:
    if isinstance(source, MeanElements):
        raise PredictionError("the file holds mean elements, which are not fixes")
    if isinstance(source, State):
        _check_centre(source.centre)
        state = np.hstack([source.position, source.velocity])
        return FixLog(np.array([source.epoch]), state[None], False, source.name)
    for segment in source.segments:
        _check_centre(segment.centre)
    times = np.hstack([segment.times for segment in source.segments])
    states = np.vstack([np.hstack([s.positions, s.velocities]) for s in source.segments])
    return FixLog(times, states, False, source.name)


def read(path: FilePath, given: Given) -> FixLog:
    with files.opened(path) as data:
        found = orbit_file.parse_with(data, given, _from_table)
        return found if isinstance(found, FixLog) else _from_source(found.one(given.object_name))
