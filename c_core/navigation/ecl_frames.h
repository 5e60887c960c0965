/* What the frames share with the service. */
#ifndef ECL_FRAMES_H
#define ECL_FRAMES_H

#include "ecl_navigation.h"

ecl_status ecl_check_earth(const ecl_earth *earth, double time);

#endif
