#include "parameters.h"

#include <string.h>

#include "bounds.h"
#include "storage.h"

#define LAST_CLOCK 4294967296.0 /* s, at which the clock's four bytes wrap */

/* Half a cycle, which is the least that the service takes. Every fix is tagged with its clock. */
#define FIX_DELAY_S 0.5

static const struct {
    double least;
    double by_default;
    double most;
    bool is_of_mission;
} ranges[PARAMETERS] = {[POLICY] = {0.0, 0.0, 2.0, false},
                        [CENTRE] = {0.0, 0.0, 1.0, true},
                        [HORIZON_S] = {3600.0, 43200.0, 172800.0, true},
                        [SLICES_PER_CYCLE] = {1.0, 64.0, 4096.0, false},
                        [WARNING_LEAD_S] = {1.0, 300.0, 1800.0, false},
                        [HOUSEKEEPING_S] = {1.0, 60.0, 86400.0, false},
                        [SIGMAS] = {1.0, 3.0, 10.0, false},
                        [MODEL_ERROR_KM_S2] = {0.0, 3.0e-8, 1.0e-4, true},
                        [CLOCK_DRIFT] = {0.0, 2.0e-5, 1.0e-2, true},
                        [LEAST_MARGIN_S] = {0.0, 0.1, 600.0, false},
                        [CAPACITY_WH] = {0.01, 40.0, 1.0e6, false},
                        [CHARGING_W] = {0.0, 10.0, 1.0e6, false},
                        [ESSENTIAL_W] = {0.0, 4.0, 1.0e6, false},
                        [PAYLOAD_W] = {0.0, 6.0, 1.0e6, false},
                        [ECLIPSE_HEATING_W] = {0.0, 0.0, 1.0e6, false},
                        [RESERVE] = {0.0, 0.2, 1.0, false},
                        [USUAL_CHARGE] = {0.0, 0.8, 1.0, false},
                        [SHED_BELOW] = {0.0, 0.6, 1.0, false},
                        [PREPARE_LEAD_S] = {0.0, 21600.0, 172800.0, false},
                        [LEAST_TEMPERATURE_K] = {0.0, 273.15, 600.0, false},
                        [PREHEAT_TEMPERATURE_K] = {0.0, 303.15, 600.0, false},
                        [HEATER_W] = {0.0, 0.0, 1.0e6, false},
                        [DRAG_M2_KG] = {0.0, 0.0, 100.0, true},
                        [EARLIEST_TIME] = {0.0, 0.0, LAST_CLOCK, true},
                        [LATEST_TIME] = {0.0, LAST_CLOCK, LAST_CLOCK, true},
                        [LEAP_SECONDS] = {32.0, 37.0, 99.0, true},
                        [SHADOW_ERROR_KM] = {0.0, 5.0, 1000.0, true},
                        [WIDEST_MARGIN_S] = {1.0, 60.0, 3600.0, true},
                        [SHEDS_TO_CHARGE] = {0.0, 1.0, 1.0, false}};

bool parameter_is_in_range(parameter_id id, double value)
{
    return is_within(value, ranges[id].least, ranges[id].most);
}

bool is_of_mission(parameter_id id)
{
    return ranges[id].is_of_mission;
}

bool parameters_store(const double parameter[PARAMETERS])
{
    return storage_write(ITEM_PARAMETERS, parameter, (size_t)PARAMETERS * sizeof(double));
}

bool parameters_load(double parameter[PARAMETERS])
{
    const ecl_table stored = storage_read(ITEM_PARAMETERS);

    /* Storage from a release with fewer parameters leaves the rest at their defaults. */
    for (size_t id = 0u; id < (size_t)PARAMETERS; id++) {
        parameter[id] = ranges[id].by_default;
        if (((id + 1u) * sizeof(double)) <= stored.size) {
            (void)memcpy(&parameter[id], &stored.bytes[id * sizeof(double)], sizeof(double));
        }
    }
    if (stored.size == 0u) {
        /* If it has run before, they were lost, and no plan may rest on the default battery. */
        const bool has_run = storage_read(ITEM_CHECKPOINT).size > 0u;
        parameter[POLICY] = (double)(has_run ? REACTIVE_POLICY : PREDICTIVE_POLICY);
        (void)parameters_store(parameter);
    }
    return stored.size > 0u;
}

power_policy policy_of(const double parameter[PARAMETERS])
{
    return (power_policy)(uint32_t)(parameter[POLICY] + 0.5);
}

ecl_body centre_of(const double parameter[PARAMETERS])
{
    return (parameter[CENTRE] > 0.5) ? ECL_MOON : ECL_EARTH;
}

void mission_of(const double parameter[PARAMETERS], ecl_mission *mission)
{
    (void)ecl_mission_defaults(mission);
    mission->window.earliest = parameter[EARLIEST_TIME];
    mission->window.latest = parameter[LATEST_TIME];
    mission->dynamics.centre = centre_of(parameter);
    mission->dynamics.earth.leap_seconds = (int32_t)parameter[LEAP_SECONDS];
    mission->dynamics.drag_m2_kg = parameter[DRAG_M2_KG];
    mission->dynamics.model_error_km_s2 = parameter[MODEL_ERROR_KM_S2];
    mission->dynamics.may_leave_orbit = true;
    mission->horizon_s = parameter[HORIZON_S];
    mission->clock_drift = parameter[CLOCK_DRIFT];
    mission->shadow_error_km = parameter[SHADOW_ERROR_KM];
    mission->widest_margin_s = parameter[WIDEST_MARGIN_S];
    mission->fix_delay_s = FIX_DELAY_S;
}
