/* The accelerations that are weak or smooth enough to compute once per node. */
#ifndef ECL_FORCES_H
#define ECL_FORCES_H

#include "ecl.h"

/*
 * Adds the field beyond C20, the Sun's tide, radiation pressure and drag to `acceleration`.
 * `light` is the fraction of full sunlight, and only drag reads the state's velocity.
 * Warns of re-entry if the air is too thick for a step of `duration`.
 */
ecl_status ecl_add_weak_forces(const ecl_request *request, const ecl_scene *scene,
                               const ecl_gravity *gravity, const ecl_state *state, double light,
                               double duration, double acceleration[3]);

#endif
