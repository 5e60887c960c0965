/* The one place where the service's time is set, and where its error is kept. */
#ifndef ECL_TIMEKEEPER_H
#define ECL_TIMEKEEPER_H

#include "ecl_service.h"

double ecl_now(const ecl_kept *kept);

/* The last tick's time is within the mission's window. */
bool ecl_has_time(const ecl_kept *kept);

/* Moves on by one cycle, to this reading. */
void ecl_read_clock(ecl_kept *kept, double reading);

void ecl_set_clock(ecl_kept *kept, double offset, double error_s);

/* Evidence that the time is right within `error_s`. None counts just after the sensor has objected.
 */
void ecl_confirm_time(ecl_kept *kept, double error_s);

#endif
