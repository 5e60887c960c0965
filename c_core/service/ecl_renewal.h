/*
 * The service's state machine.
 *
 *   WAITING     there is a time and an orbit    -> PREDICTING
 *   PREDICTING  the predictor has finished      -> MEASURING
 *   MEASURING   every edge has its margin       -> RESTING, with the schedule published
 *   RESTING     a renewal is due                -> PREDICTING
 *   either of the middle two, on an error       -> RESTING, with the old schedule
 *   any, on an uplink, a new source or damage   -> WAITING
 *
 * A believed fix waits for the next renewal, so no rate of fixes can starve one.
 */
#ifndef ECL_RENEWAL_H
#define ECL_RENEWAL_H

#include "ecl_service.h"

bool ecl_renewal_has_work(const ecl_service *service);

/* Returns how many slices it took, from 1 to `most`. */
uint32_t ecl_renewal_work(ecl_service *service, uint32_t most);

#endif
