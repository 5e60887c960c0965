/* Physical constants and the limits on input. */
#ifndef ECL_CONSTANTS_H
#define ECL_CONSTANTS_H

#include "ecl.h"

#define ECL_SUN_RADIUS 695700.0       /* IAU 2015 nominal */
#define ECL_MOON_RADIUS 1737.4        /* IAU mean */
#define ECL_EARTH_RADIUS 6378.137     /* WGS 84 */
#define ECL_EARTH_POLAR 6356.75231425 /* WGS 84 */
#define ECL_LIGHT_SPEED 299792.458
#define ECL_AIR_TOP 100.0 /* no sunlight is lost above this height */

/* km^3/s^2, from DE440 */
#define ECL_SUN_GM 132712440041.279
#define ECL_EARTH_GM 398600.435507
#define ECL_MOON_GM 4902.800118

/* The Moon from the Earth. An ephemeris that is beyond these is refused, and the search needs that.
 */
#define ECL_MOON_FARTHEST 4.1e5
#define ECL_MOON_FASTEST 1.2

/* Within these limits no intermediate value can overflow, and time resolves 4 microseconds. */
#define ECL_MAX_TIME 3.0e10
#define ECL_MAX_DISTANCE 2.0e7
#define ECL_MAX_SPEED 100.0
#define ECL_MAX_STEP 3600.0
#define ECL_MAX_AREA_TO_MASS 100.0

/* s. A floor under a duration that is divided by. */
#define ECL_INSTANT 1.0e-9

/* s. Tools leave a small gap between segments of samples, which is bridged. */
#define ECL_LONGEST_BRIDGE 1.0

static inline ecl_body ecl_other_body(ecl_body body)
{
    return (body == ECL_EARTH) ? ECL_MOON : ECL_EARTH;
}

double ecl_body_gm(ecl_body body);
double ecl_body_radius(ecl_body body);

#endif
