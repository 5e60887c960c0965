#include "ecl_covariance.h"

#include "../src/ecl_atmosphere.h"
#include "../src/ecl_constants.h"
#include "../src/ecl_gravity.h"
#include "../src/ecl_shadow.h"
#include "ecl_coast.h"
#include "ecl_limits.h"

#define SWEEP 0.15 /* rad, of one coast */

/*
 * km. The terms beyond degree N count as this times (R / r)^(N + 1) / N on each fix: the form is
 * Kaula's rule. The size is four times what they leave in a fit, because they persist for hours.
 */
#define OMITTED_FIELD 1.0

/* Kaula's constant is 25 times the Earth's, on a body of 0.27 times its radius. */
#define OMITTED_LUNAR_FIELD 7.0

/* km/s^2. Sunlight's push on 0.02 m^2/kg, which the filter does not model. */
#define RADIATION 1.0e-10

/* The plane and the shape of an orbit wander by the model's error in this long. */
#define WANDER_TIME 43200.0

/* An error in the field averages out of the energy, so along the path the variance is this share.
 */
#define ENERGY_SHARE 1.0e-3

/* Drag, or LEAST_DRAG if that is more, wanders by this share of itself in a day. */
#define DRAG_WANDER 0.2
#define LEAST_DRAG 0.002

/* A burn's error on each axis, as a share of its size. */
#define BURN_ERROR 0.05

/* The steps of the finite differences, in km and km/s, and their reciprocals. */
#define POSITION_NUDGE 1.0e-3
#define VELOCITY_NUDGE 1.0e-5
#define PER_POSITION_NUDGE 1.0e3
#define PER_VELOCITY_NUDGE 1.0e5

static double mean_motion_of(const ecl_estimate_propagator *propagator)
{
    const double distance = ecl_norm(propagator->estimate.state.position);

    return ecl_sqrt(ecl_body_gm(propagator->scene_cache.scene.centre) /
                    (distance * distance * distance));
}

ecl_model_error ecl_model_error_of(const ecl_estimate_propagator *propagator)
{
    const ecl_body centre = propagator->scene_cache.scene.centre;
    const uint32_t degree = propagator->integrator.gravity.field.degree;
    const double ratio = ecl_body_radius(centre) / ecl_norm(propagator->estimate.state.position);
    const double rate = mean_motion_of(propagator);
    double field = ((centre == ECL_EARTH) ? OMITTED_FIELD : OMITTED_LUNAR_FIELD) / (double)degree;
    ecl_model_error error;

    for (uint32_t n = 0u; n <= degree; n++) {
        field *= ratio;
    }
    error.position_km = field + (RADIATION / (rate * rate));
    error.velocity_km_s = error.position_km * rate;
    return error;
}

/* What 1 m^2/kg of drag does to the velocity in a second. The air's own turning is left out. */
static void drag_at(const ecl_scene *scene, const ecl_state *state, double acceleration[3])
{
    const double height = ecl_height(scene, ECL_EARTH, state->position);
    const double density =
        (scene->centre == ECL_EARTH) ? ecl_air_density(ecl_max(height, ECL_REENTRY_HEIGHT)) : 0.0;

    ecl_scale(acceleration, -ECL_DRAG_FACTOR * density * ecl_norm(state->velocity),
              state->velocity);
}

/*
 * Row k is what a unit of unknown k has become after the coast from `start` to the estimate's
 * state.
 */
static void find_transition(const ecl_estimate_propagator *propagator, const ecl_state *start,
                            double duration, double transition[ECL_UNKNOWNS][ECL_UNKNOWNS])
{
    const ecl_scene *scene = &propagator->scene_cache.scene;
    const ecl_state *end = &propagator->estimate.state;
    double early[3];
    double late[3];

    for (uint32_t k = 0u; k < ECL_DRAG; k++) {
        const double nudge = (k < ECL_VELOCITY) ? POSITION_NUDGE : VELOCITY_NUDGE;
        const double per_nudge = (k < ECL_VELOCITY) ? PER_POSITION_NUDGE : PER_VELOCITY_NUDGE;
        ecl_state nudged = *start;
        double *vector = (k < ECL_VELOCITY) ? nudged.position : nudged.velocity;

        vector[k % 3u] += nudge;
        ecl_coast(&propagator->integrator.gravity, ecl_pole_of(propagator), duration, &nudged);
        for (uint32_t axis = 0u; axis < 3u; axis++) {
            transition[k][axis] = (nudged.position[axis] - end->position[axis]) * per_nudge;
            transition[k][ECL_VELOCITY + axis] =
                (nudged.velocity[axis] - end->velocity[axis]) * per_nudge;
        }
        transition[k][ECL_DRAG] = 0.0;
    }
    drag_at(scene, start, early);
    drag_at(scene, end, late);
    for (uint32_t axis = 0u; axis < 3u; axis++) {
        transition[ECL_DRAG][axis] =
            ((2.0 * early[axis]) + late[axis]) * (duration * duration / 6.0);
        transition[ECL_DRAG][ECL_VELOCITY + axis] = (early[axis] + late[axis]) * (0.5 * duration);
    }
    transition[ECL_DRAG][ECL_DRAG] = 1.0;
}

