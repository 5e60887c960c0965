/* Checks on what the filter is given. */
#ifndef ECL_FIX_CHECKS_H
#define ECL_FIX_CHECKS_H

#include "ecl_navigation.h"

ecl_body ecl_centre_of_fix(const ecl_fix *fix);

/* All that can be seen on any axes. */
ecl_status ecl_check_fix(const ecl_fix *fix);

/* Whether a state on ICRF axes stays near the centre and above its air or ground, if it must. */
bool ecl_suits_mission(const ecl_state *state, const ecl_dynamics *dynamics);

ecl_status ecl_check_estimate(const ecl_estimate *estimate);

#endif
