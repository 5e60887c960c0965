#include "ecl_arc.h"

#include "ecl_constants.h"
#include "ecl_math.h"

void ecl_arc_set_span(ecl_arc *arc, double start, double end)
{
    arc->start = start;
    arc->end = end;
    /* The floor keeps a vanishing span from overflowing; such an arc is one point anyway. */
    arc->per_second = 2.0 / ecl_max(end - start, ECL_INSTANT);
}

static double arc_variable(const ecl_arc *arc, double time)
{
    return ecl_clamp(((time - arc->start) * arc->per_second) - 1.0, -1.0, 1.0);
}

void ecl_arc_position(const ecl_arc *arc, double time, double position[3])
{
    ecl_curve(arc->term, ECL_ARC_TERMS, arc_variable(arc, time), position, NULL);
}

void ecl_arc_state(const ecl_arc *arc, double time, ecl_state *state)
{
    state->time = time;
    ecl_curve(arc->term, ECL_ARC_TERMS, arc_variable(arc, time), state->position, state->velocity);
    ecl_scale(state->velocity, arc->per_second, state->velocity);
}

/* No power of z exceeds 1, so the terms beyond the leading one can add no more than their size. */
void ecl_arc_bound(const ecl_arc *arc, ecl_arc_bounds *bounds)
{
    double bend[3] = {0.0, 0.0, 0.0};

    for (uint32_t k = 2u; k < ECL_ARC_TERMS; k++) {
        const uint32_t factor = k * (k - 1u);
        const double size[3] = {ecl_abs(arc->term[k][0]), ecl_abs(arc->term[k][1]),
                                ecl_abs(arc->term[k][2])};
        ecl_add_scaled(bend, bend, (double)factor, size);
    }
    const double curvature = ecl_norm(bend);
    const double slope = ecl_norm(arc->term[1]) + curvature;
    const double middle = ecl_norm(arc->term[0]);
    const double climb = ecl_abs(ecl_dot(arc->term[0], arc->term[1])) / ecl_max(middle, 1.0);

    bounds->nearest = (middle - climb) - (0.5 * curvature);
    bounds->distance = middle + slope;
    bounds->speed = slope * arc->per_second;
    bounds->acceleration = curvature * arc->per_second * arc->per_second;
}
