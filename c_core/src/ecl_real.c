/*
 * Each contour is taken, near a point, as the cone of rays that graze the limb from one height on
 * the Sun. The air blurs the limb as a larger Sun would, so the Earth's cones start sunward of it.
 */
#include "ecl_real.h"

#ifndef ECL_NO_REAL

#include "ecl_constants.h"
#include "ecl_contours.h"
#include "ecl_discs.h"
#include "ecl_geometry.h"
#include "ecl_math.h"

/* km. The air adds about this to the Earth's radius, and to the Sun's as projected on it. */
#define AIR_BLUR 22.0

/* km. On the Moon's surface the Sun starts to set 8.3 km sunward of the terminator. */
#define DUSK_LEAD 10.0

/* A Sun that darkens towards its rim loses light like an evenly bright one of this radius. */
#define EVEN_SUN 0.96

/* km. The blur as it tells on the overlap of two bodies, fitted to a ray cast. */
#define JOIN_BLUR 24.0

/* km. A floor under the Sun's projected radius, which is divided by. */
#define LEAST_SUN 1.0e-9

static double radius_of(ecl_body body)
{
    static const double radius[ECL_BODIES] = {ECL_EARTH_RADIUS + AIR_BLUR, ECL_MOON_RADIUS};

    return radius[body];
}

/* The Sun's radius as it is projected on the limb, with the blur. */
static double sun_at_limb(const ecl_geometry *geometry)
{
    return ecl_max(geometry->reach * geometry->inverse_distance * ECL_SUN_RADIUS, LEAST_SUN);
}

static void find_contours(ecl_body body, const ecl_geometry *geometry, ecl_contour_place *place)
{
    ecl_find_contours(body, geometry->off_axis / sun_at_limb(geometry), place);
}

static double contour_distance(const ecl_geometry *geometry, double radius, double clearance)
{
    const double reach = geometry->reach;
    const double sine = ((clearance * ECL_SUN_RADIUS) + radius) * geometry->inverse_distance;

    /* Sunward of where the cone touches the body, the nearest part of the shadow is the ground. */
    if ((reach + (geometry->off_axis * sine)) < 0.0) {
        return ecl_sqrt((reach * reach) + (geometry->off_axis * geometry->off_axis)) - radius;
    }
    return ecl_cone_distance(geometry, radius, sine);
}

void ecl_set_real_distances(ecl_body body, ecl_geometry *geometry)
{
    static const uint8_t boundary[3] = {ECL_PENUMBRA, ECL_UMBRA, ECL_DARK};
    static const uint8_t contour[3] = {ECL_CONTOUR_PENUMBRA, ECL_CONTOUR_UMBRA, ECL_CONTOUR_DARK};
    ecl_contour_place place;

    if (body == ECL_EARTH) {
        geometry->reach += (AIR_BLUR / ECL_SUN_RADIUS) / geometry->inverse_distance;
        geometry->signed_distance[ECL_FRINGE] -= ECL_AIR_TOP;
    }
    geometry->behind += DUSK_LEAD;
    find_contours(body, geometry, &place);
    for (uint32_t k = 0u; k < 3u; k++) {
        geometry->signed_distance[boundary[k]] =
            contour_distance(geometry, radius_of(body), ecl_contour(&place, contour[k]));
    }
}

/* The clearance at which contour_distance is zero: of the Sun's centre over the limb, in radii. */
static double clearance_of(const ecl_geometry *geometry, double radius)
{
    const double reach = geometry->reach;
    const double twice_lift = 2.0 * (geometry->off_axis - radius);
    const double to_limb =
        ecl_sqrt(ecl_max((reach * reach) + (geometry->off_axis * twice_lift), 0.0));
    /* Two forms of one root; each would lose its digits on the other's side. */
    const double sine =
        (reach > 0.0) ? (twice_lift / (to_limb + reach)) : ((to_limb - reach) / geometry->off_axis);

    return ((sine / geometry->inverse_distance) - radius) * (1.0 / ECL_SUN_RADIUS);
}

double ecl_real_light(ecl_body body, const ecl_geometry *geometry, double growth)
{
    ecl_contour_place place;

    if (ecl_outside_by(geometry, ECL_FRINGE) >= growth) {
        return 1.0;
    }
    find_contours(body, geometry, &place);
    return ecl_contour_light(&place, clearance_of(geometry, radius_of(body) + growth));
}

/*
 * If the bodies dimmed unrelated parts of the Sun, their lights would multiply. Two plain discs
 * in their places show how far the overlap is from that. The air's blur weakens it.
 */
double ecl_real_light_past_both(const ecl_geometry geometry[ECL_BODIES],
                                const double alone[ECL_BODIES], double angle)
{
    ecl_disc disc[ECL_BODIES];
    double unrelated = 1.0;

    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        const double radius = radius_of((ecl_body)body);
        const double size = (radius / EVEN_SUN) / sun_at_limb(&geometry[body]);

        ecl_place_disc(&disc[body], size, clearance_of(&geometry[body], radius) / EVEN_SUN);
        unrelated *= disc[body].uncovered;
    }
    const double sharpness = 1.0 - (JOIN_BLUR / sun_at_limb(&geometry[ECL_EARTH]));
    const double overlap = ecl_uncovered_by_two(&disc[0], &disc[1], angle) - unrelated;

    /* No overlap can pass these bounds, and they make the light continuous as a body leaves. */
    return ecl_clamp((alone[0] * alone[1]) + (sharpness * overlap), (alone[0] + alone[1]) - 1.0,
                     ecl_min(alone[0], alone[1]));
}

#endif
