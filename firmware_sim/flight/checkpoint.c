/* The checkpoint: the application's persistent state, then the service's record, as one item. */
#include <string.h>

#include "flight.h"

#define RECORD_OFFSET sizeof(flight_checkpoint)
#define STORED_SIZE (RECORD_OFFSET + ECL_RECORD_SIZE)

void load_checkpoint(flight *app)
{
    const ecl_table stored = storage_read(ITEM_CHECKPOINT);

    if (stored.size == STORED_SIZE) {
        (void)memcpy(&app->state.checkpoint, stored.bytes, sizeof(flight_checkpoint));
    }
}

void restore_service(flight *app)
{
    const ecl_table stored = storage_read(ITEM_CHECKPOINT);

    if (stored.size == STORED_SIZE) {
        (void)ecl_service_restore(&app->service, &stored.bytes[RECORD_OFFSET], ECL_RECORD_SIZE);
    }
}

bool store_checkpoint(flight *app)
{
    flight_state *state = &app->state;
    uint8_t bytes[STORED_SIZE];

    state->cycles_since_checkpoint = 0u;
    if (state->has_cycled) {
        state->checkpoint.clock = state->cycle.clock;
    }
    (void)memcpy(bytes, &state->checkpoint, sizeof(flight_checkpoint));
    return (ecl_service_save(&app->service, &bytes[RECORD_OFFSET], ECL_RECORD_SIZE) == ECL_OK) &&
           storage_write(ITEM_CHECKPOINT, bytes, sizeof bytes);
}
