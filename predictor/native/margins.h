/* For the ground: the margins of any number of edges in one call, by the service's own gauge. */
#ifndef MARGINS_H
#define MARGINS_H

#include "ecl_service.h"

/* The edges are in time order, and none is before the estimate. */
void margins_of_edges(const ecl_mission *mission, const ecl_estimate *estimate, const double *edges,
                      double *margins, size_t count);

#endif
