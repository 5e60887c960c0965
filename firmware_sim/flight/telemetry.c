/* The reports that the application sends of its own accord. */
#include "flight.h"

/* s. The margin of an exit that lies beyond the schedule. */
#define BOUNDLESS 86400.0

static link_state *open_report(flight *app, uint32_t service, uint32_t subtype, uint32_t size)
{
    link_open(&app->link, service, subtype, app->state.cycle.clock, size);
    return &app->link;
}

/* The subtype of service 5: informative, or an anomaly of low or medium severity. */
static uint32_t severity(event_id id)
{
    if ((id <= EVENT_TABLE_COMMITTED) || (id == EVENT_TRUST_CHANGED)) {
        return 1u;
    }
    return ((id < EVENT_ORBIT_CHANGED) || (id == EVENT_PACKET_LATE)) ? 2u : 3u;
}

void send_event(flight *app, event_id id, int32_t code, double value)
{
    link_state *link = open_report(app, 5u, severity(id), 12u);

    link_put(link, (uint32_t)id, 2u);
    link_put(link, (uint32_t)code, 2u);
    link_put_real(link, value);
    link_close(link);
}

void send_warning(flight *app, const coming_eclipse *eclipse)
{
    link_state *link = open_report(app, 5u, severity(EVENT_ECLIPSE_AHEAD), 34u);

    link_put(link, (uint32_t)EVENT_ECLIPSE_AHEAD, 2u);
    link_put_real(link, eclipse->start);
    link_put_real(link, eclipse->end);
    link_put_real(link, eclipse->margins.start_s);
    link_put_real(link, eclipse->is_open_ended ? BOUNDLESS : eclipse->margins.end_s);
    link_close(link);
}

void send_schedule(flight *app)
{
    const outlook *ahead = &app->state.ahead;
    link_state *link = open_report(app, 131u, 4u, 10u + (24u * ahead->count));

    link_put(link, (uint32_t)ahead->status, 1u);
    link_put_real(link, ahead->end);
    link_put(link, ahead->count, 1u);
    for (uint32_t k = 0u; k < ahead->count; k++) {
        link_put_real(link, ahead->eclipses[k].start);
        link_put_real(link, ahead->eclipses[k].end);
        link_put_real(link, ahead->eclipses[k].dark_s);
    }
    link_close(link);
}

/* So that the ground sees a CRC's bytes as they are in its table. */
static void put_little_endian(link_state *link, uint32_t word)
{
    for (uint32_t k = 0u; k < sizeof word; k++) {
        link_put(link, word >> (8u * k), 1u);
    }
}

void send_housekeeping(flight *app)
{
    const flight_state *state = &app->state;
    link_state *link = open_report(app, 3u, 25u, 39u);

    link_put(link, 1u, 1u);
    link_put(link, (uint32_t)state->outputs.mode, 1u);
    link_put(link, (uint32_t)state->ahead.status, 1u);
    link_put_real(link, state->report.time);
    link_put_real(link, state->checkpoint.fix_time);
    link_put_real(link, state->ahead.end);
    link_put(link, state->bad_frames, 4u);
    for (uint32_t slot = 0u; slot < TABLES; slot++) {
        put_little_endian(link, state->tables.header_crc[slot]);
    }
    link_close(link);
}

void send_trust(flight *app)
{
    const ecl_report *report = &app->state.report;
    link_state *link = open_report(app, 3u, 25u, 20u);

    link_put(link, 2u, 1u);
    link_put(link, (uint32_t)report->trust, 1u);
    link_put(link, (uint32_t)report->reason, 1u);
    link_put(link, (uint32_t)report->source, 1u);
    link_put_real(link, report->clock_error_s);
    link_put_real(link, app->state.tables.ephemeris_span.latest);
    link_close(link);
}

/* A byte each for the mode, the flags and the limit of charge. */
uint32_t packed_outputs(const flight_state *state)
{
    const power_outputs *outputs = &state->outputs;
    const uint32_t flags = (outputs->payload_on ? 1u : 0u) | (outputs->heater_on ? 2u : 0u) |
                           ((state->report.state == ECL_PREDICTING) ? 4u : 0u);

    return ((uint32_t)outputs->mode << 16u) | (flags << 8u) |
           (uint32_t)((200.0 * outputs->charge_limit) + 0.5);
}

void send_outputs(flight *app)
{
    link_state *link = open_report(app, 131u, 2u, 5u);

    link_put(link, app->state.cycle.count, 2u);
    link_put(link, packed_outputs(&app->state), 3u);
    link_close(link);
}
