#include "harness.h"

#include <stdio.h>

#include "ecl_constants.h"
#include "ecl_table.h"

#define HEADER_SIZE 40u

extern const uint8_t ephemeris_table[], gravity_table[];
extern const size_t ephemeris_table_size, gravity_table_size;

static unsigned long checks;
static unsigned long failures;

void check(bool holds, const char *text, const char *file, int line)
{
    checks++;
    if (!holds && (failures++ < 20u)) {
        printf("%s:%d: failed: %s\n", file, line, text);
    }
}

void check_status(ecl_status status, ecl_status wanted, const char *file, int line)
{
    char text[256];

    snprintf(text, sizeof text, "wanted \"%s\", got \"%s\"", ecl_status_text(wanted),
             ecl_status_text(status));
    check(status == wanted, text, file, line);
}

int report_checks(void)
{
    printf("%lu of %lu checks failed\n", failures, checks);
    return (failures > 0u) || (checks == 0u);
}

ecl_request low_orbit(ecl_motion motion, double hours)
{
    ecl_request request = {0};

    request.start = EPOCH;
    request.stop = EPOCH + (3600.0 * hours);
    request.motion = motion;
    request.state = (ecl_state){EPOCH, {-6278.932, 2927.915, 0.0}, {0.423969, 0.909205, 7.51856}};
    request.ephemeris = (ecl_table){ephemeris_table, ephemeris_table_size};
    request.require_ephemeris = true;
    request.gravity = (ecl_table){gravity_table, gravity_table_size};
    return request;
}

ecl_state circular_state(double radius, double time)
{
    const double speed = sqrt(ECL_EARTH_GM / radius);
    const double angle = 2.0 + ((time - EPOCH) * speed / radius);

    return (ecl_state){time,
                       {radius * cos(angle), radius * sin(angle), 0.0},
                       {-speed * sin(angle), speed * cos(angle), 0.0}};
}

void clear_bench(test_bench *bench)
{
    memset(bench, 0, sizeof *bench);
    CHECK_STATUS(ecl_schedule_init(&bench->schedule, bench->events, SLOTS, bench->eclipses, SLOTS),
                 ECL_OK);
}

ecl_status finish(test_bench *bench, uint32_t slices, ecl_exchange *exchange)
{
    ecl_status status;

    do {
        status = ecl_step(&bench->predictor, slices, exchange, &bench->progress);
    } while (bench->progress.activity == ECL_WORKING);
    ecl_read_schedule(&bench->schedule, &bench->result);
    return status;
}

ecl_status predict(test_bench *bench, const ecl_request *request, ecl_exchange *exchange)
{
    clear_bench(bench);
    const ecl_status refusal = ecl_init(&bench->predictor, request, &bench->schedule, &bench->plan);
    const ecl_status status = finish(bench, ECL_MAX_SLICES_PER_CALL, exchange);

    CHECK((refusal == ECL_OK) || (refusal == status));
    return status;
}

bool same_schedule(const ecl_result *a, const ecl_result *b)
{
    return (a->status == b->status) && (a->start == b->start) &&
           (a->complete_until == b->complete_until) && (a->event_count == b->event_count) &&
           (a->eclipse_count == b->eclipse_count) &&
           (memcmp(a->events, b->events, a->event_count * sizeof(ecl_event)) == 0) &&
           (memcmp(a->eclipses, b->eclipses, a->eclipse_count * sizeof(ecl_eclipse)) == 0);
}

void copy_table(table_copy *copy, ecl_table table)
{
    memcpy(copy->bytes, table.bytes, table.size);
    copy->table = (ecl_table){copy->bytes, table.size};
}

void put_unsigned(table_copy *copy, size_t at, size_t size, uint64_t value)
{
    for (size_t k = 0u; k < size; k++) {
        copy->bytes[at + k] = (uint8_t)(value >> (8u * k));
    }
}

void put_double(table_copy *copy, size_t at, double value)
{
    uint64_t bits;

    memcpy(&bits, &value, sizeof bits);
    put_unsigned(copy, at, sizeof bits, bits);
}

/* Bit by bit, and so not the core's way. */
static uint32_t crc32(const uint8_t *bytes, size_t size, uint32_t crc)
{
    crc = ~crc;
    for (size_t bit = 0u; bit < (8u * size); bit++) {
        const bool is_odd = ((crc ^ ((uint32_t)bytes[bit / 8u] >> (bit % 8u))) & 1u) != 0u;
        crc = (crc >> 1u) ^ (is_odd ? 0xEDB88320u : 0u);
    }
    return ~crc;
}

void update_table_crcs(table_copy *copy)
{
    const uint32_t header_crc = crc32(copy->bytes, HEADER_SIZE - 4u, 0u);
    const size_t size = (8u * (size_t)ecl_read_u32(&copy->bytes[12])) + 8u;

    put_unsigned(copy, HEADER_SIZE - 4u, 4u, header_crc);
    for (size_t at = HEADER_SIZE; (at + size) <= copy->table.size; at += size) {
        put_unsigned(copy, at + size - 8u, 4u, (at - HEADER_SIZE) / size);
        put_unsigned(copy, at + size - 4u, 4u, crc32(&copy->bytes[at], size - 4u, header_crc));
    }
}
