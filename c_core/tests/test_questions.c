/* What flight code asks: of a schedule, and of one instant. */
#include "harness.h"

static test_bench bench;

static ecl_outlook at(double now)
{
    ecl_outlook outlook;

    CHECK_STATUS(ecl_look_ahead(&bench.schedule, now, &outlook), ECL_OK);
    return outlook;
}

static void the_outlook_follows_the_schedule(void)
{
    /* The span ends in the Earth's umbra. */
    const ecl_request request = low_orbit(ECL_MOTION_KEPLER, 23.2);

    CHECK_STATUS(predict(&bench, &request, NULL), ECL_OK);
    const ecl_eclipse *eclipses = bench.result.eclipses;
    ecl_outlook outlook = at(EPOCH);
    CHECK(!outlook.in_eclipse && !outlook.in_umbra && outlook.entry_known && outlook.exit_known);
    CHECK(outlook.to_entry_s == (eclipses[0].start - EPOCH));
    CHECK(outlook.to_exit_s == (eclipses[0].end - EPOCH));
    /* The longest is where the Moon's shadow joins the Earth's. */
    CHECK((outlook.longest.start == eclipses[10].start) && (outlook.longest_s > 3000.0));

    outlook = at(eclipses[0].start);
    CHECK(outlook.in_eclipse && !outlook.in_umbra);
    CHECK(outlook.to_entry_s == (eclipses[1].start - eclipses[0].start));
    CHECK(at(eclipses[0].start + 100.0).in_umbra);
    CHECK(!at(eclipses[0].end).in_eclipse);

    outlook = at(request.stop - 10.0);
    CHECK(outlook.in_umbra && !outlook.exit_known && !outlook.entry_known);
    CHECK((outlook.to_exit_s == 10.0) && (outlook.horizon_s == 10.0) &&
          (outlook.longest_s == 10.0));
    CHECK(at(request.stop).in_umbra);
}

static void nothing_is_said_outside_the_schedule(void)
{
    const double outside[] = {EPOCH - 1.0, EPOCH + 1e6, (double)NAN};
    ecl_schedule *schedule = &bench.schedule;
    ecl_outlook outlook;

    for (int k = 0; k < 3; k++) {
        CHECK_STATUS(ecl_look_ahead(schedule, outside[k], &outlook), ECL_ERROR_OUTSIDE_SCHEDULE);
    }
    clear_bench(&bench);
    CHECK_STATUS(ecl_look_ahead(schedule, EPOCH, &outlook), ECL_ERROR_NO_SCHEDULE);
    CHECK_STATUS(ecl_look_ahead(schedule, EPOCH, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_look_ahead(NULL, EPOCH, &outlook), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_read_schedule(schedule, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_schedule_init(NULL, bench.events, 2u, bench.eclipses, 2u), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_schedule_init(schedule, NULL, 2u, bench.eclipses, 2u), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_schedule_init(schedule, bench.events, 2u, NULL, 2u), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_schedule_init(schedule, bench.events, 1u, bench.eclipses, 2u),
                 ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_schedule_init(schedule, bench.events, 2u, bench.eclipses, UINT32_MAX),
                 ECL_ERROR_ARGUMENT);
}

static void illumination_is_asked_at_one_place(void)
{
    ecl_request request = low_orbit(ECL_MOTION_KEPLER, 1.0);
    const double noon[3] = {-6278.0, 2928.0, 0.0};
    const double midnight[3] = {6278.0, -2928.0, 0.0};
    const double underground[3] = {6370.0, 0.0, 0.0};
    double fraction;

    CHECK((ecl_illumination(&request, EPOCH, noon, &fraction) == ECL_OK) && (fraction == 1.0));
    CHECK((ecl_illumination(&request, EPOCH, midnight, &fraction) == ECL_OK) && (fraction == 0.0));
    CHECK_STATUS(ecl_illumination(&request, EPOCH, underground, &fraction), ECL_ERROR_INSIDE_BODY);
    CHECK_STATUS(ecl_illumination(&request, (double)NAN, noon, &fraction), ECL_ERROR_NOT_FINITE);
    CHECK_STATUS(ecl_illumination(&request, 0.0, noon, &fraction), ECL_ERROR_EPHEMERIS_SPAN);
    CHECK_STATUS(ecl_illumination(NULL, EPOCH, noon, &fraction), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_illumination(&request, EPOCH, NULL, &fraction), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_illumination(&request, EPOCH, noon, NULL), ECL_ERROR_ARGUMENT);
    request.centre = (ecl_body)7;
    CHECK_STATUS(ecl_illumination(&request, EPOCH, noon, &fraction), ECL_ERROR_CENTRE);
}

void run_tests(void)
{
    the_outlook_follows_the_schedule();
    nothing_is_said_outside_the_schedule();
    illumination_is_asked_at_one_place();
}
