/*
 * Every constant here is an upper bound, rounded up: a larger one costs slices, and a
 * smaller one can lose a shadow. Figures "in DE440" are its extremes from 1550 to 2650, sampled
 * daily. tests/physics/test_search_bounds.py holds the constants to them, and to the worst paths.
 */
#include "ecl_interval.h"

#include "ecl_constants.h"
#include "ecl_shadow.h"

/*
 * A length in the shadow's frame over the true one. Scaling along the pole gives WGS 84's
 * a / b = 1.00336, and light time 1 + V / c = 1.00011, where V is the body's speed about the Sun:
 * 31.4 km/s in DE440.
 */
#define SAFETY 1.01

/*
 * km/s^2, of the Moon about the Earth. In DE440 it is 3.15e-6, which is about GM / r^2 at perigee.
 * The extremes that ECL_MOON_FARTHEST and ECL_MOON_FASTEST cover are 406,713 km and 1.105 km/s.
 */
#define MOON_ACCELERATION 3.4e-6

/*
 * The shadow's frame splits an offset q along and across the axis u, which turns as the body goes
 * round the Sun: behind = q.u, and across = q - (q.u) u. By the product rule, that adds at most
 *
 *     to the speed          2 |u'| |q|
 *     to the acceleration   4 |u'| |q'| + (3 |u''| + 2 |u'|^2) |q|
 *
 * |u'| is about V over the Sun's distance. In DE440 it is 2.13e-7 rad/s, and |u''| is 4.7e-14, so
 * the bracket is 2.3e-13 / s^2.
 */
#define AXIS_RATE 2.2e-7
#define AXIS_TURNING 4.0e-13

/*
 * Per km. Light time moves the body by V / c times the range, and along a straight path the range
 * curves by at most speed^2 / range. No range is under the Moon's radius, so the factor on speed^2
 * is at most 1.05e-4 / 1737.4 km = 6.0e-8.
 */
#define LIGHT_TIME_CURVATURE 7.0e-8

/*
 * By how much a section's radius of curvature can fall short of off_axis, per km behind the Earth.
 * The scaling makes the Sun oval, so the section's radius has a wave w cos(2 angle), where
 * w = behind * (a^2 / b^2 - 1) / 4 * the Sun's angular radius. That takes up to 4 w from its radius
 * of curvature: 6.74e-3 * 4.73e-3 = 3.19e-5 per km, at perihelion.
 */
#define OUT_OF_ROUND 3.3e-5

/*
 * A contour of light is no cone. Its signed distance is off_axis plus a part that changes, per km,
 * by at most WOBBLE + min(s / off_axis, 1)^2, where s is the Sun's radius at the limb. The square
 * is for the limb's curve across the Sun. WOBBLE is for the contour's slope: 0.005 with no air, and
 * up to 0.027 in the table. SUN_ANGLE is s over `reach`, which is 4.74e-3 at perihelion.
 */
#define WOBBLE 0.03
#define SUN_ANGLE 4.8e-3

/* km behind the terminator. Nearer than 30, the Sun's rim can be on a body's far side. */
#define DUSK 64.0

/* What the path between the two ends of an interval can do. */
typedef struct {
    double bend;   /* its greatest distance from the chord */
    double travel; /* its greatest speed, times the duration */
} path_bounds;

void ecl_shadow_frame_bounds(const ecl_arc_bounds *arc, bool is_centre, double *speed,
                             double *acceleration)
{
    const double distance = is_centre ? arc->distance : (arc->distance + ECL_MOON_FARTHEST);
    const double relative = is_centre ? arc->speed : (arc->speed + ECL_MOON_FASTEST);
    const double by_speed = ((4.0 * AXIS_RATE) + (LIGHT_TIME_CURVATURE * relative)) * relative;
    const double by_distance = AXIS_TURNING * distance;

    *speed = SAFETY * (relative + (2.0 * AXIS_RATE * distance));
    *acceleration = SAFETY * (arc->acceleration + MOON_ACCELERATION + by_speed + by_distance);
}

/*
 * How far a signed distance can sag from the line between its end values. It changes no faster than
 * the spacecraft moves, which gives travel / 2. It curves no more than speed^2 / radius +
 * acceleration, which gives travel^2 / (8 radius) + bend.
 */
