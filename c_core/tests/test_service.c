/*
 * Each way through the service. tests/service holds what it says to a truth that it does not know.
 */
#include "../service/ecl_gauge.h"
#include "../service/ecl_states.h"
#include "mission_bench.h"

#define PLENTY 100000u

static mission_bench bench;
static ecl_service *const service = &bench.service;
static ecl_mission mission;

static void begin(uint32_t fixes)
{
    boot(&bench, &mission);
    give_fixes(&bench, fixes);
    bench.notices = 0u;
    mission = test_mission();
}

static bool noticed(uint32_t notice)
{
    const bool has = (bench.notices & notice) != 0u;

    bench.notices &= ~notice;
    return has;
}

static ecl_reason reason_after(uint32_t ticks)
{
    run_ticks(&bench, ticks, PLENTY);
    return bench.report.reason;
}

static ecl_forecast forecast_now(void)
{
    ecl_forecast forecast;

    CHECK(ecl_service_forecast(service, &forecast) >= ECL_OK);
    return forecast;
}

static void give(double late_s, double aside_km)
{
    ecl_fix fix = true_fix(bench.clock - late_s);

    fix.state.position[2] += aside_km;
    CHECK_STATUS(ecl_service_fix(service, &fix), ECL_OK);
    run_ticks(&bench, 3u, PLENTY);
}

static void the_states_follow_in_order(void)
{
    const ecl_elements elements = test_elements();
    ecl_service_state state = ECL_WAITING;

    begin(0u);
    CHECK((bench.report.state == ECL_WAITING) && (bench.report.reason == ECL_REASON_NO_ORBIT));
    CHECK_STATUS(ecl_service_elements(service, &elements), ECL_OK);
    while (!noticed(ECL_NOTICE_RENEWED)) {
        run_ticks(&bench, 1u, 20u);
        CHECK((bench.report.state == state) || (bench.report.state == (state + 1u)) ||
              ((bench.notices & ECL_NOTICE_RENEWED) != 0u));
        state = bench.report.state;
    }
    CHECK(reason_after(1u) == ECL_REASON_RESTARTED);
    CHECK((bench.report.state == ECL_RESTING) && (bench.report.trust == ECL_TRUST_DOUBTFUL));
    CHECK_STATUS(ecl_service_vouch(service, 1.0), ECL_OK);
    CHECK_STATUS(ecl_service_elements(service, &elements), ECL_OK);
    run_ticks(&bench, 1u, 1u);
    CHECK(bench.report.reason == ECL_REASON_OUTDATED);
    CHECK(reason_after(1u) == ECL_REASON_CONFIRMED);
}

static void suspects_withdraw_trust_and_then_take_over(void)
{
    begin(1u);
    CHECK_STATUS(ecl_service_vouch(service, 1.0), ECL_OK);
    CHECK(reason_after(1u) == ECL_REASON_LONE_FIX);
    give_fixes(&bench, 2u);
    give(0.0, 9.0);
    CHECK(noticed(ECL_NOTICE_FIX_SUSPECT) && (bench.report.trust == ECL_TRUST_FULL));
    CHECK(reason_after(90u) == ECL_REASON_FIXES_DISAGREE);
    give_fixes(&bench, 1u);
    give(0.0, 9.0);
    give(0.0, 9.0);
    CHECK(bench.report.reason == ECL_REASON_FIXES_DISAGREE);
    give(0.0, 9.0);
    CHECK(noticed(ECL_NOTICE_ORBIT_CHANGED) && (bench.report.trust == ECL_TRUST_FULL));
}

