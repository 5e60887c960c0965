/* Hands the service what comes by packet: fixes, elements, burns and the time. */
#include "bounds.h"
#include "flight.h"

/* The range of a fix, in km, km/s and s. That of a position or a velocity is for each axis. */
#define MOST_POSITION 1.0e7
#define MOST_VELOCITY 50.0
#define MOST_POSITION_ERROR 1.0e4
#define MOST_VELOCITY_ERROR 1.0
#define LATEST_FIX_TIME 4.0e9

/* km and km/s. A packet may state no error, but the service needs one. */
#define LEAST_POSITION_ERROR 1.0e-6
#define LEAST_VELOCITY_ERROR 1.0e-9

/* Navigation is silent after this many of its usual intervals. */
#define SILENT_AFTER 3.0

/* A reading of the clock may be ahead of the last cycle's by as much as this. */
#define CYCLE_S 1.0

/* False if a number is outside the packet's range, as a NaN is. */
static bool take_numbers(command *received, ecl_fix *fix)
{
    bool is_possible = true;

    for (uint32_t axis = 0u; axis < AXES; axis++) {
        fix->state.position[axis] = link_take_real(received);
        is_possible =
            is_possible && is_within(fix->state.position[axis], -MOST_POSITION, MOST_POSITION);
    }
    for (uint32_t axis = 0u; axis < AXES; axis++) {
        fix->state.velocity[axis] = link_take_real(received);
        is_possible =
            is_possible && is_within(fix->state.velocity[axis], -MOST_VELOCITY, MOST_VELOCITY);
    }
    const double position_error = link_take_real(received);
    const double velocity_error = link_take_real(received);
    fix->position_error_km = at_least(position_error, LEAST_POSITION_ERROR);
    fix->velocity_error_km_s = at_least(velocity_error, LEAST_VELOCITY_ERROR);
    return is_possible && is_within(position_error, 0.0, MOST_POSITION_ERROR) &&
           is_within(velocity_error, 0.0, MOST_VELOCITY_ERROR);
}

/* It may be tagged with the clock of a cycle that has yet to come, so it waits for that. */
static int32_t hold_fix(flight *app, command *received, ecl_fix *fix, const ecl_fix_tag *tag)
{
    fix_intake *fixes = &app->state.fixes;

    if (!take_numbers(received, fix) || !is_within(fix->state.time, 0.0, LATEST_FIX_TIME)) {
        return BAD_VALUE;
    }
    fixes->fix = *fix;
    fixes->tag = *tag;
    fixes->is_waiting = true;
    return DONE;
}

int32_t take_state_fix(flight *app, command *received)
{
    const ecl_fix_tag tag = {link_take_clock(received), true};
    ecl_fix fix;

    fix.axes = (centre_of(app->state.parameter) == ECL_MOON) ? ECL_AXES_MOON_ICRF : ECL_AXES_ICRF;
    fix.state.time = link_take_real(received);
    return hold_fix(app, received, &fix, &tag);
}

int32_t take_receiver_fix(flight *app, command *received)
{
    const double *parameter = app->state.parameter;
    const ecl_window window = {parameter[EARLIEST_TIME], parameter[LATEST_TIME]};
    const ecl_fix_tag tag = {link_take_clock(received), false};
    const uint32_t week = link_take(received, U16_SIZE);
    ecl_fix fix;

    fix.axes = ECL_AXES_EARTH_FIXED;
    const ecl_status status =
        ecl_time_from_gps(&window, week, link_take_real(received), &fix.state.time);
    return (status == ECL_OK) ? hold_fix(app, received, &fix, &tag) : status;
}

/* What the ground has been told is done must outlive a reset. */
static int32_t commit(flight *app, ecl_status status)
{
    if (status != ECL_OK) {
        return status;
    }
    return store_checkpoint(app) ? DONE : NOT_STORED;
}

int32_t take_elements(flight *app, const command *received)
{
    const char *text = (const char *)received->data;
    ecl_elements elements;

    const ecl_status status = ecl_read_tle(text, &text[TLE_LINE_SIZE],
                                           (int32_t)app->state.parameter[LEAP_SECONDS], &elements);
    return (status == ECL_OK) ? commit(app, ecl_service_elements(&app->service, &elements))
                              : status;
}

