/* Damages memory on request. Define FLIGHT_NO_INJECTION for a build that will fly. */
#include "flight.h"
#include "nvm.h"

#ifdef FLIGHT_NO_INJECTION

int32_t flip_bit(flight *app, command *received)
{
    (void)app;
    (void)received;
    return UNKNOWN_COMMAND;
}

#else

/* The regions are IN_PREDICTOR, IN_SCHEDULE, and then the tables. */
#define FIRST_TABLE 2u

/* The part that every processor has and checksums, so that all of them notice alike. */
#define PREDICTOR_BYTES 3072u

static uint8_t mask_of(uint32_t bit)
{
    return (uint8_t)(1u << (bit % BYTE_BITS));
}

/* Only the service knows which half of the array is published, so it is done to both. */
static int32_t flip_in_schedule(flight *app, uint32_t bit)
{
    const size_t size = app->state.ahead.count * sizeof(ecl_eclipse);

    for (size_t half = 0u; (size > 0u) && (half < SCHEDULES); half++) {
        ((uint8_t *)&app->eclipses[half * MAX_ECLIPSES])[(bit / BYTE_BITS) % size] ^= mask_of(bit);
    }
    return (size > 0u) ? DONE : BAD_VALUE;
}

/* A bit in each copy, so that the table itself is damaged. */
static int32_t flip_in_table(storage_item slot, uint32_t bit)
{
    const size_t size = storage_salvage(slot).size;

    for (uint32_t copy = 0u; (size > 0u) && (copy < COPIES); copy++) {
        const size_t offset = storage_offset(slot, copy) + ((bit / BYTE_BITS) % size);
        const uint8_t damaged = nvm_bytes()[offset] ^ mask_of(bit + copy);
        nvm_write(offset, &damaged, 1u);
    }
    return (size > 0u) ? DONE : BAD_VALUE;
}

int32_t flip_bit(flight *app, command *received)
{
    const uint32_t region = link_take(received, U8_SIZE);
    const uint32_t bit = link_take(received, U32_SIZE);

    if (region == (uint32_t)IN_PREDICTOR) {
        ((uint8_t *)&app->service.predictor)[(bit / BYTE_BITS) % PREDICTOR_BYTES] ^= mask_of(bit);
        return DONE;
    }
    if (region == (uint32_t)IN_SCHEDULE) {
        return flip_in_schedule(app, bit);
    }
    return (region < (FIRST_TABLE + TABLES))
               ? flip_in_table((storage_item)(region - FIRST_TABLE), bit)
               : BAD_VALUE;
}

#endif
