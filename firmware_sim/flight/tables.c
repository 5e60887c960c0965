/* A table waits apart until it is known to be of use, and only then replaces the stored one. */
#include "bounds.h"
#include "flight.h"

#define ENDING_NOTICE_S 604800.0 /* a week */

static ecl_window span_of(const ecl_table_header *ephemeris)
{
    const ecl_window span = {ephemeris->start, ephemeris->end};
    return span;
}

static bool covers(ecl_window span, double time)
{
    return (time >= span.earliest) && (time < span.latest);
}

/* Even a damaged table is handed over: the service verifies each record, and uses the rest. */
void use_stored_table(flight *app, storage_item slot)
{
    tables_in_use *tables = &app->state.tables;
    const ecl_table table = storage_salvage(slot);
    ecl_table_header header;

    if (ecl_read_table_header(table, &header) != ECL_OK) {
        return;
    }
    tables->header_crc[slot] = header.crc;
    if ((ecl_service_table(&app->service, table) == ECL_OK) && (slot == ITEM_EPHEMERIS)) {
        tables->ephemeris_span = span_of(&header);
        tables->ending_reports = 0u;
    }
}

/* It is reported a week before its end, and again at its end. */
void monitor_ephemeris_end(flight *app)
{
    tables_in_use *tables = &app->state.tables;
    const double end = tables->ephemeris_span.latest;
    const double left = end - app->state.report.time;
    const uint32_t due = ((left <= ENDING_NOTICE_S) ? 1u : 0u) + ((left <= 0.0) ? 1u : 0u);

    if ((app->state.report.trust == ECL_TRUST_FULL) && (end > 0.0) &&
        (due > tables->ending_reports)) {
        tables->ending_reports = due;
        send_event(app, EVENT_EPHEMERIS_ENDING, (int32_t)due - 1, end);
    }
}

int32_t upload_begin(flight *app, command *received)
{
    const uint32_t slot = link_take(received, U8_SIZE);
    const uint32_t size = link_take(received, U32_SIZE);
    const table_upload upload = {true, false, (storage_item)(slot % TABLES), size, 0u};

    if ((slot >= TABLES) || (size > storage_capacity(upload.slot))) {
        return BAD_VALUE;
    }
    app->state.upload = upload;
    return DONE;
}

/* A piece may be sent again, but none may be skipped. */
int32_t upload_piece(flight *app, command *received)
{
    table_upload *upload = &app->state.upload;
    const uint32_t offset = link_take(received, U32_SIZE);
    const uint32_t end = offset + received->size;

    if (!upload->is_open) {
        return NO_UPLOAD;
    }
    if (offset > upload->received) {
        return PIECE_MISSING;
    }
    if (end > upload->size) {
        return BAD_VALUE;
    }
    storage_stage(offset, received->data, received->size);
    upload->received = (end > upload->received) ? end : upload->received;
    upload->is_valid = false;
    return DONE;
}

/* By the last time that was trusted. If none ever was, it must serve wherever the old one does. */
static bool is_for_now(const flight_state *state, ecl_window span)
{
    if (state->checkpoint.trusted_time > 0.0) {
        return covers(span, state->checkpoint.trusted_time);
    }
    return covers(span, state->report.time) ||
           !covers(state->tables.ephemeris_span, state->report.time);
}

static ecl_status check_upload(const flight_state *state)
{
    const storage_item slot = state->upload.slot;
    const ecl_table table = {storage_staged(), state->upload.size};
    ecl_table_header header;
    ecl_status status = ecl_check_table(table);

    if (status == ECL_OK) {
        status = ecl_read_table_header(table, &header);
    }
    if (status != ECL_OK) {
        return status;
    }
    if (header.kind != ((slot == ITEM_GRAVITY) ? ECL_TABLE_GRAVITY : ECL_TABLE_EPHEMERIS)) {
        return ECL_ERROR_TABLE_FORMAT;
    }
    if (slot == ITEM_GRAVITY) {
        return (header.body == centre_of(state->parameter)) ? ECL_OK : ECL_ERROR_TABLE_CONTENT;
    }
    return is_for_now(state, span_of(&header)) ? ECL_OK : ECL_ERROR_EPHEMERIS_SPAN;
}

int32_t upload_validate(flight *app)
{
    table_upload *upload = &app->state.upload;

    if (!upload->is_open) {
        return NO_UPLOAD;
    }
    if (upload->received < upload->size) {
        return PIECE_MISSING;
    }
    const ecl_status status = check_upload(&app->state);
    upload->is_valid = status == ECL_OK;
    return status;
}

int32_t upload_commit(flight *app)
{
    table_upload *upload = &app->state.upload;

    if (upload->is_open && !upload->is_valid) {
        return NOT_VALIDATED;
    }
    /* It may have been damaged, or have run out, since it was validated. */
    const int32_t outcome = upload_validate(app);
    if (outcome != DONE) {
        return outcome;
    }
    const bool is_stored = storage_write(upload->slot, storage_staged(), upload->size);
    use_stored_table(app, upload->slot);
    if (!is_stored) {
        return NOT_STORED;
    }
    upload->is_open = false;
    send_event(app, EVENT_TABLE_COMMITTED, (int32_t)upload->slot, 0.0);
    return DONE;
}
