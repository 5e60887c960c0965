/* What the tests of the filter and the service share: a spacecraft that is known at any time. */
#ifndef MISSION_BENCH_H
#define MISSION_BENCH_H

#include "ecl_service.h"
#include "harness.h"

#define EVENT_SLOTS 32u
#define ECLIPSE_SLOTS 12u

typedef struct {
    ecl_service service;
    ecl_event events[EVENT_SLOTS];
    ecl_eclipse eclipses[ECLIPSE_SLOTS];
    ecl_margins margins[ECLIPSE_SLOTS];
    ecl_report report;
    uint32_t notices; /* of all ticks, until a test clears them */
    uint32_t fired;
    double clock;
} mission_bench;

/* With a cycle of 10 s and a horizon of 4 hours, so that little work covers much time. */
ecl_mission test_mission(void);

ecl_storage storage_of(mission_bench *bench);

/* Of the harness's low orbit, with no noise, from EPOCH for a day. */
ecl_fix true_fix(double time);

/* Of a near-circular orbit at about 500 km, at EPOCH. */
ecl_elements test_elements(void);

/* The true orbit, `step` apart from EPOCH. Sample `gap`, if it is not 0, starts a segment. */
void make_states(table_copy *copy, uint32_t count, double step, uint32_t gap);

/* Initialises the service, and gives it one tick at EPOCH. */
void boot(mission_bench *bench, const ecl_mission *mission);

void run_ticks(mission_bench *bench, uint32_t ticks, uint32_t slices);

/* Gives `count` true fixes 30 s apart, and slices enough for all the work. */
void give_fixes(mission_bench *bench, uint32_t count);

#endif
