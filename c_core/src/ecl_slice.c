/*
 * Time is covered in substeps: at most one step long, on one arc and within one window of the
 * ephemeris cache. For each, the cache and the arc are made ready, the search finds the edges, the
 * recorder follows it from edge to edge, and the caller's points are filled. Last, the draft is
 * verified and published.
 */
#include "ecl_slice.h"

#include "ecl_arc.h"
#include "ecl_constants.h"
#include "ecl_ephemeris_cache.h"
#include "ecl_follower.h"
#include "ecl_propagator.h"
#include "ecl_recorder.h"
#include "ecl_request.h"
#include "ecl_schedule.h"
#include "ecl_search.h"
#include "ecl_shadow.h"
#include "ecl_step_size.h"
#include "ecl_sunlight.h"

#define ROUGH_KM 0.2

/* Within 10,000 km of the centre, any step that suits it suits the other body too. */
#define NEAR_CENTRE_SQUARED 1.0e8

/* A slice is one task, after any that are too slight to be worth a call and its checks. */
#define TASKS_PER_SLICE 4u

/* Verifying so many events and eclipses costs less than half of the dearest slice. */
#define SLOTS_PER_SLICE 1024u

/* Before the limit on slices is next looked at, two events and an eclipse can take a slot. */
#define SLOTS_TO_COME 3u

static ecl_table_role table_to_blame(const ecl_ephemeris_cache *cache, ecl_status error)
{
    /* The errors of tables are numbered together. */
    if ((error > ECL_ERROR_EPHEMERIS_SPAN) || (error < ECL_ERROR_TABLE_CONTENT)) {
        return ECL_NO_TABLE;
    }
    /* A fault of the ephemeris is an error exactly when the series cannot stand in. */
    return ((cache->fault != ECL_OK) && !cache->may_fall_back) ? ECL_EPHEMERIS_TABLE
                                                               : ECL_GRAVITY_TABLE;
}

void ecl_finish(ecl_predictor *predictor, ecl_status status)
{
    ecl_recorder *recorder = &predictor->recorder;
    ecl_result *result = &recorder->result;

    predictor->progress.activity = ECL_FINISHED;
    predictor->status = status;
    if (status < ECL_OK) {
        predictor->progress.faulty_table = table_to_blame(&predictor->scene.ephemeris, status);
        return;
    }
    if (recorder->recorded_until <= result->start) {
        predictor->status = ECL_ERROR_ENDED_BEFORE_START;
        return;
    }
    result->ephemeris_fault = predictor->scene.ephemeris.fault;
    result->gravity_fault = predictor->propagator.gravity.fault;
    if ((predictor->status == ECL_OK) &&
        ((result->ephemeris_fault != ECL_OK) || (result->gravity_fault != ECL_OK))) {
        predictor->status = ECL_WARNING_FALLBACK;
    }
    if ((predictor->status == ECL_OK) && (predictor->follower.worst_error_km > ROUGH_KM)) {
        predictor->status = ECL_WARNING_ROUGH_SAMPLES;
    }
    result->too_low = predictor->search.too_low;
    if ((predictor->status == ECL_OK) && result->too_low) {
        predictor->status = ECL_WARNING_TOO_LOW;
    }
    ecl_recorder_finish(recorder);
    result->status = predictor->status;
    result->sample_doubt_km = predictor->follower.worst_error_km;
    result->sample_doubt_time = predictor->follower.worst_error_time;
    predictor->progress.activity = ECL_WORKING;
    predictor->phase = ECL_VERIFYING_DRAFT;
}

/* The draft has lain in the caller's memory, and must not replace a good schedule if damaged. */
static ecl_status verify_draft(ecl_predictor *predictor)
{
    const ecl_recorder *recorder = &predictor->recorder;
    const uint32_t first = predictor->slots_verified;

    predictor->slots_verified += SLOTS_PER_SLICE;
    predictor->draft_checksum +=
        ecl_contents_checksum(&recorder->result, first, predictor->slots_verified);
    if (predictor->slots_verified >= ecl_slots_used(&recorder->result)) {
        if (predictor->draft_checksum != recorder->contents_checksum) {
            return ECL_ERROR_MEMORY;
        }
        ecl_schedule_publish(predictor->schedule, &recorder->result, recorder->contents_checksum);
        predictor->progress.activity = ECL_FINISHED;
    }
    return ECL_OK;
}

