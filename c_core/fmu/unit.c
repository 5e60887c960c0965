#include "unit.h"

#include <stdio.h>
#include <string.h>

#include "gravity.h" /* The export writes it too. */

/* 2000 to the end of 2060, which the built-in series covers. */
static const ecl_window window = {-86400.0, 1925000000.0};

fmi2Status unit_say(const unit_log *log, fmi2Status status, const char *subject, const char *cause)
{
    const char *category = (status == fmi2Warning) ? "logStatusWarning" : "logStatusError";
    char message[256];

    /* Formatted here, because not every bench's logger takes arguments. */
    (void)snprintf(message, sizeof message, "%s: %s", subject, cause);
    if (log->logger != NULL) {
        log->logger(log->environment, log->instance_name, status, category, message);
    }
    return status;
}

double unit_tolerance(const unit *self)
{
    return 1.0e-3 * self->value[VAR_CYCLE_S];
}

static fmi2Status worse(fmi2Status a, fmi2Status b)
{
    return (a > b) ? a : b;
}

static void describe_mission(const double value[], ecl_mission *mission)
{
    const bool is_lunar = (ecl_axes)value[VAR_AXES] == ECL_AXES_MOON_ICRF;
    const ecl_table earth = {earth_gravity, earth_gravity_size};
    const ecl_table moon = {moon_gravity, moon_gravity_size};

    (void)ecl_mission_defaults(mission);
    mission->window = window;
    mission->dynamics.earth.leap_seconds = (int32_t)value[VAR_LEAP_SECONDS];
    mission->dynamics.centre = is_lunar ? ECL_MOON : ECL_EARTH;
    mission->dynamics.gravity = is_lunar ? moon : earth;
    mission->dynamics.drag_m2_kg = value[VAR_DRAG_M2_KG];
    mission->dynamics.may_leave_orbit = value[VAR_MAY_LEAVE_ORBIT] > 0.0;
    mission->shadow = (ecl_shadow_model)value[VAR_SHADOW];
    mission->threshold = value[VAR_THRESHOLD];
    mission->cycle_s = value[VAR_CYCLE_S];
}

/* A state that the bench only holds is not new: the spacecraft has moved on since. */
static void take_state(unit *self, double time)
{
    const double *state = &self->value[VAR_X_KM];
    unit_run *run = &self->run;
    const bool is_held =
        run->has_last_state && (memcmp(run->last_state, state, sizeof run->last_state) == 0);

    if ((self->value[VAR_STATE_VALID] > 0.0) && !is_held) {
        (void)memcpy(run->last_state, state, sizeof run->last_state);
        run->has_last_state = true;
        run->fix.state.time = run->epoch + (time - self->value[VAR_STATE_AGE_S]);
        (void)memcpy(run->fix.state.position, &state[0], sizeof run->fix.state.position);
        (void)memcpy(run->fix.state.velocity, &state[3], sizeof run->fix.state.velocity);
        run->fix.position_error_km = self->value[VAR_POSITION_ERROR_KM];
        run->fix.velocity_error_km_s = self->value[VAR_VELOCITY_ERROR_KM_S];
        run->fix.axes = (ecl_axes)self->value[VAR_AXES];
        run->is_fix_waiting = true;
    }
}

/* One warning serves for a whole run of bad states. */
static fmi2Status refuse_state(unit *self, const char *cause)
{
    if (self->run.has_refused_state) {
        return fmi2OK;
    }
    self->run.has_refused_state = true;
    return unit_say(&self->log, fmi2Warning, "the state is not used", cause);
}

/* The service takes fixes 30 s apart, so the newest waits its turn. */
static fmi2Status offer_fix(unit *self)
{
    unit_run *run = &self->run;
    const ecl_fix_tag tag = {run->fix.state.time, true};

    if (!run->is_fix_waiting) {
        return fmi2OK;
    }
    const ecl_status status = ecl_service_tagged_fix(&run->service, &run->fix, &tag);
    run->is_fix_waiting = status == ECL_ERROR_BUSY;
    if ((status == ECL_OK) || run->is_fix_waiting) {
        return fmi2OK;
    }
    return refuse_state(self, (status == ECL_ERROR_NO_LOCK)
                                  ? "it is of no possible orbit; are its units km and km/s?"
                                  : ecl_status_text(status));
}

