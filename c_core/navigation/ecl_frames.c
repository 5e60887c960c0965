/*
 * The IERS Conventions (2010), chapter 5. Both frames share the Earth's equator of date, so each
 * is a turn about the pole, and then the tilt from that pole to the ICRF's.
 */
#include "ecl_frames.h"

#include "../src/ecl_ephemeris_cache.h"
#include "../src/ecl_math.h"
#include "../src/ecl_request.h"
#include "../src/ecl_series.h"
#include "../src/ecl_table.h"
#include "ecl_clock.h"
#include "ecl_limits.h"

#define ARCSEC (ECL_PI / 648000.0)
#define PER_CENTURY (1.0 / (36525.0 * ECL_DAY))
#define TURNS_AT_J2000 0.7790572732640
#define TURNS_PER_DAY 1.00273781191135448
#define SPIN ((ECL_TURN * TURNS_PER_DAY) / ECL_DAY)

#define X_AXIS 0u
#define Y_AXIS 1u
#define Z_AXIS 2u

#define MAX_TILT_SQUARED 0.01 /* precession takes 1,000 years to go so far */
#define EARTH_NUMBERS 3u

/* `count` terms, from the constant up. */
static double power_series(const double *term, uint32_t count, double x)
{
    double sum = 0.0;

    for (uint32_t k = count; k > 0u; k--) {
        sum = (sum * x) + term[k - 1u];
    }
    return sum;
}

static void turn_pair(double v[3], uint32_t from, uint32_t to, double sine, double cosine)
{
    const double along = v[from];

    v[from] = (cosine * along) - (sine * v[to]);
    v[to] = (sine * along) + (cosine * v[to]);
}

/* Turns position and velocity anticlockwise about an axis, by an angle under 1e7 rad. */
static void turn_state(ecl_state *state, uint32_t axis, double angle)
{
    const uint32_t from = (axis + 1u) % 3u;
    const uint32_t to = (axis + 2u) % 3u;
    double sine;
    double cosine;

    ecl_sincos(angle, &sine, &cosine);
    turn_pair(state->position, from, to, sine, cosine);
    turn_pair(state->velocity, from, to, sine, cosine);
}

/* Stands in for ecl_cache_init, whose ecl_request would not fit on the stack beside the cache. */
static ecl_status open_cache(ecl_ephemeris_cache *cache, ecl_table ephemeris, double time)
{
    (void)memset(cache, 0, sizeof *cache);
    const ecl_status status = ecl_table_open(ephemeris, ECL_TABLE_EPHEMERIS, &cache->table);
    if (status != ECL_OK) {
        return status;
    }
    cache->has_table = true;
    return ecl_is_between(time, ecl_record_start(&cache->table, 0u),
                          ecl_record_start(&cache->table, cache->table.record_count))
               ? ECL_OK
               : ECL_ERROR_EPHEMERIS_SPAN;
}

/* Its x and y, with zero for z. */
static ecl_status pole_from_table(ecl_table ephemeris, double time, double pole[3])
{
    ecl_ephemeris_cache cache;
    ecl_status status = open_cache(&cache, ephemeris, time);

    /* The cache of one instant is a line through two readings, and the instant is at -1 on it. */
    for (uint32_t reading = 0u; (status == ECL_OK) && (reading < 2u); reading++) {
        status = ecl_cache_work(&cache, time, time);
    }
    if (status != ECL_OK) {
        return status;
    }
    ecl_subtract(pole, cache.term[ECL_ATTITUDE_GROUP][0], cache.term[ECL_ATTITUDE_GROUP][1]);
    pole[2] = 0.0;
    return (ecl_dot(pole, pole) <= MAX_TILT_SQUARED) ? ECL_OK : ECL_ERROR_TABLE_CONTENT;
}

/* The unit vector of the celestial intermediate pole, unless the status is an error. */
static ecl_status find_pole(ecl_table ephemeris, double time, double pole[3])
{
    ecl_status status = pole_from_table(ephemeris, time, pole);

#ifndef ECL_NO_SERIES
    if ((status != ECL_OK) && ecl_series_covers(time, time)) {
        double value[ECL_EPHEMERIS_GROUPS][3];
        ecl_series_at(time, value);
        ecl_copy(pole, value[ECL_ATTITUDE_GROUP]);
        pole[2] = 0.0;
        status = ECL_WARNING_FALLBACK;
    }
#endif
    if (status >= ECL_OK) {
        pole[2] = ecl_sqrt(1.0 - ecl_dot(pole, pole));
    }
    return status;
}

