/* The calendar that the rest of navigation shares with the clocks. */
#ifndef ECL_CLOCK_H
#define ECL_CLOCK_H

#include "ecl_navigation.h"

#define ECL_TT_MINUS_TAI 32.184

/* From 2000-01-01 to the first of a month, for years 1 to 9999. Month 13 is the next January. */
int32_t ecl_days_to_month(int32_t year, int32_t month);

/* TT, from days since 2000-01-01 and seconds into that day, both in UTC. */
double ecl_time_of_day(int32_t days, double seconds, int32_t leap_seconds);

/* Whether TAI - UTC can have this value at a time within ECL_MAX_TIME. */
ecl_status ecl_check_leap_seconds(double time, int32_t leap_seconds);

#endif
