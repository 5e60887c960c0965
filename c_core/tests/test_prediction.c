/* The life of a prediction, and the ways in which it ends early. */
#include "harness.h"

static test_bench whole;
static test_bench bench;

static ecl_status start(const ecl_request *request)
{
    return ecl_init(&bench.predictor, request, &bench.schedule, &bench.plan);
}

static void slicing_changes_nothing(void)
{
    ecl_request request = low_orbit(ECL_MOTION_FULL, 24.0);

    request.drag_m2_kg = 0.015;
    request.radiation_m2_kg = 0.02;
    CHECK_STATUS(predict(&whole, &request, NULL), ECL_OK);
    CHECK((whole.result.eclipse_count == 16u) && (whole.progress.slices <= whole.plan.max_slices));
    for (uint32_t slices = 1u; slices < 100u; slices *= 7u) {
        clear_bench(&bench);
        CHECK_STATUS(start(&request), ECL_OK);
        CHECK_STATUS(finish(&bench, slices, NULL), ECL_OK);
        CHECK(same_schedule(&bench.result, &whole.result));
        CHECK(bench.progress.slices == whole.progress.slices);
    }
}

static void the_last_schedule_outlives_work_and_errors(void)
{
    ecl_request request = low_orbit(ECL_MOTION_KEPLER, 6.0);

    predict(&whole, &request, NULL);
    predict(&bench, &request, NULL);
    request.burns[0] = (ecl_burn){EPOCH + 9000.0, {50.0, 0.0, 0.0}, ECL_FRAME_TNW};
    request.burn_count = 1u;
    CHECK_STATUS(start(&request), ECL_OK);
    do {
        ecl_step(&bench.predictor, 1u, NULL, &bench.progress);
        ecl_read_schedule(&bench.schedule, &bench.result);
        CHECK(same_schedule(&bench.result, &whole.result));
    } while (bench.progress.activity != ECL_FINISHED);
    CHECK_STATUS(finish(&bench, 1u, NULL), ECL_ERROR_STEP_TOO_LONG);
}

static void a_newer_prediction_takes_over(void)
{
    const ecl_request request = low_orbit(ECL_MOTION_KEPLER, 6.0);

    clear_bench(&bench);
    CHECK_STATUS(start(&request), ECL_OK);
    CHECK_STATUS(ecl_init(&whole.predictor, &request, &bench.schedule, &whole.plan), ECL_OK);
    CHECK_STATUS(finish(&bench, 1u, NULL), ECL_ERROR_SUPERSEDED);
}

static void memory_that_was_never_initialised_is_refused(void)
{
    const ecl_request request = low_orbit(ECL_MOTION_KEPLER, 6.0);

    memset(&bench, 0, sizeof bench);
    CHECK_STATUS(finish(&bench, 1u, NULL), ECL_ERROR_MEMORY);
    CHECK_STATUS(bench.result.status, ECL_ERROR_MEMORY);
    CHECK_STATUS(start(&request), ECL_ERROR_MEMORY);
}

static void a_damaged_schedule_is_refused(void)
{
    const ecl_request request = low_orbit(ECL_MOTION_KEPLER, 6.0);

    predict(&bench, &request, NULL);
    bench.events[1].end += 1.0;
    CHECK_STATUS(ecl_read_schedule(&bench.schedule, &bench.result), ECL_ERROR_MEMORY);
    CHECK_STATUS(start(&request), ECL_OK);
    bench.schedule.draft.event_capacity++;
    CHECK_STATUS(finish(&bench, 1u, NULL), ECL_ERROR_MEMORY);
}

static void a_damaged_draft_is_not_published(void)
{
    const ecl_request request = low_orbit(ECL_MOTION_KEPLER, 6.0);

    predict(&whole, &request, NULL);
    for (int k = 0; k < 2; k++) {
        predict(&bench, &request, NULL);
        start(&request);
        ecl_step(&bench.predictor, (uint32_t)whole.progress.slices - 1u, NULL, &bench.progress);
        *((k == 0) ? &bench.events[SLOTS / 2u].end : &bench.eclipses[SLOTS / 2u].end) += 1.0;
        CHECK_STATUS(finish(&bench, 1u, NULL), ECL_ERROR_MEMORY);
        CHECK(same_schedule(&bench.result, &whole.result));
    }
}

