"""An uplink table as C source."""

import re

from predictor.model.errors import PredictionError

_PER_LINE = 16


def render(table: bytes, symbol: str, description: str) -> str:
    if not re.fullmatch(r"[A-Za-z_]\w*", symbol, re.ASCII):
        raise PredictionError(f"{symbol!r} is not a C identifier")
    rows = [
        "    " + " ".join(f"0x{byte:02x}," for byte in table[at : at + _PER_LINE])
        for at in range(0, len(table), _PER_LINE)
    ]
    return "\n".join(
        [
            f"/* {description}. Written by `eclipse-predictor table`. */",
            "#include <stddef.h>",
            "#include <stdint.h>",
            "",
            f"extern const uint8_t {symbol}[];",
            f"extern const size_t {symbol}_size;",
            "",
            f"const uint8_t {symbol}[] = {{",
            *rows,
            "};",
            f"const size_t {symbol}_size = sizeof {symbol};",
            "",
        ]
    )
