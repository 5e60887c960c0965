#include "ecl_ephemeris_cache.h"

#include "ecl_constants.h"
#include "ecl_math.h"
#include "ecl_series.h"
#include "ecl_table.h"

/* Four hours, over which a cubic follows the Moon to about a metre. */
#define WINDOW ECL_SHORTEST_RECORD
#define PER_SECOND (2.0 / WINDOW)

/* km and km/s from the Earth. No true ephemeris is beyond these, or the Moon's in ecl_constants.h.
 */
#define SUN_NEAREST 1.46e8
#define SUN_FARTHEST 1.53e8
#define SUN_FASTEST 31.0
#define MOON_NEAREST 3.5e5

/* A pole within 45 degrees of the z axis, an angle that ecl_sincos takes, and rad in half a window.
 */
#define MOST_TILT_SQUARED 0.5
#define MOST_ANGLE 5.0e6
#define MOST_SPIN 1.0

/*
 * The contracts are for reading within a table, as ecl_check_ephemeris_record does; not for the
 * series. A range such as term[0][0 .. 11] runs on through every row of the array.
 */
/*@ predicate is_ephemeris(ecl_open_table *table) =
        is_open(table) && table->kind == ECL_TABLE_EPHEMERIS && has_times(table);

    predicate is_covered(ecl_open_table *table, double time) =
        \is_finite(time) && table->parameter[0] <= time <= start_of(table, table->record_count);

    predicate is_near(ecl_open_table *table, double time, real records) =
        \is_finite(time) && \abs(time) <= records * table->parameter[1];

    predicate is_on_table(ecl_ephemeris_cache *cache) =
        cache->on_series == 0 && is_near(&cache->table, cache->start, 0x1p28);

    predicate same_times(ecl_open_table a, ecl_open_table b) =
        a.parameter[0] == b.parameter[0] && a.parameter[1] == b.parameter[1]; */

/*@ requires is_ephemeris(table);
    assigns \nothing;
    ensures is_near(table, \result, 0x1p27) && \result == start_of(table, table->record_count); */
static double table_end(const ecl_open_table *table)
{
    return ecl_record_start(table, table->record_count);
}

/*@ requires is_ephemeris(table);
    assigns \nothing;
    ensures is_covered(table, from) && is_covered(table, to) ==> \result; */
static bool table_covers(const ecl_open_table *table, double from, double to)
{
    return (from >= table->parameter[0]) && (to <= table_end(table));
}

/* The table is not tried again. The window starts afresh, on the series if that is allowed. */
/*@ requires \valid(cache) && cache->may_fall_back <= 1;
    assigns cache->has_table, cache->fault, cache->points_read;
    ensures !cache->may_fall_back ==> \result == fault; */
static ecl_status give_up_table(ecl_ephemeris_cache *cache, ecl_status fault)
{
    cache->has_table = false;
    cache->fault = fault;
    cache->points_read = 0u;
    return cache->may_fall_back ? ECL_OK : fault;
}

ecl_status ecl_cache_init(ecl_ephemeris_cache *cache, const ecl_request *request, double from,
                          double to)
{
    (void)memset(cache, 0, sizeof *cache);
    ecl_status status = ecl_table_open(request->ephemeris, ECL_TABLE_EPHEMERIS, &cache->table);

    cache->may_fall_back = !request->require_ephemeris && ecl_series_covers(from, to);
    cache->has_table = true;
    if ((status == ECL_OK) && !cache->may_fall_back && !table_covers(&cache->table, from, to)) {
        status = ECL_ERROR_EPHEMERIS_SPAN;
    }
    return (status == ECL_OK) ? ECL_OK : give_up_table(cache, status);
}

bool ecl_cache_reaches(const ecl_ephemeris_cache *cache, double time)
{
    return (cache->points_read == ECL_CACHE_TERMS) && (time <= cache->end);
}

/* Clenshaw's recurrence. */
/*@ requires count >= 1 && first + count <= ECL_EPHEMERIS_VALUES;
    requires \valid_read(record + (0 .. 8 * ECL_EPHEMERIS_VALUES - 1));
    assigns \nothing; */
static double chebyshev(const uint8_t *record, uint32_t first, uint32_t count, double x)
{
    const double twice_x = x + x;
    double current = 0.0;
    double previous = 0.0;

    /*@ loop invariant k < count;
        loop assigns k, previous, current;
        loop variant k; */
    for (uint32_t k = count - 1u; k > 0u; k--) {
        const double next = (ecl_table_value(record, first + k) - previous) + (twice_x * current);
        previous = current;
        current = next;
    }
    return (ecl_table_value(record, first) - previous) + (x * current);
}

