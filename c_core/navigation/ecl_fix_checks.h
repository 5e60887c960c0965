/* Checks on what the filter is given. */
#ifndef ECL_FIX_CHECKS_H
#define ECL_FIX_CHECKS_H

#include "ecl_navigation.h"

ecl_body ecl_centre_of_fix(const ecl_fix *fix);

/* All that can be seen on any axes. */
ecl_status ecl_check_fix(const ecl_fix *fix);

/* Whether a state on ICRF axes is bound to the centre, and stays above its air or ground. */
bool ecl_is_in_orbit(const ecl_state *state, ecl_body centre);

ecl_status ecl_check_estimate(const ecl_estimate *estimate, ecl_body centre);

#endif
