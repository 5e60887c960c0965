/*
 * A step is the polynomial whose acceleration is right at six Gauss nodes: order 12 at its end, and
 * a ready interpolant inside. Sweeps over the nodes solve for it.
 *
 * The last step's accelerations put the main sweep close to the answer, and where
 * there is no such step, two rough sweeps do. So the weak, costly forces are computed in the main
 * sweep alone. Late sweeps then repeat the strong, cheap ones until they settle: mostly once.
 */
#include "ecl_propagator.h"

#include "ecl_arc.h"
#include "ecl_burn.h"
#include "ecl_collocation.h"
#include "ecl_constants.h"
#include "ecl_ephemeris_cache.h"
#include "ecl_forces.h"
#include "ecl_gravity.h"
#include "ecl_request.h"
#include "ecl_step_size.h"
#include "ecl_sunlight.h"

/* The stages of a step. The main sweep has one for each node. */
#define OPENING 0u
#define ROUGH_SWEEP 1u
#define MAIN_SWEEP (ROUGH_SWEEP + 2u)
#define LATE_SWEEP (MAIN_SWEEP + ECL_NODES)
#define LAST_SWEEP (LATE_SWEEP + 3u)

/*
 * A late sweep that changes the last node's acceleration by less than this share is the last. What
 * it leaves moves a low orbit by about 0.1 m in 30 days, or under full forces by some metres.
 */
#define SETTLED_KEPLER 1.0e-11
#define SETTLED_FULL 1.0e-8

/*
 * One that changes it by more than this shows that the last step was a poor guide, as it is where a
 * force is sudden. The weak forces were then computed at places that are far off.
 */
#define MISPLACED 1.0e-6

/* A floor under the square of an acceleration, where all pulls cancel. */
#define FAINTEST (1.0e-20 * 1.0e-20)

ecl_status ecl_propagator_init(ecl_propagator *propagator, const ecl_request *request)
{
    propagator->state = request->state;
    return ecl_gravity_init(&propagator->gravity, request);
}

/* With `is_ahead`, from the nodes before it alone. */
static void place_node(ecl_propagator *propagator, uint32_t node, bool is_ahead, double position[3])
{
    const double half = propagator->half_step;
    double fall[3];

    if (is_ahead) {
        const uint32_t earlier = ECL_NODES + node;
        const uint32_t first = (earlier < ECL_AHEAD_NODES) ? 0u : (earlier - ECL_AHEAD_NODES);
        ecl_weigh(&propagator->acceleration[first], ahead_weight[node], ECL_AHEAD_NODES, fall);
    } else {
        ecl_weigh(&propagator->acceleration[ECL_NODES], node_weight[node], ECL_NODES, fall);
    }
    ecl_add_scaled(position, propagator->state.position, node_offset[node] * half,
                   propagator->state.velocity);
    ecl_add_scaled(position, position, half * half, fall);
}

static double node_time(const ecl_propagator *propagator, uint32_t node)
{
    return propagator->state.time + (node_offset[node] * propagator->half_step);
}

/* Without the help of the last step. */
static void start_unguided(ecl_propagator *propagator)
{
    (void)memset(propagator->acceleration[ECL_NODES], 0, sizeof propagator->acceleration / 2u);
    (void)memset(propagator->held, 0, sizeof propagator->held);
    propagator->follows_on = false;
    propagator->stage = ROUGH_SWEEP;
}

/* Applies the burns that are due, and finds where the step ends. */
static ecl_status open_step(ecl_propagator *propagator, const ecl_request *request, double step)
{
    const uint32_t steps = propagator->steps_done + 1u;
    const uint32_t burns_before = propagator->burns_done;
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
    const bool is_plain =
        (propagator->steps_done == steps) && (propagator->burns_done == burns_before);
    (void)memcpy(propagator->acceleration[0], propagator->acceleration[ECL_NODES],
                 sizeof propagator->acceleration / 2u);
    propagator->follows_on = true;
    propagator->stage = MAIN_SWEEP;
    if (!(is_plain && propagator->was_plain)) {
        start_unguided(propagator);
    }
    propagator->was_plain = is_plain;
    propagator->end = end;
    propagator->half_step = 0.5 * duration;
    if (!ecl_is_in_range(&propagator->state)) {
        return ECL_ERROR_OUT_OF_RANGE;
    }
    const double widest = propagator->is_round ? ECL_MAX_ROUND_SWEEP : ECL_MAX_STEP_SWEEP;
    return ecl_sweeps_past(request->centre, &propagator->state, duration, widest)
               ? ECL_ERROR_STEP_TOO_LONG
               : ECL_OK;
}