int32_t take_burns(flight *app, command *received)
{
    const uint32_t count = link_take(received, U8_SIZE);
    ecl_burn burns[ECL_MAX_PLANNED_BURNS];

    if ((count > ECL_MAX_PLANNED_BURNS) || (received->size != (count * BURN_SIZE))) {
        return WRONG_LENGTH;
    }
    for (uint32_t k = 0u; k < count; k++) {
        burns[k].time = link_take_real(received);
        for (uint32_t axis = 0u; axis < AXES; axis++) {
            burns[k].delta_v[axis] = link_take_real(received);
        }
        burns[k].frame = (ecl_burn_frame)link_take(received, U8_SIZE);
    }
    return commit(app, ecl_service_burns(&app->service, burns, count));
}

int32_t take_time(flight *app, command *received)
{
    const double clock = link_take_clock(received);
    const double time = link_take_real(received);
    const double error_s = link_take_real(received);
    const double age = app->state.cycle.clock - clock;

    /* A reading that the clock has yet to reach is from before it was reset. */
    if (age < -CYCLE_S) {
        return ECL_ERROR_TIME_ORDER;
    }
    if (!is_within(error_s, 0.0, app->state.parameter[WIDEST_MARGIN_S])) {
        return BAD_VALUE;
    }
    const double drifted = app->state.parameter[CLOCK_DRIFT] * at_least(age, 0.0);
    return commit(app, ecl_service_set_time(&app->service, time - clock, error_s + drifted));
}

static void report_verdict(flight *app)
{
    fix_intake *fixes = &app->state.fixes;
    const uint32_t notices = app->state.report.notices;

    if ((notices & ECL_NOTICE_FIX_SUSPECT) != 0u) {
        send_event(app, EVENT_FIX_REJECTED, FIX_DISAGREES, fixes->submitted_time);
        if (fixes->first_outlier_time <= 0.0) {
            fixes->first_outlier_time = fixes->submitted_time;
        }
    }
    if ((notices & ECL_NOTICE_FIX_REFUSED) != 0u) {
        send_event(app, EVENT_FIX_REJECTED, FIX_CANNOT_BE_FLOWN, fixes->submitted_time);
    }
    if ((notices & ECL_NOTICE_ORBIT_CHANGED) != 0u) {
        send_event(app, EVENT_ORBIT_CHANGED, 0, fixes->first_outlier_time);
    }
    if ((notices & ECL_NOTICE_FIX_BELIEVED) != 0u) {
        app->state.checkpoint.fix_time = fixes->submitted_time;
        fixes->first_outlier_time = 0.0;
    }
}

/* A gap that was reported as a silence says nothing of the usual interval. */
static void note_arrival(flight *app)
{
    fix_intake *fixes = &app->state.fixes;
    double *usual = &app->state.checkpoint.fix_interval_s;
    const bool is_first = *usual <= 0.0;

    if (fixes->has_heard && (is_first || (fixes->silent_s < (SILENT_AFTER * *usual)))) {
        *usual = fixes->silent_s;
        if (is_first) {
            (void)store_checkpoint(app);
        }
    }
    fixes->has_heard = true;
    fixes->silent_s = 0.0;
}

static void hand_over_fix(flight *app)
{
    fix_intake *fixes = &app->state.fixes;
    const ecl_status status = ecl_service_tagged_fix(&app->service, &fixes->fix, &fixes->tag);

    fixes->is_waiting = false;
    if (status == ECL_OK) {
        fixes->submitted_time = fixes->fix.state.time;
    }
    /* The service is busy only in that it wants fixes further apart. */
    if ((status == ECL_OK) || (status == ECL_ERROR_BUSY)) {
        note_arrival(app);
    } else if (status != fixes->refusal) {
        send_event(app, EVENT_FIX_REJECTED, status, fixes->fix.state.time);
    } else {
        /* A receiver with no lock may say so every second. */
    }
    fixes->refusal = status;
}

void attend_to_fixes(flight *app, uint32_t elapsed)
{
    fix_intake *fixes = &app->state.fixes;
    const double limit = SILENT_AFTER * app->state.checkpoint.fix_interval_s;
    const bool was_silent = fixes->silent_s >= limit;

    report_verdict(app);
    fixes->silent_s += (double)elapsed;
    if (!was_silent && (fixes->silent_s >= limit)) {
        send_event(app, EVENT_NAVIGATION_SILENT, 0, fixes->silent_s);
    }
    if (fixes->is_waiting) {
        hand_over_fix(app);
    }
}
