#include "ecl_track.h"

#include "../src/ecl_burn.h"
#include "../src/ecl_constants.h"
#include "../src/ecl_gravity.h"
#include "../src/ecl_pace.h"
#include "../src/ecl_propagator.h"
#include "ecl_backdrop.h"
#include "ecl_covariance.h"
#include "ecl_limits.h"

/* With no drag at all, the propagator would not look for a re-entry. */
#define FAINT_DRAG 1.0e-9
#define MOST_BURN_SQUARED 100.0
#define MOST_MODEL_ERROR 1.0e-4

ecl_status ecl_check_dynamics(const ecl_dynamics *dynamics)
{
    double previous = -ECL_MAX_TIME;

    if ((uint32_t)dynamics->centre >= ECL_BODIES) {
        return ECL_ERROR_CENTRE;
    }
    if (!ecl_is_between(dynamics->drag_m2_kg, 0.0, ECL_MAX_AREA_TO_MASS) ||
        !ecl_is_between(dynamics->model_error_km_s2, 0.0, MOST_MODEL_ERROR)) {
        return ECL_ERROR_OUT_OF_RANGE;
    }
    if (dynamics->burn_count > ECL_MAX_PLANNED_BURNS) {
        return ECL_ERROR_BURNS;
    }
    for (uint32_t k = 0u; k < dynamics->burn_count; k++) {
        const ecl_burn *burn = &dynamics->burns[k];
        if (!(ecl_is_between(burn->time, previous, ECL_MAX_TIME) &&
              (ecl_dot(burn->delta_v, burn->delta_v) <= MOST_BURN_SQUARED) &&
              ((uint32_t)burn->frame <= (uint32_t)ECL_FRAME_TNW))) {
            return ECL_ERROR_BURNS;
        }
        previous = burn->time;
    }
    return ECL_OK;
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

void ecl_track_start(ecl_track *track, const ecl_estimate *estimate)
{
    (void)memset(track, 0, sizeof *track);
    track->estimate = *estimate;
}

/* A step ends at the next burn, if that comes before its full length or `until`. */
static ecl_status open_track_step(ecl_track *track, ecl_request *request, double until,
                                  bool *has_arrived)
{
    const double now = track->estimate.state.time;
    const double limit = (request->burn_count > 0u) ? request->burns[0].time : until;
    double step;
    bool is_round;

    request->burn_count = 0u;
    (void)ecl_choose_step(request, &step, &is_round);
    track->step_end = ecl_max(now, ecl_min(now + step, ecl_min(limit, until)));
    if (!ecl_backdrop_holds(&track->backdrop, now, track->step_end)) {
        return ecl_backdrop_work(&track->backdrop, request, now, track->step_end);
    }
    *has_arrived = now >= until;
    track->stage = *has_arrived ? ECL_TRACK_AT_REST : ECL_TRACK_MOVING;
    (void)memset(&track->propagator, 0, sizeof track->propagator);
    track->propagator.is_round = is_round;
    return ecl_propagator_init(&track->propagator, request);
}

static ecl_status move(ecl_track *track, ecl_request *request)
{
    /* The table may have been damaged since the last slice. If so, the built-in field stands in. */
    (void)ecl_gravity_verify(&track->propagator.gravity);
    request->stop = track->step_end;
    const ecl_status status = ecl_propagator_work(
        &track->propagator, request, &track->backdrop.scene, ECL_MAX_STEP, &track->arc);
    if (track->propagator.state.time > request->state.time) {
        track->stage = ECL_TRACK_SPREADING;
    }
    return (status == ECL_WARNING_REENTRY) ? ECL_ERROR_DECAYED : status;
}

/* The covariance follows on a coast, which keeps close enough to the step. */
static void spread(ecl_track *track)
{
    const double end = track->propagator.state.time;

    (void)ecl_carry(track, end - track->estimate.state.time);
    if (track->estimate.state.time >= end) {
        /* Until the step is closed, its burns must count as still to come. */
        track->estimate.state.time = track->arc.start;
        track->stage = ECL_TRACK_CLOSING;
    }
}

static ecl_status close_track_step(ecl_track *track, const ecl_request *request, double model_error)
{
    ecl_estimate *estimate = &track->estimate;

    ecl_replace_state(track, &track->propagator.state);
    ecl_add_process_noise(track, track->arc.end - track->arc.start, model_error);
    track->stage = ECL_TRACK_AT_REST;
    for (uint32_t k = 0u; k < request->burn_count; k++) {
        const ecl_burn *burn = &request->burns[k];
        if (burn->time <= estimate->state.time) {
            ecl_add_burn_noise(estimate, burn);
            if (!ecl_apply_burn(burn, &estimate->state)) {
                return ECL_ERROR_BURNS;
            }
        }
    }
    return ECL_OK;
}

ecl_status ecl_track_work(ecl_track *track, const ecl_dynamics *dynamics, ecl_request *request,
                          double until, bool *has_arrived)
{
    *has_arrived = false;
    ecl_request_flight(request, dynamics, &track->estimate);
    if (track->stage == ECL_TRACK_AT_REST) {
        return open_track_step(track, request, until, has_arrived);
    }
    if (track->stage == ECL_TRACK_SPREADING) {
        spread(track);
        return ECL_OK;
    }
    return (track->stage == ECL_TRACK_MOVING)
               ? move(track, request)
               : close_track_step(track, request, dynamics->model_error_km_s2);
}
