#include "ecl_limits.h"

ecl_status ecl_check_each(const double *x, const ecl_range *range, uint32_t count)
{
    ecl_status status = ECL_OK;

    /*@ loop variant count - k; */
    for (uint32_t k = 0u; (status == ECL_OK) && (k < count); k++) {
        status = ecl_check_number(x[k], range[k].low, range[k].high);
    }
    return status;
}
