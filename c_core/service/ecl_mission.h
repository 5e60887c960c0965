/* The mission's settings. */
#ifndef ECL_MISSION_H
#define ECL_MISSION_H

#include "ecl_service.h"

ecl_status ecl_check_mission(const ecl_mission *mission);

#endif
