/* From a command to its handler, and back to an acknowledgement. */
#include "flight.h"

/* The flags of acknowledgement in a command's header. */
#define WANTS_ACCEPTANCE 1u
#define WANTS_START 2u
#define WANTS_COMPLETION 8u

/* No handler sees a command whose length is wrong. */
static int32_t accept(const command *received)
{
    static const struct {
        uint32_t type;
        uint32_t apid;
        uint32_t least;
        uint32_t most;
    } known[] = {{TC_CYCLE, APID_CYCLE, CYCLE_SIZE, CYCLE_SIZE},
                 {TC_STATE_FIX, APID_NAVIGATION, STATE_FIX_SIZE, STATE_FIX_SIZE},
                 {TC_RECEIVER_FIX, APID_NAVIGATION, RECEIVER_FIX_SIZE, RECEIVER_FIX_SIZE},
                 {TC_REPORT_HOUSEKEEPING, APID_GROUND, LIST_OF_ONE_SIZE, LIST_OF_ONE_SIZE},
                 {TC_PING, APID_GROUND, 0u, 0u},
                 {TC_REPORT_PARAMETER, APID_GROUND, LIST_OF_ONE_SIZE, LIST_OF_ONE_SIZE},
                 {TC_SET_PARAMETER, APID_GROUND, PARAMETER_VALUE_SIZE, PARAMETER_VALUE_SIZE},
                 {TC_BEGIN_UPLOAD, APID_GROUND, BEGIN_UPLOAD_SIZE, BEGIN_UPLOAD_SIZE},
                 {TC_UPLOAD_PIECE, APID_GROUND, UPLOAD_PIECE_HEAD_SIZE + 1u, MAX_COMMAND},
                 {TC_VALIDATE_UPLOAD, APID_GROUND, 0u, 0u},
                 {TC_COMMIT_UPLOAD, APID_GROUND, 0u, 0u},
                 {TC_ELEMENTS, APID_GROUND, ELEMENTS_SIZE, ELEMENTS_SIZE},
                 {TC_PLANNED_BURNS, APID_GROUND, PLANNED_BURNS_HEAD_SIZE, MAX_COMMAND},
                 {TC_SET_TIME, APID_GROUND, SET_TIME_SIZE, SET_TIME_SIZE},
                 {TC_RESTART, APID_GROUND, RESTART_SIZE, RESTART_SIZE},
                 {TC_FLIP_BIT, APID_GROUND, FLIP_BIT_SIZE, FLIP_BIT_SIZE}};

    for (size_t k = 0u; k < (sizeof known / sizeof known[0]); k++) {
        if ((known[k].type == MESSAGE_TYPE(received->service, received->subtype)) &&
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
    const uint32_t charge = link_take(received, U16_SIZE);
    const uint32_t centikelvin = link_take(received, U16_SIZE);
    const cycle_packet cycle = cycle_from(received->sequence, clock, charge, centikelvin,
                                          link_take(received, U8_SIZE) != 0u);
    const int32_t outcome = run_cycle(app, &cycle);

    if (outcome == DONE) {
        send_outputs(app);
    }
    return outcome;
}

static int32_t report_housekeeping(flight *app, command *received)
{
    if (link_take(received, U8_SIZE) != ONE_ITEM) {
        return BAD_VALUE;
    }
    switch (link_take(received, U8_SIZE)) {
    case STRUCTURE_HOUSEKEEPING:
        send_housekeeping(app);
        return DONE;
    case STRUCTURE_TRUST:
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
    /* The service keeps its gravity table unless the centre changes, and a read verifies it all. */
    if (id == CENTRE) {
        mission.dynamics.gravity = storage_read(ITEM_GRAVITY);
    }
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
    const uint32_t count = link_take(received, U8_SIZE);
    const uint32_t id = link_take(received, U8_SIZE);

    if ((count != ONE_ITEM) || (id >= (uint32_t)PARAMETERS)) {
        return BAD_VALUE;
    }
    if (received->size > 0u) {
        return set_parameter(app, (parameter_id)id, link_take_real(received));
    }
    link_open(&app->link, TM_PARAMETER_REPORT, app->state.cycle.clock, PARAMETER_VALUE_SIZE);
    link_put(&app->link, ONE_ITEM, U8_SIZE);
    link_put(&app->link, id, U8_SIZE);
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
    switch (MESSAGE_TYPE(received->service, received->subtype)) {
    case TC_CYCLE:
        return take_cycle(app, received);
    case TC_STATE_FIX:
        return take_state_fix(app, received);
    case TC_RECEIVER_FIX:
        return take_receiver_fix(app, received);
    case TC_REPORT_HOUSEKEEPING:
        return report_housekeeping(app, received);
    case TC_PING:
        link_open(&app->link, TM_ALIVE, app->state.cycle.clock, 0u);
        link_close(&app->link);
        return DONE;
    case TC_REPORT_PARAMETER:
    case TC_SET_PARAMETER:
        return use_parameter(app, received);
    case TC_BEGIN_UPLOAD:
        return upload_begin(app, received);
    case TC_UPLOAD_PIECE:
        return upload_piece(app, received);
    case TC_VALIDATE_UPLOAD:
        return upload_validate(app);
    case TC_COMMIT_UPLOAD:
        return upload_commit(app);
    case TC_ELEMENTS:
        return take_elements(app, received);
    case TC_PLANNED_BURNS:
        return take_burns(app, received);
    case TC_SET_TIME:
        return take_time(app, received);
    case TC_RESTART:
        return restart(app, link_take(received, U8_SIZE) != 0u);
    default:
        return flip_bit(app, received);
    }
}

/* Success is reported if it was asked for, and failure always, as the next subtype. */
static void acknowledge(flight *app, const command *received, uint32_t success, uint32_t flag,
                        int32_t outcome)
{
    const bool failed = outcome != DONE;
    const uint32_t code_size = failed ? U8_SIZE : 0u;

    if (failed || ((received->acknowledgements & flag) != 0u)) {
        link_open(&app->link, failed ? (success + 1u) : success, app->state.cycle.clock,
                  REQUEST_ID_SIZE + code_size);
        link_put(&app->link, received->request_id, REQUEST_ID_SIZE);
        link_put(&app->link, (uint32_t)outcome, code_size);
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
    acknowledge(app, received, TM_ACCEPTED, WANTS_ACCEPTANCE, refusal);
    if (refusal == DONE) {
        acknowledge(app, received, TM_BEGUN, WANTS_START, DONE);
        acknowledge(app, received, TM_COMPLETED, WANTS_COMPLETION, obey(app, received));
    }
}
