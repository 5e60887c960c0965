/*
 * Phases change only when time moves on from recorded_until. Crossings at one instant therefore
 * act together: no phase is empty, and phases that touch make one eclipse.
 */
#include "ecl_recorder.h"

#include "ecl_arc.h"
#include "ecl_math.h"
#include "ecl_schedule.h"
#include "ecl_shadow.h"
#include "ecl_sunlight.h"

/* Light that curves by less than this has no lowest point worth a reading. */
#define FLAT_LIGHT 1.0e-12

/* Gauss-Lobatto quadrature on 0 to 1. It includes both ends, where the least light often is. */
static const double light_node[ECL_LIGHT_NODES] = {
    0.0, 0.08488805186071653, 0.2655756032646429, 0.5, 0.7344243967353571, 0.9151119481392834, 1.0};

void ecl_recorder_init(ecl_recorder *recorder, const ecl_bank *bank, double now, double start)
{
    recorder->bank = *bank;
    recorder->result.events = bank->events;
    recorder->result.eclipses = bank->eclipses;
    recorder->result.start = start;
    recorder->recorded_until = now;
}

void ecl_recorder_cross(ecl_recorder *recorder, uint32_t crossing)
{
    recorder->inside ^= 1u << crossing;
}

static ecl_phase current_phase(const ecl_recorder *recorder, uint32_t body)
{
    const uint32_t first = body * ECL_BOUNDARIES;

    if (ecl_has_bit(recorder->inside, first + (uint32_t)ECL_UMBRA)) {
        return ECL_UMBRA;
    }
    /* A body can lie wholly on the Sun and yet take under 1% of real sunlight. */
    if (!ecl_has_bit(recorder->inside, first + (uint32_t)ECL_PENUMBRA)) {
        return ECL_SUNLIT;
    }
    return ecl_has_bit(recorder->inside, first + (uint32_t)ECL_ANTUMBRA) ? ECL_ANTUMBRA
                                                                         : ECL_PENUMBRA;
}

static void close_event(ecl_recorder *recorder, uint32_t body, bool is_clipped)
{
    ecl_event *event = &recorder->event[body];

    if (event->kind != ECL_SUNLIT) {
        event->end = recorder->recorded_until;
        event->clipped_end = is_clipped;
        recorder->contents_checksum +=
            ecl_store_event(&recorder->bank, recorder->event_slot[body], event);
        event->kind = ECL_SUNLIT;
    }
}

/* A slot is taken when a phase opens, which keeps the two bodies' events in order of start. */
static void open_event(ecl_recorder *recorder, uint32_t body, ecl_phase kind)
{
    ecl_event *event = &recorder->event[body];

    event->start = recorder->recorded_until;
    event->body = (ecl_body)body;
    event->kind = kind;
    event->clipped_start = recorder->recorded_until <= recorder->result.start;
    recorder->event_slot[body] = recorder->result.event_count;
    recorder->result.event_count++;
}

static void close_eclipse(ecl_recorder *recorder, bool is_clipped)
{
    ecl_eclipse *eclipse = &recorder->eclipse;

    if (recorder->in_eclipse) {
        eclipse->end = recorder->recorded_until;
        eclipse->clipped_end = is_clipped;
        /* The sum of the parts can round to just over the whole. */
        eclipse->dark_equivalent_s =
            ecl_min(eclipse->dark_equivalent_s, eclipse->end - eclipse->start);
        recorder->contents_checksum +=
            ecl_store_eclipse(&recorder->bank, recorder->result.eclipse_count, eclipse);
        recorder->result.eclipse_count++;
        recorder->in_eclipse = false;
    }
}

static void open_eclipse(ecl_recorder *recorder)
{
    recorder->eclipse.start = recorder->recorded_until;
    recorder->eclipse.clipped_start = recorder->recorded_until <= recorder->result.start;
    recorder->eclipse.min_illumination = 1.0;
    recorder->eclipse.dark_equivalent_s = 0.0;
    recorder->in_eclipse = true;
}

/* False, with nothing changed, if there is no room. */
static bool change_phases(ecl_recorder *recorder, const ecl_scene *scene)
{
    const ecl_phase phase[ECL_BODIES] = {current_phase(recorder, 0u), current_phase(recorder, 1u)};
    const bool is_shaded = (scene->threshold > 0.0)
                               ? ecl_has_bit(recorder->inside, ECL_THRESHOLD_CROSSING)
                               : ((phase[0] != ECL_SUNLIT) || (phase[1] != ECL_SUNLIT));
    const bool opens_eclipse = is_shaded && !recorder->in_eclipse;
    uint32_t needed = recorder->result.event_count;

    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if ((phase[body] != recorder->event[body].kind) && (phase[body] != ECL_SUNLIT)) {
            needed++;
        }
    }
    if ((needed > recorder->bank.event_capacity) ||
        (opens_eclipse && (recorder->result.eclipse_count == recorder->bank.eclipse_capacity))) {
        return false;
    }
    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if (phase[body] != recorder->event[body].kind) {
            close_event(recorder, body, false);
            if (phase[body] != ECL_SUNLIT) {
                open_event(recorder, body, phase[body]);
            }
        }
    }
    if (opens_eclipse) {
        open_eclipse(recorder);
    }
    if (!is_shaded) {
        close_eclipse(recorder, false);
    }
    return true;
}

