#include "ecl_states.h"

#include "../src/ecl_arc.h"
#include "../src/ecl_constants.h"
#include "../src/ecl_hermite.h"
#include "../src/ecl_request.h"

ecl_status ecl_find_samples(const ecl_orbit *orbit, double time, uint32_t *first, uint32_t *count)
{
    ecl_sample sample;
    uint32_t remaining;
    uint32_t low = 0u;
    ecl_status status =
        ecl_read_samples(orbit->states, orbit->states_centre, 0u, &sample, 0u, count);
    uint32_t high = *count;

    /* At most 24 halvings, to the last sample that is not after the time. */
    while ((status == ECL_OK) && ((high - low) > 1u)) {
        const uint32_t middle = low + ((high - low) / 2u);
        status =
            ecl_read_samples(orbit->states, orbit->states_centre, middle, &sample, 1u, &remaining);
        if ((status == ECL_OK) && (sample.state.time <= time)) {
            low = middle;
        } else {
            high = middle;
        }
    }
    *first = low;
    if (low > 0u) {
        *first = low - 1u;
    }
    return status;
}

/* Whether interpolation may join samples k - 1 and k, of `count`. */
static bool are_joined(const ecl_sample samples[], uint32_t k, uint32_t count)
{
    return (k > 0u) && (k < count) && !samples[k].starts_segment &&
           (samples[k].state.time > samples[k - 1u].state.time);
}

ecl_status ecl_state_from_table(const ecl_orbit *orbit, double time, ecl_state *state)
{
    ecl_sample near[ECL_WINDOW];
    ecl_arc arc;
    uint32_t first;
    uint32_t count;
    ecl_status status = ecl_find_samples(orbit, time, &first, &count);

    if (status == ECL_OK) {
        status =
            ecl_read_samples(orbit->states, orbit->states_centre, first, near, ECL_WINDOW, &count);
    }
    if (status != ECL_OK) {
        return status;
    }
    /* Only at the table's start is there no sample before the one that the time follows. */
    uint32_t from = 1u;
    if (time < near[1].state.time) {
        from = 0u;
    }
    if (are_joined(near, from + 1u, count)) {
        (void)ecl_hermite_arc(are_joined(near, from, count) ? &near[0].state : NULL,
                              &near[from].state, &near[from + 1u].state,
                              are_joined(near, from + 2u, count) ? &near[from + 2u].state : NULL,
                              &arc);
        ecl_arc_state(&arc, time, state);
    } else if ((time - near[from].state.time) <= ECL_LONGEST_BRIDGE) {
        *state = near[from].state;
    } else {
        return ECL_ERROR_NO_ORBIT;
    }
    return ecl_check_state(state);
}
