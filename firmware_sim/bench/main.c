#include <string.h>

#include "bench.h"
#include "port.h"
#include "timer.h"

#define KEEP_TIME 1u
#define SECOND 2u
#define BURST 3u
#define FAIL_POWER 4u
#define POWER_ON 5u
#define FLIP 6u
#define ANSWER 7u

#define BURST_HEADER_SIZE 23u

static flight app;
static bool has_simulated_time;

/* Returns the answer's value: 0 if the command is unknown or the wrong length. */
static uint32_t obey(command *received)
{
    const uint32_t subtype = received->subtype;

    if ((subtype == KEEP_TIME) || (subtype == SECOND)) {
        has_simulated_time = true;
        if (subtype == SECOND) {
            flight_second(&app);
        }
    } else if ((subtype == BURST) && (received->size >= BURST_HEADER_SIZE)) {
        return run_burst(&app, received);
    } else if ((subtype == FAIL_POWER) && (received->size == 4u)) {
        fail_power_after(link_take(received, 4u));
    } else if (subtype == POWER_ON) {
        restore_power();
        if (received->size == 4u) {
            fail_power_after(link_take(received, 4u));
        }
        (void)memset(&app, 0xA5, sizeof app);
        flight_start(&app);
    } else if ((subtype == FLIP) && (received->size == 5u)) {
        const uint32_t region = link_take(received, 1u);
        return flip_in_memory(&app, region, link_take(received, 4u)) ? 1u : 0u;
    } else {
        return 0u;
    }
    return 1u;
}

static void receive(uint8_t byte)
{
    /* Its own link, so that the application's counts and memory are left alone. */
    static link_state link;
    command received;
    const frame_outcome outcome = link_receive(&link, byte, &received);

    if ((outcome == FRAME_GOOD) && (received.apid == APID_BENCH)) {
        const uint32_t value = obey(&received);
        link_open(&link, BENCH_SERVICE, ANSWER, 0.0, 1u);
        link_put(&link, value, 1u);
        link_close(&link);
    } else if (outcome != FRAME_UNFINISHED) {
        flight_take_frame(&app, outcome, &received);
    } else {
        /* More bytes are to come. */
    }
}

int main(void)
{
    uint8_t byte;

    flight_start(&app);
    for (;;) {
        if (!has_simulated_time && timer_wait()) {
            flight_second(&app);
        } else if (port_receive(&byte)) {
            receive(byte);
        } else {
            return 0;
        }
    }
}
