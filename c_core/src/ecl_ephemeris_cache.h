/*
 * Where the Sun and Moon are, and how Earth and Moon are turned. The Chebyshev table, or failing
 * that the built-in series, is read at four instants of a four-hour window, and everything else
 * uses the cubics through them.
 */
#ifndef ECL_EPHEMERIS_CACHE_H
#define ECL_EPHEMERIS_CACHE_H

#include "ecl.h"

/* Groups of three channels. An attitude is the pole's x and y, and an angle: the Earth's first. */
#define ECL_SUN_GROUP 0u
#define ECL_MOON_GROUP 1u
#define ECL_ATTITUDE_GROUP 2u

/* Opens the ephemeris and checks that it or the series covers `from` to `to`. */
ecl_status ecl_cache_init(ecl_ephemeris_cache *cache, const ecl_request *request, double from,
                          double to);

/* Whether the window is ready and reaches `time`. Time only moves forward. */
bool ecl_cache_reaches(const ecl_ephemeris_cache *cache, double time);

/*
 * Reads one of the ECL_CACHE_TERMS instants of a window that holds `from` to `to`, at most a step.
 * A new cache that is for one instant alone (`from` equals `to`) is a line through only two.
 */
ecl_status ecl_cache_work(ecl_ephemeris_cache *cache, double from, double to);

/* Whether a verified record of an ephemeris starts with possible values. */
ecl_status ecl_check_ephemeris_record(const ecl_open_table *table, uint32_t index);

/*
 * The Sun relative to `body`; geometric, with no light time. Here and below, `velocity` may be
 * NULL.
 */
void ecl_sun_from(const ecl_ephemeris_cache *cache, ecl_body body, double time, double position[3],
                  double velocity[3]);

/* The other of Earth and Moon relative to `body`. */
void ecl_other_body_from(const ecl_ephemeris_cache *cache, ecl_body body, double time,
                         double position[3], double velocity[3]);

/* The body-fixed x and y axes. The z axis is cache->pole[body]. */
void ecl_equator_of(const ecl_ephemeris_cache *cache, ecl_body body, double time, double x[3],
                    double y[3]);

#endif
