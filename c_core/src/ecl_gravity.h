/* The pull of a body: as a point mass, with its oblateness, and with the rest of its field. */
#ifndef ECL_GRAVITY_H
#define ECL_GRAVITY_H

#include "ecl.h"
#include "ecl_math.h"

/*
 * Opens the field's table. If that fails and the request allows, the built-in field stands in:
 * gravity->fault then says why. gravity->field.degree is the degree in use, 0 for a point mass.
 */
ecl_status ecl_gravity_init(ecl_gravity *gravity, const ecl_request *request);

/* Verifies that the table is unchanged, if one is in use, and falls back in the same way. */
ecl_status ecl_gravity_verify(ecl_gravity *gravity);

/* Whether the GM, radius and each term of a verified table could be a real field's. */
bool ecl_is_possible_field(const ecl_open_table *field);

/* The acceleration towards a point mass is this times the vector from it to the spacecraft. */
double ecl_point_mass(double gm, const double offset[3]);

/* Adds the pull of a point mass at `source` on a spacecraft at `position`. */
void ecl_add_pull(double gm, const double source[3], const double position[3],
                  double acceleration[3]);

/* The point mass and the C20 term. */
void ecl_gravity_main(const ecl_gravity *gravity, const double pole[3], const double position[3],
                      double acceleration[3]);

/* Every other term, in body-fixed axes. False if they are too large to be a real field's. */
bool ecl_gravity_rest(const ecl_gravity *gravity, const double position[3], double acceleration[3]);

#endif
