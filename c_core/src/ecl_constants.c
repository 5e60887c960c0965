/* Not inline, because each use would carry its own copy of the numbers. */
#include "ecl_constants.h"

/*@ requires 0 <= body < ECL_BODIES;
    assigns \nothing; */
double ecl_body_gm(ecl_body body)
{
    static const double gm[ECL_BODIES] = {ECL_EARTH_GM, ECL_MOON_GM};

    return gm[body];
}

/*@ requires 0 <= body < ECL_BODIES;
    assigns \nothing; */
double ecl_body_radius(ecl_body body)
{
    static const double radius[ECL_BODIES] = {ECL_EARTH_RADIUS, ECL_MOON_RADIUS};

    return radius[body];
}
