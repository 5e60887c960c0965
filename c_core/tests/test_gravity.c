/* The built-in field, and when it stands in. */
#include "ecl_gravity.h"
#include "harness.h"

static test_bench wanted;
static test_bench bench;
static table_copy field;

static ecl_request lenient(void)
{
    ecl_request request = low_orbit(ECL_MOTION_FULL, 3.0);

    copy_table(&field, request.gravity);
    request.gravity = field.table;
    request.require_ephemeris = false;
    return request;
}

static void check_fell_back(ecl_status fault)
{
    CHECK_STATUS(bench.result.status, ECL_WARNING_FALLBACK);
    CHECK_STATUS(bench.result.gravity_fault, fault);
    CHECK((bench.result.ephemeris_fault == ECL_OK) &&
          (bench.progress.faulty_table == ECL_NO_TABLE));
    CHECK(bench.result.event_count == wanted.result.event_count);
    const uint32_t last = wanted.result.event_count - 2u;
    CHECK(bench.result.events[last].end != wanted.result.events[last].end);
    CHECK_NEAR(bench.result.events[last].end, wanted.result.events[last].end, 0.1);
}

static void the_built_in_field_stands_in_unless_a_table_is_required(void)
{
    ecl_request request = lenient();

    request.gravity.size = 0u;
    predict(&bench, &request, NULL);
    check_fell_back(ECL_ERROR_TABLE_FORMAT);
    for (int k = 0; k < 2; k++) {
        request.require_gravity = k == 0;
        request.require_ephemeris = k == 1;
        CHECK_STATUS(predict(&bench, &request, NULL), ECL_ERROR_TABLE_FORMAT);
        CHECK(bench.progress.faulty_table == ECL_GRAVITY_TABLE);
    }
    /* The ephemeris fails in the same way, but is not the cause. */
    request.ephemeris.size = 0u;
    request.require_ephemeris = false;
    request.require_gravity = true;
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_ERROR_TABLE_FORMAT);
    CHECK(bench.progress.faulty_table == ECL_GRAVITY_TABLE);
    request.stop = request.start;
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_ERROR_SPAN);
    CHECK(bench.progress.faulty_table == ECL_NO_TABLE);
}

static ecl_status spoilt_after(uint32_t slices, bool is_required)
{
    ecl_request request = lenient();

    request.require_gravity = is_required;
    clear_bench(&bench);
    ecl_init(&bench.predictor, &request, &bench.schedule, &bench.plan);
    ecl_step(&bench.predictor, slices, NULL, &bench.progress);
    field.bytes[99] ^= 1u;
    return finish(&bench, 7u, NULL);
}

static void a_table_can_go_bad_at_any_stage_of_a_step(void)
{
    for (uint32_t slices = 100u; slices < 130u; slices++) {
        spoilt_after(slices, false);
        check_fell_back(ECL_ERROR_TABLE_CHECKSUM);
    }
    CHECK_STATUS(spoilt_after(100u, true), ECL_ERROR_TABLE_CHECKSUM);
    CHECK(bench.progress.faulty_table == ECL_GRAVITY_TABLE);
}

static void the_degree_is_that_in_use(void)
{
    ecl_request request = lenient();
    ecl_gravity gravity;

    CHECK((ecl_gravity_init(&gravity, &request) == ECL_OK) && (gravity.field.degree == 8u));
    field.bytes[99] ^= 1u;
    CHECK((ecl_gravity_verify(&gravity) == ECL_OK) && (gravity.field.degree == 4u));
    /* A table that was given up is not tried again. */
    field.bytes[99] ^= 1u;
    CHECK((ecl_gravity_verify(&gravity) == ECL_OK) && (gravity.field.degree == 4u));
    CHECK_STATUS(gravity.fault, ECL_ERROR_TABLE_CHECKSUM);
    request.motion = ECL_MOTION_KEPLER;
    CHECK((ecl_gravity_init(&gravity, &request) == ECL_OK) && (gravity.field.degree == 0u));
    CHECK((ecl_gravity_verify(&gravity) == ECL_OK) && (gravity.fault == ECL_OK));
}

void run_tests(void)
{
    const ecl_request request = lenient();

    CHECK_STATUS(predict(&wanted, &request, NULL), ECL_OK);
    the_built_in_field_stands_in_unless_a_table_is_required();
    a_table_can_go_bad_at_any_stage_of_a_step();
    the_degree_is_that_in_use();
}
