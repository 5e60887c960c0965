/* One step of the trajectory as a polynomial, whichever source of motion made it. */
#ifndef ECL_ARC_H
#define ECL_ARC_H

#include "ecl.h"

/* Bounds over a whole arc: the first is a lower one, the rest are upper. */
typedef struct {
    double nearest;
    double distance;
    double speed;
    double acceleration;
} ecl_arc_bounds;

void ecl_arc_set_span(ecl_arc *arc, double start, double end);

/* Outside its span an arc holds the value at the nearer end. */
void ecl_arc_position(const ecl_arc *arc, double time, double position[3]);
void ecl_arc_state(const ecl_arc *arc, double time, ecl_state *state);

void ecl_arc_bound(const ecl_arc *arc, ecl_arc_bounds *bounds);

#endif
