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
 * Fills a row of three numbers for each time, which is counted from the model's epoch, and which
 * `axes` must span. A velocity is the position's rate over the next `moment` seconds, less half of
 * what SGP4's own velocity gains in them. Returns the least distance from the Earth's centre, or 0
 * if the model gives no state at one of the times.
 */
double sample_sgp4(const ecl_sgp4 *model, const sampling_axes *axes, double moment,
                   const double *times, size_t count, double *positions, double *velocities);

#endif
