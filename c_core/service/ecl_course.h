/* Where the spacecraft is at a time, and how far off that may be, whatever the source. */
#ifndef ECL_COURSE_H
#define ECL_COURSE_H

#include "ecl_service.h"

/* Zeros, but for the mission's scene. */
void ecl_request_scene(ecl_request *request, const ecl_kept *kept);

void ecl_course_start(ecl_course *course, const ecl_orbit *orbit);

/* One slice. On arrival the course's place is at `time`, and its track's backdrop holds that. */
ecl_status ecl_course_work(ecl_course *course, const ecl_kept *kept, double time,
                           bool *has_arrived);

/* The place `duration` later, for a few minutes at most. */
void ecl_state_after(const ecl_place *place, const ecl_scene *scene, double duration,
                     ecl_state *state);

#endif
