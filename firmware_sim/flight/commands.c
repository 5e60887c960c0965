/* From bytes to a handler, and back to an acknowledgement. */
#include <string.h>

#include "flight.h"

#define KIND(service, subtype) (((service)*256u) + (subtype))
#define REPORT_HOUSEKEEPING KIND(3u, 27u)
#define PING KIND(17u, 1u)
#define REPORT_PARAMETER KIND(20u, 1u)
#define SET_PARAMETER KIND(20u, 3u)
#define BEGIN_UPLOAD KIND(130u, 1u)
#define UPLOAD_PIECE KIND(130u, 2u)
#define VALIDATE_UPLOAD KIND(130u, 3u)
#define COMMIT_UPLOAD KIND(130u, 4u)
#define CYCLE KIND(131u, 1u)
#define FIX KIND(131u, 3u)
#define RESTART KIND(132u, 1u)
#define FLIP_BIT KIND(132u, 2u)

#define WANTS_ACCEPTANCE 1u
#define WANTS_COMPLETION 8u

void flight_start(flight *app, storage *kept)
{
    (void)memset(app, 0, sizeof *app);
    app->kept = kept;
    app->outputs.mode = REACTIVE;
    forecast_start(&app->ahead);
    send_event(app, EVENT_STARTED, storage_open(kept) ? 1 : 0, 0.0);
}

/* No handler sees a command whose length is wrong. */
static int32_t accept(const command *received)
{
    static const struct {
        uint32_t kind;
        uint32_t apid;
        uint32_t least;
        uint32_t most;
    } known[] = {{CYCLE, APID_CYCLE, 11u, 11u},
                 {FIX, APID_NAVIGATION, 78u, 78u},
                 {REPORT_HOUSEKEEPING, APID_GROUND, 2u, 2u},
                 {PING, APID_GROUND, 0u, 0u},
                 {REPORT_PARAMETER, APID_GROUND, 2u, 2u},
                 {SET_PARAMETER, APID_GROUND, 10u, 10u},
                 {BEGIN_UPLOAD, APID_GROUND, 5u, 5u},
                 {UPLOAD_PIECE, APID_GROUND, 5u, MAX_COMMAND},
                 {VALIDATE_UPLOAD, APID_GROUND, 0u, 0u},
                 {COMMIT_UPLOAD, APID_GROUND, 0u, 0u},
                 {RESTART, APID_GROUND, 1u, 1u},
                 {FLIP_BIT, APID_GROUND, 5u, 5u}};

    for (size_t k = 0u; k < (sizeof known / sizeof known[0]); k++) {
        if ((known[k].kind == KIND(received->service, received->subtype)) &&
            (known[k].apid == received->apid)) {
            const bool fits =
                (received->size >= known[k].least) && (received->size <= known[k].most);
            return fits ? DONE : WRONG_LENGTH;
        }
    }
    return UNKNOWN_COMMAND;
}

static int32_t take_fix(flight *app, const uint8_t *data)
{
    navigation_fix fix;

    fix.state.time = link_real(&data[6]);
    for (uint32_t axis = 0u; axis < 3u; axis++) {
        fix.state.position[axis] = link_real(&data[14u + (8u * axis)]);
        fix.state.velocity[axis] = link_real(&data[38u + (8u * axis)]);
    }
    fix.position_error = link_real(&data[62]);
    fix.velocity_error = link_real(&data[70]);
    return forecast_take_fix(app, &fix, link_time(data)) ? DONE : BAD_VALUE;
}

/* A list of one: its count, the parameter's id, and for a change the value. */
static int32_t use_parameter(flight *app, const command *received)
{
    const uint8_t id = received->data[1];

    if ((received->data[0] != 1u) || (id >= (uint8_t)PARAMETERS)) {
        return BAD_VALUE;
    }
    if (received->subtype == 1u) {
        link_open(&app->link, 20u, 2u, app->clock, 10u);
        link_put(&app->link, 256u + id, 2u);
        link_put_real(&app->link, app->kept->parameter[id]);
        link_close(&app->link);
        return DONE;
    }
    if (!storage_set(app->kept, (parameter_id)id, link_real(&received->data[2]))) {
        return BAD_VALUE;
    }
    forecast_again(&app->ahead);
    return DONE;
}

static int32_t obey(flight *app, const command *received, uint32_t elapsed)
{
    switch (KIND(received->service, received->subtype)) {
    case CYCLE:
        run_cycle(app, received, elapsed);
        return DONE;
    case FIX:
        return take_fix(app, received->data);
    case REPORT_HOUSEKEEPING:
        if (link_unsigned(received->data, 2u) != 0x0101u) {
            return BAD_VALUE;
        }
        send_housekeeping(app);
        return DONE;
    case PING:
        link_open(&app->link, 17u, 2u, app->clock, 0u);
        link_close(&app->link);
        return DONE;
    case REPORT_PARAMETER:
    case SET_PARAMETER:
        return use_parameter(app, received);
    case BEGIN_UPLOAD:
        return upload_begin(app, received);
    case UPLOAD_PIECE:
        return upload_piece(app, received);
    case VALIDATE_UPLOAD:
        return upload_validate(app);
    case COMMIT_UPLOAD:
        return upload_commit(app);
    case RESTART:
        app->must_restart = true;
        if (received->data[0] != 0u) {
            app->kept->crc = UINT32_MAX; /* no CRC-16 is this, so all is erased */
        }
        return DONE;
    default:
        return flip_bit(app, received);
    }
}

/* Success is reported if it was asked for, and failure always, as the next subtype. */
static void acknowledge(flight *app, const command *received, uint32_t subtype, uint32_t flag,
                        int32_t outcome)
{
    const bool failed = outcome != DONE;

    if (failed || ((received->acknowledgements & flag) != 0u)) {
        link_open(&app->link, 1u, failed ? (subtype + 1u) : subtype, app->clock, failed ? 5u : 4u);
        link_put(&app->link, received->request_id, 4u);
        link_put(&app->link, (uint32_t)outcome, failed ? 1u : 0u);
        link_close(&app->link);
    }
}

static void handle(flight *app, const command *received)
{
    const uint32_t source = received->apid - APID_CYCLE;
    uint32_t elapsed = 0u;

    if (app->has_heard[source]) {
        elapsed = (received->sequence - app->last_sequence[source]) & SEQUENCE_MASK;
        if (elapsed == 0u) {
            send_event(app, EVENT_PACKET_REPEATED, (int32_t)received->apid, 0.0);
            return;
        }
        if (elapsed > 1u) {
            send_event(app, EVENT_PACKETS_LOST, (int32_t)received->apid, (double)elapsed - 1.0);
        }
    }
    app->has_heard[source] = true;
    app->last_sequence[source] = received->sequence;

    const int32_t refusal = accept(received);
    acknowledge(app, received, 1u, WANTS_ACCEPTANCE, refusal);
    if (refusal == DONE) {
        acknowledge(app, received, 7u, WANTS_COMPLETION, obey(app, received, elapsed));
    }
}

void flight_receive(flight *app, uint8_t byte)
{
    command received;
    const frame_outcome outcome = link_receive(&app->link, byte, &received);

    if (outcome == FRAME_GOOD) {
        handle(app, &received);
    } else if (outcome != FRAME_UNFINISHED) {
        app->bad_frames++;
        send_event(app, EVENT_BAD_FRAME, (int32_t)outcome, 0.0);
    } else {
        /* More bytes are to come. */
    }
    if (app->must_restart) {
        flight_start(app, app->kept);
    }
}
