"""Every format of orbit file."""

from pkgutil import resolve_name

from predictor.readers.common.format import Format

# A message lists them in this order. Where two of a kind fit a file, the first reads it.
_PLACES = (
    "ccsds:KVN_FORMAT",
    "ccsds:XML_FORMAT",
    "json_file:FORMAT",
    "omm:TABLE_FORMAT",
    "tle:FORMAT",
    "stk:FORMAT",
    "horizons:FORMAT",
    "sp3:FORMAT",
    "starlink:FORMAT",
    "spk:FORMAT",
    "state_table:FORMAT",
)
FORMATS: tuple[Format, ...] = tuple(resolve_name(f"{__package__}.{place}") for place in _PLACES)


def titles() -> str:
    *others, last = (form.title for form in FORMATS if form.title)
    return f"{', '.join(others)}, or {last}"
