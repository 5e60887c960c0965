/* The margin of an edge: how far in time it moves, if the spacecraft or the shadow is out of place.
 */
#ifndef ECL_GAUGE_H
#define ECL_GAUGE_H

#include "ecl_service.h"

/* km across one body's shadow: the place's own error, the shadow model's and the ephemeris's. */
double ecl_lateral_error(const ecl_mission *mission, const ecl_scene *scene, ecl_body body,
                         const ecl_place *place);

void ecl_gauge_start(ecl_gauge *gauge, const ecl_orbit *orbit);

/* One slice for the edge at `time`, which is not before the last. True once margin_s is that
 * edge's. */
bool ecl_gauge_work(ecl_gauge *gauge, const ecl_kept *kept, double time);

#endif
