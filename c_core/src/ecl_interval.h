/* The proof that nothing hides inside an interval; docs/method.md gives the argument. */
#ifndef ECL_INTERVAL_H
#define ECL_INTERVAL_H

#include "ecl.h"
#include "ecl_arc.h"

/* Bounds on the spacecraft's motion relative to one body's shadow, from those of its arc. */
void ecl_shadow_frame_bounds(const ecl_arc_bounds *arc, bool is_centre, double *speed,
                             double *acceleration);

/*
 * True if, but for dips and gaps shallower than 10 m, each boundary is crossed once where its sign
 * differs between the ends, and not at all where it is the same.
 */
bool ecl_interval_is_settled(const ecl_geometry *left, const ecl_geometry *right, double duration,
                             double acceleration);

#endif
