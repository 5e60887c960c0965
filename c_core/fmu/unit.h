/* The service on a bench: ticks on a fixed grid, whatever the bench's steps are. */
#ifndef UNIT_H
#define UNIT_H

#include "ecl_service.h"
#include "fmi_types.h"
#include "variables.h" /* `eclipse-predictor export fmu` writes it, with the model description. */

/* Each array holds two schedules. */
#define EVENT_SLOTS 128u
#define ECLIPSE_SLOTS 48u

#define STATE_NUMBERS 6u

typedef struct {
    fmi2CallbackLogger logger;
    void *environment;
    const char *instance_name;
} unit_log;

/* All that a start makes afresh. */
typedef struct {
    ecl_service service;
    ecl_event events[EVENT_SLOTS];
    ecl_eclipse eclipses[ECLIPSE_SLOTS];
    ecl_margins margins[ECLIPSE_SLOTS];
    double epoch;      /* TT at the bench's time 0 */
    double start_time; /* the bench's, at tick 0 */
    uint64_t ticks;    /* since then */
    ecl_report report;
    double last_state[STATE_NUMBERS]; /* as the inputs gave it */
    bool has_last_state;
    ecl_fix fix;
    bool is_fix_waiting;
    bool has_refused_state; /* since the last that was believed */
} unit_run;

typedef struct {
    unit_log log;
    double value[VARIABLE_COUNT];
    unit_run run;
} unit;

/* Logs a warning or an error, and returns `status`. The parts are never the bench's own text. */
fmi2Status unit_say(const unit_log *log, fmi2Status status, const char *subject, const char *cause);

/* Starts the service from the parameters and inputs, at the present time, and sets the outputs. */
fmi2Status unit_start(unit *self);

/* Takes the inputs as of `time`, and sets the outputs as of the last tick up to `time + step`. */
fmi2Status unit_step(unit *self, double time, double step);

/* By how much two of the bench's times may differ and be the same: sums of steps are rounded. */
double unit_tolerance(const unit *self);

#endif