static fmi2Status tick(unit *self, double time, uint32_t slices)
{
    unit_run *run = &self->run;
    const ecl_status renewal_before = run->report.renewal;
    fmi2Status outcome = offer_fix(self);
    const ecl_status status =
        ecl_service_tick(&run->service, run->epoch + time, slices, &run->report);

    if (status != ECL_OK) {
        return unit_say(&self->log, fmi2Error, "the service has stopped", ecl_status_text(status));
    }
    if ((run->report.notices & ECL_NOTICE_FIX_BELIEVED) != 0u) {
        run->has_refused_state = false;
    }
    if ((run->report.notices & ECL_NOTICE_FIX_REFUSED) != 0u) {
        outcome = worse(outcome, refuse_state(self, "it is not in orbit, or cannot be turned; "
                                                    "see axes, may_leave_orbit and leap_seconds"));
    }
    if (((run->report.notices & ECL_NOTICE_RENEWAL_FAILED) != 0u) &&
        (run->report.renewal != renewal_before)) {
        outcome = unit_say(&self->log, fmi2Warning, "a prediction has failed",
                           ecl_status_text(run->report.renewal));
    }
    return outcome;
}

/* What the service cannot answer, it gives as zeros. */
static void set_outputs(unit *self)
{
    double *value = self->value;
    ecl_forecast forecast;
    ecl_sun sun;

    (void)ecl_service_forecast(&self->run.service, &forecast);
    value[VAR_SUNLIGHT_KNOWN] = ecl_service_sun(&self->run.service, &sun) >= ECL_OK;
    value[VAR_SUNLIGHT] = sun.sunlight;
    value[VAR_IN_ECLIPSE] = forecast.outlook.in_eclipse;
    value[VAR_ENTRY_KNOWN] = forecast.outlook.entry_known;
    value[VAR_TIME_TO_ENTRY_S] = forecast.outlook.to_entry_s;
    value[VAR_ENTRY_MARGIN_S] = forecast.entry_margin_s;
    value[VAR_EXIT_KNOWN] = forecast.outlook.exit_known;
    value[VAR_TIME_TO_EXIT_S] = forecast.outlook.to_exit_s;
    value[VAR_EXIT_MARGIN_S] = forecast.exit_margin_s;
    value[VAR_TRUST] = self->run.report.trust;
    value[VAR_REASON] = self->run.report.reason;
}

static fmi2Status check_time(const unit *self, double time)
{
    if (ecl_check_window(&window, self->run.epoch + time) != ECL_OK) {
        return unit_say(&self->log, fmi2Error, "time",
                        "with the epoch, it must be in 2000 to 2060");
    }
    return fmi2OK;
}

fmi2Status unit_start(unit *self)
{
    unit_run *run = &self->run;
    const ecl_storage storage = {run->events, EVENT_SLOTS, run->eclipses, run->margins,
                                 ECLIPSE_SLOTS};
    const double time = self->value[VAR_TIME];
    ecl_mission mission;

    (void)memset(run, 0, sizeof *run);
    describe_mission(self->value, &mission);
    if (ecl_time_from_unix(&window, self->value[VAR_EPOCH_UNIX_S],
                           mission.dynamics.earth.leap_seconds, &run->epoch) != ECL_OK) {
        return unit_say(&self->log, fmi2Error, "leap_seconds", "it is not TAI - UTC at the epoch");
    }
    if (check_time(self, time) != fmi2OK) {
        return fmi2Error;
    }
    const ecl_status status = ecl_service_init(&run->service, &mission, &storage);
    if (status != ECL_OK) {
        return unit_say(&self->log, fmi2Error, "the mission is refused", ecl_status_text(status));
    }
    /* A fix needs a tick before it. The next does all the work, so that the outputs start valid. */
    run->start_time = time;
    fmi2Status outcome = tick(self, time - mission.cycle_s, 1u);
    take_state(self, time);
    outcome = worse(outcome, tick(self, time, ECL_MAX_SLICES_PER_CALL));
    set_outputs(self);
    return outcome;
}

static fmi2Status tick_until(unit *self, double time)
{
    unit_run *run = &self->run;
    fmi2Status outcome = fmi2OK;

    while (outcome != fmi2Error) {
        const double due = run->start_time + ((double)(run->ticks + 1u) * self->value[VAR_CYCLE_S]);
        if (due > (time + unit_tolerance(self))) {
            break;
        }
        run->ticks++;
        outcome = worse(outcome, tick(self, due, (uint32_t)self->value[VAR_SLICES]));
    }
    return outcome;
}

fmi2Status unit_step(unit *self, double time, double step)
{
    const uint64_t ticks_before = self->run.ticks;

    if (check_time(self, time + step) != fmi2OK) {
        return fmi2Error;
    }
    fmi2Status outcome = tick_until(self, time);
    take_state(self, time);
    outcome = worse(outcome, tick_until(self, time + step));
    self->value[VAR_TIME] = time + step;
    if (self->run.ticks != ticks_before) {
        set_outputs(self);
    }
    return outcome;
}
