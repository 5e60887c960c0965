"""The rows of any table of states, with the lines that they came from."""

from array import array
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from predictor.model.errors import PredictionError, Status
from predictor.model.timescales import BadTime, Floats, parse_times
from predictor.readers.common.text import LARGEST, on_line, parse_number


class Rows:
    """A time as text, and `width` numbers: a position, or that and a velocity."""

    def __init__(self, width: int = 6) -> None:
        self.width = width
        self.line_numbers = array("L")
        self.stamps: list[str] = []
        self._values = array("d")

    @staticmethod
    def merged(parts: Sequence["Rows"]) -> "Rows":
        """In the order of their lines."""
        if len(parts) == 1:
            return parts[0]
        rows = Rows(width := parts[0].width)
        places = [
            (n, p, k) for p, part in enumerate(parts) for k, n in enumerate(part.line_numbers)
        ]
        for number, p, k in sorted(places):
            rows.line_numbers.append(number)
            rows.stamps.append(parts[p].stamps[k])
            rows._values.extend(parts[p]._values[k * width : (k + 1) * width])
        return rows

    def add(self, number: int, stamp: str, fields: Sequence[str]) -> None:
        try:
            self._values.extend(map(parse_number, fields))
        except PredictionError as error:
            raise on_line(number, error) from error
        self.stamps.append(stamp)
        self.line_numbers.append(number)

    def fault(self, index: int, cause: str, status: Status | None = None) -> PredictionError:
        return on_line(self.line_numbers[index], PredictionError(cause, status))

    def times(self, scale: str, prefix: str = "") -> Floats:
        try:
            return parse_times([prefix + stamp for stamp in self.stamps], scale)
        except BadTime as error:
            raise self.fault(error.index, str(error)) from error

    def counts(self) -> Floats:
        """The times, where each is a plain number."""
        counts = np.empty(len(self.stamps))
        for index, stamp in enumerate(self.stamps):
            try:
                counts[index] = parse_number(stamp)
            except PredictionError as error:
                raise self.fault(index, str(error), error.status) from error
        return np.clip(counts, -LARGEST, LARGEST)

    def values(self, factors: ArrayLike = 1.0) -> Floats:
        values = np.array(self._values).reshape(-1, self.width)
        huge = np.flatnonzero((np.abs(values) > LARGEST).any(1))
        if huge.size:
            raise self.fault(huge[0], "a number is far too large", Status.ERROR_OUT_OF_RANGE)
        return np.asarray(values * factors)

    def check_order(self, times: Floats) -> None:
        backward = np.flatnonzero(np.diff(times) < 0)
        if backward.size:
            raise self.fault(backward[0] + 1, "the time goes backward", Status.ERROR_TIME_ORDER)

    def in_order(self, times: Floats, values: Floats) -> tuple[Floats, Floats]:
        """A table may run backward, but not both ways."""
        if not times.size:
            raise PredictionError("the table has no rows")
        if (np.diff(times) <= 0).all():
            return times[::-1], values[::-1]
        self.check_order(times)
        return times, values