static void only_a_believed_fix_sets_the_time(void)
{
    begin(4u);
    give(20.0, 0.0);
    give(20.0, 0.0);
    CHECK((bench.report.time == bench.clock) && (bench.report.trust == ECL_TRUST_DOUBTFUL));
    give(20.0, 0.0);
    CHECK((bench.report.time == (bench.clock - 20.0)) && (bench.report.trust == ECL_TRUST_FULL));

    /* After a step, the first fix is believed as a place but not as a time. */
    bench.clock += 500.0;
    CHECK((reason_after(1u) == ECL_REASON_CLOCK_ASTRAY) && noticed(ECL_NOTICE_CLOCK_STEP));
    give(500.0, 0.0);
    CHECK(noticed(ECL_NOTICE_FIX_BELIEVED) && (bench.report.trust == ECL_TRUST_DOUBTFUL));
    give(500.0, 0.0);
    CHECK((bench.report.time == (bench.clock - 500.0)) && (bench.report.trust == ECL_TRUST_FULL));
    bench.clock = 0.0;
    CHECK(reason_after(1u) == ECL_REASON_NO_TIME);
    CHECK_STATUS(ecl_service_vouch(service, 1.0), ECL_ERROR_OUTSIDE_WINDOW);
}

static void work_for_a_wrong_time_is_given_up(void)
{
    const ecl_elements elements = test_elements();
    const double steps[] = {20000.0, -9000.0};

    begin(0u);
    CHECK_STATUS(ecl_service_elements(service, &elements), ECL_OK);
    for (size_t k = 0u; k < 2u; k++) {
        run_ticks(&bench, 1u, 5u);
        bench.clock += steps[k];
    }
    CHECK(reason_after(1u) == ECL_REASON_RESTARTED);
    bench.clock += 31.0 * 86400.0;
    CHECK(reason_after(1u) == ECL_REASON_NO_ORBIT);
    bench.clock -= 62.0 * 86400.0;
    CHECK(reason_after(1u) == ECL_REASON_NO_ORBIT);
}

static void work_from_an_old_fix_gives_way_to_a_new_one(void)
{
    mission.widest_margin_s = 15.0;
    begin(2u);
    bench.clock += 30000.0;
    CHECK_STATUS(ecl_service_vouch(service, 1.0), ECL_OK);
    run_ticks(&bench, 1u, 1u);
    CHECK_STATUS(ecl_service_vouch(service, 1.0), ECL_OK);
    CHECK(reason_after(1u) == ECL_REASON_TOO_UNCERTAIN);

    /* The filter is far ahead of the rest when they begin again. */
    begin(2u);
    bench.clock += 30000.0;
    run_ticks(&bench, 1u, 1u);
    const ecl_fix fix = true_fix(bench.clock);
    CHECK_STATUS(ecl_service_fix(service, &fix), ECL_OK);
    run_ticks(&bench, 3u, 500u);
    const ecl_fix next = true_fix(bench.clock);
    CHECK_STATUS(ecl_service_fix(service, &next), ECL_ERROR_BUSY);
    while (!noticed(ECL_NOTICE_FIX_BELIEVED)) {
        service->work.checksum++;
        run_ticks(&bench, 1u, 60u);
    }
    run_ticks(&bench, 1u, 1300u);
    CHECK(noticed(ECL_NOTICE_RENEWED));
    bench.clock += 11.0 * 86400.0;
    CHECK(reason_after(1u) == ECL_REASON_NO_ORBIT);
}

static void sense_for(uint32_t ticks, ecl_sighting lit, ecl_sighting dark)
{
    ecl_sun sun;

    for (uint32_t k = 0u; k < ticks; k++) {
        run_ticks(&bench, 1u, PLENTY);
        CHECK_STATUS(ecl_service_sun(service, &sun), ECL_OK);
        CHECK_STATUS(ecl_service_sense(service, (sun.sunlight > 0.5) ? lit : dark), ECL_OK);
    }
    run_ticks(&bench, 1u, PLENTY);
}

