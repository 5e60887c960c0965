/* The filter's refusals and its guard. tests/navigation holds its accuracy to a batch fit. */
#include "mission_bench.h"

static ecl_filter filter;
static ecl_dynamics dynamics;
static ecl_verdict verdict;

static ecl_status judge(ecl_fix fix)
{
    const ecl_status status = ecl_filter_add(&filter, &fix);

    verdict = ECL_FIX_NONE;
    return (status == ECL_OK) ? ecl_filter_step(&filter, &dynamics, 100000u, &verdict) : status;
}

static void start_with(uint32_t fixes)
{
    dynamics = test_mission().dynamics;
    CHECK_STATUS(ecl_filter_init(&filter, NULL), ECL_OK);
    for (uint32_t k = 0u; k < fixes; k++) {
        CHECK_STATUS(judge(true_fix(EPOCH + (600.0 * k))), ECL_OK);
        CHECK(verdict == ((k == 0u) ? ECL_FIX_FIRST : ECL_FIX_BELIEVED));
    }
}

static void the_filter_needs_its_arguments(void)
{
    const ecl_fix fix = true_fix(EPOCH);
    ecl_estimate estimate;

    start_with(0u);
    CHECK_STATUS(ecl_filter_init(NULL, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_filter_add(NULL, &fix), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_filter_add(&filter, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_filter_step(NULL, &dynamics, 1u, &verdict), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_filter_step(&filter, NULL, 1u, &verdict), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_filter_step(&filter, &dynamics, 0u, &verdict), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_filter_step(&filter, &dynamics, UINT32_MAX, &verdict), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_filter_step(&filter, &dynamics, 1u, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_filter_read(NULL, &estimate), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_filter_read(&filter, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_filter_read(&filter, &estimate), ECL_ERROR_NO_ORBIT);
    CHECK_STATUS(ecl_filter_step(&filter, &dynamics, 1u, &verdict), ECL_OK);
    CHECK(verdict == ECL_FIX_NONE);
}

#define REFUSES_FIX(change, wanted)                                                                \
    do {                                                                                           \
        ecl_fix fix = good;                                                                        \
        change;                                                                                    \
        CHECK_STATUS(judge(fix), wanted);                                                          \
    } while (false)

static void a_fix_must_be_of_a_possible_orbit(void)
{
    const ecl_fix good = true_fix(EPOCH + 1200.0);

    start_with(2u);
    REFUSES_FIX(fix.axes = (ecl_axes)3, ECL_ERROR_ARGUMENT);
    REFUSES_FIX(fix.axes = ECL_AXES_MOON_ICRF, ECL_ERROR_CENTRE);
    REFUSES_FIX(fix.state.position[1] = NAN, ECL_ERROR_NO_LOCK);
    REFUSES_FIX(fix.state.position[1] = 4.0e5, ECL_ERROR_NO_LOCK);
    REFUSES_FIX(memset(fix.state.velocity, 0, sizeof fix.state.velocity), ECL_ERROR_NO_LOCK);
    REFUSES_FIX(fix.state = circular_state(7000.0, EPOCH);
                fix.state.velocity[2] = 9.0, ECL_ERROR_NO_LOCK);
    CHECK(verdict == ECL_FIX_REFUSED);
    REFUSES_FIX(fix.position_error_km = 0.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_FIX(fix.velocity_error_km_s = NAN, ECL_ERROR_OUT_OF_RANGE);
    /* In 2070 there is neither a table nor the series. */
    REFUSES_FIX(fix.state.time = 2.2e9, ECL_ERROR_EPHEMERIS_SPAN);
    REFUSES_FIX(fix.state.time = 2.2e9; fix.axes = ECL_AXES_EARTH_FIXED, ECL_ERROR_EPHEMERIS_SPAN);
    CHECK_STATUS(judge(good), ECL_OK);
    CHECK(verdict == ECL_FIX_BELIEVED);
    dynamics.may_leave_orbit = true;
    REFUSES_FIX(fix.state.position[1] = 4.0e6, ECL_ERROR_NO_LOCK);
    REFUSES_FIX(fix.state.position[1] = 4.0e5, ECL_OK);
    CHECK(verdict == ECL_FIX_SUSPECT);
    dynamics.may_leave_orbit = false;
}

#define REFUSES_DYNAMICS(change, wanted)                                                           \
    do {                                                                                           \
        ecl_dynamics bad = dynamics;                                                               \
        change;                                                                                    \
        CHECK_STATUS(ecl_filter_step(&filter, &bad, 1u, &verdict), wanted);                        \
    } while (false)

static void the_dynamics_must_be_possible(void)
{
    start_with(0u);
    dynamics.burn_count = 2u;
    REFUSES_DYNAMICS(bad.drag_m2_kg = -1.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_DYNAMICS(bad.drag_m2_kg = 101.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_DYNAMICS(bad.burn_count = ECL_MAX_PLANNED_BURNS + 1u, ECL_ERROR_BURNS);
    REFUSES_DYNAMICS(bad.burns[0].time = 1.0, ECL_ERROR_BURNS);
    REFUSES_DYNAMICS(bad.burns[1].time = INFINITY, ECL_ERROR_BURNS);
    REFUSES_DYNAMICS(bad.burns[1].time = 1.0e11, ECL_ERROR_BURNS);
    REFUSES_DYNAMICS(bad.burns[1].delta_v[2] = 10.5, ECL_ERROR_BURNS);
    REFUSES_DYNAMICS(bad.burns[1].delta_v[2] = NAN, ECL_ERROR_BURNS);
    REFUSES_DYNAMICS(bad.burns[1].frame = (ecl_burn_frame)3, ECL_ERROR_BURNS);
}

#define REFUSES_ESTIMATE(change)                                                                   \
    do {                                                                                           \
        ecl_estimate bad = good;                                                                   \
        change;                                                                                    \
        CHECK_STATUS(ecl_filter_init(&filter, &bad), ECL_ERROR_OUT_OF_RANGE);                      \
        CHECK_STATUS(ecl_filter_read(&filter, &bad), ECL_ERROR_NO_ORBIT);                          \
    } while (false)

static void the_filter_goes_on_from_a_sound_estimate_only(void)
{
    ecl_estimate good;

    start_with(3u);
    CHECK_STATUS(ecl_filter_read(&filter, &good), ECL_OK);
    REFUSES_ESTIMATE(bad.state.time = NAN);
    REFUSES_ESTIMATE(bad.state.position[0] = 1.0e7);
    REFUSES_ESTIMATE(bad.fixes = 0u);
    REFUSES_ESTIMATE(bad.drag_m2_kg = -1.0);
    REFUSES_ESTIMATE(bad.noise_factor[0] = 0.0);
    REFUSES_ESTIMATE(bad.noise_factor[1] = 0.0);
    REFUSES_ESTIMATE(bad.bias = NAN);
    REFUSES_ESTIMATE(bad.covariance[2][2] = -1.0);
    REFUSES_ESTIMATE(bad.covariance[2][4] = 1.0);
    good.fixes = UINT32_MAX;
    CHECK_STATUS(ecl_filter_init(&filter, &good), ECL_OK);
    CHECK_STATUS(judge(true_fix(EPOCH + 1800.0)), ECL_OK);
    CHECK(verdict == ECL_FIX_BELIEVED);
    CHECK((ecl_filter_read(&filter, &good) == ECL_OK) && (good.fixes == UINT32_MAX));
}

static void an_estimate_that_cannot_reach_a_fix_disagrees_with_it(void)
{
    ecl_fix late = true_fix(EPOCH + 4000.0);

    /* A burn that brings it down; then one that leaves no axes for the next. */
    start_with(3u);
    dynamics.burn_count = 1u;
    dynamics.burns[0] = (ecl_burn){EPOCH + 1300.0, {-1.0, 0.0, 0.0}, ECL_FRAME_TNW};
    CHECK((judge(late) == ECL_OK) && (verdict == ECL_FIX_SUSPECT));
    start_with(1u);
    dynamics.burn_count = 2u;
    dynamics.burns[0].time = dynamics.burns[1].time = EPOCH + 1.0e-6;
    for (size_t axis = 0u; axis < 3u; axis++) {
        dynamics.burns[0].delta_v[axis] = -true_fix(EPOCH).state.velocity[axis];
    }
    dynamics.burns[1].frame = ECL_FRAME_RTN;
    CHECK((judge(late) == ECL_OK) && (verdict == ECL_FIX_SUSPECT));
    start_with(3u);
    late.state.time += 5.0 * 86400.0;
    CHECK((judge(late) == ECL_OK) && (verdict == ECL_FIX_SUSPECT));
}

/* Fading takes the variance of drag past what an estimate may hold. */
static void a_fix_that_would_spoil_the_estimate_is_a_suspect(void)
{
    ecl_estimate estimate;

    start_with(3u);
    CHECK_STATUS(ecl_filter_read(&filter, &estimate), ECL_OK);
    estimate.bias = 10.0;
    estimate.covariance[6][6] = 1.0e12;
    CHECK_STATUS(ecl_filter_init(&filter, &estimate), ECL_OK);
    CHECK((judge(true_fix(EPOCH + 1200.001)) == ECL_OK) && (verdict == ECL_FIX_SUSPECT));
}

static void one_fix_is_pending_at_a_time(void)
{
    const ecl_fix far = true_fix(EPOCH + 9000.0);
    const ecl_fix near = true_fix(EPOCH + 700.0);

    start_with(2u);
    CHECK_STATUS(ecl_filter_add(&filter, &far), ECL_OK);
    CHECK_STATUS(ecl_filter_add(&filter, &far), ECL_ERROR_BUSY);
    CHECK((ecl_filter_step(&filter, &dynamics, 50u, &verdict) == ECL_OK) &&
          (verdict == ECL_FIX_PENDING));
    CHECK((judge(near) == ECL_OK) && (verdict == ECL_FIX_BELIEVED));
}

static void every_flipped_bit_of_the_filter_is_found(void)
{
    const ecl_fix fix = true_fix(EPOCH + 1200.0);
    ecl_estimate estimate;

    start_with(2u);
    for (size_t bit = 0u; bit < (8u * sizeof filter); bit++) {
        ((uint8_t *)&filter)[bit / 8u] ^= (uint8_t)(1u << (bit % 8u));
        CHECK(((bit % 3u) != 0u) || (ecl_filter_add(&filter, &fix) == ECL_ERROR_MEMORY));
        CHECK(((bit % 3u) != 1u) || (ecl_filter_read(&filter, &estimate) == ECL_ERROR_MEMORY));
        CHECK(((bit % 3u) != 2u) ||
              (ecl_filter_step(&filter, &dynamics, 1u, &verdict) == ECL_ERROR_MEMORY));
        ((uint8_t *)&filter)[bit / 8u] ^= (uint8_t)(1u << (bit % 8u));
    }
}

void run_tests(void)
{
    the_filter_needs_its_arguments();
    a_fix_must_be_of_a_possible_orbit();
    the_dynamics_must_be_possible();
    the_filter_goes_on_from_a_sound_estimate_only();
    an_estimate_that_cannot_reach_a_fix_disagrees_with_it();
    a_fix_that_would_spoil_the_estimate_is_a_suspect();
    one_fix_is_pending_at_a_time();
    every_flipped_bit_of_the_filter_is_found();
}
