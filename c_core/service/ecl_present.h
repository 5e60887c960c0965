/* Keeps a place close enough to the present that any call can coast to it at once. */
#ifndef ECL_PRESENT_H
#define ECL_PRESENT_H

#include "ecl_service.h"

/* Whether the place is near the present, and from the orbit as it is now known. */
bool ecl_present_holds(const ecl_present *present, const ecl_kept *kept);

bool ecl_present_has_work(const ecl_present *present, const ecl_kept *kept);

void ecl_present_work(ecl_present *present, ecl_course *course, const ecl_kept *kept);

/* The state `offset` seconds after the last tick. The present must hold. */
void ecl_present_state(const ecl_present *present, const ecl_kept *kept, double offset,
                       ecl_state *state);

#endif
