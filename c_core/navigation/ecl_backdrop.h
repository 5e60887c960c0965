/* Reads the sky for any time, a slice at a time. The predictor's own only ever moves forward. */
#ifndef ECL_BACKDROP_H
#define ECL_BACKDROP_H

#include "ecl_navigation.h"

bool ecl_backdrop_holds(const ecl_backdrop *backdrop, double from, double to);

/* One slice towards holding `from` to `to`, at most a step, for the request's scene. */
ecl_status ecl_backdrop_work(ecl_backdrop *backdrop, const ecl_request *request, double from,
                             double to);

#endif