/*@ requires \valid(cache) && is_ephemeris(&cache->table) && is_near(&cache->table, time, 0x1p29);
    requires \valid(value + (0 .. ECL_EPHEMERIS_GROUPS - 1)) && \separated(cache, value + (0 .. 3));
    assigns cache->trusted_record, value[0][0 .. 11]; */
static ecl_status read_table(ecl_ephemeris_cache *cache, double time,
                             double value[ECL_EPHEMERIS_GROUPS][3])
{
    static const uint8_t terms_of[ECL_EPHEMERIS_GROUPS] = {9u, 15u, 4u, 4u};
    const ecl_open_table *table = &cache->table;
    /*@ assert \abs(rounded(time - table->parameter[0])) <= 0x1p30 * table->parameter[1]; */
    /*@ assert \abs(rounded(time - table->parameter[0]) / table->parameter[1]) <= 0x1p30; */
    const double records = ecl_max((time - table->parameter[0]) / table->parameter[1], 0.0);
    /* Frama-C makes no guard of its own for this conversion. */
    /*@ assert \is_finite(records) && 0 <= records < 0x1p32; */
    const uint32_t whole = (uint32_t)records;
    const uint32_t index = (whole < table->record_count) ? whole : (table->record_count - 1u);
    const double into_record = time - ecl_record_start(table, index);
    const double x = ((2.0 * into_record) / table->parameter[1]) - 1.0;
    uint32_t first = 0u;

    if (cache->trusted_record != (index + 1u)) {
        const ecl_status status = ecl_table_verify(table, index);
        if (status != ECL_OK) {
            return status;
        }
        cache->trusted_record = index + 1u;
    }
    /*@ loop invariant group <= ECL_EPHEMERIS_GROUPS;
        loop invariant first == (group == 0 ? 0 : group == 1 ? 27 : 48 + 12 * group);
        loop assigns group, first, value[0][0 .. 11];
        loop variant ECL_EPHEMERIS_GROUPS - group; */
    for (uint32_t group = 0u; group < ECL_EPHEMERIS_GROUPS; group++) {
        /*@ loop invariant axis <= 3 && first == \at(first, LoopEntry) + axis * terms_of[group];
            loop assigns axis, first, value[group][0 .. 2];
            loop variant 3 - axis; */
        for (uint32_t axis = 0u; axis < 3u; axis++) {
            value[group][axis] =
                chebyshev(ecl_table_record(table, index), first, terms_of[group], x);
            first += terms_of[group];
        }
    }
    return ECL_OK;
}

/* Turns the values at -1, -1/2, 1/2 and 1 into the coefficients of their cubic. */
/*@ requires \valid(term + (0 .. ECL_CACHE_TERMS - 1));
    assigns term[0][0 .. 11]; */
static void fit_cubic(double term[ECL_CACHE_TERMS][3])
{
    static const double weight[2u * ECL_CACHE_TERMS] = {
        -1.0 / 6.0, 4.0 / 6.0, -1.0 / 6.0, 8.0 / 6.0, 4.0 / 6.0, -4.0 / 6.0, 4.0 / 6.0, -8.0 / 6.0};

    ecl_fit(term, 2u, weight, ECL_CACHE_TERMS, term);
}

/* The same for the line through the first two values. The higher terms are zero already. */
/*@ requires \valid(term + (0 .. ECL_CACHE_TERMS - 1));
    assigns term[0][0 .. 11]; */
static void fit_line(double term[ECL_CACHE_TERMS][3])
{
    ecl_subtract(term[1], term[1], term[0]);
    ecl_scale(term[1], 2.0, term[1]);
    ecl_add(term[0], term[0], term[1]);
}

/* A right checksum does not prove right numbers. This keeps every later division safe. */
/*@ requires \valid_read(cache) && group < ECL_EPHEMERIS_GROUPS;
    assigns \nothing; */
static bool is_plausible(const ecl_ephemeris_cache *cache, uint32_t group, double nearest,
                         double farthest, double fastest)
{
    const double distance = ecl_norm(cache->term[group][0]);
    double movement = 0.0;

    /*@ loop assigns k, movement;
        loop variant ECL_CACHE_TERMS - k; */
    for (uint32_t k = 1u; k < ECL_CACHE_TERMS; k++) {
        movement += (double)k * ecl_norm(cache->term[group][k]);
    }
    return (distance > nearest) && (distance < farthest) && ((movement * PER_SECOND) < fastest);
}

