"""numpy views of the core's structs, with offsets that come from the compiler."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from predictor.native._core import ffi

Records = NDArray[np.void]

_SCALARS = {"double": np.float64, "_Bool": np.bool_}


def _dtype(ctype: Any) -> np.dtype[Any]:
    if ctype.kind == "struct":
        return np.dtype(
            {
                "names": [name for name, _ in ctype.fields],
                "formats": [_dtype(field.type) for _, field in ctype.fields],
                "offsets": [field.offset for _, field in ctype.fields],
                "itemsize": ffi.sizeof(ctype),
            }
        )
    if ctype.kind == "array":
        return np.dtype((_dtype(ctype.item), ctype.length))
    if ctype.kind == "enum":
        return np.dtype(f"i{ffi.sizeof(ctype)}")
    return np.dtype(_SCALARS[ctype.cname])


SAMPLE = _dtype(ffi.typeof("ecl_sample"))
POINT = _dtype(ffi.typeof("ecl_point"))
EVENT = _dtype(ffi.typeof("ecl_event"))
ECLIPSE = _dtype(ffi.typeof("ecl_eclipse"))
