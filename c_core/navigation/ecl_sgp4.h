/* The check that the TLE reader shares with SGP4. */
#ifndef ECL_SGP4_H
#define ECL_SGP4_H

#include "ecl_navigation.h"

/* Every number is finite and in its range. The orbit may still be one that SGP4 cannot follow. */
ecl_status ecl_check_elements(const ecl_elements *elements);

#endif
