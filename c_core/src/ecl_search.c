/*
 * The substep is walked from left to right. An interval that cannot be proved settled is halved;
 * after one that can, the walk takes the widest interval that stays aligned. Counting in ticks
 * makes that a binary subdivision with no recursion and no stack.
 */
#include "ecl_search.h"

#include "ecl_arc.h"
#include "ecl_constants.h"
#include "ecl_interval.h"
#include "ecl_root.h"
#include "ecl_shadow.h"
#include "ecl_sunlight.h"
#include "ecl_threshold.h"

/* One tick of the longest step, at the greatest speed, is shorter than the promised depth. */
#define TICKS 67108864u

void ecl_search_forget(ecl_search *search)
{
    search->clearance[ECL_EARTH] = 0.0;
    search->clearance[ECL_MOON] = 0.0;
    search->stale = ECL_BOTH_BODIES;
}

void ecl_search_begin(ecl_search *search, ecl_body centre, const ecl_arc *arc, double start,
                      double end)
{
    ecl_arc_bounds bounds;

    ecl_arc_bound(arc, &bounds);
    search->centre = centre;
    search->start = start;
    search->end = end;
    search->left.time = start;
    search->watched = 0u;
    search->ticks_done = TICKS;
    search->width = TICKS;
    search->right_tick = 0u;
    search->spare_tick = 0u;
    search->may_land = bounds.nearest <= ecl_body_radius(centre);
    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        const bool is_centre = body == (uint32_t)centre;
        double speed;
        ecl_shadow_frame_bounds(&bounds, is_centre, &speed, &search->acceleration[body]);
        /* A body is left alone for as long as no boundary of it can be reached. */
        search->clearance[body] -= speed * (end - start);
        if ((search->clearance[body] <= 0.0) || (is_centre && search->may_land)) {
            search->watched |= 1u << body;
            search->ticks_done = 0u;
        } else {
            search->stale |= 1u << body;
        }
    }
}

void ecl_search_cut(ecl_search *search, double time)
{
    search->end = time;
    search->ticks_done = TICKS;
    search->unsolved = 0u;
    search->edge_count = 0u;
}

const ecl_edge *ecl_search_edge(const ecl_search *search)
{
    return ((search->unsolved == 0u) && (search->edge_count > 0u))
               ? &search->edges[search->edge_count - 1u]
               : NULL;
}

void ecl_search_drop_edge(ecl_search *search)
{
    search->edge_count--;
}

bool ecl_search_has_work(const ecl_search *search)
{
    return search->ticks_done < TICKS;
}

/* Keeps the list sorted with the earliest edge last. */
static void add_edge(ecl_search *search, uint32_t crossing, double time)
{
    uint32_t at = search->edge_count;

    while ((at > 0u) && (search->edges[at - 1u].time <= time)) {
        search->edges[at] = search->edges[at - 1u];
        at--;
    }
    search->edges[at].time = time;
    search->edges[at].crossing = crossing;
    search->edge_count++;
}

/* Negative inside. The light is level outside a penumbra, so only its side is used, to bisect. */
static double crossing_value(const ecl_scene *scene, const ecl_endpoint *endpoint,
                             uint32_t crossing)
{
    if (crossing == ECL_THRESHOLD_CROSSING) {
        return (endpoint->light < scene->threshold) ? -1.0 : 1.0;
    }
    return ecl_outside_by(&endpoint->of[crossing / ECL_BOUNDARIES], crossing % ECL_BOUNDARIES);
}

/* Notes the sides on which `endpoint` lies, and returns the crossings whose side has changed. */
static uint32_t take_sides(ecl_search *search, const ecl_scene *scene, const ecl_endpoint *endpoint)
{
    uint32_t changes = 0u;

    for (uint32_t crossing = 0u; crossing < ECL_CROSSINGS; crossing++) {
        const bool is_known = (crossing == ECL_THRESHOLD_CROSSING) ||
                              ecl_has_bit(search->watched, crossing / ECL_BOUNDARIES);
        if (is_known && ((crossing_value(scene, endpoint, crossing) < 0.0) !=
                         ecl_has_bit(search->inside, crossing))) {
            changes |= 1u << crossing;
        }
    }
    search->inside ^= changes;
    return changes;
}

/* Fills in `bodies` at `time`. The other watched body must be there already. */
static void look(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc, uint32_t bodies,
                 double time, ecl_endpoint *endpoint)
{
    double position[3];

    endpoint->time = time;
    ecl_arc_position(arc, time, position);
    if (ecl_look_at(scene, bodies, time, position, endpoint->of)) {
        search->too_low = true;
    }
    endpoint->light =
        (scene->threshold > 0.0) ? ecl_light_at(scene, search->watched, endpoint->of) : 1.0;
}

