"""The IERS's leap seconds, as the astropy-iers-data package ships them."""

import re
from pathlib import Path

import astropy_iers_data
import erfa
import numpy as np

from predictor.model.timestamps import month_number


def _adopt(path: str) -> str:
    """Adds a file's leap seconds to ERFA's own, which are older. Returns the day it expires."""
    text = Path(path).read_text(encoding="ascii")
    rows = re.findall(r"^ *[\d.]+ +1 +(\d+) +(\d{4}) +(\d+)", text, re.MULTILINE)
    table = [(int(year), int(month), float(count)) for month, year, count in rows]
    erfa.leap_seconds.update(np.array(table, erfa.dt_eraLEAPSECOND))
    ((day, month, year),) = re.findall(r"File expires on +(\d+) +(\w+) +(\d{4})", text)
    return f"{year}-{month_number(month):02}-{int(day):02}"


try:
    EXPIRY = _adopt(astropy_iers_data.IERS_LEAP_SECOND_FILE)
except (OSError, ValueError):  # A new form, or a negative leap second: later spans are warned of.
    EXPIRY = f"{erfa.leap_seconds.expires:%Y-%m-%d}"
