"""The three layers of the flight library as one C file, beside their public headers."""

import re
from contextlib import ExitStack
from pathlib import Path

from predictor.c_build.sources import CORE, core_sources, layer_sources
from predictor.model.errors import PredictionError
from predictor.writers.files import check_writable, whole

_OWN_INCLUDE = re.compile(r'^#include "(.+)".*\n', re.M)
_MACRO = re.compile(r"^#define (\w+)", re.M)
_GUARD = re.compile(r"^#ifndef (\w+_H)\n#define \1\n(.*)#endif\n\Z", re.M | re.S)
_TABLE = re.compile(r"^static const \w+ \w+\[", re.M)
_PREAMBLE = """\
/*
 * eclipse-predictor: the predictor, navigation and the service in one file. It was written by
 * `eclipse-predictor export c`, and each part is headed by the name of its source.
 *
 * Compile it as C99 with -ffp-contract=off, since a fused multiply-add changes the last bits.
 */
#include "ecl_service.h"
"""


def _title(path: Path, remark: str = "") -> str:
    return f"\n/* {f' {path.parent.name}/{path.name}{remark} ':=^94} */\n\n"


def _parts(path: Path, placed: set[Path]) -> str:
    """A file, after each internal header that it is the first to need."""
    placed.add(path)
    own = _GUARD.sub(r"\2", path.read_text(encoding="utf-8"))
    before = []

    def take_in(include: re.Match[str]) -> str:
        header = (path.parent / include[1]).resolve()
        if header in placed or (CORE / "include" / include[1]).exists():
            return ""
        # A table stays where it is included, so that an option can leave it out.
        if _TABLE.search(header.read_text(encoding="utf-8")):
            return _parts(header, placed) + _title(path, ", continued")
        before.append(_parts(header, placed))
        return ""

    text = _OWN_INCLUDE.sub(take_in, own)
    if path.suffix == ".c":  # Its macros end with it, as they do when it is compiled alone.
        text += "\n" + "".join(f"#undef {name}\n" for name in dict.fromkeys(_MACRO.findall(own)))
    return "".join([*before, _title(path), text])


def files() -> dict[str, bytes]:
    """By name. They depend on nothing but the library's sources."""
    placed: set[Path] = set()
    parts = [_parts(source.resolve(), placed) for source in [*core_sources(), *layer_sources()]]
    headers = {path.name: path.read_bytes() for path in sorted((CORE / "include").glob("*.h"))}
    text = re.sub(r"\n{3,}", "\n\n", "".join([_PREAMBLE, *parts])).rstrip()
    return {"ecl.c": f"{text}\n".encode(), **headers}


def write(folder: str) -> list[str]:
    """No file is replaced until all are written, so a full disk cannot mix two versions."""
    contents = files()
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise PredictionError(f"cannot make the folder {folder}: {error.strerror}") from error
    check_writable(*(Path(folder) / name for name in contents))
    with ExitStack() as drafts:
        for name, content in contents.items():
            draft = drafts.enter_context(whole(Path(folder) / name))
            draft.write(content)
            draft.flush()
    return list(contents)
