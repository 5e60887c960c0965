/* A static atmosphere: right in order of magnitude, but blind to solar activity. */
#ifndef ECL_ATMOSPHERE_H
#define ECL_ATMOSPHERE_H

/* Drag is this times Cd * area / mass, density and speed^2: one half, and 1000 m to the km. */
#define ECL_DRAG_FACTOR 500.0

#define ECL_REENTRY_HEIGHT 100.0

/* In kg/m^3, at a height in km of at least ECL_REENTRY_HEIGHT. */
double ecl_air_density(double height);

#endif
