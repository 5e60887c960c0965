/* A short flight under the point mass and the oblateness alone, forward or backward. */
#ifndef ECL_COAST_H
#define ECL_COAST_H

#include "ecl.h"

/* One Runge-Kutta-Nystrom step of order 4: for a tenth of a radian or so. */
void ecl_coast(const ecl_gravity *gravity, const double pole[3], double duration, ecl_state *state);

#endif
