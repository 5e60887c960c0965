#include "ecl_renewal.h"

#include "../navigation/ecl_limits.h"
#include "../src/ecl_math.h"
#include "ecl_course.h"
#include "ecl_feed.h"
#include "ecl_gauge.h"
#include "ecl_orbit.h"
#include "ecl_timekeeper.h"
#include "ecl_view.h"

/* s. While there is no sound schedule, a short stopgap comes first, so that trust returns sooner.
 */
#define SHORT_HORIZON 10800.0

/* s. No renewal follows another sooner, unless the orbit has changed. */
#define LEAST_REST 60.0

bool ecl_renewal_has_work(const ecl_service *service)
{
    const ecl_kept *kept = &service->kept;
    const ecl_window *fresh = &kept->edition.fresh;

    return (kept->orbit.source != ECL_FROM_NOTHING) &&
           ((service->work.state != ECL_RESTING) ||
            !ecl_is_between(ecl_now(kept), fresh->earliest, fresh->latest));
}

static void rest(ecl_service *service, ecl_status status, double duration)
{
    ecl_kept *kept = &service->kept;
    const double now = ecl_now(kept);

    service->work.state = ECL_RESTING;
    kept->edition.renewal = status;
    kept->edition.fresh.earliest =
        ecl_max(service->scratch.renewal.span.earliest, now - LEAST_REST);
    kept->edition.fresh.latest = now + duration;
}

static void fail(ecl_service *service, ecl_status status)
{
    const bool is_damage = status == ECL_ERROR_MEMORY;

    service->kept.notices |= is_damage ? ECL_NOTICE_REPAIRED : ECL_NOTICE_RENEWAL_FAILED;
    rest(service, status, is_damage ? 0.0 : LEAST_REST);
}

static void begin_renewal(ecl_service *service)
{
    const ecl_kept *kept = &service->kept;
    const double horizon = kept->mission.horizon_s;
    ecl_renewal *renewal = &service->scratch.renewal;
    ecl_request request;
    ecl_plan plan;
    ecl_view view;

    service->work.state = ECL_PREDICTING;
    renewal->version = kept->orbit.version;
    renewal->is_stopgap = (kept->edition.version != renewal->version) ||
                          (ecl_read_published(service, kept, &view) < ECL_OK);
    renewal->edges_done = 0u;
    renewal->slices_done = 0u;
    renewal->margins_checksum = 0u;
    /* The predictor publishes into this copy. The true one follows only when the margins are in. */
    (void)memcpy(&renewal->schedule, &service->published, sizeof renewal->schedule);
    ecl_gauge_start(&renewal->gauge, &kept->orbit);

    ecl_request_scene(&request, kept);
    request.start = ecl_now(kept);
    request.stop =
        request.start + (renewal->is_stopgap ? ecl_min(horizon, SHORT_HORIZON) : horizon);
    ecl_status status = ecl_feed_start(&renewal->feed, kept, &request);
    renewal->span.earliest = request.start;
    renewal->span.latest = request.stop;
    if (status == ECL_OK) {
        status = ecl_init(&service->predictor, &request, &renewal->schedule, &plan);
    }
    if (status != ECL_OK) {
        fail(service, status);
    }
}

/* Each call pays for the predictor's checksums, so it gets all the slices that it can use. */
static uint32_t predict(ecl_service *service, uint32_t most)
{
    const ecl_orbit *orbit = &service->kept.orbit;
    ecl_renewal *renewal = &service->scratch.renewal;
    ecl_feed *feed = &renewal->feed;
    ecl_exchange exchange = {&feed->sample, feed->has_sample ? 1u : 0u, 0u, NULL, 0u, 0u};
    ecl_progress progress;

    if ((orbit->source != ECL_FROM_FIXES) && !feed->has_sample) {
        ecl_feed_work(feed, &service->kept, &renewal->gauge.course);
        return 1u;
    }
    const ecl_status status = ecl_step(
        &service->predictor, (orbit->source == ECL_FROM_FIXES) ? most : 1u, &exchange, &progress);
    const uint64_t before = renewal->slices_done;
    renewal->slices_done = progress.slices;
    feed->has_sample = exchange.samples_taken < exchange.sample_count;
    if (status < ECL_OK) {
        fail(service, status);
    } else if (progress.activity == ECL_FINISHED) {
        service->work.state = ECL_MEASURING;
        renewal->gauge.course.is_on_teme = false;
    } else if (ecl_is_overtaken(orbit, progress.reached)) {
        service->work.state = ECL_WAITING;
    } else {
        /* It goes on. */
    }
    return (progress.slices > before) ? (uint32_t)(progress.slices - before) : 1u;
}