static void transform(double covariance[ECL_UNKNOWNS][ECL_UNKNOWNS],
                      double transition[ECL_UNKNOWNS][ECL_UNKNOWNS])
{
    double half[ECL_UNKNOWNS][ECL_UNKNOWNS];

    for (uint32_t i = 0u; i < ECL_UNKNOWNS; i++) {
        for (uint32_t j = 0u; j < ECL_UNKNOWNS; j++) {
            half[i][j] = 0.0;
            for (uint32_t k = 0u; k < ECL_UNKNOWNS; k++) {
                half[i][j] += transition[k][i] * covariance[k][j];
            }
        }
    }
    for (uint32_t i = 0u; i < ECL_UNKNOWNS; i++) {
        for (uint32_t j = 0u; j <= i; j++) {
            double sum = 0.0;
            for (uint32_t k = 0u; k < ECL_UNKNOWNS; k++) {
                sum += half[i][k] * transition[k][j];
            }
            covariance[i][j] = sum;
            covariance[j][i] = sum;
        }
    }
}

double ecl_time_update(ecl_estimate_propagator *propagator, double duration)
{
    const ecl_state start = propagator->estimate.state;
    const double longest = SWEEP / mean_motion_of(propagator);
    const double taken = ecl_clamp(duration, -longest, longest);
    double transition[ECL_UNKNOWNS][ECL_UNKNOWNS];

    ecl_coast(&propagator->integrator.gravity, ecl_pole_of(propagator), taken,
              &propagator->estimate.state);
    find_transition(propagator, &start, taken, transition);
    transform(propagator->estimate.covariance, transition);
    return taken;
}

/*
 * An error in timing lies along the motion, and is by far the largest. Left along the coast's
 * motion, a millionth of it would count as an error in energy at each step, and compound.
 */
void ecl_replace_state(ecl_estimate_propagator *propagator, const ecl_state *state)
{
    const double *pole = ecl_pole_of(propagator);
    const ecl_state *coasted = &propagator->estimate.state;
    const double per_speed2 = 1.0 / ecl_dot(coasted->velocity, coasted->velocity);
    double transition[ECL_UNKNOWNS][ECL_UNKNOWNS];
    double change[ECL_DRAG]; /* of the velocity, and of the pull */
    double pull[3];

    ecl_subtract(change, state->velocity, coasted->velocity);
    ecl_gravity_main(&propagator->integrator.gravity, pole, state->position, &change[ECL_VELOCITY]);
    ecl_gravity_main(&propagator->integrator.gravity, pole, coasted->position, pull);
    ecl_subtract(&change[ECL_VELOCITY], &change[ECL_VELOCITY], pull);
    (void)memset(transition, 0, sizeof transition);
    for (uint32_t k = 0u; k < ECL_UNKNOWNS; k++) {
        transition[k][k] = 1.0;
    }
    for (uint32_t axis = 0u; axis < 3u; axis++) {
        for (uint32_t row = 0u; row < ECL_DRAG; row++) {
            transition[axis][row] += coasted->velocity[axis] * per_speed2 * change[row];
        }
    }
    transform(propagator->estimate.covariance, transition);
    propagator->estimate.state = *state;
}

void ecl_add_process_noise(ecl_estimate_propagator *propagator, double duration, double model_error)
{
    ecl_estimate *estimate = &propagator->estimate;
    const double *velocity = estimate->state.velocity;
    const double wander = ecl_model_error_of(propagator).velocity_km_s;
    const double across =
        duration * (((wander * wander) * (1.0 / WANDER_TIME)) + (RADIATION * RADIATION * ECL_DAY) +
                    ((model_error * model_error) / mean_motion_of(propagator)));
    const double less_along = (across * (1.0 - ENERGY_SHARE)) / ecl_dot(velocity, velocity);
    const double drag_wander = DRAG_WANDER * ecl_max(estimate->drag_m2_kg, LEAST_DRAG);

    for (uint32_t i = 0u; i < 3u; i++) {
        for (uint32_t j = 0u; j < 3u; j++) {
            estimate->covariance[ECL_VELOCITY + i][ECL_VELOCITY + j] -=
                less_along * (velocity[i] * velocity[j]);
        }
        estimate->covariance[ECL_VELOCITY + i][ECL_VELOCITY + i] += across;
    }
    estimate->covariance[ECL_DRAG][ECL_DRAG] += drag_wander * drag_wander * (duration / ECL_DAY);
}

void ecl_add_burn_noise(ecl_estimate *estimate, const ecl_burn *burn)
{
    const double variance = BURN_ERROR * BURN_ERROR * ecl_dot(burn->delta_v, burn->delta_v);

    for (uint32_t k = ECL_VELOCITY; k < ECL_DRAG; k++) {
        estimate->covariance[k][k] += variance;
    }
}

ecl_deviation ecl_deviation_of(const ecl_estimate_propagator *propagator)
{
    const ecl_estimate *estimate = &propagator->estimate;
    const double *velocity = estimate->state.velocity;
    const double speed2 = ecl_dot(velocity, velocity);
    const double model = ecl_model_error_of(propagator).position_km;
    double along = 0.0;
    double total = 0.0;
    ecl_deviation deviation;

    for (uint32_t axis = 0u; axis < 3u; axis++) {
        along += velocity[axis] * ecl_dot(estimate->covariance[axis], velocity);
        total += estimate->covariance[axis][axis];
    }
    along = ecl_max(along / speed2, 0.0);
    deviation.timing_s = ecl_sqrt((along + (model * model)) / speed2);
    deviation.lateral_km = ecl_sqrt(ecl_max(total - along, 0.0) + (model * model));
    return deviation;
}
