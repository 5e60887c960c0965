#include "ecl_scene_cache.h"

#include "../src/ecl_ephemeris_cache.h"
#include "../src/ecl_shadow.h"

#define SHORTEST_SPAN 1.0e-3 /* s */

bool ecl_scene_cache_holds(const ecl_scene_cache *scene_cache, double from, double to)
{
    return ecl_cache_reaches(&scene_cache->scene.ephemeris, to) &&
           (from >= scene_cache->scene.ephemeris.start);
}

ecl_status ecl_scene_cache_work(ecl_scene_cache *scene_cache, const ecl_request *request,
                                double from, double to)
{
    ecl_ephemeris_cache *cache = &scene_cache->scene.ephemeris;
    /* For a single instant the cache would be a mere line. */
    const double end = ecl_max(to, from + SHORTEST_SPAN);
    ecl_status status = ECL_OK;

    if (!scene_cache->is_reading) {
        status = ecl_scene_init(&scene_cache->scene, request, from, end);
    }
    if (status == ECL_OK) {
        /* The table may have been damaged since the last slice. */
        cache->trusted_record = 0u;
        status = ecl_cache_work(cache, from, end);
    }
    scene_cache->is_reading = (status == ECL_OK) && (cache->points_read < ECL_CACHE_TERMS);
    return status;
}
