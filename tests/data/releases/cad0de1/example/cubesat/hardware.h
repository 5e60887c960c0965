/* What the two examples ask of their spacecraft. hardware.c makes it up; yours is real. */
#ifndef HARDWARE_H
#define HARDWARE_H

#include "ecl_service.h"

/* Written by `eclipse-predictor table`. In flight they would be uplinked. */
extern const uint8_t ephemeris_table[], gravity_table[];
extern const size_t ephemeris_table_size, gravity_table_size;

/* Waits for the next second. False when the demonstration is over. */
bool next_cycle(void);

double seconds_since_boot(void);
double unix_seconds(void);

/* On Earth-fixed axes, in km and km/s. False if there is no new solution. */
bool read_receiver(uint32_t *week, double *seconds, double position[3], double velocity[3]);

bool sun_is_seen(void);

/* False if none has come since the last call. */
bool read_uplinked_tle(const char **line1, const char **line2);

/* ECL_RECORD_SIZE bytes that outlive a reset. */
uint8_t *non_volatile_memory(void);

/* Prints a line, after the seconds since boot. */
void say(const char *format, ...);

#endif
