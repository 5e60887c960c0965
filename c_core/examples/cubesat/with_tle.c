/* A CubeSat with only an uplinked TLE, a UTC clock and one sun sensor. It needs no table. */
#include "ecl_service.h"
#include "hardware.h"

#define LEAP_SECONDS 37

static ecl_event events[2 * 64];
static ecl_eclipse eclipses[2 * 24];
static ecl_margins margins[2 * 24];
static const ecl_storage storage = {events, 2 * 64, eclipses, margins, 2 * 24};
static const ecl_window window = {8.2e8, 1.2e9}; /* 2026 to 2038 */
static ecl_service service;

static ecl_status start(void)
{
    ecl_mission mission;

    (void)ecl_mission_defaults(&mission);
    mission.window = window;
    mission.dynamics.earth.leap_seconds = LEAP_SECONDS;
    mission.triggers[mission.trigger_count++] = (ecl_trigger){ECL_BEFORE_ENTRY, 300.0, 1800.0};
    const ecl_status status = ecl_service_init(&service, &mission, &storage);
    /* At the first boot there is no record, and this is refused. */
    (void)ecl_service_restore(&service, non_volatile_memory(), ECL_RECORD_SIZE);
    return status;
}

static void every_second(void)
{
    const char *line[2];
    ecl_elements elements;
    ecl_report report;
    ecl_forecast ahead;
    double now = 0.0; /* If the clock is refused this stays, and the service has no time. */

    (void)ecl_time_from_unix(&window, unix_seconds(), LEAP_SECONDS, &now);
    if (ecl_service_tick(&service, now, 16u, &report) == ECL_ERROR_MEMORY) {
        (void)start();
    }
    if (read_uplinked_tle(&line[0], &line[1])) {
        const ecl_status read = ecl_read_tle(line[0], line[1], LEAP_SECONDS, &elements);
        say("TLE: %s",
            ecl_status_text(read < ECL_OK ? read : ecl_service_elements(&service, &elements)));
    }
    /*
     * The sensor may face away, so darkness proves nothing. The first whole night confirms the
     * clock.
     */
    (void)ecl_service_sense(&service, sun_is_seen() ? ECL_SEES_SUN : ECL_SEES_NOTHING);

    if ((report.fired != 0u) && (ecl_service_forecast(&service, &ahead) >= ECL_OK)) {
        say("eclipse in %.0f s, give or take %.0f", ahead.outlook.to_entry_s, ahead.entry_margin_s);
    }
    if ((report.fired != 0u) || ((report.notices & ECL_NOTICE_RENEWED) != 0u)) {
        (void)ecl_service_save(&service, non_volatile_memory(), ECL_RECORD_SIZE);
    }
}

int main(void)
{
    const ecl_status status = start();

    say("start: %s", ecl_status_text(status));
    while ((status == ECL_OK) && next_cycle()) {
        every_second();
    }
    return (status == ECL_OK) ? 0 : 1;
}
