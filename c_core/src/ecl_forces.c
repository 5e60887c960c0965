#include "ecl_forces.h"

#include "ecl_atmosphere.h"
#include "ecl_constants.h"
#include "ecl_ephemeris_cache.h"
#include "ecl_gravity.h"
#include "ecl_shadow.h"

#define EARTH_SPIN 7.292115e-5 /* rad/s */
#define ASTRONOMICAL_UNIT 149597870.7
/* 1361 W/m^2 over the speed of light, as the km/s^2 that it gives to 1 m^2/kg at 1 km. */
#define SOLAR_PRESSURE (4.5398e-9 * ASTRONOMICAL_UNIT * ASTRONOMICAL_UNIT)

/* Drag that takes this share of the speed in one step ends the orbit, and defeats the step. */
#define FATAL_SPEED_LOSS 0.01

static bool add_field(const ecl_scene *scene, const ecl_gravity *gravity, const ecl_state *state,
                      double acceleration[3])
{
    double axes[3][3];
    double fixed[3];
    double pull[3];

    ecl_equator_of(&scene->ephemeris, scene->centre, state->time, axes[0], axes[1]);
    ecl_copy(axes[2], scene->ephemeris.pole[scene->centre]);
    for (uint32_t k = 0u; k < 3u; k++) {
        fixed[k] = ecl_dot(state->position, axes[k]);
    }
    const bool is_plausible = ecl_gravity_rest(gravity, fixed, pull);
    ecl_weigh(axes, pull, 3u, pull);
    ecl_add(acceleration, acceleration, pull);
    return is_plausible;
}

/* Sunlight pushes by the same inverse square by which the Sun pulls. */
static void add_sun(const ecl_scene *scene, const ecl_state *state, double push,
                    double acceleration[3])
{
    double sun[3];

    ecl_sun_from(&scene->ephemeris, scene->centre, state->time, sun, NULL);
    ecl_add_pull(ECL_SUN_GM - push, sun, state->position, acceleration);
    ecl_add_scaled(acceleration, acceleration, ecl_point_mass(ECL_SUN_GM, sun), sun);
}

static bool add_drag(const ecl_scene *scene, const ecl_state *state, double drag_m2_kg,
                     double duration, double acceleration[3])
{
    const double height = ecl_height(scene, ECL_EARTH, state->position);
    double wind[3];

    if (height < ECL_REENTRY_HEIGHT) {
        return false;
    }
    ecl_cross(wind, scene->ephemeris.pole[ECL_EARTH], state->position);
    ecl_add_scaled(wind, state->velocity, -EARTH_SPIN, wind);
    const double rate = ECL_DRAG_FACTOR * drag_m2_kg * ecl_air_density(height) * ecl_norm(wind);
    ecl_add_scaled(acceleration, acceleration, -rate, wind);
    return (rate * duration) < FATAL_SPEED_LOSS;
}

ecl_status ecl_add_weak_forces(const ecl_request *request, const ecl_scene *scene,
                               const ecl_gravity *gravity, const ecl_state *state, double light,
                               double duration, double acceleration[3])
{
    if (!add_field(scene, gravity, state, acceleration)) {
        return ECL_ERROR_TABLE_CONTENT;
    }
    add_sun(scene, state, SOLAR_PRESSURE * request->radiation_m2_kg * light, acceleration);
    if ((request->drag_m2_kg > 0.0) && (scene->centre == ECL_EARTH) &&
        !add_drag(scene, state, request->drag_m2_kg, duration, acceleration)) {
        return ECL_WARNING_REENTRY;
    }
    return ECL_OK;
}
