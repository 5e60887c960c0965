/* Every way in which a request can be refused. */
#include "harness.h"

static test_bench bench;

/* Spoils one thing in a good request. */
#define REFUSED(change, wanted)                                                                    \
    do {                                                                                           \
        ecl_request r = low_orbit(ECL_MOTION_FULL, 1.0);                                           \
        change;                                                                                    \
        CHECK_STATUS(predict(&bench, &r, NULL), wanted);                                           \
        CHECK_STATUS(bench.result.status, ECL_ERROR_NO_SCHEDULE);                                  \
    } while (false)

static void place(ecl_request *request, double x, double y, double z)
{
    request->state.position[0] = x;
    request->state.position[1] = y;
    request->state.position[2] = z;
}

static void add_burn(ecl_request *request, double after, double size, ecl_burn_frame frame)
{
    request->burns[request->burn_count++] = (ecl_burn){EPOCH + after, {size, 0.0, 0.0}, frame};
}

static void numbers_must_be_finite(void)
{
    const double bad[] = {(double)NAN, (double)INFINITY, -(double)INFINITY};

    for (int k = 0; k < 3; k++) {
        for (int axis = 0; axis < 3; axis++) {
            REFUSED(r.state.position[axis] = bad[k], ECL_ERROR_NOT_FINITE);
            REFUSED(r.state.velocity[axis] = bad[k], ECL_ERROR_NOT_FINITE);
        }
        REFUSED(r.start = bad[k], ECL_ERROR_NOT_FINITE);
        REFUSED(r.stop = bad[k], ECL_ERROR_NOT_FINITE);
        REFUSED(r.state.time = bad[k], ECL_ERROR_NOT_FINITE);
        REFUSED(r.step_s = bad[k], ECL_ERROR_NOT_FINITE);
        REFUSED(r.atmosphere_km = bad[k], ECL_ERROR_NOT_FINITE);
        REFUSED(r.threshold = bad[k], ECL_ERROR_NOT_FINITE);
        REFUSED(r.drag_m2_kg = bad[k], ECL_ERROR_NOT_FINITE);
        REFUSED(r.radiation_m2_kg = bad[k], ECL_ERROR_NOT_FINITE);
        REFUSED(add_burn(&r, bad[k], 0.0, ECL_FRAME_RTN), ECL_ERROR_NOT_FINITE);
        REFUSED(add_burn(&r, 1.0, bad[k], ECL_FRAME_RTN), ECL_ERROR_NOT_FINITE);
    }
}

