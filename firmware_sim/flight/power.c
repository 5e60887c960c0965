/* Decides the payload, the heater and the limit of charge: by the schedule, or by the sensors. */
#include "bounds.h"
#include "flight.h"

#define CHARGE_BAND 0.02
#define TEMPERATURE_BAND_K 0.5

/* What carrying the payload through every eclipse ahead asks of the battery. */
typedef struct {
    double charge_now;
    bool needs_full_charge; /* an eclipse within the lead needs more than the usual charge */
    bool needs_preheat;     /* and more than even a full one */
    bool in_eclipse;
} energy_need;

/* Works back from the last eclipse, so that one with no time to recharge after it counts too. */
static energy_need need_ahead(const flight *app)
{
    const double *parameter = app->kept->parameter;
    const ecl_result *result = &app->ahead.result;
    const double per_joule = 1.0 / (3600.0 * parameter[CAPACITY_WH]);
    const double drain =
        (parameter[ESSENTIAL_W] + parameter[PAYLOAD_W] + parameter[ECLIPSE_HEATING_W]) * per_joule;
    const double gain = parameter[CHARGING_W] * per_joule;
    energy_need need = {parameter[RESERVE], false, false, false};
    double until = result->complete_until;

    for (uint32_t k = result->eclipse_count; (k > 0u) && !need.in_eclipse; k--) {
        const ecl_eclipse *eclipse = &result->eclipses[k - 1u];
        const edge_margins *margins = &app->ahead.margins[k - 1u];
        const double start = eclipse->start - margins->entry;
        const double end = eclipse->end + margins->exit;
        if (end <= app->now) {
            break;
        }
        const double dark_s = eclipse->dark_equivalent_s + margins->entry + margins->exit;
        const double left_s = end - app->now;
        need.charge_now -= gain * at_least(until - end, 0.0);
        need.charge_now =
            at_least(need.charge_now, parameter[RESERVE]) + (drain * at_most(left_s, dark_s));
        if ((start - app->now) < parameter[PREPARE_LEAD_S]) {
            need.needs_full_charge |= need.charge_now > parameter[USUAL_CHARGE];
            need.needs_preheat |= need.charge_now > 1.0;
        }
        need.in_eclipse = start <= app->now;
        if (!need.in_eclipse && (need.charge_now > 1.0)) {
            need.charge_now = 1.0; /* Beyond that, only shedding in the eclipse helps. */
        }
        until = at_least(start, app->now);
    }
    need.charge_now = at_least(need.charge_now - (gain * (until - app->now)), parameter[RESERVE]);
    return need;
}

static void shed_below(flight *app, double charge)
{
    app->is_shedding = app->sensors.charge < (charge + (app->is_shedding ? CHARGE_BAND : 0.0));
}

static void hold_temperature(flight *app, double wanted_k)
{
    const double band = app->outputs.heater_on ? TEMPERATURE_BAND_K : 0.0;
    app->outputs.heater_on = app->sensors.temperature_k < (wanted_k + band);
}

static power_mode react(flight *app)
{
    const double *parameter = app->kept->parameter;

    shed_below(app, app->sensors.is_sunlit ? parameter[RESERVE] : parameter[SHED_BELOW]);
    hold_temperature(app, parameter[LEAST_TEMPERATURE_K]);
    app->outputs.charge_limit = parameter[USUAL_CHARGE];
    return REACTIVE;
}

static power_mode anticipate(flight *app)
{
    const double *parameter = app->kept->parameter;
    const energy_need need = need_ahead(app);
    /* Heat is stored only from sunlight that the battery does not need first. */
    const bool preheats = need.needs_preheat && !need.in_eclipse && app->sensors.is_sunlit &&
                          (app->sensors.charge >= need.charge_now - CHARGE_BAND);

    shed_below(app, need.charge_now);
    hold_temperature(app, parameter[preheats ? PREHEAT_TEMPERATURE_K : LEAST_TEMPERATURE_K]);
    app->outputs.charge_limit = need.needs_full_charge ? 1.0 : parameter[USUAL_CHARGE];
    if (app->is_shedding) {
        return SHEDDING;
    }
    if (need.in_eclipse) {
        return IN_ECLIPSE;
    }
    return need.needs_full_charge ? PREPARING : NOMINAL;
}

void manage_power(flight *app)
{
    const bool can_anticipate =
        (app->kept->parameter[IS_REACTIVE] < 0.5) && forecast_covers_now(app);
    const power_mode mode = can_anticipate ? anticipate(app) : react(app);

    app->outputs.payload_on = !app->is_shedding;
    if (mode != app->outputs.mode) {
        app->outputs.mode = mode;
        send_event(app, EVENT_MODE_CHANGED, (int32_t)mode, app->sensors.charge);
    }
}
