/* Holds the sun sensor against the prediction: to withdraw trust, and to confirm the time. */
#include "../navigation/ecl_limits.h"
#include "../src/ecl_constants.h"
#include "../src/ecl_gravity.h"
#include "../src/ecl_shadow.h"
#include "ecl_gauge.h"
#include "ecl_guard.h"
#include "ecl_present.h"
#include "ecl_service.h"
#include "ecl_timekeeper.h"

/* s. Readings must defy the prediction for this long, so that one glitch does not. */
#define SENSOR_PATIENCE 2.0

/* km. A model with no air has its edges up to this far from those of real sunlight. */
#define AIRLESS_ERROR 60.0

/* km/s. No shadow moves faster than this past the Earth or the Moon. */
#define SHADOW_SPEED 1.2

/*
 * s. Far from every edge, one look at the geometry serves this long. Far is four times what the
 * spacecraft and the shadow can move in that time, which leaves room for the errors to grow too.
 */
#define SETTLED_FOR 10.0
#define FAR_IN_SECONDS (4.0 * SETTLED_FOR)

typedef struct {
    double fringe; /* km outside every part of a shadow, and */
    double umbra;  /* inside its umbra, however far off the place and the time may be */
} clearance;

/* A time that is in doubt gets no allowance: it is what the sensor is to judge. */
static double allowed_error(const ecl_clock *clock)
{
    return (clock->reason == ECL_REASON_CONFIRMED) ? clock->error_s : 0.0;
}

static clearance clearance_from(const ecl_present *present, const ecl_kept *kept, ecl_body body,
                                const ecl_state at[2])
{
    const ecl_scene *scene = &present->scene;
    const double lateness = present->place.timing_s + allowed_error(&kept->clock);
    ecl_geometry now;
    ecl_geometry next;

    ecl_geometry_at(scene, body, at[0].time, at[0].position, &now);
    ecl_geometry_at(scene, body, at[1].time, at[1].position, &next);

    /* How fast the distance can change, and how fast that can: by the pull, and by passing the
     * axis. */
    const double rate =
        ecl_abs(next.signed_distance[ECL_FRINGE] - now.signed_distance[ECL_FRINGE]) +
        ((body == scene->centre) ? 0.0 : SHADOW_SPEED);
    const double speed = ecl_norm(at[0].velocity) + SHADOW_SPEED;
    const double bending =
        ((speed * speed) / ecl_body_radius(body)) -
        (ecl_point_mass(ecl_body_gm(scene->centre), at[0].position) * ecl_norm(at[0].position));
    const double airless = AIRLESS_ERROR + kept->mission.atmosphere_km;
    const double error = ecl_lateral_error(&kept->mission, scene, body, &present->place) +
                         (ecl_is_real(scene) ? 0.0 : airless) +
                         (lateness * (rate + (0.5 * bending * lateness)));
    /* Sunward of the body nothing is hidden, and the way there is at the spacecraft's own speed. */
    const double sunward = -now.behind - (lateness * speed);
    const clearance result = {
        ecl_max(ecl_min(now.signed_distance[ECL_PENUMBRA], now.signed_distance[ECL_UMBRA]) - error,
                sunward),
        -ecl_outside_by(&now, (uint32_t)ECL_UMBRA) - error};
    return result;
}

