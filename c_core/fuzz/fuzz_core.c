/*
 * A libFuzzer target for every entry point. The input is a list of changes to a good request, its
 * tables and its samples, so that most inputs get past the first check.
 */
#include <stdlib.h>

#include "harness.h"

#define SAMPLES 24u
#define CHANGE_SIZE 11u
#define REQUIRE(condition) ((condition) ? (void)0 : abort())

static test_bench bench;
static table_copy tables[2];
static struct {
    double numbers[12];
    ecl_burn burns[2];
    ecl_state states[SAMPLES];
    uint32_t choices[6];
} input;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A change is a place, an offset, and eight bytes to mix in there. */
static void change(const uint8_t *data)
{
    uint8_t *places[] = {(uint8_t *)&input, tables[0].bytes, tables[1].bytes};
    const size_t sizes[] = {sizeof input, tables[0].table.size, tables[1].table.size};
    const size_t place = data[0] % 3u;
    const size_t at = 4u * ((data[1] + (256u * (size_t)data[2])) % ((sizes[place] / 4u) - 1u));

    for (size_t k = 0u; k < 8u; k++) {
        places[place][at + k] ^= data[3u + k];
    }
}

static ecl_request request_from(const uint8_t *data, size_t size)
{
    ecl_request request = low_orbit(ECL_MOTION_FULL, 2.0);
    double *numbers[] = {&request.start,    &request.stop,       &request.atmosphere_km,
                         &request.step_s,   &request.drag_m2_kg, &request.radiation_m2_kg,
                         &request.threshold};

    memset(&input, 0, sizeof input);
    copy_table(&tables[0], request.ephemeris);
    copy_table(&tables[1], request.gravity);
    input.numbers[0] = request.start;
    input.numbers[1] = request.stop;
    input.numbers[6] = ((data[0] & 4u) != 0u) ? 0.5 : 0.0;
    input.choices[3] = ((data[0] & 8u) != 0u) ? ECL_SHADOW_REAL : ECL_SHADOW_ELLIPSOID;
    input.burns[0].time = input.burns[1].time = EPOCH + 999.0;
    for (uint32_t k = 0u; k < SAMPLES; k++) {
        input.states[k] = circular_state(7000.0, EPOCH + (330.0 * k));
    }
    for (size_t at = 1u; (at + CHANGE_SIZE) <= size; at += CHANGE_SIZE) {
        change(&data[at]);
    }
    for (size_t k = 0u; k < (sizeof numbers / sizeof numbers[0]); k++) {
        *numbers[k] = input.numbers[k];
    }
    request.state = input.states[0];
    memcpy(request.burns, input.burns, sizeof input.burns);
    request.burn_count = input.choices[0];
    request.centre = (ecl_body)input.choices[1];
    request.motion = (ecl_motion)input.choices[2];
    request.shadow = (ecl_shadow_model)input.choices[3];
    request.sample_count = SAMPLES;
    request.slice_limit = 1500u;
    request.require_ephemeris = (data[0] & 1u) != 0u;
    request.require_gravity = (data[0] & 16u) != 0u;
    if ((data[0] & 2u) == 0u) {
        update_table_crcs(&tables[0]);
        update_table_crcs(&tables[1]);
    }
    request.ephemeris = tables[0].table;
    request.gravity = tables[1].table;
    return request;
}

static void check_result(const ecl_result *result)
{
    for (uint32_t k = 0u; k < result->event_count; k++) {
        const ecl_event *event = &result->events[k];
        REQUIRE((result->start <= event->start) && (event->start <= event->end) &&
                (event->end <= result->complete_until));
        REQUIRE((k == 0u) || (result->events[k - 1u].start <= event->start));
    }
    for (uint32_t k = 0u; k < result->eclipse_count; k++) {
        const ecl_eclipse *eclipse = &result->eclipses[k];
        REQUIRE((eclipse->min_illumination >= 0.0) && (eclipse->min_illumination <= 1.0));
        REQUIRE((eclipse->dark_equivalent_s >= 0.0) &&
                (eclipse->dark_equivalent_s <= (eclipse->end - eclipse->start)));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ecl_sample samples[SAMPLES];
    ecl_point point;
    ecl_exchange exchange = {samples, SAMPLES, 0u, &point, 1u, 0u};
    ecl_outlook outlook;
    uint32_t remaining;
    double fraction;
    ecl_table_header header;

    ecl_check_table((ecl_table){data, size});
    ecl_read_table_header((ecl_table){data, size}, &header);
    ecl_read_samples((ecl_table){data, size}, ECL_EARTH, 0u, samples, SAMPLES, &remaining);
    if (size == 0u) {
        return 0;
    }
    const ecl_request request = request_from(data, size);
    ecl_check_table(request.ephemeris);
    ecl_check_table(request.gravity);
    ecl_read_table_header(request.ephemeris, &header);
    ecl_read_table_header(request.gravity, &header);
    ecl_read_samples(request.gravity, ECL_EARTH, input.choices[4], samples, SAMPLES, &remaining);
    for (uint32_t k = 0u; k < SAMPLES; k++) {
        samples[k] = (ecl_sample){input.states[k], ((input.choices[5] >> k) & 1u) != 0u};
    }
    point.state.time = request.start + input.numbers[6];
    if (predict(&bench, &request, &exchange) >= ECL_OK) {
        REQUIRE((bench.progress.activity == ECL_FINISHED) && (bench.progress.slices <= 1500u));
        REQUIRE((exchange.points_filled == 0u) ||
                ((point.illumination >= 0.0) && (point.illumination <= 1.0)));
        check_result(&bench.result);
    }
    ecl_look_ahead(&bench.schedule, request.start + input.numbers[7], &outlook);
    REQUIRE((outlook.to_entry_s >= 0.0) && (outlook.to_exit_s >= 0.0));
    ecl_illumination(&request, request.start, request.state.position, &fraction);
    REQUIRE((fraction >= 0.0) && (fraction <= 1.0));
    return 0;
}