static void the_sensor_withdraws_trust_and_a_night_restores_it(void)
{
    const ecl_shadow_model shadows[] = {ECL_SHADOW_REAL, ECL_SHADOW_ELLIPSOID};

    for (size_t k = 0u; k < 2u; k++) {
        mission.shadow = shadows[k];
        begin(0u);
        CHECK_STATUS(ecl_service_sense(service, ECL_SEES_DARK), ECL_OK);
        give_fixes(&bench, 40u);
        sense_for(3u, ECL_SEES_NOTHING, ECL_SEES_NOTHING);
        CHECK(bench.report.trust == ECL_TRUST_FULL);
        sense_for(3u, ECL_SEES_DARK, ECL_SEES_DARK);
        CHECK(noticed(ECL_NOTICE_UNEXPECTED_DARK));
        give_fixes(&bench, 1u);
        CHECK(bench.report.reason == ECL_REASON_UNEXPECTED_DARK);
        sense_for(560u, ECL_SEES_SUN, ECL_SEES_NOTHING);
        CHECK((bench.report.trust == ECL_TRUST_FULL) && (bench.report.clock_error_s > 0.0));
        sense_for(560u, ECL_SEES_SUN, ECL_SEES_DARK);
        CHECK(!noticed(ECL_NOTICE_UNEXPECTED_DARK | ECL_NOTICE_UNEXPECTED_LIGHT));
        sense_for(560u, ECL_SEES_SUN, ECL_SEES_SUN);
        CHECK(noticed(ECL_NOTICE_UNEXPECTED_LIGHT));
        /* Nor can a sensor that misses the dusk, or one that sees only the edge of the night. */
        sense_for(560u, ECL_SEES_NOTHING, ECL_SEES_NOTHING);
        sense_for(9u, ECL_SEES_SUN, ECL_SEES_NOTHING);
        CHECK(bench.report.reason == ECL_REASON_UNEXPECTED_LIGHT);
    }
}

static void a_trigger_fires_once_for_each_eclipse(void)
{
    mission.trigger_count = 3u;
    mission.triggers[0] = (ecl_trigger){ECL_BEFORE_ENTRY, 300.0, 1800.0};
    mission.triggers[1] = (ecl_trigger){ECL_BEFORE_EXIT, 0.0, 1800.0};
    mission.triggers[2] = (ecl_trigger){ECL_BEFORE_EXIT, 0.0, 3000.0};
    mission.horizon_s = 3000.0;
    mission.renewal_s = 600.0;
    begin(3u);
    run_ticks(&bench, 1120u, PLENTY);
    CHECK(bench.fired == ((2u * 1u) + (2u * 2u)));

    /* The time goes back by two turns, and all is as it was. */
    uint8_t record[ECL_RECORD_SIZE];
    const ecl_mission same = service->kept.mission;
    CHECK_STATUS(ecl_service_save(service, record, sizeof record), ECL_OK);
    boot(&bench, &same);
    CHECK_STATUS(ecl_service_restore(service, record, sizeof record), ECL_OK);
    run_ticks(&bench, 10u, 1u);
    give_fixes(&bench, 2u);
    run_ticks(&bench, 560u, PLENTY);
    CHECK(bench.fired == (1u + 2u));
}

static void sunlit_seconds_add_up(void)
{
    ecl_eclipse eclipse;
    ecl_margins margins;
    double part[3];

    begin(2u);
    CHECK_STATUS(ecl_service_eclipse(service, 0u, &eclipse, &margins), ECL_OK);
    const double cut = eclipse.start + 10.0;
    CHECK_STATUS(ecl_service_sunlit(service, bench.clock, cut, &part[0]), ECL_OK);
    CHECK_STATUS(ecl_service_sunlit(service, cut, eclipse.end, &part[1]), ECL_OK);
    CHECK_STATUS(ecl_service_sunlit(service, bench.clock, eclipse.end, &part[2]), ECL_OK);
    CHECK_NEAR(part[0] + part[1], part[2], 1.0e-5);
    CHECK_NEAR(part[2], (eclipse.end - bench.clock) - eclipse.dark_equivalent_s, 1.0e-5);
    CHECK_STATUS(ecl_service_eclipse(service, 9u, &eclipse, &margins), ECL_ERROR_OUTSIDE_SCHEDULE);
}

static void a_burn_stays_planned_until_a_fix_follows_it(void)
{
    const ecl_elements elements = test_elements();
    const ecl_burn burns[2] = {{EPOCH + 100.0, {0.0, 0.0, 0.0}, ECL_FRAME_TNW},
                               {EPOCH + 9000.0, {0.0, 0.0, 0.0}, ECL_FRAME_TNW}};
    const ecl_dynamics *dynamics = &service->kept.mission.dynamics;

    begin(2u);
    CHECK_STATUS(ecl_service_elements(service, &elements), ECL_OK);
    CHECK_STATUS(ecl_service_burns(service, burns, 2u), ECL_OK);
    run_ticks(&bench, 9u, PLENTY);
    CHECK((ecl_service_burns(service, NULL, 0u) == ECL_OK) && (dynamics->burn_count == 1u));
    give_fixes(&bench, 1u);
    CHECK((ecl_service_burns(service, NULL, 0u) == ECL_OK) && (dynamics->burn_count == 0u));
    bench.clock += 11.0 * 86400.0;
    CHECK(reason_after(1u) == ECL_REASON_NO_ORBIT);
}

