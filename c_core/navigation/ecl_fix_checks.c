#include "ecl_fix_checks.h"

#include "../src/ecl_atmosphere.h"
#include "../src/ecl_constants.h"
#include "../src/ecl_math.h"
#include "../src/ecl_request.h"
#include "ecl_limits.h"

/* km from each body's centre. */
static const double lowest[ECL_BODIES] = {ECL_EARTH_POLAR + ECL_REENTRY_HEIGHT, ECL_MOON_RADIUS};

/* km. Beyond this the Sun has taken over. */
#define FURTHEST 2.0e6

/* Of a fix, in km and km/s. */
#define MOST_POSITION_ERROR 100.0
#define MOST_VELOCITY_ERROR 0.1

/* Far beyond any estimate that the filter makes. */
#define MOST_NOISE_FACTOR 1.0e3
#define MOST_BIAS 10.0
#define MOST_VARIANCE 1.0e12

ecl_body ecl_centre_of_fix(const ecl_fix *fix)
{
    return (fix->axes == ECL_AXES_MOON_ICRF) ? ECL_MOON : ECL_EARTH;
}

static bool is_within_reach(const ecl_state *state, ecl_body centre)
{
    return ecl_is_between(ecl_norm(state->position), lowest[centre], FURTHEST);
}

ecl_status ecl_check_fix(const ecl_fix *fix)
{
    const ecl_state *state = &fix->state;
    const ecl_status status = ecl_check_state(state);

    if ((uint32_t)fix->axes > (uint32_t)ECL_AXES_MOON_ICRF) {
        return ECL_ERROR_ARGUMENT;
    }
    /* With no lock a receiver gives zeros, NaNs or a place on the ground, and any error. */
    if ((status != ECL_OK) || !is_within_reach(state, ecl_centre_of_fix(fix))) {
        return ECL_ERROR_NO_LOCK;
    }
    return (ecl_is_between(fix->position_error_km, DBL_MIN, MOST_POSITION_ERROR) &&
            ecl_is_between(fix->velocity_error_km_s, DBL_MIN, MOST_VELOCITY_ERROR))
               ? ECL_OK
               : ECL_ERROR_OUT_OF_RANGE;
}

/* The distance has its two turning points between the limits if it is forbidden at both. */
static bool cannot_reach(double distance, double gm, double twice_energy, double momentum2)
{
    return (distance * ((twice_energy * distance) + (2.0 * gm))) < momentum2;
}

static bool is_in_orbit(const ecl_state *state, ecl_body centre)
{
    /* km. Beyond this the other body can take an orbit over. */
    static const double highest[ECL_BODIES] = {3.0e5, 6.0e4};
    const double gm = ecl_body_gm(centre);
    double momentum[3];

    if (!ecl_is_between(ecl_norm(state->position), lowest[centre], highest[centre])) {
        return false;
    }
    ecl_cross(momentum, state->position, state->velocity);
    const double momentum2 = ecl_dot(momentum, momentum);
    const double twice_energy =
        ecl_dot(state->velocity, state->velocity) - ((2.0 * gm) / ecl_norm(state->position));
    return cannot_reach(lowest[centre], gm, twice_energy, momentum2) &&
           cannot_reach(highest[centre], gm, twice_energy, momentum2);
}

bool ecl_suits_mission(const ecl_state *state, const ecl_dynamics *dynamics)
{
    return dynamics->may_leave_orbit ? is_within_reach(state, dynamics->centre)
                                     : is_in_orbit(state, dynamics->centre);
}

/* The centre is not known here, so the smaller body sets the least distance. */
ecl_status ecl_check_estimate(const ecl_estimate *estimate)
{
    bool is_valid = (ecl_check_state(&estimate->state) == ECL_OK) &&
                    is_within_reach(&estimate->state, ECL_MOON) && (estimate->fixes > 0u) &&
                    ecl_is_between(estimate->drag_m2_kg, 0.0, ECL_MAX_AREA_TO_MASS) &&
                    ecl_is_between(estimate->noise_factor[0], 1.0, MOST_NOISE_FACTOR) &&
                    ecl_is_between(estimate->noise_factor[1], 1.0, MOST_NOISE_FACTOR) &&
                    ecl_is_between(estimate->bias, -MOST_BIAS, MOST_BIAS);

    for (uint32_t i = 0u; i < ECL_UNKNOWNS; i++) {
        is_valid = is_valid && ecl_is_between(estimate->covariance[i][i], 0.0, MOST_VARIANCE);
        for (uint32_t j = 0u; j < ECL_UNKNOWNS; j++) {
            const double shared = estimate->covariance[i][j];
            is_valid = is_valid && ((shared * shared) <=
                                    (estimate->covariance[i][i] * estimate->covariance[j][j]));
        }
    }
    return is_valid ? ECL_OK : ECL_ERROR_OUT_OF_RANGE;
}
