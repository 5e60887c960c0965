/*
 * Space is scaled along the pole until the body is a sphere. Straight light stays straight, so
 * shadows are unchanged, and the flattening moves to the Sun, where it is a small correction.
 * A boundary is then the set of planes that touch both bodies; docs/design/method.md has the
 * formulas.
 */
#include "ecl_shadow.h"

#include "ecl_constants.h"
#include "ecl_ephemeris_cache.h"
#include "ecl_real.h"

/* The signed distance of a boundary that the shadow model does not have. */
#define NEVER 1.0e9

/*
 * km. Light time to a body's centre shifts its limb by a ten-thousandth of its radius, which moves
 * sunset on the ground by many minutes. The Moon's highest ground is at 10.8 km.
 */
#define NEAR_GROUND 11.0

/* The Sun as a point in the scaled shadow frame sees it. */
typedef struct {
    double inverse_distance;
    double elongation;   /* (equatorial / polar radius)^2 - 1 */
    double pole_along;   /* the pole's part along the shadow's axis, */
    double pole_outward; /* from the axis towards the point, */
    double pole_aside2;  /* and the square of the rest */
} sun_shape;

ecl_status ecl_scene_init(ecl_scene *scene, const ecl_request *request, double from, double to)
{
    scene->centre = request->centre;
    scene->shadow = request->shadow;
    /* A cylinder's light is all or nothing, so its edges are those of every threshold. */
    scene->threshold = (request->shadow == ECL_SHADOW_CYLINDER) ? 0.0 : request->threshold;
    scene->radius[ECL_EARTH] = ECL_EARTH_RADIUS + request->atmosphere_km;
    scene->radius[ECL_MOON] = ECL_MOON_RADIUS;
    scene->second_flattening[ECL_EARTH] = 0.0;
    scene->second_flattening[ECL_MOON] = 0.0;
    if ((request->shadow == ECL_SHADOW_ELLIPSOID) || ecl_is_real(scene)) {
        scene->second_flattening[ECL_EARTH] =
            (ECL_EARTH_RADIUS - ECL_EARTH_POLAR) / (ECL_EARTH_POLAR + request->atmosphere_km);
    }
    return ecl_cache_init(&scene->ephemeris, request, from, to);
}

double ecl_height(const ecl_scene *scene, ecl_body body, const double offset[3])
{
    const double squared_ratio =
        (ECL_EARTH_RADIUS * ECL_EARTH_RADIUS) / (ECL_EARTH_POLAR * ECL_EARTH_POLAR);
    double distance2 = ecl_dot(offset, offset);

    if (body == ECL_EARTH) {
        const double north = ecl_dot(offset, scene->ephemeris.pole[ECL_EARTH]);
        distance2 += (squared_ratio - 1.0) * north * north;
    }
    return ecl_sqrt(distance2) - ecl_body_radius(body);
}

bool ecl_follows_light(const ecl_scene *scene)
{
    return ecl_is_real(scene) || (scene->threshold > 0.0);
}

bool ecl_is_too_low(const ecl_scene *scene, ecl_body body, const ecl_geometry *geometry)
{
    const double height = geometry->signed_distance[ECL_SURFACE];

    if (ecl_is_real(scene)) {
        return (body == ECL_EARTH) && (height < ECL_AIR_TOP);
    }
    return height < NEAR_GROUND;
}

/* The scaled Sun's radius across the tangent plane: on the far limb (side 1) or near (-1). */
static double sun_radius(const sun_shape *sun, double side)
{
    const double tilt =
        sun->pole_outward - (sun->pole_along * side * ECL_SUN_RADIUS * sun->inverse_distance);

    return side * ECL_SUN_RADIUS * ecl_sqrt(1.0 + (sun->elongation * tilt * tilt));
}

/*
 * The shadow's section is not quite round, so the nearest tangent plane lies a little aside from
 * the point. This is what that adds to the distance; it is exact on the axis and far from it.
 */
static double sidestep(const ecl_geometry *geometry, const sun_shape *sun, double side)
{
    const double outward2 = sun->pole_outward * sun->pole_outward;
    const double wave =
        -0.5 * side * ECL_SUN_RADIUS * sun->inverse_distance * sun->elongation * geometry->behind;
    const double in_phase =
        (0.25 * geometry->off_axis) + (0.5 * wave * (outward2 - sun->pole_aside2));

    return ecl_sqrt((in_phase * in_phase) + (wave * wave * outward2 * sun->pole_aside2)) - in_phase;
}

static void set_cone_distances(ecl_geometry *geometry, double radius, double far_limb,
                               double near_limb)
{
    const double inverse_distance = geometry->inverse_distance;

    geometry->signed_distance[ECL_PENUMBRA] =
        ecl_cone_distance(geometry, radius, (far_limb + radius) * inverse_distance);
    geometry->signed_distance[ECL_UMBRA] =
        ecl_cone_distance(geometry, radius, (near_limb + radius) * inverse_distance);
    geometry->signed_distance[ECL_ANTUMBRA] =
        ecl_cone_distance(geometry, -radius, (far_limb - radius) * inverse_distance);
}

