/*
 * The built-in series: a stand-in for the ephemeris table, from 2000 to the end of 2060.
 * Define ECL_NO_SERIES to leave it out.
 */
#ifndef ECL_SERIES_H
#define ECL_SERIES_H

#include "ecl.h"

/* A channel is a line in time, plus terms. */
typedef struct {
    double middle;
    double change; /* from the middle of the span to its end */
} ecl_series_line;

/* A sine wave, with time counted from the middle of the span. */
typedef struct {
    uint32_t rate;  /* 2^-48 turns per second; if it is odd, the wave grows in proportion to time */
    uint16_t root;  /* of the amplitude */
    uint16_t phase; /* 2^-16 turns */
} ecl_series_term;

bool ecl_series_covers(double from, double to);

/* The channels of the ephemeris table, at a time within a day of what is covered. */
void ecl_series_at(double time, double value[ECL_EPHEMERIS_GROUPS][3]);

#endif
