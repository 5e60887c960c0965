/* Starting, and the guard that every way in passes: the state must equal its mirror. */
#include "flight.h"

#include <string.h>

/* All but the service can be had from storage, or waits for the next cycle. */
static bool load_state(flight *app)
{
    flight_state *state = &app->state;

    (void)memset(state, 0, sizeof *state);
    state->outputs.mode = REACTIVE;
    state->ahead.status = ECL_ERROR_NO_SCHEDULE;
    load_checkpoint(app);
    return parameters_load(state->parameter);
}

static void open_state(flight *app)
{
    if (memcmp(&app->state, &app->mirror, sizeof app->state) != 0) {
        (void)load_state(app);
        use_stored_table(app, ITEM_EPHEMERIS);
        use_stored_table(app, ITEM_GRAVITY);
        send_event(app, EVENT_MEMORY_CORRUPT, IN_APPLICATION, 0.0);
    }
}

static void close_state(flight *app)
{
    (void)memcpy(&app->mirror, &app->state, sizeof app->mirror);
}

void flight_start(flight *app)
{
    (void)memset(app, 0, sizeof *app);
    send_event(app, EVENT_STARTED, load_state(app) ? PARAMETERS_FOUND : PARAMETERS_MISSING, 0.0);
    start_service(app);
    scrub_storage(app);
    close_state(app);
}

void flight_take_frame(flight *app, frame_outcome outcome, command *received)
{
    open_state(app);
    if ((outcome == FRAME_GOOD) && ((received->apid - APID_CYCLE) < COMMAND_APIDS)) {
        handle_command(app, received);
    } else {
        app->state.bad_frames++;
        send_event(app, EVENT_BAD_FRAME,
                   (int32_t)((outcome == FRAME_GOOD) ? FRAME_BAD_HEADER : outcome), 0.0);
    }
    close_state(app);
    if (app->state.must_restart) {
        flight_start(app);
    }
}

void flight_receive(flight *app, uint8_t byte)
{
    command received;
    const frame_outcome outcome = link_receive(&app->link, byte, &received);

    if (outcome != FRAME_UNFINISHED) {
        flight_take_frame(app, outcome, &received);
    }
}

int32_t flight_take_cycle(flight *app, const cycle_packet *cycle)
{
    open_state(app);
    const int32_t outcome = run_cycle(app, cycle);
    close_state(app);
    return outcome;
}

void flight_second(flight *app)
{
    open_state(app);
    count_second(app);
    close_state(app);
}