static ecl_status follow(ecl_predictor *predictor, ecl_exchange *exchange)
{
    const ecl_sample *sample = NULL;
    bool jumped = false;

    if (ecl_follower_needs_sample(&predictor->follower, &predictor->request)) {
        if (exchange->samples_taken == exchange->sample_count) {
            predictor->progress.activity = ECL_NEEDS_SAMPLES;
            predictor->progress.slices--; /* Waiting is not counted. */
            return ECL_OK;
        }
        sample = &exchange->samples[exchange->samples_taken];
        exchange->samples_taken++;
    }
    const ecl_status status =
        ecl_follower_work(&predictor->follower, &predictor->request, sample,
                          predictor->progress.reached, &predictor->arc, &jumped);
    if (jumped) {
        ecl_search_forget(&predictor->search);
    }
    return status;
}

/* The propagator and the follower check the angular rate about the centre alone. */
static ecl_status check_flyby(const ecl_predictor *predictor, double now)
{
    const ecl_request *request = &predictor->request;
    const ecl_body other = ecl_other_body(request->centre);
    const bool follows = ecl_is_following(request);
    const double *middle = predictor->arc.term[0];
    ecl_state state;
    double position[3];
    double velocity[3];

    if ((request->motion == ECL_MOTION_KEPLER) || (ecl_dot(middle, middle) < NEAR_CENTRE_SQUARED)) {
        return ECL_OK;
    }
    ecl_arc_state(&predictor->arc, now, &state);
    ecl_other_body_from(&predictor->scene.ephemeris, request->centre, now, position, velocity);
    ecl_subtract(state.position, state.position, position);
    ecl_subtract(state.velocity, state.velocity, velocity);
    if (!ecl_sweeps_past(other, &state, predictor->arc.end - predictor->arc.start,
                         follows ? ECL_MAX_SAMPLE_SWEEP : ECL_MAX_STEP_SWEEP)) {
        return ECL_OK;
    }
    if (ecl_height(&predictor->scene, other, state.position) < 0.0) {
        return ECL_ERROR_INSIDE_BODY;
    }
    return follows ? ECL_ERROR_SAMPLES_SPARSE : ECL_ERROR_STEP_TOO_LONG;
}

static ecl_status read_ephemeris(ecl_predictor *predictor, double now, double end)
{
    const bool was_on_series = predictor->scene.ephemeris.on_series;
    const ecl_status status = ecl_cache_work(&predictor->scene.ephemeris, now, end);

    /* The shadows jump a little between the table and the series. */
    if (predictor->scene.ephemeris.on_series != was_on_series) {
        ecl_search_forget(&predictor->search);
    }
    return status;
}

static ecl_status prepare_substep(ecl_predictor *predictor, ecl_exchange *exchange)
{
    const ecl_request *request = &predictor->request;
    const ecl_arc *arc = &predictor->arc;
    const double now = predictor->progress.reached;
    double end = ecl_min(now + predictor->plan.step_s, request->stop);

    if (!ecl_cache_reaches(&predictor->scene.ephemeris, end)) {
        return read_ephemeris(predictor, now, end);
    }
    if (arc->end <= now) {
        const ecl_status status =
            ecl_is_following(request)
                ? follow(predictor, exchange)
                : ecl_propagator_work(&predictor->propagator, request, &predictor->scene,
                                      predictor->plan.step_s, &predictor->arc);
        if (arc->end <= now) {
            return status;
        }
    }
    /* An arc of one step ends its substep, even where rounding puts it just past now + step. */
    end = ecl_is_following(request) ? ecl_min(end, arc->end) : arc->end;
    if (now < arc->start) {
        end = ecl_min(end, arc->start);
    }
    if (now < request->start) {
        end = ecl_min(end, request->start);
    }
    ecl_search_begin(&predictor->search, request->centre, arc, now, end);
    predictor->phase = ECL_SEARCHING_SUBSTEP;
    return check_flyby(predictor, now);
}

/* The points up to recorded_until are still filled, and then the prediction ends with `status`. */
static void end_early(ecl_predictor *predictor, ecl_status status)
{
    predictor->status = status;
    ecl_search_cut(&predictor->search, predictor->recorder.recorded_until);
}

static void record_until(ecl_predictor *predictor, double time)
{
    const ecl_status status = ecl_recorder_work(&predictor->recorder, &predictor->scene,
                                                &predictor->arc, predictor->search.watched, time);
    if (status != ECL_OK) {
        end_early(predictor, status);
    }
}

