#include "ecl_sky.h"

#include "ecl_math.h"
#include "ecl_series.h"
#include "ecl_table.h"

/* Four hours, over which a cubic follows the Moon to about a metre. */
#define WINDOW ECL_SHORTEST_RECORD
#define PER_SECOND (2.0 / WINDOW)

/* Groups of three channels. Each body's attitude is its pole's x and y, and an angle. */
#define SUN 0u
#define MOON 1u
#define ATTITUDE 2u

/*
 * The contracts are for reading within a table, as ecl_sky_check does; not for the series. A range
 * such as term[0][0 .. 11] runs on through every row of the array.
 */
/*@ predicate is_ephemeris(ecl_open_table *table) =
        is_open(table) && table->kind == ECL_TABLE_EPHEMERIS && has_times(table);

    predicate is_covered(ecl_open_table *table, double time) =
        \is_finite(time) && table->parameter[0] <= time <= start_of(table, table->record_count);

    predicate is_near(ecl_open_table *table, double time, real records) =
        \is_finite(time) && \abs(time) <= records * table->parameter[1];

    predicate is_on_table(ecl_sky *sky) =
        sky->on_series == 0 && is_near(&sky->table, sky->start, 0x1p28);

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
/*@ requires \valid(sky) && sky->may_fall_back <= 1;
    assigns sky->has_table, sky->fault, sky->points_read;
    ensures !sky->may_fall_back ==> \result == fault; */
static ecl_status give_up_table(ecl_sky *sky, ecl_status fault)
{
    sky->has_table = false;
    sky->fault = fault;
    sky->points_read = 0u;
    return sky->may_fall_back ? ECL_OK : fault;
}

ecl_status ecl_sky_init(ecl_sky *sky, const ecl_request *request, double from, double to)
{
    (void)memset(sky, 0, sizeof *sky);
    ecl_status status = ecl_table_open(request->ephemeris, ECL_TABLE_EPHEMERIS, &sky->table);

    sky->may_fall_back = !request->require_ephemeris && ecl_series_covers(from, to);
    sky->has_table = true;
    if ((status == ECL_OK) && !sky->may_fall_back && !table_covers(&sky->table, from, to)) {
        status = ECL_ERROR_EPHEMERIS_SPAN;
    }
    return (status == ECL_OK) ? ECL_OK : give_up_table(sky, status);
}

