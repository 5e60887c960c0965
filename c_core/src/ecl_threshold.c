#include "ecl_threshold.h"

#include "ecl_math.h"
#include "ecl_sunlight.h"

/* With both bodies on the Sun, no dip or gap that passes the threshold by this much can hide. */
#define LIGHT_DEPTH 0.002

/*
 * The light's greatest change for each radian that a limb moves. An edge takes 2 / pi of an even
 * Sun for each of its radii, which is at least 4.56e-3 rad: 140. The table's steepest is 215. The
 * rest is for where two limbs join, and tests/physics/test_search_bounds.py holds it there.
 */
#define STEEPEST 300.0

/*
 * A signed distance from the threshold's contour is the growth of the body that would put the point
 * on it. So an end is `sag` clear of the contour if it keeps its side when the body grows by that.
 */
static bool keeps_side(const ecl_scene *scene, ecl_body body, const ecl_geometry *geometry,
                       double sag, bool is_below)
{
    const double room = sag - ECL_DEPTH;
    const double growth = is_below ? -room : room;
    const bool ends_below = ecl_light_past(scene, body, geometry, growth) < scene->threshold;

    return ends_below == is_below;
}

bool ecl_threshold_is_settled(const ecl_scene *scene, const ecl_endpoint *left,
                              const ecl_endpoint *right, const ecl_leeway leeway[ECL_BODIES])
{
    const bool is_below = left->light < scene->threshold;
    uint32_t on_sun = 0u;
    bool is_settled = true;
    double change = 0.0;

    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        const ecl_leeway *own = &leeway[body];
        if (own->may_hide_sun) {
            const bool stays =
                own->is_clear_of_dusk &&
                keeps_side(scene, (ecl_body)body, &left->of[body], own->sag, is_below) &&
                keeps_side(scene, (ecl_body)body, &right->of[body], own->sag, is_below);
            /* What one body hides, the other cannot give back. */
            if (stays && is_below) {
                return true;
            }
            is_settled = stays || (own->sag < ECL_DEPTH);
            change += STEEPEST * own->limb_shift;
            on_sun++;
        }
    }
    if (on_sun < ECL_BODIES) {
        return is_settled;
    }
    /* Two bodies have no one contour. The light must get to a hidden dip and back. */
    return change < (ecl_abs(left->light - scene->threshold) +
                     ecl_abs(right->light - scene->threshold) + (2.0 * LIGHT_DEPTH));
}
