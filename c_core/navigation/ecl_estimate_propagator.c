#include "ecl_estimate_propagator.h"

#include "../src/ecl_burn.h"
#include "../src/ecl_constants.h"
#include "../src/ecl_gravity.h"
#include "../src/ecl_propagator.h"
#include "../src/ecl_step_size.h"
#include "ecl_covariance.h"
#include "ecl_limits.h"
#include "ecl_scene_cache.h"

/* With no drag at all, the propagator would not look for a re-entry. */
#define FAINT_DRAG 1.0e-9

#define MOST_DELTA_V 10.0       /* km/s */
#define MOST_MODEL_ERROR 1.0e-4 /* km/s^2 */

ecl_status ecl_check_dynamics(const ecl_dynamics *dynamics)
{
    static const ecl_burn_limits limits = {ECL_MAX_PLANNED_BURNS, -ECL_MAX_TIME, ECL_MAX_TIME,
                                           MOST_DELTA_V};

    if ((uint32_t)dynamics->centre >= ECL_BODIES) {
        return ECL_ERROR_CENTRE;
    }
    if (!ecl_is_between(dynamics->drag_m2_kg, 0.0, ECL_MAX_AREA_TO_MASS) ||
        !ecl_is_between(dynamics->model_error_km_s2, 0.0, MOST_MODEL_ERROR)) {
        return ECL_ERROR_OUT_OF_RANGE;
    }
    const ecl_status status = ecl_check_burns(dynamics->burns, dynamics->burn_count, &limits);
    return (status == ECL_OK) ? ECL_OK : ECL_ERROR_BURNS;
}

void ecl_request_flight(ecl_request *request, const ecl_dynamics *dynamics,
                        const ecl_estimate *estimate)
{
    request->motion = ECL_MOTION_FULL;
    request->centre = dynamics->centre;
    request->ephemeris = dynamics->earth.ephemeris;
    request->gravity = dynamics->gravity;
    request->state = estimate->state;
    request->drag_m2_kg = ecl_max(estimate->drag_m2_kg, FAINT_DRAG);
    request->burn_count = 0u;
    for (uint32_t k = 0u; k < dynamics->burn_count; k++) {
        if (dynamics->burns[k].time > estimate->state.time) {
            request->burns[request->burn_count] = dynamics->burns[k];
            request->burn_count++;
        }
    }
}

void ecl_start_estimate_propagator(ecl_estimate_propagator *propagator,
                                   const ecl_estimate *estimate)
{
    (void)memset(propagator, 0, sizeof *propagator);
    propagator->estimate = *estimate;
}

/* A step ends at the next burn, if that comes before its full length or `until`. */
static ecl_status open_estimate_step(ecl_estimate_propagator *propagator, ecl_request *request,
                                     double until, bool *has_arrived)
{
    const double now = propagator->estimate.state.time;
    const double limit = (request->burn_count > 0u) ? request->burns[0].time : until;
    double step;
    bool is_round;

    request->burn_count = 0u;
    (void)ecl_choose_step(request, &step, &is_round);
    propagator->step_end = ecl_max(now, ecl_min(now + step, ecl_min(limit, until)));
    if (!ecl_scene_cache_holds(&propagator->scene_cache, now, propagator->step_end)) {
        return ecl_scene_cache_work(&propagator->scene_cache, request, now, propagator->step_end);
    }
    *has_arrived = now >= until;
    propagator->stage = *has_arrived ? ECL_BETWEEN_STEPS : ECL_STEPPING_STATE;
    (void)memset(&propagator->integrator, 0, sizeof propagator->integrator);
    propagator->integrator.is_round = is_round;
    return ecl_propagator_init(&propagator->integrator, request);
}

static ecl_status step_state(ecl_estimate_propagator *propagator, ecl_request *request)
{
    /* The table may have been damaged since the last slice. If so, the built-in field stands in. */
    (void)ecl_gravity_verify(&propagator->integrator.gravity);
    request->stop = propagator->step_end;
    const ecl_status status =
        ecl_propagator_work(&propagator->integrator, request, &propagator->scene_cache.scene,
                            ECL_MAX_STEP, &propagator->arc);
    if (propagator->integrator.state.time > request->state.time) {
        propagator->stage = ECL_STEPPING_COVARIANCE;
    }
    return (status == ECL_WARNING_REENTRY) ? ECL_ERROR_DECAYED : status;
}

/* The covariance follows on a coast, which keeps close enough to the step. */
static void step_covariance(ecl_estimate_propagator *propagator)
{
    const double end = propagator->integrator.state.time;

    (void)ecl_time_update(propagator, end - propagator->estimate.state.time);
    if (propagator->estimate.state.time >= end) {
        propagator->stage = ECL_CLOSING_STEP;
    }
}

/* A step ends at its first burn, so any burn that lies in it is at its end. */
static ecl_status close_estimate_step(ecl_estimate_propagator *propagator,
                                      const ecl_dynamics *dynamics)
{
    ecl_estimate *estimate = &propagator->estimate;
    const ecl_arc *step = &propagator->arc;

    ecl_replace_state(propagator, &propagator->integrator.state);
    ecl_add_process_noise(propagator, step->end - step->start, dynamics->model_error_km_s2);
    propagator->stage = ECL_BETWEEN_STEPS;
    for (uint32_t k = 0u; k < dynamics->burn_count; k++) {
        const ecl_burn *burn = &dynamics->burns[k];
        if ((burn->time > step->start) && (burn->time <= step->end)) {
            ecl_add_burn_noise(estimate, burn);
            if (!ecl_apply_burn(burn, &estimate->state)) {
                return ECL_ERROR_BURNS;
            }
        }
    }
    return ECL_OK;
}

ecl_status ecl_propagate_estimate(ecl_estimate_propagator *propagator, const ecl_dynamics *dynamics,
                                  ecl_request *request, double until, bool *has_arrived)
{
    ecl_status status = ECL_OK;

    *has_arrived = false;
    ecl_request_flight(request, dynamics, &propagator->estimate);
    if (propagator->stage == ECL_BETWEEN_STEPS) {
        status = open_estimate_step(propagator, request, until, has_arrived);
    } else if (propagator->stage == ECL_STEPPING_STATE) {
        status = step_state(propagator, request);
    } else if (propagator->stage == ECL_STEPPING_COVARIANCE) {
        step_covariance(propagator);
    } else {
        status = close_estimate_step(propagator, dynamics);
    }
    return status;
}
