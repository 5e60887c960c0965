/* Makes the predictor's request from the source, and fetches the samples that it is to follow. */
#ifndef ECL_FEED_H
#define ECL_FEED_H

#include "ecl_service.h"

/* Completes a request that has its scene and span. The span may be cut short. */
ecl_status ecl_feed_start(ecl_feed *feed, const ecl_kept *kept, ecl_request *request);

/* One slice towards the next sample. Elements are followed on `course`. */
void ecl_feed_work(ecl_feed *feed, const ecl_kept *kept, ecl_course *course);

#endif
