/*
 * The measurement update of an extended Kalman filter. It departs from the textbook in five ways,
 * which docs/flying/navigation.md explains:
 * - what the gravity field leaves out counts as noise on the fixes;
 * - the estimate is linearised where the fix is, not where it was expected;
 * - the receiver's noise is estimated from the residuals;
 * - fixes that are close in time count as one;
 * - the past fades while the innovations keep one sign.
 */
#include "ecl_update.h"

#include "../src/ecl_gravity.h"
#include "ecl_covariance.h"
#include "ecl_limits.h"

/* The most that a receiver may understate its variance by: a little over tenfold, squared. */
#define UNDERSTATED 150.0

/* Of chi-squared with 6 degrees of freedom. It is wide because the field's error has long tails. */
#define GATE 50.0

/* s. Fixes nearer to each other than this share their errors, and together count as one. */
#define CORRELATION_TIME 600.0
#define LEAST_SHARE 1.0e-6 /* of one, since a variance is divided by it */

/* The noise is a running mean over about this many independent fixes. */
#define NOISE_MEMORY 16.0

/* And the bias over this many. Chance alone then gives it a standard deviation of 0.45. */
#define BIAS_MEMORY 3.0
#define LIKELY_BIAS 1.0
#define FADING 4.0 /* of the covariance, for each unit by which the squared bias passes that */

/* s. A slide shorter than this would straighten under a decimetre. */
#define LEAST_SLIDE 0.1

/* A slide goes no further than the gate could pass, in standard deviations. */
#define MOST_SLIDE 7.1

typedef struct {
    double least;       /* the variance, if the receiver is as good as it says */
    double most_factor; /* on that, if it is as bad as it may be */
} fix_noise;

/* Of the position, then the velocity. */
static void find_noise(const ecl_estimate_propagator *propagator, const ecl_fix *fix,
                       fix_noise noise[2])
{
    const ecl_model_error error = ecl_model_error_of(propagator);
    const double stated[2] = {fix->position_error_km, fix->velocity_error_km_s};
    const double model[2] = {error.position_km, error.velocity_km_s};

    for (uint32_t part = 0u; part < 2u; part++) {
        const double variance = stated[part] * stated[part];
        noise[part].least = variance + (model[part] * model[part]);
        noise[part].most_factor = 1.0 + (((UNDERSTATED - 1.0) * variance) / noise[part].least);
    }
}

static double component(const ecl_state *state, uint32_t row)
{
    return (row < ECL_VELOCITY) ? state->position[row] : state->velocity[row - ECL_VELOCITY];
}

void ecl_seed(ecl_estimate_propagator *propagator, const ecl_fix *fix)
{
    ecl_estimate *estimate = &propagator->estimate;
    const double drag_variance = estimate->covariance[ECL_DRAG][ECL_DRAG];
    fix_noise noise[2];

    find_noise(propagator, fix, noise);
    (void)memset(estimate->covariance, 0, sizeof estimate->covariance);
    estimate->covariance[ECL_DRAG][ECL_DRAG] = drag_variance;
    for (uint32_t row = 0u; row < ECL_DRAG; row++) {
        const uint32_t part = row / 3u;
        estimate->noise_factor[part] = noise[part].most_factor;
        estimate->covariance[row][row] = noise[part].most_factor * noise[part].least;
    }
    estimate->state = fix->state;
    estimate->bias = 0.0;
    estimate->fixes = 1u;
}

bool ecl_slide(ecl_estimate_propagator *propagator, const ecl_fix *fix)
{
    const ecl_state *state = &propagator->estimate.state;
    double momentum[3];
    double turn[3];

    ecl_cross(momentum, state->position, state->velocity);
    ecl_cross(turn, state->position, fix->state.position);
    const double size = ecl_max(ecl_norm(momentum), 1.0);
    const double angle =
        ecl_atan2(ecl_dot(turn, momentum) / size, ecl_dot(state->position, fix->state.position));
    const double ahead = (angle * ecl_dot(state->position, state->position)) / size;
    const double in_all = (state->time - fix->state.time) + ahead;

    if ((ecl_abs(ahead) < LEAST_SLIDE) ||
        (ecl_abs(in_all) > (MOST_SLIDE * ecl_deviation_of(propagator).timing_s))) {
        return false;
    }
    (void)ecl_time_update(propagator, ahead);
    return true;
}

/* Goes back to the fix's time along the tangent, which is the line that the covariance knows. */
void ecl_straighten(ecl_estimate_propagator *propagator, const ecl_fix *fix)
{
    ecl_state *state = &propagator->estimate.state;
    const double back = fix->state.time - state->time;
    double pull[3];

    ecl_gravity_main(&propagator->integrator.gravity, ecl_pole_of(propagator), state->position,
                     pull);
    ecl_add_scaled(state->position, state->position, back, state->velocity);
    ecl_add_scaled(state->velocity, state->velocity, back, pull);
    state->time = fix->state.time;
}

