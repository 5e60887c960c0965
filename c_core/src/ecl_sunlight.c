#include "ecl_sunlight.h"

#include "ecl_constants.h"
#include "ecl_discs.h"
#include "ecl_request.h"
#include "ecl_shadow.h"
#include "ecl_sky.h"

/* A limb this many times wider than the Sun is straight; a wider one would only add rounding. */
#define WIDEST_DISC 1.0e4

#define SUN_ANGLE_SQUARED 2.16e-5 /* its mean angular radius, squared */

/*
 * Seen as discs, the signed distances are distance - Sun - body (penumbra), distance + Sun - body
 * (umbra) and distance - Sun + body (antumbra). Discs made from them agree with the phases exactly.
 */
static void disc_from_distances(const ecl_geometry *geometry, ecl_disc *disc)
{
    const double *outside = geometry->signed_distance;
    /* In the penumbra these two differ in sign; the floor only stops an overflow. */
    const double scale = 1.0 / ecl_max(outside[ECL_UMBRA] - outside[ECL_PENUMBRA], 1.0e-12);
    const double straight = (outside[ECL_UMBRA] + outside[ECL_PENUMBRA]) * scale;
    /* Between the Sun's two limbs a signed distance is a shallow arch, which tells in low orbit. */
    const double arch = ecl_min(SUN_ANGLE_SQUARED * geometry->off_axis * scale, 0.5);
    const double limb = straight + (arch * (1.0 - (straight * straight)));

    disc->radius = ecl_min((outside[ECL_ANTUMBRA] - outside[ECL_PENUMBRA]) * scale, WIDEST_DISC);
    disc->distance = ecl_max(disc->radius + limb, 0.0);
}

static double angle_between(const double a[3], const double b[3])
{
    double normal[3];

    ecl_cross(normal, a, b);
    return ecl_atan2(ecl_norm(normal), ecl_dot(a, b));
}

double ecl_sunlight(const ecl_scene *scene, uint32_t bodies, double time, const double position[3])
{
    ecl_disc disc[ECL_BODIES];
    double across[ECL_BODIES][3];
    uint32_t count = 0u;
    double fraction = 1.0;

    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if (((bodies >> body) & 1u) != 0u) {
            ecl_geometry geometry;
            ecl_geometry_at(scene, (ecl_body)body, time, position, &geometry);
            if (ecl_outside_by(&geometry, (uint32_t)ECL_UMBRA) < 0.0) {
                return 0.0;
            }
            if (ecl_outside_by(&geometry, (uint32_t)ECL_PENUMBRA) < 0.0) {
                disc_from_distances(&geometry, &disc[count]);
                ecl_copy(across[count], geometry.across);
                count++;
            }
        }
    }
    if (count == 1u) {
        fraction = ecl_uncovered_by_one(&disc[0]);
    }
    if (count == 2u) {
        fraction = ecl_uncovered_by_two(&disc[0], &disc[1], angle_between(across[0], across[1]));
    }
    return ecl_clamp(fraction, 0.0, 1.0);
}

static bool is_underground(const ecl_scene *scene, double time, const double position[3])
{
    double offset[3];
    double velocity[3];

    ecl_sky_other(&scene->sky, scene->centre, time, offset, velocity);
    ecl_subtract(offset, position, offset);
    return (ecl_height(scene, scene->centre, position) < 0.0) ||
           (ecl_height(scene, ecl_other_body(scene->centre), offset) < 0.0);
}

ecl_status ecl_illumination(const ecl_request *request, double time, const double position[3],
                            double *fraction)
{
    ecl_scene scene;

    if ((request == NULL) || (position == NULL) || (fraction == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    const ecl_state place = {time, {position[0], position[1], position[2]}, {0.0, 0.0, 0.0}};
    ecl_status status = ecl_check_scene(request);

    *fraction = 0.0;
    if (status == ECL_OK) {
        status = ecl_check_state(&place);
    }
    if (status == ECL_OK) {
        status = ecl_scene_init(&scene, request, time, time);
    }
    /* Two readings of the table and, if it fails, two of the series. */
    for (uint32_t reading = 0u; (reading < 4u) && (status == ECL_OK); reading++) {
        if (!ecl_sky_reaches(&scene.sky, time)) {
            status = ecl_sky_work(&scene.sky, time, time);
        }
    }
    if (status != ECL_OK) {
        return status;
    }
    if (is_underground(&scene, time, position)) {
        return ECL_ERROR_INSIDE_BODY;
    }
    *fraction = ecl_sunlight(&scene, ECL_BOTH_BODIES, time, position);
    return scene.sky.on_series ? ECL_WARNING_FALLBACK : ECL_OK;
}
