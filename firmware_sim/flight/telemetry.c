/* The reports that the application sends of its own accord. */
#include "flight.h"

/* s. The margin of an exit that lies beyond the schedule. */
#define BOUNDLESS 86400.0

/* The flags of TM_OUTPUTS. */
#define PAYLOAD_IS_ON 1u
#define HEATER_IS_ON 2u
#define IS_PREDICTING 4u

static link_state *open_report(flight *app, uint32_t type, uint32_t size)
{
    link_open(&app->link, type, app->state.cycle.clock, size);
    return &app->link;
}

static uint32_t type_of_event(event_id id)
{
    if ((id <= EVENT_TABLE_COMMITTED) || (id == EVENT_TRUST_CHANGED)) {
        return TM_INFORMATIVE_EVENT;
    }
    return ((id < EVENT_ORBIT_CHANGED) || (id == EVENT_PACKET_LATE)) ? TM_LOW_SEVERITY_EVENT
                                                                     : TM_MEDIUM_SEVERITY_EVENT;
}

void send_event(flight *app, event_id id, int32_t code, double value)
{
    link_state *link = open_report(app, type_of_event(id), EVENT_SIZE);

    link_put(link, (uint32_t)id, U16_SIZE);
    link_put(link, (uint32_t)code, U16_SIZE);
    link_put_real(link, value);
    link_close(link);
}

void send_warning(flight *app, const coming_eclipse *eclipse)
{
    link_state *link = open_report(app, type_of_event(EVENT_ECLIPSE_AHEAD), WARNING_SIZE);

    link_put(link, (uint32_t)EVENT_ECLIPSE_AHEAD, U16_SIZE);
    link_put_real(link, eclipse->start);
    link_put_real(link, eclipse->end);
    link_put_real(link, eclipse->margins.start_s);
    link_put_real(link, eclipse->is_open_ended ? BOUNDLESS : eclipse->margins.end_s);
    link_close(link);
}

void send_schedule(flight *app)
{
    const outlook *ahead = &app->state.ahead;
    link_state *link =
        open_report(app, TM_SCHEDULE, SCHEDULE_HEAD_SIZE + (SCHEDULE_ROW_SIZE * ahead->count));

    link_put(link, (uint32_t)ahead->status, U8_SIZE);
    link_put_real(link, ahead->end);
    link_put(link, ahead->count, U8_SIZE);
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
        link_put(link, word >> (BYTE_BITS * k), U8_SIZE);
    }
}

void send_housekeeping(flight *app)
{
    const flight_state *state = &app->state;
    link_state *link = open_report(app, TM_HOUSEKEEPING, HOUSEKEEPING_SIZE);

    link_put(link, STRUCTURE_HOUSEKEEPING, U8_SIZE);
    link_put(link, (uint32_t)state->outputs.mode, U8_SIZE);
    link_put(link, (uint32_t)state->ahead.status, U8_SIZE);
    link_put_real(link, state->report.time);
    link_put_real(link, state->checkpoint.fix_time);
    link_put_real(link, state->ahead.end);
    link_put(link, state->bad_frames, U32_SIZE);
    for (uint32_t slot = 0u; slot < TABLES; slot++) {
        put_little_endian(link, state->tables.header_crc[slot]);
    }
    link_close(link);
}

void send_trust(flight *app)
{
    const ecl_report *report = &app->state.report;
    link_state *link = open_report(app, TM_HOUSEKEEPING, TRUST_SIZE);

    link_put(link, STRUCTURE_TRUST, U8_SIZE);
    link_put(link, (uint32_t)report->trust, U8_SIZE);
    link_put(link, (uint32_t)report->reason, U8_SIZE);
    link_put(link, (uint32_t)report->source, U8_SIZE);
    link_put_real(link, report->clock_error_s);
    link_put_real(link, app->state.tables.ephemeris_span.latest);
    link_close(link);
}

/* A byte each for the mode, the flags and the limit of charge. */
uint32_t packed_outputs(const flight_state *state)
{
    const power_outputs *outputs = &state->outputs;
    const uint32_t flags = (outputs->payload_on ? PAYLOAD_IS_ON : 0u) |
                           (outputs->heater_on ? HEATER_IS_ON : 0u) |
                           ((state->report.state == ECL_PREDICTING) ? IS_PREDICTING : 0u);

    return ((uint32_t)outputs->mode << (2u * BYTE_BITS)) | (flags << BYTE_BITS) |
           (uint32_t)((CHARGE_LIMIT_COUNTS * outputs->charge_limit) + 0.5);
}

void send_outputs(flight *app)
{
    link_state *link = open_report(app, TM_OUTPUTS, OUTPUTS_SIZE);

    link_put(link, app->state.cycle.count, U16_SIZE);
    link_put(link, packed_outputs(&app->state), PACKED_OUTPUTS_SIZE);
    link_close(link);
}