#define LONG_SLOTS 8192u
static ecl_event long_events[LONG_SLOTS];
static ecl_eclipse long_eclipses[LONG_SLOTS];

/* Steps until the draft is whole, and returns how many slots it fills. */
static uint32_t write_long_draft(const ecl_request *request)
{
    const ecl_result *draft = &bench.predictor.recorder.result;

    ecl_schedule_init(&bench.schedule, long_events, LONG_SLOTS, long_eclipses, LONG_SLOTS);
    start(request);
    while (bench.predictor.phase != ECL_VERIFYING_DRAFT) {
        ecl_step(&bench.predictor, 1u, NULL, &bench.progress);
    }
    return draft->event_count + draft->eclipse_count;
}

static void a_long_draft_is_verified_in_pieces_within_the_limit(void)
{
    ecl_request request = low_orbit(ECL_MOTION_KEPLER, 450.0);

    request.require_ephemeris = false;
    CHECK((write_long_draft(&request) / 1024u) == 1u);
    /* The slice that closes the draft verifies its first piece too. */
    CHECK(bench.predictor.slots_verified == 1024u);
    const uint64_t written = bench.progress.slices;
    CHECK_STATUS(finish(&bench, 1u, NULL), ECL_WARNING_FALLBACK);
    CHECK(bench.progress.slices == (written + 1u));

    write_long_draft(&request);
    long_eclipses[bench.predictor.recorder.result.eclipse_count - 1u].start += 1.0;
    CHECK_STATUS(finish(&bench, 1u, NULL), ECL_ERROR_MEMORY);
    CHECK_STATUS(bench.result.status, ECL_ERROR_NO_SCHEDULE);

    /* Limits over a whole orbit, so that some fall just as a measurement of the light begins. */
    uint32_t met = 0u;
    for (request.slice_limit = written - 100u; request.slice_limit < written;
         request.slice_limit++) {
        start(&request);
        CHECK_STATUS(finish(&bench, ECL_MAX_SLICES_PER_CALL, NULL), ECL_WARNING_SLICE_LIMIT);
        CHECK(bench.progress.slices <= request.slice_limit);
        met += ((bench.progress.slices + 1u) >= request.slice_limit) ? 1u : 0u;
    }
    CHECK(met > 0u);
}

static void check_is_a_beginning_of_whole(void)
{
    CHECK(bench.result.complete_until < whole.result.complete_until);
    for (uint32_t k = 0u; k < whole.result.event_count; k++) {
        const ecl_event *wanted = &whole.result.events[k];
        CHECK((k < bench.result.event_count) == (wanted->start < bench.result.complete_until));
        if (k < bench.result.event_count) {
            CHECK(bench.result.events[k].start == wanted->start);
            CHECK(bench.result.events[k].end == fmin(wanted->end, bench.result.complete_until));
        }
    }
}

static void a_full_buffer_keeps_the_earliest_events(void)
{
    const ecl_request request = low_orbit(ECL_MOTION_KEPLER, 24.0);

    predict(&whole, &request, NULL);
    for (uint32_t room = 1u; room < whole.result.event_count; room++) {
        ecl_schedule_init(&bench.schedule, bench.events, 2u * room, bench.eclipses, SLOTS);
        start(&request);
        CHECK_STATUS(finish(&bench, 50u, NULL), ECL_WARNING_BUFFER_FULL);
        CHECK(bench.result.event_count == room);
        check_is_a_beginning_of_whole();
    }
    ecl_schedule_init(&bench.schedule, bench.events, SLOTS, bench.eclipses, 4u);
    start(&request);
    CHECK_STATUS(finish(&bench, 50u, NULL), ECL_WARNING_BUFFER_FULL);
    CHECK(bench.result.complete_until == whole.result.eclipses[2].start);
}

