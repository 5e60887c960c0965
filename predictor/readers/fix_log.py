"""Any file of states, read as a receiver's fixes: noisy, and some of them wrong or missing."""

import re

from predictor.ground import frames
from predictor.model.errors import PredictionError
from predictor.model.fixes import FixLog, check_centre
from predictor.model.names import FilePath
from predictor.readers import state_table
from predictor.readers.common import files
from predictor.readers.common.delimited import Table
from predictor.readers.common.given import Given
from predictor.readers.recognition import recognise

_NO_NUMBER = re.compile(r"|[+-]?(nan|inf(inity)?)|-|n/?a|null|none|#\S+", re.IGNORECASE)


def _from_table(table: Table, given: Given) -> FixLog:
    empty_rows = 0

    def has_lock(cells: list[str]) -> bool:
        nonlocal empty_rows
        is_empty = any(map(_NO_NUMBER.fullmatch, cells)) or not "".join(cells).strip("0.,+-eE")
        empty_rows += is_empty
        return not is_empty

    found = state_table.states_in(table, given, has_lock)
    _, times, values, basis, name, warnings = found.one(given.object_name)
    check_centre(basis.centre)
    if values.shape[1] != 6:
        raise PredictionError("fixes need velocities: the table has no columns for vx, vy and vz")
    if basis.frame != "itrf":
        values = frames.states_to_icrf(values, basis.frame, times)
    return FixLog(times, values, basis.frame == "itrf", name, empty_rows, tuple(warnings))


def read(path: FilePath, given: Given) -> FixLog:
    with files.opened(path) as data:
        form, content = recognise(data)
        if form is state_table.FORMAT:  # Its rows need not make a trajectory.
            log = _from_table(content, given)
        else:
            log = form.parse(content, given).one(given.object_name)._as_fixes()
    return log._replace(warnings=log.warnings + files.name_warnings(log.name))
