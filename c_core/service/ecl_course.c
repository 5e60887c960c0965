#include "ecl_course.h"

#include "../navigation/ecl_coast.h"
#include "../navigation/ecl_covariance.h"
#include "../navigation/ecl_estimate_propagator.h"
#include "../navigation/ecl_limits.h"
#include "../navigation/ecl_scene_cache.h"
#include "../src/ecl_constants.h"
#include "../src/ecl_math.h"
#include "ecl_orbit.h"
#include "ecl_states.h"

/* The standard deviations in a margin. */
#define SIGMAS 3.0

/*
 * Elements come with no error, so these are allowances: km at the epoch, and km more each day,
 * along the path and across it. Their drag is taken to be unknown by as much as itself.
 */
#define ELEMENTS_ALONG 3.0
#define ELEMENTS_ALONG_DAILY 3.0
#define ELEMENTS_ACROSS 1.5
#define ELEMENTS_ACROSS_DAILY 0.2

/* km/s. At the far end of a wide orbit, an error along the path is no longer one of timing. */
#define LEAST_SPEED 0.01

void ecl_request_scene(ecl_request *request, const ecl_kept *kept)
{
    (void)memset(request, 0, sizeof *request);
    request->centre = ecl_centre_of(kept);
    request->shadow = kept->mission.shadow;
    request->atmosphere_km = kept->mission.atmosphere_km;
    request->threshold = kept->mission.threshold;
    request->ephemeris = kept->mission.dynamics.earth.ephemeris;
}

void ecl_course_start(ecl_course *course, const ecl_orbit *orbit)
{
    course->is_on_teme = false;
    ecl_start_estimate_propagator(&course->track, &orbit->estimate);
}

static void place_by_fixes(const ecl_estimate_propagator *track, ecl_place *place)
{
    const ecl_deviation deviation = ecl_deviation_of(track);

    place->state = track->estimate.state;
    place->timing_s = SIGMAS * deviation.timing_s;
    place->lateral_km = SIGMAS * deviation.lateral_km;
}

/* SGP4 and the turn from its axes are a slice each. */
static ecl_status place_by_elements(ecl_course *course, const ecl_kept *kept, double time)
{
    const ecl_sgp4 *model = &kept->orbit.sgp4;
    ecl_place *place = &course->place;

    if (!course->is_on_teme) {
        const ecl_status status = ecl_sgp4_state(model, time, &place->state);
        course->is_on_teme = status == ECL_OK;
        return status;
    }
    const double age = time - model->elements.epoch;
    const double days = ecl_abs(age) * (1.0 / ECL_DAY);
    const double speed = ecl_max(ecl_norm(place->state.velocity), LEAST_SPEED);
    course->is_on_teme = false;
    place->timing_s = ((ELEMENTS_ALONG + (ELEMENTS_ALONG_DAILY * days)) / speed) +
                      (ecl_abs(model->drag_lag) * age * age);
    place->lateral_km = ELEMENTS_ACROSS + (ELEMENTS_ACROSS_DAILY * days);
    const ecl_status status = ecl_from_teme(&kept->mission.dynamics.earth, &place->state);
    return (status < ECL_OK) ? status : ECL_OK;
}

ecl_status ecl_course_work(ecl_course *course, const ecl_kept *kept, double time, bool *has_arrived)
{
    ecl_estimate_propagator *track = &course->track;
    ecl_request request;
    ecl_status status;

    ecl_request_scene(&request, kept);
    *has_arrived = false;
    if (kept->orbit.source == ECL_FROM_FIXES) {
        status =
            ecl_propagate_estimate(track, &kept->mission.dynamics, &request, time, has_arrived);
        if (*has_arrived) {
            place_by_fixes(track, &course->place);
        }
    } else if (!ecl_scene_cache_holds(&track->scene_cache, time, time)) {
        status = ecl_scene_cache_work(&track->scene_cache, &request, time, time);
    } else if (kept->orbit.source == ECL_FROM_ELEMENTS) {
        status = place_by_elements(course, kept, time);
        *has_arrived = !course->is_on_teme;
    } else {
        status = ecl_state_from_table(&kept->orbit, time, &course->place.state);
        course->place.timing_s = 0.0;
        course->place.lateral_km = kept->mission.table_error_km;
        *has_arrived = true;
    }
    *has_arrived = *has_arrived && (status == ECL_OK);
    return status;
}

void ecl_state_after(const ecl_place *place, const ecl_scene *scene, double duration,
                     ecl_state *state)
{
    ecl_gravity point_mass;

    (void)memset(&point_mass, 0, sizeof point_mass);
    point_mass.gm = ecl_body_gm(scene->centre);
    *state = place->state;
    ecl_coast(&point_mass, scene->ephemeris.pole[scene->centre], duration, state);
}
