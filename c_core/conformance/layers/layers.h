/*
 * The verbs of navigation and the service. Define RUNNER_LAYERS, and link this folder, to serve
 * them.
 */
#ifndef LAYERS_H
#define LAYERS_H

#include "ecl_service.h"

/* Each is false if the verb is not its own. */
bool obey_navigation(const char *verb);
bool obey_service(const char *verb);

/* The mission as the verbs so far have set it, with the tables and burns that are loaded. */
ecl_mission *mission_so_far(void);

const ecl_elements *elements_so_far(void);

void read_fix(ecl_fix *fix);

#endif
