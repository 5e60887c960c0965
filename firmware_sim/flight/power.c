/*
 * Decides the payload, the heater and the limit of charge.
 *
 * The sensors' rule always applies. A trusted schedule adds care to it: more charge, more heat,
 * earlier shedding. It relaxes the rule in one way only, by carrying the payload further into a
 * night, and then only so far that the sensors' rule could take over at any moment.
 */
#include "bounds.h"
#include "flight.h"

/* The hysteresis of shedding and of the heater. */
#define CHARGE_BAND 0.02
#define TEMPERATURE_BAND_K 0.5

#define FULL_CHARGE 1.0
#define JOULES_PER_WH 3600.0

/* What carrying the payload through every eclipse ahead asks of the battery. */
typedef struct {
    double charge_now;
    bool needs_full_charge; /* an eclipse within the lead needs more than the usual charge */
    bool needs_preheat;     /* and more than even a full one */
    bool in_eclipse;
} energy_need;

typedef struct {
    double drain_w;     /* in the dark */
    double gain_w;      /* in sunlight */
    double last_charge; /* at the end of the schedule */
    double most_charge; /* at an entry: beyond it, only shedding in the eclipse helps */
} energy_budget;

typedef struct {
    power_mode mode;
    double shed_below;
    double charge_limit;
    bool stores_heat;
} power_plan;

/* Shedding must stop a fall below this plan, even if the heater then never rests. */
static energy_budget likely_budget(const double parameter[PARAMETERS])
{
    const double optional_w =
        at_least(parameter[PAYLOAD_W] + parameter[ECLIPSE_HEATING_W], parameter[HEATER_W]);
    const energy_budget budget = {parameter[ESSENTIAL_W] + optional_w, parameter[CHARGING_W],
                                  parameter[RESERVE], FULL_CHARGE};
    return budget;
}

/*
 * Every load stays on; and since anything may follow the schedule, the usual charge is back by
 * then.
 */
static energy_budget worst_budget(const double parameter[PARAMETERS])
{
    const double heater_w = at_least(parameter[HEATER_W], parameter[ECLIPSE_HEATING_W]);
    const energy_budget budget = {parameter[ESSENTIAL_W] + parameter[PAYLOAD_W] + heater_w,
                                  at_least(parameter[CHARGING_W] - heater_w, 0.0),
                                  parameter[USUAL_CHARGE], FULL_CHARGE};
    return budget;
}

/* Works back from the last eclipse, so that one with no time to recharge after it counts too. */
static energy_need need_ahead(const flight_state *state, const energy_budget *budget)
{
    const double *parameter = state->parameter;
    const double now = state->report.time;
    const double per_joule = 1.0 / (JOULES_PER_WH * parameter[CAPACITY_WH]);
    const double drain = budget->drain_w * per_joule;
    const double gain = budget->gain_w * per_joule;
    energy_need need = {budget->last_charge, false, false, false};
    double until = state->ahead.end;

    for (uint32_t k = state->ahead.count; (k > 0u) && !need.in_eclipse; k--) {
        const coming_eclipse *eclipse = &state->ahead.eclipses[k - 1u];
        const double start = eclipse->start - eclipse->margins.start_s;
        const double end = eclipse->end + eclipse->margins.end_s;
        if (end <= now) {
            break;
        }
        const double dark_s = eclipse->dark_s + eclipse->margins.start_s + eclipse->margins.end_s;
        need.charge_now -= gain * at_least(until - end, 0.0);
        need.charge_now =
            at_least(need.charge_now, parameter[RESERVE]) + (drain * at_most(end - now, dark_s));
        if ((start - now) < parameter[PREPARE_LEAD_S]) {
            need.needs_full_charge |= need.charge_now > parameter[USUAL_CHARGE];
            need.needs_preheat |= need.charge_now > FULL_CHARGE;
        }
        need.in_eclipse = start <= now;
        if (!need.in_eclipse) {
            need.charge_now = at_most(need.charge_now, budget->most_charge);
        }
        until = at_least(start, now);
    }
    need.charge_now = at_least(need.charge_now - (gain * (until - now)), parameter[RESERVE]);
    return need;
}

