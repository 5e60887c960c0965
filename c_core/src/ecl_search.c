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

/* One tick of the longest step, at the greatest speed, is shorter than the promised depth. */
#define TICKS 67108864u
#define CROSSINGS (ECL_BODIES * ECL_BOUNDARIES)

void ecl_search_forget(ecl_search *search)
{
    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        search->clearance[body] = 0.0;
        search->stale[body] = true;
    }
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
    search->ticks_done = TICKS;
    search->width = TICKS;
    search->spare_tick = 0u;
    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        const bool is_centre = body == (uint32_t)centre;
        double speed;
        ecl_shadow_frame_bounds(&bounds, is_centre, &speed, &search->acceleration[body]);
        /* A body is left alone for as long as no boundary of it can be reached. */
        search->clearance[body] -= speed * (end - start);
        search->watched[body] = (search->clearance[body] <= 0.0) ||
                                (is_centre && (bounds.nearest <= ecl_body_radius(centre)));
        if (search->watched[body]) {
            search->ticks_done = 0u;
        } else {
            search->stale[body] = true;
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

/* The boundaries of `body` whose side in `geometry` is not the one on record. */
static uint32_t crossed(const ecl_search *search, uint32_t body, const ecl_geometry *geometry)
{
    const uint32_t all = (1u << ECL_BOUNDARIES) - 1u;
    uint32_t inside = 0u;

    for (uint32_t boundary = 0u; boundary < ECL_BOUNDARIES; boundary++) {
        if (ecl_outside_by(geometry, boundary) < 0.0) {
            inside |= 1u << boundary;
        }
    }
    return (search->inside ^ (inside << (body * ECL_BOUNDARIES))) &
           (all << (body * ECL_BOUNDARIES));
}

/* With nothing earlier to compare, whatever has changed did so at this very instant. */
static void refresh_left(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc,
                         uint32_t body)
{
    double position[3];

    ecl_arc_position(arc, search->start, position);
    ecl_geometry_at(scene, (ecl_body)body, search->start, position, &search->left.of[body]);
    const uint32_t changes = crossed(search, body, &search->left.of[body]);
    for (uint32_t crossing = 0u; crossing < CROSSINGS; crossing++) {
        if (((changes >> crossing) & 1u) != 0u) {
            add_edge(search, crossing, search->start);
        }
    }
    search->inside ^= changes;
    search->stale[body] = false;
}

static uint32_t first_unsolved(const ecl_search *search)
{
    uint32_t crossing = 0u;

    while (((crossing + 1u) < CROSSINGS) && (((search->unsolved >> crossing) & 1u) == 0u)) {
        crossing++;
    }
    return crossing;
}

static ecl_trial trial_at(const ecl_endpoint *endpoint, uint32_t crossing)
{
    const ecl_trial trial = {
        endpoint->time,
        ecl_outside_by(&endpoint->of[crossing / ECL_BOUNDARIES], crossing % ECL_BOUNDARIES)};
    return trial;
}

/* The centre's surface is always near in low orbit, so each arc is checked against it instead. */
static void note_clearance(ecl_search *search, uint32_t body)
{
    const ecl_geometry *geometry = &search->left.of[body];
    double least =
        (body == (uint32_t)search->centre) ? DBL_MAX : geometry->signed_distance[ECL_SURFACE];

    for (uint32_t boundary = ECL_SURFACE + 1u; boundary < ECL_BOUNDARIES; boundary++) {
        least = ecl_min(least, ecl_abs(ecl_outside_by(geometry, boundary)));
    }
    search->clearance[body] = least;
}

/* Starts on the settled interval's next crossing, or moves past the interval if there is none. */
static void move_on(ecl_search *search)
{
    if (search->unsolved != 0u) {
        const uint32_t crossing = first_unsolved(search);
        ecl_root_begin(&search->root, trial_at(&search->left, crossing),
                       trial_at(&search->right, crossing));
        return;
    }
    search->ticks_done += search->width;
    search->width = search->ticks_done & (0u - search->ticks_done); /* its lowest set bit */
    search->left.time = search->right.time;
    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if (search->watched[body]) {
            search->left.of[body] = search->right.of[body];
            if (search->ticks_done == TICKS) {
                note_clearance(search, body);
            }
        }
    }
}

static void refine_edge(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc)
{
    const uint32_t crossing = first_unsolved(search);
    const uint32_t body = crossing / ECL_BOUNDARIES;
    double position[3];
    ecl_geometry geometry;

    ecl_arc_position(arc, search->root.next, position);
    ecl_geometry_at(scene, (ecl_body)body, search->root.next, position, &geometry);
    if (ecl_root_update(&search->root, ecl_outside_by(&geometry, crossing % ECL_BOUNDARIES))) {
        add_edge(search, crossing, search->root.next);
        search->unsolved ^= 1u << crossing;
        move_on(search);
    }
}

static void set_right(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc, uint32_t tick)
{
    const double fraction = (double)tick * (1.0 / (double)TICKS);
    ecl_endpoint *right = &search->right;
    double position[3];

    if (tick == search->spare_tick) {
        *right = search->spare;
        return;
    }
    right->time = (tick == TICKS) ? search->end
                                  : (search->start + (fraction * (search->end - search->start)));
    ecl_arc_position(arc, right->time, position);
    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if (search->watched[body]) {
            ecl_geometry_at(scene, (ecl_body)body, right->time, position, &right->of[body]);
        }
    }
}

static void try_interval(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc)
{
    const uint32_t tick = search->ticks_done + search->width;
    uint32_t changes = 0u;

    set_right(search, scene, arc, tick);
    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if (search->watched[body]) {
            if ((search->width > 1u) &&
                !ecl_interval_is_settled(&search->left.of[body], &search->right.of[body],
                                         search->right.time - search->left.time,
                                         search->acceleration[body])) {
                /* Once its first half is settled, the second half ends here again. */
                search->spare = search->right;
                search->spare_tick = tick;
                search->width /= 2u;
                return;
            }
            changes |= crossed(search, body, &search->right.of[body]);
        }
    }
    search->inside ^= changes;
    search->unsolved = changes;
    move_on(search);
}

void ecl_search_work(ecl_search *search, const ecl_scene *scene, const ecl_arc *arc)
{
    bool was_stale = false;

    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if (search->watched[body] && search->stale[body]) {
            refresh_left(search, scene, arc, body);
            was_stale = true;
        }
    }
    if (was_stale) {
        return;
    }
    if (search->unsolved != 0u) {
        refine_edge(search, scene, arc);
    } else {
        try_interval(search, scene, arc);
    }
}