/* The shortest rotation that carries the z axis to the pole, as two reflections. */
static void tilt(double v[3], const double pole[3])
{
    const double twice_z = 2.0 * v[2];
    double halfway[3];

    ecl_copy(halfway, pole);
    halfway[2] += 1.0;
    ecl_add_scaled(v, v, -ecl_dot(v, halfway) / halfway[2], halfway);
    ecl_add_scaled(v, v, twice_z, pole);
}

/* `angle` is that of the state's x axis, east of the celestial intermediate origin. */
static void to_icrf(ecl_state *state, double angle, const double pole[3])
{
    /* The locator s of that origin, without its periodic terms, which are about 0.003". */
    static const double drift[4] = {94.0e-6 * ARCSEC, 3808.65e-6 * ARCSEC, -122.68e-6 * ARCSEC,
                                    -72574.11e-6 * ARCSEC};
    const double locator =
        power_series(drift, 4u, state->time * PER_CENTURY) - (0.5 * pole[0] * pole[1]);

    turn_state(state, Z_AXIS, angle - locator);
    tilt(state->position, pole);
    tilt(state->velocity, pole);
}

ecl_status ecl_check_earth(const ecl_earth *earth, double time)
{
    /* UT1 - UTC will pass 0.9 s if leap seconds end. The pole wanders by under 1". */
    static const ecl_range range[EARTH_NUMBERS] = {{-100.0, 100.0}, {-2.0, 2.0}, {-2.0, 2.0}};
    const double given[EARTH_NUMBERS] = {earth->ut1_minus_utc_s, earth->pole_x_arcsec,
                                         earth->pole_y_arcsec};
    const ecl_status status = ecl_check_each(given, range, EARTH_NUMBERS);

    return (status == ECL_OK) ? ecl_check_leap_seconds(time, earth->leap_seconds) : status;
}

static ecl_status prepare(const ecl_earth *earth, const ecl_state *state, double pole[3])
{
    if ((earth == NULL) || (state == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    ecl_status status = ecl_check_state(state);
    if (status == ECL_OK) {
        status = ecl_check_earth(earth, state->time);
    }
    return (status == ECL_OK) ? find_pole(earth->ephemeris, state->time, pole) : status;
}

static double rotation_angle(const ecl_earth *earth, double time)
{
    const double tt_minus_ut1 =
        ((double)earth->leap_seconds + ECL_TT_MINUS_TAI) - earth->ut1_minus_utc_s;

    return (ECL_TURN * TURNS_AT_J2000) + (SPIN * (time - tt_minus_ut1));
}

ecl_status ecl_from_earth_fixed(const ecl_earth *earth, ecl_state *state)
{
    double pole[3] = {0.0, 0.0, 0.0};
    const ecl_status status = prepare(earth, state, pole);

    if (status >= ECL_OK) {
        turn_state(state, X_AXIS, -ARCSEC * earth->pole_y_arcsec);
        turn_state(state, Y_AXIS, -ARCSEC * earth->pole_x_arcsec);
        state->velocity[0] -= SPIN * state->position[1];
        state->velocity[1] += SPIN * state->position[0];
        to_icrf(state, rotation_angle(earth, state->time), pole);
    }
    return status;
}

ecl_status ecl_from_teme(const ecl_earth *earth, ecl_state *state)
{
    double pole[3] = {0.0, 0.0, 0.0};
    const ecl_status status = prepare(earth, state, pole);

    if (status >= ECL_OK) {
        /* The rotation angle less mean sidereal time (IAU 2006), so UT1 drops out. */
        static const double equinox[3] = {-0.014506 * ARCSEC, -4612.156534 * ARCSEC,
                                          -1.3915817 * ARCSEC};
        to_icrf(state, power_series(equinox, 3u, state->time * PER_CENTURY), pole);
    }
    return status;
}
