"""CCSDS orbit messages of any kind, in KVN or XML.

No package is used, because each refuses real files: `oem` 3 of 14 OEMs, NASA's ISS XML among them,
and `ccsds-ndm` and `ccsds-ndm-py` 2 and 3 of 21 messages. The first two are also slow to import.
"""

from collections.abc import Callable
from itertools import chain

from predictor.model.errors import PredictionError
from predictor.readers import oem, omm, opm
from predictor.readers.common import kvn, ndm_xml
from predictor.readers.common.contents import Contents
from predictor.readers.common.format import TextFormat
from predictor.readers.common.given import Given
from predictor.readers.common.text import Lines
from predictor.sources.source import Source

_MESSAGES: dict[str, Callable[[Lines, Given], Contents[Source]]] = {
    "OPM": opm.parse,
    "OEM": oem.parse,
    "OMM": omm.parse,
}


def _parse(lines: Lines, given: Given) -> Contents[Source]:
    first = next(lines, (0, ""))
    version = kvn.VERSION_LINE.match(first[1])
    if not version or version[1].upper() not in _MESSAGES:
        raise PredictionError("the file holds no CCSDS orbit message: OPM, OEM or OMM")
    return _MESSAGES[version[1].upper()](chain([first], lines), given)


KVN_FORMAT = TextFormat(
    title="CCSDS OPM, OEM or OMM",
    opening=kvn.VERSION_LINE.pattern,
    parse=lambda file, given: _parse(file.lines_from_opening(), given),
)
XML_FORMAT = TextFormat(
    title="",
    opening=r"<(?:\?xml|!|(?:\w+:)?(?:ndm|opm|oem|omm)\b)",
    parse=lambda file, given: _parse(ndm_xml.as_kvn(*file.text_from_opening()), given),
)