static void the_newer_of_elements_and_fixes_is_used(void)
{
    const ecl_burn burn = {EPOCH + 15.0, {0.0, 0.0, 0.0}, ECL_FRAME_TNW};
    uint8_t record[ECL_RECORD_SIZE];
    ecl_elements elements = test_elements();

    begin(0u);
    elements.epoch += 50.0;
    CHECK_STATUS(ecl_service_burns(service, &burn, 1u), ECL_OK);
    CHECK_STATUS(ecl_service_elements(service, &elements), ECL_OK);
    CHECK_STATUS(ecl_service_save(service, record, sizeof record), ECL_OK);
    begin(0u);
    CHECK_STATUS(ecl_service_restore(service, record, sizeof record), ECL_OK);
    give_fixes(&bench, 2u);
    CHECK(bench.report.source == ECL_FROM_ELEMENTS);
    give_fixes(&bench, 1u);
    CHECK(bench.report.source == ECL_FROM_FIXES);
}

static void a_fall_ends_the_schedule(void)
{
    const ecl_burn burn = {EPOCH + 3000.0, {-0.5, 0.0, 0.0}, ECL_FRAME_TNW};
    ecl_elements elements = test_elements();

    begin(2u);
    CHECK_STATUS(ecl_service_burns(service, &burn, 1u), ECL_OK);
    run_ticks(&bench, 1u, PLENTY);
    CHECK(bench.report.renewal == ECL_WARNING_REENTRY);
    CHECK((reason_after(500u) == ECL_REASON_NO_SCHEDULE) && noticed(ECL_NOTICE_RENEWAL_FAILED));

    begin(0u);
    elements.mean_motion = 16.5;
    elements.bstar = 0.01;
    CHECK_STATUS(ecl_service_elements(service, &elements), ECL_OK);
    run_ticks(&bench, 1u, PLENTY);
    CHECK(bench.report.renewal == ECL_WARNING_SAMPLES_END);
}

static void a_table_is_followed_as_far_as_it_is_sound(void)
{
    static table_copy states;
    ecl_sun sun;

    make_states(&states, 40u, 200.0, 3u);
    begin(1u);
    CHECK_STATUS(ecl_service_table(service, states.table), ECL_OK);
    CHECK_STATUS(ecl_service_vouch(service, 1.0), ECL_OK);
    CHECK((reason_after(1u) == ECL_REASON_CONFIRMED) && (bench.report.source == ECL_FROM_TABLE));
    CHECK_NEAR(forecast_now().outlook.horizon_s, (EPOCH + 400.0) - bench.clock, 1.0e-6);
    CHECK(reason_after(45u) == ECL_REASON_NO_SCHEDULE);
    CHECK(reason_after(20u) == ECL_REASON_CONFIRMED);

    states.bytes[40u + (72u * 30u)] ^= 1u;
    CHECK_STATUS(ecl_service_table(service, states.table), ECL_OK);
    CHECK(reason_after(1u) == ECL_REASON_CONFIRMED);
    CHECK_NEAR(forecast_now().outlook.horizon_s, (EPOCH + 5800.0) - bench.clock, 1.0e-6);

    /* Damage after the prediction leaves edges whose margins nothing bounds. */
    CHECK_STATUS(ecl_service_table(service, states.table), ECL_OK);
    while (bench.report.state != ECL_MEASURING) {
        run_ticks(&bench, 1u, 20u);
    }
    states.bytes[40u + (72u * 20u)] ^= 1u;
    while (!noticed(ECL_NOTICE_RENEWED) || (bench.report.state == ECL_MEASURING)) {
        run_ticks(&bench, 1u, 1u);
    }
    CHECK(forecast_now().exit_margin_s > 3600.0);
    CHECK(reason_after(300u) == ECL_REASON_OUTDATED);
    CHECK((bench.report.renewal == ECL_ERROR_TABLE_CHECKSUM) &&
          (ecl_service_sun(service, &sun) == ECL_ERROR_NO_ORBIT));
    give_fixes(&bench, 2u);
    CHECK(bench.report.source == ECL_FROM_FIXES);
}

