/*
 * A libFuzzer target for navigation and the service. The input is a list of calls, each with a
 * change to what would have been a good argument, so that most get past the first check.
 */
#include <stdlib.h>

#include "ecl_table.h"
#include "mission_bench.h"

#define CALL_SIZE 11u
#define MOST_CALLS 24u
#define FIXES 8u
#define REQUIRE(condition) ((condition) ? (void)0 : abort())

static mission_bench bench;
static ecl_service *const service = &bench.service;
static ecl_fix fixes[FIXES];
static table_copy good_states;
static table_copy states;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A call is its kind, the index of a word, a count, and eight bytes to mix in at that word. */
static void change(void *argument, size_t size, const uint8_t *call)
{
    uint8_t *word = &((uint8_t *)argument)[8u * (call[1] % (size / 8u))];

    for (size_t k = 0u; k < 8u; k++) {
        word[k] ^= call[3u + k];
    }
}

static void check_answers(void)
{
    ecl_forecast ahead;
    ecl_sun sun;
    double seconds;

    if (ecl_service_forecast(service, &ahead) >= ECL_OK) {
        const double to = bench.report.time + (0.5 * ahead.outlook.horizon_s);
        REQUIRE((ahead.entry_margin_s >= 0.0) && (ahead.exit_margin_s >= 0.0));
        REQUIRE(ecl_service_sunlit(service, bench.report.time, to, &seconds) >= ECL_OK);
        REQUIRE((seconds >= 0.0) && (seconds <= ahead.outlook.horizon_s));
    } else {
        REQUIRE(bench.report.trust == ECL_TRUST_NONE);
    }
    if (ecl_service_sun(service, &sun) >= ECL_OK) {
        REQUIRE((fabs(sun.beta_rad) < 1.6) && (sun.sunlight >= 0.0) && (sun.sunlight <= 1.0));
    }
}

static void tick(const uint8_t *call)
{
    double clock = bench.clock + 10.0;

    if (call[1] == 0u) {
        change(&clock, sizeof clock, call);
    }
    if (ecl_service_tick(service, clock, 1u + (2u * call[2]), &bench.report) == ECL_OK) {
        bench.clock = clock;
        REQUIRE((bench.report.notices & ECL_NOTICE_REPAIRED) == 0u);
        check_answers();
    }
    (void)ecl_service_sense(service, (ecl_sighting)(call[2] % 3u));
}

static void give_fix(const uint8_t *call)
{
    ecl_fix fix = fixes[call[2] % FIXES];

    change(&fix, offsetof(ecl_fix, axes), call);
    fix.axes = (call[2] < 224u) ? ECL_AXES_ICRF : ECL_AXES_EARTH_FIXED;
    (void)ecl_service_fix(service, &fix);
    run_ticks(&bench, 3u, 100u);
}

static void give_elements(const uint8_t *call)
{
    char lines[2][72] = {"1 99999U 26001A   26223.75000000  .00002000  00000-0  15000-3 0  999",
                         "2 99999  97.5500 150.0000 0012000  80.0000   0.0000 15.10000000  100"};
    ecl_elements elements = test_elements();

    change(lines, sizeof lines, call);
    for (size_t k = 0u; k < 2u; k++) {
        unsigned sum = 0u;
        for (size_t at = 0u; at < 68u; at++) {
            const char c = lines[k][at];
            sum += ((c >= '0') && (c <= '9')) ? (unsigned)(c - '0') : (c == '-');
        }
        lines[k][68] = (char)('0' + (sum % 10u));
    }
    if ((call[2] < 128u) || (ecl_read_tle(lines[0], lines[1], 37, &elements) != ECL_OK)) {
        change(&elements, sizeof elements, call);
    }
    (void)ecl_service_elements(service, &elements);
}

static void give_burn(const uint8_t *call)
{
    ecl_burn burn = {bench.clock + call[2], {0.001, 0.0, 0.0}, (ecl_burn_frame)(call[2] % 3u)};

    change(&burn, offsetof(ecl_burn, frame), call);
    (void)ecl_service_burns(service, &burn, 1u);
}

static void give_states(const uint8_t *call)
{
    copy_table(&states, good_states.table);
    change(&states.bytes[40], states.table.size - 40u, call);
    update_table_crcs(&states);
    (void)ecl_service_table(service, states.table);
}

static void give_record(const uint8_t *call)
{
    table_copy record;

    REQUIRE(ecl_service_save(service, record.bytes, ECL_RECORD_SIZE) == ECL_OK);
    change(record.bytes, ECL_RECORD_SIZE - 4u, call);
    put_unsigned(&record, ECL_RECORD_SIZE - 4u, 4u,
                 ecl_crc32(record.bytes, ECL_RECORD_SIZE - 4u, 0u));
    (void)ecl_service_restore(service, record.bytes, ECL_RECORD_SIZE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static void (*const calls[])(const uint8_t *) = {
        tick, tick, give_fix, give_elements, give_burn, give_states, give_record};
    ecl_mission mission = test_mission();

    if (good_states.table.size == 0u) {
        make_states(&good_states, 20u, 200.0, 9u);
        for (uint32_t k = 0u; k < FIXES; k++) {
            fixes[k] = true_fix(EPOCH + (30.0 * k));
        }
    }
    mission.horizon_s = 3600.0;
    mission.triggers[mission.trigger_count++] = (ecl_trigger){ECL_BEFORE_ENTRY, 3000.0, 0.0};
    boot(&bench, &mission);
    for (size_t k = 0u; (k < MOST_CALLS) && (((k + 1u) * CALL_SIZE) <= size); k++) {
        calls[data[k * CALL_SIZE] % (sizeof calls / sizeof calls[0])](&data[k * CALL_SIZE]);
    }
    return 0;
}
