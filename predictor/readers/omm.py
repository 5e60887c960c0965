"""CCSDS Orbit Mean-Elements Messages, and the same keywords as CelesTrak's JSON and CSV."""

from collections.abc import Iterable, Sequence
from typing import Any

from predictor.ground.frames import frame_named
from predictor.ground.mean_elements import ElementSet, MeanElements
from predictor.model.errors import PredictionError
from predictor.model.options import check_range
from predictor.readers.common import kvn
from predictor.readers.common.block import Block
from predictor.readers.common.delimited import Table
from predictor.readers.common.given import Given, centre_named, scale_named
from predictor.readers.common.text import Lines

_KEYWORDS = {
    *kvn.ORBIT_KEYWORDS,
    *("MEAN_ELEMENT_THEORY", "MEAN_MOTION", "EPHEMERIS_TYPE", "CLASSIFICATION_TYPE"),
    *("NORAD_CAT_ID", "ELEMENT_SET_NO", "REV_AT_EPOCH", "BSTAR", "BTERM", "AGOM"),
    *("MEAN_MOTION_DOT", "MEAN_MOTION_DDOT"),
}
_THEORIES = ("SGP4", "SGP/SGP4", "SDP4", "TLE")
_SGP4_XP = "4"
# The unit and range of each, in the order of an `ElementSet`.
_NUMBERS = {
    "MEAN_MOTION": ("rev/day", 0.01, 20.0),
    "ECCENTRICITY": ("n/a", 0.0, 0.9999999),
    "INCLINATION": ("deg", 0.0, 180.0),
    "RA_OF_ASC_NODE": ("deg", -360.0, 360.0),
    "ARG_OF_PERICENTER": ("deg", -360.0, 360.0),
    "MEAN_ANOMALY": ("deg", -360.0, 360.0),
    "BSTAR": ("1/er", -1000.0, 1000.0),
}


def _names(block: Block) -> list[str]:
    """Many objects share a name, so the catalogue number tells them apart."""
    name, number, designator = (
        block.text(key, "") for key in ("OBJECT_NAME", "NORAD_CAT_ID", "OBJECT_ID")
    )
    return [number or name, name, designator]


def _element_set(block: Block, given: Given) -> ElementSet:
    theory = block.text("MEAN_ELEMENT_THEORY", "SGP4")
    if block.text("EPHEMERIS_TYPE", "") == _SGP4_XP:
        theory = "SGP4-XP"
    if theory.upper() not in _THEORIES:
        raise PredictionError(f"the elements are for {theory[:40]!r}; only SGP4 is supported")
    basis = given.settle(
        block.named("REF_FRAME", frame_named) or "teme",
        block.named("CENTER_NAME", centre_named) or "earth",
        "km",
        block.named("TIME_SYSTEM", scale_named) or "UTC",
    )
    if basis.frame != "teme":
        raise PredictionError(f"elements for SGP4 must be in TEME, not {basis.frame.upper()}")
    numbers = []
    for keyword, (unit, least, most) in _NUMBERS.items():
        numbers.append(block.number(keyword, {unit: 1.0}))
        check_range(keyword, numbers[-1], least, most)
    return ElementSet(block.time("EPOCH", basis.time_scale), *numbers)


def elements_of(blocks: Sequence[Block], given: Given) -> MeanElements:
    """`blocks` are those of one object."""
    name = blocks[-1].text("OBJECT_NAME", _names(blocks[-1])[0])
    return MeanElements([_element_set(block, given) for block in blocks], name)


def _chosen(blocks: Sequence[Block], given: Given) -> MeanElements:
    if not blocks:
        raise PredictionError("the list of elements is empty")
    return elements_of(given.choose(blocks, _names, labelled_by=1), given)


def record(number: int, title: str, entries: Iterable[tuple[str, str]]) -> Block:
    """Catalogues add keys of their own, which are passed over."""
    block = Block(title, _KEYWORDS)
    for key, value in entries:
        if key.strip().upper() in _KEYWORDS:
            block.add(number, key.strip().upper(), value.strip())
    return block


def parse(lines: Lines, given: Given) -> MeanElements:
    return _chosen(
        [kvn.block_of(m, "the OMM", _KEYWORDS) for m in kvn.messages(lines, "OMM")], given
    )


def parse_json(document: Any, given: Given) -> MeanElements:
    items = document if isinstance(document, list) else [document]
    if not all(isinstance(item, dict) and is_header(list(item)) for item in items):
        raise PredictionError("this JSON is not a list of OMM records, each with a MEAN_MOTION")
    blocks = [
        record(0, f"record {k}", ((key, str(v)) for key, v in item.items() if v is not None))
        for k, item in enumerate(items, 1)
    ]
    return _chosen(blocks, given)


def is_header(cells: Sequence[str]) -> bool:
    return len(cells) > 2 and {"MEAN_MOTION", "EPOCH"} <= {cell.upper() for cell in cells}


def parse_table(table: Table, given: Given) -> MeanElements:
    blocks = []
    for number, cells in table.rows():
        entries = [
            (key, table.decimal(number, cell) if key.upper() in _NUMBERS else cell)
            for key, cell in zip(table.header, cells, strict=True)
        ]
        blocks.append(record(number, f"line {number}", entries))
    return _chosen(blocks, given)
