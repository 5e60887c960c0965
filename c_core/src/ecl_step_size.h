/*
 * How long a step may be. The angular rate near a body is taken as the greater of speed / distance
 * and sqrt(GM / distance^3). Times a duration, it is about the angle that the spacecraft sweeps.
 */
#ifndef ECL_STEP_SIZE_H
#define ECL_STEP_SIZE_H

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
