#include "ecl_gauge.h"

#include "../src/ecl_shadow.h"
#include "ecl_course.h"

/* The built-in series' error in the Sun's direction, rad, and in the Moon's place, km. */
#define SERIES_SUN_ERROR 2.5e-5
#define SERIES_MOON_ERROR 30.0

/* km. A body has no part in an edge that is further than this outside all of its shadow. */
#define IN_PLAY 20.0

/* s. The margin of an edge about which nothing can be said. */
#define BOUNDLESS 86400.0

/* s. Of the differences that give the rates. */
#define BEAT 2.0

double ecl_lateral_error(const ecl_mission *mission, const ecl_scene *scene, ecl_body body,
                         const ecl_place *place)
{
    double error = place->lateral_km + mission->shadow_error_km;

    if (scene->ephemeris.on_series) {
        const double from_centre = ecl_norm(place->state.position);
        error += SERIES_SUN_ERROR * from_centre;
        if (body != scene->centre) {
            error += SERIES_MOON_ERROR + (SERIES_SUN_ERROR * 4.1e5);
        }
    }
    return error;
}

/* The boundaries are so nearly parallel that the outermost gives the rates of all. */
static double fringe_distance(const ecl_scene *scene, ecl_body body, double time,
                              const double position[3])
{
    ecl_geometry geometry;

    ecl_geometry_at(scene, body, time, position, &geometry);
    return geometry.signed_distance[ECL_FRINGE];
}

/*
 * The time to cross `distance` from a rate that falls at `braking`. If it stops short, the edge may
 * be that of a graze which never happens, or the boundary may be that much further out.
 */
static double crossing_time(double distance, double rate, double braking)
{
    const double rate2_left = (rate * rate) - (2.0 * braking * distance);

    if (rate2_left > 0.0) {
        return (2.0 * distance) / (rate + ecl_sqrt(rate2_left));
    }
    return ecl_sqrt((2.0 * distance) / ecl_max(braking, 1.0e-15));
}

/* Negative if the body has no part in the edge. */
static double margin_from(const ecl_mission *mission, const ecl_scene *scene, ecl_body body,
                          const ecl_place *place)
{
    const ecl_state *at = &place->state;
    const double lateral = ecl_lateral_error(mission, scene, body, place);
    ecl_geometry geometry;
    ecl_state moved;

    ecl_geometry_at(scene, body, at->time, at->position, &geometry);
    if (ecl_outside_by(&geometry, ECL_FRINGE) > (IN_PLAY + place->lateral_km)) {
        return -1.0;
    }
    const double middle = geometry.signed_distance[ECL_FRINGE];
    ecl_state_after(place, scene, -BEAT, &moved);
    const double before = fringe_distance(scene, body, moved.time, moved.position);
    ecl_state_after(place, scene, BEAT, &moved);
    const double after = fringe_distance(scene, body, moved.time, moved.position);
    const double standing = fringe_distance(scene, body, moved.time, at->position);

    /* A spacecraft that is late meets the edge late, and meanwhile the shadow has moved on. */
    const double moved_on = place->timing_s * (ecl_abs(standing - middle) / BEAT);
    return place->timing_s +
           crossing_time(lateral + moved_on, ecl_abs(after - before) / (2.0 * BEAT),
                         ecl_abs((after - middle) + (before - middle)) / (BEAT * BEAT));
}

void ecl_gauge_start(ecl_gauge *gauge, const ecl_orbit *orbit)
{
    gauge->is_placed = false;
    ecl_course_start(&gauge->course, orbit);
}

bool ecl_gauge_work(ecl_gauge *gauge, const ecl_kept *kept, double time)
{
    ecl_course *course = &gauge->course;

    if (!gauge->is_placed) {
        const bool has_failed = ecl_course_work(course, kept, time, &gauge->is_placed) != ECL_OK;
        gauge->body = ECL_EARTH;
        gauge->margin_s = has_failed ? BOUNDLESS : -1.0;
        return has_failed;
    }
    gauge->margin_s =
        ecl_max(gauge->margin_s, margin_from(&kept->mission, &course->track.scene_cache.scene,
                                             gauge->body, &course->place));
    if (gauge->body == ECL_EARTH) {
        gauge->body = ECL_MOON;
        return false;
    }
    if ((gauge->margin_s < 0.0) || (gauge->margin_s > BOUNDLESS)) {
        gauge->margin_s = BOUNDLESS;
    }
    gauge->is_placed = false;
    return true;
}
