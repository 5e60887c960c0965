/* For the ground: any number of states of the core's SGP4 in one call. */
#ifndef SAMPLING_H
#define SAMPLING_H

#include "ecl_navigation.h"

/* Matrices from ICRF to TEME, evenly spaced in time. A line joins each to the next. */
typedef struct {
    double start;
    double spacing;
    const double *matrices;
} sampling_axes;

/*
 * Fills a row of three numbers for each of `count` times, `step` apart from `first`. They count
 * from the model's epoch, and `axes` must span them. Returns the least distance from the Earth's
 * centre, or 0 if the model gives no state at one of them.
 */
double sample_sgp4(const ecl_sgp4 *model, const sampling_axes *axes, double first, double step,
                   size_t count, double *positions, double *velocities);

/*
 * SGP4's velocity is not quite the rate of its position. This takes most of the error out of all
 * but the first two rows and the last two, by the compact difference of order 8.
 */
void find_rates(const double *positions, const double *velocities, double step, size_t count,
                double *rates);

#endif
