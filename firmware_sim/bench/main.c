#include <string.h>

#include "bench.h"
#include "port.h"
#include "timer.h"

/* The subtypes of the bench's commands. */
#define KEEP_TIME 1u
#define SECOND 2u
#define BURST 3u
#define FAIL_POWER 4u
#define POWER_ON 5u
#define FLIP 6u

/* The values of an answer, but for that of a burst. */
#define REFUSED 0u
#define OBEYED 1u

/* What RAM holds when the power comes on. */
#define RUBBISH 0xA5

static flight app;
static bool has_simulated_time;

/* Returns the answer's value: REFUSED if the command is unknown or the wrong length. */
static uint32_t obey(command *received)
{
    const uint32_t subtype = received->subtype;

    if ((subtype == KEEP_TIME) || (subtype == SECOND)) {
        has_simulated_time = true;
        if (subtype == SECOND) {
            flight_second(&app);
        }
    } else if ((subtype == BURST) && (received->size >= BURST_HEAD_SIZE)) {
        return run_burst(&app, received);
    } else if ((subtype == FAIL_POWER) && (received->size == U32_SIZE)) {
        fail_power_after(link_take(received, U32_SIZE));
    } else if (subtype == POWER_ON) {
        restore_power();
        if (received->size == U32_SIZE) {
            fail_power_after(link_take(received, U32_SIZE));
        }
        (void)memset(&app, RUBBISH, sizeof app);
        flight_start(&app);
    } else if ((subtype == FLIP) && (received->size == FLIP_BIT_SIZE)) {
        const uint32_t region = link_take(received, U8_SIZE);
        return flip_in_memory(&app, region, link_take(received, U32_SIZE)) ? OBEYED : REFUSED;
    } else {
        return REFUSED;
    }
    return OBEYED;
}

static void receive(uint8_t byte)
{
    /* Its own link, so that the application's counts and memory are left alone. */
    static link_state link;
    command received;
    const frame_outcome outcome = link_receive(&link, byte, &received);

    if ((outcome == FRAME_GOOD) && (received.apid == APID_BENCH)) {
        const uint32_t value = obey(&received);
        link_open(&link, TM_BENCH_ANSWER, 0.0, U8_SIZE);
        link_put(&link, value, U8_SIZE);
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
