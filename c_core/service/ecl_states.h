/* Looks a time up in the uplinked table of states. */
#ifndef ECL_STATES_H
#define ECL_STATES_H

#include "ecl_service.h"

/* The index of the first sample that interpolation at `time` uses, and the table's length. */
ecl_status ecl_find_samples(const ecl_orbit *orbit, double time, uint32_t *first, uint32_t *count);

ecl_status ecl_state_from_table(const ecl_orbit *orbit, double time, ecl_state *state);

#endif
