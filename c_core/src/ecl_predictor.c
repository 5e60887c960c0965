/* The life of a prediction: ecl_init, then ecl_step, with its memory checked between calls. */
#include "ecl.h"
#include "ecl_checksum.h"
#include "ecl_gravity.h"
#include "ecl_math.h"
#include "ecl_propagator.h"
#include "ecl_recorder.h"
#include "ecl_request.h"
#include "ecl_schedule.h"
#include "ecl_search.h"
#include "ecl_shadow.h"
#include "ecl_slice.h"
#include "ecl_step_size.h"

/* The slices that a prediction may use: several times a usual substep's, and a fund for grazes. */
#define SLICES_PER_SUBSTEP 128u
#define SLICE_RESERVE 8192u
/* The fund with a threshold, which the level light of an antumbra can lie close to for long. */
#define THRESHOLD_RESERVE 262144u
#define MAX_STEPS 2.0e9

/* Of all but the burns. They never change, and few are in use, so they have their own. */
static uint64_t checksum_of(const ecl_predictor *predictor)
{
    const uint8_t *bytes = (const uint8_t *)predictor;
    const size_t request = offsetof(ecl_predictor, request);
    const size_t within = offsetof(ecl_request, burns);
    const size_t before = request + within;
    const size_t after = before + (sizeof predictor->request.burns);
    const size_t end = offsetof(ecl_predictor, checksum);
    const size_t place = after / sizeof(uint32_t);

    return ecl_checksum(bytes, before, 0u) +
           ecl_checksum(&bytes[after], end - after, (uint32_t)place);
}

static uint64_t checksum_of_burns(const ecl_predictor *predictor)
{
    const ecl_request *request = &predictor->request;
    /* A request that was refused may have any count. */
    const bool has_burns = !ecl_is_following(request) && (request->burn_count <= ECL_MAX_BURNS);
    const size_t count = has_burns ? request->burn_count : 0u;

    return ecl_checksum((const uint8_t *)request->burns, count * sizeof(ecl_burn), 0u);
}

static ecl_status make_plan(ecl_predictor *predictor, double from)
{
    const ecl_request *request = &predictor->request;
    ecl_plan *plan = &predictor->plan;
    const ecl_status status =
        ecl_choose_step(request, &plan->step_s, &predictor->propagator.is_round);

    if (status != ECL_OK) {
        return status;
    }
    const double steps = (request->stop - from) / plan->step_s;
    if (steps > MAX_STEPS) {
        return ECL_ERROR_OUT_OF_RANGE;
    }
    const uint32_t whole_steps = (uint32_t)steps;
    const uint32_t cuts = ecl_is_following(request) ? request->sample_count : request->burn_count;
    const uint32_t reserve = (request->threshold > 0.0) ? THRESHOLD_RESERVE : SLICE_RESERVE;
    plan->max_slices = (((uint64_t)whole_steps + cuts + 2u) * SLICES_PER_SUBSTEP) + reserve;
    if (request->slice_limit > 0u) {
        plan->max_slices = request->slice_limit;
    }
    return ECL_OK;
}

static ecl_status set_up(ecl_predictor *predictor)
{
    const ecl_request *request = &predictor->request;
    ecl_status status = ecl_check_request(request);

    if (status != ECL_OK) {
        return status;
    }
    const bool follows = ecl_is_following(request);
    const double from = follows ? request->start : request->state.time;
    predictor->progress.reached = from;
    predictor->arc.end = from;
    ecl_search_forget(&predictor->search);

    status = ecl_scene_init(&predictor->scene, request, from, request->stop);
    if ((status == ECL_OK) && !follows) {
        status = ecl_propagator_init(&predictor->propagator, request);
    }
    if (status == ECL_OK) {
        status = make_plan(predictor, from);
    }
    if (status == ECL_OK) {
        status = ecl_schedule_claim(predictor->schedule, &predictor->ticket);
    }
    if (status == ECL_OK) {
        ecl_recorder_init(&predictor->recorder, &predictor->schedule->draft, from, request->start);
    }
    return status;
}

ecl_status ecl_init(ecl_predictor *predictor, const ecl_request *request, ecl_schedule *schedule,
                    ecl_plan *plan)
{
    ecl_status status = ECL_ERROR_ARGUMENT;

    if (predictor == NULL) {
        return status;
    }
    (void)memset(predictor, 0, sizeof *predictor);
    if ((request != NULL) && (schedule != NULL) && (plan != NULL)) {
        (void)memcpy(&predictor->request, request, sizeof *request);
        predictor->schedule = schedule;
        status = set_up(predictor);
    }
    if (status == ECL_OK) {
        *plan = predictor->plan;
    } else {
        ecl_finish(predictor, status);
    }
    predictor->burns_checksum = checksum_of_burns(predictor);
    predictor->checksum = checksum_of(predictor);
    return status;
}

static bool is_usable(const ecl_exchange *exchange)
{
    return (exchange->samples_taken <= exchange->sample_count) &&
           (exchange->points_filled <= exchange->point_count) &&
           ((exchange->samples != NULL) || (exchange->sample_count == 0u)) &&
           ((exchange->points != NULL) || (exchange->point_count == 0u));
}

/* Memory outside the predictor may have changed since the last call, so nothing stays trusted. */
static ecl_status check_surroundings(ecl_predictor *predictor)
{
    const ecl_status status = ecl_schedule_check_claim(predictor->schedule, predictor->ticket);

    predictor->scene.ephemeris.trusted_record = 0u;
    return (status == ECL_OK) ? ecl_gravity_verify(&predictor->propagator.gravity) : status;
}

static void work(ecl_predictor *predictor, uint32_t slices, ecl_exchange *exchange)
{
    const ecl_status status = check_surroundings(predictor);

    predictor->progress.activity = ECL_WORKING;
    if (status != ECL_OK) {
        ecl_finish(predictor, status);
    }
    for (uint32_t k = 0u; (k < slices) && (predictor->progress.activity == ECL_WORKING); k++) {
        ecl_do_slice(predictor, exchange);
    }
    predictor->checksum = checksum_of(predictor);
}

ecl_status ecl_step(ecl_predictor *predictor, uint32_t slices, ecl_exchange *exchange,
                    ecl_progress *progress)
{
    ecl_exchange nothing = {NULL, 0u, 0u, NULL, 0u, 0u};
    ecl_exchange *arrays = (exchange != NULL) ? exchange : &nothing;

    if (progress == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    /* So that a loop which looks only at the activity ends on any error. */
    (void)memset(progress, 0, sizeof *progress);
    progress->activity = ECL_FINISHED;
    if ((predictor == NULL) || (slices == 0u) || (slices > ECL_MAX_SLICES_PER_CALL) ||
        !is_usable(arrays)) {
        return ECL_ERROR_ARGUMENT;
    }
    if ((predictor->checksum != checksum_of(predictor)) ||
        (predictor->burns_checksum != checksum_of_burns(predictor))) {
        return ECL_ERROR_MEMORY;
    }
    if (predictor->progress.activity != ECL_FINISHED) {
        work(predictor, slices, arrays);
    }
    *progress = predictor->progress;
    return (progress->activity == ECL_FINISHED) ? predictor->status : ECL_OK;
}