static void a_table_gives_the_state_up_to_each_end_of_a_segment(void)
{
    static table_copy states;
    const double times[] = {10.0, 390.0, 400.5, 610.0, 990.0};
    ecl_state state;

    make_states(&states, 6u, 200.0, 3u);
    begin(0u);
    CHECK_STATUS(ecl_service_table(service, states.table), ECL_OK);
    for (size_t k = 0u; k < 5u; k++) {
        CHECK_STATUS(ecl_state_from_table(&service->kept.orbit, EPOCH + times[k], &state), ECL_OK);
        CHECK_NEAR(state.position[2], true_fix(state.time).state.position[2], 0.01);
    }
    /* A sample out of order is not interpolated through. */
    put_double(&states, 40u + (72u * 2u), EPOCH + 100.0);
    update_table_crcs(&states);
    CHECK_STATUS(ecl_state_from_table(&service->kept.orbit, EPOCH + 10.0, &state), ECL_OK);
    CHECK_NEAR(state.position[2], true_fix(state.time).state.position[2], 0.1);

    /* Fixes outrank it for a day, and it says nothing before its start. */
    put_double(&states, 40u + (72u * 5u), EPOCH + 1.0e5);
    update_table_crcs(&states);
    CHECK_STATUS(ecl_service_table(service, states.table), ECL_OK);
    bench.clock -= 100.0;
    CHECK(reason_after(1u) == ECL_REASON_NO_ORBIT);
    bench.clock += 100.0;
    run_ticks(&bench, 1u, 1u);
    give_fixes(&bench, 3u);
    bench.clock += 9.0e4;
    run_ticks(&bench, 1u, 1u);
    CHECK(bench.report.source == ECL_FROM_TABLE);
}

static void a_margin_is_bounded_by_a_graze_and_by_a_day(void)
{
    static ecl_gauge gauge;

    /* At this distance the path has turned away from the boundary, as in a graze. */
    mission.shadow_error_km = 1000.0;
    begin(2u);
    CHECK((forecast_now().exit_margin_s > 300.0) && (forecast_now().exit_margin_s < 900.0));
    ecl_gauge_start(&gauge, &service->kept.orbit);
    while (!ecl_gauge_work(&gauge, &service->kept, bench.clock)) {
    }
    CHECK(gauge.margin_s == 86400.0); /* No shadow is near, so this is no edge. */
}

static void a_long_renewal_gives_way_when_the_orbit_changes(void)
{
    mission.renewal_s = 60.0;
    begin(4u);
    give(0.0, 9.0);
    give(0.0, 9.0);
    while (bench.report.state != ECL_PREDICTING) {
        run_ticks(&bench, 1u, 50u);
    }
    CHECK(!service->scratch.renewal.is_stopgap);
    ecl_fix fix = true_fix(bench.clock);
    fix.state.position[2] += 9.0;
    CHECK_STATUS(ecl_service_fix(service, &fix), ECL_OK);
    run_ticks(&bench, 1u, 250u);
    CHECK(noticed(ECL_NOTICE_ORBIT_CHANGED) && service->scratch.renewal.is_stopgap);
}

static void built_in_models_stand_in_for_tables(void)
{
    static table_copy tables[2];
    ecl_sun sun;

    copy_table(&tables[0], mission.dynamics.earth.ephemeris);
    copy_table(&tables[1], mission.dynamics.gravity);
    begin(2u);
    const double wanted = forecast_now().outlook.to_entry_s + bench.clock;
    for (size_t k = 0u; k < 2u; k++) {
        CHECK_STATUS(ecl_service_table(service, tables[k].table), ECL_OK);
        tables[k].bytes[99] ^= 1u;
    }
    give_fixes(&bench, 1u);
    CHECK((bench.report.trust == ECL_TRUST_FULL) && (bench.report.renewal == ECL_WARNING_FALLBACK));
    CHECK_STATUS(bench.report.ephemeris_fault, ECL_ERROR_TABLE_CHECKSUM);
    CHECK_STATUS(bench.report.gravity_fault, ECL_ERROR_TABLE_CHECKSUM);
    CHECK_STATUS(ecl_service_sun(service, &sun), ECL_WARNING_FALLBACK);
    CHECK_NEAR(forecast_now().outlook.to_entry_s + bench.clock, wanted, 1.0);
}

