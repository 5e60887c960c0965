#include "ecl_discs.h"

#include "ecl_math.h"

/* A limb this many times wider than the Sun is straight; a wider one would only add rounding. */
#define WIDEST_DISC 1.0e4

/* Two rims that are this close coincide. */
#define SAME_RIM 1.0e-9

/* A range of angles on a circle. */
typedef struct {
    double middle;
    double half_width;
} angle_range;

/* Four times the area of a triangle with these sides, or 0 if there is none (Heron). */
static double heron(double a, double b, double c)
{
    return ecl_sqrt(ecl_max((a + b + c) * ((b + c) - a) * ((a + c) - b) * ((a + b) - c), 0.0));
}

/*
 * Half the angle of a circle that lies within another disc: 0 if none of it does, pi if all. `kite`
 * is the heron of the three lengths.
 */
static double half_covered(double radius, double other_radius, double distance, double kite)
{
    return ecl_atan2(kite,
                     ((distance - other_radius) * (distance + other_radius)) + (radius * radius));
}

void ecl_place_disc(ecl_disc *disc, double radius, double clearance)
{
    const double r = ecl_clamp(radius, 0.0, WIDEST_DISC);
    const double d = ecl_max(r + clearance, 0.0);
    const double kite = heron(1.0, r, d);

    disc->radius = r;
    disc->distance = d;
    disc->sun_rim = half_covered(1.0, r, d, kite);
    disc->own_rim = half_covered(r, 1.0, d, kite);
    disc->uncovered =
        1.0 - (((disc->sun_rim + (r * r * disc->own_rim)) - (0.5 * kite)) * (1.0 / ECL_PI));
}

/*
 * Green's theorem: twice the area that a circle's arcs sweep as seen from the origin. Angles start
 * from the direction to the origin, which is `distance` from the circle's centre. The arcs are what
 * lies within `limit` of that direction and outside `hidden`.
 */
static double swept_area(double radius, double distance, double limit, angle_range hidden)
{
    double start = (hidden.middle + hidden.half_width) - (2.0 * ECL_TURN);
    const double width = ECL_TURN - (2.0 * hidden.half_width);
    double sum = 0.0;

    /* What is not hidden starts at one end of `hidden`; try it on each turn that can matter. */
    for (uint32_t turn = 0u; turn < 3u; turn++) {
        const double from = ecl_max(start, -limit);
        const double to = ecl_min(start + width, limit);
        start += ECL_TURN;
        if (to > from) {
            double sine_from = 0.0;
            double sine_to = 0.0;
            double cosine;
            if (distance > 0.0) {
                ecl_sincos(from, &sine_from, &cosine);
                ecl_sincos(to, &sine_to, &cosine);
            }
            sum += radius * ((radius * (to - from)) - (distance * (sine_to - sine_from)));
        }
    }
    return sum;
}

/* Twice the area swept by the part of a disc's rim that is on the Sun and not behind `other`. */
static double swept_by_rim(const ecl_disc *disc, const ecl_disc *other, double sine, double cosine,
                           double apart)
{
    angle_range hidden;

    hidden.middle = ecl_atan2(other->distance * sine, disc->distance - (other->distance * cosine));
    hidden.half_width =
        half_covered(disc->radius, other->radius, apart, heron(disc->radius, other->radius, apart));
    return swept_area(disc->radius, disc->distance, disc->own_rim, hidden);
}

double ecl_uncovered_by_two(const ecl_disc *a, const ecl_disc *b, double angle)
{
    double sine;
    double cosine;
    angle_range behind_b;

    ecl_sincos(angle, &sine, &cosine);
    const double gap[3] = {a->distance - (b->distance * cosine), b->distance * sine, 0.0};
    const double apart = ecl_norm(gap);
    /* This also settles two rims that coincide, where neither hides the other. */
    if (apart <= (ecl_abs(a->radius - b->radius) + SAME_RIM)) {
        return ((a->radius > b->radius) ? a : b)->uncovered;
    }
    /* The Sun's own rim, with angles from the point that is farthest from `a`. */
    behind_b.middle = ECL_PI - angle;
    behind_b.half_width = b->sun_rim;
    const double sun_rim = swept_area(1.0, 0.0, ECL_PI - a->sun_rim, behind_b);

    return (sun_rim - swept_by_rim(a, b, sine, cosine, apart) -
            swept_by_rim(b, a, sine, cosine, apart)) *
           (0.5 / ECL_PI);
}
