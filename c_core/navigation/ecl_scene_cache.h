/* Reads the ephemeris for any time, in slices. The predictor's own cache only moves forward. */
#ifndef ECL_SCENE_CACHE_H
#define ECL_SCENE_CACHE_H

#include "ecl_navigation.h"

bool ecl_scene_cache_holds(const ecl_scene_cache *scene_cache, double from, double to);

/* One slice towards holding `from` to `to`, at most a step, for the request's scene. */
ecl_status ecl_scene_cache_work(ecl_scene_cache *scene_cache, const ecl_request *request,
                                double from, double to);

#endif
