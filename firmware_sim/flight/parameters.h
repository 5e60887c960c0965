/*
 * The settings that the ground can change. docs/flying/packets.md gives each one's unit and range.
 */
#ifndef PARAMETERS_H
#define PARAMETERS_H

#include "ecl_service.h"

typedef enum {
    POLICY,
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
    HEATER_W,
    DRAG_M2_KG,
    EARLIEST_TIME,
    LATEST_TIME,
    LEAP_SECONDS,
    SHADOW_ERROR_KM,
    WIDEST_MARGIN_S,
    SHEDS_TO_CHARGE,
    PARAMETERS
} parameter_id;

typedef enum { PREDICTIVE_POLICY, REACTIVE_POLICY, STAY_FULL_POLICY } power_policy;

/* Takes them from storage. If they are not there it stores the defaults, and returns false. */
bool parameters_load(double parameter[PARAMETERS]);

bool parameters_store(const double parameter[PARAMETERS]);

bool parameter_is_in_range(parameter_id id, double value);

power_policy policy_of(const double parameter[PARAMETERS]);

ecl_body centre_of(const double parameter[PARAMETERS]);

/* The service's settings, with no tables. */
void mission_of(const double parameter[PARAMETERS], ecl_mission *mission);

bool is_of_mission(parameter_id id);

#endif
