/* What the frames share with SGP4 and the service. */
#ifndef ECL_FRAMES_H
#define ECL_FRAMES_H

#include "ecl_navigation.h"

#define ECL_X 0u
#define ECL_Y 1u
#define ECL_Z 2u

/* `count` terms, from the constant up. */
double ecl_power_series(const double *term, uint32_t count, double x);

/* Turns position and velocity anticlockwise about an axis, by an angle under 1e7 rad. */
void ecl_turn_state(ecl_state *state, uint32_t axis, double angle);

ecl_status ecl_check_earth(const ecl_earth *earth, double time);

#endif
