#include "ecl_receiver.h"

#include "../navigation/ecl_fix_checks.h"
#include "../src/ecl_math.h"
#include "ecl_guard.h"
#include "ecl_orbit.h"
#include "ecl_timekeeper.h"

/* s. Closer fixes tell nothing new, and a glitch of a few seconds should not win a vote. */
#define SPACING 30.0

/* So many fixes in a row that agree on the time outvote a confirmed clock. */
#define CLOCK_QUORUM 3u

/* s. How long one suspect may go unanswered. */
#define SUSPECT_PATIENCE 900.0

static void note_suspect(ecl_kept *kept)
{
    ecl_receiver *receiver = &kept->receiver;

    if (receiver->suspects == 0u) {
        receiver->suspect_at = kept->clock.uptime;
        receiver->suspects = 1u;
    } else {
        receiver->suspects = 2u; /* or more */
    }
    kept->notices |= ECL_NOTICE_FIX_SUSPECT;
}

bool ecl_is_disputed(const ecl_kept *kept)
{
    const ecl_receiver *receiver = &kept->receiver;

    return (receiver->suspects > 1u) ||
           ((receiver->suspects > 0u) &&
            ((kept->clock.uptime - receiver->suspect_at) > SUSPECT_PATIENCE));
}

/* Whether two offsets of the clock, the second found at uptime `then`, can both be right. */
static bool offsets_agree(const ecl_kept *kept, double offset, double earlier, double then)
{
    return ecl_abs(offset - earlier) <= ((2.0 * kept->mission.fix_delay_s) +
                                         (kept->mission.clock_drift * (kept->clock.uptime - then)));
}

static ecl_status add_to_filter(ecl_service *service, const ecl_fix *fix)
{
    const ecl_status status = ecl_filter_add(&service->filter, fix);

    if (status != ECL_ERROR_MEMORY) {
        return status;
    }
    service->kept.notices |= ECL_NOTICE_REPAIRED;
    ecl_restart_filter(service);
    return ecl_filter_add(&service->filter, fix);
}

/* A fix can be right and yet stale, so its time needs a second witness: the clock, or the last fix.
 */
static ecl_status weigh_time(ecl_service *service, const ecl_fix *fix, const ecl_fix_tag *tag)
{
    ecl_kept *kept = &service->kept;
    ecl_receiver *receiver = &kept->receiver;
    const ecl_clock *clock = &kept->clock;
    const double offset = fix->state.time - tag->clock;
    const double error_s =
        kept->mission.fix_delay_s + (kept->mission.clock_drift * (clock->reading - tag->clock));
    const bool follows_last = offsets_agree(kept, offset, receiver->offset, receiver->taken_at);
    const uint32_t run = follows_last ? (receiver->run + 1u) : 1u;
    const bool is_confirmed = clock->reason == ECL_REASON_CONFIRMED;
    const bool has_quorum = is_confirmed ? (run >= CLOCK_QUORUM) : (run > 1u);
    const bool defies_clock =
        is_confirmed && (ecl_abs(offset - clock->offset) > (clock->error_s + error_s));

    if (defies_clock && !has_quorum) {
        note_suspect(kept);
        /* The offset below is no longer that of any fix which the filter has in hand. */
        receiver->sets_time = false;
    } else {
        const ecl_status status = add_to_filter(service, fix);
        if (status != ECL_OK) {
            return status;
        }
        receiver->is_pending = true;
        receiver->is_checked = tag->is_checked;
        receiver->sets_time =
            has_quorum ||
            (!clock->has_stepped && offsets_agree(kept, offset, clock->offset, clock->set_at));
    }
    receiver->taken_at = clock->uptime;
    receiver->offset = offset;
    receiver->error_s = error_s;
    receiver->run = (run < CLOCK_QUORUM) ? run : CLOCK_QUORUM;
    return ECL_OK;
}

