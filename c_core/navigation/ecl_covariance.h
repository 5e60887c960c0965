/* How the error of an estimate grows as it is flown. docs/flying/navigation.md gives the model. */
#ifndef ECL_COVARIANCE_H
#define ECL_COVARIANCE_H

#include "ecl_navigation.h"

/* Rows of the covariance, after the three of position. */
#define ECL_VELOCITY 3u
#define ECL_DRAG 6u

/* One standard deviation of a position: how early or late it is, and how far off its path. */
typedef struct {
    double timing_s;
    double lateral_km;
} ecl_deviation;

/*
 * Of the true orbit about the best that these forces can fly: one standard deviation on each axis.
 */
typedef struct {
    double position_km;
    double velocity_km_s;
} ecl_model_error;

static inline const double *ecl_pole_of(const ecl_estimate_propagator *propagator)
{
    return propagator->scene_cache.scene.ephemeris.pole[propagator->scene_cache.scene.centre];
}

ecl_model_error ecl_model_error_of(const ecl_estimate_propagator *propagator);

/*
 * Coasts the estimate, with its covariance, by `duration` or by as much of that as one
 * slice can take. Returns how much it took.
 */
double ecl_time_update(ecl_estimate_propagator *propagator, double duration);

/* Puts a better state, of the same time, in place of the one that was coasted to. */
void ecl_replace_state(ecl_estimate_propagator *propagator, const ecl_state *state);

/*
 * Adds what the forces that are left out, and the changing air, do in `duration`. `model_error` is
 * one more such force, km/s^2, which keeps its direction for a radian of the orbit.
 */
void ecl_add_process_noise(ecl_estimate_propagator *propagator, double duration,
                           double model_error);

void ecl_add_burn_noise(ecl_estimate *estimate, const ecl_burn *burn);

/* Of the estimate from the true position. */
ecl_deviation ecl_deviation_of(const ecl_estimate_propagator *propagator);

#endif
