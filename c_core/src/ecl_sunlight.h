/* The visible fraction of the Sun's disc, taken as evenly bright. */
#ifndef ECL_SUNLIGHT_H
#define ECL_SUNLIGHT_H

#include "ecl.h"

#define ECL_BOTH_BODIES 3u

/* `bodies` has bit (1 << body) set for each body that may be in the way. */
double ecl_sunlight(const ecl_scene *scene, uint32_t bodies, double time, const double position[3]);

#endif
