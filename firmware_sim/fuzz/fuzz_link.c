/*
 * A libFuzzer target for the flight application. The input is played twice: as raw bytes on the
 * line, and cut into commands whose framing, length and CRC are right, so that handlers are
 * reached.
 */
#include <string.h>

#include "flight.h"
#include "port.h"

extern const uint8_t ephemeris_table[], gravity_table[];
extern const size_t ephemeris_table_size, gravity_table_size;

static flight app;
static storage kept;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

void port_send(const uint8_t *bytes, size_t count)
{
    volatile uint8_t last = 0u;
    for (size_t k = 0u; k < count; k++) {
        last ^= bytes[k];
    }
}

static void start(void)
{
    const navigation_fix fix = {{839764869.0, {7000.0, 0.0, 0.0}, {0.0, 7.5, 0.0}}, 0.02, 5e-5};

    memset(&kept, 0, sizeof kept);
    flight_start(&app, &kept);
    memcpy(kept.banks[0][0].bytes, ephemeris_table, ephemeris_table_size);
    memcpy(kept.banks[1][0].bytes, gravity_table, gravity_table_size);
    kept.banks[0][0].size = (uint32_t)ephemeris_table_size;
    kept.banks[1][0].size = (uint32_t)gravity_table_size;
    kept.fix = fix;
    kept.has_fix = 1u;
    kept.clock_offset = fix.state.time;
    kept.parameter[HORIZON_S] = 3600.0;
    kept.parameter[SLICES_PER_CYCLE] = 256.0;
    storage_update_crc(&kept);
}

static void send_command(uint8_t kind, uint8_t sequence, const uint8_t *data, size_t size)
{
    static const uint8_t kinds[][3] = {{0x10, 131, 1}, {0x11, 131, 3}, {0x12, 3, 27},
                                       {0x12, 17, 1},  {0x12, 20, 1},  {0x12, 20, 3},
                                       {0x12, 130, 1}, {0x12, 130, 2}, {0x12, 130, 3},
                                       {0x12, 130, 4}, {0x12, 132, 1}, {0x12, 132, 2}};
    const uint8_t *what = kinds[kind % 12u];
    uint8_t packet[13u + 255u] = {
        0x18, what[0], 0xC0,   sequence, (uint8_t)((size + 6u) >> 8u), (uint8_t)(size + 6u),
        0x29, what[1], what[2]};

    memcpy(&packet[11], data, size);
    const uint16_t crc = link_crc(packet, 11u + size, 0xFFFFu);
    packet[11u + size] = (uint8_t)(crc >> 8u);
    packet[12u + size] = (uint8_t)crc;
    for (size_t k = 0u; k < (13u + size); k++) {
        const bool is_special = (packet[k] == 0xC0u) || (packet[k] == 0xDBu);
        flight_receive(&app, is_special ? 0xDBu : packet[k]);
        if (is_special) {
            flight_receive(&app, (packet[k] == 0xC0u) ? 0xDCu : 0xDDu);
        }
    }
    flight_receive(&app, 0xC0u);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    start();
    for (size_t at = 0u; at < size; at++) {
        flight_receive(&app, data[at]);
    }
    flight_receive(&app, 0xC0u);
    for (size_t at = 0u; ((at + 3u) <= size) && ((at + 3u + data[at + 2u]) <= size);
         at += 3u + data[at + 2u]) {
        send_command(data[at], data[at + 1u], &data[at + 3u], data[at + 2u]);
    }
    return 0;
}
