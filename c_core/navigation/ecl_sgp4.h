/*
 * Near-Earth SGP4: the equations of Spacetrack Report No. 3 (Hoots and Roehrich 1980), in its order
 * and with its symbols. A comment that says "2006" marks a revision by Vallado et al. of that year.
 *
 * Lengths are Earth radii, so the report's a_E is 1. Times are minutes from the epoch, and angles
 * are radians. A Greek letter is spelt out, but for the capital omega, which is `node`. The mean
 * anomaly M is `m`, and the mean longitude IL is `l`. Once they are recovered, n0 and a0 are the
 * report's n0'' and a0''.
 */
#ifndef ECL_SGP4_H
#define ECL_SGP4_H

#include "ecl_navigation.h"

/* WGS 72 */
#define RADIUS_KM 6378.135
#define KE 0.07436691613317342 /* the root of GM */
#define J2 0.001082616
#define J3 (-0.00000253881)
#define J4 (-0.00000165597)

#define K2 (0.5 * J2)
#define K4 ((-3.0 / 8.0) * J4)
#define A30 (-J3)

#define KM (1.0 / RADIUS_KM)
#define DEGREE (ECL_PI / 180.0)
#define MINUTE 60.0 /* s */
#define DEEP_SPACE_PERIOD 225.0
#define MAX_ANGLE 5.0e6

/* The periodic terms can bring a mean perigee of this height to the ground. */
#define LOWEST_PERIGEE (1.0 + (25.0 * KM))

/* Every number is finite and in its range. The orbit may still be one that SGP4 cannot follow. */
ecl_status ecl_check_elements(const ecl_elements *elements);

/* For angles not yet checked. A clamp, which also takes a NaN, keeps ecl_sincos in its range. */
double ecl_sine_of(double angle);

/* (1 + eta cos M)^3 */
double ecl_drag_cube(double eta, double m);

#endif
