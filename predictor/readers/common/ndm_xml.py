"""CCSDS messages in XML (CCSDS 505.0), turned into the lines that they would have in KVN."""

import re
from itertools import pairwise
from xml.parsers import expat

from predictor.model.errors import PredictionError
from predictor.readers.common import kvn
from predictor.readers.common.block import Block
from predictor.readers.common.text import Lines, on_line

MOST_NESTING = 32
_CHUNK = 2**20
_DECLARATION = re.compile(r"<\?xml\s")
_MESSAGES = ("OPM", "OEM", "OMM")
_IN_A_SAMPLE = {"EPOCH", *kvn.AXES, "X_DDOT", "Y_DDOT", "Z_DDOT"}
_PASSED_OVER = {"COMMENT", "COVARIANCEMATRIX", "USERDEFINEDPARAMETERS"}
_GROUPS = {
    *("HEADER", "BODY", "SEGMENT", "METADATA", "DATA", "STATEVECTOR", "KEPLERIANELEMENTS"),
    *("SPACECRAFTPARAMETERS", "MANEUVERPARAMETERS", "MEANELEMENTS", "TLEPARAMETERS"),
}


class _Translator:
    def __init__(self, lines_above: int) -> None:
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = self._refuse_doctype
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.CharacterDataHandler = self._take_text
        self.lines: list[tuple[int, str]] = []
        self._lines_above = lines_above
        self._path: list[str] = []
        self._message = self._unit = ""
        self._text: list[str] = []
        self._sample: Block | None = None

    @property
    def number(self) -> int:
        return self._lines_above + self.parser.CurrentLineNumber

    def _refuse_doctype(self, *_: object) -> None:
        raise PredictionError("XML with a DOCTYPE is refused, so that no entity is expanded")

    def _take_text(self, text: str) -> None:
        self._text.append(text)

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].upper()
        self._path.append(tag)
        if len(self._path) > MOST_NESTING:
            raise PredictionError(f"the XML is nested deeper than the limit of {MOST_NESTING}")
        stated = {key.lower(): value for key, value in attributes.items()}
        self._text, self._unit = [], stated.get("units", "")
        if tag in _MESSAGES:
            self._message = tag
            self.lines.append((self.number, f"CCSDS_{tag}_VERS = {stated.get('version', '')}"))
        elif self._message and tag == "METADATA":
            self.lines.append((self.number, "META_START"))
        elif self._message == "OEM" and tag == "STATEVECTOR":
            self._sample = Block("the stateVector", _IN_A_SAMPLE)

    def _close(self, _: str) -> None:
        is_wanted = self._message and _PASSED_OVER.isdisjoint(self._path)
        tag = self._path.pop()
        if not is_wanted:
            return
        if tag in _MESSAGES:
            self._message = ""
        elif tag == "METADATA":
            self.lines.append((self.number, "META_STOP"))
        elif tag == "STATEVECTOR" and self._sample is not None:
            self.lines.append((self.number, _sample_line(self._sample)))
            self._sample = None
        elif tag not in _GROUPS:
            value = "".join(self._text).strip() + (f" [{self._unit}]" if self._unit else "")
            if self._sample is None:
                self.lines.append((self.number, f"{tag} = {value}"))
            else:
                self._sample.add(0, tag, value)


def _sample_line(sample: Block) -> str:
    fields = [sample.text("EPOCH")]
    for axis in kvn.AXES:
        value = sample.text(axis)
        if " " in value:
            value = repr(sample.number(axis, kvn.SPEED if "DOT" in axis else kvn.LENGTH))
        fields.append(value)
    return " ".join(fields)


def as_kvn(text: str, lines_above: int) -> Lines:
    """Each file that was joined into this one begins with its own declaration."""
    starts = [0, *(match.start() for match in _DECLARATION.finditer(text, 1)), len(text)]
    for start, end in pairwise(starts):
        yield from _translated(text[start:end].rstrip("\ufeff"), lines_above)
        lines_above += text.count("\n", start, end)


def _translated(text: str, lines_above: int) -> Lines:
    """A piece at a time, so that no tree of a large file is held."""
    translator = _Translator(lines_above)
    for start in range(0, len(text), _CHUNK):
        try:
            translator.parser.Parse(text[start : start + _CHUNK], start + _CHUNK >= len(text))
        except expat.ExpatError as error:
            cause = PredictionError(
                f"the XML is broken or cut short: {expat.ErrorString(error.code)}"
            )
            raise on_line(lines_above + error.lineno, cause) from error
        except PredictionError as error:
            raise on_line(translator.number, error) from error
        yield from translator.lines
        translator.lines.clear()
