/* What the ground sends: elements, tables, burns, settings, and its word on the clock. */
#include "../navigation/ecl_estimate_propagator.h"
#include "../navigation/ecl_limits.h"
#include "../src/ecl_table.h"
#include "ecl_guard.h"
#include "ecl_mission.h"
#include "ecl_orbit.h"
#include "ecl_service.h"
#include "ecl_timekeeper.h"

static void take_new_orbit(ecl_service *service)
{
    ecl_note_new_orbit(&service->kept);
    ecl_drop_work_between_ticks(&service->work);
}

static ecl_status take_elements(ecl_service *service, const ecl_elements *elements)
{
    ecl_orbit *orbit = &service->kept.orbit;
    ecl_sgp4 model;
    ecl_status status = ecl_sgp4_init(&model, elements);

    if (status == ECL_OK) {
        status = ecl_check_window(&service->kept.mission.window, elements->epoch);
    }
    if ((status == ECL_OK) && (service->kept.mission.dynamics.centre != ECL_EARTH)) {
        status = ECL_ERROR_CENTRE;
    }
    if (status == ECL_OK) {
        orbit->sgp4 = model;
        orbit->has_elements = true;
        if (orbit->source == ECL_FROM_ELEMENTS) {
            take_new_orbit(service);
        }
    }
    return status;
}

ecl_status ecl_service_elements(ecl_service *service, const ecl_elements *elements)
{
    ecl_status status = ecl_open_kept(service);

    if (status == ECL_OK) {
        status = take_elements(service, elements);
        ecl_close_kept(service);
    }
    return status;
}

static ecl_status take_states(ecl_service *service, ecl_table table, const ecl_open_table *open)
{
    const ecl_body centre = (ecl_body)open->body;
    const uint32_t index[2] = {0u, open->record_count - 1u};
    ecl_orbit *orbit = &service->kept.orbit;
    ecl_sample end[2];
    uint32_t remaining;

    for (uint32_t k = 0u; k < 2u; k++) {
        ecl_status status = ecl_read_samples(table, centre, index[k], &end[k], 1u, &remaining);
        if (status == ECL_OK) {
            status = ecl_check_window(&service->kept.mission.window, end[k].state.time);
        }
        if (status != ECL_OK) {
            return status;
        }
    }
    if (end[1].state.time <= end[0].state.time) {
        return ECL_ERROR_TIME_ORDER;
    }
    orbit->states = table;
    orbit->states_centre = centre;
    orbit->states_span.earliest = end[0].state.time;
    orbit->states_span.latest = end[1].state.time;
    if (orbit->source == ECL_FROM_TABLE) {
        take_new_orbit(service);
    }
    return ECL_OK;
}

static ecl_status take_table(ecl_service *service, ecl_table table)
{
    ecl_dynamics *dynamics = &service->kept.mission.dynamics;
    ecl_open_table open;
    ecl_status status = ecl_table_open_any(table, &open);

    if (status != ECL_OK) {
        return status;
    }
    if (open.kind == ECL_TABLE_STATES) {
        return take_states(service, table, &open);
    }
    if (open.kind == ECL_TABLE_EPHEMERIS) {
        dynamics->earth.ephemeris = table;
    } else {
        status = (open.body == (uint32_t)dynamics->centre) ? ecl_check_table(table)
                                                           : ECL_ERROR_TABLE_CONTENT;
        if (status != ECL_OK) {
            return status;
        }
        dynamics->gravity = table;
    }
    /* Nothing may point into the old table now, but the schedule that it gave still holds. */
    ecl_drop_work_between_ticks(&service->work);
    ecl_restart_filter(service);
    service->kept.edition.fresh.latest = -DBL_MAX;
    return ECL_OK;
}

ecl_status ecl_service_table(ecl_service *service, ecl_table table)
{
    ecl_status status = ecl_open_kept(service);

    if (status == ECL_OK) {
        status = take_table(service, table);
        ecl_close_kept(service);
    }
    return status;
}

