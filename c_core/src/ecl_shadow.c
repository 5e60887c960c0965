/*
 * Space is stretched along the pole until the body is a sphere. Straight light stays straight, so
 * shadows are unchanged, and the flattening moves to the Sun, where it is a small correction.
 * A boundary is then the set of planes that touch both bodies; docs/method.md derives the margins.
 */
#include "ecl_shadow.h"

#include "ecl_constants.h"
#include "ecl_sky.h"

/* The margin of a boundary that the shadow model does not have. */
#define NEVER 1.0e9

/* The Sun as a point in the stretched shadow frame sees it. */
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
    scene->radius[ECL_EARTH] = ECL_EARTH_RADIUS + request->atmosphere_km;
    scene->radius[ECL_MOON] = ECL_MOON_RADIUS;
    scene->stretch[ECL_EARTH] = 0.0;
    scene->stretch[ECL_MOON] = 0.0;
    if (request->shadow == ECL_SHADOW_ELLIPSOID) {
        scene->stretch[ECL_EARTH] =
            (ECL_EARTH_RADIUS - ECL_EARTH_POLAR) / (ECL_EARTH_POLAR + request->atmosphere_km);
    }
    return ecl_sky_init(&scene->sky, request, from, to);
}

double ecl_height(const ecl_scene *scene, ecl_body body, const double offset[3])
{
    const double squared_ratio =
        (ECL_EARTH_RADIUS * ECL_EARTH_RADIUS) / (ECL_EARTH_POLAR * ECL_EARTH_POLAR);
    double distance2 = ecl_dot(offset, offset);

    if (body == ECL_EARTH) {
        const double north = ecl_dot(offset, scene->sky.pole[ECL_EARTH]);
        distance2 += (squared_ratio - 1.0) * north * north;
    }
    return sqrt(distance2) - ecl_body_radius(body);
}

/* The distance from a cone that touches a sphere of `radius`, and whose half-angle has `sine`. */
static double cone_margin(const ecl_glance *glance, double radius, double sine)
{
    return (glance->off_axis * (1.0 - (0.5 * sine * sine))) - (glance->behind * sine) - radius;
}

/* The stretched Sun's radius across the tangent plane: on the far limb (side 1) or near (-1). */
static double sun_radius(const sun_shape *sun, double side)
{
    const double tilt =
        sun->pole_outward - (sun->pole_along * side * ECL_SUN_RADIUS * sun->inverse_distance);
    const double excess = sun->elongation * tilt * tilt;

    return side * ECL_SUN_RADIUS * (1.0 + (excess * (0.5 - (0.125 * excess))));
}

/*
 * The shadow's section is not quite round, so the nearest tangent plane lies a little aside from
 * the point. This is what that adds to the margin; it is exact on the axis and far from it.
 */
static double sidestep(const ecl_glance *glance, const sun_shape *sun, double side)
{
    const double outward2 = sun->pole_outward * sun->pole_outward;
    const double wave =
        -0.5 * side * ECL_SUN_RADIUS * sun->inverse_distance * sun->elongation * glance->behind;
    const double in_phase =
        (0.25 * glance->off_axis) + (0.5 * wave * (outward2 - sun->pole_aside2));

    return sqrt((in_phase * in_phase) + (wave * wave * outward2 * sun->pole_aside2)) - in_phase;
}

static void set_cone_margins(ecl_glance *glance, double radius, double inverse_distance,
                             double far_limb, double near_limb)
{
    glance->margin[ECL_PENUMBRA] =
        cone_margin(glance, radius, (far_limb + radius) * inverse_distance);
    glance->margin[ECL_UMBRA] =
        cone_margin(glance, radius, (near_limb + radius) * inverse_distance);
    glance->margin[ECL_ANTUMBRA] =
        cone_margin(glance, -radius, (far_limb - radius) * inverse_distance);
}

static void set_oblate_margins(const ecl_scene *scene, const double axis[3],
                               double inverse_distance, ecl_glance *glance)
{
    const double *pole = scene->sky.pole[ECL_EARTH];
    const double stretch = scene->stretch[ECL_EARTH];
    sun_shape sun;

    sun.inverse_distance = inverse_distance;
    sun.elongation = stretch * (2.0 + stretch);
    sun.pole_along = ecl_dot(pole, axis);
    /* On the axis every direction is outward, and gives the same margins. */
    sun.pole_outward = ecl_dot(pole, glance->across) / ecl_max(glance->off_axis, 1.0e-3);
    sun.pole_aside2 = ecl_max(
        1.0 - (sun.pole_along * sun.pole_along) - (sun.pole_outward * sun.pole_outward), 0.0);
    set_cone_margins(glance, scene->radius[ECL_EARTH], inverse_distance, sun_radius(&sun, 1.0),
                     sun_radius(&sun, -1.0));
    const double far_sidestep = sidestep(glance, &sun, 1.0);
    glance->margin[ECL_PENUMBRA] += far_sidestep;
    glance->margin[ECL_UMBRA] += sidestep(glance, &sun, -1.0);
    glance->margin[ECL_ANTUMBRA] += far_sidestep;
}

void ecl_glance_at(const ecl_scene *scene, ecl_body body, double time, const double position[3],
                   ecl_glance *glance)
{
    const double stretch = scene->stretch[body];
    double offset[3];
    double to_sun[3];
    double velocity[3];
    double axis[3];

    ecl_copy(offset, position);
    if (body != scene->centre) {
        ecl_sky_other(&scene->sky, scene->centre, time, offset, velocity);
        ecl_subtract(offset, position, offset);
    }
    glance->range = ecl_norm(offset);
    glance->margin[ECL_SURFACE] = ecl_height(scene, body, offset);

    /* Light time: in the Sun's frame, move the body back to where it was when the light passed. */
    const double delay = glance->range * (1.0 / ECL_LIGHT_SPEED);
    ecl_sky_sun(&scene->sky, body, time, to_sun, velocity);
    ecl_add_scaled(offset, offset, -delay, velocity);
    ecl_add_scaled(to_sun, to_sun, -delay, velocity);

    if (stretch > 0.0) {
        const double *pole = scene->sky.pole[body];
        ecl_add_scaled(offset, offset, stretch * ecl_dot(offset, pole), pole);
        ecl_add_scaled(to_sun, to_sun, stretch * ecl_dot(to_sun, pole), pole);
    }
    const double inverse_distance = 1.0 / ecl_norm(to_sun);
    ecl_scale(axis, -inverse_distance, to_sun);
    glance->behind = ecl_dot(offset, axis);
    ecl_add_scaled(glance->across, offset, -glance->behind, axis);
    glance->off_axis = ecl_norm(glance->across);

    if (stretch > 0.0) {
        set_oblate_margins(scene, axis, inverse_distance, glance);
    } else if (scene->shadow == ECL_SHADOW_CYLINDER) {
        glance->margin[ECL_PENUMBRA] = NEVER;
        glance->margin[ECL_UMBRA] = glance->off_axis - scene->radius[body];
        glance->margin[ECL_ANTUMBRA] = NEVER;
    } else {
        set_cone_margins(glance, scene->radius[body], inverse_distance, ECL_SUN_RADIUS,
                         -ECL_SUN_RADIUS);
    }
}