static void each_damaged_part_is_repaired(void)
{
    ecl_sun sun;
    uint64_t *const checksums[] = {&service->kept.checksum,      &service->work.checksum,
                                   &service->published.checksum, &service->predictor.checksum,
                                   &service->filter.checksum,    &service->scratch.checksum};

    mission.renewal_s = 60.0;
    begin(3u);
    for (size_t k = 0u; k < 6u; k++) {
        while (bench.report.state != ECL_PREDICTING) {
            run_ticks(&bench, 1u, 100u);
        }
        (*checksums[k])++;
        CHECK((ecl_service_sun(service, &sun) == ECL_ERROR_MEMORY) == (k == 1u));
        CHECK_STATUS(ecl_service_sense(service, ECL_SEES_NOTHING), ECL_OK);
        run_ticks(&bench, 1u, 3u);
        give_fixes(&bench, 1u);
        CHECK(noticed(ECL_NOTICE_REPAIRED) && (bench.report.trust == ECL_TRUST_FULL));
    }
    const ecl_fix fix = true_fix(bench.clock);
    CHECK_STATUS(ecl_service_fix(service, &fix), ECL_OK);
    service->filter.checksum++;
    CHECK((reason_after(3u) == ECL_REASON_CONFIRMED) && noticed(ECL_NOTICE_REPAIRED));

    /* The next schedule, and then its margins, while the old one is still good. */
    for (size_t k = 0u; k < 2u; k++) {
        while ((bench.report.state != ECL_MEASURING) ||
               (service->scratch.renewal.edges_done < 2u)) {
            run_ticks(&bench, 1u, 15u);
        }
        const size_t half = (service->published.result.eclipses == bench.eclipses) ? 1u : 0u;
        bench.eclipses[half * (ECLIPSE_SLOTS / 2u)].end += (k == 0u) ? 1.0 : 0.0;
        bench.margins[half * (ECLIPSE_SLOTS / 2u)].end_s += (k == 1u) ? 1.0 : 0.0;
        CHECK((reason_after(2u) == ECL_REASON_CONFIRMED) && noticed(ECL_NOTICE_REPAIRED));
    }
}

static void a_tagged_fix_may_be_old_and_a_checked_one_is_enough(void)
{
    const ecl_fix fix = true_fix(EPOCH + 10.0);
    ecl_fix_tag tag = {EPOCH + 1.0e4, true};

    begin(0u);
    run_ticks(&bench, 300u, 1u);
    CHECK_STATUS(ecl_service_tagged_fix(service, &fix, &tag), ECL_ERROR_TIME_ORDER);
    tag.clock = fix.state.time + 2.0;
    CHECK_STATUS(ecl_service_tagged_fix(service, &fix, &tag), ECL_OK);
    CHECK(reason_after(3u) == ECL_REASON_CONFIRMED);
    CHECK_NEAR(bench.report.time, bench.clock - 2.0, 1.0e-6);
    CHECK_NEAR(bench.report.clock_error_s, 5.0 + (2.0e-5 * 3018.0), 1.0e-3);
}

