/* Non-volatile memory whose power can fail in a write, and flips in it and in RAM. */
#include <string.h>

#include "bench.h"
#include "nvm.h"

/* The bits that go wrong in the byte at which a write is torn. */
#define TORN_BITS 0x5Au

/* The regions in which a bit can be flipped. */
#define IN_OWN_STATE 0u
#define IN_WHOLE_SERVICE 1u
#define IN_STORAGE 2u

static uint8_t memory[NVM_WANTED];
static bool will_fail;
static bool has_failed;
static size_t bytes_left;

size_t nvm_size(void)
{
    return sizeof memory;
}

const uint8_t *nvm_bytes(void)
{
    return memory;
}

/* The application runs on after the failure. The bus hears of it first, and ignores the rest. */
void nvm_write(size_t offset, const void *bytes, size_t count)
{
    static link_state link;

    if (has_failed) {
        return;
    }
    has_failed = will_fail && (count > bytes_left);
    (void)memcpy(&memory[offset], bytes, has_failed ? bytes_left : count);
    if (has_failed) {
        memory[offset + bytes_left] ^= TORN_BITS;
        link_open(&link, TM_BENCH_POWER_FAILED, 0.0, 0u);
        link_close(&link);
    }
    bytes_left -= count;
}

void fail_power_after(uint32_t count)
{
    will_fail = true;
    bytes_left = count;
}

bool has_power_failed(void)
{
    return has_failed;
}

void restore_power(void)
{
    will_fail = false;
    has_failed = false;
}

/* Each item is as likely as another, though an ephemeris is far larger than the parameters. */
static uint8_t *stored_byte(uint32_t place)
{
    const storage_item item = (storage_item)(place % (uint32_t)ITEMS);
    const uint32_t copy = (place / (uint32_t)ITEMS) % COPIES;
    const size_t size = STORAGE_HEADER_SIZE + storage_salvage(item).size;
    const size_t start = storage_offset(item, copy) - STORAGE_HEADER_SIZE;

    return &memory[start + ((place / (COPIES * (uint32_t)ITEMS)) % size)];
}

bool flip_in_memory(flight *app, uint32_t region, uint32_t bit)
{
    const uint32_t place = bit / BYTE_BITS;
    uint8_t *byte;

    if (region == IN_OWN_STATE) {
        flight_state *state = ((place % 2u) == 0u) ? &app->state : &app->mirror;
        byte = &((uint8_t *)state)[(place / 2u) % sizeof *state];
    } else if (region == IN_WHOLE_SERVICE) {
        byte = &((uint8_t *)&app->service)[place % sizeof app->service];
    } else if (region == IN_STORAGE) {
        byte = stored_byte(place);
    } else {
        return false;
    }
    *byte ^= (uint8_t)(1u << (bit % BYTE_BITS));
    return true;
}
