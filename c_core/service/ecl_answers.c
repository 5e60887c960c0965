/* The questions that a mission asks of the service. None changes it. */
#include "../src/ecl_ephemeris_cache.h"
#include "../src/ecl_math.h"
#include "../src/ecl_sunlight.h"
#include "ecl_guard.h"
#include "ecl_present.h"
#include "ecl_service.h"
#include "ecl_timekeeper.h"
#include "ecl_view.h"

static ecl_status open_view(const ecl_service *service, const ecl_kept **kept, ecl_view *view)
{
    if (service == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    *kept = ecl_sound_copy(service);
    return (*kept == NULL) ? ECL_ERROR_MEMORY : ecl_read_published(service, *kept, view);
}

/* As in ecl_look_ahead, a clipped end is still in the shadow. */
static uint32_t first_ahead(const ecl_result *result, double now)
{
    uint32_t k = 0u;

    while ((k < result->eclipse_count) && (result->eclipses[k].end <= now) &&
           !result->eclipses[k].clipped_end) {
        k++;
    }
    return k;
}

ecl_status ecl_service_forecast(const ecl_service *service, ecl_forecast *forecast)
{
    const ecl_kept *kept;
    ecl_view view;

    if (forecast == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    (void)memset(forecast, 0, sizeof *forecast);
    const ecl_status status = open_view(service, &kept, &view);
    if (status < ECL_OK) {
        return status;
    }
    const ecl_outlook *outlook = &forecast->outlook;
    const uint32_t first = first_ahead(&view.result, ecl_now(kept));
    (void)ecl_look_ahead(&service->published, ecl_now(kept), &forecast->outlook);
    if (outlook->entry_known) {
        const uint32_t next = first + (outlook->in_eclipse ? 1u : 0u);
        forecast->entry_margin_s = ecl_whole_margins(kept, &view, next).start_s;
    }
    if (outlook->exit_known) {
        forecast->exit_margin_s = ecl_whole_margins(kept, &view, first).end_s;
    }
    return status;
}

ecl_status ecl_service_eclipse(const ecl_service *service, uint32_t index, ecl_eclipse *eclipse,
                               ecl_margins *margins)
{
    const ecl_kept *kept;
    ecl_view view;

    if ((eclipse == NULL) || (margins == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    const ecl_status status = open_view(service, &kept, &view);
    if (status < ECL_OK) {
        return status;
    }
    const uint32_t first = first_ahead(&view.result, ecl_now(kept));
    if (index >= (view.result.eclipse_count - first)) {
        return ECL_ERROR_OUTSIDE_SCHEDULE;
    }
    *eclipse = view.result.eclipses[first + index];
    *margins = ecl_whole_margins(kept, &view, first + index);
    return status;
}

ecl_status ecl_service_sun(const ecl_service *service, ecl_sun *sun)
{
    ecl_state state;
    double velocity[3];
    double momentum[3];
    double in_plane[3];

    if ((service == NULL) || (sun == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    (void)memset(sun, 0, sizeof *sun);
    const ecl_kept *kept = ecl_sound_copy(service);
    const ecl_present *present = &service->work.present;
    if ((kept == NULL) || !ecl_is_work_sound(&service->work)) {
        return ECL_ERROR_MEMORY;
    }
    if (!ecl_present_holds(present, kept)) {
        return ECL_ERROR_NO_ORBIT;
    }
    const ecl_scene *scene = &present->scene;
    ecl_present_state(present, kept, 0.0, &state);
    ecl_sun_from(&scene->ephemeris, scene->centre, state.time, sun->direction, velocity);
    ecl_subtract(sun->direction, sun->direction, state.position);
    ecl_scale(sun->direction, 1.0 / ecl_norm(sun->direction), sun->direction);
    ecl_cross(momentum, state.position, state.velocity);
    ecl_cross(in_plane, momentum, sun->direction);
    sun->beta_rad = ecl_atan2(ecl_dot(momentum, sun->direction), ecl_norm(in_plane));
    sun->sunlight = ecl_sunlight(scene, ECL_BOTH_BODIES, state.time, state.position);
    return scene->ephemeris.on_series ? ECL_WARNING_FALLBACK : ECL_OK;
}

/* In either body's umbra. The events are in order of start. */
static double umbra_between(const ecl_result *result, double from, double to)
{
    double counted_until = from;
    double total = 0.0;

    for (uint32_t k = 0u; k < result->event_count; k++) {
        const ecl_event *event = &result->events[k];
        if ((event->kind == ECL_UMBRA) && (event->end > counted_until) && (event->start < to)) {
            const double start = ecl_max(event->start, counted_until);
            counted_until = ecl_min(event->end, to);
            total += counted_until - start;
        }
    }
    return total;
}

/* Of a part of an eclipse. What it loses outside the umbra is taken as evenly spread. */
static double darkness_in(const ecl_result *result, const ecl_eclipse *eclipse, double from,
                          double to)
{
    const double all_umbra = umbra_between(result, eclipse->start, eclipse->end);
    const double all_twilight = (eclipse->end - eclipse->start) - all_umbra;
    const double umbra = umbra_between(result, from, to);
    const double loss = (eclipse->dark_equivalent_s - all_umbra) / ecl_max(all_twilight, 1.0e-6);

    return umbra + (((to - from) - umbra) * ecl_clamp(loss, 0.0, 1.0));
}

ecl_status ecl_service_sunlit(const ecl_service *service, double from, double to, double *seconds)
{
    const ecl_kept *kept;
    ecl_view view;

    if (seconds == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    *seconds = 0.0;
    const ecl_status status = open_view(service, &kept, &view);
    if (status < ECL_OK) {
        return status;
    }
    /* Written so that a NaN fails too. */
    if (!(from <= to)) {
        return ECL_ERROR_SPAN;
    }
    if ((from < view.result.start) || (to > view.result.complete_until)) {
        return ECL_ERROR_OUTSIDE_SCHEDULE;
    }
    double sunlit = to - from;
    for (uint32_t k = 0u; k < view.result.eclipse_count; k++) {
        const ecl_eclipse *eclipse = &view.result.eclipses[k];
        if ((from <= eclipse->start) && (eclipse->end <= to)) {
            sunlit -= eclipse->dark_equivalent_s;
        } else if ((from < eclipse->end) && (eclipse->start < to)) {
            sunlit -= darkness_in(&view.result, eclipse, ecl_max(from, eclipse->start),
                                  ecl_min(to, eclipse->end));
        } else {
            /* It is outside the span. */
        }
    }
    *seconds = ecl_max(sunlit, 0.0);
    return status;
}
