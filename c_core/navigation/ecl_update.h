/* What one fix, on ICRF axes, does to an estimate that has reached its time. */
#ifndef ECL_UPDATE_H
#define ECL_UPDATE_H

#include "ecl_navigation.h"

/* Makes the estimate that of the fix alone, but for its drag. */
void ecl_seed(ecl_estimate_propagator *propagator, const ecl_fix *fix);

/*
 * One slice of moving the estimate along its orbit to the fix. False once there is no more to do.
 */
bool ecl_slide(ecl_estimate_propagator *propagator, const ecl_fix *fix);

/* Ends the sliding, whether or not there was any. */
void ecl_straighten(ecl_estimate_propagator *propagator, const ecl_fix *fix);

bool ecl_passes_gate(const ecl_estimate_propagator *propagator, const ecl_fix *fix);

/* `interval` is the time since the last fix that the estimate took in. */
void ecl_measurement_update(ecl_estimate_propagator *propagator, const ecl_fix *fix,
                            double interval);

#endif
