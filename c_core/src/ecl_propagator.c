/*
 * A step is the polynomial whose acceleration is right at six Gauss nodes: order 12 at its end, and
 * a ready interpolant inside. A fixed number of sweeps over the nodes solves for it. The sweeps
 * recompute only the strong, cheap forces; the weak, costly ones are computed once per node, when
 * the nodes are already within metres of their place.
 */
#include "ecl_propagator.h"

#include "ecl_arc.h"
#include "ecl_burn.h"
#include "ecl_collocation.h"
#include "ecl_constants.h"
#include "ecl_forces.h"
#include "ecl_gravity.h"
#include "ecl_pace.h"
#include "ecl_request.h"
#include "ecl_sky.h"

/* The stages of a step: the first guess, two sweeps, the weak forces, three sweeps, the arc. */
#define FIRST_WEAK_STAGE 3u
#define LATE_SWEEP_STAGE (FIRST_WEAK_STAGE + ECL_NODES)
#define LAST_STAGE (LATE_SWEEP_STAGE + 3u)

ecl_status ecl_propagator_init(ecl_propagator *propagator, const ecl_request *request)
{
    propagator->state = request->state;
    return ecl_gravity_init(&propagator->gravity, request);
}

static void weigh(const ecl_propagator *propagator, const double weight[ECL_NODES], double out[3])
{
    double sum[3];

    ecl_scale(sum, weight[0], propagator->acceleration[0]);
    for (uint32_t j = 1u; j < ECL_NODES; j++) {
        ecl_add_scaled(sum, sum, weight[j], propagator->acceleration[j]);
    }
    ecl_copy(out, sum);
}

static void position_at(const ecl_propagator *propagator, double offset,
                        const double weight[ECL_NODES], double position[3])
{
    const double half = propagator->half_step;
    double moved[3];

    weigh(propagator, weight, moved);
    ecl_scale(moved, half, moved);
    ecl_add_scaled(moved, moved, offset, propagator->state.velocity);
    ecl_add_scaled(position, propagator->state.position, half, moved);
}

/* Applies the burns that are due, and finds where the step ends. */
static ecl_status open_step(ecl_propagator *propagator, const ecl_request *request, double step)
{
    const uint32_t steps = propagator->steps_done + 1u;
    const double on_grid = request->state.time + ((double)steps * step);
    double end = ecl_min(on_grid, request->stop);

    while (propagator->burns_done < request->burn_count) {
        const ecl_burn *burn = &request->burns[propagator->burns_done];
        if (burn->time > propagator->state.time) {
            end = ecl_min(end, burn->time);
            break;
        }
        if (!ecl_apply_burn(burn, &propagator->state)) {
            return ECL_ERROR_BURNS;
        }
        propagator->burns_done++;
    }
    if (end >= on_grid) {
        propagator->steps_done = steps;
    }
    const double duration = end - propagator->state.time;
    propagator->end = end;
    propagator->half_step = 0.5 * duration;
    if (!ecl_is_in_range(&propagator->state)) {
        return ECL_ERROR_OUT_OF_RANGE;
    }
    return ecl_sweeps_past(request->centre, &propagator->state, duration, ECL_MAX_STEP_SWEEP)
               ? ECL_ERROR_STEP_TOO_LONG
               : ECL_OK;
}

/* A short Taylor series of the central pull. */
static void guess_accelerations(ecl_propagator *propagator)
{
    const ecl_state *state = &propagator->state;
    const double pull = ecl_point_mass(propagator->gravity.gm, state->position);
    const double fading = (3.0 * ecl_dot(state->position, state->velocity)) /
                          ecl_dot(state->position, state->position);

    for (uint32_t i = 0u; i < ECL_NODES; i++) {
        const double t = node_offset[i] * propagator->half_step;
        double position[3];
        ecl_scale(position, 1.0 + (0.5 * pull * t * t), state->position);
        ecl_add_scaled(position, position, t, state->velocity);
        ecl_scale(propagator->acceleration[i], pull * (1.0 - (fading * t)), position);
    }
}

static double node_time(const ecl_propagator *propagator, uint32_t node)
{
    return propagator->state.time + (node_offset[node] * propagator->half_step);
}

