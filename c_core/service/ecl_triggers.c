#include "ecl_triggers.h"

#include "../src/ecl_math.h"
#include "ecl_timekeeper.h"

static bool suits(const ecl_kept *kept, const ecl_trigger *trigger, const ecl_eclipse *eclipse)
{
    const double earlier = eclipse->clipped_start ? kept->edition.earlier_s : 0.0;
    const bool has_edge =
        (trigger->kind == ECL_BEFORE_ENTRY) ? !eclipse->clipped_start : !eclipse->clipped_end;

    return has_edge && (((eclipse->end - eclipse->start) + earlier) >= trigger->least_duration_s);
}

/* Eclipses that overlap are the same one, so a trigger need only remember where the last ended. */
static bool fire(ecl_kept *kept, const ecl_view *view, uint32_t index, double next_look_s)
{
    const ecl_trigger *trigger = &kept->mission.triggers[index];
    const bool is_entry = trigger->kind == ECL_BEFORE_ENTRY;
    const double now = ecl_now(kept);

    for (uint32_t k = 0u; k < view->result.eclipse_count; k++) {
        const ecl_eclipse *eclipse = &view->result.eclipses[k];
        const double edge = is_entry ? eclipse->start : eclipse->end;
        const double margin = is_entry ? view->margins[k].start_s : view->margins[k].end_s;

        if ((now <= (edge + margin)) && (eclipse->start >= kept->fired.until[index]) &&
            suits(kept, trigger, eclipse)) {
            const ecl_margins whole = ecl_whole_margins(kept, view, k);
            const double earliest = edge - (is_entry ? whole.start_s : whole.end_s);
            const bool is_due = (now + next_look_s) > (earliest - trigger->lead_s);
            if (is_due) {
                kept->fired.until[index] =
                    eclipse->end + ecl_min(whole.end_s, kept->mission.widest_margin_s);
                kept->fired.last_at = now;
            }
            return is_due;
        }
    }
    return false;
}

uint32_t ecl_fire_triggers(ecl_kept *kept, const ecl_view *view, uint32_t slices)
{
    const uint32_t count = kept->mission.trigger_count;
    const uint32_t ticks_for_all = ((count + slices) - 1u) / slices;
    uint32_t fired = 0u;

    /* What fired at a later time than this did so under a wrong one, and must not silence the rest.
     */
    if (ecl_now(kept) < (kept->fired.last_at - (2.0 * kept->mission.widest_margin_s))) {
        (void)memset(&kept->fired, 0, sizeof kept->fired);
    }
    for (uint32_t k = 0u; (k < count) && (k < slices); k++) {
        const uint32_t index = (kept->trigger_turn + 1u) % count;
        kept->trigger_turn = index;
        if (fire(kept, view, index, (double)ticks_for_all * kept->mission.cycle_s)) {
            fired |= (uint32_t)1u << index;
        }
    }
    return fired;
}
