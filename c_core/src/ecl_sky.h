/*
 * Where the Sun and Moon are, and how Earth and Moon are turned. The Chebyshev table, or failing
 * that the built-in series, is read at four instants of a four-hour window, and everything else
 * uses the cubics through them.
 */
#ifndef ECL_SKY_H
#define ECL_SKY_H

#include "ecl.h"

/* Opens the ephemeris and checks that it or the series covers `from` to `to`. */
ecl_status ecl_sky_init(ecl_sky *sky, const ecl_request *request, double from, double to);

/* Whether the window is ready and reaches `time`. Time only moves forward. */
bool ecl_sky_reaches(const ecl_sky *sky, double time);

/*
 * Reads one of the ECL_SKY_TERMS instants of a window that holds `from` to `to`, at most a step.
 * A new sky that is for one instant alone (`from` equals `to`) is a line through only two.
 */
ecl_status ecl_sky_work(ecl_sky *sky, double from, double to);

/* Whether a verified record of an ephemeris starts with a possible sky. */
ecl_status ecl_sky_check(const ecl_open_table *table, uint32_t index);

/*
 * The Sun relative to `body`; geometric, with no light time. Here and below, `velocity` may be
 * NULL.
 */
void ecl_sky_sun(const ecl_sky *sky, ecl_body body, double time, double position[3],
                 double velocity[3]);

/* The other of Earth and Moon relative to `body`. */
void ecl_sky_other(const ecl_sky *sky, ecl_body body, double time, double position[3],
                   double velocity[3]);

/* The body-fixed x and y axes. The z axis is sky->pole[body]. */
void ecl_sky_equator(const ecl_sky *sky, ecl_body body, double time, double x[3], double y[3]);

#endif
