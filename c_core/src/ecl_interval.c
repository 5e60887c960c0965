#include "ecl_interval.h"

#include "ecl_shadow.h"

/* km. Half the promised depth, which leaves the rest to the model's own approximations. */
#define DEPTH 0.005

/* Covers the stretch (0.34%) and light time (0.01%). */
#define SAFETY 1.01

/* Upper bounds on the Moon's motion about the Earth, and on the turning of a shadow's axis. */
#define MOON_DISTANCE 4.1e5
#define MOON_SPEED 1.2
#define MOON_ACCELERATION 3.4e-6
#define AXIS_RATE 2.2e-7

/* The most by which the Earth's flattening shortens a section's radius of curvature, per km. */
#define OUT_OF_ROUND 3.3e-5

/* What the path between two glances can do. */
typedef struct {
    double bend;   /* its greatest distance from the chord */
    double travel; /* its greatest speed, times the duration */
} path_bounds;

void ecl_shadow_frame_bounds(const ecl_arc_bounds *arc, bool is_centre, double *speed,
                             double *acceleration)
{
    const double distance = is_centre ? arc->distance : (arc->distance + MOON_DISTANCE);
    const double relative = is_centre ? arc->speed : (arc->speed + MOON_SPEED);
    const double turning = (4.0 * AXIS_RATE * relative) + (4.0e-13 * distance);
    const double light_time = 7.0e-8 * relative * relative;

    *speed = SAFETY * (relative + (2.0 * AXIS_RATE * distance));
    *acceleration = SAFETY * (arc->acceleration + MOON_ACCELERATION + turning + light_time);
}

/*
 * How far a margin can sag from the line between its end values. It is a distance, so it changes
 * no faster than the spacecraft moves, and curves no more than speed^2 / radius + acceleration.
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

static bool is_settled(const ecl_glance *left, const ecl_glance *right, uint32_t boundary,
                       double bend, double sag)
{
    const double before = ecl_outside_by(left, boundary);
    const double after = ecl_outside_by(right, boundary);
    const double margin_before = left->margin[boundary];
    const double margin_after = right->margin[boundary];

    if (ecl_min(margin_before, margin_after) > (sag - DEPTH)) {
        if ((before >= 0.0) && (after >= 0.0)) {
            return true;
        }
    }
    /* The inside of a boundary is convex, so it holds the whole chord. */
    if ((before < 0.0) && (after < 0.0) && ((ecl_max(before, after) + bend) < DEPTH)) {
        return true;
    }
    /* A margin that changes by more than this cannot turn round on the way. */
    return (ecl_abs(margin_after - margin_before) > (4.0 * sag)) || (sag < DEPTH);
}

bool ecl_interval_is_settled(const ecl_glance *left, const ecl_glance *right, double duration,
                             double acceleration)
{
    const double along = right->behind - left->behind;
    double aside[3];
    path_bounds path;

    ecl_subtract(aside, right->across, left->across);
    path.bend = 0.125 * acceleration * duration * duration;
    path.travel = (SAFETY * sqrt(ecl_dot(aside, aside) + (along * along))) + (4.0 * path.bend);

    if (!is_settled(left, right, ECL_SURFACE, path.bend,
                    greatest_sag(&path, left->range + right->range))) {
        return false;
    }
    const double deepest = ecl_max(left->behind, right->behind) + path.bend;
    if (deepest < 0.0) {
        return true;
    }
    const double sag =
        greatest_sag(&path, (left->off_axis + right->off_axis) - (2.0 * OUT_OF_ROUND * deepest));
    for (uint32_t boundary = ECL_SURFACE + 1u; boundary < ECL_BOUNDARIES; boundary++) {
        if (!is_settled(left, right, boundary, path.bend, sag)) {
            return false;
        }
    }
    return true;
}
