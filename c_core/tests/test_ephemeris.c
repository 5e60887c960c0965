/* The ends of the ephemeris, the built-in series, and the body that is not the centre. */
#include "ecl_discs.h"
#include "ecl_ephemeris_cache.h"
#include "ecl_math.h"
#include "ecl_table.h"
#include "harness.h"

static test_bench bench;

static ecl_request shifted_to(double start, double hours)
{
    ecl_request request = low_orbit(ECL_MOTION_KEPLER, hours);

    request.stop = start + (request.stop - request.start);
    request.start = request.state.time = start;
    return request;
}

static void the_table_serves_to_its_last_instant(void)
{
    ecl_open_table table;
    double fraction;

    ecl_table_open(shifted_to(EPOCH, 1.0).ephemeris, ECL_TABLE_EPHEMERIS, &table);
    const double end = table.parameter[0] + (table.record_count * table.parameter[1]);
    ecl_request request = shifted_to(end - 7200.0, 2.0);
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_OK);
    CHECK_STATUS(ecl_illumination(&request, end, request.state.position, &fraction), ECL_OK);
    request.stop += 1.0;
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_ERROR_EPHEMERIS_SPAN);
    request.require_ephemeris = false;
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_WARNING_FALLBACK);
    CHECK_STATUS(bench.result.ephemeris_fault, ECL_ERROR_EPHEMERIS_SPAN);
}

static void the_series_serves_only_its_years(void)
{
    const double outside[] = {-1e6, 1.93e9};
    ecl_request request;

    for (int k = 0; k < 2; k++) {
        request = shifted_to(outside[k], 1.0);
        request.require_ephemeris = false;
        CHECK_STATUS(predict(&bench, &request, NULL), ECL_ERROR_EPHEMERIS_SPAN);
    }
    request = shifted_to(0.0, 500000.0);
    request.require_ephemeris = false;
    request.step_s = 0.1;
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_ERROR_OUT_OF_RANGE);
}

/* Relative to the Earth, `distance` from the Moon's centre and falling towards it. */
static ecl_state near_the_moon(double time, double distance)
{
    const ecl_request request = low_orbit(ECL_MOTION_KEPLER, 1.0);
    ecl_state state = {time, {0.0}, {0.0}};
    ecl_ephemeris_cache cache;

    ecl_cache_init(&cache, &request, time, time);
    while (!ecl_cache_reaches(&cache, time)) {
        CHECK_STATUS(ecl_cache_work(&cache, time, time + 1.0), ECL_OK);
    }
    ecl_other_body_from(&cache, ECL_EARTH, time, state.position, state.velocity);
    state.position[2] += distance;
    state.velocity[2] -= 2.0;
    return state;
}

static void the_other_body_is_watched_too(void)
{
    ecl_request request = low_orbit(ECL_MOTION_FULL, 2.0);
    double fraction;

    request.state = near_the_moon(EPOCH, 6000.0);
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_WARNING_IMPACT);
    CHECK(bench.result.impact_body == ECL_MOON);
    request.step_s = 3000.0;
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_ERROR_STEP_TOO_LONG);
    request.state = near_the_moon(EPOCH, 100.0);
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_ERROR_INSIDE_BODY);
    CHECK_STATUS(ecl_illumination(&request, EPOCH, request.state.position, &fraction),
                 ECL_ERROR_INSIDE_BODY);

    const ecl_sample samples[] = {{near_the_moon(EPOCH, 17000.0), false},
                                  {near_the_moon(EPOCH + 7200.0, 2600.0), false}};
    ecl_exchange exchange = {samples, 2u, 0u, NULL, 0u, 0u};
    request.motion = ECL_MOTION_SAMPLES;
    request.sample_count = 2u;
    CHECK_STATUS(predict(&bench, &request, &exchange), ECL_ERROR_SAMPLES_SPARSE);
}

static void the_moon_has_no_air(void)
{
    static test_bench without;
    static table_copy field;
    ecl_request request = low_orbit(ECL_MOTION_FULL, 3.0);

    copy_table(&field, request.gravity);
    put_double(&field, 16u, 4902.8);
    put_double(&field, 24u, 1738.0);
    put_unsigned(&field, 32u, 2u, ECL_MOON);
    update_table_crcs(&field);
    request.gravity = field.table;
    request.centre = ECL_MOON;
    request.state = (ecl_state){EPOCH, {1800.0, 0.0, 0.0}, {0.0, 1.66, 0.0}};
    CHECK_STATUS(predict(&without, &request, NULL), ECL_OK);
    request.drag_m2_kg = 10.0;
    predict(&bench, &request, NULL);
    CHECK(same_schedule(&bench.result, &without.result));
}

static void a_disc_inside_another_hides_nothing_more(void)
{
    ecl_disc small;
    ecl_disc large;

    ecl_place_disc(&small, 0.3, -0.2);
    ecl_place_disc(&large, 0.5, -0.4);
    CHECK_NEAR(ecl_uncovered_by_two(&small, &large, 0.5), 0.75, 1e-14);
    CHECK_NEAR(ecl_uncovered_by_two(&large, &small, 0.5), 0.75, 1e-14);
    CHECK_NEAR(ecl_uncovered_by_two(&large, &large, 0.0), 0.75, 1e-14);
}

void run_tests(void)
{
    the_table_serves_to_its_last_instant();
    the_series_serves_only_its_years();
    the_other_body_is_watched_too();
    the_moon_has_no_air();
    a_disc_inside_another_hides_nothing_more();
}
