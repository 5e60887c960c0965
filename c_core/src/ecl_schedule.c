#include "ecl_schedule.h"

#include <string.h>

#include "ecl_checksum.h"

/* A slot's words are numbered from this times its index: the event's first, then the eclipse's. */
#define WORDS_PER_SLOT 32u

static uint64_t header_checksum(const ecl_schedule *schedule)
{
    return ecl_checksum((const uint8_t *)schedule, offsetof(ecl_schedule, checksum), 0u);
}

static bool is_header_valid(const ecl_schedule *schedule)
{
    return schedule->checksum == header_checksum(schedule);
}

static uint64_t event_checksum(const ecl_event *events, uint32_t slot)
{
    return ecl_checksum((const uint8_t *)&events[slot], sizeof(ecl_event), slot * WORDS_PER_SLOT);
}

static uint64_t eclipse_checksum(const ecl_eclipse *eclipses, uint32_t slot)
{
    return ecl_checksum((const uint8_t *)&eclipses[slot], sizeof(ecl_eclipse),
                        (slot * WORDS_PER_SLOT) + (WORDS_PER_SLOT / 2u));
}

static bool is_slot_count(uint32_t slots)
{
    return (slots >= 2u) && (slots <= ECL_MAX_SLOTS);
}

ecl_status ecl_schedule_init(ecl_schedule *schedule, ecl_event *events, uint32_t event_slots,
                             ecl_eclipse *eclipses, uint32_t eclipse_slots)
{
    if (schedule == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    (void)memset(schedule, 0, sizeof *schedule);
    if ((events == NULL) || (eclipses == NULL) || !is_slot_count(event_slots) ||
        !is_slot_count(eclipse_slots)) {
        return ECL_ERROR_ARGUMENT;
    }
    schedule->draft.events = events;
    schedule->draft.eclipses = eclipses;
    schedule->draft.event_capacity = event_slots / 2u;
    schedule->draft.eclipse_capacity = eclipse_slots / 2u;
    schedule->published = schedule->draft;
    schedule->published.events = &events[event_slots / 2u];
    schedule->published.eclipses = &eclipses[eclipse_slots / 2u];
    schedule->result.status = ECL_ERROR_NO_SCHEDULE;
    schedule->checksum = header_checksum(schedule);
    return ECL_OK;
}

ecl_status ecl_schedule_claim(ecl_schedule *schedule, uint32_t *ticket)
{
    if (!is_header_valid(schedule)) {
        return ECL_ERROR_MEMORY;
    }
    schedule->ticket++;
    schedule->checksum = header_checksum(schedule);
    *ticket = schedule->ticket;
    return ECL_OK;
}

ecl_status ecl_schedule_check_claim(const ecl_schedule *schedule, uint32_t ticket)
{
    if (!is_header_valid(schedule)) {
        return ECL_ERROR_MEMORY;
    }
    return (schedule->ticket == ticket) ? ECL_OK : ECL_ERROR_SUPERSEDED;
}

uint64_t ecl_store_event(const ecl_bank *bank, uint32_t slot, const ecl_event *event)
{
    (void)memcpy(&bank->events[slot], event, sizeof *event);
    return event_checksum(bank->events, slot);
}

uint64_t ecl_store_eclipse(const ecl_bank *bank, uint32_t slot, const ecl_eclipse *eclipse)
{
    (void)memcpy(&bank->eclipses[slot], eclipse, sizeof *eclipse);
    return eclipse_checksum(bank->eclipses, slot);
}

uint64_t ecl_contents_checksum(const ecl_result *result, uint32_t first, uint32_t end)
{
    const uint32_t events = result->event_count;
    uint64_t sum = 0u;

    for (uint32_t k = first; (k < end) && (k < ecl_slots_used(result)); k++) {
        sum += (k < events) ? event_checksum(result->events, k)
                            : eclipse_checksum(result->eclipses, k - events);
    }
    return sum;
}

void ecl_schedule_publish(ecl_schedule *schedule, const ecl_result *result,
                          uint64_t contents_checksum)
{
    const ecl_bank retired = schedule->published;

    schedule->published = schedule->draft;
    schedule->draft = retired;
    schedule->result = *result;
    schedule->contents_checksum = contents_checksum;
    schedule->checksum = header_checksum(schedule);
}

ecl_status ecl_read_schedule(const ecl_schedule *schedule, ecl_result *result)
{
    if ((schedule == NULL) || (result == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    (void)memset(result, 0, sizeof *result);
    result->status = ECL_ERROR_MEMORY;
    if (is_header_valid(schedule) &&
        (ecl_contents_checksum(&schedule->result, 0u, UINT32_MAX) == schedule->contents_checksum)) {
        *result = schedule->result;
    }
    return result->status;
}
