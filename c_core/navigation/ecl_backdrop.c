#include "ecl_backdrop.h"

#include "../src/ecl_shadow.h"
#include "../src/ecl_sky.h"

bool ecl_backdrop_holds(const ecl_backdrop *backdrop, double from, double to)
{
    return ecl_sky_reaches(&backdrop->scene.sky, to) && (from >= backdrop->scene.sky.start);
}

ecl_status ecl_backdrop_work(ecl_backdrop *backdrop, const ecl_request *request, double from,
                             double to)
{
    ecl_sky *sky = &backdrop->scene.sky;
    /* For a single instant the sky would be a mere line. */
    const double end = ecl_max(to, from + 1.0e-3);
    ecl_status status = ECL_OK;

    if (!backdrop->is_reading) {
        status = ecl_scene_init(&backdrop->scene, request, from, end);
    }
    if (status == ECL_OK) {
        /* The table may have been damaged since the last slice. */
        sky->trusted_record = 0u;
        status = ecl_sky_work(sky, from, end);
    }
    backdrop->is_reading = (status == ECL_OK) && (sky->points_read < ECL_SKY_TERMS);
    return status;
}
