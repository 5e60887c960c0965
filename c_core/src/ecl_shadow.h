/* How far a point is from a body's surface and from each boundary of its shadow. */
#ifndef ECL_SHADOW_H
#define ECL_SHADOW_H

#include "ecl.h"
#include "ecl_math.h"

/* An index of signed_distance. The other three boundaries are numbered as their ecl_phase. */
#define ECL_SURFACE 0u

/* Sets the bodies' shapes and opens the ephemeris for `from` to `to`. */
ecl_status ecl_scene_init(ecl_scene *scene, const ecl_request *request, double from, double to);

/* The height of `offset` (from the body's centre) above the true surface, to 0.4%. */
double ecl_height(const ecl_scene *scene, ecl_body body, const double offset[3]);

void ecl_geometry_at(const ecl_scene *scene, ecl_body body, double time, const double position[3],
                     ecl_geometry *geometry);

/* Negative inside. The cones reach sunward too, but only their night side is shadow. */
static inline double ecl_outside_by(const ecl_geometry *geometry, uint32_t boundary)
{
    const double outside = geometry->signed_distance[boundary];
    return (boundary == ECL_SURFACE) ? outside : ecl_max(outside, -geometry->behind);
}

#endif
