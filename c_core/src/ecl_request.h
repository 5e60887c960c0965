/* Checks on everything that comes from outside, other than tables. */
#ifndef ECL_REQUEST_H
#define ECL_REQUEST_H

#include "ecl.h"

/* ECL_ERROR_NOT_FINITE or ECL_ERROR_OUT_OF_RANGE, unless low <= x <= high. */
ecl_status ecl_check_number(double x, double low, double high);

/* Distance and speed are within the limits. */
bool ecl_is_in_range(const ecl_state *state);

ecl_status ecl_check_state(const ecl_state *state);

typedef struct {
    uint32_t count;
    double earliest;
    double latest;
    double delta_v;
} ecl_burn_limits;

/* They are finite, in time order and within the limits, and each has a frame. */
ecl_status ecl_check_burns(const ecl_burn *burns, uint32_t count, const ecl_burn_limits *limits);

/* The fields that the shadows depend on. */
ecl_status ecl_check_scene(const ecl_request *request);

ecl_status ecl_check_request(const ecl_request *request);

static inline bool ecl_is_following(const ecl_request *request)
{
#ifdef ECL_NO_SAMPLES
    (void)request;
    return false;
#else
    return request->motion == ECL_MOTION_SAMPLES;
#endif
}

#endif
