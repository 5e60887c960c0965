/* Runs the service, and turns what it says into events and an outlook. */
#include "flight.h"

/* The standard deviations in the service's margins. */
#define SERVICE_SIGMAS 3.0

/* The value of EVENT_PREDICTION_FAILED when only the gravity table did. */
#define ON_BUILT_IN_FIELD 1.0

void start_service(flight *app)
{
    const ecl_storage storage = {app->events, SCHEDULES * MAX_EVENTS, app->eclipses, app->margins,
                                 SCHEDULES * MAX_ECLIPSES};
    ecl_mission mission;

    mission_of(app->state.parameter, &mission);
    /* Only parameters that the service has accepted are ever stored. */
    (void)ecl_service_init(&app->service, &mission, &storage);
    restore_service(app);
    use_stored_table(app, ITEM_EPHEMERIS);
    use_stored_table(app, ITEM_GRAVITY);
}

void read_outlook(flight *app)
{
    const double *parameter = app->state.parameter;
    const double scale = parameter[SIGMAS] / SERVICE_SIGMAS;
    outlook *ahead = &app->state.ahead;
    ecl_forecast forecast;
    ecl_eclipse eclipse;
    ecl_margins margins;

    ahead->status = ecl_service_forecast(&app->service, &forecast);
    ahead->end =
        (ahead->status < ECL_OK) ? 0.0 : (app->state.report.time + forecast.outlook.horizon_s);
    ahead->count = 0u;
    while ((ahead->count < MAX_ECLIPSES) &&
           (ecl_service_eclipse(&app->service, ahead->count, &eclipse, &margins) >= ECL_OK)) {
        coming_eclipse *coming = &ahead->eclipses[ahead->count];
        coming->start = eclipse.start;
        coming->end = eclipse.end;
        coming->dark_s = eclipse.dark_equivalent_s;
        coming->margins.start_s =
            eclipse.clipped_start ? 0.0 : (parameter[LEAST_MARGIN_S] + (scale * margins.start_s));
        coming->margins.end_s = parameter[LEAST_MARGIN_S] + (scale * margins.end_s);
        coming->is_open_ended = eclipse.clipped_end;
        ahead->count++;
    }
}

static void report_trust(flight *app, ecl_reason before)
{
    const ecl_report *report = &app->state.report;

    if (report->reason != before) {
        send_event(app, EVENT_TRUST_CHANGED, (int32_t)report->reason, (double)report->trust);
    }
}

void withdraw_trust(flight *app)
{
    ecl_report *report = &app->state.report;
    const ecl_reason before = report->reason;

    report->trust = ECL_TRUST_NONE;
    report->reason = ECL_REASON_NO_TIME;
    report_trust(app, before);
}

static damage_site site_of_repair(const flight_state *state)
{
    if (state->report.renewal == ECL_ERROR_MEMORY) {
        return IN_PREDICTOR;
    }
    const bool was_dropped =
        (state->report.renewal == ECL_ERROR_NO_SCHEDULE) && (state->ahead.status >= ECL_OK);
    return was_dropped ? IN_SCHEDULE : IN_SERVICE;
}

static void report_renewal(flight *app)
{
    const ecl_report *report = &app->state.report;

    if (report->ephemeris_fault != ECL_OK) {
        send_event(app, EVENT_ON_FALLBACK, report->ephemeris_fault, 0.0);
    }
    if (report->gravity_fault != ECL_OK) {
        send_event(app, EVENT_PREDICTION_FAILED, report->gravity_fault, ON_BUILT_IN_FIELD);
    }
    send_schedule(app);
}

static void report_notices(flight *app)
{
    const ecl_report *report = &app->state.report;
    const uint32_t objections = ECL_NOTICE_UNEXPECTED_DARK | ECL_NOTICE_UNEXPECTED_LIGHT;

    if ((report->notices & ECL_NOTICE_REPAIRED) != 0u) {
        send_event(app, EVENT_MEMORY_CORRUPT, (int32_t)site_of_repair(&app->state), 0.0);
    }
    if ((report->notices & objections) != 0u) {
        send_event(app, EVENT_SENSOR_DISAGREES,
                   ((report->notices & ECL_NOTICE_UNEXPECTED_LIGHT) != 0u) ? SEES_LIGHT
                                                                           : SEES_DARKNESS,
                   0.0);
    }
    if ((report->notices & ECL_NOTICE_RENEWAL_FAILED) != 0u) {
        send_event(app, EVENT_PREDICTION_FAILED, report->renewal, 0.0);
    }
}

/* Returns the tick's notices. */
static uint32_t tick(flight *app, double clock, uint32_t slices)
{
    if (ecl_service_tick(&app->service, clock, slices, &app->state.report) == ECL_ERROR_MEMORY) {
        start_service(app);
        return ECL_NOTICE_REPAIRED;
    }
    return app->state.report.notices;
}

void tick_service(flight *app, double previous_clock, uint32_t missed)
{
    flight_state *state = &app->state;
    const ecl_reason before = state->report.reason;
    const uint32_t slices = (uint32_t)state->parameter[SLICES_PER_CYCLE];
    /* Each costs a slice. A gap that is too long for that reaches the service as a step. */
    const uint32_t made_up = (missed < slices) ? missed : 0u;
    uint32_t notices = 0u;

    for (uint32_t k = 1u; k <= made_up; k++) {
        const double share = (double)k / (double)(made_up + 1u);
        notices |= tick(app, previous_clock + (share * (state->cycle.clock - previous_clock)), 1u);
    }
    notices |= tick(app, state->cycle.clock, slices - made_up);
    state->report.notices = notices;
    (void)ecl_service_sense(&app->service, state->cycle.is_sunlit ? ECL_SEES_SUN : ECL_SEES_DARK);

    report_notices(app);
    report_trust(app, before);
    if ((notices != 0u) || (state->report.reason != before)) {
        read_outlook(app);
    }
    if (state->report.trust == ECL_TRUST_FULL) {
        state->checkpoint.trusted_time = state->report.time;
    }
    if ((notices & ECL_NOTICE_RENEWED) != 0u) {
        report_renewal(app);
        (void)store_checkpoint(app);
    }
}
