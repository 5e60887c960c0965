/* Which of fixes, elements and a table the orbit comes from. */
#ifndef ECL_ORBIT_H
#define ECL_ORBIT_H

#include "../navigation/ecl_limits.h"
#include "ecl_service.h"

/* s. An estimate that is older than this is not flown. */
#define ECL_OLDEST_ESTIMATE (10.0 * ECL_DAY)

/* Chooses for the present time. A change abandons the work in hand. */
void ecl_choose_source(ecl_service *service);

/* Marks every schedule so far as outdated, and makes a renewal due. */
void ecl_note_new_orbit(ecl_kept *kept);

ecl_body ecl_centre_of(const ecl_kept *kept);

/* Elements know nothing of burns, so they hold only up to the first after their epoch. */
double ecl_elements_end(const ecl_kept *kept);

/* Whether work that has reached `time` would finish sooner if it began again from the last fix. */
bool ecl_is_overtaken(const ecl_orbit *orbit, double time);

#endif
