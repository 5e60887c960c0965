"""The phases of a stored schedule: our JSON, or GMAT's report."""

from predictor.model.comparison import Phase
from predictor.model.errors import PredictionError
from predictor.model.names import FilePath
from predictor.readers import gmat_report, schedule_json
from predictor.readers.common import files
from predictor.readers.common.text import numbered_lines


def parse(data: bytes) -> list[Phase]:
    text = files.decode(data)
    if text.lstrip().startswith("{"):
        return schedule_json.phases_in(files.parse_json(text))
    phases = gmat_report.parse(numbered_lines(text))
    if phases is None:
        raise PredictionError(
            "neither a GMAT eclipse report nor a schedule: make one with predict --format json"
        )
    return phases


def read_phases(path: FilePath) -> list[Phase]:
    with files.opened(path) as data:
        return parse(data)
