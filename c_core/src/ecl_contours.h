/*
 * Real sunlight, as a table that a ray trace made: the contours of equal light behind each body.
 * docs/design/sunlight.md gives the physics.
 */
#ifndef ECL_CONTOURS_H
#define ECL_CONTOURS_H

#include "ecl.h"

/* The contours run from no light, through 1% and 99%, to all of it. */
#define ECL_CONTOURS 15u
#define ECL_CONTOUR_DARK 0u
#define ECL_CONTOUR_UMBRA 1u
#define ECL_CONTOUR_PENUMBRA (ECL_CONTOURS - 2u)

/* One row of the table: a ray from the body's centre, and where it meets each contour. */
typedef struct {
    /* off_axis over the Sun's radius at the limb, times 128 */
    uint16_t slope;
    /* of the Sun's centre over the limb, in its radii, times 4096 */
    int16_t clearance[ECL_CONTOURS];
} ecl_contour_row;

/* A place between two rows. */
typedef struct {
    const ecl_contour_row *outer;
    const ecl_contour_row *inner;
    double inward; /* 0 at the first, 1 at the second */
} ecl_contour_place;

void ecl_find_contours(ecl_body body, double slope, ecl_contour_place *place);

/* The Sun's clearance, in its radii, at which there is the light of one contour. */
double ecl_contour(const ecl_contour_place *place, uint32_t contour);

/* The light, 0 to 1, at any clearance. */
double ecl_contour_light(const ecl_contour_place *place, double clearance);

#endif
