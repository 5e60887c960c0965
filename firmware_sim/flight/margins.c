/*
 * How far a prediction may be off, from the age and the stated error of its fix.
 *
 * An error in energy changes the period, so the spacecraft runs ever later or earlier. Other errors
 * only wobble, and move an edge by their size over the speed at which the boundary is crossed.
 */
#include <math.h>

#include "bounds.h"
#include "flight.h"

#define SUN_ANGLE 0.0093 /* across its disc, rad */
#define NEAREST_OTHER_BODY 3.4e5
#define MOST_MARGIN_S 1800.0

/* What the built-in series adds: to the Sun's direction, rad, and to the Moon's place, km. */
#define SERIES_SUN_ERROR 2.5e-5
#define SERIES_MOON_ERROR 30.0

/* Each is one standard deviation. */
typedef struct {
    double lateness; /* s */
    double wobble;   /* km */
    double fastest;  /* km/s */
    double rate;     /* rad/s, at the lowest point */
    double limb;     /* the least distance to the centre's limb, km */
} uncertainty;

static double dot(const double a[3], const double b[3])
{
    return (a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]);
}

static uncertainty uncertainty_at(const storage *kept, const navigation_fix *fix, double time)
{
    const bool is_lunar = storage_centre(kept) == ECL_MOON;
    const double gm = is_lunar ? 4902.8 : 398600.4;
    const double radius = is_lunar ? 1737.4 : 6378.1;
    const double age = time - fix->state.time;
    const double r = at_least(sqrt(dot(fix->state.position, fix->state.position)), radius);
    const double v2 = dot(fix->state.velocity, fix->state.velocity);
    const double climb = dot(fix->state.position, fix->state.velocity);
    /* An escaping path is taken as a very wide ellipse, whose errors grow at least as fast. */
    const double axis = 1.0 / at_least((2.0 / r) - (v2 / gm), 1.0e-6);
    const double semi_latus = ((r * r * v2) - (climb * climb)) / gm;
    const double eccentricity = sqrt(at_least(1.0 - (semi_latus / axis), 0.0));
    const double lowest = at_least(semi_latus / (1.0 + eccentricity), 1.01 * radius);
    const double radian_s = at_most(sqrt((axis * axis * axis) / gm), 2.0 * age);
    const double speed_error =
        fix->velocity_error + (kept->parameter[MODEL_ERROR_KM_S2] * at_most(radian_s, age));
    const double energy_error = (sqrt(v2) * speed_error) + ((gm * fix->position_error) / (r * r));
    uncertainty known;

    known.lateness = (3.0 * axis * energy_error * age) / gm;
    known.wobble = 2.0 * (fix->position_error + (speed_error * radian_s));
    known.fastest = sqrt((gm * (1.0 + eccentricity)) / lowest);
    known.rate = known.fastest / lowest;
    known.limb = sqrt((lowest * lowest) - (radius * radius));
    return known;
}

static double separation(const double a[3], const double b[3])
{
    const double difference[3] = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    return sqrt(dot(difference, difference));
}

double velocity_difference(const ecl_state *a, const ecl_state *b)
{
    return separation(a->velocity, b->velocity);
}

bool fixes_agree(const storage *kept, const navigation_fix *earlier, const ecl_state *flown,
                 const navigation_fix *later)
{
    const uncertainty known = uncertainty_at(kept, earlier, later->state.time);
    const double drift = (known.lateness * known.fastest) + known.wobble;
    const double sigmas = kept->parameter[SIGMAS];

    return (separation(flown->position, later->state.position) <=
            (sigmas * (drift + (2.0 * later->position_error)))) &&
           (velocity_difference(flown, &later->state) <=
            (sigmas * ((drift * known.rate) + earlier->velocity_error + later->velocity_error)));
}

/* `edge` is the phase that opens or closes the eclipse. */
static double margin_at(const storage *kept, const navigation_fix *fix, const ecl_result *result,
                        const ecl_eclipse *eclipse, const ecl_event *edge, double time)
{
    const uncertainty known = uncertainty_at(kept, fix, time);
    const bool is_centre = edge->body == storage_centre(kept);
    const double to_limb = is_centre ? known.limb : NEAREST_OTHER_BODY;
    /* The penumbra's width over the time taken to cross it; less, if it was not crossed. */
    const double crossed = SUN_ANGLE * to_limb * (1.0 - eclipse->min_illumination);
    const double slowness = (edge->end - edge->start) / at_least(crossed, 1.0e-9);
    const double lateness = known.lateness * (is_centre ? 1.0 : (1.0 + (known.fastest * slowness)));
    double margin = kept->parameter[LEAST_MARGIN_S] +
                    (kept->parameter[CLOCK_DRIFT] * (time - fix->state.time)) +
                    (kept->parameter[SIGMAS] * (lateness + (known.wobble * slowness)));

    if (result->ephemeris_fault != ECL_OK) {
        margin += ((SERIES_SUN_ERROR * to_limb) + (is_centre ? 0.0 : SERIES_MOON_ERROR)) * slowness;
    }
    return at_most(margin, MOST_MARGIN_S);
}

edge_margins margins_of(const storage *kept, double possible_burn, const ecl_result *result,
                        const ecl_eclipse *eclipse)
{
    edge_margins margins = {MOST_MARGIN_S, MOST_MARGIN_S};
    navigation_fix fix = kept->fix;

    fix.velocity_error += possible_burn;
    for (uint32_t k = 0u; k < result->event_count; k++) {
        const ecl_event *event = &result->events[k];
        if (event->start == eclipse->start) {
            margins.entry = eclipse->clipped_start
                                ? 0.0
                                : margin_at(kept, &fix, result, eclipse, event, eclipse->start);
        }
        if ((event->end == eclipse->end) && !eclipse->clipped_end) {
            margins.exit = margin_at(kept, &fix, result, eclipse, event, eclipse->end);
        }
    }
    return margins;
}
