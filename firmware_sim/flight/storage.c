#include "storage.h"

#include <string.h>

#include "bounds.h"
#include "link.h"

static const struct {
    double least;
    double usual;
    double most;
} ranges[PARAMETERS] = {[IS_REACTIVE] = {0.0, 0.0, 1.0},
                        [CENTRE] = {0.0, 0.0, 1.0},
                        [HORIZON_S] = {3600.0, 43200.0, 172800.0},
                        [SLICES_PER_CYCLE] = {1.0, 64.0, 4096.0},
                        [WARNING_LEAD_S] = {1.0, 300.0, 1800.0},
                        [HOUSEKEEPING_S] = {1.0, 60.0, 86400.0},
                        [SIGMAS] = {1.0, 3.0, 10.0},
                        [MODEL_ERROR_KM_S2] = {0.0, 3.0e-8, 1.0e-4},
                        [CLOCK_DRIFT] = {0.0, 2.0e-5, 1.0e-2},
                        [LEAST_MARGIN_S] = {0.0, 0.1, 600.0},
                        [CAPACITY_WH] = {0.01, 40.0, 1.0e6},
                        [CHARGING_W] = {0.0, 10.0, 1.0e6},
                        [ESSENTIAL_W] = {0.0, 4.0, 1.0e6},
                        [PAYLOAD_W] = {0.0, 6.0, 1.0e6},
                        [ECLIPSE_HEATING_W] = {0.0, 0.0, 1.0e6},
                        [RESERVE] = {0.0, 0.2, 1.0},
                        [USUAL_CHARGE] = {0.0, 0.8, 1.0},
                        [SHED_BELOW] = {0.0, 0.6, 1.0},
                        [PREPARE_LEAD_S] = {0.0, 21600.0, 172800.0},
                        [LEAST_TEMPERATURE_K] = {0.0, 273.15, 600.0},
                        [PREHEAT_TEMPERATURE_K] = {0.0, 303.15, 600.0}};

static uint32_t crc_of(const storage *kept)
{
    return link_crc((const uint8_t *)kept, offsetof(storage, crc), 0xFFFFu);
}

void storage_update_crc(storage *kept)
{
    kept->crc = crc_of(kept);
}

bool storage_open(storage *kept)
{
    if (kept->crc == crc_of(kept)) {
        return true;
    }
    (void)memset(kept, 0, sizeof *kept);
    for (uint32_t id = 0u; id < (uint32_t)PARAMETERS; id++) {
        kept->parameter[id] = ranges[id].usual;
    }
    storage_update_crc(kept);
    return false;
}

bool storage_set(storage *kept, parameter_id id, double value)
{
    if (!is_within(value, ranges[id].least, ranges[id].most)) {
        return false;
    }
    kept->parameter[id] = value;
    storage_update_crc(kept);
    return true;
}

ecl_body storage_centre(const storage *kept)
{
    return (kept->parameter[CENTRE] > 0.5) ? ECL_MOON : ECL_EARTH;
}

ecl_table storage_table(const storage *kept, uint32_t slot)
{
    const table_bank *bank = &kept->banks[slot][kept->active_bank[slot] & 1u];
    const ecl_table table = {bank->bytes, (bank->size <= MAX_TABLE) ? bank->size : 0u};
    return table;
}
