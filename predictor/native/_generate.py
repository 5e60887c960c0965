"""Build step: writes the binding's C source from the public header, so that they cannot drift."""

import re
import sys
from pathlib import Path

from cffi import FFI

OPAQUE_TYPES = "typedef struct { ...; } ecl_predictor; typedef struct { ...; } ecl_schedule;"


def declarations(header: str) -> str:
    """The header as cffi reads it: no preprocessor, other than numeric constants."""
    header = re.sub(r"#ifdef __cplusplus.*?#endif", "", header, flags=re.DOTALL)
    header = header.replace('#include "ecl_private.h"', OPAQUE_TYPES)
    return re.sub(r"^#(?!define \w+ \d).*$", "", header, flags=re.MULTILINE)


if __name__ == "__main__":
    builder = FFI()
    builder.cdef(declarations(Path(sys.argv[1]).read_text(encoding="utf-8")))
    builder.set_source("predictor.native._core", '#include "ecl.h"')
    builder.emit_c_code(sys.argv[2])
