"""Build step: writes the binding's C source from the public headers, so that they cannot drift."""

import re
import sys
from pathlib import Path

from cffi import FFI

# In the order of the layers, each with the types that its private header defines for callers.
HEADERS = {
    "ecl.h": ("ecl_predictor", "ecl_schedule"),
    "ecl_navigation.h": ("ecl_sgp4", "ecl_filter"),
    "ecl_service.h": ("ecl_service",),
    "margins.h": (),
    "sampling.h": (),
}


def declarations(header: str, opaque_types: tuple[str, ...]) -> str:
    """The header as cffi reads it: no preprocessor, other than numeric constants."""
    header = re.sub(r"#ifdef __cplusplus.*?#endif", "", header, flags=re.DOTALL)
    opaque = "".join(f"typedef struct {{ ...; }} {name};" for name in opaque_types)
    header = re.sub(r'#include "\w+_private.h"', opaque, header)
    return re.sub(r"^#(?!define \w+ \d).*$", "", header, flags=re.MULTILINE)


if __name__ == "__main__":
    builder = FFI()
    for name, opaque_types in HEADERS.items():
        folder = Path(sys.argv[1]) if name.startswith("ecl") else Path(__file__).parent
        builder.cdef(declarations((folder / name).read_text(encoding="utf-8"), opaque_types))
    builder.set_source("predictor.native._core", "".join(f'#include "{n}"\n' for n in HEADERS))
    builder.emit_c_code(sys.argv[2])
