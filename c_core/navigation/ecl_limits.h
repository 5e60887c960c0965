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

typedef struct {
    double low;
    double high;
} ecl_range;

/* ecl_check_number for each number and its range: the status of the first that fails. */
ecl_status ecl_check_each(const double *x, const ecl_range *range, uint32_t count);

#endif
