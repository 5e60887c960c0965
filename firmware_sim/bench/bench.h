/*
 * The test bench: a main program for the flight application, in place of flight/main.c, with which
 * the simulator can cut the power, damage memory and keep the time. It is never flown.
 * docs/flying/packets.md gives its commands.
 */
#ifndef BENCH_H
#define BENCH_H

#include "flight.h"

#define APID_BENCH 0x13u
#define BENCH_SERVICE 133u

/* burst.c. Returns how many of the command's cycles ran. */
uint32_t run_burst(flight *app, command *received);

/* memory.c. The power fails once `count` more bytes are written; until it is back, none are. */
void fail_power_after(uint32_t count);
bool has_power_failed(void);
void restore_power(void);
bool flip_in_memory(flight *app, uint32_t region, uint32_t bit);

#endif