/*@ requires \valid(cache);
    assigns cache->points_read, cache->term[0][0][0 .. 47], cache->pole[0][0 .. 5];
    ensures cache->points_read == ECL_CACHE_TERMS; */
static ecl_status finish_window(ecl_ephemeris_cache *cache)
{
    /*@ loop assigns group, cache->term[0][0][0 .. 47];
        loop variant ECL_EPHEMERIS_GROUPS - group; */
    for (uint32_t group = 0u; group < ECL_EPHEMERIS_GROUPS; group++) {
        if (cache->points_read == ECL_CACHE_TERMS) {
            fit_cubic(cache->term[group]);
        } else {
            fit_line(cache->term[group]);
        }
    }
    cache->points_read = ECL_CACHE_TERMS;
    if (!is_plausible(cache, ECL_SUN_GROUP, SUN_NEAREST, SUN_FARTHEST, SUN_FASTEST) ||
        !is_plausible(cache, ECL_MOON_GROUP, MOON_NEAREST, ECL_MOON_FARTHEST, ECL_MOON_FASTEST)) {
        return ECL_ERROR_TABLE_CONTENT;
    }
    /*@ loop assigns body, cache->pole[0][0 .. 5];
        loop variant ECL_BODIES - body; */
    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        const double *attitude = cache->term[ECL_ATTITUDE_GROUP + body][0];
        double *pole = cache->pole[body];

        ecl_copy(pole, attitude);
        pole[2] = 0.0;
        const double tilt = ecl_dot(pole, pole);

        if ((tilt > MOST_TILT_SQUARED) || (ecl_abs(attitude[2]) > MOST_ANGLE) ||
            (ecl_abs(cache->term[ECL_ATTITUDE_GROUP + body][1][2]) > MOST_SPIN)) {
            return ECL_ERROR_TABLE_CONTENT;
        }
        pole[2] = ecl_sqrt(1.0 - tilt);
    }
    return ECL_OK;
}

/*@ requires \valid(cache) && cache->has_table == 1 && is_ephemeris(&cache->table);
    requires is_covered(&cache->table, from) && is_covered(&cache->table, to);
    assigns cache->on_series, cache->points_read, cache->start, cache->end, cache->fault;
    ensures cache->points_read == 0 && is_on_table(cache); */
static void open_window(ecl_ephemeris_cache *cache, double from, double to)
{
    cache->on_series = !cache->has_table || !table_covers(&cache->table, from, to);
    cache->points_read = 0u;
    cache->start = from;
    cache->end = from + WINDOW;
    if (cache->on_series) {
        cache->fault = cache->has_table ? ECL_ERROR_EPHEMERIS_SPAN : cache->fault;
    } else if ((cache->end > table_end(&cache->table)) && (from < to)) {
        cache->end = table_end(&cache->table);
        cache->start = cache->end - WINDOW;
    } else {
        /* The table holds the window, or all but the hour after a single instant. */
    }
}

/*@ requires \valid(cache) && cache->has_table == 1 && is_ephemeris(&cache->table);
    requires is_covered(&cache->table, from) && is_covered(&cache->table, to);
    requires cache->may_fall_back <= 1 && cache->points_read <= ECL_CACHE_TERMS;
    requires 0 < cache->points_read < ECL_CACHE_TERMS ==> is_on_table(cache);
    assigns cache->has_table, cache->on_series, cache->fault, cache->trusted_record,
   cache->points_read, cache->start, cache->end, cache->term[0][0][0 .. 47], cache->pole[0][0 .. 5];
    ensures \result == ECL_OK && !cache->may_fall_back ==>
            cache->has_table == 1 && is_on_table(cache) &&
            cache->points_read > \old(cache->points_read) % ECL_CACHE_TERMS; */