/* How long the old schedule says that it had been dark at `time`, give or take its margins. */
static double darkness_before(const ecl_service *service, double time)
{
    const ecl_kept *kept = &service->kept;
    double darkness = 0.0;
    ecl_view old;

    if (ecl_read_view(&kept->storage, &service->published, kept->edition.margins_checksum, &old) <
        ECL_OK) {
        return darkness;
    }
    for (uint32_t k = 0u; k < old.result.eclipse_count; k++) {
        const ecl_eclipse *eclipse = &old.result.eclipses[k];
        if ((eclipse->start <= time) && (time <= (eclipse->end + old.margins[k].end_s))) {
            darkness =
                (time - eclipse->start) + (eclipse->clipped_start ? kept->edition.earlier_s : 0.0);
        }
    }
    return darkness;
}

static void publish(ecl_service *service)
{
    ecl_kept *kept = &service->kept;
    const ecl_renewal *renewal = &service->scratch.renewal;
    ecl_view view;
    const ecl_status status =
        ecl_read_view(&kept->storage, &renewal->schedule, renewal->margins_checksum, &view);

    if (status < ECL_OK) {
        fail(service, status);
        return;
    }
    kept->edition.earlier_s = darkness_before(service, view.result.start);
    kept->edition.version = renewal->version;
    kept->edition.margins_checksum = renewal->margins_checksum;
    (void)memcpy(&service->published, &renewal->schedule, sizeof service->published);
    kept->notices |= ECL_NOTICE_RENEWED;

    const double half_left = 0.5 * (view.result.complete_until - ecl_now(kept));
    rest(service, status,
         renewal->is_stopgap ? 0.0 : ecl_clamp(half_left, LEAST_REST, kept->mission.renewal_s));
}

static void measure_margins(ecl_service *service)
{
    ecl_renewal *renewal = &service->scratch.renewal;
    const uint32_t edge = renewal->edges_done;
    ecl_result result;

    if ((ecl_read_schedule(&renewal->schedule, &result) < ECL_OK) ||
        (edge == (2u * result.eclipse_count))) {
        publish(service);
        return;
    }
    const ecl_eclipse *eclipse = &result.eclipses[edge / 2u];
    const bool is_start = (edge % 2u) == 0u;
    const bool is_clipped = is_start ? eclipse->clipped_start : eclipse->clipped_end;
    if (is_clipped ||
        ecl_gauge_work(&renewal->gauge, &service->kept, is_start ? eclipse->start : eclipse->end)) {
        renewal->margins_checksum += ecl_store_margin(&service->kept.storage, &result, edge,
                                                      is_clipped ? 0.0 : renewal->gauge.margin_s);
        renewal->edges_done++;
    }
}

/* A stopgap is finished even if the orbit has changed again, so that there is always progress. */
static bool is_worth_finishing(const ecl_service *service)
{
    const ecl_renewal *renewal = &service->scratch.renewal;
    const ecl_kept *kept = &service->kept;
    const double now = ecl_now(kept);

    return ((service->work.state == ECL_PREDICTING) || (service->work.state == ECL_MEASURING)) &&
           (renewal->is_stopgap || (renewal->version == kept->orbit.version)) &&
           (now >= (renewal->span.earliest - LEAST_REST)) && (now <= renewal->span.latest);
}

uint32_t ecl_renewal_work(ecl_service *service, uint32_t most)
{
    if (!is_worth_finishing(service)) {
        begin_renewal(service);
    } else if (service->work.state == ECL_PREDICTING) {
        return predict(service, most);
    } else {
        measure_margins(service);
    }
    return 1u;
}
