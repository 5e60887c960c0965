/* Each single bit of all that the core relies on is flipped, in turn, between two calls. */
#include "harness.h"

typedef struct {
    test_bench bench;
    table_copy ephemeris;
    table_copy gravity;
} memory;

static memory live;
static memory before;
static test_bench older;
static test_bench wanted;
static unsigned long noticed;
static unsigned long unchanged;

static bool is_flagged_and_close(const ecl_result *found)
{
    bool is_close = (found->status == ECL_WARNING_FALLBACK) &&
                    ((found->ephemeris_fault < ECL_OK) || (found->gravity_fault < ECL_OK)) &&
                    (found->event_count == wanted.result.event_count);

    for (uint32_t k = 0u; is_close && (k < found->event_count); k++) {
        is_close = fabs(found->events[k].end - wanted.result.events[k].end) < 0.2;
    }
    return is_close;
}

static void flip_each_bit(void *place, size_t size)
{
    for (size_t bit = 0u; bit < (8u * size); bit++) {
        ecl_result kept;
        memcpy(&live, &before, sizeof live);
        ((uint8_t *)place)[bit / 8u] ^= (uint8_t)(1u << (bit % 8u));

        const bool was_sound = ecl_read_schedule(&live.bench.schedule, &kept) >= ECL_OK;
        CHECK(!was_sound || same_schedule(&kept, &older.result));
        const ecl_status status = finish(&live.bench, 1000u, NULL);
        const ecl_result *found = &live.bench.result;
        CHECK(!was_sound || (found->status >= ECL_OK));
        if ((found->status < ECL_OK) || is_flagged_and_close(found)) {
            noticed++;
        } else if (status < ECL_OK) {
            CHECK(same_schedule(found, &older.result));
            noticed++;
        } else {
            CHECK(same_schedule(found, &wanted.result));
            unchanged++;
        }
    }
}

/* Leaves one schedule published, and the next prediction `slices` along, or in the umbra. */
static void prepare(uint32_t slices, bool require_ephemeris)
{
    const ecl_request first = low_orbit(ECL_MOTION_KEPLER, 1.5);
    ecl_request second = low_orbit(ECL_MOTION_FULL, 1.3);

    copy_table(&live.ephemeris, second.ephemeris);
    copy_table(&live.gravity, second.gravity);
    second.ephemeris = live.ephemeris.table;
    second.gravity = live.gravity.table;
    second.require_ephemeris = require_ephemeris;
    second.burn_count = 1u;
    second.burns[0] = (ecl_burn){EPOCH + 4000.0, {0.0, 0.001, 0.0}, ECL_FRAME_RTN};
    CHECK_STATUS(predict(&older, &first, NULL), ECL_OK);
    CHECK_STATUS(predict(&wanted, &second, NULL), ECL_OK);
    predict(&live.bench, &first, NULL);
    ecl_init(&live.bench.predictor, &second, &live.bench.schedule, &live.bench.plan);
    const ecl_event *phase = &live.bench.predictor.recorder.event[ECL_EARTH];
    for (uint32_t k = 0u; (k < slices) && (phase->kind != ECL_UMBRA); k++) {
        ecl_step(&live.bench.predictor, 1u, NULL, &live.bench.progress);
        CHECK(live.bench.progress.activity == ECL_WORKING);
    }
    memcpy(&before, &live, sizeof live);
}

void run_tests(void)
{
    /* Before the first slice, part way through reading the ephemeris, and in the umbra. */
    const uint32_t moments[] = {0u, 2u, 1000u};

    for (size_t k = 0u; k < 3u; k++) {
        prepare(moments[k], k != 1u);
        flip_each_bit(&live.bench.predictor, sizeof(ecl_predictor));
        flip_each_bit(&live.bench.schedule, sizeof(ecl_schedule));
        for (size_t half = 0u; half < 2u; half++) {
            flip_each_bit(&live.bench.events[half * SLOTS / 2u], 4u * sizeof(ecl_event));
            flip_each_bit(&live.bench.eclipses[half * SLOTS / 2u], 2u * sizeof(ecl_eclipse));
        }
        flip_each_bit(live.ephemeris.bytes, live.ephemeris.table.size);
        flip_each_bit(live.gravity.bytes, live.gravity.table.size);
    }
    CHECK((noticed > 100000u) && (unchanged > 0u));
}
