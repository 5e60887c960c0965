/* Impulsive burns. */
#ifndef ECL_BURN_H
#define ECL_BURN_H

#include "ecl.h"

/* False if the burn is given in orbit axes and the motion is radial, so that there are none. */
bool ecl_apply_burn(const ecl_burn *burn, ecl_state *state);

#endif
