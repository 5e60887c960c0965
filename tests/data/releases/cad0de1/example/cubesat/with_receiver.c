/* A CubeSat with a GNSS receiver, and no clock but a count of seconds since boot. */
#include "ecl_service.h"
#include "hardware.h"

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
    mission.dynamics.earth.leap_seconds = 37;
    mission.dynamics.earth.ephemeris = (ecl_table){ephemeris_table, ephemeris_table_size};
    mission.dynamics.gravity = (ecl_table){gravity_table, gravity_table_size};
    mission.triggers[mission.trigger_count++] = (ecl_trigger){ECL_BEFORE_ENTRY, 300.0, 1800.0};
    const ecl_status status = ecl_service_init(&service, &mission, &storage);
    /* At the first boot there is no record, and this is refused. */
    (void)ecl_service_restore(&service, non_volatile_memory(), ECL_RECORD_SIZE);
    return status;
}

static void every_second(void)
{
    ecl_fix fix = {.position_error_km = 0.010, .velocity_error_km_s = 5.0e-5};
    ecl_report report;
    ecl_forecast ahead;
    uint32_t week;
    double seconds;

    if (ecl_service_tick(&service, seconds_since_boot(), 16u, &report) == ECL_ERROR_MEMORY) {
        (void)start();
    }
    if (read_receiver(&week, &seconds, fix.state.position, fix.state.velocity) &&
        (ecl_time_from_gps(&window, week, seconds, &fix.state.time) == ECL_OK)) {
        (void)ecl_service_fix(&service, &fix);
    }
    (void)ecl_service_sense(&service, sun_is_seen() ? ECL_SEES_SUN : ECL_SEES_DARK);

    /* A trigger fires only with full trust. Without that, power must go by the sensor alone. */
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
