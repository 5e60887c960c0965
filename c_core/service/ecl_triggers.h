/* Fires each trigger once for an eclipse, however that moves from one schedule to the next. */
#ifndef ECL_TRIGGERS_H
#define ECL_TRIGGERS_H

#include "ecl_view.h"

/*
 * A bit for each that fires in this tick. The view must be trusted. To bound the tick's cost, the
 * triggers take turns, one to a slice; each fires if its next turn would be too late.
 */
uint32_t ecl_fire_triggers(ecl_kept *kept, const ecl_view *view, uint32_t slices);

#endif
