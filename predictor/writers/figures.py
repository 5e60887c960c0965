"""A matplotlib figure as a file."""

import io
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from predictor.model.errors import PredictionError
from predictor.writers import files

if TYPE_CHECKING:
    from matplotlib.figure import Figure

KINDS = ("png", "svg", "pdf")


def kind_of(path: str) -> str:
    kind = Path(path).suffix[1:].lower()
    if kind not in KINDS:
        raise PredictionError(f"a plot's name must end in .png, .svg or .pdf, not {path!r}")
    return kind


def new(height: float = 4.8) -> "Figure":
    from matplotlib.figure import Figure  # Slow to import.

    return Figure((11, height), layout="constrained")


def encoded(figure: "Figure", kind: str) -> bytes:
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # in an object's name
        figure.savefig(buffer, format=kind, dpi=110)
    return buffer.getvalue()


def save(figure: "Figure", path: str) -> None:
    files.write_whole(path, encoded(figure, kind_of(path)))