static void numbers_must_be_in_range(void)
{
    REFUSED(r.state.position[0] = 1e300, ECL_ERROR_OUT_OF_RANGE);
    REFUSED(r.state.velocity[0] = 101.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSED(r.stop = 4e10, ECL_ERROR_OUT_OF_RANGE);
    REFUSED(r.step_s = -1.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSED(r.step_s = 0.01, ECL_ERROR_OUT_OF_RANGE);
    REFUSED(r.atmosphere_km = -1.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSED(r.drag_m2_kg = 101.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSED((r.motion = ECL_MOTION_SAMPLES, r.sample_count = UINT32_MAX), ECL_ERROR_OUT_OF_RANGE);
    REFUSED(r.centre = (ecl_body)2, ECL_ERROR_CENTRE);
    REFUSED(r.motion = (ecl_motion)3, ECL_ERROR_ARGUMENT);
    REFUSED(r.shadow = (ecl_shadow_model)4, ECL_ERROR_ARGUMENT);
    REFUSED((r.shadow = ECL_SHADOW_REAL, r.atmosphere_km = 1.0), ECL_ERROR_OUT_OF_RANGE);
    REFUSED(r.threshold = -0.1, ECL_ERROR_OUT_OF_RANGE);
    REFUSED(r.threshold = 1.0, ECL_ERROR_OUT_OF_RANGE);
}

static void the_state_must_be_in_space(void)
{
    REFUSED(place(&r, 0.0, 0.0, 0.0), ECL_ERROR_ZERO_POSITION);
    REFUSED(place(&r, 6.9, 0.0, 0.0), ECL_ERROR_INSIDE_BODY);
    REFUSED(place(&r, 6370.0, 0.0, 0.0), ECL_ERROR_INSIDE_BODY); /* under the equator's bulge */
    REFUSED((r.centre = ECL_MOON, place(&r, 1737.0, 0.0, 0.0)), ECL_ERROR_INSIDE_BODY);
}

static void the_span_and_step_must_fit(void)
{
    REFUSED(r.stop = r.start, ECL_ERROR_SPAN);
    REFUSED(r.start -= 1.0, ECL_ERROR_SPAN);
    REFUSED(r.step_s = 900.0, ECL_ERROR_STEP_TOO_LONG);
    REFUSED(r.step_s = 3601.0, ECL_ERROR_STEP_TOO_LONG);
}

static void burns_must_make_sense(void)
{
    REFUSED(r.burn_count = ECL_MAX_BURNS + 1u, ECL_ERROR_BURNS);
    REFUSED(add_burn(&r, -1.0, 0.0, ECL_FRAME_RTN), ECL_ERROR_BURNS);
    REFUSED(add_burn(&r, 1.0, 101.0, ECL_FRAME_RTN), ECL_ERROR_BURNS);
    REFUSED(add_burn(&r, 1.0, 0.0, (ecl_burn_frame)3), ECL_ERROR_BURNS);
    REFUSED((add_burn(&r, 2.0, 0.0, ECL_FRAME_RTN), add_burn(&r, 1.0, 0.0, ECL_FRAME_RTN)),
            ECL_ERROR_BURNS);
    REFUSED((memset(r.state.velocity, 0, sizeof r.state.velocity),
             add_burn(&r, 0.0, 1.0, ECL_FRAME_TNW)),
            ECL_ERROR_BURNS);
    REFUSED(add_burn(&r, 9.0, 99.9, ECL_FRAME_TNW), ECL_ERROR_OUT_OF_RANGE);
    REFUSED(add_burn(&r, 9.0, 50.0, ECL_FRAME_TNW), ECL_ERROR_STEP_TOO_LONG);
}

static void pointers_must_be_given(void)
{
    const ecl_request request = low_orbit(ECL_MOTION_KEPLER, 1.0);
    ecl_predictor *predictor = &bench.predictor;
    ecl_schedule *schedule = &bench.schedule;
    ecl_exchange faulty[] = {{NULL, 1u, 0u, NULL, 0u, 0u},
                             {NULL, 0u, 1u, NULL, 0u, 0u},
                             {NULL, 0u, 0u, NULL, 1u, 0u},
                             {NULL, 0u, 0u, NULL, 0u, 1u}};

    clear_bench(&bench);
    CHECK_STATUS(ecl_init(NULL, &request, schedule, &bench.plan), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_init(predictor, NULL, schedule, &bench.plan), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_init(predictor, &request, NULL, &bench.plan), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_init(predictor, &request, schedule, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_init(predictor, &request, schedule, &bench.plan), ECL_OK);
    CHECK_STATUS(ecl_step(NULL, 1u, NULL, &bench.progress), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_step(predictor, 1u, NULL, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(finish(&bench, 0u, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(finish(&bench, ECL_MAX_SLICES_PER_CALL + 1u, NULL), ECL_ERROR_ARGUMENT);
    for (int k = 0; k < 4; k++) {
        CHECK_STATUS(finish(&bench, 1u, &faulty[k]), ECL_ERROR_ARGUMENT);
    }
    /* None of that harmed the prediction. */
    CHECK_STATUS(finish(&bench, 1u, NULL), ECL_OK);
}

static void every_status_has_its_own_text(void)
{
    const char *unknown = ecl_status_text((ecl_status)99);

    for (int a = ECL_ERROR_RECORD; a <= ECL_WARNING_TOO_LOW; a++) {
        CHECK(strcmp(ecl_status_text((ecl_status)a), unknown) != 0);
        for (int b = ECL_ERROR_RECORD; b < a; b++) {
            CHECK(strcmp(ecl_status_text((ecl_status)a), ecl_status_text((ecl_status)b)) != 0);
        }
    }
}

void run_tests(void)
{
    numbers_must_be_finite();
    numbers_must_be_in_range();
    the_state_must_be_in_space();
    the_span_and_step_must_fit();
    burns_must_make_sense();
    pointers_must_be_given();
    every_status_has_its_own_text();
}
