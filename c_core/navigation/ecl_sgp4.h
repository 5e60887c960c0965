/*
 * Near-Earth SGP4: the equations of Spacetrack Report No. 3 (Hoots and Roehrich 1980), as revised
 * by Vallado et al. (2006). Lengths are Earth radii, times minutes and angles radians. The
 * comments give the report's symbols.
 */
#ifndef ECL_SGP4_H
#define ECL_SGP4_H

#include "ecl_navigation.h"

/* WGS 72 */
#define RADIUS_KM 6378.135
#define ROOT_GM 0.07436691613317342 /* k_e */
#define J2 0.001082616
#define J3_OVER_J2 (-0.00000253881 / J2)
#define J4 (-0.00000165597)

#define KM (1.0 / RADIUS_KM)
#define TURN (2.0 * ECL_PI)
#define DEGREE (ECL_PI / 180.0)
#define DEEP_SPACE_PERIOD 225.0
#define MAX_ANGLE 5.0e6

/* The periodic terms can bring a mean perigee of this height to the ground. */
#define LOWEST_PERIGEE (1.0 + (25.0 * KM))

/* Every number is finite and in its range. The orbit may still be one that SGP4 cannot follow. */
ecl_status ecl_check_elements(const ecl_elements *elements);

/* For angles not yet checked. The clamp, which also takes a NaN, keeps ecl_sincos in its range. */
double ecl_sine_of(double angle);

/* (1 + eta cos M)^3 */
double ecl_drag_cycle(const ecl_sgp4 *model, double anomaly);

#endif