static void new_settings_keep_the_time_and_a_new_centre_drops_the_orbit(void)
{
    const ecl_elements elements = test_elements();
    ecl_fix lunar = {{0.0, {2000.0, 0.0, 0.0}, {0.0, 1.6, 0.0}}, 0.1, 1.0e-4, ECL_AXES_MOON_ICRF};
    ecl_mission changed = test_mission();
    uint8_t record[ECL_RECORD_SIZE];

    begin(3u);
    lunar.state.time = bench.clock;
    CHECK_STATUS(ecl_service_fix(service, &lunar), ECL_ERROR_CENTRE);
    CHECK_STATUS(ecl_service_mission(service, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_mission(NULL, &changed), ECL_ERROR_ARGUMENT);
    changed.horizon_s = 0.0;
    CHECK_STATUS(ecl_service_mission(service, &changed), ECL_ERROR_OUT_OF_RANGE);
    changed.horizon_s = 20000.0;
    memset(&changed.dynamics.gravity, 0, sizeof changed.dynamics.gravity);
    changed.dynamics.earth.ephemeris = changed.dynamics.gravity;
    CHECK_STATUS(ecl_service_mission(service, &changed), ECL_OK);
    CHECK(reason_after(2u) == ECL_REASON_CONFIRMED);
    CHECK_NEAR(forecast_now().outlook.horizon_s, 20000.0, 1.0e-3);
    CHECK((bench.report.ephemeris_fault == ECL_OK) && (bench.report.gravity_fault == ECL_OK));

    CHECK_STATUS(ecl_service_elements(service, &elements), ECL_OK);
    CHECK_STATUS(ecl_service_save(service, record, sizeof record), ECL_OK);
    changed.dynamics.centre = ECL_MOON;
    CHECK_STATUS(ecl_service_mission(service, &changed), ECL_OK);
    CHECK((reason_after(1u) != ECL_REASON_CONFIRMED) && (bench.report.source == ECL_FROM_NOTHING));
    CHECK_STATUS(ecl_service_elements(service, &elements), ECL_ERROR_CENTRE);
    CHECK_STATUS(ecl_service_restore(service, record, sizeof record), ECL_ERROR_RECORD);
    const ecl_fix_tag tag = {bench.clock, true};
    lunar.state.time = bench.clock;
    CHECK_STATUS(ecl_service_tagged_fix(service, &lunar, &tag), ECL_OK);
    CHECK((reason_after(2u) == ECL_REASON_CONFIRMED) && (bench.report.source == ECL_FROM_FIXES));
}

static void a_fix_that_is_of_no_orbit_is_noticed(void)
{
    begin(2u);
    ecl_fix fix = true_fix(bench.clock);
    memset(fix.state.velocity, 0, sizeof fix.state.velocity);
    CHECK_STATUS(ecl_service_fix(service, &fix), ECL_OK);
    CHECK((reason_after(1u) == ECL_REASON_CONFIRMED) && noticed(ECL_NOTICE_FIX_REFUSED));
}

static void the_ground_can_set_the_time(void)
{
    begin(0u);
    CHECK_STATUS(ecl_service_set_time(service, NAN, 1.0), ECL_ERROR_OUTSIDE_WINDOW);
    CHECK_STATUS(ecl_service_set_time(service, 500.0, 1.0), ECL_OK);
    run_ticks(&bench, 1u, 1u);
    CHECK_NEAR(bench.report.time, bench.clock + 500.0, 1.0e-6);
}

void run_tests(void)
{
    mission = test_mission();
    a_tagged_fix_may_be_old_and_a_checked_one_is_enough();
    new_settings_keep_the_time_and_a_new_centre_drops_the_orbit();
    a_fix_that_is_of_no_orbit_is_noticed();
    the_ground_can_set_the_time();
    the_states_follow_in_order();
    suspects_withdraw_trust_and_then_take_over();
    only_a_believed_fix_sets_the_time();
    work_for_a_wrong_time_is_given_up();
    work_from_an_old_fix_gives_way_to_a_new_one();
    the_sensor_withdraws_trust_and_a_night_restores_it();
    a_trigger_fires_once_for_each_eclipse();
    sunlit_seconds_add_up();
    a_burn_stays_planned_until_a_fix_follows_it();
    the_newer_of_elements_and_fixes_is_used();
    a_fall_ends_the_schedule();
    a_table_is_followed_as_far_as_it_is_sound();
    a_table_gives_the_state_up_to_each_end_of_a_segment();
    a_margin_is_bounded_by_a_graze_and_by_a_day();
    a_long_renewal_gives_way_when_the_orbit_changes();
    built_in_models_stand_in_for_tables();
    each_damaged_part_is_repaired();
}
