"""CCSDS Orbit Ephemeris Messages."""

from collections.abc import Iterator

from predictor.model.errors import PredictionError
from predictor.model.timescales import Time
from predictor.model.timestamps import read_stamp
from predictor.readers.common import kvn
from predictor.readers.common.block import Block
from predictor.readers.common.contents import Contents
from predictor.readers.common.given import Given
from predictor.readers.common.joining import overlaid
from predictor.readers.common.rows import Rows
from predictor.readers.common.samples import (
    STOP_SLACK_S,
    Notes,
    Samples,
    segments_of,
    trajectory_of,
)
from predictor.readers.common.text import Lines, at_line, lines_until
from predictor.sources.trajectory import Trajectory

_KEYWORDS = {
    "START_TIME",
    "STOP_TIME",
    "USEABLE_START_TIME",
    "USEABLE_STOP_TIME",
    "INTERPOLATION",
    "INTERPOLATION_DEGREE",
    "MESSAGE_ID",
    *kvn.METADATA_KEYWORDS,
}


class _Section:
    """One block of metadata and the lines of data under it."""

    def __init__(self, number: int, lines: Lines, header: Block) -> None:
        self.number = number
        created = read_stamp(header.text("CREATION_DATE", ""))
        self.created = created.fields if created else ()
        inner = list(lines_until(lines, number, "META_STOP"))
        self.metadata = kvn.block_of(iter(inner), f"the metadata at line {number}", _KEYWORDS)
        self.rows = Rows()
        self._last_stamp = ""

    def add_sample(self, number: int, line: str) -> None:
        stamp, *fields = line.split()
        if fields and ":" in fields[0]:
            stamp += f" {fields.pop(0)}"
        if len(fields) not in (6, 9):
            raise PredictionError(
                f"line {number}: expected a time and 6 or 9 numbers, not {line[:60]!r}"
            )
        self.rows.add(number, stamp.rstrip("Zz"), fields[:6])
        self._last_stamp = stamp

    def samples(self, given: Given, warnings: list[str]) -> Samples:
        metadata = self.metadata
        basis = kvn.basis_of(metadata, self._last_stamp, given, warnings)
        times = self.rows.times(basis.time_scale)
        if not times.size:
            raise PredictionError(f"line {self.number}: no states follow this metadata")
        self.rows.check_order(times)

        def stated(keyword: str, otherwise: float) -> float:
            return metadata.time(keyword, basis.time_scale) if keyword in metadata else otherwise

        if (promised := stated("STOP_TIME", times[-1])) > times[-1] + STOP_SLACK_S:
            warnings.append(
                f"the states end at {Time(times[-1])}, before their STOP_TIME {promised}"
            )
        usable = stated("USEABLE_START_TIME", times[0]), stated("USEABLE_STOP_TIME", times[-1])
        return Samples(times, self.rows.values(), basis, usable)


def _sections(lines: Lines) -> Iterator[_Section]:
    header, section = Block("an OEM's header", kvn.HEADER_KEYWORDS), None
    for number, line in lines:
        if line.upper() == "META_START":
            section = _Section(number, lines, header)
            yield section
        elif line.upper() == "COVARIANCE_START":
            list(lines_until(lines, number, "COVARIANCE_STOP"))
        elif section:
            section.add_sample(number, line)
        else:
            with at_line(number):
                header.add(number, *kvn.split_pair(line))
    if not section:
        raise PredictionError("the OEM has no META_START, and so no states")


def _trajectory(sections: list[_Section], given: Given) -> Trajectory:
    if all(section.created for section in sections):  # The newest message corrects the others.
        sections.sort(key=lambda section: section.created)
    notes = Notes()
    tables = [section.samples(given, notes.warnings) for section in sections]
    segments = [segment for table in tables for segment in segments_of(table, notes)]
    return trajectory_of(overlaid(segments), kvn.name_in(sections[0].metadata), notes)


def parse(lines: Lines, given: Given) -> Contents[Trajectory]:
    sections = [section for message in kvn.messages(lines, "OEM") for section in _sections(message)]
    identities = [kvn.identity_of(section.metadata) for section in sections]
    return Contents(sections, identities, lambda own: _trajectory(own, given))
