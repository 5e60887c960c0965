/* From a command to its handler, and back to an acknowledgement. */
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
#define STATE_FIX KIND(131u, 3u)
#define RECEIVER_FIX KIND(131u, 5u)
#define ELEMENTS KIND(131u, 6u)
#define BURNS KIND(131u, 7u)
#define SET_TIME KIND(131u, 8u)
#define RESTART KIND(132u, 1u)
#define FLIP_BIT KIND(132u, 2u)

#define WANTS_ACCEPTANCE 1u
#define WANTS_START 2u
#define WANTS_COMPLETION 8u

/* No handler sees a command whose length is wrong. */
static int32_t accept(const command *received)
{
    static const struct {
        uint32_t kind;
        uint32_t apid;
        uint32_t least;
        uint32_t most;
    } known[] = {{CYCLE, APID_CYCLE, 11u, 11u},
                 {STATE_FIX, APID_NAVIGATION, 78u, 78u},
                 {RECEIVER_FIX, APID_NAVIGATION, 80u, 80u},
                 {REPORT_HOUSEKEEPING, APID_GROUND, 2u, 2u},
                 {PING, APID_GROUND, 0u, 0u},
                 {REPORT_PARAMETER, APID_GROUND, 2u, 2u},
                 {SET_PARAMETER, APID_GROUND, 10u, 10u},
                 {BEGIN_UPLOAD, APID_GROUND, 5u, 5u},
                 {UPLOAD_PIECE, APID_GROUND, 5u, MAX_COMMAND},
                 {VALIDATE_UPLOAD, APID_GROUND, 0u, 0u},
                 {COMMIT_UPLOAD, APID_GROUND, 0u, 0u},
                 {ELEMENTS, APID_GROUND, 138u, 138u},
                 {BURNS, APID_GROUND, 1u, MAX_COMMAND},
                 {SET_TIME, APID_GROUND, 22u, 22u},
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

static int32_t take_cycle(flight *app, command *received)
{
    const double clock = link_take_clock(received);
    const uint32_t charge = link_take(received, 2u);
    const uint32_t centikelvin = link_take(received, 2u);
    const cycle_packet cycle =
        cycle_from(received->sequence, clock, charge, centikelvin, link_take(received, 1u) != 0u);
    const int32_t outcome = run_cycle(app, &cycle);

    if (outcome == DONE) {
        send_outputs(app);
    }
    return outcome;
}

/* A list of one structure. */
static int32_t report_housekeeping(flight *app, command *received)
{
    switch (link_take(received, 2u)) {
    case 0x0101u:
        send_housekeeping(app);
        return DONE;
    case 0x0102u:
        send_trust(app);
        return DONE;
    default:
        return BAD_VALUE;
    }
}

static ecl_status pass_to_service(flight *app, parameter_id id)
{
    ecl_mission mission;

    if (!is_of_mission(id)) {
        return ECL_OK;
    }
    mission_of(app->state.parameter, &mission);
    mission.dynamics.gravity = storage_read(ITEM_GRAVITY); /* in case the centre has changed */
    return ecl_service_mission(&app->service, &mission);
}

static int32_t set_parameter(flight *app, parameter_id id, double value)
{
    double *parameter = app->state.parameter;
    const double old = parameter[id];

    if (!parameter_is_in_range(id, value)) {
        return BAD_VALUE;
    }
    parameter[id] = value;
    int32_t outcome = pass_to_service(app, id);
    /* The checkpoint goes first, so that no reset leaves an orbit about the wrong centre. */
    if ((outcome == ECL_OK) &&
        !(((id != CENTRE) || store_checkpoint(app)) && parameters_store(parameter))) {
        outcome = NOT_STORED;
    }
    if (outcome != DONE) {
        parameter[id] = old;
    }
    if (outcome == NOT_STORED) {
        (void)pass_to_service(app, id);
    }
    return outcome;
}

/* A list of one: its count, the parameter's number, and for a change the value. */
static int32_t use_parameter(flight *app, command *received)
{
    const uint32_t count = link_take(received, 1u);
    const uint32_t id = link_take(received, 1u);

    if ((count != 1u) || (id >= (uint32_t)PARAMETERS)) {
        return BAD_VALUE;
    }
    if (received->size > 0u) {
        return set_parameter(app, (parameter_id)id, link_take_real(received));
    }
    link_open(&app->link, 20u, 2u, app->state.cycle.clock, 10u);
    link_put(&app->link, 256u + id, 2u);
    link_put_real(&app->link, app->state.parameter[id]);
    link_close(&app->link);
    return DONE;
}

/* The parameters go last, so that a reset on the way does not read as their loss. */
static int32_t restart(flight *app, bool erases)
{
    static const storage_item order[ITEMS] = {ITEM_EPHEMERIS, ITEM_GRAVITY, ITEM_CHECKPOINT,
                                              ITEM_PARAMETERS};
    bool is_done = true;

    for (size_t k = 0u; erases && (k < (size_t)ITEMS); k++) {
        is_done = storage_write(order[k], "", 0u) && is_done;
    }
    app->state.must_restart = true;
    return is_done ? DONE : NOT_STORED;
}

static int32_t obey(flight *app, command *received)
{
    switch (KIND(received->service, received->subtype)) {
    case CYCLE:
        return take_cycle(app, received);
    case STATE_FIX:
        return take_state_fix(app, received);
    case RECEIVER_FIX:
        return take_receiver_fix(app, received);
    case REPORT_HOUSEKEEPING:
        return report_housekeeping(app, received);
    case PING:
        link_open(&app->link, 17u, 2u, app->state.cycle.clock, 0u);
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
    case ELEMENTS:
        return take_elements(app, received);
    case BURNS:
        return take_burns(app, received);
    case SET_TIME:
        return take_time(app, received);
    case RESTART:
        return restart(app, link_take(received, 1u) != 0u);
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
        link_open(&app->link, 1u, failed ? (subtype + 1u) : subtype, app->state.cycle.clock,
                  failed ? 5u : 4u);
        link_put(&app->link, received->request_id, 4u);
        link_put(&app->link, (uint32_t)outcome, failed ? 1u : 0u);
        link_close(&app->link);
    }
}

/*
 * False for a repeat of the last command, which has had its answer. A sender that does not count
 * leaves the count at 0. Cycles have the clock as a second witness, so run_cycle judges their
 * order.
 */
static bool check_count(flight *app, const command *received)
{
    last_command *last = &app->state.heard[received->apid - APID_CYCLE];
    const last_command now = {true, received->sequence, received->crc};
    const uint32_t ahead = (now.count - last->count) & SEQUENCE_MASK;
    const int32_t apid = (int32_t)received->apid;

    if (last->has_heard && (now.count != 0u)) {
        if ((ahead == 0u) && (now.crc == last->crc)) {
            send_event(app, EVENT_PACKET_REPEATED, apid, 0.0);
            return false;
        }
        if ((ahead > 1u) && (received->apid != APID_CYCLE)) {
            const bool is_late = ahead > (SEQUENCE_MASK / 2u);
            send_event(app, is_late ? EVENT_PACKET_LATE : EVENT_PACKETS_LOST, apid,
                       (double)(is_late ? ((SEQUENCE_MASK + 1u) - ahead) : (ahead - 1u)));
        }
    }
    *last = now;
    return true;
}

void handle_command(flight *app, command *received)
{
    if (!check_count(app, received)) {
        return;
    }
    const int32_t refusal = accept(received);
    acknowledge(app, received, 1u, WANTS_ACCEPTANCE, refusal);
    if (refusal == DONE) {
        acknowledge(app, received, 3u, WANTS_START, DONE);
        acknowledge(app, received, 7u, WANTS_COMPLETION, obey(app, received));
    }
}
