/* The order of work in a prediction: which module gets the next slice. */
#ifndef ECL_SLICE_H
#define ECL_SLICE_H

#include "ecl.h"

/* Does one slice, or finds that it needs samples first. `exchange` is not NULL. */
void ecl_do_slice(ecl_predictor *predictor, ecl_exchange *exchange);

/*
 * Ends the prediction where the recorder stands. Unless `status` is an error, the slices that
 * follow verify the draft and publish it.
 */
void ecl_finish(ecl_predictor *predictor, ecl_status status);

#endif
