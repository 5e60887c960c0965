/*
 * Three hours of a CubeSat at 550 km, flown from its TLE's state with the predictor's own forces.
 */
#include "hardware.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define BOOT 839764869.184 /* 2026-08-12 00:00:00 UTC */
#define BOOT_UNIX 1786492800.0
#define BOOT_WEEK 2431u
#define BOOT_IN_WEEK 259218.0
#define CYCLES 10800u
#define FIRST_LOCK 40u

static const char *const tle[2] = {
    "1 99999U 26001A   26223.75000000  .00002000  00000-0  15000-3 0  9992",
    "2 99999  97.5500 150.0000 0012000  80.0000   0.0000 15.10000000  1008"};

static ecl_point truth[CYCLES];
static ecl_earth earth = {.leap_seconds = 37};
static uint32_t cycles_begun;

static void require(ecl_status status)
{
    if (status < ECL_OK) {
        printf("the made-up spacecraft failed: %s\n", ecl_status_text(status));
        exit(1);
    }
}

static void fly(void)
{
    static ecl_event events[32];
    static ecl_eclipse eclipses[16];
    static ecl_predictor predictor;
    ecl_request request = {.start = BOOT, .stop = BOOT + CYCLES, .shadow = ECL_SHADOW_REAL};
    ecl_exchange exchange = {NULL, 0u, 0u, truth, CYCLES, 0u};
    ecl_schedule schedule;
    ecl_elements elements;
    ecl_progress progress;
    ecl_sgp4 model;
    ecl_plan plan;

    earth.ephemeris = request.ephemeris = (ecl_table){ephemeris_table, ephemeris_table_size};
    request.gravity = (ecl_table){gravity_table, gravity_table_size};
    request.drag_m2_kg = 0.015;
    for (uint32_t k = 0u; k < CYCLES; k++) {
        truth[k].state.time = BOOT + k;
    }
    require(ecl_read_tle(tle[0], tle[1], earth.leap_seconds, &elements));
    require(ecl_sgp4_init(&model, &elements));
    require(ecl_sgp4_state(&model, BOOT, &request.state));
    require(ecl_from_teme(&earth, &request.state));
    require(ecl_schedule_init(&schedule, events, 32u, eclipses, 16u));
    require(ecl_init(&predictor, &request, &schedule, &plan));
    require(ecl_step(&predictor, ECL_MAX_SLICES_PER_CALL, &exchange, &progress));
}

bool next_cycle(void)
{
    if (cycles_begun == 0u) {
        fly();
    }
    cycles_begun++;
    const bool goes_on = cycles_begun <= CYCLES;
    if (goes_on && (cycles_begun > 1u) && (truth[cycles_begun - 2u].illumination >= 0.99) &&
        (truth[cycles_begun - 1u].illumination < 0.99)) {
        say("(the light begins to fail)");
    }
    return goes_on;
}

double seconds_since_boot(void)
{
    return (cycles_begun > 0u) ? (double)(cycles_begun - 1u) : 0.0;
}

double unix_seconds(void)
{
    return BOOT_UNIX + seconds_since_boot();
}

/* Evenly spread, with this standard deviation. */
static double noise(double size)
{
    static uint32_t seed = 1u;

    seed = (seed * 1664525u) + 1013904223u;
    return size * 3.464 * (((double)seed / 4294967296.0) - 0.5);
}

static double dot(const double a[3], const double b[3])
{
    return (a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]);
}

bool read_receiver(uint32_t *week, double *seconds, double position[3], double velocity[3])
{
    const ecl_state *state = &truth[cycles_begun - 1u].state;

    *week = BOOT_WEEK;
    *seconds = BOOT_IN_WEEK + seconds_since_boot();
    for (int k = 0; k < 3; k++) {
        /* An Earth-fixed axis, and how fast it turns. */
        ecl_state axis = {.time = state->time};
        axis.position[k] = 1.0;
        require(ecl_from_earth_fixed(&earth, &axis));
        position[k] = dot(state->position, axis.position) + noise(0.010);
        velocity[k] = dot(state->velocity, axis.position) + dot(state->position, axis.velocity) +
                      noise(5.0e-5);
    }
    return cycles_begun > FIRST_LOCK;
}

bool sun_is_seen(void)
{
    return truth[cycles_begun - 1u].illumination > 0.5;
}

bool read_uplinked_tle(const char **line1, const char **line2)
{
    *line1 = tle[0];
    *line2 = tle[1];
    return cycles_begun == 10u;
}

uint8_t *non_volatile_memory(void)
{
    static uint8_t memory[ECL_RECORD_SIZE];

    return memory;
}

void say(const char *format, ...)
{
    va_list values;

    va_start(values, format);
    printf("%5.0f ", seconds_since_boot());
    vprintf(format, values);
    printf("\n");
    va_end(values);
}
