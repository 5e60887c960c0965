/* Not inline, because each use would carry its own copy of the numbers. */
#include "ecl_constants.h"

double ecl_body_gm(ecl_body body)
{
    return (body == ECL_EARTH) ? ECL_EARTH_GM : ECL_MOON_GM;
}

double ecl_body_radius(ecl_body body)
{
    return (body == ECL_EARTH) ? ECL_EARTH_RADIUS : ECL_MOON_RADIUS;
}
