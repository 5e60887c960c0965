/* What outlives a reset: parameters, the last good fix, and two banks for each table. */
#ifndef STORAGE_H
#define STORAGE_H

#include "ecl.h"

#define TABLE_EPHEMERIS 0u
#define TABLE_GRAVITY 1u
#define TABLES 2u
#define MAX_TABLE 8192u

/* docs/packets.md gives each one's unit and range. */
typedef enum {
    IS_REACTIVE,
    CENTRE,
    HORIZON_S,
    SLICES_PER_CYCLE,
    WARNING_LEAD_S,
    HOUSEKEEPING_S,
    SIGMAS,
    MODEL_ERROR_KM_S2,
    CLOCK_DRIFT,
    LEAST_MARGIN_S,
    CAPACITY_WH,
    CHARGING_W,
    ESSENTIAL_W,
    PAYLOAD_W,
    ECLIPSE_HEATING_W,
    RESERVE,
    USUAL_CHARGE,
    SHED_BELOW,
    PREPARE_LEAD_S,
    LEAST_TEMPERATURE_K,
    PREHEAT_TEMPERATURE_K,
    PARAMETERS
} parameter_id;

/* The errors are one standard deviation on each axis. */
typedef struct {
    ecl_state state;
    double position_error;
    double velocity_error;
} navigation_fix;

typedef struct {
    uint8_t bytes[MAX_TABLE];
    uint32_t size;
} table_bank;

typedef struct {
    double parameter[PARAMETERS];
    navigation_fix fix;
    double clock_offset; /* TT less the onboard clock */
    uint32_t has_fix;
    uint32_t cycles_between_fixes; /* as a rule; 0 until it is known */
    uint32_t active_bank[TABLES];
    uint32_t crc; /* of all the above */
    table_bank banks[TABLES][2];
} storage;

/* Starts afresh with defaults, and returns false, if what is stored is not intact. */
bool storage_open(storage *kept);

/* Call after any change outside the banks. */
void storage_update_crc(storage *kept);

/* False, with nothing changed, if the value is outside the parameter's range. */
bool storage_set(storage *kept, parameter_id id, double value);

ecl_table storage_table(const storage *kept, uint32_t slot);

ecl_body storage_centre(const storage *kept);

#endif