static ecl_status take_edge(ecl_predictor *predictor, const ecl_edge *edge)
{
    const ecl_request *request = &predictor->request;
    const uint32_t body = edge->crossing / ECL_BOUNDARIES;

    if (predictor->recorder.recorded_until < edge->time) {
        record_until(predictor, edge->time);
    } else if ((edge->crossing == ECL_THRESHOLD_CROSSING) ||
               ((edge->crossing % ECL_BOUNDARIES) != ECL_SURFACE)) {
        ecl_recorder_cross(&predictor->recorder, edge->crossing);
        ecl_search_drop_edge(&predictor->search);
    } else if (edge->time > (ecl_is_following(request) ? request->start : request->state.time)) {
        predictor->recorder.result.impact_body = (ecl_body)body;
        end_early(predictor, ECL_WARNING_IMPACT);
    } else {
        return ECL_ERROR_INSIDE_BODY;
    }
    return ECL_OK;
}

static bool is_point_due(const ecl_predictor *predictor, const ecl_exchange *exchange)
{
    /* Written so that a NaN is due at once, and is refused. */
    return (exchange->points_filled < exchange->point_count) &&
           !(exchange->points[exchange->points_filled].state.time > predictor->search.end);
}

static ecl_status fill_point(const ecl_predictor *predictor, ecl_exchange *exchange)
{
    ecl_point *point = &exchange->points[exchange->points_filled];
    const double time = point->state.time;

    if (!(time >= ecl_max(predictor->search.start, predictor->request.start))) {
        return ECL_ERROR_TIME_ORDER;
    }
    ecl_arc_state(&predictor->arc, time, &point->state);
    point->illumination =
        ecl_sunlight(&predictor->scene, ECL_BOTH_BODIES, time, point->state.position);
    exchange->points_filled++;
    return ECL_OK;
}

static void close_substep(ecl_predictor *predictor)
{
    predictor->phase = ECL_PREPARING_SUBSTEP;
    predictor->progress.reached = predictor->search.end;
    if ((predictor->status != ECL_OK) || (predictor->search.end >= predictor->request.stop)) {
        ecl_finish(predictor, predictor->status);
    }
}

/* It stops short, so that a measurement that has begun can end and the draft can be verified. */
static bool is_out_of_slices(const ecl_predictor *predictor)
{
    const uint32_t slots = ecl_slots_used(&predictor->recorder.result) + SLOTS_TO_COME;
    const uint32_t reserve = ECL_LIGHT_NODES + (slots / SLOTS_PER_SLICE) + 1u;

    return ((predictor->progress.slices + reserve) >= predictor->plan.max_slices) &&
           !ecl_recorder_is_measuring(&predictor->recorder);
}

/* Returns whether the slice has room for the task that comes next. */
static bool do_task(ecl_predictor *predictor, ecl_exchange *exchange)
{
    ecl_search *search = &predictor->search;
    const ecl_edge *edge = ecl_search_edge(search);
    const bool was_measuring = ecl_recorder_is_measuring(&predictor->recorder);
    ecl_status status = ECL_OK;
    bool has_room = false;

    if (predictor->phase == ECL_VERIFYING_DRAFT) {
        status = verify_draft(predictor);
    } else if (predictor->phase == ECL_PREPARING_SUBSTEP) {
        status = prepare_substep(predictor, exchange);
    } else if (edge != NULL) {
        status = take_edge(predictor, edge);
        has_room = true;
    } else if (ecl_search_has_work(search)) {
        ecl_search_work(search, &predictor->scene, &predictor->arc);
    } else if (predictor->recorder.recorded_until < search->end) {
        record_until(predictor, search->end);
        has_room = true;
    } else if (is_point_due(predictor, exchange)) {
        predictor->progress.slices--; /* Points are not counted. */
        status = fill_point(predictor, exchange);
    } else {
        close_substep(predictor);
        has_room = true;
    }
    if (status != ECL_OK) {
        ecl_finish(predictor, status);
    }
    if ((predictor->progress.activity == ECL_WORKING) &&
        (predictor->phase != ECL_VERIFYING_DRAFT) && is_out_of_slices(predictor)) {
        ecl_finish(predictor,
                   (predictor->status != ECL_OK) ? predictor->status : ECL_WARNING_SLICE_LIMIT);
    }
    /* Recording is slight work, unless it reads the light. */
    return has_room && !was_measuring && !ecl_recorder_is_measuring(&predictor->recorder);
}

void ecl_do_slice(ecl_predictor *predictor, ecl_exchange *exchange)
{
    bool has_room = true;

    predictor->progress.slices++;
    for (uint32_t k = 0u; has_room && (k < TASKS_PER_SLICE); k++) {
        has_room = do_task(predictor, exchange) && (predictor->progress.activity == ECL_WORKING);
    }
}
