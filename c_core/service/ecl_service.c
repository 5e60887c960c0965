/* The tick: repair, read the clock, share the slices out, then judge the trust and fire triggers.
 */
#include "ecl_service.h"

#include "../navigation/ecl_limits.h"
#include "../src/ecl_constants.h"
#include "../src/ecl_math.h"
#include "ecl_guard.h"
#include "ecl_mission.h"
#include "ecl_orbit.h"
#include "ecl_present.h"
#include "ecl_receiver.h"
#include "ecl_renewal.h"
#include "ecl_timekeeper.h"
#include "ecl_triggers.h"
#include "ecl_view.h"

#define RECEIVER_JOB 0u
#define PRESENT_JOB 1u
#define RENEWAL_JOB 2u
#define JOBS 3u

ecl_status ecl_service_init(ecl_service *service, const ecl_mission *mission,
                            const ecl_storage *storage)
{
    if (service == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    /* Zeros fail every checksum, so a service that is refused here refuses every later call. */
    (void)memset(service, 0, sizeof *service);
    if ((mission == NULL) || (storage == NULL) || (storage->margins == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    ecl_kept *kept = &service->kept;
    ecl_status status = ecl_check_mission(mission);
    if (status == ECL_OK) {
        kept->mission = *mission;
        kept->storage = *storage;
        status = ecl_drop_schedule(service);
    }
    if (status == ECL_OK) {
        kept->clock.reason = ECL_REASON_RESTARTED;
        ecl_restart_filter(service);
        ecl_close_work(&service->work);
        ecl_close_scratch(&service->scratch);
        ecl_close_kept(service);
    }
    return status;
}

/* A bit for each job that has something to do. */
static uint32_t jobs_with_work(const ecl_service *service)
{
    const ecl_kept *kept = &service->kept;
    uint32_t jobs = 0u;

    if (kept->receiver.is_pending) {
        jobs |= 1u << RECEIVER_JOB;
    }
    if (ecl_present_has_work(&service->work.present, kept)) {
        jobs |= 1u << PRESENT_JOB;
    }
    if (ecl_renewal_has_work(service)) {
        jobs |= 1u << RENEWAL_JOB;
    }
    return jobs;
}

/* The jobs take turns, so each gets at least a third of the slices that it can use. */
static uint32_t do_next_job(ecl_service *service, uint32_t jobs, uint32_t slices_left)
{
    uint32_t turn = service->kept.job_turn;

    do {
        turn = (turn + 1u) % JOBS;
    } while (((jobs >> turn) & 1u) == 0u);
    service->kept.job_turn = turn;
    if (turn == RENEWAL_JOB) {
        return ecl_renewal_work(service, (jobs == (1u << RENEWAL_JOB)) ? slices_left : 1u);
    }
    if (turn == PRESENT_JOB) {
        ecl_present_work(&service->work.present, &service->scratch.course, &service->kept);
    } else {
        ecl_receiver_work(service);
    }
    return 1u;
}

static void share_slices(ecl_service *service, uint32_t slices)
{
    uint32_t jobs = jobs_with_work(service);
    uint32_t done = 0u;

    if (jobs == 0u) {
        return;
    }
    ecl_open_scratch(service);
    while (jobs != 0u) {
        done += do_next_job(service, jobs, slices - done);
        jobs = (done < slices) ? jobs_with_work(service) : 0u;
    }
    ecl_close_scratch(&service->scratch);
}

/* The first reason that applies, gravest first. */
static ecl_reason reason_for_trust(const ecl_service *service, bool has_outlook)
{
    const ecl_kept *kept = &service->kept;
    const ecl_present *present = &service->work.present;
    const bool is_from_fixes = kept->orbit.source == ECL_FROM_FIXES;

    if (!ecl_has_time(kept)) {
        return ECL_REASON_NO_TIME;
    }
    if (!has_outlook) {
        return (kept->orbit.source == ECL_FROM_NOTHING) ? ECL_REASON_NO_ORBIT
                                                        : ECL_REASON_NO_SCHEDULE;
    }
    if (kept->clock.reason != ECL_REASON_CONFIRMED) {
        return kept->clock.reason;
    }
    if (is_from_fixes && (kept->orbit.estimate.fixes == 1u)) {
        return ECL_REASON_LONE_FIX;
    }
    if (is_from_fixes && ecl_is_disputed(kept)) {
        return ECL_REASON_FIXES_DISAGREE;
    }
    if ((kept->edition.version != kept->orbit.version) || !ecl_present_holds(present, kept)) {
        return ECL_REASON_OUTDATED;
    }
    if ((present->place.timing_s + kept->clock.error_s) > kept->mission.widest_margin_s) {
        return ECL_REASON_TOO_UNCERTAIN;
    }
    return ECL_REASON_CONFIRMED;
}

static void make_report(ecl_service *service, uint32_t slices, ecl_report *report)
{
    ecl_kept *kept = &service->kept;
    ecl_view view;
    const ecl_status status = ecl_read_published(service, kept, &view);

    if (status == ECL_ERROR_MEMORY) {
        (void)ecl_drop_schedule(service);
        kept->notices |= ECL_NOTICE_REPAIRED;
    }
    report->reason = reason_for_trust(service, status >= ECL_OK);
    if (report->reason == ECL_REASON_CONFIRMED) {
        report->trust = ECL_TRUST_FULL;
        report->fired = ecl_fire_triggers(kept, &view, slices);
    } else if (report->reason > ECL_REASON_NO_SCHEDULE) {
        report->trust = ECL_TRUST_DOUBTFUL;
    } else {
        report->trust = ECL_TRUST_NONE;
    }
    report->ephemeris_fault = view.result.ephemeris_fault;
    report->gravity_fault = view.result.gravity_fault;
    report->time = ecl_now(kept);
    report->clock_error_s = kept->clock.error_s;
    report->state = service->work.state;
    report->source = kept->orbit.source;
    report->renewal = kept->edition.renewal;
    report->notices = kept->notices;
    kept->notices = 0u;
}

ecl_status ecl_service_tick(ecl_service *service, double clock, uint32_t slices, ecl_report *report)
{
    if (report == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    (void)memset(report, 0, sizeof *report);
    if ((slices == 0u) || (slices > ECL_MAX_SLICES_PER_CALL)) {
        return ECL_ERROR_ARGUMENT;
    }
    ecl_status status = ecl_check_number(clock, -ECL_MAX_TIME, ECL_MAX_TIME);
    if (status == ECL_OK) {
        status = ecl_open_kept(service);
    }
    if (status != ECL_OK) {
        return status;
    }
    if (!ecl_is_work_sound(&service->work)) {
        ecl_drop_work(&service->work);
        service->kept.notices |= ECL_NOTICE_REPAIRED;
    }
    ecl_read_clock(&service->kept, clock);
    ecl_choose_source(service);
    share_slices(service, slices);
    make_report(service, slices, report);
    ecl_close_work(&service->work);
    ecl_close_kept(service);
    return ECL_OK;
}
