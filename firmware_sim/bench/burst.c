/*
 * Many cycles in one command. The bus worked out their readings as if the outputs would stay the
 * same, so the burst ends with the first cycle that changes them or reports anything. A run is then
 * the same as with a packet for each cycle.
 */
#include "bench.h"

static uint64_t take_fine_clock(command *received)
{
    const uint64_t seconds = link_take(received, 4u);

    return (seconds << 32u) | link_take(received, 4u);
}

/* Modulo 2^32, so that a negative one is added like any other. */
static uint32_t take_change(command *received)
{
    return (link_take(received, 1u) ^ 0x80u) - 0x80u;
}

uint32_t run_burst(flight *app, command *received)
{
    const uint32_t first = link_take(received, 2u);
    uint64_t clock = take_fine_clock(received);
    const uint64_t step = take_fine_clock(received);
    uint32_t charge = link_take(received, 2u);
    uint32_t centikelvin = link_take(received, 2u);
    const bool is_sunlit = link_take(received, 1u) != 0u;
    const uint32_t reports = app->link.sequence;
    const uint32_t outputs = packed_outputs(&app->state);
    uint32_t done = 0u;

    for (;;) {
        const cycle_packet cycle = cycle_from(first + done, (double)(clock >> 16u) / 65536.0,
                                              charge, centikelvin, is_sunlit);
        (void)flight_take_cycle(app, &cycle);
        done++;
        if ((received->size < 2u) || (app->link.sequence != reports) ||
            (packed_outputs(&app->state) != outputs) || has_power_failed()) {
            send_outputs(app);
            return done;
        }
        clock += step;
        charge += take_change(received);
        centikelvin += take_change(received);
    }
}
