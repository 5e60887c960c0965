/* Motion from a stream of samples, of which only four are held at a time. */
#ifndef ECL_FOLLOWER_H
#define ECL_FOLLOWER_H

#include "ecl.h"

/* Whether the next slice takes a sample. */
bool ecl_follower_needs_sample(const ecl_follower *follower, const ecl_request *request);

/*
 * One slice: takes `sample` if it needs one, and writes the next arc if it reaches past `now`.
 * Sets `*jumped` when it passes a segment break.
 */
ecl_status ecl_follower_work(ecl_follower *follower, const ecl_request *request,
                             const ecl_sample *sample, double now, ecl_arc *arc, bool *jumped);

#endif
