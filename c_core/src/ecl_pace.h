/*
 * How long a step may be. The pace of motion near a body is the greater of speed / distance and
 * sqrt(GM / distance^3); times a duration, it is about the angle that the spacecraft sweeps.
 */
#ifndef ECL_PACE_H
#define ECL_PACE_H

#include "ecl.h"

/* The widest sweep, in radians, of one integration step and of one interval between samples. */
#define ECL_MAX_STEP_SWEEP 0.75
#define ECL_MAX_SAMPLE_SWEEP 1.1

/* A round orbit has no sharp perigee, so its steps are half as long again, and may grow so too. */
#define ECL_MAX_ROUND_SWEEP 1.125

/* Whether `duration` sweeps more than `limit` at a state that is relative to `body`. */
bool ecl_sweeps_past(ecl_body body, const ecl_state *state, double duration, double limit);

/*
 * Checks the request's step against its orbit, or chooses one. The request is otherwise valid.
 * `*is_round` is set for a steady, nearly circular orbit under full forces that are smooth.
 */
ecl_status ecl_choose_step(const ecl_request *request, double *step, bool *is_round);

#endif
