/* Damage of more than one bit: pairs, bursts, and slots that change places. */
#include "harness.h"

#define MOST_BYTES (sizeof(ecl_predictor) + sizeof(ecl_schedule))

static test_bench bench;

/* The bytes that one check guards, in the order in which they lie. */
static uint8_t *guarded[MOST_BYTES];
static size_t byte_count;

static void guard(const void *place, size_t size)
{
    const size_t offset = (size_t)((const uint8_t *)place - (const uint8_t *)&bench);

    for (size_t k = 0u; k < size; k++) {
        guarded[byte_count++] = (uint8_t *)&bench + offset + k;
    }
}

static void flip(size_t bit)
{
    *guarded[bit / 8u] ^= (uint8_t)(1u << (bit % 8u));
}

static bool predictor_is_refused(void)
{
    return ecl_step(&bench.predictor, 1u, NULL, &bench.progress) == ECL_ERROR_MEMORY;
}

static bool schedule_is_refused(void)
{
    ecl_result result;

    return ecl_read_schedule(&bench.schedule, &result) == ECL_ERROR_MEMORY;
}

/* Every pair whose distance is a multiple of `stride`. */
static void each_pair_is_found(bool (*is_refused)(void), size_t first_bits, size_t stride)
{
    for (size_t first = 0u; first < first_bits; first++) {
        flip(first);
        for (size_t second = first + stride; second < (8u * byte_count); second += stride) {
            flip(second);
            CHECK(is_refused());
            flip(second);
        }
        flip(first);
    }
}

/* `order` is 0, or 7 to count each byte from its top bit, or 24 or 31 to turn each word round. */
static void flip_burst(size_t first, uint32_t pattern, size_t order)
{
    for (size_t k = 0u; (k < 32u) && ((first + k) < (8u * byte_count)); k++) {
        if (((pattern >> k) & 1u) != 0u) {
            flip((first + k) ^ order);
        }
    }
}

/* From every bit: a solid burst, and scattered ones. */
static void bursts_are_found(bool (*is_refused)(void))
{
    static const size_t orders[] = {0u, 7u, 24u, 31u};
    uint32_t noise = 1u;

    for (size_t first = 0u; first < (8u * byte_count); first++) {
        for (size_t k = 0u; k < 4u; k++) {
            noise = (noise * 1664525u) + 1013904223u;
            const uint32_t pattern = (k == (first % 4u)) ? UINT32_MAX : (noise | 1u);
            flip_burst(first, pattern, orders[k]);
            CHECK(is_refused());
            flip_burst(first, pattern, orders[k]);
        }
    }
}

static void swap(void *a, void *b, size_t size)
{
    uint8_t held[sizeof(ecl_eclipse) + sizeof(ecl_event)];

    memcpy(held, a, size);
    memcpy(a, b, size);
    memcpy(b, held, size);
}

static void swapped_slots_are_found(void *slots, size_t size, uint32_t count)
{
    uint8_t *bytes = slots;

    CHECK(count > 2u);
    for (size_t a = 0u; a < count; a++) {
        for (size_t b = 0u; b < a; b++) {
            swap(&bytes[a * size], &bytes[b * size], size);
            CHECK(schedule_is_refused());
            swap(&bytes[a * size], &bytes[b * size], size);
        }
    }
}

void run_tests(void)
{
    ecl_request request = low_orbit(ECL_MOTION_KEPLER, 24.0);

    predict(&bench, &request, NULL);
    swapped_slots_are_found(bench.events, sizeof(ecl_event), bench.result.event_count);
    swapped_slots_are_found(bench.eclipses, sizeof(ecl_eclipse), bench.result.eclipse_count);
    CHECK(!schedule_is_refused());

    request = low_orbit(ECL_MOTION_KEPLER, 2.5);
    predict(&bench, &request, NULL);
    CHECK(bench.result.eclipse_count == 2u);
    guard(&bench.schedule, sizeof bench.schedule);
    guard(bench.result.events, bench.result.event_count * sizeof(ecl_event));
    guard(bench.result.eclipses, bench.result.eclipse_count * sizeof(ecl_eclipse));
    each_pair_is_found(schedule_is_refused, 8u * byte_count, 1u);
    bursts_are_found(schedule_is_refused);
    CHECK(!schedule_is_refused());

    /* It has too many pairs to try. The nearest to cancelling are the same bit of two words. */
    request.burn_count = ECL_MAX_BURNS; /* Those that are not in use are not guarded. */
    for (uint32_t k = 0u; k < ECL_MAX_BURNS; k++) {
        request.burns[k].time = request.stop;
    }
    CHECK_STATUS(predict(&bench, &request, NULL), ECL_OK);
    byte_count = 0u;
    guard(&bench.predictor, sizeof bench.predictor);
    each_pair_is_found(predictor_is_refused, 64u, 32u);
    bursts_are_found(predictor_is_refused);
    CHECK(!predictor_is_refused());
}