/* The other body pulls the centre too; that part does not depend on the spacecraft. */
static void place_other_body(ecl_propagator *propagator, const ecl_scene *scene)
{
    const double gm = ecl_body_gm(ecl_other_body(scene->centre));

    for (uint32_t i = 0u; i < ECL_NODES; i++) {
        double *other = propagator->other_body[i];
        double velocity[3];
        ecl_sky_other(&scene->sky, scene->centre, node_time(propagator, i), other, velocity);
        ecl_scale(propagator->held[i], ecl_point_mass(gm, other), other);
    }
}

static void sweep(ecl_propagator *propagator, const ecl_scene *scene, bool is_full)
{
    for (uint32_t i = 0u; i < ECL_NODES; i++) {
        double position[3];
        double pull[3];

        position_at(propagator, node_offset[i], node_weight[i], position);
        if (is_full) {
            const double other_gm = ecl_body_gm(ecl_other_body(scene->centre));
            double from_other[3];
            ecl_gravity_main(&propagator->gravity, scene->sky.pole[scene->centre], position, pull);
            ecl_subtract(from_other, position, propagator->other_body[i]);
            ecl_add_scaled(from_other, propagator->held[i], ecl_point_mass(other_gm, from_other),
                           from_other);
            ecl_add_scaled(pull, pull, 1.0, from_other);
        } else {
            ecl_scale(pull, ecl_point_mass(propagator->gravity.gm, position), position);
        }
        ecl_copy(propagator->acceleration[i], pull);
    }
}

static void write_polynomial(const ecl_propagator *propagator, ecl_arc *arc)
{
    const double half = propagator->half_step;

    ecl_arc_set_span(arc, propagator->state.time, propagator->end);
    position_at(propagator, 1.0, arc_weight[0], arc->term[0]);
    for (uint32_t k = 1u; k < ECL_ARC_TERMS; k++) {
        weigh(propagator, arc_weight[k], arc->term[k]);
        ecl_scale(arc->term[k], half * half, arc->term[k]);
    }
    ecl_add_scaled(arc->term[1], arc->term[1], half, propagator->state.velocity);
}

static ecl_status hold_weak_forces(ecl_propagator *propagator, const ecl_request *request,
                                   const ecl_scene *scene, ecl_arc *arc)
{
    const uint32_t node = propagator->stage - FIRST_WEAK_STAGE;
    ecl_state state;

    if (node == 0u) {
        write_polynomial(propagator, arc);
        /* A draft, for the nodes' states: with no length, it is not taken for a finished arc. */
        arc->end = arc->start;
    }
    ecl_arc_state(arc, node_time(propagator, node), &state);
    return ecl_add_weak_forces(request, scene, &propagator->gravity, &state,
                               propagator->end - propagator->state.time, propagator->held[node]);
}

static void close_step(ecl_propagator *propagator, ecl_arc *arc)
{
    ecl_state *state = &propagator->state;
    double gained[3];

    write_polynomial(propagator, arc);
    position_at(propagator, 2.0, end_position_weight, state->position);
    weigh(propagator, end_velocity_weight, gained);
    ecl_add_scaled(state->velocity, state->velocity, propagator->half_step, gained);
    state->time = propagator->end;
}

ecl_status ecl_propagator_work(ecl_propagator *propagator, const ecl_request *request,
                               const ecl_scene *scene, double step, ecl_arc *arc)
{
    const bool is_full = request->motion == ECL_MOTION_FULL;
    const uint32_t stage = propagator->stage;
    uint32_t next = stage + 1u;
    ecl_status status = ECL_OK;

    if (stage == 0u) {
        status = open_step(propagator, request, step);
        if (status == ECL_OK) {
            guess_accelerations(propagator);
            if (is_full) {
                place_other_body(propagator, scene);
            }
        }
    } else if (stage == LAST_STAGE) {
        close_step(propagator, arc);
        next = 0u;
    } else if ((stage >= FIRST_WEAK_STAGE) && (stage < LATE_SWEEP_STAGE)) {
        status = hold_weak_forces(propagator, request, scene, arc);
    } else {
        sweep(propagator, scene, is_full);
    }
    if (!is_full && (next == FIRST_WEAK_STAGE)) {
        next = LATE_SWEEP_STAGE;
    }
    propagator->stage = next;
    return status;
}