/* The centre's point mass and oblateness, and the other body. Returns where that body is. */
static void pull_strongly(const ecl_propagator *propagator, const ecl_scene *scene, uint32_t node,
                          const double position[3], double other[3], double pull[3])
{
    ecl_other_body_from(&scene->ephemeris, scene->centre, node_time(propagator, node), other, NULL);
    ecl_gravity_main(&propagator->gravity, scene->ephemeris.pole[scene->centre], position, pull);
    ecl_add_pull(ecl_body_gm(ecl_other_body(scene->centre)), other, position, pull);
}

/* Returns the square of the share by which the last node's acceleration has changed. */
static double sweep(ecl_propagator *propagator, const ecl_scene *scene, bool is_full, bool is_ahead)
{
    const double *last = propagator->acceleration[(2u * ECL_NODES) - 1u];
    double change[3];

    ecl_copy(change, last);
    for (uint32_t node = 0u; node < ECL_NODES; node++) {
        double position[3];
        double pull[3];

        place_node(propagator, node, is_ahead, position);
        if (is_full) {
            double other[3];
            pull_strongly(propagator, scene, node, position, other, pull);
            ecl_add(pull, pull, propagator->held[node]);
        } else {
            ecl_scale(pull, ecl_point_mass(propagator->gravity.gm, position), position);
        }
        ecl_copy(propagator->acceleration[ECL_NODES + node], pull);
    }
    ecl_subtract(change, last, change);
    return ecl_dot(change, change) / ecl_max(ecl_dot(last, last), FAINTEST);
}

/* Of the cubic from the node before. It is good to a part in 10,000, and only drag uses it. */
static void find_velocity(const ecl_propagator *propagator, uint32_t node, const double pull[3],
                          ecl_state *state)
{
    const double gap = node_offset[node] - ((node > 0u) ? node_offset[node - 1u] : 0.0);
    const double elapsed = ecl_max(gap * propagator->half_step, ECL_INSTANT);
    double *velocity = state->velocity;
    double gained[3];

    ecl_subtract(velocity, state->position,
                 (node > 0u) ? propagator->last_node : propagator->state.position);
    ecl_scale(velocity, 1.0 / elapsed, velocity);
    ecl_add_scaled(gained, propagator->acceleration[(ECL_NODES + node) - 1u], 2.0, pull);
    ecl_add_scaled(velocity, velocity, elapsed * (1.0 / 6.0), gained);
}

/* Where sunlight pushes, a node has a slice for the light before the one for the forces. */
static void find_light(ecl_propagator *propagator, const ecl_scene *scene)
{
    const uint32_t node = propagator->stage - MAIN_SWEEP;
    double position[3];

    place_node(propagator, node, propagator->follows_on, position);
    propagator->light = ecl_sunlight(scene, ECL_BOTH_BODIES, node_time(propagator, node), position);
}

/* One node of the main sweep under full forces. */
static ecl_status pull_fully(ecl_propagator *propagator, const ecl_request *request,
                             const ecl_scene *scene)
{
    const uint32_t node = propagator->stage - MAIN_SWEEP;
    double *held = propagator->held[node];
    double *pull = propagator->acceleration[ECL_NODES + node];
    double other[3];
    ecl_state state;

    state.time = node_time(propagator, node);
    place_node(propagator, node, propagator->follows_on, state.position);
    pull_strongly(propagator, scene, node, state.position, other, pull);
    if (request->drag_m2_kg > 0.0) {
        find_velocity(propagator, node, pull, &state);
    }
    ecl_copy(propagator->last_node, state.position);
    /* The other body pulls the centre too. */
    ecl_scale(held, ecl_point_mass(ecl_body_gm(ecl_other_body(scene->centre)), other), other);
    const ecl_status status =
        ecl_add_weak_forces(request, scene, &propagator->gravity, &state, propagator->light,
                            2.0 * propagator->half_step, held);
    ecl_add(pull, pull, held);
    propagator->stage++;
    return status;
}

