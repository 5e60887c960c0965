/* Announces each eclipse ahead, and again when what was said of it no longer holds. */
#include "bounds.h"
#include "flight.h"

/* An edge is announced again when its margin grows or shrinks by more than these factors. */
#define MOST_GROWTH 2.0
#define MOST_SHRINKAGE 10.0

/* Not if the edge has left its margin, or if that has become far too small or too wide. */
static bool still_holds(double announced, double announced_margin, double time, double margin)
{
    return (distance(announced, time) <= announced_margin) &&
           (margin <= (MOST_GROWTH * announced_margin)) &&
           (announced_margin <= (MOST_SHRINKAGE * margin));
}

/* The latest warning of this eclipse, or else the one that is furthest from it in time. */
static coming_eclipse *warning_of(flight_state *state, const coming_eclipse *latest)
{
    coming_eclipse *furthest = &state->warned[0];

    for (uint32_t k = 0u; k < REMEMBERED_WARNINGS; k++) {
        coming_eclipse *warning = &state->warned[k];
        if ((warning->start <= latest->end) && (latest->start <= warning->end)) {
            return warning;
        }
        if (distance(warning->end, latest->end) > distance(furthest->end, latest->end)) {
            furthest = warning;
        }
    }
    return furthest;
}

/* Once an eclipse has begun, only its exit is news. */
static void announce_if_new(flight *app, const coming_eclipse *latest)
{
    coming_eclipse *known = warning_of(&app->state, latest);

    if (!still_holds(known->end, known->margins.end_s, latest->end, latest->margins.end_s) ||
        ((app->state.report.time < latest->start) &&
         !still_holds(known->start, known->margins.start_s, latest->start,
                      latest->margins.start_s))) {
        *known = *latest;
        send_warning(app, latest);
    }
}

void warn_of_eclipses(flight *app)
{
    const flight_state *state = &app->state;
    const double now = state->report.time;
    uint32_t considered = 0u;

    if (state->report.trust != ECL_TRUST_FULL) {
        return;
    }
    for (uint32_t k = 0u; (k < state->ahead.count) && (considered < REMEMBERED_WARNINGS); k++) {
        const coming_eclipse *eclipse = &state->ahead.eclipses[k];
        const double lead = state->parameter[WARNING_LEAD_S] + eclipse->margins.start_s;
        if ((now < eclipse->end) && (now >= (eclipse->start - lead))) {
            considered++;
            announce_if_new(app, eclipse);
        }
    }
}
