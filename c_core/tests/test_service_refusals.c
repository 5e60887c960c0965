/* What the service refuses, and that a refusal changes nothing. */
#include "ecl_table.h"
#include "mission_bench.h"

static mission_bench bench;
static ecl_service *const service = &bench.service;

#define REFUSES_MISSION(change, wanted)                                                            \
    do {                                                                                           \
        ecl_mission mission = test_mission();                                                      \
        ecl_storage storage = storage_of(&bench);                                                  \
        mission.trigger_count = 2u;                                                                \
        change;                                                                                    \
        CHECK_STATUS(ecl_service_init(service, &mission, &storage), wanted);                       \
        CHECK_STATUS(ecl_service_tick(service, EPOCH, 1u, &bench.report), ECL_ERROR_MEMORY);       \
    } while (false)

static void a_mission_must_be_possible(void)
{
    REFUSES_MISSION(storage.margins = NULL, ECL_ERROR_ARGUMENT);
    REFUSES_MISSION(storage.event_slots = 1u, ECL_ERROR_ARGUMENT);
    REFUSES_MISSION(mission.shadow = (ecl_shadow_model)4, ECL_ERROR_ARGUMENT);
    REFUSES_MISSION(memset(&mission.window, 0, sizeof mission.window), ECL_ERROR_SPAN);
    REFUSES_MISSION(mission.dynamics.earth.leap_seconds = 18, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.dynamics.burn_count = 99u, ECL_ERROR_BURNS);
    REFUSES_MISSION(mission.dynamics.centre = (ecl_body)2, ECL_ERROR_CENTRE);
    REFUSES_MISSION(mission.dynamics.model_error_km_s2 = -1.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.threshold = -0.1, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.threshold = 1.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.horizon_s = 0.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.renewal_s = NAN, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.cycle_s = 0.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.clock_drift = 20.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.fix_delay_s = 2.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.shadow_error_km = -1.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.table_error_km = -1.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.widest_margin_s = 0.0, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.trigger_count = ECL_MAX_TRIGGERS + 1u, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.triggers[0].kind = (ecl_trigger_kind)2, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.triggers[0].lead_s = 1.0e6, ECL_ERROR_OUT_OF_RANGE);
    REFUSES_MISSION(mission.triggers[1].least_duration_s = NAN, ECL_ERROR_OUT_OF_RANGE);
}

/* Every call that takes a service, with all its other arguments sound. */
static void check_every_call(ecl_service *which, ecl_status wanted)
{
    const ecl_fix fix = true_fix(EPOCH);
    const ecl_elements elements = test_elements();
    uint8_t record[ECL_RECORD_SIZE] = {0u};
    ecl_forecast forecast;
    ecl_eclipse eclipse;
    ecl_margins margins;
    ecl_sun sun;
    double seconds;

    CHECK_STATUS(ecl_service_tick(which, EPOCH, 1u, &bench.report), wanted);
    CHECK(bench.report.trust == ECL_TRUST_NONE);
    CHECK_STATUS(ecl_service_fix(which, &fix), wanted);
    CHECK_STATUS(ecl_service_elements(which, &elements), wanted);
    CHECK_STATUS(ecl_service_table(which, test_mission().dynamics.gravity), wanted);
    CHECK_STATUS(ecl_service_burns(which, NULL, 0u), wanted);
    CHECK_STATUS(ecl_service_sense(which, ECL_SEES_SUN), wanted);
    CHECK_STATUS(ecl_service_vouch(which, 1.0), wanted);
    CHECK_STATUS(ecl_service_forecast(which, &forecast), wanted);
    CHECK_STATUS(ecl_service_eclipse(which, 0u, &eclipse, &margins), wanted);
    CHECK_STATUS(ecl_service_sun(which, &sun), wanted);
    CHECK_STATUS(ecl_service_sunlit(which, EPOCH, EPOCH, &seconds), wanted);
    CHECK_STATUS(ecl_service_save(which, record, sizeof record), wanted);
    CHECK_STATUS(ecl_service_restore(which, record, sizeof record), wanted);
}

