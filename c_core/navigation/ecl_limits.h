/* Ranges of numbers. */
#ifndef ECL_LIMITS_H
#define ECL_LIMITS_H

#include "../src/ecl_constants.h"
#include "../src/ecl_request.h"

#define ECL_DAY 86400.0

/* A NaN is not. */
static inline bool ecl_is_between(double x, double low, double high)
{
    return (x >= low) && (x <= high);
}

/* ecl_check_number for x[k], low[k] and high[k]: the status of the first that fails. */
ecl_status ecl_check_each(const double *x, const double *low, const double *high, uint32_t count);

#endif
