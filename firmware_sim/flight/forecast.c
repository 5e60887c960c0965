/*
 * Keeps a schedule of the eclipses ahead, within a budget of slices in each cycle.
 *
 * A new fix is believed if the last one, flown to its time, agrees with it. If not, it is held as
 * a suspect: alone it was an outlier, but if the next fix agrees with it, the orbit has changed.
 * Until that is known, the margins allow for a burn.
 */
#include <string.h>

#include "bounds.h"
#include "flight.h"

#define RETRY_S 60.0

void forecast_start(forecast *ahead)
{
    (void)ecl_schedule_init(&ahead->schedule, ahead->events, 2u * MAX_EVENTS, ahead->eclipses,
                            2u * MAX_ECLIPSES);
    (void)ecl_read_schedule(&ahead->schedule, &ahead->result);
    forecast_again(ahead);
}

void forecast_again(forecast *ahead)
{
    const bool was_checking = (ahead->job != IDLE) && (ahead->job != PREDICTING);

    if (was_checking && !ahead->has_newest) {
        ahead->newest = ahead->checked;
        ahead->has_newest = true;
    }
    ahead->job = IDLE;
    ahead->due = 0.0;
}

bool forecast_covers_now(const flight *app)
{
    const ecl_result *result = &app->ahead.result;
    return (result->status >= ECL_OK) && is_within(app->now, result->start, result->complete_until);
}

static bool is_possible(const navigation_fix *fix)
{
    bool holds = is_within(fix->state.time, 0.0, 4.0e9) &&
                 is_within(fix->position_error, 0.0, 1.0e4) &&
                 is_within(fix->velocity_error, 0.0, 1.0);

    for (uint32_t axis = 0u; axis < 3u; axis++) {
        holds = holds && is_within(fix->state.position[axis], -1.0e7, 1.0e7) &&
                is_within(fix->state.velocity[axis], -50.0, 50.0);
    }
    return holds;
}

bool forecast_take_fix(flight *app, const navigation_fix *fix, double clock)
{
    forecast *ahead = &app->ahead;
    const uint32_t usual = app->kept->cycles_between_fixes;

    if (!is_possible(fix)) {
        return false;
    }
    ahead->newest = *fix;
    ahead->has_newest = true;
    if (ahead->has_heard_fix && ((usual == 0u) || (ahead->cycles_since_fix < (3u * usual)))) {
        app->kept->cycles_between_fixes = ahead->cycles_since_fix;
    }
    ahead->has_heard_fix = true;
    ahead->cycles_since_fix = 0u;
    app->kept->clock_offset = fix->state.time - clock;
    storage_update_crc(app->kept);
    return true;
}

static void begin(flight *app, job_kind job, const ecl_state *state, double start, double stop)
{
    forecast *ahead = &app->ahead;
    ecl_request request;
    ecl_plan plan;

    (void)memset(&request, 0, sizeof request);
    request.start = start;
    request.stop = stop;
    request.centre = storage_centre(app->kept);
    request.state = *state;
    request.ephemeris = storage_table(app->kept, TABLE_EPHEMERIS);
    request.gravity = storage_table(app->kept, TABLE_GRAVITY);
    request.require_gravity = true; /* The margins do not allow for the built-in field. */
    ahead->job = job;
    ahead->point.state.time = start;
    ahead->points_filled = 0u;
    /* A refusal is repeated by ecl_step, and is dealt with there. */
    (void)ecl_init(&ahead->predictor, &request,
                   (job == PREDICTING) ? &ahead->schedule : &ahead->scratch, &plan);
}

static void begin_check(flight *app, job_kind job, const navigation_fix *earlier)
{
    forecast *ahead = &app->ahead;
    const double time = ahead->checked.state.time;

    (void)ecl_schedule_init(&ahead->scratch, ahead->scratch_events, SCRATCH_SLOTS,
                            ahead->scratch_eclipses, SCRATCH_SLOTS);
    begin(app, job, &earlier->state, time, time + 1.0);
}

static void believe(flight *app)
{
    app->kept->fix = app->ahead.checked;
    app->kept->has_fix = 1u;
    storage_update_crc(app->kept);
    app->ahead.has_suspect = false;
    app->ahead.possible_burn = 0.0;
    app->ahead.due = 0.0;
}

