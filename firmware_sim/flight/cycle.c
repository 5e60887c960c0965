/* The periodic task. The bus's cycle packet starts it; the board's timer notices when none does. */
#include "bounds.h"
#include "flight.h"

#define CLOCK_JUMP_S 0.5
#define COUNTS (SEQUENCE_MASK + 1u)

/* s. With much more allowed for drift, any great jump would pass for some number of wraps. */
#define MOST_DRIFT_S 8.0

/* More late cycles in a row than this are no stragglers: the bus has started again. */
#define MOST_LATE 3u

#define STOPPED_AFTER_S 4u

/*
 * The checkpoint is stored at least this often, so after a reset its clock is no older. Renewals
 * store it too, but cannot stand in: they are an hour apart plus the time that a prediction takes.
 */
#define CHECKPOINT_PERIOD_S 3600u
#define LONGEST_RESET_S 300.0

cycle_packet cycle_from(uint32_t count, double clock, uint32_t charge, uint32_t centikelvin,
                        bool is_sunlit)
{
    const cycle_packet cycle = {count & SEQUENCE_MASK, clock, (double)charge / CHARGE_COUNTS,
                                (double)centikelvin / TEMPERATURE_COUNTS, is_sunlit};
    return cycle;
}

/* The count wraps, so of all the steps that it could mean, this is the nearest to the clock's. */
static int64_t cycles_between(uint32_t counted, double clock_moved)
{
    const double turns = (clock_moved - (double)counted) / (double)COUNTS;

    return (int64_t)counted + ((int64_t)COUNTS * (int64_t)(turns + ((turns < 0.0) ? -0.5 : 0.5)));
}

/*
 * How many cycles this one is after the last, or 0 if it is stale. Nothing here changes the time:
 * where count and clock disagree, the service sees the clock as it is, and doubts any step.
 */
static uint32_t place_in_order(flight *app, const cycle_packet *cycle)
{
    flight_state *state = &app->state;
    const uint32_t counted = (cycle->count - state->cycle.count) & SEQUENCE_MASK;
    const double moved = cycle->clock - state->cycle.clock;
    const double elapsed = (double)cycles_between(counted, moved);
    const double drift = state->parameter[CLOCK_DRIFT] * distance(moved, 0.0);
    const bool agree = distance(moved, elapsed) <= (CLOCK_JUMP_S + at_most(drift, MOST_DRIFT_S));

    if (agree && (elapsed <= 0.0) && (state->late_in_a_row < MOST_LATE)) {
        state->late_in_a_row++;
        send_event(app, EVENT_PACKET_LATE, (int32_t)APID_CYCLE, distance(elapsed, 0.0));
        return 0u;
    }
    state->late_in_a_row = 0u;
    const bool has_jumped = !agree || (elapsed <= 0.0);
    const double by_count = is_within((double)counted, 1.0, 0.5 * COUNTS) ? (double)counted : 1.0;
    const double steps = has_jumped ? by_count : elapsed;
    if (steps > 1.0) {
        send_event(app, EVENT_PACKETS_LOST, (int32_t)APID_CYCLE, steps - 1.0);
    }
    if (has_jumped && (distance(moved, steps) > CLOCK_JUMP_S)) {
        send_event(app, EVENT_CLOCK_JUMPED, 0, moved - steps);
    }
    return has_jumped ? 1u : (uint32_t)at_most(steps, (double)UINT32_MAX);
}

static void check_first_clock(flight *app, double clock)
{
    const double stored = app->state.checkpoint.clock;

    if ((stored > 0.0) && !is_within(clock - stored, 0.0, CHECKPOINT_PERIOD_S + LONGEST_RESET_S)) {
        send_event(app, EVENT_CLOCK_LOST, 0, clock - stored);
    }
}

static bool is_housekeeping_due(flight_state *state)
{
    state->seconds_since_housekeeping++;
    if (state->seconds_since_housekeeping < (uint32_t)state->parameter[HOUSEKEEPING_S]) {
        return false;
    }
    state->seconds_since_housekeeping = 0u;
    return true;
}

int32_t run_cycle(flight *app, const cycle_packet *cycle)
{
    flight_state *state = &app->state;
    const double previous_clock = state->cycle.clock;
    const uint32_t elapsed = state->has_cycled ? place_in_order(app, cycle) : 1u;

    if (elapsed == 0u) {
        return TOO_LATE;
    }
    state->cycle = *cycle;
    state->seconds_without_cycle = 0u;
    if (!state->has_cycled) {
        state->has_cycled = true;
        check_first_clock(app, cycle->clock);
    }
    tick_service(app, previous_clock, elapsed - 1u);
    attend_to_fixes(app, elapsed);
    monitor_ephemeris_end(app);
    warn_of_eclipses(app);
    manage_power(app);

    state->cycles_since_checkpoint++;
    if (state->cycles_since_checkpoint >= CHECKPOINT_PERIOD_S) {
        (void)store_checkpoint(app);
    }
    if (is_housekeeping_due(state)) {
        scrub_storage(app);
        read_outlook(app); /* The margins grow with the clock's error. */
        send_housekeeping(app);
    }
    return DONE;
}

/* Without cycles there is no charge to go by, so the loads go off. */
void count_second(flight *app)
{
    flight_state *state = &app->state;

    state->seconds_without_cycle++;
    if (state->seconds_without_cycle < STOPPED_AFTER_S) {
        return;
    }
    if (state->seconds_without_cycle == STOPPED_AFTER_S) {
        withdraw_trust(app);
        make_safe(app);
    } else if (is_housekeeping_due(state)) {
        scrub_storage(app);
        send_housekeeping(app);
    } else {
        return;
    }
    send_event(app, EVENT_CYCLES_STOPPED, 0, (double)state->seconds_without_cycle);
    send_outputs(app);
}