bool ecl_sky_reaches(const ecl_sky *sky, double time)
{
    return (sky->points_read == ECL_SKY_TERMS) && (time <= sky->end);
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

/*@ requires \valid(sky) && is_ephemeris(&sky->table) && is_near(&sky->table, time, 0x1p29);
    requires \valid(value + (0 .. ECL_SKY_GROUPS - 1)) && \separated(sky, value + (0 .. 3));
    assigns sky->trusted_record, value[0][0 .. 11]; */
static ecl_status read_table(ecl_sky *sky, double time, double value[ECL_SKY_GROUPS][3])
{
    static const uint8_t terms_of[ECL_SKY_GROUPS] = {9u, 15u, 4u, 4u};
    const ecl_open_table *table = &sky->table;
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

    if (sky->trusted_record != (index + 1u)) {
        const ecl_status status = ecl_table_verify(table, index);
        if (status != ECL_OK) {
            return status;
        }
        sky->trusted_record = index + 1u;
    }
    /*@ loop invariant group <= ECL_SKY_GROUPS;
        loop invariant first == (group == 0 ? 0 : group == 1 ? 27 : 48 + 12 * group);
        loop assigns group, first, value[0][0 .. 11];
        loop variant ECL_SKY_GROUPS - group; */
    for (uint32_t group = 0u; group < ECL_SKY_GROUPS; group++) {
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
/*@ requires \valid(term + (0 .. ECL_SKY_TERMS - 1));
    assigns term[0][0 .. 11]; */
static void fit_cubic(double term[ECL_SKY_TERMS][3])
{
    static const double weight[2u * ECL_SKY_TERMS] = {
        -1.0 / 6.0, 4.0 / 6.0, -1.0 / 6.0, 8.0 / 6.0, 4.0 / 6.0, -4.0 / 6.0, 4.0 / 6.0, -8.0 / 6.0};

    ecl_fit(term, 2u, weight, ECL_SKY_TERMS, term);
}

/* The same for the line through the first two values. The higher terms are zero already. */
/*@ requires \valid(term + (0 .. ECL_SKY_TERMS - 1));
    assigns term[0][0 .. 11]; */
static void fit_line(double term[ECL_SKY_TERMS][3])
{
    ecl_subtract(term[1], term[1], term[0]);
    ecl_scale(term[1], 2.0, term[1]);
    ecl_add(term[0], term[0], term[1]);
}

/* A right checksum does not prove right numbers. This keeps every later division safe. */
/*@ requires \valid_read(sky) && group < ECL_SKY_GROUPS;
    assigns \nothing; */
static bool is_plausible(const ecl_sky *sky, uint32_t group, double nearest, double farthest,
                         double fastest)
{
    const double distance = ecl_norm(sky->term[group][0]);
    double movement = 0.0;

    /*@ loop assigns k, movement;
        loop variant ECL_SKY_TERMS - k; */
    for (uint32_t k = 1u; k < ECL_SKY_TERMS; k++) {
        movement += (double)k * ecl_norm(sky->term[group][k]);
    }
    return (distance > nearest) && (distance < farthest) && ((movement * PER_SECOND) < fastest);
}

/*@ requires \valid(sky);
    assigns sky->points_read, sky->term[0][0][0 .. 47], sky->pole[0][0 .. 5];
    ensures sky->points_read == ECL_SKY_TERMS; */
static ecl_status finish_window(ecl_sky *sky)
{
    /*@ loop assigns group, sky->term[0][0][0 .. 47];
        loop variant ECL_SKY_GROUPS - group; */
    for (uint32_t group = 0u; group < ECL_SKY_GROUPS; group++) {
        if (sky->points_read == ECL_SKY_TERMS) {
            fit_cubic(sky->term[group]);
        } else {
            fit_line(sky->term[group]);
        }
    }
    sky->points_read = ECL_SKY_TERMS;
    if (!is_plausible(sky, SUN, 1.46e8, 1.53e8, 31.0) ||
        !is_plausible(sky, MOON, 3.5e5, 4.1e5, 1.2)) {
        return ECL_ERROR_TABLE_CONTENT;
    }
    /*@ loop assigns body, sky->pole[0][0 .. 5];
        loop variant ECL_BODIES - body; */
    for (uint32_t body = 0u; body < ECL_BODIES; body++) {
        const double *attitude = sky->term[ATTITUDE + body][0];
        double *pole = sky->pole[body];

        ecl_copy(pole, attitude);
        pole[2] = 0.0;
        const double tilt = ecl_dot(pole, pole);

        if ((tilt > 0.5) || (ecl_abs(attitude[2]) > 5.0e6) ||
            (ecl_abs(sky->term[ATTITUDE + body][1][2]) > 1.0)) {
            return ECL_ERROR_TABLE_CONTENT;
        }
        pole[2] = ecl_sqrt(1.0 - tilt);
    }
    return ECL_OK;
}

/*@ requires \valid(sky) && sky->has_table == 1 && is_ephemeris(&sky->table);
    requires is_covered(&sky->table, from) && is_covered(&sky->table, to);
    assigns sky->on_series, sky->points_read, sky->start, sky->end, sky->fault;
    ensures sky->points_read == 0 && is_on_table(sky); */
static void open_window(ecl_sky *sky, double from, double to)
{
    sky->on_series = !sky->has_table || !table_covers(&sky->table, from, to);
    sky->points_read = 0u;
    sky->start = from;
    sky->end = from + WINDOW;
    if (sky->on_series) {
        sky->fault = sky->has_table ? ECL_ERROR_EPHEMERIS_SPAN : sky->fault;
    } else if ((sky->end > table_end(&sky->table)) && (from < to)) {
        sky->end = table_end(&sky->table);
        sky->start = sky->end - WINDOW;
    } else {
        /* The table holds the window, or all but the hour after a single instant. */
    }
}

/*@ requires \valid(sky) && sky->has_table == 1 && is_ephemeris(&sky->table);
    requires is_covered(&sky->table, from) && is_covered(&sky->table, to);
    requires sky->may_fall_back <= 1 && sky->points_read <= ECL_SKY_TERMS;
    requires 0 < sky->points_read < ECL_SKY_TERMS ==> is_on_table(sky);
    assigns sky->has_table, sky->on_series, sky->fault, sky->trusted_record, sky->points_read,
            sky->start, sky->end, sky->term[0][0][0 .. 47], sky->pole[0][0 .. 5];
    ensures \result == ECL_OK && !sky->may_fall_back ==>
            sky->has_table == 1 && is_on_table(sky) &&
            sky->points_read > \old(sky->points_read) % ECL_SKY_TERMS; */
ecl_status ecl_sky_work(ecl_sky *sky, double from, double to)
{
    static const uint8_t quarters[ECL_SKY_TERMS] = {0u, 1u, 3u, 4u};
    double value[ECL_SKY_GROUPS][3];
    ecl_status status = ECL_OK;

    (void)memset(value, 0, sizeof value);
    if ((sky->points_read % ECL_SKY_TERMS) == 0u) {
        open_window(sky, from, to);
    }
    /*@ assert is_on_table(sky) && has_times(&sky->table); */
    /*@ assert sky->points_read < ECL_SKY_TERMS && quarters[sky->points_read] <= 4; */
    const double time = sky->start + ((double)quarters[sky->points_read] * (0.25 * WINDOW));
    /*@ assert is_near(&sky->table, time, 0x1p29); */
#ifndef ECL_NO_SERIES
    if (sky->on_series) {
        ecl_series_at(time, value);
    }
#endif
    if (!sky->on_series) {
        status = read_table(sky, time, value);
    }
    /*@ loop assigns group, sky->term[0][0][0 .. 47];
        loop variant ECL_SKY_GROUPS - group; */
    for (uint32_t group = 0u; group < ECL_SKY_GROUPS; group++) {
        ecl_copy(sky->term[group][sky->points_read], value[group]);
    }
    sky->points_read++;
    const bool is_line = (from >= to) && (sky->points_read == 2u);
    if ((status == ECL_OK) && (is_line || (sky->points_read == ECL_SKY_TERMS))) {
        status = finish_window(sky);
    }
    return (status == ECL_OK) ? ECL_OK : give_up_table(sky, status);
}

/*@ requires is_ephemeris(table) && index < table->record_count;
    assigns \nothing; */
ecl_status ecl_sky_check(const ecl_open_table *table, uint32_t index)
{
    const double time = ecl_record_start(table, index);
    ecl_status status = ECL_OK;
    ecl_sky sky;

    (void)memset(&sky, 0, sizeof sky);
    sky.table = *table;
    /*@ assert same_times(sky.table, *table); */
    sky.has_table = true;
    sky.trusted_record = index + 1u;
    /* Two readings make the sky of one instant. */
    /*@ loop invariant sky.may_fall_back == 0 && is_ephemeris(&sky.table);
        loop invariant is_covered(&sky.table, time);
        loop invariant status == ECL_OK ==> sky.has_table == 1;
        loop invariant status == ECL_OK && sky.points_read > 0 ==> is_on_table(&sky);
        loop assigns status, sky;
        loop variant status == ECL_OK ? ECL_SKY_TERMS - sky.points_read : -1; */
    while ((status == ECL_OK) && (sky.points_read < ECL_SKY_TERMS)) {
        status = ecl_sky_work(&sky, time, time);
    }
    return status;
}

static double window_variable(const ecl_sky *sky, double time)
{
    return ((time - sky->start) * PER_SECOND) - 1.0;
}

static void evaluate(const ecl_sky *sky, uint32_t group, double time, double position[3],
                     double velocity[3])
{
    ecl_curve(sky->term[group], ECL_SKY_TERMS, window_variable(sky, time), position, velocity);
    if (velocity != NULL) {
        ecl_scale(velocity, PER_SECOND, velocity);
    }
}

void ecl_sky_sun(const ecl_sky *sky, ecl_body body, double time, double position[3],
                 double velocity[3])
{
    evaluate(sky, SUN, time, position, velocity);
    if (body == ECL_MOON) {
        double moon[3];
        double moon_velocity[3];
        evaluate(sky, MOON, time, moon, moon_velocity);
        ecl_subtract(position, position, moon);
        if (velocity != NULL) {
            ecl_subtract(velocity, velocity, moon_velocity);
        }
    }
}

void ecl_sky_other(const ecl_sky *sky, ecl_body body, double time, double position[3],
                   double velocity[3])
{
    evaluate(sky, MOON, time, position, velocity);
    if (body == ECL_MOON) {
        ecl_scale(position, -1.0, position);
        if (velocity != NULL) {
            ecl_scale(velocity, -1.0, velocity);
        }
    }
}

void ecl_sky_equator(const ecl_sky *sky, ecl_body body, double time, double x[3], double y[3])
{
    const uint32_t group = ATTITUDE + (uint32_t)body;
    const double *pole = sky->pole[body];

    ecl_sincos(sky->term[group][0][2] + (sky->term[group][1][2] * window_variable(sky, time)),
               &x[1], &x[0]);
    x[2] = 0.0;
    /* That is carried along by the shortest rotation from the z axis to the pole. */
    const double lean = ecl_dot(x, pole);
    ecl_add_scaled(x, x, -lean / (1.0 + pole[2]), pole);
    x[2] = -lean;
    ecl_cross(y, pole, x);
}