static double read_light(ecl_recorder *recorder, const ecl_scene *scene, const ecl_arc *arc,
                         uint32_t bodies, double time)
{
    double position[3];

    ecl_arc_position(arc, time, position);
    const double light = ecl_sunlight(scene, bodies, time, position);
    recorder->eclipse.min_illumination = ecl_min(recorder->eclipse.min_illumination, light);
    return light;
}

static double mean_loss(const double light[ECL_LIGHT_NODES])
{
    static const double weight[ECL_LIGHT_NODES] = {
        1.0 / 42.0,         0.13841302368078298, 0.2158726906049313, 128.0 / 525.0,
        0.2158726906049313, 0.13841302368078298, 1.0 / 42.0};
    double sum = 0.0;

    for (uint32_t k = 0u; k < ECL_LIGHT_NODES; k++) {
        sum += weight[k] * (1.0 - light[k]);
    }
    return sum;
}

/* The lowest point of the parabola through the dimmest node and its neighbours, if it has one. */
static bool find_dimmest(const double light[ECL_LIGHT_NODES], double *fraction)
{
    uint32_t k = 1u;

    for (uint32_t other = 2u; other < (ECL_LIGHT_NODES - 1u); other++) {
        if (light[other] < light[k]) {
            k = other;
        }
    }
    const double before = light_node[k] - light_node[k - 1u];
    const double after = light_node[k + 1u] - light_node[k];
    const double fall = (light[k - 1u] - light[k]) * after;
    const double rise = (light[k + 1u] - light[k]) * before;
    if ((fall + rise) <= FLAT_LIGHT) {
        return false;
    }
    *fraction = light_node[k] + ((0.5 * ((fall * after) - (rise * before))) / (fall + rise));
    return (*fraction > 0.0) && (*fraction < 1.0);
}

/* Real sunlight fades before a phase begins, so for it any watched body can be in the way. */
static uint32_t bodies_in_the_way(const ecl_recorder *recorder, const ecl_scene *scene,
                                  uint32_t watched)
{
    uint32_t bodies = ecl_is_real(scene) ? watched : 0u;

    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        if (recorder->event[body].kind != ECL_SUNLIT) {
            bodies |= 1u << body;
        }
    }
    return bodies;
}

/* One reading of the light in partial shadow. True after the last. */
static bool measure(ecl_recorder *recorder, const ecl_scene *scene, const ecl_arc *arc,
                    uint32_t bodies, double duration)
{
    const uint32_t node = recorder->lights_read;
    double fraction;

    if (node < ECL_LIGHT_NODES) {
        recorder->light[node] = read_light(
            recorder, scene, arc, bodies, recorder->recorded_until + (light_node[node] * duration));
        recorder->lights_read++;
        return false;
    }
    if ((recorder->eclipse.min_illumination > 0.0) && find_dimmest(recorder->light, &fraction)) {
        (void)read_light(recorder, scene, arc, bodies,
                         recorder->recorded_until + (fraction * duration));
    }
    recorder->eclipse.dark_equivalent_s += mean_loss(recorder->light) * duration;
    recorder->lights_read = 0u;
    return true;
}

ecl_status ecl_recorder_work(ecl_recorder *recorder, const ecl_scene *scene, const ecl_arc *arc,
                             uint32_t watched, double until)
{
    const double duration = until - recorder->recorded_until;
    const uint32_t darkest = ecl_is_real(scene) ? ECL_DARK : (uint32_t)ECL_UMBRA;
    bool is_done = true;

    if ((recorder->lights_read == 0u) && (recorder->recorded_until >= recorder->result.start) &&
        !change_phases(recorder, scene)) {
        return ECL_WARNING_BUFFER_FULL;
    }
    if (!recorder->in_eclipse) {
        /* Nothing to add. */
    } else if (ecl_has_bit(recorder->inside, darkest) ||
               ecl_has_bit(recorder->inside, ECL_BOUNDARIES + darkest)) {
        recorder->eclipse.min_illumination = 0.0;
        recorder->eclipse.dark_equivalent_s += duration;
    } else {
        is_done =
            measure(recorder, scene, arc, bodies_in_the_way(recorder, scene, watched), duration);
    }
    if (is_done) {
        recorder->recorded_until = until;
    }
    return ECL_OK;
}

void ecl_recorder_finish(ecl_recorder *recorder)
{
    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        close_event(recorder, body, true);
    }
    close_eclipse(recorder, true);
    recorder->result.complete_until = recorder->recorded_until;
}

bool ecl_recorder_is_measuring(const ecl_recorder *recorder)
{
    return recorder->lights_read > 0u;
}
