/*
 * eclipse-predictor navigation: from the clocks, fixes and elements that a spacecraft has, to the
 * time and state that the predictor takes. Units and rules are those of ecl.h.
 */
#ifndef ECL_NAVIGATION_H
#define ECL_NAVIGATION_H

#include "ecl.h"

#ifdef __cplusplus
extern "C" {
#endif

#define ECL_MAX_PLANNED_BURNS 8u
#define ECL_UNKNOWNS 7u

/* The times at which the mission can be flying. Any other is ECL_ERROR_OUTSIDE_WINDOW. */
typedef struct {
    double earliest;
    double latest;
} ecl_window;

/* A UTC date. The second reaches 60 only in a leap second. */
typedef struct {
    int32_t year;
    int32_t month;
    int32_t day;
    int32_t hour;
    int32_t minute;
    double second;
} ecl_date;

/* How the Earth is turned. All but the leap seconds may be left zero. */
typedef struct {
    ecl_table ephemeris;  /* for the pole; without it the built-in series stands in, flagged */
    int32_t leap_seconds; /* TAI - UTC: 37 since 2017 */
    double ut1_minus_utc_s;
    double pole_x_arcsec;
    double pole_y_arcsec;
} ecl_earth;

/* Mean elements for SGP4, in the units of a TLE. */
typedef struct {
    double epoch;
    double mean_motion; /* turns in a day */
    double eccentricity;
    double inclination; /* this and the next three in degrees */
    double node;
    double argument;
    double mean_anomaly;
    double bstar; /* inverse Earth radii */
} ecl_elements;

/* The first two are about the Earth. */
typedef enum { ECL_AXES_EARTH_FIXED = 0, ECL_AXES_ICRF = 1, ECL_AXES_MOON_ICRF = 2 } ecl_axes;

/* A receiver's solution, or the ground's. Its errors are one standard deviation on each axis. */
typedef struct {
    ecl_state state;
    double position_error_km;   /* over 0, and at most 100 */
    double velocity_error_km_s; /* over 0, and at most 0.1 */
    ecl_axes axes;
} ecl_fix;

/* What moves the spacecraft between fixes. Built-in terms stand in for a table that fails. */
typedef struct {
    ecl_earth earth;
    ecl_table gravity;
    double drag_m2_kg; /* a first guess at Cd * area / mass, 0 to 100 */
    uint32_t burn_count;
    ecl_burn burns[ECL_MAX_PLANNED_BURNS]; /* in time order */
    ecl_body centre;                       /* of the field, the fixes and the estimate */
    double model_error_km_s2; /* any force that docs/flying/navigation.md does not allow for, 0 to
                                 1e-4 */
    bool may_leave_orbit; /* a fix on a path that falls or escapes is then no sign of a lost lock */
} ecl_dynamics;

/* What the filter knows. Its state and drag can go straight into an ecl_request. */
typedef struct {
    ecl_state state; /* at the last fix that was believed */
    double drag_m2_kg;
    double covariance[ECL_UNKNOWNS][ECL_UNKNOWNS]; /* of position, velocity and drag */
    double noise_factor[2]; /* learned: on the variance of a fix's position, and of its velocity */
    double bias;    /* the running mean of the misses along the path, in standard deviations */
    uint32_t fixes; /* that it rests on; one alone is not confirmed */
} ecl_estimate;

typedef enum {
    ECL_FIX_NONE = 0,     /* there was no fix in hand */
    ECL_FIX_PENDING = 1,  /* it needs more slices */
    ECL_FIX_FIRST = 2,    /* it is all that is known, and nothing confirms it yet */
    ECL_FIX_BELIEVED = 3, /* it agrees with the estimate, and has improved it */
    ECL_FIX_SUSPECT = 4,  /* it disagrees, or is older or far newer; the estimate is unchanged */
    ECL_FIX_ADOPTED = 5, /* it ends a run of suspects that agree, whose orbit is now the estimate */
    ECL_FIX_REFUSED = 6  /* it is of no use, and the status says why */
} ecl_verdict;

/* Defines ecl_sgp4 and ecl_filter, so that they can be allocated. They are private. */
#include "ecl_navigation_private.h"

/*
 * Clocks. Each gives TT seconds since J2000, within 0.5 microseconds of ERFA up to 2060, and
 * refuses a time outside the window. Here and below, an error leaves the output as it was.
 *
 * A window includes its ends; an empty one is ECL_ERROR_SPAN. Keep it under 19 years long: it then
 * refuses any of its own times given as Unix or GPS seconds, or with a week that has rolled over.
 */
ecl_status ecl_check_window(const ecl_window *window, double time);

/* The week counts from 1980-01-06 and does not roll over. 0 <= seconds < 604800. */
ecl_status ecl_time_from_gps(const ecl_window *window, uint32_t week, double seconds, double *time);

/* From TAI seconds since 1958-01-01, the CCSDS epoch. */
ecl_status ecl_time_from_tai(const ecl_window *window, double seconds, double *time);

/*
 * `leap_seconds` is TAI - UTC at that time; in second 60 it is still the old count. A count that is
 * impossible for the date, a date that does not exist, and UTC before 1972 are
 * ECL_ERROR_OUT_OF_RANGE. docs/flying/navigation.md says which counts are possible.
 */
ecl_status ecl_time_from_unix(const ecl_window *window, double seconds, int32_t leap_seconds,
                              double *time);
ecl_status ecl_time_from_utc(const ecl_window *window, const ecl_date *date, int32_t leap_seconds,
                             double *time);

/*
 * Frames. Each turns `state` onto ICRF axes, by the IERS Conventions (2010). In low orbit, from
 * 2000 to 2060, it is within 0.5 m of ERFA's IAU 2006/2000A with a table. Without a good table that
 * covers the time it is within 350 m, and returns ECL_WARNING_FALLBACK; if the series is left out
 * or does not cover the time either, it returns the table's error.
 *
 * Both check all of `earth`: the leap seconds as above, UT1 - UTC to 100 s and the pole to 2".
 */

/* From the ITRF or WGS 84, with a receiver's velocity, which is relative to the turning Earth. */
ecl_status ecl_from_earth_fixed(const ecl_earth *earth, ecl_state *state);

/* From SGP4's true equator and mean equinox of date. UT1 and polar motion have no effect. */
ecl_status ecl_from_teme(const ecl_earth *earth, ecl_state *state);

/*
 * Reads the two lines of a TLE. Each has 69 characters, or ends sooner with a NUL and is refused.
 * Malformed text, a wrong checksum, lines of two objects, and an ephemeris type other than 0 or
 * blank are ECL_ERROR_ELEMENTS. `leap_seconds` is TAI - UTC at the epoch, and is checked as above.
 */
ecl_status ecl_read_tle(const char *line1, const char *line2, int32_t leap_seconds,
                        ecl_elements *elements);

/*
 * Near-Earth SGP4 with WGS 72, as revised by Vallado et al. (2006). A period of 225 minutes or more
 * is ECL_ERROR_DEEP_SPACE. Angles are from 0 to 360 degrees (the inclination to 180), the mean
 * motion at most 20, and B* within 100 of zero.
 */
ecl_status ecl_sgp4_init(ecl_sgp4 *model, const ecl_elements *elements);

/*
 * The state on TEME axes, before or after the epoch, within 1 m of the sgp4 package. SGP4 itself is
 * good to kilometres. If the orbit comes down between the epoch and `time`, or drag drives its
 * eccentricity out of range, it is ECL_ERROR_DECAYED. A model that was zeroed and never filled is
 * ECL_ERROR_ELEMENTS.
 */
ecl_status ecl_sgp4_state(const ecl_sgp4 *model, double time, ecl_state *state);

/* Starts the orbit filter from an earlier estimate, or from nothing if that is NULL. */
ecl_status ecl_filter_init(ecl_filter *filter, const ecl_estimate *estimate);

/*
 * Hands in a fix for ecl_filter_step to judge. While one is pending, a later one is ECL_ERROR_BUSY.
 * An earlier one takes its place, so that a time far ahead cannot hold the filter up.
 */
ecl_status ecl_filter_add(ecl_filter *filter, const ecl_fix *fix);

/* Does up to `slices` slices of work on the pending fix. Each verdict is given once. */
ecl_status ecl_filter_step(ecl_filter *filter, const ecl_dynamics *dynamics, uint32_t slices,
                           ecl_verdict *verdict);

/* ECL_ERROR_NO_ORBIT before the first fix. */
ecl_status ecl_filter_read(const ecl_filter *filter, ecl_estimate *estimate);

#ifdef __cplusplus
}
#endif

#endif
