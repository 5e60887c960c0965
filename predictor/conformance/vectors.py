"""The vector file. docs/testing/conformance.md gives its layout."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from predictor.conformance import protocol
from predictor.model.errors import PredictionError
from predictor.model.names import FilePath
from predictor.readers.common import files

FORMAT, VERSION = "eclipse-predictor conformance vectors", 2
# What an implementation may lack: all that the predictor has gained since the first release, real
# sunlight alone, and the layers over the predictor.
REVISION, REAL = "revision 2", "real sunlight"
LAYERS = "navigation and the service"
FEATURES = frozenset((REVISION, REAL, LAYERS))
SHIPPED = Path(__file__).parent / "vectors.json"


@dataclass(frozen=True)
class Step:
    """A line to send, and the lines that should come back."""

    line: str
    answers: tuple[str, ...]


@dataclass(frozen=True)
class Vector:
    name: str
    steps: tuple[Step, ...]
    # By kind of field. None where the numbers belong to this algorithm alone.
    tolerance: dict[str, float] | None
    needs: frozenset[str]  # of FEATURES


def _line(item: dict[str, Any], tables: dict[str, str]) -> str:
    values = [
        bytes.fromhex(tables[item[name]]) if kind == "b" else float(item[name])
        for name, kind in protocol.fields_of(item["verb"])
    ]
    return protocol.encode(item["verb"], *values)


def _vector(item: dict[str, Any], tables: dict[str, str]) -> Vector:
    steps = tuple(
        Step(_line(step, tables), tuple(_line(a, tables) for a in step.get("answers", ())))
        for step in item["steps"]
    )
    needs = frozenset(item.get("needs", ()))
    if not needs <= FEATURES:
        raise ValueError(f"a vector needs {item['needs']!r}, and only {sorted(FEATURES)} are known")
    limits = item["tolerance"]
    kinds = {"t": "time_s", "d": "duration_s", "k": "position_km", "f": "illumination"}
    tolerance = None if limits is None else {k: float(limits[name]) for k, name in kinds.items()}
    if tolerance:
        tolerance["v"] = tolerance["k"] / 1000  # A low orbit turns through a radian in 1,000 s.
    return Vector(str(item["name"]), steps, tolerance, needs)


def load(path: FilePath = SHIPPED) -> list[Vector]:
    text = files.decode(files.read_bytes(path))
    try:
        document = files.parse_json(text)
        if document["format"] != FORMAT:
            raise ValueError("its format is another")
        if document["version"] not in range(1, VERSION + 1):
            raise ValueError(
                f"it is of version {document['version']!r}, and this reads 1 to {VERSION}"
            )
        return [_vector(item, document["tables"]) for item in document["vectors"]]
    except KeyError as error:
        raise PredictionError(f"{path} is not a vector file: {error} is missing") from error
    except (ValueError, TypeError, AttributeError, OverflowError) as error:
        raise PredictionError(f"{path} is not a vector file: {error}") from error
