"""CCSDS Orbit Parameter Messages."""

import re
from collections.abc import Iterator

import numpy as np

from predictor.ground import frames
from predictor.model.errors import PredictionError
from predictor.model.options import check_range
from predictor.model.timescales import Floats, Time
from predictor.readers.common import kvn
from predictor.readers.common.block import Block
from predictor.readers.common.contents import Contents
from predictor.readers.common.given import Basis, Given
from predictor.readers.common.samples import one_state
from predictor.readers.common.text import LARGEST, Lines, at_line
from predictor.sources.state import Burn, State

_KEYWORDS = {"TRUE_ANOMALY", *kvn.AXES, *kvn.ORBIT_KEYWORDS}
_DELTA_V = ("MAN_DV_1", "MAN_DV_2", "MAN_DV_3")
_MANOEUVRE = {"MAN_EPOCH_IGNITION", "MAN_DURATION", "MAN_DELTA_MASS", "MAN_REF_FRAME", *_DELTA_V}
# The core's frame for each, and the matrix onto its axes. Plain LVLH has two meanings in the wild.
_ORBIT_FRAMES = {
    **dict.fromkeys(("RTN", "RSW", "QSW", "RIC", "UVW"), ("rtn", np.eye(3))),
    "TNW": ("tnw", np.eye(3)),
    "NTW": ("tnw", np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 1]])),
    **dict.fromkeys(("VNC", "VNB"), ("tnw", np.array([[1, 0, 0], [0, 0, -1], [0, 1, 0]]))),
    "LVLH": ("rtn", np.array([[0, 0, -1], [1, 0, 0], [0, -1, 0]])),
}


def _blocks(lines: Lines) -> tuple[Block, list[Block]]:
    message = Block("the OPM", _KEYWORDS)
    manoeuvres: list[Block] = []
    for number, keyword, value in kvn.pairs(lines):
        if keyword == "MAN_EPOCH_IGNITION" or (keyword in _MANOEUVRE and not manoeuvres):
            manoeuvres.append(Block(f"the manoeuvre at line {number}", _MANOEUVRE))
        with at_line(number):
            (manoeuvres[-1] if keyword in _MANOEUVRE else message).add(number, keyword, value)
    return message, manoeuvres


def _vector(block: Block, keywords: tuple[str, ...], units: dict[str, float]) -> Floats:
    values = [block.number(keyword, units) for keyword in keywords]
    for keyword, value in zip(keywords, values, strict=True):
        check_range(keyword, value, -LARGEST, LARGEST)
    return np.array(values)


def _per_mass(message: Block, prefix: str, warnings: list[str]) -> float:
    """Coefficient times area over mass, or zero if the file does not give all three."""
    units = {f"{prefix}_COEFF": "n/a", f"{prefix}_AREA": "m**2", "MASS": "kg"}
    given = {key: message.number(key, {unit: 1.0}) for key, unit in units.items() if key in message}
    for keyword, value in given.items():
        if value < 0:
            raise PredictionError(f"{keyword} must not be negative")
    asked = [value for keyword, value in given.items() if keyword != "MASS"]
    if not asked or 0 in asked:
        return 0.0
    missing = [keyword for keyword in units if not given.get(keyword)]
    if missing:
        force = "drag" if prefix == "DRAG" else "radiation pressure"
        warnings.append(f"{force} is left out, for want of {' and '.join(missing)}")
        return 0.0
    return asked[0] * asked[1] / given["MASS"]


def _burn_frame(name: str) -> str:
    axes = re.sub(r"[_ -](ROTATING|INERTIAL)$", "", name.upper())
    if axes in _ORBIT_FRAMES and name.upper() != "LVLH":
        return axes
    try:
        return frames.frame_named(name)
    except PredictionError as error:
        others = ", ".join(_ORBIT_FRAMES)
        raise PredictionError(f"{error}, or for a manoeuvre {others}_ROTATING") from error


def _delta_v(block: Block, basis: Basis, time: Time) -> tuple[Floats, str]:
    """On the axes of one of the core's frames."""
    delta_v = _vector(block, _DELTA_V, kvn.SPEED)
    frame = block.named("MAN_REF_FRAME", _burn_frame) or block.text("MAN_REF_FRAME")
    if frame in frames.FRAMES:
        frozen = basis.frame_epoch if frame == basis.frame else None
        return frames.vectors_to_icrf(delta_v, frame, time if frozen is None else frozen), "icrf"
    if basis.centre != basis.body:
        raise PredictionError(f"the {frame} axes of a manoeuvre need a state about Earth or Moon")
    own, matrix = _ORBIT_FRAMES[frame]
    return matrix @ delta_v, own


def _burns(blocks: list[Block], basis: Basis, epoch: Time, warnings: list[str]) -> Iterator[Burn]:
    for block in blocks:
        ignition = block.time("MAN_EPOCH_IGNITION", basis.time_scale)
        duration = block.number("MAN_DURATION", {"s": 1.0})
        if duration < 0:
            raise PredictionError(f"the manoeuvre at {ignition} has a negative MAN_DURATION")
        middle = Time.of(ignition + duration / 2)
        delta_v, frame = _delta_v(block, basis, middle)
        if ignition < epoch:
            warnings.append(f"the manoeuvre at {ignition} is before the state, and is left out")
            continue
        if duration > 0:
            is_frozen = block.text("MAN_REF_FRAME").upper().endswith("INERTIAL")
            warnings.append(
                f"the {duration:g} s manoeuvre at {ignition} is taken as an impulse at its middle"
                + ", on the axes of that time and not of its ignition" * is_frozen
            )
        yield Burn(middle, delta_v, frame)


def _state(found: list[tuple[Block, list[Block]]], given: Given) -> State:
    (message, manoeuvres), *others = found
    if others:
        raise PredictionError(f"there are {1 + len(others)} OPMs of one object: keep one")
    warnings: list[str] = []
    basis = kvn.basis_of(message, message.text("EPOCH", ""), given, warnings)
    epoch = message.time("EPOCH", basis.time_scale)
    vectors = [
        _vector(message, kvn.AXES[:3], kvn.LENGTH),
        _vector(message, kvn.AXES[3:], kvn.SPEED),
    ]
    position, velocity = one_state(np.hstack(vectors), epoch, basis, warnings)
    drag = _per_mass(message, "DRAG", warnings)
    radiation = _per_mass(message, "SOLAR_RAD", warnings)
    burns = list(_burns(manoeuvres, basis, epoch, warnings))
    return State(
        epoch,
        position,
        velocity,
        basis.body,
        name=kvn.name_in(message),
        drag_m2_kg=drag,
        radiation_m2_kg=radiation,
        burns=burns,
        warnings=warnings,
    )


def parse(lines: Lines, given: Given) -> Contents[State]:
    found = [_blocks(message) for message in kvn.messages(lines, "OPM")]
    identities = [kvn.identity_of(message) for message, _ in found]
    return Contents(found, identities, lambda own: _state(own, given))
