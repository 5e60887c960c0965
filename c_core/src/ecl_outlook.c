/* The questions that flight code asks of a schedule. */
#include "ecl.h"
#include "ecl_math.h"

/* A clipped end is only where knowledge stops, so that instant is still in the shadow. */
static bool is_over(double end, bool is_clipped, double now)
{
    return (end <= now) && !is_clipped;
}

static void weigh_eclipse(const ecl_eclipse *eclipse, double now, ecl_outlook *outlook)
{
    const double remaining = eclipse->end - ecl_max(eclipse->start, now);

    if (eclipse->start <= now) {
        outlook->in_eclipse = true;
    } else if (!outlook->entry_known) {
        outlook->entry_known = true;
        outlook->to_entry_s = eclipse->start - now;
    } else {
        /* A later entry. */
    }
    if (!outlook->exit_known && !eclipse->clipped_end) {
        outlook->exit_known = true;
        outlook->to_exit_s = eclipse->end - now;
    }
    if (remaining > outlook->longest_s) {
        outlook->longest_s = remaining;
        outlook->longest = *eclipse;
    }
}

ecl_status ecl_look_ahead(const ecl_schedule *schedule, double now, ecl_outlook *outlook)
{
    ecl_result result;

    if (outlook == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    (void)memset(outlook, 0, sizeof *outlook);
    const ecl_status status = ecl_read_schedule(schedule, &result);
    if (status < ECL_OK) {
        return status;
    }
    /* Written so that a NaN fails too. */
    if (!((now >= result.start) && (now <= result.complete_until))) {
        return ECL_ERROR_OUTSIDE_SCHEDULE;
    }
    outlook->horizon_s = result.complete_until - now;
    outlook->to_entry_s = outlook->horizon_s;
    outlook->to_exit_s = outlook->horizon_s;
    for (uint32_t k = 0u; k < result.eclipse_count; k++) {
        const ecl_eclipse *eclipse = &result.eclipses[k];
        if (!is_over(eclipse->end, eclipse->clipped_end, now)) {
            weigh_eclipse(eclipse, now, outlook);
        }
    }
    for (uint32_t k = 0u; k < result.event_count; k++) {
        const ecl_event *event = &result.events[k];
        if ((event->kind == ECL_UMBRA) && (event->start <= now) &&
            !is_over(event->end, event->clipped_end, now)) {
            outlook->in_umbra = true;
        }
    }
    return status;
}
