/* Each single bit of the service and its storage is flipped, in turn, between two ticks. */
#include "mission_bench.h"

static mission_bench live;
static mission_bench before;

static bool is_same_forecast(const ecl_forecast *a, const ecl_forecast *b)
{
    return (a->outlook.to_entry_s == b->outlook.to_entry_s) &&
           (a->outlook.to_exit_s == b->outlook.to_exit_s) &&
           (a->entry_margin_s == b->entry_margin_s) && (a->exit_margin_s == b->exit_margin_s);
}

/* The recovery takes a whole renewal, so it is flown for one bit in `stride`. */
static void flip_each_bit_of_the_service(size_t stride)
{
    ecl_forecast wanted[2];
    ecl_forecast found;
    unsigned long repaired = 0u;

    memcpy(&before, &live, sizeof live);
    CHECK_STATUS(ecl_service_forecast(&live.service, &wanted[0]), ECL_OK);
    run_ticks(&live, 1u, 3u);
    CHECK_STATUS(ecl_service_forecast(&live.service, &wanted[1]), ECL_OK);
    for (size_t bit = 0u; bit < (8u * offsetof(mission_bench, report)); bit++) {
        memcpy(&live, &before, sizeof live);
        ((uint8_t *)&live)[bit / 8u] ^= (uint8_t)(1u << (bit % 8u));
        CHECK((ecl_service_forecast(&live.service, &found) == ECL_ERROR_MEMORY) ||
              is_same_forecast(&found, &wanted[0]));
        run_ticks(&live, 1u, 3u);
        if (ecl_service_forecast(&live.service, &found) >= ECL_OK) {
            CHECK(is_same_forecast(&found, &wanted[1]));
        } else {
            CHECK((live.report.trust == ECL_TRUST_NONE) &&
                  ((live.notices & ECL_NOTICE_REPAIRED) != 0u));
        }
        repaired += (live.notices & ECL_NOTICE_REPAIRED) != 0u;
        if ((bit % stride) == 0u) {
            run_ticks(&live, 3u, 100000u);
            CHECK(live.report.trust == ECL_TRUST_FULL);
            CHECK_STATUS(ecl_service_forecast(&live.service, &found), ECL_OK);
            CHECK_NEAR(found.outlook.to_entry_s, wanted[1].outlook.to_entry_s - 30.0, 1.0);
        }
    }
    CHECK(repaired > 80000u);
}

void run_tests(void)
{
    ecl_mission mission = test_mission();

    /* With a schedule published, a fix in hand, and the next schedule under way. */
    mission.renewal_s = 60.0;
    boot(&live, &mission);
    give_fixes(&live, 3u);
    while (live.report.state != ECL_PREDICTING) {
        run_ticks(&live, 1u, 200u);
    }
    const ecl_fix fix = true_fix(live.clock);
    CHECK_STATUS(ecl_service_fix(&live.service, &fix), ECL_OK);
    live.notices = 0u;
    flip_each_bit_of_the_service(1021u);
}
