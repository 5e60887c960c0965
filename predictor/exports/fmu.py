"""The service as an FMI 2.0 co-simulation unit. Its own C is in `c_core/fmu`."""

import hashlib
import io
import shutil
import sys
import tempfile
import uuid
import zipfile
from pathlib import Path

from predictor.c_build.sources import CORE
from predictor.c_build.toolchains import EXACT_FLAGS, run_tool
from predictor.exports import amalgamation
from predictor.exports.fmu_description import IDENTIFIER, header, model_description
from predictor.ground.gravity import gravity_table
from predictor.model.names import BODIES
from predictor.model.options import DEFAULT_DEGREE
from predictor.writers import c_array

PLATFORM = "linux64" if sys.maxsize > 2**32 else "linux32"
_SHARED = "-O2 -shared -fPIC -fvisibility=hidden"


def find_compiler() -> str | None:
    return next(filter(shutil.which, ("cc", "gcc", "clang")), None)


def _sources() -> dict[str, bytes]:
    """All but the header of variables, which holds their digest."""
    own = {path.name: path.read_bytes() for path in sorted((CORE / "fmu").glob("*.[ch]"))}
    fields = [
        c_array.render(
            gravity_table(body),
            f"{body}_gravity",
            f"The {body.title()}'s gravity to degree {DEFAULT_DEGREE}",
        )
        for body in BODIES
    ]
    return amalgamation.files() | own | {"gravity.h": "\n".join(fields).encode()}


def _binary(compiler: str, sources: dict[str, bytes], c_files: list[str]) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, content in sources.items():
            (folder / file).write_bytes(content)
        flags = f"{EXACT_FLAGS} {_SHARED}".split()
        run_tool(compiler, *flags, *c_files, "-lm", "-o", "unit.so", folder=folder)
        return (folder / "unit.so").read_bytes()


def archive(compiler: str | None) -> bytes:
    """With no compiler it holds no binary. It holds no date, so it is the same each time."""
    sources = _sources()
    digest = hashlib.sha256(b"".join([*sources.values(), header("")])).digest()
    guid = f"{{{uuid.UUID(bytes=digest[:16])}}}"
    sources["variables.h"] = header(guid)
    c_files = [name for name in sources if name.endswith(".c")]
    members = {"modelDescription.xml": model_description(guid, c_files)}
    members |= {f"sources/{name}": content for name, content in sources.items()}
    if compiler:
        members[f"binaries/{PLATFORM}/{IDENTIFIER}.so"] = _binary(compiler, sources, c_files)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as unit:
        for name, content in members.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o100644 << 16  # A plain file that anyone may read.
            unit.writestr(member, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