static ecl_status take_fix(ecl_service *service, const ecl_fix *fix, const ecl_fix_tag *tag)
{
    const ecl_kept *kept = &service->kept;
    const bool is_too_soon =
        (kept->clock.uptime <= 0.0) ||
        ((kept->receiver.run > 0u) && ((kept->clock.uptime - kept->receiver.taken_at) < SPACING));
    ecl_status status = (fix == NULL) ? ECL_ERROR_ARGUMENT : ecl_check_fix(fix);

    if (status == ECL_OK) {
        status = ecl_check_window(&kept->mission.window, fix->state.time);
    }
    if ((status == ECL_OK) && (ecl_centre_of_fix(fix) != kept->mission.dynamics.centre)) {
        status = ECL_ERROR_CENTRE;
    }
    if ((status == ECL_OK) && is_too_soon) {
        status = ECL_ERROR_BUSY;
    }
    /* A reading that the clock has yet to reach is from before it was reset. */
    if ((status == ECL_OK) && !ecl_is_between(tag->clock, -ECL_MAX_TIME,
                                              kept->clock.reading + kept->mission.fix_delay_s)) {
        status = ECL_ERROR_TIME_ORDER;
    }
    return (status == ECL_OK) ? weigh_time(service, fix, tag) : status;
}

ecl_status ecl_service_tagged_fix(ecl_service *service, const ecl_fix *fix, const ecl_fix_tag *tag)
{
    ecl_status status = ecl_open_kept(service);

    if (status == ECL_OK) {
        const ecl_fix_tag untagged = {service->kept.clock.reading, false};
        status = take_fix(service, fix, (tag == NULL) ? &untagged : tag);
        ecl_close_kept(service);
    }
    return status;
}

ecl_status ecl_service_fix(ecl_service *service, const ecl_fix *fix)
{
    return ecl_service_tagged_fix(service, fix, NULL);
}

static void take_estimate(ecl_service *service, ecl_verdict verdict)
{
    ecl_kept *kept = &service->kept;
    ecl_receiver *receiver = &kept->receiver;

    (void)ecl_filter_read(&service->filter, &kept->orbit.estimate);
    if ((verdict != ECL_FIX_BELIEVED) && (kept->orbit.source == ECL_FROM_FIXES)) {
        ecl_note_new_orbit(kept);
    }
    if (verdict == ECL_FIX_ADOPTED) {
        kept->notices |= ECL_NOTICE_ORBIT_CHANGED;
    }
    if ((verdict == ECL_FIX_FIRST) && receiver->is_checked) {
        /* The check stands for the second fix. */
        kept->orbit.estimate.fixes++;
        ecl_restart_filter(service);
    }
    if (kept->orbit.estimate.fixes > 1u) {
        kept->notices |= ECL_NOTICE_FIX_BELIEVED;
        receiver->suspects = 0u;
        if (receiver->sets_time) {
            const double drifted =
                kept->mission.clock_drift * (kept->clock.uptime - receiver->taken_at);
            ecl_set_clock(kept, receiver->offset, receiver->error_s + drifted);
        }
    }
    ecl_choose_source(service);
}

void ecl_receiver_work(ecl_service *service)
{
    ecl_kept *kept = &service->kept;
    ecl_verdict verdict;

    if (ecl_filter_step(&service->filter, &kept->mission.dynamics, 1u, &verdict) ==
        ECL_ERROR_MEMORY) {
        kept->notices |= ECL_NOTICE_REPAIRED;
        ecl_restart_filter(service);
    }
    kept->receiver.is_pending = verdict == ECL_FIX_PENDING;
    if (verdict == ECL_FIX_SUSPECT) {
        note_suspect(kept);
    }
    if (verdict == ECL_FIX_REFUSED) {
        kept->notices |= ECL_NOTICE_FIX_REFUSED;
    }
    if ((verdict == ECL_FIX_FIRST) || (verdict == ECL_FIX_BELIEVED) ||
        (verdict == ECL_FIX_ADOPTED)) {
        take_estimate(service, verdict);
    }
}
