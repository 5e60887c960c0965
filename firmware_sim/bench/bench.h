/*
 * The test bench: a main program for the flight application, in place of flight/main.c, with which
 * the simulator can cut the power, damage memory and keep the time. It is never flown.
 * docs/flying/packets.md gives its commands.
 */
#ifndef BENCH_H
#define BENCH_H

#include "flight.h"

#define APID_BENCH 0x13u
#define SERVICE_BENCH 133u

#define TM_BENCH_ANSWER MESSAGE_TYPE(SERVICE_BENCH, 7u)
#define TM_BENCH_POWER_FAILED MESSAGE_TYPE(SERVICE_BENCH, 8u)

/* A burst is a count, a clock, its step and the first readings; then each cycle's changes. */
#define FINE_CLOCK_SIZE (U32_SIZE + U32_SIZE)
#define BURST_HEAD_SIZE (U16_SIZE + FINE_CLOCK_SIZE + FINE_CLOCK_SIZE + READINGS_SIZE)
#define CHANGES_SIZE (U8_SIZE + U8_SIZE)

/* burst.c. Returns how many of the command's cycles ran. */
uint32_t run_burst(flight *app, command *received);

/* memory.c. The power fails once `count` more bytes are written; until it is back, none are. */
void fail_power_after(uint32_t count);
bool has_power_failed(void);
void restore_power(void);
bool flip_in_memory(flight *app, uint32_t region, uint32_t bit);

#endif