static double greatest_sag(const path_bounds *path, double radius_sum)
{
    const double by_speed = 0.5 * path->travel;
    const double twice_least_radius = radius_sum - path->travel;

    if (twice_least_radius <= by_speed) {
        return by_speed;
    }
    return ecl_min(((by_speed * by_speed) / twice_least_radius) + path->bend, by_speed);
}

static bool is_settled(const ecl_geometry *left, const ecl_geometry *right, uint32_t boundary,
                       double bend, double sag)
{
    const double before = ecl_outside_by(left, boundary);
    const double after = ecl_outside_by(right, boundary);
    const double signed_before = left->signed_distance[boundary];
    const double signed_after = right->signed_distance[boundary];

    if (ecl_min(signed_before, signed_after) > (sag - ECL_DEPTH)) {
        if ((before >= 0.0) && (after >= 0.0)) {
            return true;
        }
    }
    /* The inside of a cone is convex, so it holds the whole chord. */
    if ((before < 0.0) && (after < 0.0) && ((ecl_max(before, after) + bend) < ECL_DEPTH)) {
        return true;
    }
    /*
     * With a second derivative of at most k, the sag is k T^2 / 8, and a distance that turns round
     * on the way changes by at most k T^2 / 2.
     */
    return (ecl_abs(signed_after - signed_before) > (4.0 * sag)) || (sag < ECL_DEPTH);
}

/* `radius_sum` and `sag` are those of a cone. */
static void find_leeway(const ecl_geometry *left, const ecl_geometry *right, double radius_sum,
                        const path_bounds *path, double sag, ecl_leeway *leeway)
{
    const double by_speed = 0.5 * path->travel;
    const double widest_sun = SUN_ANGLE * (ecl_max(left->reach, right->reach) + path->bend);
    const double curve =
        widest_sun / ecl_max((0.5 * radius_sum) - by_speed, ecl_max(widest_sun, ECL_ON_AXIS));

    leeway->may_hide_sun =
        ecl_min(left->signed_distance[ECL_FRINGE], right->signed_distance[ECL_FRINGE]) < sag;
    leeway->is_clear_of_dusk = (ecl_min(left->behind, right->behind) - path->bend) > DUSK;
    leeway->wobble = by_speed * (WOBBLE + (curve * curve));
    leeway->sag = ecl_min(sag + leeway->wobble, by_speed * (1.0 + WOBBLE));
    /*
     * off_axis changes by at most four sags more than it does from end to end. Moving along the
     * limb only tilts it, which shifts it on the Sun by `curve` of the way.
     */
    const double climb =
        ecl_abs(right->off_axis - left->off_axis) + (4.0 * sag) + (path->travel * (WOBBLE + curve));
    leeway->limb_shift = ecl_min(climb, path->travel) /
                         ecl_max(ecl_min(left->reach, right->reach) - path->bend, DUSK);
}

bool ecl_interval_is_settled(const ecl_scene *scene, const ecl_geometry *left,
                             const ecl_geometry *right, double duration, double acceleration,
                             bool may_land, ecl_leeway *leeway)
{
    const double along = right->behind - left->behind;
    double aside[3];
    path_bounds path;

    ecl_subtract(aside, right->across, left->across);
    /* A path leaves its chord by at most a T^2 / 8, and its mean velocity by at most a T / 2. */
    path.bend = (1.0 / 8.0) * acceleration * duration * duration;
    path.travel = (SAFETY * ecl_sqrt(ecl_dot(aside, aside) + (along * along))) + (4.0 * path.bend);

    if (may_land && !is_settled(left, right, ECL_SURFACE, path.bend,
                                greatest_sag(&path, left->range + right->range))) {
        return false;
    }
    const double deepest = ecl_max(left->behind, right->behind) + path.bend;
    if (deepest < 0.0) {
        return true;
    }
    const double radius_sum = (left->off_axis + right->off_axis) - (2.0 * OUT_OF_ROUND * deepest);
    double sag = greatest_sag(&path, radius_sum);

    if (ecl_follows_light(scene)) {
        find_leeway(left, right, radius_sum, &path, sag, leeway);
    }
    if (ecl_is_real(scene)) {
        sag = leeway->sag;
        path.bend += leeway->wobble;
    }
    for (uint32_t boundary = ECL_SURFACE + 1u; boundary < ECL_BOUNDARIES; boundary++) {
        if (!is_settled(left, right, boundary, path.bend, sag)) {
            return false;
        }
    }
    return true;
}
