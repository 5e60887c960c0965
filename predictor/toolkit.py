"""All that the simulator may use of this package, besides its public names.

The two are installed together, so this is no promise to users. Nothing here propagates an orbit or
finds a shadow: the simulator's truth must not share a mistake with the code that it tests.
"""

from predictor.c_build.sources import layer_sources
from predictor.c_build.toolchains import CROSS
from predictor.cli.console import progress_bar, say
from predictor.cli.summary import add_format, print_summary
from predictor.ground import elements, frames
from predictor.ground.attitude import moon_axes
from predictor.ground.ephemeris import RECORD_S, fit_records
from predictor.ground.gravity import built_in_field
from predictor.ground.kernel import open_kernel
from predictor.model.names import choose
from predictor.model.options import check_range
from predictor.model.timescales import DAY, J2000, TT_MINUS_TAI, Floats, utc_dates
from predictor.prediction.parallel import cores, spread
from predictor.readers.common.files import MAX_BYTES, NOT_UTF_8, UNDECODED, decode, read_bytes
from predictor.sources.source import samples_of
from predictor.writers import figures, summary_text
from predictor.writers.files import check_writable, write_whole

__all__ = [
    "CROSS",
    "DAY",
    "J2000",
    "MAX_BYTES",
    "NOT_UTF_8",
    "RECORD_S",
    "TT_MINUS_TAI",
    "UNDECODED",
    "Floats",
    "add_format",
    "built_in_field",
    "check_range",
    "check_writable",
    "choose",
    "cores",
    "decode",
    "elements",
    "figures",
    "fit_records",
    "frames",
    "layer_sources",
    "moon_axes",
    "open_kernel",
    "print_summary",
    "progress_bar",
    "read_bytes",
    "samples_of",
    "say",
    "spread",
    "summary_text",
    "utc_dates",
    "write_whole",
]
