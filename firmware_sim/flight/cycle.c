/* The periodic task. The bus's cycle packet starts it, once a second. */
#include "flight.h"

#define CLOCK_JUMP_S 0.5

static double distance(double a, double b)
{
    return (a > b) ? (a - b) : (b - a);
}

/* The count of cycles is a second clock, which cannot jump. */
static void keep_time(flight *app, double clock, uint32_t elapsed)
{
    const double expected = app->clock + (double)elapsed;

    app->clock = clock;
    if ((elapsed > 0u) && (distance(clock, expected) > CLOCK_JUMP_S)) {
        /* A fix that came with this cycle has set the offset for the new clock already. */
        if (app->ahead.cycles_since_fix > 0u) {
            app->kept->clock_offset -= clock - expected;
            storage_update_crc(app->kept);
        }
        send_event(app, EVENT_CLOCK_JUMPED, 0, clock - expected);
    }
    app->now = clock + app->kept->clock_offset;
}

/* An edge is announced again if it leaves its margin, or if that has become far too small or wide.
 */
static bool still_holds(double announced, double announced_margin, double time, double margin)
{
    return (distance(announced, time) <= announced_margin) &&
           (margin <= (2.0 * announced_margin)) && (announced_margin <= (10.0 * margin));
}

/* The latest warning of this eclipse, or else the oldest of all. */
static eclipse_warning *warning_of(flight *app, const eclipse_warning *latest)
{
    eclipse_warning *oldest = &app->warned[0];

    for (uint32_t k = 0u; k < REMEMBERED_WARNINGS; k++) {
        eclipse_warning *warning = &app->warned[k];
        if ((warning->start <= latest->end) && (latest->start <= warning->end)) {
            return warning;
        }
        if (warning->end < oldest->end) {
            oldest = warning;
        }
    }
    return oldest;
}

/* Once an eclipse has begun, only its exit is news. */
static void announce_if_new(flight *app, const eclipse_warning *latest)
{
    eclipse_warning *known = warning_of(app, latest);

    if (!still_holds(known->end, known->margins.exit, latest->end, latest->margins.exit) ||
        ((app->now < latest->start) &&
         !still_holds(known->start, known->margins.entry, latest->start, latest->margins.entry))) {
        *known = *latest;
        send_warning(app, latest);
    }
}

static void warn(flight *app)
{
    const ecl_result *result = &app->ahead.result;
    uint32_t considered = 0u;

    for (uint32_t k = 0u; (k < result->eclipse_count) && (considered < REMEMBERED_WARNINGS); k++) {
        const ecl_eclipse *eclipse = &result->eclipses[k];
        const eclipse_warning latest = {eclipse->start, eclipse->end, app->ahead.margins[k]};
        const double lead = app->kept->parameter[WARNING_LEAD_S] + latest.margins.entry;
        if ((app->now < eclipse->end) && (app->now >= (eclipse->start - lead))) {
            considered++;
            announce_if_new(app, &latest);
        }
    }
}

/* Finds damage in a part of a table before a prediction needs it. */
static void scrub_tables(flight *app)
{
    for (uint32_t slot = 0u; slot < TABLES; slot++) {
        const ecl_table table = storage_table(app->kept, slot);
        const ecl_status status = ecl_check_table(table);
        if ((table.size > 0u) && (status != ECL_OK)) {
            send_event(app, EVENT_TABLE_CORRUPT, status, (double)slot);
        }
    }
}

void run_cycle(flight *app, const command *received, uint32_t elapsed)
{
    const uint8_t *data = received->data;

    keep_time(app, link_time(data), elapsed);
    app->sensors.charge = (double)link_unsigned(&data[6], 2u) / 65535.0;
    app->sensors.temperature_k = (double)link_unsigned(&data[8], 2u) / 100.0;
    app->sensors.is_sunlit = data[10] != 0u;
    forecast_work(app);
    warn(app);
    manage_power(app);
    app->cycles++;
    if ((app->cycles % (uint32_t)app->kept->parameter[HOUSEKEEPING_S]) == 0u) {
        scrub_tables(app);
        send_housekeeping(app);
    }
    send_outputs(app, received->sequence);
}
