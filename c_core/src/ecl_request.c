#include "ecl_request.h"

#include "ecl_constants.h"
#include "ecl_math.h"

#define MAX_ATMOSPHERE 1000.0
#define MIN_STEP 0.1
#define MAX_THRESHOLD (1.0 - (0.5 * DBL_EPSILON)) /* the last number under 1 */
#define MAX_SAMPLES 0x7FFFFFFFu
#define ZERO_DISTANCE_SQUARED 1.0e-12 /* a millimetre from the centre */

static bool is_finite(double x)
{
    return ecl_abs(x) <= DBL_MAX;
}

static bool is_finite_vector(const double v[3])
{
    return is_finite(v[0]) && is_finite(v[1]) && is_finite(v[2]);
}

ecl_status ecl_check_number(double x, double low, double high)
{
    if (!is_finite(x)) {
        return ECL_ERROR_NOT_FINITE;
    }
    return ((x < low) || (x > high)) ? ECL_ERROR_OUT_OF_RANGE : ECL_OK;
}

static ecl_status check_time(double time)
{
    return ecl_check_number(time, -ECL_MAX_TIME, ECL_MAX_TIME);
}

static ecl_status first_error(ecl_status first, ecl_status second)
{
    return (first != ECL_OK) ? first : second;
}

bool ecl_is_in_range(const ecl_state *state)
{
    return (ecl_dot(state->position, state->position) <= (ECL_MAX_DISTANCE * ECL_MAX_DISTANCE)) &&
           (ecl_dot(state->velocity, state->velocity) <= (ECL_MAX_SPEED * ECL_MAX_SPEED));
}

ecl_status ecl_check_state(const ecl_state *state)
{
    if (!ecl_is_in_range(state)) {
        return (is_finite_vector(state->position) && is_finite_vector(state->velocity))
                   ? ECL_ERROR_OUT_OF_RANGE
                   : ECL_ERROR_NOT_FINITE;
    }
    if (ecl_dot(state->position, state->position) < ZERO_DISTANCE_SQUARED) {
        return ECL_ERROR_ZERO_POSITION;
    }
    return check_time(state->time);
}

ecl_status ecl_check_scene(const ecl_request *request)
{
    if ((uint32_t)request->centre > (uint32_t)ECL_MOON) {
        return ECL_ERROR_CENTRE;
    }
    if ((uint32_t)request->shadow > (uint32_t)ECL_SHADOW_REAL) {
        return ECL_ERROR_ARGUMENT;
    }
    const bool is_real = request->shadow == ECL_SHADOW_REAL;
#ifdef ECL_NO_REAL
    if (is_real) {
        return ECL_ERROR_LEFT_OUT;
    }
#endif
    return ecl_check_number(request->atmosphere_km, 0.0, is_real ? 0.0 : MAX_ATMOSPHERE);
}

ecl_status ecl_check_burns(const ecl_burn *burns, uint32_t count, const ecl_burn_limits *limits)
{
    double previous = limits->earliest;

    if (count > limits->count) {
        return ECL_ERROR_BURNS;
    }
    for (uint32_t k = 0u; k < count; k++) {
        const ecl_burn *burn = &burns[k];
        if (!is_finite(burn->time) || !is_finite_vector(burn->delta_v)) {
            return ECL_ERROR_NOT_FINITE;
        }
        if ((burn->time < previous) || (burn->time > limits->latest) ||
            ((uint32_t)burn->frame > (uint32_t)ECL_FRAME_TNW) ||
            (ecl_dot(burn->delta_v, burn->delta_v) > (limits->delta_v * limits->delta_v))) {
            return ECL_ERROR_BURNS;
        }
        previous = burn->time;
    }
    return ECL_OK;
}

static ecl_status check_flight(const ecl_request *request)
{
    /* The thin shell up to the true surface needs the pole; the search checks that. */
    const double solid = (request->centre == ECL_EARTH) ? ECL_EARTH_POLAR : ECL_MOON_RADIUS;
    ecl_status status = ecl_check_state(&request->state);

    status = first_error(status, ecl_check_number(request->drag_m2_kg, 0.0, ECL_MAX_AREA_TO_MASS));
    status =
        first_error(status, ecl_check_number(request->radiation_m2_kg, 0.0, ECL_MAX_AREA_TO_MASS));
    if (status != ECL_OK) {
        return status;
    }
    if (ecl_norm(request->state.position) < solid) {
        return ECL_ERROR_INSIDE_BODY;
    }
    if (request->state.time > request->start) {
        return ECL_ERROR_SPAN;
    }
    const ecl_burn_limits limits = {ECL_MAX_BURNS, request->state.time, DBL_MAX, ECL_MAX_SPEED};
    return ecl_check_burns(request->burns, request->burn_count, &limits);
}

ecl_status ecl_check_request(const ecl_request *request)
{
    const double least_step = (request->step_s > 0.0) ? MIN_STEP : 0.0;
    ecl_status status = ecl_check_scene(request);

    status = first_error(status, check_time(request->start));
    status = first_error(status, check_time(request->stop));
    status = first_error(status, ecl_check_number(request->step_s, least_step, DBL_MAX));
    status = first_error(status, ecl_check_number(request->threshold, 0.0, MAX_THRESHOLD));
    if (status != ECL_OK) {
        return status;
    }
    if (request->stop <= request->start) {
        return ECL_ERROR_SPAN;
    }
    if (request->motion == ECL_MOTION_SAMPLES) {
#ifdef ECL_NO_SAMPLES
        return ECL_ERROR_LEFT_OUT;
#else
        return (request->sample_count > MAX_SAMPLES) ? ECL_ERROR_OUT_OF_RANGE : ECL_OK;
#endif
    }
    return ((uint32_t)request->motion > (uint32_t)ECL_MOTION_SAMPLES) ? ECL_ERROR_ARGUMENT
                                                                      : check_flight(request);
}
