"""Files are written whole or not at all, and never over an input."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from predictor.model.errors import PredictionError
from predictor.model.names import FilePath


def check_writable(*paths: FilePath | None, sparing: Iterable[FilePath | None] = ()) -> None:
    """So that long work is not done for nothing, and no input is written over."""
    taken = {os.path.realpath(path) for path in sparing if path is not None}
    for target in (Path(path) for path in paths if path is not None and path != "-"):
        if os.path.realpath(target) in taken:
            raise PredictionError(f"cannot write {target}: this command already uses that file")
        taken.add(os.path.realpath(target))
        if target.is_dir() or not os.access(target if target.exists() else target.parent, os.W_OK):
            raise PredictionError(f"cannot write {target}: no such folder, or not a writable file")


@contextmanager
def whole(path: FilePath) -> Iterator[BinaryIO]:
    """Leaves the old file, or none, unless the new one is complete."""
    target = Path(path)
    draft = None
    try:
        if not target.exists() or target.is_file():  # A device or pipe cannot be replaced.
            target = target.resolve()
            draft = target.with_name(f".{target.name}.{os.getpid()}.part")
        with open(draft or target, "wb") as file:
            yield file
        if draft:
            draft.replace(target)
    except OSError as error:
        raise PredictionError(f"cannot write {path}: {error.strerror}") from error
    finally:
        if draft is not None and draft.exists():
            draft.unlink()


def write_whole(path: FilePath, data: bytes) -> None:
    with whole(path) as file:
        file.write(data)
