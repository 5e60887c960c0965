/* The proof that nothing hides inside an interval; docs/design/method.md gives the argument. */
#ifndef ECL_INTERVAL_H
#define ECL_INTERVAL_H

#include "ecl.h"
#include "ecl_arc.h"

/*
 * km. No deeper dip or gap can hide in a settled interval. It is half of the promised 10 m, which
 * leaves the rest to the model's own approximations, such as the metre of the cached cubics.
 */
#define ECL_DEPTH 0.005

/* What can happen to one body's light between the ends of an interval. */
typedef struct {
    bool may_hide_sun;     /* the rest means something only if so */
    bool is_clear_of_dusk; /* the path stays well behind the terminator */
    double wobble;         /* how much more than a cone a contour of light can stray, */
    double sag;            /* and the whole sag of the signed distance from one */
    double limb_shift;     /* the most radians that the limb moves across the Sun */
} ecl_leeway;

/* Bounds on the spacecraft's motion relative to one body's shadow, from those of its arc. */
void ecl_shadow_frame_bounds(const ecl_arc_bounds *arc, bool is_centre, double *speed,
                             double *acceleration);

/*
 * True if, but for dips and gaps shallower than 10 m, each boundary is crossed once where its sign
 * differs between the ends, and not at all where it is the same. If so, and the scene follows the
 * light, `leeway` is filled in wherever the body can hide the Sun. The surface is left out
 * unless the spacecraft `may_land`.
 */
bool ecl_interval_is_settled(const ecl_scene *scene, const ecl_geometry *left,
                             const ecl_geometry *right, double duration, double acceleration,
                             bool may_land, ecl_leeway *leeway);

#endif
