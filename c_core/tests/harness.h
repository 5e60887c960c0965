/* What the C tests share: checks, a spacecraft to predict for, and tables to spoil. */
#ifndef HARNESS_H
#define HARNESS_H

#include <math.h>
#include <string.h>

#include "ecl.h"

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define CHECK_NEAR(value, wanted, tolerance) CHECK(fabs((value) - (wanted)) <= (tolerance))
#define CHECK_STATUS(status, wanted) check_status((status), (wanted), __FILE__, __LINE__)

#define EPOCH 839764869.184 /* 2026-08-12 00:00:00 UTC, the day of a solar eclipse */
#define SLOTS 256u

void check(bool holds, const char *text, const char *file, int line);
void check_status(ecl_status status, ecl_status wanted, const char *file, int line);

/* Prints the tally, and returns the exit status. */
int report_checks(void);

/* Each test file defines this. */
void run_tests(void);

/* Everything that a prediction needs. */
typedef struct {
    ecl_predictor predictor;
    ecl_schedule schedule;
    ecl_event events[SLOTS];
    ecl_eclipse eclipses[SLOTS];
    ecl_plan plan;
    ecl_progress progress;
    ecl_result result;
} test_bench;

/* A near-circular orbit at 550 km, from EPOCH. */
ecl_request low_orbit(ecl_motion motion, double hours);

/* An exactly circular, equatorial orbit. */
ecl_state circular_state(double radius, double time);

void clear_bench(test_bench *bench);

/* Steps until the core finishes or needs samples, then reads the schedule. */
ecl_status finish(test_bench *bench, uint32_t slices, ecl_exchange *exchange);

/* clear_bench, ecl_init and finish. */
ecl_status predict(test_bench *bench, const ecl_request *request, ecl_exchange *exchange);

/* Bit for bit. */
bool same_schedule(const ecl_result *a, const ecl_result *b);

/* A table that can be changed. */
typedef struct {
    uint8_t bytes[4096];
    ecl_table table;
} table_copy;

void copy_table(table_copy *copy, ecl_table table);
void put_unsigned(table_copy *copy, size_t at, size_t size, uint64_t value);
void put_double(table_copy *copy, size_t at, double value);

/* Makes every index and checksum right for what the table now holds. */
void update_table_crcs(table_copy *copy);

#endif
