#include "ecl_follower.h"

#include "ecl_constants.h"
#include "ecl_hermite.h"
#include "ecl_math.h"
#include "ecl_request.h"
#include "ecl_step_size.h"

bool ecl_follower_needs_sample(const ecl_follower *follower, const ecl_request *request)
{
    return follower->shifts < request->sample_count;
}

/* After the last sample, empty segments push the rest through the window. */
static ecl_status shift_in(ecl_follower *follower, const ecl_sample *sample)
{
    ecl_sample *newest = &follower->window[ECL_WINDOW - 1u];

    if (sample != NULL) {
        const ecl_status status = ecl_check_state(&sample->state);
        const bool is_late_enough = sample->starts_segment
                                        ? (sample->state.time >= newest->state.time)
                                        : (sample->state.time > newest->state.time);
        if (status != ECL_OK) {
            return status;
        }
        if ((follower->shifts > 0u) && !is_late_enough) {
            return ECL_ERROR_TIME_ORDER;
        }
    }
    /* Not a loop, which a compiler would turn into a call of memmove. */
    follower->window[0] = follower->window[1];
    follower->window[1] = follower->window[2];
    follower->window[2] = *newest;
    if (sample != NULL) {
        newest->state = sample->state;
    }
    newest->starts_segment = (sample == NULL) || (follower->shifts == 0u) || sample->starts_segment;
    follower->shifts++;
    return ECL_OK;
}

static ecl_status write_arc(ecl_follower *follower, ecl_body centre, ecl_arc *arc)
{
    const ecl_sample *window = follower->window;
    const ecl_state *from = &window[1].state;
    const ecl_state *to = &window[2].state;
    const double duration = to->time - from->time;

    if (ecl_sweeps_past(centre, from, duration, ECL_MAX_SAMPLE_SWEEP) ||
        ecl_sweeps_past(centre, to, duration, ECL_MAX_SAMPLE_SWEEP)) {
        return ECL_ERROR_SAMPLES_SPARSE;
    }
    const double error_km =
        ecl_hermite_arc(window[1].starts_segment ? NULL : &window[0].state, from, to,
                        window[3].starts_segment ? NULL : &window[3].state, arc);
    if (error_km > follower->worst_error_km) {
        follower->worst_error_km = error_km;
        follower->worst_error_time = from->time;
    }
    return ECL_OK;
}

ecl_status ecl_follower_work(ecl_follower *follower, const ecl_request *request,
                             const ecl_sample *sample, double now, ecl_arc *arc, bool *jumped)
{
    const bool has_begun = now > request->start;
    const ecl_status ran_out = has_begun ? ECL_WARNING_SAMPLES_END : ECL_ERROR_SAMPLES_START;

    if (follower->shifts > request->sample_count) {
        return ran_out;
    }
    const ecl_status status = shift_in(follower, sample);
    if ((status != ECL_OK) || (follower->shifts < (ECL_WINDOW - 1u))) {
        return status;
    }
    if (follower->window[2].starts_segment) {
        *jumped = true;
        return ECL_OK;
    }
    if (follower->window[2].state.time <= now) {
        return ECL_OK;
    }
    /* Across a small gap the spacecraft is held at the next segment. */
    if ((follower->window[1].state.time - now) > (has_begun ? ECL_LONGEST_BRIDGE : 0.0)) {
        return ran_out;
    }
    return write_arc(follower, request->centre, arc);
}
