/* What has been learned in flight: the service's record and the application's memo, as one item. */
#include <string.h>

#include "flight.h"

#define STORED_SIZE (sizeof(memo) + ECL_RECORD_SIZE)

void load_memo(flight *app)
{
    const ecl_table stored = storage_read(ITEM_MEMO);

    if (stored.size == STORED_SIZE) {
        (void)memcpy(&app->state.noted, stored.bytes, sizeof(memo));
    }
}

void restore_service(flight *app)
{
    const ecl_table stored = storage_read(ITEM_MEMO);

    if (stored.size == STORED_SIZE) {
        (void)ecl_service_restore(&app->service, &stored.bytes[sizeof(memo)], ECL_RECORD_SIZE);
    }
}

bool store_memo(flight *app)
{
    flight_state *state = &app->state;
    uint8_t bytes[STORED_SIZE];

    state->cycles_since_memo = 0u;
    if (state->has_cycled) {
        state->noted.clock = state->cycle.clock;
    }
    (void)memcpy(bytes, &state->noted, sizeof(memo));
    return (ecl_service_save(&app->service, &bytes[sizeof(memo)], ECL_RECORD_SIZE) == ECL_OK) &&
           storage_write(ITEM_MEMO, bytes, sizeof bytes);
}