static void set_oblate_distances(const ecl_scene *scene, const double axis[3],
                                 ecl_geometry *geometry)
{
    const double *pole = scene->ephemeris.pole[ECL_EARTH];
    const double second_flattening = scene->second_flattening[ECL_EARTH];
    sun_shape sun;

    sun.inverse_distance = geometry->inverse_distance;
    sun.elongation = second_flattening * (2.0 + second_flattening);
    sun.pole_along = ecl_dot(pole, axis);
    /* On the axis every direction is outward, and gives the same distances. */
    sun.pole_outward = ecl_dot(pole, geometry->across) / ecl_max(geometry->off_axis, ECL_ON_AXIS);
    sun.pole_aside2 = ecl_max(
        1.0 - (sun.pole_along * sun.pole_along) - (sun.pole_outward * sun.pole_outward), 0.0);
    set_cone_distances(geometry, scene->radius[ECL_EARTH], sun_radius(&sun, 1.0),
                       sun_radius(&sun, -1.0));
    const double far_sidestep = sidestep(geometry, &sun, 1.0);
    geometry->signed_distance[ECL_PENUMBRA] += far_sidestep;
    geometry->signed_distance[ECL_UMBRA] += sidestep(geometry, &sun, -1.0);
    geometry->signed_distance[ECL_ANTUMBRA] += far_sidestep;
}

static void set_distances(const ecl_scene *scene, ecl_body body, const double axis[3],
                          ecl_geometry *geometry)
{
    double *outside = geometry->signed_distance;

    if (scene->shadow == ECL_SHADOW_CYLINDER) {
        outside[ECL_PENUMBRA] = NEVER;
        outside[ECL_UMBRA] = geometry->off_axis - scene->radius[body];
        outside[ECL_ANTUMBRA] = NEVER;
    } else if ((scene->shadow == ECL_SHADOW_ELLIPSOID) && (body == ECL_EARTH)) {
        set_oblate_distances(scene, axis, geometry);
    } else {
        set_cone_distances(geometry, scene->radius[body], ECL_SUN_RADIUS, -ECL_SUN_RADIUS);
    }
    outside[ECL_DARK] = NEVER;
    outside[ECL_FRINGE] = ecl_min(outside[ECL_PENUMBRA], outside[ECL_UMBRA]);
#ifndef ECL_NO_REAL
    if (ecl_is_real(scene)) {
        ecl_set_real_distances(body, geometry);
    }
#endif
}

void ecl_geometry_at(const ecl_scene *scene, ecl_body body, double time, const double position[3],
                     ecl_geometry *geometry)
{
    const double second_flattening = scene->second_flattening[body];
    double offset[3];
    double to_sun[3];
    double velocity[3];
    double axis[3];

    ecl_copy(offset, position);
    if (body != scene->centre) {
        ecl_other_body_from(&scene->ephemeris, scene->centre, time, offset, velocity);
        ecl_subtract(offset, position, offset);
    }
    geometry->range = ecl_norm(offset);
    geometry->signed_distance[ECL_SURFACE] = ecl_height(scene, body, offset);

    ecl_sun_from(&scene->ephemeris, body, time, to_sun, velocity);
    if (ecl_is_real(scene)) {
        /* In the body's frame only the Sun moves, so light time is right for all of the limb. */
        ecl_add_scaled(to_sun, to_sun, ecl_norm(to_sun) * (-1.0 / ECL_LIGHT_SPEED), velocity);
    } else {
        /* As SPICE: in the Sun's frame, move the body back by the light time to its centre. */
        const double delay = geometry->range * (1.0 / ECL_LIGHT_SPEED);
        ecl_add_scaled(offset, offset, -delay, velocity);
        ecl_add_scaled(to_sun, to_sun, -delay, velocity);
    }
    if (second_flattening > 0.0) {
        const double *pole = scene->ephemeris.pole[body];
        ecl_add_scaled(offset, offset, second_flattening * ecl_dot(offset, pole), pole);
        ecl_add_scaled(to_sun, to_sun, second_flattening * ecl_dot(to_sun, pole), pole);
    }
    geometry->inverse_distance = 1.0 / ecl_norm(to_sun);
    ecl_scale(axis, -geometry->inverse_distance, to_sun);
    geometry->behind = ecl_dot(offset, axis);
    geometry->reach = geometry->behind;
    ecl_add_scaled(geometry->across, offset, -geometry->behind, axis);
    geometry->off_axis = ecl_norm(geometry->across);
    set_distances(scene, body, axis, geometry);
}
