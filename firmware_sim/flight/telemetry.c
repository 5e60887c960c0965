/* The reports that the application sends of its own accord. */
#include "flight.h"

#define TABLE_CRC_AT 36u

/* The subtype of service 5: informative, or an anomaly of low or medium severity. */
static uint32_t severity(event_id id)
{
    if (id <= EVENT_TABLE_COMMITTED) {
        return 1u;
    }
    return (id < EVENT_ORBIT_CHANGED) ? 2u : 3u;
}

void send_event(flight *app, event_id id, int32_t code, double value)
{
    link_open(&app->link, 5u, severity(id), app->clock, 12u);
    link_put(&app->link, (uint32_t)id, 2u);
    link_put(&app->link, (uint32_t)code, 2u);
    link_put_real(&app->link, value);
    link_close(&app->link);
}

void send_warning(flight *app, const eclipse_warning *warning)
{
    link_open(&app->link, 5u, severity(EVENT_ECLIPSE_AHEAD), app->clock, 34u);
    link_put(&app->link, (uint32_t)EVENT_ECLIPSE_AHEAD, 2u);
    link_put_real(&app->link, warning->start);
    link_put_real(&app->link, warning->end);
    link_put_real(&app->link, warning->margins.entry);
    link_put_real(&app->link, warning->margins.exit);
    link_close(&app->link);
}

void send_schedule(flight *app)
{
    const ecl_result *result = &app->ahead.result;

    link_open(&app->link, 131u, 4u, app->clock, 10u + (24u * result->eclipse_count));
    link_put(&app->link, (uint32_t)result->status, 1u);
    link_put_real(&app->link, result->complete_until);
    link_put(&app->link, result->eclipse_count, 1u);
    for (uint32_t k = 0u; k < result->eclipse_count; k++) {
        link_put_real(&app->link, result->eclipses[k].start);
        link_put_real(&app->link, result->eclipses[k].end);
        link_put_real(&app->link, result->eclipses[k].dark_equivalent_s);
    }
    link_close(&app->link);
}

void send_housekeeping(flight *app)
{
    link_open(&app->link, 3u, 25u, app->clock, 39u);
    link_put(&app->link, 1u, 1u);
    link_put(&app->link, (uint32_t)app->outputs.mode, 1u);
    link_put(&app->link, (uint32_t)app->ahead.result.status, 1u);
    link_put_real(&app->link, app->now);
    link_put_real(&app->link, app->kept->fix.state.time);
    link_put_real(&app->link, app->ahead.result.complete_until);
    link_put(&app->link, app->bad_frames, 4u);
    for (uint32_t slot = 0u; slot < TABLES; slot++) {
        const ecl_table table = storage_table(app->kept, slot);
        const bool is_there = table.size > (TABLE_CRC_AT + 4u);
        link_put(&app->link, is_there ? link_unsigned(&table.bytes[TABLE_CRC_AT], 4u) : 0u, 4u);
    }
    link_close(&app->link);
}

void send_outputs(flight *app, uint32_t sequence)
{
    const power_outputs *outputs = &app->outputs;
    const uint32_t flags = (outputs->payload_on ? 1u : 0u) | (outputs->heater_on ? 2u : 0u) |
                           ((app->ahead.job == PREDICTING) ? 4u : 0u);

    link_open(&app->link, 131u, 2u, app->clock, 5u);
    link_put(&app->link, sequence, 2u);
    link_put(&app->link, (uint32_t)outputs->mode, 1u);
    link_put(&app->link, flags, 1u);
    link_put(&app->link, (uint32_t)((200.0 * outputs->charge_limit) + 0.5), 1u);
    link_close(&app->link);
}
