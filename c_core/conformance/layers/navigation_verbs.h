/* Navigation's verbs. The service's use its mission, elements and fixes. */
#ifndef NAVIGATION_VERBS_H
#define NAVIGATION_VERBS_H

#include "ecl_service.h"

/* False if the verb is not one of these. */
bool obey_navigation(const char *verb);

/* The mission as the verbs so far have set it, with the tables and burns that are loaded. */
ecl_mission *mission_so_far(void);

const ecl_elements *elements_so_far(void);

void read_fix(ecl_fix *fix);

#endif
