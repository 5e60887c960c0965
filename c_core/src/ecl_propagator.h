/* Motion from one state, by fixed steps. A burn or the end of the span cuts a step short. */
#ifndef ECL_PROPAGATOR_H
#define ECL_PROPAGATOR_H

#include "ecl.h"

ecl_status ecl_propagator_init(ecl_propagator *propagator, const ecl_request *request);

/* One slice. The last slice of a step writes the step to `arc`. */
ecl_status ecl_propagator_work(ecl_propagator *propagator, const ecl_request *request,
                               const ecl_scene *scene, double step, ecl_arc *arc);

#endif
