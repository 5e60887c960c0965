#include "ecl_clock.h"

#include "../src/ecl_constants.h"
#include "../src/ecl_math.h"
#include "ecl_limits.h"

#define WEEK 604800.0
#define TT_MINUS_GPS 51.184

/* From the zero of each count to 2000-01-01 12:00:00 on the same clock. */
#define GPS_AT_J2000 630763200.0
#define TAI_AT_J2000 1325419200.0
#define UNIX_AT_J2000 946728000.0

/* Leap seconds end June or December, so their history goes by half years, from 1972-01-01. */
#define FIRST_YEAR 1972
#define DAYS_BEFORE_2000 10227
#define FIRST_COUNT 10
#define PAST_LEAPS 27u
#define LAST_KNOWN_HALF 110 /* January to June of 2027 */

/* Allows ten negative leap seconds, and never the 18 of GPS - UTC or the 19 of TAI - GPS. */
#define LEAST_FUTURE_COUNT 27

int32_t ecl_days_to_month(int32_t year, int32_t month)
{
    /* Years that start in March end with the leap day, and have 153 days in each five months. */
    const int32_t years = year + ((month + 9) / 12) - 1;
    const int32_t months = (month + 9) % 12;
    const int32_t leap_days = (years / 4) - (years / 100) + (years / 400);
    const int32_t days_to_2000 = 730425;

    return (365 * years) + leap_days + (((153 * months) + 2) / 5) - days_to_2000;
}

double ecl_time_of_day(int32_t days, double seconds, int32_t leap_seconds)
{
    return (((double)days - 0.5) * ECL_DAY) + (seconds + ((double)leap_seconds + ECL_TT_MINUS_TAI));
}

/* The half year that holds a day counted from 1972-01-01. */
static int32_t half_year_of(int32_t day)
{
    /* 8 half years have 1,461 days. 100 days more make the guess right, or one too late. */
    const int32_t guess = ((day + 100) * 8) / 1461;
    const int32_t start = ecl_days_to_month(FIRST_YEAR + (guess / 2), 1 + (6 * (guess % 2)));

    return ((day - DAYS_BEFORE_2000) >= start) ? guess : (guess - 1);
}

/* The history is exact. Each half year after it may add a second or take one away. */
static bool is_possible_on(int32_t day, int32_t leap_seconds)
{
    static const uint8_t half_after_leap[PAST_LEAPS] = {
        1u,  2u,  4u,  6u,  8u,  10u, 12u, 14u, 16u, 19u, 21u, 23u, 27u, 32u,
        36u, 38u, 41u, 43u, 45u, 48u, 51u, 54u, 68u, 74u, 81u, 87u, 90u};
    const int32_t half = half_year_of(day);
    int32_t known = FIRST_COUNT;

    /*@ loop variant PAST_LEAPS - k; */
    for (uint32_t k = 0u; k < PAST_LEAPS; k++) {
        if (half >= (int32_t)half_after_leap[k]) {
            known++;
        }
    }
    if (half <= LAST_KNOWN_HALF) {
        return leap_seconds == known;
    }
    const int32_t chances = half - LAST_KNOWN_HALF;
    return (leap_seconds >= LEAST_FUTURE_COUNT) && (leap_seconds >= (known - chances)) &&
           (leap_seconds <= (known + chances));
}

ecl_status ecl_check_leap_seconds(double time, int32_t leap_seconds)
{
    const double utc = time - ecl_time_of_day(-DAYS_BEFORE_2000, 0.0, leap_seconds);
    /* Clocks change the count at either end of a leap second, so both counts hold within it. */
    const double day_before = (utc - 1.0) / ECL_DAY;
    const double day_after = day_before + (2.0 / ECL_DAY);

    return ((utc >= 0.0) && (is_possible_on((int32_t)day_before, leap_seconds) ||
                             is_possible_on((int32_t)day_after, leap_seconds)))
               ? ECL_OK
               : ECL_ERROR_OUT_OF_RANGE;
}

