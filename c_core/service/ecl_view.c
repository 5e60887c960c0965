#include "ecl_view.h"

#include "../src/ecl_checksum.h"
#include "../src/ecl_math.h"
#include "ecl_timekeeper.h"

/* Margins are in the same half of their array as the eclipses are in theirs. */
static ecl_margins *margins_of(const ecl_storage *storage, const ecl_result *result)
{
    const bool is_first_half = result->eclipses == storage->eclipses;

    return &storage->margins[is_first_half ? 0u : (storage->eclipse_slots / 2u)];
}

static double *margin_at(ecl_margins margins[], uint32_t edge)
{
    return ((edge % 2u) == 0u) ? &margins[edge / 2u].start_s : &margins[edge / 2u].end_s;
}

static uint64_t margin_checksum(const double *margin, uint32_t edge)
{
    return ecl_checksum((const uint8_t *)margin, sizeof *margin, 2u * edge);
}

uint64_t ecl_store_margin(const ecl_storage *storage, const ecl_result *result, uint32_t edge,
                          double margin_s)
{
    double *margin = margin_at(margins_of(storage, result), edge);

    *margin = margin_s;
    return margin_checksum(margin, edge);
}

ecl_status ecl_read_view(const ecl_storage *storage, const ecl_schedule *schedule,
                         uint64_t margins_checksum, ecl_view *view)
{
    const ecl_status status = ecl_read_schedule(schedule, &view->result);
    ecl_margins *margins = margins_of(storage, &view->result);
    uint64_t sum = 0u;

    if (status < ECL_OK) {
        return status;
    }
    for (uint32_t edge = 0u; edge < (2u * view->result.eclipse_count); edge++) {
        sum += margin_checksum(margin_at(margins, edge), edge);
    }
    view->margins = margins;
    return (sum == margins_checksum) ? status : ECL_ERROR_MEMORY;
}

ecl_status ecl_read_published(const ecl_service *service, const ecl_kept *kept, ecl_view *view)
{
    const double now = ecl_now(kept);
    const ecl_status status =
        ecl_read_view(&kept->storage, &service->published, kept->edition.margins_checksum, view);

    if ((status >= ECL_OK) && ((now < view->result.start) || (now > view->result.complete_until))) {
        return ECL_ERROR_OUTSIDE_SCHEDULE;
    }
    return status;
}

static double clock_error_at(const ecl_kept *kept, double time)
{
    return kept->clock.error_s + (kept->mission.clock_drift * ecl_max(time - ecl_now(kept), 0.0));
}

ecl_margins ecl_whole_margins(const ecl_kept *kept, const ecl_view *view, uint32_t k)
{
    const ecl_eclipse *eclipse = &view->result.eclipses[k];
    ecl_margins margins = view->margins[k];

    if (!eclipse->clipped_start) {
        margins.start_s += clock_error_at(kept, eclipse->start);
    }
    if (!eclipse->clipped_end) {
        margins.end_s += clock_error_at(kept, eclipse->end);
    }
    return margins;
}