/* A prediction that is due goes first, so that frequent fixes cannot starve it. */
static void choose_job(flight *app)
{
    forecast *ahead = &app->ahead;
    const storage *kept = app->kept;
    const double horizon = kept->parameter[HORIZON_S];

    if ((kept->has_fix != 0u) && (app->now >= ahead->due)) {
        const double start = at_least(app->now, kept->fix.state.time);
        begin(app, PREDICTING, &kept->fix.state, start, start + horizon);
    } else if (ahead->has_newest) {
        ahead->checked = ahead->newest;
        ahead->has_newest = false;
        if ((kept->has_fix != 0u) &&
            is_within(ahead->checked.state.time - kept->fix.state.time, 0.0, 2.0 * horizon)) {
            begin_check(app, CHECKING_AGAINST_FIX, &kept->fix);
        } else {
            believe(app);
        }
    } else {
        /* Nothing to do. */
    }
}

static void set_margins(flight *app)
{
    forecast *ahead = &app->ahead;

    for (uint32_t k = 0u; k < ahead->result.eclipse_count; k++) {
        ahead->margins[k] =
            margins_of(app->kept, ahead->possible_burn, &ahead->result, &ahead->result.eclipses[k]);
    }
}

static void end_check(flight *app, job_kind job)
{
    forecast *ahead = &app->ahead;
    const navigation_fix *earlier =
        (job == CHECKING_AGAINST_FIX) ? &app->kept->fix : &ahead->suspect;
    const bool was_flown = ahead->points_filled > 0u;

    if (was_flown && (job == CHECKING_AGAINST_FIX)) {
        ahead->possible_burn = velocity_difference(&ahead->point.state, &ahead->checked.state);
    }
    if (was_flown && fixes_agree(app->kept, earlier, &ahead->point.state, &ahead->checked)) {
        if (job == CHECKING_AGAINST_SUSPECT) {
            send_event(app, EVENT_ORBIT_CHANGED, 0, earlier->state.time);
        }
        believe(app);
    } else if ((job == CHECKING_AGAINST_FIX) && ahead->has_suspect) {
        begin_check(app, CHECKING_AGAINST_SUSPECT, &ahead->suspect);
    } else {
        ahead->suspect = ahead->checked;
        ahead->has_suspect = true;
        set_margins(app);
        send_event(app, EVENT_FIX_REJECTED, was_flown ? 0 : 1, ahead->checked.state.time);
    }
}

static void end_prediction(flight *app, ecl_status status)
{
    forecast *ahead = &app->ahead;

    ahead->due = app->now + RETRY_S;
    if (status < ECL_OK) {
        send_event(app, EVENT_PREDICTION_FAILED, status, 0.0);
    } else if (ecl_read_schedule(&ahead->schedule, &ahead->result) >= ECL_OK) {
        ahead->due += 0.5 * (ahead->result.complete_until - app->now);
        set_margins(app);
        if (ahead->result.ephemeris_fault != ECL_OK) {
            send_event(app, EVENT_ON_FALLBACK, ahead->result.ephemeris_fault, 0.0);
        }
        send_schedule(app);
    } else {
        /* The schedule is damaged; the next cycle finds that. */
    }
}

static void advance(flight *app)
{
    forecast *ahead = &app->ahead;
    const job_kind job = ahead->job;
    ecl_exchange exchange = {NULL, 0u, 0u, &ahead->point, 1u, ahead->points_filled};
    ecl_progress progress;
    const ecl_status status = ecl_step(
        &ahead->predictor, (uint32_t)app->kept->parameter[SLICES_PER_CYCLE], &exchange, &progress);

    ahead->points_filled = exchange.points_filled;
    if (status == ECL_ERROR_MEMORY) {
        send_event(app, EVENT_MEMORY_CORRUPT, 0, 0.0);
        forecast_again(ahead);
    } else if (progress.activity == ECL_FINISHED) {
        ahead->job = IDLE;
        if (job == PREDICTING) {
            end_prediction(app, status);
        } else {
            end_check(app, job);
        }
    } else {
        /* It goes on in the next cycle. */
    }
}

void forecast_work(flight *app)
{
    forecast *ahead = &app->ahead;

    if (ecl_read_schedule(&ahead->schedule, &ahead->result) == ECL_ERROR_MEMORY) {
        send_event(app, EVENT_MEMORY_CORRUPT, 1, 0.0);
        forecast_start(ahead);
    }
    ahead->cycles_since_fix++;
    if (ahead->cycles_since_fix == (3u * app->kept->cycles_between_fixes)) {
        send_event(app, EVENT_NAVIGATION_SILENT, 0, (double)ahead->cycles_since_fix);
    }
    if (ahead->job == IDLE) {
        choose_job(app);
    }
    if (ahead->job != IDLE) {
        advance(app);
    }
}
