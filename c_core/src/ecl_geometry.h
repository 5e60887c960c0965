/* What is read from a geometry: the spacecraft at one instant, in the frame of one shadow. */
#ifndef ECL_GEOMETRY_H
#define ECL_GEOMETRY_H

#include "ecl.h"

/* Indices of signed_distance. The three between the first two are numbered as their ecl_phase. */
#define ECL_SURFACE 0u
#define ECL_DARK 4u   /* where the last of real sunlight goes, a little inside its umbra */
#define ECL_FRINGE 5u /* a cone outside which no light is lost. Its crossings are not timed */

/* Any other crossing is body * ECL_BOUNDARIES + boundary. */
#define ECL_THRESHOLD_CROSSING (ECL_CROSSINGS - 1u)

/* km. A floor under a distance from a shadow's axis that is divided by. */
#define ECL_ON_AXIS 1.0e-3

/* Negative inside. The cones reach sunward too, but only their night side is shadow. */
double ecl_outside_by(const ecl_geometry *geometry, uint32_t boundary);

/* The distance from a cone that touches a sphere of `radius`, and whose half-angle has `sine`. */
double ecl_cone_distance(const ecl_geometry *geometry, double radius, double sine);

#endif
