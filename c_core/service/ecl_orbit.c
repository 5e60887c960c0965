#include "ecl_orbit.h"

#include "../navigation/ecl_limits.h"
#include "../src/ecl_math.h"
#include "ecl_guard.h"
#include "ecl_timekeeper.h"

#define OLDEST_ELEMENTS (30.0 * ECL_DAY)

/* s. A confirmed estimate outranks a table of states for this long. */
#define FRESH_ESTIMATE ECL_DAY

/* s. Far more than any work falls behind by, unless it began from a much older fix. */
#define OVERTAKEN_BY 21600.0

double ecl_elements_end(const ecl_kept *kept)
{
    const ecl_dynamics *dynamics = &kept->mission.dynamics;
    const double epoch = kept->orbit.sgp4.elements.epoch;
    double end = epoch + OLDEST_ELEMENTS;

    for (uint32_t k = 0u; k < dynamics->burn_count; k++) {
        if (dynamics->burns[k].time > epoch) {
            end = ecl_min(end, dynamics->burns[k].time);
        }
    }
    return end;
}

static ecl_source best_source(const ecl_kept *kept)
{
    const ecl_orbit *orbit = &kept->orbit;
    const double now = ecl_now(kept);
    const double epoch = orbit->sgp4.elements.epoch;
    const double age = now - orbit->estimate.state.time;
    const bool has_fixes =
        (orbit->estimate.fixes > 0u) && (age >= 0.0) && (age < ECL_OLDEST_ESTIMATE);
    const bool is_confirmed = has_fixes && (orbit->estimate.fixes > 1u);
    const bool has_table =
        (now >= orbit->states_span.earliest) && (now < orbit->states_span.latest);
    const bool has_elements = orbit->has_elements && (kept->mission.dynamics.centre == ECL_EARTH) &&
                              (now > (epoch - OLDEST_ELEMENTS)) && (now < ecl_elements_end(kept));

    if (has_table && !(is_confirmed && (age < FRESH_ESTIMATE))) {
        return ECL_FROM_TABLE;
    }
    if (has_elements && !(is_confirmed && (orbit->estimate.state.time > epoch))) {
        return ECL_FROM_ELEMENTS;
    }
    return has_fixes ? ECL_FROM_FIXES : ECL_FROM_NOTHING;
}

void ecl_choose_source(ecl_service *service)
{
    ecl_kept *kept = &service->kept;
    const ecl_source source = ecl_has_time(kept) ? best_source(kept) : ECL_FROM_NOTHING;

    if (source != kept->orbit.source) {
        kept->orbit.source = source;
        ecl_note_new_orbit(kept);
        ecl_drop_work(&service->work);
    }
}

void ecl_note_new_orbit(ecl_kept *kept)
{
    kept->orbit.version++;
    kept->edition.fresh.latest = -DBL_MAX;
    kept->watch.settled.latest = -DBL_MAX;
}

ecl_body ecl_centre_of(const ecl_kept *kept)
{
    const ecl_orbit *orbit = &kept->orbit;

    if (orbit->source == ECL_FROM_FIXES) {
        return kept->mission.dynamics.centre;
    }
    return (orbit->source == ECL_FROM_TABLE) ? orbit->states_centre : ECL_EARTH;
}

bool ecl_is_overtaken(const ecl_orbit *orbit, double time)
{
    return (orbit->source == ECL_FROM_FIXES) &&
           ((time + OVERTAKEN_BY) < orbit->estimate.state.time);
}
