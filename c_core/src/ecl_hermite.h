/* The arc between two samples, from their states and those of their neighbours. */
#ifndef ECL_HERMITE_H
#define ECL_HERMITE_H

#include "ecl.h"

/* `before` and `after` may be NULL. Returns an estimate of the arc's error, in km. */
double ecl_hermite_arc(const ecl_state *before, const ecl_state *from, const ecl_state *to,
                       const ecl_state *after, ecl_arc *arc);

#endif
