/* A schedule with its margins, verified. Edge 2k is the start of eclipse k, and 2k + 1 its end. */
#ifndef ECL_VIEW_H
#define ECL_VIEW_H

#include "ecl_service.h"

typedef struct {
    ecl_result result;
    const ecl_margins *margins;
} ecl_view;

/* Stores a margin of the schedule that gave `result`. Returns its share of the margins' checksum.
 */
uint64_t ecl_store_margin(const ecl_storage *storage, const ecl_result *result, uint32_t edge,
                          double margin_s);

/* Returns the schedule's status. */
ecl_status ecl_read_view(const ecl_storage *storage, const ecl_schedule *schedule,
                         uint64_t margins_checksum, ecl_view *view);

/* The same for the published one. ECL_ERROR_OUTSIDE_SCHEDULE if it does not hold the present. */
ecl_status ecl_read_published(const ecl_service *service, const ecl_kept *kept, ecl_view *view);

/* Those of eclipse k, with what the clock may be off by when its edges come. */
ecl_margins ecl_whole_margins(const ecl_kept *kept, const ecl_view *view, uint32_t k);

#endif