/* A burn that is over stays on the list until a fix has shown its effect. */
static ecl_status take_burns(ecl_service *service, const ecl_burn *burns, uint32_t count)
{
    ecl_kept *kept = &service->kept;
    const ecl_dynamics *old = &kept->mission.dynamics;
    const double now = ecl_now(kept);
    const double shown_until =
        (kept->orbit.estimate.fixes > 0u)
            ? ecl_max(kept->orbit.estimate.state.time, now - ECL_OLDEST_ESTIMATE)
            : now;
    ecl_dynamics plan = *old;

    if ((burns == NULL) && (count > 0u)) {
        return ECL_ERROR_ARGUMENT;
    }
    plan.burn_count = 0u;
    for (uint32_t k = 0u; k < old->burn_count; k++) {
        if ((old->burns[k].time > shown_until) && (old->burns[k].time <= now)) {
            plan.burns[plan.burn_count] = old->burns[k];
            plan.burn_count++;
        }
    }
    for (uint32_t k = 0u; k < count; k++) {
        if ((plan.burn_count == ECL_MAX_PLANNED_BURNS) || (burns[k].time <= now)) {
            return ECL_ERROR_BURNS;
        }
        plan.burns[plan.burn_count] = burns[k];
        plan.burn_count++;
    }
    const ecl_status status = ecl_check_dynamics(&plan);
    if (status == ECL_OK) {
        /* Elements from before a burn must not come back when it leaves the list. */
        kept->orbit.has_elements = kept->orbit.has_elements && (now < ecl_elements_end(kept));
        kept->mission.dynamics = plan;
        take_new_orbit(service);
    }
    return status;
}

ecl_status ecl_service_burns(ecl_service *service, const ecl_burn *burns, uint32_t count)
{
    ecl_status status = ecl_open_kept(service);

    if (status == ECL_OK) {
        status = take_burns(service, burns, count);
        ecl_close_kept(service);
    }
    return status;
}

/* Nothing that was known about another centre holds. */
static void take_mission(ecl_service *service, const ecl_mission *mission)
{
    ecl_kept *kept = &service->kept;
    ecl_dynamics *dynamics = &kept->mission.dynamics;
    const ecl_dynamics old = *dynamics;

    kept->mission = *mission;
    dynamics->earth.ephemeris = old.earth.ephemeris;
    if (dynamics->centre == old.centre) {
        dynamics->gravity = old.gravity;
        dynamics->burn_count = old.burn_count;
        (void)memcpy(dynamics->burns, old.burns, sizeof dynamics->burns);
    } else {
        (void)memset(&kept->orbit.estimate, 0, sizeof kept->orbit.estimate);
    }
    ecl_restart_filter(service);
    take_new_orbit(service);
}

ecl_status ecl_service_mission(ecl_service *service, const ecl_mission *mission)
{
    ecl_status status = (mission == NULL) ? ECL_ERROR_ARGUMENT : ecl_check_mission(mission);

    if (status == ECL_OK) {
        status = ecl_open_kept(service);
    }
    if (status == ECL_OK) {
        take_mission(service, mission);
        ecl_close_kept(service);
    }
    return status;
}

static ecl_status take_offset(ecl_kept *kept, double offset, double error_s)
{
    if (!ecl_is_between(error_s, 0.0, kept->mission.widest_margin_s)) {
        return ECL_ERROR_OUT_OF_RANGE;
    }
    if ((kept->clock.uptime <= 0.0) ||
        (ecl_check_window(&kept->mission.window, kept->clock.reading + offset) != ECL_OK)) {
        return ECL_ERROR_OUTSIDE_WINDOW;
    }
    ecl_set_clock(kept, offset, error_s);
    return ECL_OK;
}

ecl_status ecl_service_set_time(ecl_service *service, double offset, double error_s)
{
    ecl_status status = ecl_open_kept(service);

    if (status == ECL_OK) {
        status = take_offset(&service->kept, offset, error_s);
        ecl_close_kept(service);
    }
    return status;
}

ecl_status ecl_service_vouch(ecl_service *service, double error_s)
{
    return ecl_service_set_time(service, 0.0, error_s);
}
