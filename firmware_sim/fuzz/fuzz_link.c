/*
 * A libFuzzer target for the flight application. The input is played twice: as raw bytes on the
 * line, and cut into commands whose framing, length and CRC are right, so that handlers are
 * reached.
 */
#include <string.h>

#include "flight.h"
#include "nvm.h"
#include "port.h"

extern const uint8_t ephemeris_table[], gravity_table[];
extern const size_t ephemeris_table_size, gravity_table_size;

static flight app;
static uint8_t memory[NVM_LEAST];

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

void port_send(const uint8_t *bytes, size_t count)
{
    volatile uint8_t last = 0u;
    for (size_t k = 0u; k < count; k++) {
        last ^= bytes[k];
    }
}

size_t nvm_size(void)
{
    return sizeof memory;
}

const uint8_t *nvm_bytes(void)
{
    return memory;
}

void nvm_write(size_t offset, const void *bytes, size_t count)
{
    memcpy(&memory[offset], bytes, count);
}

/* With tables, and slices enough to finish a short schedule in a few cycles. */
static void start(void)
{
    static uint8_t commissioned[sizeof memory];
    static bool is_commissioned;

    if (!is_commissioned) {
        double parameter[PARAMETERS];
        (void)parameters_load(parameter);
        parameter[HORIZON_S] = 3600.0;
        parameter[SLICES_PER_CYCLE] = 256.0;
        is_commissioned = parameters_store(parameter) &&
                          storage_write(ITEM_EPHEMERIS, ephemeris_table, ephemeris_table_size) &&
                          storage_write(ITEM_GRAVITY, gravity_table, gravity_table_size);
        memcpy(commissioned, memory, sizeof memory);
    }
    memcpy(memory, commissioned, sizeof memory);
    flight_start(&app);
}

/* `head` is a service, a subtype and a count. */
static void send_command(const uint8_t head[3], const uint8_t *data, size_t size)
{
    const bool is_from_bus = (head[0] == 131u) && (head[1] <= 5u);
    const uint8_t apid = is_from_bus ? ((head[1] == 1u) ? 0x10u : 0x11u) : 0x12u;
    uint8_t packet[13u + 255u] = {
        0x18, apid,    0xC0,   head[2], (uint8_t)((size + 6u) >> 8u), (uint8_t)(size + 6u),
        0x2F, head[0], head[1]};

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
    for (size_t at = 0u; ((at + 4u) <= size) && ((at + 4u + data[at + 3u]) <= size);
         at += 4u + data[at + 3u]) {
        send_command(&data[at], &data[at + 4u], data[at + 3u]);
        flight_second(&app);
    }
    return 0;
}