/* Takes in the six numbers one by one, each with `dilution` times its variance. Returns chi^2. */
static double update_sequentially(ecl_estimate *estimate, const ecl_fix *fix,
                                  const fix_noise noise[2], double dilution)
{
    double chi_squared = 0.0;

    for (uint32_t row = 0u; row < ECL_DRAG; row++) {
        const double variance = dilution * estimate->noise_factor[row / 3u] * noise[row / 3u].least;
        const double weight = 1.0 / (ecl_max(estimate->covariance[row][row], 0.0) + variance);
        const double innovation = component(&fix->state, row) - component(&estimate->state, row);
        const double pull = weight * innovation;
        double shared[ECL_UNKNOWNS];

        (void)memcpy(shared, estimate->covariance[row], sizeof shared);
        ecl_add_scaled(estimate->state.position, estimate->state.position, pull, shared);
        ecl_add_scaled(estimate->state.velocity, estimate->state.velocity, pull,
                       &shared[ECL_VELOCITY]);
        estimate->drag_m2_kg += pull * shared[ECL_DRAG];
        for (uint32_t i = 0u; i < ECL_UNKNOWNS; i++) {
            const double gain = weight * shared[i];
            for (uint32_t j = 0u; j <= i; j++) {
                estimate->covariance[i][j] -= gain * shared[j];
                estimate->covariance[j][i] = estimate->covariance[i][j];
            }
        }
        chi_squared += pull * innovation;
    }
    return chi_squared;
}

bool ecl_passes_gate(const ecl_estimate_propagator *propagator, const ecl_fix *fix)
{
    ecl_estimate trial = propagator->estimate;
    fix_noise noise[2];

    find_noise(propagator, fix, noise);
    return update_sequentially(&trial, fix, noise, 1.0) < GATE;
}

/*
 * Fixes that keep falling ahead or behind, yet pass the gate, tell of a small burn or a change in
 * the air. What was learned before it then counts for less.
 */
static void fade_if_biased(ecl_estimate_propagator *propagator, const ecl_fix *fix,
                           const fix_noise noise[2], double share)
{
    ecl_estimate *estimate = &propagator->estimate;
    const double *velocity = estimate->state.velocity;
    const double speed = ecl_norm(velocity);
    const double own = ecl_deviation_of(propagator).timing_s * speed;
    const double expected = ecl_sqrt((own * own) + (estimate->noise_factor[0] * noise[0].least));
    double innovation[3];

    ecl_subtract(innovation, fix->state.position, estimate->state.position);
    estimate->bias += ((ecl_dot(innovation, velocity) / (speed * expected)) - estimate->bias) *
                      (share / BIAS_MEMORY);

    const double excess = (estimate->bias * estimate->bias) - (LIKELY_BIAS * LIKELY_BIAS);
    const double fading = 1.0 + (FADING * share * ecl_max(excess, 0.0));
    for (uint32_t i = 0u; i < ECL_UNKNOWNS; i++) {
        for (uint32_t j = 0u; j < ECL_UNKNOWNS; j++) {
            estimate->covariance[i][j] *= fading;
        }
    }
}

void ecl_measurement_update(ecl_estimate_propagator *propagator, const ecl_fix *fix,
                            double interval)
{
    const double share = ecl_clamp(interval * (1.0 / CORRELATION_TIME), LEAST_SHARE, 1.0);
    ecl_estimate *estimate = &propagator->estimate;
    double seen[2] = {0.0, 0.0};
    fix_noise noise[2];

    find_noise(propagator, fix, noise);
    fade_if_biased(propagator, fix, noise, share);
    (void)update_sequentially(estimate, fix, noise, 1.0 / share);
    estimate->drag_m2_kg = ecl_clamp(estimate->drag_m2_kg, 0.0, ECL_MAX_AREA_TO_MASS);
    estimate->fixes += (estimate->fixes < UINT32_MAX) ? 1u : 0u;

    /* On average, a fix's variance is its residual squared plus the variance that is left. */
    for (uint32_t row = 0u; row < ECL_DRAG; row++) {
        const double residual = component(&fix->state, row) - component(&estimate->state, row);
        seen[row / 3u] += (residual * residual) + estimate->covariance[row][row];
    }
    for (uint32_t part = 0u; part < 2u; part++) {
        const double factor = estimate->noise_factor[part];
        const double change = (seen[part] / (3.0 * noise[part].least)) - factor;
        estimate->noise_factor[part] =
            ecl_clamp(factor + (change * (share / NOISE_MEMORY)), 1.0, noise[part].most_factor);
    }
}
