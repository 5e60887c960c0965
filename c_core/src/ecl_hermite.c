/*
 * The cubic through the two samples is corrected by (z^2 - 1)^2 q(z), which leaves both ends as
 * they are. One neighbour makes q a line and two make it a cubic. Real tables hide burns and
 * splices, so the neighbour that asks for less goes first, and the other only if the series then
 * converges.
 */
#include "ecl_hermite.h"

#include "ecl_arc.h"
#include "ecl_math.h"

#define CUBIC_TERMS 4u
#define CORRECTION_TERMS 4u

/* A neighbour within a twentieth of the interval would magnify the table's rounding. */
#define NEAREST_NEIGHBOUR 1.1

/* km. After a correction this small, a second would change nothing that matters. */
#define SLIGHT 0.001

/* For circular motion, what one correction leaves is this times its size times bend / distance. */
#define ONE_NEIGHBOUR_ERROR 0.6

/* What one neighbour asks of q. */
typedef struct {
    double z;
    double value[3];
    double slope[3];
    double at_middle[3]; /* q(0), if q is the line through value with that slope */
    double size;
} demand;

static void scale_difference(double out[3], double factor, const double a[3], const double b[3])
{
    ecl_subtract(out, a, b);
    ecl_scale(out, factor, out);
}

static void join_by_cubic(const ecl_state *from, const ecl_state *to, double half, ecl_arc *arc)
{
    double rise[3];

    ecl_subtract(rise, to->position, from->position);
    scale_difference(arc->term[2], 0.25 * half, to->velocity, from->velocity);
    ecl_add(arc->term[3], to->velocity, from->velocity);
    ecl_scale(arc->term[3], half, arc->term[3]);
    scale_difference(arc->term[3], 0.25, arc->term[3], rise);
    ecl_scale(rise, 0.5, rise);
    ecl_add(arc->term[0], from->position, rise);
    ecl_subtract(arc->term[0], arc->term[0], arc->term[2]);
    ecl_subtract(arc->term[1], rise, arc->term[3]);
}

static bool ask(const ecl_arc *arc, double half, const ecl_state *neighbour, demand *out)
{
    if (neighbour == NULL) {
        return false;
    }
    const double z = ((neighbour->time - arc->start) * arc->per_second) - 1.0;
    if (ecl_abs(z) < NEAREST_NEIGHBOUR) {
        return false;
    }
    const double root = (z * z) - 1.0;
    const double inverse = 1.0 / (root * root);
    ecl_curve(arc->term, CUBIC_TERMS, z, out->value, out->slope);
    scale_difference(out->value, inverse, neighbour->position, out->value);
    ecl_add_scaled(out->slope, out->slope, -half, neighbour->velocity);
    ecl_add_scaled(out->slope, out->slope, 4.0 * z * root, out->value);
    ecl_scale(out->slope, -inverse, out->slope);
    out->z = z;
    ecl_add_scaled(out->at_middle, out->value, -z, out->slope);
    out->size = ecl_norm(out->at_middle);
    return true;
}

/* What q gains, by Newton's divided differences, when it must meet `second` as well as `first`. */
static void second_correction(const demand *first, const demand *second,
                              double gain[CORRECTION_TERMS][3])
{
    const double z = first->z;
    const double inverse = 1.0 / (second->z - z);
    double *cube = gain[3];
    double chord[3];
    double near_bend[3];
    double far_bend[3];
    double square[3];

    scale_difference(chord, inverse, second->value, first->value);
    scale_difference(near_bend, inverse, chord, first->slope);
    scale_difference(far_bend, inverse, second->slope, chord);
    scale_difference(cube, inverse, far_bend, near_bend);
    ecl_add_scaled(square, near_bend, -second->z, cube);

    ecl_scale(gain[0], z * z, square);
    ecl_scale(gain[1], z, cube);
    ecl_add_scaled(gain[1], gain[1], -2.0, square);
    ecl_scale(gain[1], z, gain[1]);
    ecl_add_scaled(gain[2], square, -2.0 * z, cube);
}

/* Adds (z^2 - 1)^2 z^power times `term`. */
static void correct(ecl_arc *arc, uint32_t power, const double term[3])
{
    ecl_add(arc->term[power], arc->term[power], term);
    ecl_add_scaled(arc->term[power + 2u], arc->term[power + 2u], -2.0, term);
    ecl_add(arc->term[power + 4u], arc->term[power + 4u], term);
}

/* Returns the size of the last correction that was made. */
static double correct_twice(ecl_arc *arc, const demand *first, const demand *second)
{
    double gain[CORRECTION_TERMS][3];

    second_correction(first, second, gain);
    const double size = ecl_norm(gain[0]);
    if (size >= (0.5 * first->size)) {
        return first->size;
    }
    for (uint32_t power = 0u; power < CORRECTION_TERMS; power++) {
        correct(arc, power, gain[power]);
    }
    return size;
}

double ecl_hermite_arc(const ecl_state *before, const ecl_state *from, const ecl_state *to,
                       const ecl_state *after, ecl_arc *arc)
{
    const double half = 0.5 * (to->time - from->time);
    demand early;
    demand late;

    (void)memset(arc->term, 0, sizeof arc->term);
    ecl_arc_set_span(arc, from->time, to->time);
    join_by_cubic(from, to, half, arc);
    const bool has_early = ask(arc, half, before, &early);
    const bool is_dense = has_early && (early.size < SLIGHT);
    const bool has_late = !is_dense && ask(arc, half, after, &late);
    const bool late_first = has_late && (!has_early || (late.size < early.size));
    const demand *first = late_first ? &late : &early;
    const demand *second = late_first ? &early : &late;

    if (has_early || has_late) {
        correct(arc, 0u, first->at_middle);
        correct(arc, 1u, first->slope);
    }
    if (has_early && has_late) {
        return correct_twice(arc, first, second);
    }
    /* With no second opinion, take the error that circular motion at this rate would leave. */
    const double distance = ecl_norm(from->position);
    const double bend = ecl_norm(arc->term[2]);
    return (has_early || has_late) ? ((ONE_NEIGHBOUR_ERROR * first->size * bend) / distance)
                                   : ((bend * bend) / (6.0 * distance));
}
