"""Every format of orbit file."""

from predictor.readers import (
    ccsds,
    horizons,
    json_file,
    omm,
    sp3,
    spk,
    starlink,
    state_table,
    stk,
    tle,
)
from predictor.readers.common.format import Format

# A message lists them in this order. Where two of a kind fit a file, the first reads it.
FORMATS: tuple[Format, ...] = (
    ccsds.KVN_FORMAT,
    ccsds.XML_FORMAT,
    json_file.FORMAT,
    omm.TABLE_FORMAT,
    tle.FORMAT,
    stk.FORMAT,
    horizons.FORMAT,
    sp3.FORMAT,
    starlink.FORMAT,
    spk.FORMAT,
    state_table.FORMAT,
)