/* What a sensor in good order is sure to see. In a penumbra, that depends on its threshold. */
static void expect_sighting(ecl_service *service)
{
    const ecl_present *present = &service->work.present;
    ecl_watch *watch = &service->kept.watch;
    clearance worst = {DBL_MAX, -DBL_MAX};
    ecl_state at[2];

    watch->expected = ECL_SEES_NOTHING;
    watch->settled.latest = -DBL_MAX;
    if (!ecl_is_work_sound(&service->work) || !ecl_present_holds(present, &service->kept)) {
        return;
    }
    ecl_present_state(present, &service->kept, 0.0, &at[0]);
    ecl_present_state(present, &service->kept, 1.0, &at[1]);
    for (uint32_t body = 0u; (body < ECL_BODIES) && (worst.umbra <= 0.0); body++) {
        const clearance clear = clearance_from(present, &service->kept, (ecl_body)body, at);
        worst.fringe = ecl_min(worst.fringe, clear.fringe);
        worst.umbra = ecl_max(worst.umbra, clear.umbra);
    }
    const bool is_dark = worst.umbra > 0.0;
    const double clear_km = is_dark ? worst.umbra : worst.fringe;
    if (clear_km > 0.0) {
        watch->expected = is_dark ? ECL_SEES_DARK : ECL_SEES_SUN;
    }
    if (clear_km > (FAR_IN_SECONDS * (ecl_norm(at[0].velocity) + SHADOW_SPEED))) {
        watch->settled.earliest = at[0].time;
        watch->settled.latest = at[0].time + SETTLED_FOR;
    }
}

static void look_for_conflict(ecl_kept *kept, ecl_sighting sighting, ecl_sighting expected)
{
    ecl_watch *watch = &kept->watch;
    const bool is_light = sighting == ECL_SEES_SUN;
    const ecl_reason reason = is_light ? ECL_REASON_UNEXPECTED_LIGHT : ECL_REASON_UNEXPECTED_DARK;

    if ((expected == ECL_SEES_NOTHING) || (sighting == expected)) {
        watch->odd_since = 0.0;
        return;
    }
    /* A spinning sensor sees the Sun only now and then, so seeing nothing does not end a run. */
    if (sighting == ECL_SEES_NOTHING) {
        return;
    }
    if (watch->odd_since <= 0.0) {
        watch->odd_since = kept->clock.uptime;
    }
    if ((kept->clock.uptime - watch->odd_since) >= SENSOR_PATIENCE) {
        if (kept->clock.reason != reason) {
            kept->notices |= is_light ? ECL_NOTICE_UNEXPECTED_LIGHT : ECL_NOTICE_UNEXPECTED_DARK;
        }
        watch->defied_at = kept->clock.uptime;
        kept->clock.reason = reason;
    }
}

/*
 * A night began after the Sun was last seen, and ended before it was seen again. If both are close
 * to the predicted umbra, the time is right within the greater gap. Only sightings of the Sun
 * count, which no attitude can fake.
 */
static void time_the_night(ecl_kept *kept, ecl_sighting sighting, ecl_sighting expected)
{
    ecl_watch *watch = &kept->watch;
    const double now = ecl_now(kept);
    const double widest = kept->mission.widest_margin_s;

    if (sighting == ECL_SEES_SUN) {
        /* The sure darkness was shortened at each end by the clock's error. */
        const double gap = ecl_max(watch->dark_from - watch->seen_at, now - watch->dark_until) -
                           allowed_error(&kept->clock);
        if ((watch->seen_at > 0.0) && (expected != ECL_SEES_DARK) && (gap < widest) &&
            ((watch->dark_until - watch->dark_from) > widest)) {
            ecl_confirm_time(kept, ecl_max(gap, 0.0));
        }
        watch->seen_at = now;
        watch->dark_from = 0.0;
        watch->dark_until = 0.0;
    } else if (expected == ECL_SEES_DARK) {
        watch->dark_from = (watch->dark_from > 0.0) ? watch->dark_from : now;
        watch->dark_until = now;
    } else {
        /* It tells nothing of the time. */
    }
}

ecl_status ecl_service_sense(ecl_service *service, ecl_sighting sighting)
{
    const ecl_status status = ((uint32_t)sighting > (uint32_t)ECL_SEES_DARK)
                                  ? ECL_ERROR_ARGUMENT
                                  : ecl_open_kept(service);

    if (status == ECL_OK) {
        const ecl_watch *watch = &service->kept.watch;
        if (!ecl_is_between(ecl_now(&service->kept), watch->settled.earliest,
                            watch->settled.latest)) {
            expect_sighting(service);
        }
        look_for_conflict(&service->kept, sighting, watch->expected);
        time_the_night(&service->kept, sighting, watch->expected);
        ecl_close_kept(service);
    }
    return status;
}
