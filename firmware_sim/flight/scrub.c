/* Finds damage in storage while there is still a valid copy to mend it from. */
#include "flight.h"

/* The parameters and the checkpoint have a third copy, in RAM. */
static bool store_again(flight *app, storage_item item)
{
    return (item == ITEM_PARAMETERS) ? parameters_store(app->state.parameter)
                                     : store_checkpoint(app);
}

static void scrub_item(flight *app, storage_item item)
{
    const storage_health health = storage_mend(item);
    const bool is_table = (uint32_t)item < TABLES;

    if (health == COPIES_ALIKE) {
        return;
    }
    if (is_table && (health == COPIES_LOST)) {
        send_event(app, EVENT_TABLE_CORRUPT, ECL_ERROR_TABLE_CHECKSUM, (double)item);
        return;
    }
    const bool is_right =
        (health == COPIES_LOST) ? store_again(app, item) : (storage_mend(item) == COPIES_ALIKE);
    send_event(app, EVENT_STORAGE_DAMAGED, is_right ? DAMAGE_MENDED : DAMAGE_NOT_MENDED,
               (double)item);
    /* The last schedule may have been made without it. Memory that stays bad changes nothing. */
    if (is_table && is_right) {
        use_stored_table(app, item);
    }
}

void scrub_storage(flight *app)
{
    for (uint32_t item = 0u; item < (uint32_t)ITEMS; item++) {
        scrub_item(app, (storage_item)item);
    }
}
