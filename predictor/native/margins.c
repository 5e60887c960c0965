#include "margins.h"

#include "ecl_gauge.h"

void margins_of_edges(const ecl_mission *mission, const ecl_estimate *estimate, const double *edges,
                      double *margins, size_t count)
{
    const ecl_kept kept = {.mission = *mission,
                           .orbit = {.source = ECL_FROM_FIXES, .estimate = *estimate}};
    ecl_gauge gauge;

    ecl_gauge_start(&gauge, &kept.orbit);
    for (size_t k = 0u; k < count; k++) {
        while (!ecl_gauge_work(&gauge, &kept, edges[k])) {
        }
        margins[k] = gauge.margin_s;
    }
}
