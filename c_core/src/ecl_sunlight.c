#include "ecl_sunlight.h"

#include "ecl_discs.h"
#include "ecl_ephemeris_cache.h"
#include "ecl_real.h"
#include "ecl_request.h"
#include "ecl_shadow.h"

#define SUN_ANGLE_SQUARED 2.16e-5 /* its mean angular radius, squared */
#define THINNEST_PENUMBRA 1.0e-12 /* km */
#define HIGHEST_ARCH 0.5          /* a higher one would make the light fall as the Sun rises */

/* Two readings of the table and, if it fails, two of the series. */
#define MOST_READINGS 4u

/*
 * Seen as discs, the signed distances are distance - Sun - body (penumbra), distance + Sun - body
 * (umbra) and distance - Sun + body (antumbra). Discs made from them agree with the phases exactly.
 */
static void disc_from_distances(const ecl_geometry *geometry, double growth, ecl_disc *disc)
{
    const double *outside = geometry->signed_distance;
    const double twice_growth = growth + growth;
    /* In the penumbra these two differ in sign; the floor only stops an overflow. */
    const double scale =
        1.0 / ecl_max(outside[ECL_UMBRA] - outside[ECL_PENUMBRA], THINNEST_PENUMBRA);
    const double straight = ((outside[ECL_UMBRA] + outside[ECL_PENUMBRA]) - twice_growth) * scale;
    /* Between the Sun's two limbs a signed distance is a shallow arch, which tells in low orbit. */
    const double arch = ecl_min(SUN_ANGLE_SQUARED * geometry->off_axis * scale, HIGHEST_ARCH);

    ecl_place_disc(disc, ((outside[ECL_ANTUMBRA] - outside[ECL_PENUMBRA]) + twice_growth) * scale,
                   straight + (arch * (1.0 - (straight * straight))));
}

/* Between the two bodies, about the Sun's centre. */
static double angle_between(const ecl_geometry geometry[ECL_BODIES])
{
    double normal[3];

    ecl_cross(normal, geometry[0].across, geometry[1].across);
    return ecl_atan2(ecl_norm(normal), ecl_dot(geometry[0].across, geometry[1].across));
}

/* For the models with no air. Where the body hides a part of the Sun, `disc` is placed. */
static double airless_light_past(const ecl_geometry *geometry, double growth, ecl_disc *disc)
{
    if (ecl_outside_by(geometry, ECL_FRINGE) >= growth) {
        return 1.0;
    }
    if (geometry->signed_distance[ECL_UMBRA] < growth) {
        return 0.0;
    }
    disc_from_distances(geometry, growth, disc);
    return disc->uncovered;
}

static bool both_hide_a_part(const double alone[ECL_BODIES])
{
    return (ecl_min(alone[0], alone[1]) > 0.0) && (ecl_max(alone[0], alone[1]) < 1.0);
}

static double airless_light_at(uint32_t bodies, const ecl_geometry geometry[ECL_BODIES])
{
    double alone[ECL_BODIES] = {1.0, 1.0};
    ecl_disc disc[ECL_BODIES];

    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if (ecl_has_bit(bodies, body)) {
            alone[body] = airless_light_past(&geometry[body], 0.0, &disc[body]);
        }
    }
    return both_hide_a_part(alone)
               ? ecl_uncovered_by_two(&disc[0], &disc[1], angle_between(geometry))
               : ecl_min(alone[0], alone[1]);
}

#ifndef ECL_NO_REAL
static double real_light_at(uint32_t bodies, const ecl_geometry geometry[ECL_BODIES])
{
    double alone[ECL_BODIES] = {1.0, 1.0};

    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if (ecl_has_bit(bodies, body)) {
            alone[body] = ecl_real_light((ecl_body)body, &geometry[body], 0.0);
        }
    }
    return both_hide_a_part(alone)
               ? ecl_real_light_past_both(geometry, alone, angle_between(geometry))
               : ecl_min(alone[0], alone[1]);
}
#endif

double ecl_light_past(const ecl_scene *scene, ecl_body body, const ecl_geometry *geometry,
                      double growth)
{
    ecl_disc disc;

#ifdef ECL_NO_REAL
    (void)scene;
    (void)body;
#else
    if (ecl_is_real(scene)) {
        return ecl_real_light(body, geometry, growth);
    }
#endif
    return airless_light_past(geometry, growth, &disc);
}

double ecl_light_at(const ecl_scene *scene, uint32_t bodies,
                    const ecl_geometry geometry[ECL_BODIES])
{
#ifdef ECL_NO_REAL
    (void)scene;
#else
    if (ecl_is_real(scene)) {
        return ecl_clamp(real_light_at(bodies, geometry), 0.0, 1.0);
    }
#endif
    return ecl_clamp(airless_light_at(bodies, geometry), 0.0, 1.0);
}

bool ecl_look_at(const ecl_scene *scene, uint32_t bodies, double time, const double position[3],
                 ecl_geometry geometry[ECL_BODIES])
{
    bool is_too_low = false;

    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if (ecl_has_bit(bodies, body)) {
            ecl_geometry_at(scene, (ecl_body)body, time, position, &geometry[body]);
            is_too_low = is_too_low || ecl_is_too_low(scene, (ecl_body)body, &geometry[body]);
        }
    }
    return is_too_low;
}

double ecl_sunlight(const ecl_scene *scene, uint32_t bodies, double time, const double position[3])
{
    ecl_geometry geometry[ECL_BODIES];

    (void)ecl_look_at(scene, bodies, time, position, geometry);
    return ecl_light_at(scene, bodies, geometry);
}

/* Apart, so that its state is not on the stack under the light. */
static ecl_status check_place(double time, const double position[3])
{
    ecl_state place;

    (void)memset(&place, 0, sizeof place);
    place.time = time;
    ecl_copy(place.position, position);
    return ecl_check_state(&place);
}

static ecl_status illuminate(const ecl_scene *scene, double time, const double position[3],
                             double *fraction)
{
    ecl_geometry geometry[ECL_BODIES];
    const bool is_too_low = ecl_look_at(scene, ECL_BOTH_BODIES, time, position, geometry);
    const ecl_status status = is_too_low ? ECL_WARNING_TOO_LOW : ECL_OK;

    if ((geometry[ECL_EARTH].signed_distance[ECL_SURFACE] < 0.0) ||
        (geometry[ECL_MOON].signed_distance[ECL_SURFACE] < 0.0)) {
        return ECL_ERROR_INSIDE_BODY;
    }
    *fraction = ecl_light_at(scene, ECL_BOTH_BODIES, geometry);
    return scene->ephemeris.on_series ? ECL_WARNING_FALLBACK : status;
}

ecl_status ecl_illumination(const ecl_request *request, double time, const double position[3],
                            double *fraction)
{
    ecl_scene scene;

    if ((request == NULL) || (position == NULL) || (fraction == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    ecl_status status = ecl_check_scene(request);

    *fraction = 0.0;
    if (status == ECL_OK) {
        status = check_place(time, position);
    }
    if (status == ECL_OK) {
        status = ecl_scene_init(&scene, request, time, time);
    }
    for (uint32_t reading = 0u; (reading < MOST_READINGS) && (status == ECL_OK); reading++) {
        if (!ecl_cache_reaches(&scene.ephemeris, time)) {
            status = ecl_cache_work(&scene.ephemeris, time, time);
        }
    }
    return (status == ECL_OK) ? illuminate(&scene, time, position, fraction) : status;
}
