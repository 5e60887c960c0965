#include "ecl_present.h"

#include "../src/ecl_math.h"
#include "ecl_course.h"
#include "ecl_orbit.h"
#include "ecl_timekeeper.h"

/* s. Each place is so far ahead, and serves so far either way: 150 m of oblateness in low orbit. */
#define LEAD 100.0
#define REACH 150.0

#define RETRY 60.0

bool ecl_present_holds(const ecl_present *present, const ecl_kept *kept)
{
    return present->is_known && (present->version == kept->orbit.version) &&
           (ecl_abs(ecl_now(kept) - present->place.state.time) <= REACH);
}

bool ecl_present_has_work(const ecl_present *present, const ecl_kept *kept)
{
    return (kept->orbit.source != ECL_FROM_NOTHING) && (kept->clock.uptime >= present->retry_at) &&
           (present->is_looking || !ecl_present_holds(present, kept) ||
            (ecl_now(kept) >= present->place.state.time));
}

/* The course goes on from where it is, unless there is a newer fix or it has gone too far. */
static void begin_looking(ecl_present *present, ecl_course *course, const ecl_kept *kept)
{
    const ecl_orbit *orbit = &kept->orbit;
    const double next_time = ecl_now(kept) + LEAD;

    if ((present->course_version != orbit->version) ||
        (present->course_fixes != orbit->estimate.fixes) || (next_time < present->next_time)) {
        ecl_course_start(course, orbit);
        present->course_version = orbit->version;
        present->course_fixes = orbit->estimate.fixes;
    }
    present->next_time = next_time;
    present->is_looking = true;
}

void ecl_present_work(ecl_present *present, ecl_course *course, const ecl_kept *kept)
{
    if (!present->is_looking || (present->next_time > (ecl_now(kept) + REACH)) ||
        ecl_is_overtaken(&kept->orbit, course->track.estimate.state.time)) {
        begin_looking(present, course, kept);
    }
    bool has_arrived;
    if (ecl_course_work(course, kept, present->next_time, &has_arrived) != ECL_OK) {
        present->is_looking = false;
        present->retry_at = kept->clock.uptime + RETRY;
        /* So that the next try starts afresh. */
        present->next_time = DBL_MAX;
    }
    if (has_arrived) {
        present->is_looking = false;
        present->is_known = true;
        present->version = present->course_version;
        present->place = course->place;
        present->scene = course->track.scene_cache.scene;
    }
}

void ecl_present_state(const ecl_present *present, const ecl_kept *kept, double offset,
                       ecl_state *state)
{
    ecl_state_after(&present->place, &present->scene,
                    (ecl_now(kept) - present->place.state.time) + offset, state);
}
