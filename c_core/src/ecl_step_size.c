#include "ecl_step_size.h"

#include "ecl_constants.h"
#include "ecl_math.h"
#include "ecl_request.h"

#define USUAL_SWEEP 0.5
#define ROUND_SWEEP 0.75
#define ROUND_ECCENTRICITY 0.1

/* Serves a pass that skims either body at its escape speed. */
#define ANY_ORBIT_STEP 225.0

/* Beyond these distances the Sun or the other body can remake an orbit. */
#define EARTH_STEADY_REACH 50000.0
#define MOON_STEADY_REACH 5000.0

bool ecl_sweeps_past(ecl_body body, const ecl_state *state, double duration, double limit)
{
    /* Both tests are squared, to need no division or root. */
    const double distance2 = ecl_dot(state->position, state->position);
    const double allowed = limit * limit * distance2;
    const double travel2 = duration * duration * ecl_dot(state->velocity, state->velocity);
    const double fall = duration * duration * ecl_body_gm(body);

    return (travel2 > allowed) || ((fall * fall) > (allowed * allowed * distance2));
}

/* At the lowest point of the two-body orbit, or at the surface if that comes first. */
static double greatest_angular_rate(const ecl_request *request, bool *is_steady, bool *is_round)
{
    const ecl_state *state = &request->state;
    const double gm = ecl_body_gm(request->centre);
    const double reach = (request->centre == ECL_EARTH) ? EARTH_STEADY_REACH : MOON_STEADY_REACH;
    const double twice_energy =
        ecl_dot(state->velocity, state->velocity) - ((2.0 * gm) / ecl_norm(state->position));
    double momentum[3];

    ecl_cross(momentum, state->position, state->velocity);
    const double semi_latus = ecl_dot(momentum, momentum) / gm;
    const double eccentricity = ecl_sqrt(ecl_max(1.0 + ((twice_energy * semi_latus) / gm), 0.0));
    const double periapsis = semi_latus / (1.0 + eccentricity);
    const double lowest = ecl_max(periapsis, ecl_body_radius(request->centre));
    const double speed2 = ecl_max(twice_energy + ((2.0 * gm) / lowest), gm / lowest);

    *is_steady = (twice_energy * (reach + periapsis)) < (-2.0 * gm);
    *is_round = eccentricity < ROUND_ECCENTRICITY;
    return ecl_sqrt(speed2) / lowest;
}

ecl_status ecl_choose_step(const ecl_request *request, double *step, bool *is_round)
{
    const bool is_given = request->step_s > 0.0;
    bool is_steady;

    *step = is_given ? request->step_s : ECL_MAX_STEP;
    if (*step > ECL_MAX_STEP) {
        return ECL_ERROR_STEP_TOO_LONG;
    }
    if (ecl_is_following(request)) {
        return ECL_OK;
    }
    const double rate = greatest_angular_rate(request, &is_steady, is_round);
    const bool is_full = request->motion == ECL_MOTION_FULL;
    const bool may_change = (request->burn_count > 0u) || (is_full && !is_steady);

    /* Radiation pressure stops and starts at each shadow, which only the nodes can see. */
    *is_round = *is_round && is_full && !may_change && !(request->radiation_m2_kg > 0.0);
    if (is_given) {
        return ((*step * rate) > ECL_MAX_STEP_SWEEP) ? ECL_ERROR_STEP_TOO_LONG : ECL_OK;
    }
    if (may_change) {
        *step = ANY_ORBIT_STEP;
    }
    const double sweep = *is_round ? ROUND_SWEEP : USUAL_SWEEP;
    const uint32_t whole_seconds = (uint32_t)ecl_min(*step, sweep / rate);
    *step = (double)whole_seconds;
    return ECL_OK;
}