ecl_status ecl_check_window(const ecl_window *window, double time)
{
    if (window == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    ecl_status status = ecl_check_number(window->earliest, -ECL_MAX_TIME, ECL_MAX_TIME);
    if (status == ECL_OK) {
        status = ecl_check_number(window->latest, -ECL_MAX_TIME, ECL_MAX_TIME);
    }
    if (status != ECL_OK) {
        return status;
    }
    if (window->latest <= window->earliest) {
        return ECL_ERROR_SPAN;
    }
    status = ecl_check_number(time, window->earliest, window->latest);
    return (status == ECL_ERROR_OUT_OF_RANGE) ? ECL_ERROR_OUTSIDE_WINDOW : status;
}

static ecl_status deliver(const ecl_window *window, double found, double *time)
{
    const ecl_status status = (time == NULL) ? ECL_ERROR_ARGUMENT : ecl_check_window(window, found);

    if (status == ECL_OK) {
        *time = found;
    }
    return status;
}

ecl_status ecl_time_from_gps(const ecl_window *window, uint32_t week, double seconds, double *time)
{
    const double week_start = ((double)week * WEEK) - GPS_AT_J2000;
    const ecl_status status = ecl_check_number(seconds, 0.0, WEEK * (1.0 - (0.5 * DBL_EPSILON)));

    return (status == ECL_OK) ? deliver(window, week_start + (seconds + TT_MINUS_GPS), time)
                              : status;
}

ecl_status ecl_time_from_tai(const ecl_window *window, double seconds, double *time)
{
    return deliver(window, (seconds - TAI_AT_J2000) + ECL_TT_MINUS_TAI, time);
}

ecl_status ecl_time_from_unix(const ecl_window *window, double seconds, int32_t leap_seconds,
                              double *time)
{
    const double found = (seconds - UNIX_AT_J2000) + ((double)leap_seconds + ECL_TT_MINUS_TAI);
    /* The window comes first, since a wrong date makes a right count look wrong. */
    ecl_status status = ecl_check_window(window, found);

    if (status == ECL_OK) {
        status = ecl_check_leap_seconds(found, leap_seconds);
    }
    return (status == ECL_OK) ? deliver(window, found, time) : status;
}

static bool is_within(int32_t value, int32_t low, int32_t high)
{
    return (value >= low) && (value <= high);
}

/* All but the second. */
static bool is_in_calendar(const ecl_date *date)
{
    return is_within(date->year, 1, 9999) && is_within(date->month, 1, 12) &&
           is_within(date->hour, 0, 23) && is_within(date->minute, 0, 59) &&
           is_within(date->day, 1,
                     ecl_days_to_month(date->year, date->month + 1) -
                         ecl_days_to_month(date->year, date->month));
}

/* A date, unlike a count of seconds, says on which side of a leap second it is. */
static bool fits_leap_seconds(const ecl_date *date, int32_t day, int32_t leap_seconds)
{
    if (!is_possible_on(day, leap_seconds)) {
        return false;
    }
    return (date->second < 60.0) ||
           ((date->second < 61.0) && (date->minute == 59) && (date->hour == 23) &&
            (half_year_of(day + 1) != half_year_of(day)) &&
            is_possible_on(day + 1, leap_seconds + 1));
}

ecl_status ecl_time_from_utc(const ecl_window *window, const ecl_date *date, int32_t leap_seconds,
                             double *time)
{
    if ((date == NULL) || (time == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    ecl_status status =
        is_in_calendar(date) ? ecl_check_number(date->second, 0.0, 61.0) : ECL_ERROR_OUT_OF_RANGE;
    if (status != ECL_OK) {
        return status;
    }
    const int32_t days = ecl_days_to_month(date->year, date->month) + (date->day - 1);
    const int32_t minutes = (60 * date->hour) + date->minute;
    const double found =
        ecl_time_of_day(days, (60.0 * (double)minutes) + date->second, leap_seconds);

    status = ecl_check_window(window, found);
    if (status != ECL_OK) {
        return status;
    }
    if ((date->year < FIRST_YEAR) ||
        !fits_leap_seconds(date, days + DAYS_BEFORE_2000, leap_seconds)) {
        return ECL_ERROR_OUT_OF_RANGE;
    }
    *time = found;
    return ECL_OK;
}
