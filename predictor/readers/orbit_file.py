"""From an orbit file of any format to its sources."""

from dataclasses import replace

from predictor.model.errors import PredictionError
from predictor.model.names import FilePath
from predictor.readers.common import files
from predictor.readers.common.contents import Contents, Entry
from predictor.readers.common.given import Given
from predictor.readers.recognition import recognise
from predictor.sources.source import Source


def _contents(data: bytes, given: Given) -> Contents[Source]:
    form, content = recognise(data)
    found = form.parse(content, given)

    def build(own: list[object]) -> Source:
        source = found.build(own)
        if given.mean_motion and not found.takes_mean_motion:
            raise PredictionError("--mean-motion goes only with a TLE or an OMM")
        source.warnings += files.name_warnings(source.name)
        return source

    return replace(found, build=build)


def parse(data: bytes, given: Given) -> Source:
    return _contents(data, given).one(given.object_name)


def entries_of(path: FilePath, given: Given) -> list[Entry[Source]]:
    """Every object of a file. Each is read when it is asked for."""
    with files.opened(path) as data:
        return _contents(data, given).each()


def source_of(entry: Entry[Source]) -> Source:
    """With a name that no other object of its file has."""
    source = entry.read()
    if entry.has_namesake or not source.name:
        source.name = entry.label
    return source


def read(
    path: FilePath,
    *,
    object_name: str | None = None,
    frame: str | None = None,
    centre: str | None = None,
    units: str | None = None,
    time_scale: str | None = None,
    mean_motion: str | None = None,
    spk: FilePath | None = None,
) -> Source:
    """Any orbit file of docs/ground/formats.md. The path "-" is standard input.

    `frame` to `mean_motion` supply what the file does not state. `spk` is the planetary kernel that
    brings a path about the Sun or a barycentre to the Earth.
    """
    with files.opened(path) as data:
        return parse(data, Given(object_name, frame, centre, units, time_scale, mean_motion, spk))
