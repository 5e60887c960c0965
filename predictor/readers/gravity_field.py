"""Gravity fields as GMAT's .cof and ICGEM's .gfc."""

import re

from predictor.definitions.constants import GM, MAX_DEGREE, RADIUS
from predictor.ground.gravity import Field, normalising_factor, packed
from predictor.model.errors import PredictionError
from predictor.model.names import BODIES, FilePath
from predictor.model.options import DEFAULT_DEGREE
from predictor.readers.common import files
from predictor.readers.common.text import Lines, at_line, lines_until, numbered_lines, parse_number

_Terms = dict[tuple[int, int], tuple[float, float]]
_FLAGS = re.ASCII | re.IGNORECASE
# Columns are fixed, so a sign or a third digit can touch the number before it.
_POTFIELD = re.compile(r"POTFIELD\s*(\d{1,3})\s*(\d{1,3})\s+-?\d+\s+(\S+)\s+(\S+)\s+(\S+)", _FLAGS)
_RECOEF = re.compile(r"RECOEF\s*(\d{1,3})\s*(\d{1,3})(?=[\s-])(.*)", _FLAGS)
_GFC = re.compile(r"gfct?\s+(\d{1,6})\s+(\d{1,6})(\s+\S+\s+\S+).*", _FLAGS)
_OF_TIME = ("trnd", "dot", "acos", "asin")
_MOST_MISMATCH = 0.01  # between a field's GM or radius and its body's, as a share


def _terms(lines: Lines, form: re.Pattern[str]) -> _Terms:
    """A field that changes with time gives a term for each period, and the last is kept."""
    terms: _Terms = {}
    for number, line in lines:
        match = form.fullmatch(line)
        if match and int(match[1]) > MAX_DEGREE:
            continue
        with at_line(number):
            if not match:
                raise PredictionError(f"expected a coefficient, not {line[:60]!r}")
            key = (int(match[1]), int(match[2]))
            values = [*map(parse_number, re.sub(r"(?<=\d)-", " -", match[3]).split())]
            if len(values) not in (1 + bool(key[1]), 2) or max(map(abs, values)) > 1:
                raise PredictionError(f"expected C and S, of at most 1, not {match[3][:60]!r}")
            if key in terms and line[:4].lower() != "gfct":
                raise PredictionError(f"degree {key[0]} and order {key[1]} come twice")
            terms[key] = (values[0], values[-1] if key[1] else 0.0)
    return terms


def _field(gm: str, radius: str, degree: int, order: int, terms: _Terms) -> Field:
    """`gm` and `radius` are in SI units."""
    degree, listed = min(degree, MAX_DEGREE), []
    for n in range(2, degree + 1):
        for m in range(n + 1):
            if m <= order and (n, m) not in terms:
                raise PredictionError(f"the term of degree {n} and order {m} is missing")
            listed.append((n, m, *terms.get((n, m), (0.0, 0.0))))
    return Field(parse_number(gm) / 1e9, parse_number(radius) / 1e3, degree, listed)


def _cof(number: int, line: str, lines: Lines) -> Field:
    match = _POTFIELD.fullmatch(line)
    if not match or parse_number(match[5]) != 1:
        raise PredictionError(
            f"line {number}: expected degree, order, a flag, GM, radius, and 1 for normalised"
        )
    body = (item for item in lines_until(lines, number, "END") if item[1][0] not in "Cc")
    terms = _terms(body, _RECOEF)
    for later, rest in lines:
        if rest.lower().startswith(("potfield", "end_of_head")):
            raise PredictionError(f"line {later}: a second field follows the first: keep one")
    return _field(match[3], match[4], int(match[1]), int(match[2]), terms)


def _gfc(header: dict[str, str], lines: Lines) -> Field:
    gm = header.get("earth_gravity_constant") or header.get("gravity_constant")
    degree, norm = header.get("max_degree", ""), header.get("norm", "fully_normalized")
    if not (gm and "radius" in header and re.fullmatch(r"[0-9]{1,6}", degree)):
        raise PredictionError("the header needs earth_gravity_constant, radius and max_degree")
    if norm not in ("fully_normalized", "unnormalized"):
        raise PredictionError(f"the norm {norm[:40]!r} is not known")
    terms = _terms((item for item in lines if not item[1].lower().startswith(_OF_TIME)), _GFC)
    if norm == "unnormalized":
        for (n, m), (c, s) in terms.items():
            factor = normalising_factor(n, min(m, n))
            terms[n, m] = (c / factor, s / factor)
    return _field(gm, header["radius"], int(degree), int(degree), terms)


def _parse(lines: Lines) -> Field:
    header: dict[str, str] = {}
    for number, line in lines:
        keyword, *values = line.lower().split()
        if keyword.startswith("potfield"):
            return _cof(number, line, lines)
        if keyword.startswith("end_of_head"):
            return _gfc(header, lines)
        header[keyword] = values[0] if values else ""
    raise PredictionError("not a gravity field: a .cof has POTFIELD, and a .gfc end_of_head")


def _body(field: Field) -> str:
    for body, gm, radius in zip(BODIES, GM, RADIUS, strict=True):
        if all(abs(ratio - 1) < _MOST_MISMATCH for ratio in (field.gm / gm, field.radius / radius)):
            return body
    raise PredictionError(
        f"a GM of {field.gm:.7g} km3/s2 and a radius of {field.radius:.7g} km are neither the "
        "Earth's nor the Moon's"
    )


def table_of(data: bytes, degree: int | None) -> tuple[str, int, bytes]:
    """The body, the degree, and the uplink table."""
    field = _parse(numbered_lines(files.decode(data)))
    degree = min(DEFAULT_DEGREE, field.degree) if degree is None else degree
    return _body(field), degree, packed(field, _body(field), degree)


def read_gravity(path: FilePath, degree: int | None = None) -> bytes:
    """The uplink table of a .cof or .gfc file, by default to degree 8."""
    with files.opened(path) as data:
        return table_of(data, degree)[2]
