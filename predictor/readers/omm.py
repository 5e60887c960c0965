"""CCSDS Orbit Mean-Elements Messages, and the same keywords as CelesTrak's JSON and CSV."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from predictor.ground.frames import frame_named
from predictor.ground.sgp4_model import ElementSet
from predictor.model.errors import PredictionError
from predictor.model.options import check_range
from predictor.model.timescales import Time
from predictor.readers.common import kvn, objects
from predictor.readers.common.block import Block
from predictor.readers.common.contents import Contents
from predictor.readers.common.delimited import Table
from predictor.readers.common.format import TableFormat
from predictor.readers.common.given import Given, centre_named
from predictor.readers.common.objects import Identity
from predictor.readers.common.text import Lines
from predictor.readers.ephemeris_types import as_type_0
from predictor.sources.mean_elements import MeanElements

_KEYWORDS = {
    *kvn.ORBIT_KEYWORDS,
    *("MEAN_ELEMENT_THEORY", "MEAN_MOTION", "EPHEMERIS_TYPE", "CLASSIFICATION_TYPE"),
    *("NORAD_CAT_ID", "ELEMENT_SET_NO", "REV_AT_EPOCH", "BSTAR", "BTERM", "AGOM"),
    *("MEAN_MOTION_DOT", "MEAN_MOTION_DDOT"),
}
_THEORIES = ("SGP4", "SGP/SGP4", "SDP4", "TLE")
_HOUR = 3600.0
# Degrees between two sets of one object: along the orbit at one epoch, and in inclination.
_MOST_LEAD, _MOST_TILT = 0.1, 2.0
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


def _identity(block: Block) -> Identity:
    name, number, designator = (
        block.text(key, "") for key in ("OBJECT_NAME", "NORAD_CAT_ID", "OBJECT_ID")
    )
    return Identity(name, number, designator)


def checked_set(epoch: Time, numbers: Sequence[float], kind: str, given: Given) -> ElementSet:
    """`numbers` are in the order of an `ElementSet`, and `kind` is the ephemeris type."""
    for (keyword, (_, least, most)), number in zip(_NUMBERS.items(), numbers, strict=True):
        check_range(keyword, number, least, most)
    return as_type_0(ElementSet(epoch, *numbers), kind, given.mean_motion)


def _element_set(block: Block, given: Given, warnings: list[str]) -> ElementSet:
    theory = block.text("MEAN_ELEMENT_THEORY", "SGP4")
    if theory.upper() not in _THEORIES:
        raise PredictionError(f"the elements are for {theory[:40]!r}; only SGP4 is supported")
    basis = given.settle(
        block.named("REF_FRAME", frame_named) or "teme",
        block.named("CENTER_NAME", centre_named) or "earth",
        "km",
        kvn.scale_of(block, block.text("EPOCH", ""), warnings) or "UTC",
    )
    if basis.frame != "teme":
        raise PredictionError(f"elements for SGP4 must be in TEME, not {basis.frame.upper()}")
    numbers = [block.number(keyword, {unit: 1.0}) for keyword, (unit, _, _) in _NUMBERS.items()]
    epoch = block.time("EPOCH", basis.time_scale)
    return checked_set(epoch, numbers, block.text("EPHEMERIS_TYPE", ""), given)


def _check_one_orbit(sets: list[ElementSet], who: list[Identity], warnings: list[str]) -> None:
    """A catalogue renames an object from one set to the next. Two names at once are two objects."""
    for (old, was), (new, now) in pairwise(sorted(zip(sets, who, strict=True))):
        if not objects.are_one([was, now]):
            if new.epoch - old.epoch < _HOUR:
                raise objects.several(who)
            warnings.append(f"{was.name!r} and {now.name!r} are taken as one object, renamed")
        lead = (new.argument + new.mean_anomaly - old.argument - old.mean_anomaly + 180) % 360 - 180
        is_in_two_places = new.epoch == old.epoch and abs(lead) > _MOST_LEAD
        if is_in_two_places or abs(new.inclination - old.inclination) > _MOST_TILT:
            warnings.append(
                f"the sets of {old.epoch} and {new.epoch} have the same identifiers, but are far "
                "apart: are they of two objects?"
            )


def elements_of(sets: list[ElementSet], who: list[Identity], warnings: list[str]) -> MeanElements:
    """The sets are those of one object."""
    _check_one_orbit(sets, who, warnings)
    elements = MeanElements(sets, who[-1].name or who[-1].number)
    elements.warnings = tuple(dict.fromkeys(warnings))
    return elements


def _contents(blocks: Sequence[Block], given: Given) -> Contents[MeanElements]:
    if not blocks:
        raise PredictionError("the list of elements is empty")

    def build(own: list[Block]) -> MeanElements:
        warnings: list[str] = []
        sets = [_element_set(block, given, warnings) for block in own]
        return elements_of(sets, [*map(_identity, own)], warnings)

    return Contents(
        blocks, [*map(_identity, blocks)], build, may_be_renamed=True, takes_mean_motion=True
    )


def _record(number: int, title: str, entries: Iterable[tuple[str, str]]) -> Block:
    """Catalogues add keys of their own, which are passed over."""
    block = Block(title, _KEYWORDS)
    for key, value in entries:
        if key.strip().upper() in _KEYWORDS:
            block.add(number, key.strip().upper(), value.strip())
    return block


def parse(lines: Lines, given: Given) -> Contents[MeanElements]:
    return _contents(
        [kvn.block_of(m, "the OMM", _KEYWORDS) for m in kvn.messages(lines, "OMM")], given
    )


def parse_json(documents: list[Any], given: Given) -> Contents[MeanElements]:
    items = [item for one in documents for item in (one if isinstance(one, list) else [one])]
    are_records = all(isinstance(item, dict) for item in items)
    if not are_records or (items and not any(_is_header(list(item)) for item in items)):
        raise PredictionError("this JSON is not a list of OMM records, each with a MEAN_MOTION")
    blocks = [
        _record(0, f"record {k}", ((key, str(v)) for key, v in item.items() if v is not None))
        for k, item in enumerate(items, 1)
    ]
    return _contents(blocks, given)


def _is_header(cells: Sequence[str]) -> bool:
    return len(cells) > 2 and {"MEAN_MOTION", "EPOCH"} <= {cell.upper() for cell in cells}


def _parse_table(table: Table, given: Given) -> Contents[MeanElements]:
    blocks = []
    for number, cells in table.rows():
        entries = [
            (key, table.decimal(number, cell) if key.upper() in _NUMBERS else cell)
            for key, cell in zip(table.header, cells, strict=True)
        ]
        blocks.append(_record(number, f"line {number}", entries))
    return _contents(blocks, given)


TABLE_FORMAT = TableFormat(title="", is_header=_is_header, parse=_parse_table)
