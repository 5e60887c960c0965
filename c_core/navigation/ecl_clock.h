/* The calendar and the checks that the rest of navigation shares with the clocks. */
#ifndef ECL_CLOCK_H
#define ECL_CLOCK_H

#include "ecl_navigation.h"

#define ECL_DAY 86400.0
#define ECL_TT_MINUS_TAI 32.184

/* A NaN is not. */
static inline bool ecl_is_between(double x, double low, double high)
{
    return (x >= low) && (x <= high);
}

/* ECL_ERROR_NOT_FINITE or ECL_ERROR_OUT_OF_RANGE, unless low <= x <= high. */
ecl_status ecl_check_between(double x, double low, double high);

/* The same for x[k], low[k] and high[k]: the status of the first that fails. */
ecl_status ecl_check_each(const double *x, const double *low, const double *high, uint32_t count);

/* From 2000-01-01 to the first of a month, for years 1 to 9999. Month 13 is the next January. */
int32_t ecl_days_to_month(int32_t year, int32_t month);

/* TT, from days since 2000-01-01 and seconds into that day, both in UTC. */
double ecl_time_of_day(int32_t days, double seconds, int32_t leap_seconds);

/* Whether TAI - UTC can have this value at a time within ECL_MAX_TIME. */
ecl_status ecl_check_leap_seconds(double time, int32_t leap_seconds);

#endif
