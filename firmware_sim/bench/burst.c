/*
 * Many cycles in one command. The bus worked out their readings as if the outputs would stay the
 * same, so the burst ends with the first cycle that changes them or reports anything. A run is then
 * the same as with a packet for each cycle.
 */
#include "bench.h"

/* A fine clock counts in 2^-32 s, so it has so many more bits of fraction than a cycle's. */
#define FINER_BITS 16u

#define SIGN_BIT 0x80u

static uint64_t take_fine_clock(command *received)
{
    const uint64_t seconds = link_take(received, U32_SIZE);

    return (seconds << U32_BITS) | link_take(received, U32_SIZE);
}

/* Modulo 2^32, so that a negative one is added like any other. */
static uint32_t take_change(command *received)
{
    return (link_take(received, U8_SIZE) ^ SIGN_BIT) - SIGN_BIT;
}

uint32_t run_burst(flight *app, command *received)
{
    const uint32_t first = link_take(received, U16_SIZE);
    uint64_t clock = take_fine_clock(received);
    const uint64_t step = take_fine_clock(received);
    uint32_t charge = link_take(received, U16_SIZE);
    uint32_t centikelvin = link_take(received, U16_SIZE);
    const bool is_sunlit = link_take(received, U8_SIZE) != 0u;
    const uint32_t reports = app->link.sequence;
    const uint32_t outputs = packed_outputs(&app->state);
    uint32_t done = 0u;

    for (;;) {
        const cycle_packet cycle =
            cycle_from(first + done, (double)(clock >> FINER_BITS) / CLOCK_TICKS_PER_S, charge,
                       centikelvin, is_sunlit);
        (void)flight_take_cycle(app, &cycle);
        done++;
        if ((received->size < CHANGES_SIZE) || (app->link.sequence != reports) ||
            (packed_outputs(&app->state) != outputs) || has_power_failed()) {
            send_outputs(app);
            return done;
        }
        clock += step;
        charge += take_change(received);
        centikelvin += take_change(received);
    }
}
