/* Guards the service's memory between calls, and repairs it. */
#ifndef ECL_GUARD_H
#define ECL_GUARD_H

#include "ecl_service.h"

/* Whichever copy is sound, or NULL. */
const ecl_kept *ecl_sound_copy(const ecl_service *service);

/* A call that changes what is kept begins with the first, and if that succeeds ends with the
 * second. */
ecl_status ecl_open_kept(ecl_service *service);
void ecl_close_kept(ecl_service *service);

bool ecl_is_work_sound(const ecl_work *work);
void ecl_close_work(ecl_work *work);

/* Slices come between these two. Damage drops the work. */
void ecl_open_scratch(ecl_service *service);
void ecl_close_scratch(ecl_scratch *scratch);

/* Abandons the renewal and the present. The published schedule stays. */
void ecl_drop_work(ecl_work *work);
void ecl_drop_work_between_ticks(ecl_work *work);

/* Abandons any fix in hand, and starts the filter again from the estimate that is kept. */
void ecl_restart_filter(ecl_service *service);

/* Leaves no schedule published, and one due. */
ecl_status ecl_drop_schedule(ecl_service *service);

#endif
