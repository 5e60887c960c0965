/* A static atmosphere: right in order of magnitude, but blind to solar activity. */
#ifndef ECL_ATMOSPHERE_H
#define ECL_ATMOSPHERE_H

#define ECL_REENTRY_HEIGHT 100.0

/* In kg/m^3, at a height in km of at least ECL_REENTRY_HEIGHT. */
double ecl_air_density(double height);

#endif
