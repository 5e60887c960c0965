/* Flies an estimate to a later time: its state with the predictor's own steps, then its error. */
#ifndef ECL_ESTIMATE_PROPAGATOR_H
#define ECL_ESTIMATE_PROPAGATOR_H

#include "ecl_navigation.h"

ecl_status ecl_check_dynamics(const ecl_dynamics *dynamics);

/* Makes `request` fly the estimate, with the burns after it. Its span and scene are left alone. */
void ecl_request_flight(ecl_request *request, const ecl_dynamics *dynamics,
                        const ecl_estimate *estimate);

void ecl_start_estimate_propagator(ecl_estimate_propagator *propagator,
                                   const ecl_estimate *estimate);

/*
 * One slice towards `until`. On arrival the scene cache holds that time. `request` is scratch
 * space, in which only the scene need be set.
 */
ecl_status ecl_propagate_estimate(ecl_estimate_propagator *propagator, const ecl_dynamics *dynamics,
                                  ecl_request *request, double until, bool *has_arrived);

#endif
