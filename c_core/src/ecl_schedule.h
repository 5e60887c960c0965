/* The two halves of a schedule: a draft that one prediction writes, and the published result. */
#ifndef ECL_SCHEDULE_H
#define ECL_SCHEDULE_H

#include "ecl.h"

/* Takes the draft from whichever prediction had it. */
ecl_status ecl_schedule_claim(ecl_schedule *schedule, uint32_t *ticket);

ecl_status ecl_schedule_check_claim(const ecl_schedule *schedule, uint32_t ticket);

/* Each returns the slot's share of the contents checksum, which is the sum of the shares. */
uint64_t ecl_store_event(const ecl_bank *bank, uint32_t slot, const ecl_event *event);
uint64_t ecl_store_eclipse(const ecl_bank *bank, uint32_t slot, const ecl_eclipse *eclipse);

static inline uint32_t ecl_slots_used(const ecl_result *result)
{
    return result->event_count + result->eclipse_count;
}

/* The shares of the used slots from `first` to before `end`, counting events and then eclipses. */
uint64_t ecl_contents_checksum(const ecl_result *result, uint32_t first, uint32_t end);

/* Swaps the halves. */
void ecl_schedule_publish(ecl_schedule *schedule, const ecl_result *result,
                          uint64_t contents_checksum);

#endif