/* The accelerations give the arc's terms from z^2 up, and the state at z = -1 the other two. */
static void close_step(ecl_propagator *propagator, ecl_arc *arc)
{
    const double half = propagator->half_step;
    ecl_state *state = &propagator->state;
    double(*term)[3] = arc->term;
    double totals[2][2][3];
    double(*sum)[3] = totals[0];  /* at z = 1, of the even terms and of the odd */
    double(*gain)[3] = totals[1]; /* and of their velocities */

    (void)memset(totals, 0, sizeof totals);
    ecl_fit(&propagator->acceleration[ECL_NODES], ECL_NODES / 2u, arc_weight, ECL_ARC_TERMS - 2u,
            &term[2]);
    for (uint32_t k = 2u; k < ECL_ARC_TERMS; k++) {
        ecl_add_scaled(gain[k % 2u], gain[k % 2u], (double)k * half, term[k]);
        ecl_scale(term[k], half * half, term[k]);
        ecl_add(sum[k % 2u], sum[k % 2u], term[k]);
    }
    /* The velocity gains gain[0] in each half of the step, and the position moves by sum[1]. */
    ecl_add(state->velocity, state->velocity, gain[0]);
    ecl_subtract(term[1], state->velocity, gain[1]);
    ecl_scale(term[1], half, term[1]);
    ecl_add(state->velocity, state->velocity, gain[0]);
    ecl_add(sum[1], sum[1], term[1]);
    ecl_add(state->position, state->position, sum[1]);
    ecl_subtract(term[0], state->position, sum[0]);
    ecl_add(state->position, state->position, sum[1]);

    ecl_arc_set_span(arc, state->time, propagator->end);
    state->time = propagator->end;
    propagator->stage = OPENING;
}

ecl_status ecl_propagator_work(ecl_propagator *propagator, const ecl_request *request,
                               const ecl_scene *scene, double step, ecl_arc *arc)
{
    const bool is_full = request->motion == ECL_MOTION_FULL;

    if (propagator->stage == OPENING) {
        const ecl_status status = open_step(propagator, request, step);
        /* With no burn to apply, opening is too little work for a slice. */
        if ((status != ECL_OK) || !propagator->follows_on) {
            return status;
        }
    }
    const uint32_t stage = propagator->stage;
    if ((stage >= MAIN_SWEEP) && (stage < LATE_SWEEP) && is_full) {
        propagator->has_light = (request->radiation_m2_kg > 0.0) && !propagator->has_light;
        if (propagator->has_light) {
            find_light(propagator, scene);
            return ECL_OK;
        }
        const ecl_status status = pull_fully(propagator, request, scene);
        if ((status == ECL_OK) || !propagator->follows_on) {
            return status;
        }
        start_unguided(propagator); /* The node may only have been misplaced. */
        return ECL_OK;
    }
    const bool is_ahead = (stage == MAIN_SWEEP) && propagator->follows_on;
    const double change2 = sweep(propagator, scene, is_full, is_ahead);
    const double settled = is_full ? SETTLED_FULL : SETTLED_KEPLER;

    if (stage < LATE_SWEEP) {
        propagator->stage = (stage == MAIN_SWEEP) ? LATE_SWEEP : (stage + 1u);
    } else if (propagator->follows_on && (change2 > (MISPLACED * MISPLACED))) {
        start_unguided(propagator);
    } else if ((change2 <= (settled * settled)) || (stage == LAST_SWEEP)) {
        close_step(propagator, arc);
    } else {
        propagator->stage++;
    }
    return ECL_OK;
}