ecl_status ecl_cache_work(ecl_ephemeris_cache *cache, double from, double to)
{
    static const uint8_t quarters[ECL_CACHE_TERMS] = {0u, 1u, 3u, 4u};
    double value[ECL_EPHEMERIS_GROUPS][3];
    ecl_status status = ECL_OK;

    (void)memset(value, 0, sizeof value);
    if ((cache->points_read % ECL_CACHE_TERMS) == 0u) {
        open_window(cache, from, to);
    }
    /*@ assert is_on_table(cache) && has_times(&cache->table); */
    /*@ assert cache->points_read < ECL_CACHE_TERMS && quarters[cache->points_read] <= 4; */
    const double time = cache->start + ((double)quarters[cache->points_read] * (0.25 * WINDOW));
    /*@ assert is_near(&cache->table, time, 0x1p29); */
#ifndef ECL_NO_SERIES
    if (cache->on_series) {
        ecl_series_at(time, value);
    }
#endif
    if (!cache->on_series) {
        status = read_table(cache, time, value);
    }
    /*@ loop assigns group, cache->term[0][0][0 .. 47];
        loop variant ECL_EPHEMERIS_GROUPS - group; */
    for (uint32_t group = 0u; group < ECL_EPHEMERIS_GROUPS; group++) {
        ecl_copy(cache->term[group][cache->points_read], value[group]);
    }
    cache->points_read++;
    const bool is_line = (from >= to) && (cache->points_read == 2u);
    if ((status == ECL_OK) && (is_line || (cache->points_read == ECL_CACHE_TERMS))) {
        status = finish_window(cache);
    }
    return (status == ECL_OK) ? ECL_OK : give_up_table(cache, status);
}

/*@ requires is_ephemeris(table) && index < table->record_count;
    assigns \nothing; */
ecl_status ecl_check_ephemeris_record(const ecl_open_table *table, uint32_t index)
{
    const double time = ecl_record_start(table, index);
    ecl_status status = ECL_OK;
    ecl_ephemeris_cache cache;

    (void)memset(&cache, 0, sizeof cache);
    cache.table = *table;
    /*@ assert same_times(cache.table, *table); */
    cache.has_table = true;
    cache.trusted_record = index + 1u;
    /* Two readings make the cache of one instant. */
    /*@ loop invariant cache.may_fall_back == 0 && is_ephemeris(&cache.table);
        loop invariant is_covered(&cache.table, time);
        loop invariant status == ECL_OK ==> cache.has_table == 1;
        loop invariant status == ECL_OK && cache.points_read > 0 ==> is_on_table(&cache);
        loop assigns status, cache;
        loop variant status == ECL_OK ? ECL_CACHE_TERMS - cache.points_read : -1; */
    while ((status == ECL_OK) && (cache.points_read < ECL_CACHE_TERMS)) {
        status = ecl_cache_work(&cache, time, time);
    }
    return status;
}

static double window_variable(const ecl_ephemeris_cache *cache, double time)
{
    return ((time - cache->start) * PER_SECOND) - 1.0;
}

static void evaluate(const ecl_ephemeris_cache *cache, uint32_t group, double time,
                     double position[3], double velocity[3])
{
    ecl_curve(cache->term[group], ECL_CACHE_TERMS, window_variable(cache, time), position,
              velocity);
    if (velocity != NULL) {
        ecl_scale(velocity, PER_SECOND, velocity);
    }
}

void ecl_sun_from(const ecl_ephemeris_cache *cache, ecl_body body, double time, double position[3],
                  double velocity[3])
{
    evaluate(cache, ECL_SUN_GROUP, time, position, velocity);
    if (body == ECL_MOON) {
        double moon[3];
        double moon_velocity[3];
        evaluate(cache, ECL_MOON_GROUP, time, moon, moon_velocity);
        ecl_subtract(position, position, moon);
        if (velocity != NULL) {
            ecl_subtract(velocity, velocity, moon_velocity);
        }
    }
}

void ecl_other_body_from(const ecl_ephemeris_cache *cache, ecl_body body, double time,
                         double position[3], double velocity[3])
{
    evaluate(cache, ECL_MOON_GROUP, time, position, velocity);
    if (body == ECL_MOON) {
        ecl_scale(position, -1.0, position);
        if (velocity != NULL) {
            ecl_scale(velocity, -1.0, velocity);
        }
    }
}

void ecl_equator_of(const ecl_ephemeris_cache *cache, ecl_body body, double time, double x[3],
                    double y[3])
{
    const uint32_t group = ECL_ATTITUDE_GROUP + (uint32_t)body;
    const double *pole = cache->pole[body];

    ecl_sincos(cache->term[group][0][2] + (cache->term[group][1][2] * window_variable(cache, time)),
               &x[1], &x[0]);
    x[2] = 0.0;
    /* That is carried along by the shortest rotation from the z axis to the pole. */
    const double lean = ecl_dot(x, pole);
    ecl_add_scaled(x, x, -lean / (1.0 + pole[2]), pole);
    x[2] = -lean;
    ecl_cross(y, pole, x);
}
