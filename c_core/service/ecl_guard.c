#include "ecl_guard.h"

#include <string.h>

#include "../src/ecl_checksum.h"

static uint64_t kept_checksum(const ecl_kept *kept)
{
    return ecl_checksum((const uint8_t *)kept, offsetof(ecl_kept, checksum), 0u);
}

static uint64_t work_checksum(const ecl_work *work)
{
    return ecl_checksum((const uint8_t *)work, offsetof(ecl_work, checksum), 0u);
}

static uint64_t scratch_checksum(const ecl_scratch *scratch)
{
    return ecl_checksum((const uint8_t *)scratch, offsetof(ecl_scratch, checksum), 0u);
}

const ecl_kept *ecl_sound_copy(const ecl_service *service)
{
    if (service->kept.checksum == kept_checksum(&service->kept)) {
        return &service->kept;
    }
    return (service->spare.checksum == kept_checksum(&service->spare)) ? &service->spare : NULL;
}

ecl_status ecl_open_kept(ecl_service *service)
{
    if (service == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    const ecl_kept *sound = ecl_sound_copy(service);
    if (sound == &service->spare) {
        service->kept = service->spare;
        service->kept.notices |= ECL_NOTICE_REPAIRED;
    }
    return (sound == NULL) ? ECL_ERROR_MEMORY : ECL_OK;
}

void ecl_close_kept(ecl_service *service)
{
    service->kept.checksum = kept_checksum(&service->kept);
    (void)memcpy(&service->spare, &service->kept, sizeof service->spare);
}

bool ecl_is_work_sound(const ecl_work *work)
{
    return work->checksum == work_checksum(work);
}

void ecl_close_work(ecl_work *work)
{
    work->checksum = work_checksum(work);
}

void ecl_open_scratch(ecl_service *service)
{
    if (service->scratch.checksum != scratch_checksum(&service->scratch)) {
        ecl_drop_work(&service->work);
        service->kept.notices |= ECL_NOTICE_REPAIRED;
    }
}

void ecl_close_scratch(ecl_scratch *scratch)
{
    scratch->checksum = scratch_checksum(scratch);
}

void ecl_drop_work(ecl_work *work)
{
    /* All else is set afresh when each begins. Clearing it would take a tick over its budget. */
    work->state = ECL_WAITING;
    work->present.is_known = false;
    work->present.is_looking = false;
    work->present.course_version = 0u;
    work->present.retry_at = 0.0;
}

void ecl_drop_work_between_ticks(ecl_work *work)
{
    ecl_drop_work(work);
    ecl_close_work(work);
}

void ecl_restart_filter(ecl_service *service)
{
    const ecl_estimate *estimate = &service->kept.orbit.estimate;

    /* With no fix behind it the estimate is refused, which leaves the filter empty too. */
    (void)ecl_filter_init(&service->filter, estimate);
    service->kept.receiver.is_pending = false;
}

ecl_status ecl_drop_schedule(ecl_service *service)
{
    ecl_kept *kept = &service->kept;

    (void)memset(&kept->edition, 0, sizeof kept->edition);
    kept->edition.renewal = ECL_ERROR_NO_SCHEDULE;
    ecl_drop_work(&service->work);
    return ecl_schedule_init(&service->published, kept->storage.events, kept->storage.event_slots,
                             kept->storage.eclipses, kept->storage.eclipse_slots);
}