/* With nothing earlier to compare, whatever has changed did so at this very instant. */
static void refresh_left(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc)
{
    look(search, scene, arc, search->watched & search->stale, search->start, &search->left);
    search->stale &= ~search->watched;
    const uint32_t changes = take_sides(search, scene, &search->left);
    for (uint32_t crossing = 0u; crossing < ECL_CROSSINGS; crossing++) {
        if (ecl_has_bit(changes, crossing)) {
            add_edge(search, crossing, search->start);
        }
    }
}

static uint32_t first_unsolved(const ecl_search *search)
{
    uint32_t crossing = 0u;

    while (((crossing + 1u) < ECL_CROSSINGS) && !ecl_has_bit(search->unsolved, crossing)) {
        crossing++;
    }
    return crossing;
}

/*
 * The centre's surface is always near in low orbit, so each arc is checked against it instead.
 * Where the light itself is followed, a body is watched for as long as it takes any.
 */
static void note_clearance(ecl_search *search, const ecl_scene *scene, uint32_t body)
{
    const ecl_geometry *geometry = &search->left.of[body];
    double least =
        (body == (uint32_t)search->centre) ? DBL_MAX : geometry->signed_distance[ECL_SURFACE];

    for (uint32_t boundary = ECL_SURFACE + 1u; boundary < ECL_BOUNDARIES; boundary++) {
        least = ecl_min(least, ecl_abs(ecl_outside_by(geometry, boundary)));
    }
    if (ecl_follows_light(scene)) {
        least = ecl_min(least, ecl_outside_by(geometry, ECL_FRINGE));
    }
    search->clearance[body] = least;
}

/* Starts on the settled interval's next crossing, or moves past the interval if there is none. */
static void move_on(ecl_search *search, const ecl_scene *scene)
{
    if (search->unsolved != 0u) {
        const uint32_t crossing = first_unsolved(search);
        const ecl_trial early = {search->left.time, crossing_value(scene, &search->left, crossing)};
        const ecl_trial late = {search->right.time,
                                crossing_value(scene, &search->right, crossing)};
        ecl_root_begin(&search->root, &early, &late);
        return;
    }
    search->ticks_done += search->width;
    search->width = search->ticks_done & (0u - search->ticks_done); /* its lowest set bit */
    search->left = search->right;
    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if (ecl_has_bit(search->watched, body) && (search->ticks_done == TICKS)) {
            note_clearance(search, scene, body);
        }
    }
}

static void refine_edge(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc)
{
    const uint32_t crossing = first_unsolved(search);
    ecl_endpoint trial;

    look(search, scene, arc, search->watched, search->root.next, &trial);
    if (ecl_root_update(&search->root, crossing_value(scene, &trial, crossing))) {
        add_edge(search, crossing, search->root.next);
        search->unsolved ^= 1u << crossing;
        move_on(search, scene);
    }
}

static void set_right(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc, uint32_t tick)
{
    const double fraction = (double)tick * (1.0 / (double)TICKS);

    search->right_tick = tick;
    if (tick == search->spare_tick) {
        search->right = search->spare;
        return;
    }
    const double time = (tick == TICKS)
                            ? search->end
                            : (search->start + (fraction * (search->end - search->start)));
    look(search, scene, arc, search->watched, time, &search->right);
}

static bool is_interval_settled(const ecl_search *search, const ecl_scene *scene)
{
    ecl_leeway leeway[ECL_BODIES];

    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        const bool may_land = search->may_land || (body != (uint32_t)search->centre);
        leeway[body].may_hide_sun = false;
        if (ecl_has_bit(search->watched, body) &&
            !ecl_interval_is_settled(scene, &search->left.of[body], &search->right.of[body],
                                     search->right.time - search->left.time,
                                     search->acceleration[body], may_land, &leeway[body])) {
            return false;
        }
    }
    return (scene->threshold <= 0.0) ||
           ecl_threshold_is_settled(scene, &search->left, &search->right, leeway);
}

static void try_interval(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc)
{
    const uint32_t tick = search->ticks_done + search->width;

    if (tick != search->right_tick) {
        set_right(search, scene, arc, tick);
        /* The light past two bodies takes a whole slice. */
        if ((scene->threshold > 0.0) && (search->watched == ECL_BOTH_BODIES)) {
            return;
        }
    }
    if ((search->width > 1u) && !is_interval_settled(search, scene)) {
        /* Once its first half is settled, the second half ends here again. */
        search->spare = search->right;
        search->spare_tick = tick;
        search->width /= 2u;
        return;
    }
    search->unsolved = take_sides(search, scene, &search->right);
    move_on(search, scene);
}

void ecl_search_work(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc)
{
    if ((search->watched & search->stale) != 0u) {
        refresh_left(search, scene, arc);
    } else if (search->unsolved != 0u) {
        refine_edge(search, scene, arc);
    } else {
        try_interval(search, scene, arc);
    }
}
