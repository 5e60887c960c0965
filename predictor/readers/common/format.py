"""What a format declares: what it is called, how it is recognised, and how it is read.

Its `title` is listed when a file is not recognised. It is empty if another format's covers it.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from predictor.readers.common.contents import Contents
from predictor.readers.common.delimited import HeaderTest, Table
from predictor.readers.common.given import Given
from predictor.readers.common.text_file import TextFile
from predictor.sources.source import Source


class BinaryFormat(NamedTuple):
    title: str
    signatures: tuple[bytes, ...]  # The file begins with one of them.
    parse: Callable[[bytes, Given], Contents[Source]]


class TextFormat(NamedTuple):
    title: str
    # A pattern for the start of the first line under any title, in either letter case. Those of all
    # formats are joined, so no two may give a group the same name.
    opening: str
    parse: Callable[[TextFile, Given], Contents[Source]]
    mark: re.Pattern[str] | None = None  # If nothing is recognised, it is sought in the whole text.


class TableFormat(NamedTuple):
    title: str
    is_header: HeaderTest
    parse: Callable[[Table, Given], Contents[Source]]


Format = BinaryFormat | TextFormat | TableFormat
