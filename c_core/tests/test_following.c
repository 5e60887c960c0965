/* Following a stream of samples. */
#include "harness.h"

#define COUNT 100u

static test_bench flown;
static test_bench bench;
static ecl_sample samples[COUNT];
static ecl_request request;

static void sample_every(double seconds)
{
    request = low_orbit(ECL_MOTION_SAMPLES, 3.0);
    request.sample_count = COUNT;
    for (uint32_t k = 0u; k < COUNT; k++) {
        const double unevenly = (double)(k % 3u) * 0.2;
        samples[k].state = circular_state(7000.0, EPOCH + ((k + unevenly - 3.0) * seconds));
        samples[k].starts_segment = false;
    }
}

static ecl_status follow(void)
{
    ecl_exchange exchange = {samples, COUNT, 0u, NULL, 0u, 0u};
    return predict(&bench, &request, &exchange);
}

static void check_edges_match_the_flight(void)
{
    CHECK(bench.result.event_count == flown.result.event_count);
    for (uint32_t k = 0u; k < flown.result.event_count; k++) {
        CHECK_NEAR(bench.result.events[k].start, flown.result.events[k].start, 1e-3);
        CHECK_NEAR(bench.result.events[k].end, flown.result.events[k].end, 1e-3);
    }
}

static void samples_can_come_one_at_a_time(void)
{
    static test_bench piecewise;
    uint32_t given = 0u;

    sample_every(120.0);
    CHECK_STATUS(follow(), ECL_OK);
    check_edges_match_the_flight();
    CHECK_STATUS(predict(&piecewise, &request, NULL), ECL_OK);
    while (piecewise.progress.activity == ECL_NEEDS_SAMPLES) {
        const ecl_sample only = samples[given++];
        ecl_exchange exchange = {&only, 1u, 0u, NULL, 0u, 0u};
        CHECK_STATUS(finish(&piecewise, 5u, &exchange), ECL_OK);
    }
    CHECK(same_schedule(&piecewise.result, &bench.result));
}

static void interpolation_never_crosses_a_break(void)
{
    sample_every(120.0);
    request.start = samples[11].state.time;
    /* What comes before the break is another orbit altogether. */
    for (uint32_t k = 0u; k <= 10u; k++) {
        samples[k].state = circular_state(9000.0, samples[k + 1u].state.time);
    }
    samples[11].starts_segment = true;
    CHECK_STATUS(follow(), ECL_OK);
    CHECK(bench.result.sample_doubt_km < 1e-3);
}

static void a_small_gap_is_bridged_and_a_large_one_ends_the_schedule(void)
{
    sample_every(120.0);
    samples[50].starts_segment = true;
    CHECK_STATUS(follow(), ECL_WARNING_SAMPLES_END);
    CHECK(bench.result.complete_until == samples[49].state.time);
    samples[50].state = circular_state(7000.0, samples[49].state.time + 0.5);
    CHECK_STATUS(follow(), ECL_OK);
    check_edges_match_the_flight();
}

static void a_close_neighbour_does_not_magnify_rounding(void)
{
    sample_every(120.0);
    samples[31].state = circular_state(7000.0, samples[30].state.time + 0.01);
    samples[31].state.position[0] += 1e-6;
    CHECK_STATUS(follow(), ECL_OK);
    check_edges_match_the_flight();
}

static void faulty_samples_are_named(void)
{
    sample_every(1200.0);
    CHECK_STATUS(follow(), ECL_ERROR_SAMPLES_SPARSE);
    for (uint32_t k = 0u; k < COUNT; k++) {
        memset(samples[k].state.velocity, 0, sizeof samples[k].state.velocity);
    }
    CHECK_STATUS(follow(), ECL_ERROR_SAMPLES_SPARSE); /* Gravity alone says so. */
    sample_every(60.0);
    CHECK_STATUS(follow(), ECL_WARNING_SAMPLES_END);
    CHECK(bench.result.complete_until == samples[COUNT - 1u].state.time);
    request.start -= 1000.0;
    CHECK_STATUS(follow(), ECL_ERROR_SAMPLES_START);
    sample_every(120.0);
    samples[30].state.position[2] += 5.0;
    CHECK_STATUS(follow(), ECL_WARNING_ROUGH_SAMPLES);
    CHECK_NEAR(bench.result.sample_doubt_time, samples[30].state.time, 300.0);
    samples[30].state.velocity[2] = 90.0;
    CHECK_STATUS(follow(), ECL_ERROR_SAMPLES_SPARSE);
    samples[30].state.position[2] = (double)NAN;
    CHECK_STATUS(follow(), ECL_ERROR_NOT_FINITE);
    sample_every(120.0);
    for (uint32_t k = 30u; k < COUNT; k++) {
        samples[k].state = circular_state(6300.0, samples[k].state.time);
    }
    CHECK_STATUS(follow(), ECL_WARNING_IMPACT);
    sample_every(120.0);
    samples[30] = samples[29];
    CHECK_STATUS(follow(), ECL_ERROR_TIME_ORDER);
    samples[30] = samples[28];
    samples[30].starts_segment = true;
    CHECK_STATUS(follow(), ECL_ERROR_TIME_ORDER);
}

void run_tests(void)
{
    ecl_request flight = low_orbit(ECL_MOTION_KEPLER, 3.0);

    flight.state = circular_state(7000.0, EPOCH);
    CHECK_STATUS(predict(&flown, &flight, NULL), ECL_OK);
    CHECK(flown.result.event_count == 6u);
    samples_can_come_one_at_a_time();
    interpolation_never_crosses_a_break();
    a_small_gap_is_bridged_and_a_large_one_ends_the_schedule();
    a_close_neighbour_does_not_magnify_rounding();
    faulty_samples_are_named();
}
