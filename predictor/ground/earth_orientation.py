"""UT1 and polar motion, from the IERS's finals2000A as the astropy-iers-data package ships it."""

from functools import cache
from pathlib import Path

import astropy_iers_data
import erfa
import numpy as np

from predictor.model.errors import PredictionError
from predictor.model.timescales import DAY, TT_MINUS_TAI, Floats, Time, utc_dates

_MJD_OF_J2000 = 51544.5


@cache
def _table() -> Floats:
    """Rows of time, UT1 - TT (which has no leaps), and the pole's x and y."""
    lines = Path(astropy_iers_data.IERS_A_FILE).read_text(encoding="ascii").splitlines()
    columns = (slice(7, 15), slice(58, 68), slice(18, 27), slice(37, 46))
    rows = [[float(line[column]) for column in columns] for line in lines if line[58:68].strip()]
    mjd, ut1_minus_utc, x, y = np.array(rows).T
    tt_minus_utc = erfa.ufunc.dat(*erfa.jd2cal(erfa.DJM0, mjd))[0] + TT_MINUS_TAI
    times = (mjd - _MJD_OF_J2000) * DAY + tt_minus_utc
    return np.array([times, ut1_minus_utc - tt_minus_utc, x * erfa.DAS2R, y * erfa.DAS2R])


def ut1_and_pole(times: Floats) -> tuple[Floats, Floats, Floats]:
    """Days of UT1 since J2000, and the pole in radians."""
    known, *columns = _table()
    outside = times[(times < known[0]) | (times > known[-1])]
    if outside.size:
        raise PredictionError(
            f"the Earth's orientation at {Time(outside[0])} is not known, only from "
            f"{Time(known[0]).utc[:10]} to {Time(known[-1]).utc[:10]}: upgrade astropy-iers-data, "
            "or give the states in an inertial frame"
        )
    ahead, x, y = (np.interp(times, known, column) for column in columns)
    return (times + ahead) / DAY, x, y


def nearest_orientation(times: Floats) -> Floats:
    """Rows of TAI - UTC, UT1 - UTC and the pole in arcseconds. Past the table, its end holds."""
    known, *columns = _table()
    ahead, x, y = (np.interp(times, known, column) for column in columns)
    leap_seconds = erfa.ufunc.dat(*erfa.ufunc.jd2cal(*utc_dates(times))[:4])[0]
    return np.column_stack(
        [leap_seconds, ahead + leap_seconds + TT_MINUS_TAI, x / erfa.DAS2R, y / erfa.DAS2R]
    )
