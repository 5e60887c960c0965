/* The proof that no crossing of a threshold of light hides inside an interval. */
#ifndef ECL_THRESHOLD_H
#define ECL_THRESHOLD_H

#include "ecl.h"
#include "ecl_interval.h"

/*
 * True if the light crosses the scene's threshold once where the ends lie on different sides of it,
 * and otherwise not at all. docs/design/method.md says how shallow a dip or a gap must be to
 * hide.
 */
bool ecl_threshold_is_settled(const ecl_scene *scene, const ecl_endpoint *left,
                              const ecl_endpoint *right, const ecl_leeway leeway[ECL_BODIES]);

#endif
