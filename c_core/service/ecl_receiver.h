/* Judges the time of each fix, has the filter judge its place, and acts on the verdict. */
#ifndef ECL_RECEIVER_H
#define ECL_RECEIVER_H

#include "ecl_service.h"

/* One slice on the pending fix. */
void ecl_receiver_work(ecl_service *service);

/* Whether suspects are too many, or have gone unanswered too long, to be taken for an outlier. */
bool ecl_is_disputed(const ecl_kept *kept);

#endif
