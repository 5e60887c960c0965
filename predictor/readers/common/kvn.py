"""What the CCSDS orbit messages share in their KEYWORD = value notation (CCSDS 502.0)."""

import re
from collections.abc import Collection, Iterator
from itertools import groupby

from predictor.ground.frames import frame_named
from predictor.model.errors import PredictionError
from predictor.model.timestamps import scale_in
from predictor.readers.common.block import Block
from predictor.readers.common.given import Basis, Given, centre_named, scale_named
from predictor.readers.common.objects import Identity
from predictor.readers.common.text import Lines, at_line

VERSION_LINE = re.compile(r"CCSDS_(\w{3})_VERS\s*=\s*(.*)", re.IGNORECASE)
HEADER_KEYWORDS = {"CLASSIFICATION", "CREATION_DATE", "ORIGINATOR", "MESSAGE_ID"}
METADATA_KEYWORDS = {
    "OBJECT_NAME",
    "OBJECT_ID",
    "CENTER_NAME",
    "REF_FRAME",
    "REF_FRAME_EPOCH",
    "TIME_SYSTEM",
}
AXES = ("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT")
LENGTH = {"km": 1.0, "m": 1e-3}
SPEED = {"km/s": 1.0, "m/s": 1e-3}
# Those that an OPM and an OMM have in common.
ORBIT_KEYWORDS = {
    *HEADER_KEYWORDS,
    *METADATA_KEYWORDS,
    *("EPOCH", "SEMI_MAJOR_AXIS", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE"),
    *("ARG_OF_PERICENTER", "MEAN_ANOMALY", "GM", "COV_REF_FRAME"),
    *("MASS", "SOLAR_RAD_AREA", "SOLAR_RAD_COEFF", "DRAG_AREA", "DRAG_COEFF"),
    *(f"C{row}_{column}" for k, row in enumerate(AXES) for column in AXES[: k + 1]),
}


def messages(lines: Lines, kind: str) -> Iterator[Lines]:
    """The lines after each version line, without comments."""
    opened_at = 0

    def message_of(item: tuple[int, str]) -> int:
        nonlocal opened_at
        if match := VERSION_LINE.match(item[1]):
            opened_at += 1
            with at_line(item[0]):
                if match[1].upper() != kind:
                    raise PredictionError(f"an {match[1].upper()} follows an {kind}: part them")
                if not re.fullmatch(r"[123](\.\d+)?", match[2]):
                    raise PredictionError(
                        f"version {match[2][:20]!r} is not supported: use 1.0 to 3.0"
                    )
        return opened_at

    content = (item for item in lines if item[1][: len("COMMENT")].upper() != "COMMENT")
    for _, message in groupby(content, message_of):
        next(message)
        yield message  # noqa: B031


def split_pair(line: str) -> tuple[str, str]:
    keyword, equals, value = line.partition("=")
    if not equals:
        raise PredictionError(f"expected KEYWORD = value, not {line[:60]!r}")
    return keyword.strip().upper(), value.strip()


def pairs(lines: Lines) -> Iterator[tuple[int, str, str]]:
    """Those of an OPM or OMM, less what a user has defined."""
    for number, line in lines:
        if line.upper() not in ("META_START", "META_STOP"):
            with at_line(number):
                keyword, value = split_pair(line)
            if not keyword.startswith("USER_DEFINED"):
                yield number, keyword, value


def block_of(lines: Lines, title: str, keywords: Collection[str]) -> Block:
    block = Block(title, keywords)
    for number, keyword, value in pairs(lines):
        with at_line(number):
            block.add(number, keyword, value)
    return block


def identity_of(metadata: Block) -> Identity:
    return Identity(metadata.text("OBJECT_NAME", ""), designator=metadata.text("OBJECT_ID", ""))


def name_in(metadata: Block) -> str:
    return metadata.text("OBJECT_NAME", metadata.text("OBJECT_ID", ""))


def scale_of(metadata: Block, stamp: str, warnings: list[str]) -> str | None:
    """`stamp` is one of the message's times. Tools end them in Z whatever the TIME_SYSTEM is."""
    scale, own = metadata.named("TIME_SYSTEM", scale_named), scale_in(stamp)
    if scale and own == "UTC" != scale:
        warnings.append(f"the times end in Z, as for UTC, but are read in the TIME_SYSTEM, {scale}")
    return scale or own


def basis_of(metadata: Block, stamp: str, given: Given, warnings: list[str]) -> Basis:
    centre = metadata.named("CENTER_NAME", centre_named)
    frame = metadata.named("REF_FRAME", frame_named)
    basis = given.settle(frame, centre, "km", scale_of(metadata, stamp, warnings))
    # For the ITRF the keyword names only a realisation.
    if "REF_FRAME_EPOCH" not in metadata or basis.frame == "itrf":
        return basis
    return basis._replace(frame_epoch=metadata.time("REF_FRAME_EPOCH", basis.time_scale))