static void a_limit_on_slices_is_kept(void)
{
    ecl_request request = low_orbit(ECL_MOTION_KEPLER, 6.0);

    predict(&whole, &request, NULL);
    for (request.slice_limit = 40u; request.slice_limit < whole.progress.slices;
         request.slice_limit++) {
        CHECK_STATUS(predict(&bench, &request, NULL), ECL_WARNING_SLICE_LIMIT);
        CHECK(bench.progress.slices <= request.slice_limit);
        check_is_a_beginning_of_whole();
    }
    request.slice_limit = 1u;
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_ERROR_ENDED_BEFORE_START);
}

static void a_fall_ends_at_the_surface_or_in_the_air(void)
{
    /* From rest at twice the radius R, a fall takes (1 + pi/2) sqrt(R^3 / GM). */
    const double radius = 1737.4;
    ecl_request request = low_orbit(ECL_MOTION_KEPLER, 6.0);

    request.centre = ECL_MOON;
    request.state = (ecl_state){EPOCH, {2.0 * radius, 0.0, 0.0}, {0.0, 0.0, 0.0}};
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_WARNING_IMPACT);
    CHECK(bench.result.impact_body == ECL_MOON);
    CHECK_NEAR(bench.result.complete_until - EPOCH,
               (1.0 + acos(0.0)) * sqrt(radius * radius * radius / 4902.800118), 1e-3);
    /* The same under the noon Sun, where no shadow keeps the search awake. */
    const double fall_s = bench.result.complete_until - EPOCH;
    request.state = (ecl_state){EPOCH, {-1.6 * radius, 1.2 * radius, 0.0}, {0.0, 0.0, 0.0}};
    request.step_s = 10.0;
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_WARNING_IMPACT);
    CHECK_NEAR(bench.result.complete_until - EPOCH, fall_s, 1e-3);
    request.start += 5000.0;
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_ERROR_ENDED_BEFORE_START);

    for (int heavy = 0; heavy < 2; heavy++) {
        request = low_orbit(ECL_MOTION_FULL, 24.0);
        request.drag_m2_kg = (heavy != 0) ? 1e-6 : 5.0;
        request.state.velocity[2] -= 0.2;
        CHECK_STATUS(predict(&bench, &request, NULL), ECL_WARNING_REENTRY);
        CHECK_NEAR(bench.result.complete_until - EPOCH, 1500.0, 700.0);
    }
}

static void points_follow_the_closed_form(void)
{
    ecl_request request = low_orbit(ECL_MOTION_KEPLER, 6.0);
    ecl_point points[50];
    ecl_exchange exchange = {NULL, 0u, 0u, points, 50u, 0u};

    request.state = circular_state(7000.0, EPOCH - 1000.0);
    for (int k = 0; k < 50; k++) {
        points[k].state.time = EPOCH + (431.0 * k);
    }
    CHECK_STATUS(predict(&bench, &request, &exchange), ECL_OK);
    CHECK(exchange.points_filled == 50u);
    for (int k = 0; k < 50; k++) {
        const ecl_state wanted = circular_state(7000.0, points[k].state.time);
        CHECK_NEAR(points[k].state.position[0], wanted.position[0], 1e-5);
        CHECK_NEAR(points[k].state.velocity[1], wanted.velocity[1], 1e-7);
    }
    points[20].state.time = EPOCH;
    exchange.points_filled = 0u;
    CHECK_STATUS(predict(&bench, &request, &exchange), ECL_ERROR_TIME_ORDER);
}

void run_tests(void)
{
    slicing_changes_nothing();
    the_last_schedule_outlives_work_and_errors();
    a_newer_prediction_takes_over();
    memory_that_was_never_initialised_is_refused();
    a_damaged_schedule_is_refused();
    a_damaged_draft_is_not_published();
    a_long_draft_is_verified_in_pieces_within_the_limit();
    a_full_buffer_keeps_the_earliest_events();
    a_limit_on_slices_is_kept();
    a_fall_ends_at_the_surface_or_in_the_air();
    points_follow_the_closed_form();
}