static power_plan plan_by_sensors(const flight_state *state)
{
    const double *parameter = state->parameter;
    const bool stays_full = policy_of(parameter) == STAY_FULL_POLICY;
    const power_plan plan = {REACTIVE, parameter[state->cycle.is_sunlit ? RESERVE : SHED_BELOW],
                             stays_full ? FULL_CHARGE : parameter[USUAL_CHARGE], stays_full};
    return plan;
}

/*
 * The payload's power is also heat, which the heater must replace in the dark. So in sunlight it is
 * given up only for charge that the sensors' rule would not have gained by the entry anyway.
 */
static double worth_shedding_for(const flight_state *state, const energy_need *need)
{
    const double *parameter = state->parameter;

    if (parameter[SHEDS_TO_CHARGE] < 0.5) {
        return 0.0;
    }
    if (!need->needs_full_charge || (state->cycle.charge >= parameter[USUAL_CHARGE])) {
        return need->charge_now;
    }
    energy_budget to_usual = likely_budget(parameter);
    to_usual.most_charge = parameter[USUAL_CHARGE];
    return need_ahead(state, &to_usual).charge_now;
}

static void add_foresight(const flight_state *state, power_plan *plan)
{
    const double *parameter = state->parameter;
    const energy_budget likely = likely_budget(parameter);
    const energy_need need = need_ahead(state, &likely);

    if (need.in_eclipse && state->is_night_foreseen && !state->cycle.is_sunlit) {
        const energy_budget worst = worst_budget(parameter);
        plan->shed_below = at_most(plan->shed_below, need_ahead(state, &worst).charge_now);
    }
    plan->shed_below = at_least(
        plan->shed_below, need.in_eclipse ? need.charge_now : worth_shedding_for(state, &need));
    plan->stores_heat = need.needs_preheat && !need.in_eclipse;
    if (need.needs_full_charge) {
        plan->charge_limit = FULL_CHARGE;
    }
    if (need.in_eclipse) {
        plan->mode = IN_ECLIPSE;
    } else {
        plan->mode = need.needs_full_charge ? PREPARING : NOMINAL;
    }
}

static void set_mode(flight *app, power_mode mode)
{
    if (mode != app->state.outputs.mode) {
        app->state.outputs.mode = mode;
        send_event(app, EVENT_MODE_CHANGED, (int32_t)mode, app->state.cycle.charge);
    }
}

static void carry_out(flight *app, const power_plan *plan)
{
    flight_state *state = &app->state;
    const cycle_packet *sensed = &state->cycle;
    power_outputs *outputs = &state->outputs;
    /* Heat is stored only from sunlight that the battery has no room for. */
    const bool preheats =
        plan->stores_heat && sensed->is_sunlit && (sensed->charge >= (FULL_CHARGE - CHARGE_BAND));
    const double wanted_k = at_least(state->parameter[LEAST_TEMPERATURE_K],
                                     preheats ? state->parameter[PREHEAT_TEMPERATURE_K] : 0.0);

    state->is_shedding =
        sensed->charge < (plan->shed_below + (state->is_shedding ? CHARGE_BAND : 0.0));
    outputs->payload_on = !state->is_shedding;
    outputs->heater_on =
        sensed->temperature_k < (wanted_k + (outputs->heater_on ? TEMPERATURE_BAND_K : 0.0));
    outputs->charge_limit = plan->charge_limit;
    set_mode(app, (state->is_shedding && (plan->mode != REACTIVE)) ? SHEDDING : plan->mode);
}

void manage_power(flight *app)
{
    flight_state *state = &app->state;
    const bool is_trusted =
        (state->report.trust == ECL_TRUST_FULL) && (state->ahead.status >= ECL_OK);
    power_plan plan = plan_by_sensors(state);

    /* A night that began when the schedule said it would is the evidence that it will end so. */
    state->is_night_foreseen = is_trusted && (state->cycle.is_sunlit || state->is_night_foreseen);
    if (is_trusted && (policy_of(state->parameter) == PREDICTIVE_POLICY)) {
        add_foresight(state, &plan);
    }
    carry_out(app, &plan);
}

/* The limit stays: a plan counts on the reactive policy never charging past the usual one. */
void make_safe(flight *app)
{
    flight_state *state = &app->state;

    state->is_night_foreseen = false;
    state->outputs.payload_on = false;
    state->outputs.heater_on = false;
    state->outputs.charge_limit =
        at_least(state->outputs.charge_limit, plan_by_sensors(state).charge_limit);
    set_mode(app, SHEDDING);
}
