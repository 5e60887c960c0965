/* A table is written to its idle bank, validated there, and only then made the one in use. */
#include <string.h>

#include "flight.h"

#define KIND_AT 6u
#define BODY_AT 32u

static table_bank *idle_bank(const flight *app)
{
    const uint32_t slot = app->upload.slot;
    return &app->kept->banks[slot][(app->kept->active_bank[slot] & 1u) ^ 1u];
}

int32_t upload_begin(flight *app, const command *received)
{
    const table_upload upload = {true, false, received->data[0],
                                 link_unsigned(&received->data[1], 4u), 0u};

    if ((upload.slot >= TABLES) || (upload.size > MAX_TABLE)) {
        return BAD_VALUE;
    }
    app->upload = upload;
    return DONE;
}

/* A piece may be sent again, but none may be skipped. */
int32_t upload_piece(flight *app, const command *received)
{
    table_upload *upload = &app->upload;
    const uint32_t offset = link_unsigned(received->data, 4u);
    const uint32_t size = received->size - 4u;

    if (!upload->is_open) {
        return NO_UPLOAD;
    }
    if (offset > upload->received) {
        return PIECE_MISSING;
    }
    if ((offset + size) > upload->size) {
        return BAD_VALUE;
    }
    (void)memcpy(&idle_bank(app)->bytes[offset], &received->data[4], size);
    upload->received = ((offset + size) > upload->received) ? (offset + size) : upload->received;
    upload->is_valid = false;
    return DONE;
}

int32_t upload_validate(flight *app)
{
    table_upload *upload = &app->upload;

    if (!upload->is_open) {
        return NO_UPLOAD;
    }
    if (upload->received < upload->size) {
        return PIECE_MISSING;
    }
    const ecl_table table = {idle_bank(app)->bytes, upload->size};
    const ecl_status status = ecl_check_table(table);
    if (status != ECL_OK) {
        return status;
    }
    if (table.bytes[KIND_AT] != (upload->slot + 1u)) {
        return ECL_ERROR_TABLE_FORMAT;
    }
    if ((upload->slot == TABLE_GRAVITY) &&
        ((table.bytes[BODY_AT] != 0u) != (storage_centre(app->kept) == ECL_MOON))) {
        return ECL_ERROR_TABLE_CONTENT;
    }
    upload->is_valid = true;
    return DONE;
}

int32_t upload_commit(flight *app)
{
    table_upload *upload = &app->upload;

    if (!upload->is_open || !upload->is_valid) {
        return upload->is_open ? NOT_VALIDATED : NO_UPLOAD;
    }
    idle_bank(app)->size = upload->size;
    app->kept->active_bank[upload->slot] ^= 1u;
    storage_update_crc(app->kept);
    upload->is_open = false;
    /* The job in hand reads the old bank, which the next upload will overwrite. */
    forecast_again(&app->ahead);
    send_event(app, EVENT_TABLE_COMMITTED, (int32_t)upload->slot, 0.0);
    return DONE;
}