static void the_service_needs_its_arguments(void)
{
    const ecl_mission mission = test_mission();
    const ecl_storage storage = storage_of(&bench);
    const ecl_fix fix = true_fix(EPOCH);
    uint8_t record[ECL_RECORD_SIZE];
    ecl_eclipse eclipse;
    ecl_margins margins;

    CHECK_STATUS(ecl_mission_defaults(NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_init(NULL, &mission, &storage), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_init(service, NULL, &storage), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_init(service, &mission, NULL), ECL_ERROR_ARGUMENT);
    check_every_call(NULL, ECL_ERROR_ARGUMENT);
    check_every_call(service, ECL_ERROR_MEMORY);

    CHECK_STATUS(ecl_service_init(service, &mission, &storage), ECL_OK);
    CHECK_STATUS(ecl_service_fix(service, &fix), ECL_ERROR_BUSY);
    CHECK_STATUS(ecl_service_vouch(service, 1.0), ECL_ERROR_OUTSIDE_WINDOW);
    CHECK_STATUS(ecl_service_tick(service, EPOCH, 1u, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_tick(service, EPOCH, 0u, &bench.report), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_tick(service, EPOCH, UINT32_MAX, &bench.report), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_tick(service, NAN, 1u, &bench.report), ECL_ERROR_NOT_FINITE);
    CHECK_STATUS(ecl_service_tick(service, 1.0e11, 1u, &bench.report), ECL_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(ecl_service_fix(service, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_elements(service, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_burns(service, NULL, 1u), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_sense(service, (ecl_sighting)3), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_forecast(service, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_eclipse(service, 0u, NULL, &margins), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_eclipse(service, 0u, &eclipse, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_sun(service, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_sunlit(service, EPOCH, EPOCH, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_save(service, NULL, sizeof record), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_save(service, record, sizeof record - 1u), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_service_restore(service, NULL, sizeof record), ECL_ERROR_ARGUMENT);
}

static ecl_service before;

#define CHANGES_NOTHING(call, wanted)                                                              \
    do {                                                                                           \
        memcpy(&before, service, sizeof before);                                                   \
        CHECK_STATUS(call, wanted);                                                                \
        CHECK(memcmp(&before, service, sizeof before) == 0);                                       \
    } while (false)

static void a_refused_uplink_changes_nothing(void)
{
    const ecl_mission mission = test_mission();
    ecl_elements elements = test_elements();
    ecl_burn burns[ECL_MAX_PLANNED_BURNS + 1u];
    ecl_fix fix = true_fix(EPOCH);
    table_copy copy;
    double seconds;

    boot(&bench, &mission);
    give_fixes(&bench, 2u);
    fix.state.time += 1.0e9;
    CHANGES_NOTHING(ecl_service_fix(service, &fix), ECL_ERROR_OUTSIDE_WINDOW);
    elements.epoch += 1.0e9;
    CHANGES_NOTHING(ecl_service_elements(service, &elements), ECL_ERROR_OUTSIDE_WINDOW);
    elements.mean_motion = 2.0;
    CHANGES_NOTHING(ecl_service_elements(service, &elements), ECL_ERROR_DEEP_SPACE);
    CHANGES_NOTHING(ecl_service_vouch(service, -1.0), ECL_ERROR_OUT_OF_RANGE);
    CHANGES_NOTHING(ecl_service_vouch(service, 61.0), ECL_ERROR_OUT_OF_RANGE);
    CHANGES_NOTHING(ecl_service_sunlit(service, NAN, EPOCH, &seconds), ECL_ERROR_SPAN);
    CHANGES_NOTHING(ecl_service_sunlit(service, 0.0, EPOCH, &seconds), ECL_ERROR_OUTSIDE_SCHEDULE);
    CHANGES_NOTHING(ecl_service_sunlit(service, EPOCH + 99.0, 1.0e9, &seconds),
                    ECL_ERROR_OUTSIDE_SCHEDULE);

    for (uint32_t k = 0u; k <= ECL_MAX_PLANNED_BURNS; k++) {
        burns[k] = (ecl_burn){EPOCH + 1000.0, {0.0, 0.0, 0.0}, ECL_FRAME_ICRF};
    }
    CHANGES_NOTHING(ecl_service_burns(service, burns, ECL_MAX_PLANNED_BURNS + 1u), ECL_ERROR_BURNS);
    burns[1].time -= 1.0;
    CHANGES_NOTHING(ecl_service_burns(service, burns, 2u), ECL_ERROR_BURNS);
    burns[0].time = EPOCH;
    CHANGES_NOTHING(ecl_service_burns(service, burns, 1u), ECL_ERROR_BURNS);

    CHANGES_NOTHING(ecl_service_table(service, (ecl_table){NULL, 0u}), ECL_ERROR_TABLE_FORMAT);
    copy_table(&copy, mission.dynamics.gravity);
    copy.bytes[99] ^= 1u;
    CHANGES_NOTHING(ecl_service_table(service, copy.table), ECL_ERROR_TABLE_CHECKSUM);
    put_unsigned(&copy, 32u, 2u, ECL_MOON);
    update_table_crcs(&copy);
    CHANGES_NOTHING(ecl_service_table(service, copy.table), ECL_ERROR_TABLE_CONTENT);
    make_states(&copy, 1u, 60.0, 0u);
    CHANGES_NOTHING(ecl_service_table(service, copy.table), ECL_ERROR_TIME_ORDER);
    copy.bytes[50] ^= 1u;
    CHANGES_NOTHING(ecl_service_table(service, copy.table), ECL_ERROR_TABLE_CHECKSUM);
    put_double(&copy, 40u, 1.0);
    update_table_crcs(&copy);
    CHANGES_NOTHING(ecl_service_table(service, copy.table), ECL_ERROR_OUTSIDE_WINDOW);
}

/* Puts a number at a place in the record, and makes its CRC right again. */
static void forge(table_copy *record, size_t index, double value)
{
    put_double(record, 8u + (8u * index), value);
    put_unsigned(record, ECL_RECORD_SIZE - 4u, 4u,
                 ecl_crc32(record->bytes, ECL_RECORD_SIZE - 4u, 0u));
}

static void a_record_is_taken_whole_or_not_at_all(void)
{
    /* The offset, the suspects twice, a velocity, the mean motion, and a burn's size. */
    static const struct {
        size_t index;
        double value;
    } forgeries[] = {{0u, 1.0e20}, {1u, -1.0}, {1u, 3.0},  {7u, 99.0},
                     {11u, 0.0},   {44u, 0.0}, {53u, 99.0}};
    const ecl_mission mission = test_mission();
    const ecl_elements elements = test_elements();
    const ecl_burn burn = {EPOCH + 5000.0, {0.001, 0.0, 0.0}, ECL_FRAME_TNW};
    uint8_t saved[ECL_RECORD_SIZE];
    table_copy record;

    boot(&bench, &mission);
    give_fixes(&bench, 2u);
    CHECK_STATUS(ecl_service_elements(service, &elements), ECL_OK);
    CHECK_STATUS(ecl_service_burns(service, &burn, 1u), ECL_OK);
    CHECK_STATUS(ecl_service_save(service, saved, sizeof saved), ECL_OK);
    boot(&bench, &mission);
    for (size_t bit = 0u; bit < (8u * sizeof saved); bit += 3u) {
        memcpy(record.bytes, saved, sizeof saved);
        record.bytes[bit / 8u] ^= (uint8_t)(1u << (bit % 8u));
        CHANGES_NOTHING(ecl_service_restore(service, record.bytes, sizeof saved), ECL_ERROR_RECORD);
    }
    for (size_t k = 0u; k < (sizeof forgeries / sizeof forgeries[0]); k++) {
        memcpy(record.bytes, saved, sizeof saved);
        forge(&record, forgeries[k].index, forgeries[k].value);
        CHANGES_NOTHING(ecl_service_restore(service, record.bytes, sizeof saved), ECL_ERROR_RECORD);
    }
    CHECK_STATUS(ecl_service_restore(service, saved, sizeof saved), ECL_OK);
    CHECK_STATUS(ecl_service_save(service, record.bytes, sizeof saved), ECL_OK);
    CHECK(memcmp(record.bytes, saved, sizeof saved) == 0);
}

void run_tests(void)
{
    a_mission_must_be_possible();
    the_service_needs_its_arguments();
    a_refused_uplink_changes_nothing();
    a_record_is_taken_whole_or_not_at_all();
}
