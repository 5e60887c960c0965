#include "ecl_mission.h"

#include "../navigation/ecl_estimate_propagator.h"
#include "../navigation/ecl_frames.h"
#include "../navigation/ecl_limits.h"
#include "../src/ecl_math.h"
#include "../src/ecl_request.h"

#define LONGEST_HORIZON (30.0 * ECL_DAY)

ecl_status ecl_mission_defaults(ecl_mission *mission)
{
    if (mission == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    (void)memset(mission, 0, sizeof *mission);
    mission->dynamics.drag_m2_kg = 0.02;
    mission->shadow = ECL_SHADOW_REAL;
    mission->horizon_s = ECL_DAY;
    mission->renewal_s = 3600.0;
    mission->cycle_s = 1.0;
    mission->clock_drift = 2.0e-5;
    mission->fix_delay_s = 2.0;
    mission->shadow_error_km = 5.0;
    mission->table_error_km = 1.0;
    mission->widest_margin_s = 60.0;
    return ECL_OK;
}

static bool has_sound_numbers(const ecl_mission *mission)
{
    return ecl_is_between(mission->threshold, 0.0, 1.0) && (mission->threshold < 1.0) &&
           ecl_is_between(mission->horizon_s, 600.0, LONGEST_HORIZON) &&
           ecl_is_between(mission->renewal_s, 60.0, LONGEST_HORIZON) &&
           ecl_is_between(mission->cycle_s, 0.001, 60.0) &&
           ecl_is_between(mission->clock_drift, 0.0, 0.01) &&
           ecl_is_between(mission->shadow_error_km, 0.0, 1000.0) &&
           ecl_is_between(mission->table_error_km, 0.0, 1.0e4) &&
           ecl_is_between(mission->widest_margin_s, 1.0, 3600.0) &&
           ecl_is_between(mission->fix_delay_s, 0.5 * mission->cycle_s, mission->widest_margin_s) &&
           (mission->trigger_count <= ECL_MAX_TRIGGERS);
}

static bool has_sound_triggers(const ecl_mission *mission)
{
    bool is_sound = true;

    for (uint32_t k = 0u; k < mission->trigger_count; k++) {
        const ecl_trigger *trigger = &mission->triggers[k];
        is_sound = is_sound && ((uint32_t)trigger->kind <= (uint32_t)ECL_BEFORE_EXIT) &&
                   ecl_is_between(trigger->lead_s, 0.0, mission->horizon_s) &&
                   ecl_is_between(trigger->least_duration_s, 0.0, mission->horizon_s);
    }
    return is_sound;
}

ecl_status ecl_check_mission(const ecl_mission *mission)
{
    const ecl_earth *earth = &mission->dynamics.earth;
    ecl_request scene;

    (void)memset(&scene, 0, sizeof scene);
    scene.shadow = mission->shadow;
    scene.atmosphere_km = mission->atmosphere_km;
    ecl_status status = ecl_check_scene(&scene);
    if (status == ECL_OK) {
        status = ecl_check_window(&mission->window, mission->window.earliest);
    }
    /* The window may hold a leap second, so the count need be right at only one end. */
    if ((status == ECL_OK) && (ecl_check_earth(earth, mission->window.earliest) != ECL_OK)) {
        status = ecl_check_earth(earth, mission->window.latest);
    }
    if (status == ECL_OK) {
        status = ecl_check_dynamics(&mission->dynamics);
    }
    if ((status == ECL_OK) && !(has_sound_numbers(mission) && has_sound_triggers(mission))) {
        status = ECL_ERROR_OUT_OF_RANGE;
    }
    return status;
}
