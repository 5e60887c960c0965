/*
 * The predictor alone, for a mission with its own navigation: a 1 Hz task that predicts a day ahead
 * in the background, a few slices in each cycle, and answers from the last prediction meanwhile.
 */
#include <stdio.h>

#include "ecl.h"

#define SLICES_PER_CYCLE 16u
#define HORIZON_S 86400.0

/* Written by `eclipse-predictor table`. In flight they would be uplinked. */
extern const uint8_t ephemeris_table[], gravity_table[];
extern const size_t ephemeris_table_size, gravity_table_size;

/* Twice what one prediction needs: half holds the last result while the next is written. */
static ecl_event events[2 * 64];
static ecl_eclipse eclipses[2 * 24];
static ecl_schedule schedule;
static ecl_predictor predictor;
static ecl_state newest_fix;
static bool has_new_fix;
static bool is_predicting;
static bool was_in_eclipse;

static ecl_status start_prediction(const ecl_state *fix)
{
    ecl_request request = {0};
    ecl_plan plan;

    request.start = fix->time;
    request.stop = fix->time + HORIZON_S;
    request.centre = ECL_EARTH;
    request.motion = ECL_MOTION_FULL;
    request.state = *fix;
    request.ephemeris = (ecl_table){ephemeris_table, ephemeris_table_size};
    request.gravity = (ecl_table){gravity_table, gravity_table_size};

    const ecl_status status = ecl_init(&predictor, &request, &schedule, &plan);
    is_predicting = status == ECL_OK;
    return status;
}

/* Call this at any rate. If each fix restarted the prediction, none might ever finish. */
static void on_fix(const ecl_state *fix)
{
    newest_fix = *fix;
    has_new_fix = true;
}

static void every_second(double now)
{
    ecl_outlook outlook;

    if (has_new_fix && !is_predicting) {
        has_new_fix = false;
        const ecl_status status = start_prediction(&newest_fix);
        if (status != ECL_OK) {
            printf("%.0f fix refused: %s\n", now, ecl_status_text(status));
        }
    }
    if (is_predicting) {
        ecl_progress progress;
        const ecl_status status = ecl_step(&predictor, SLICES_PER_CYCLE, NULL, &progress);
        if (progress.activity == ECL_FINISHED) {
            is_predicting = false;
            printf("%.0f prediction finished: %s\n", now, ecl_status_text(status));
        }
    }
    if (ecl_look_ahead(&schedule, now, &outlook) < ECL_OK) {
        return; /* Nothing is known about now: fall back on the sun sensor. */
    }
    if (outlook.entry_known && (outlook.to_entry_s <= 60.0) && (outlook.to_entry_s > 59.0)) {
        printf("%.0f eclipse in 60 s, lasting %.0f s; the longest ahead lasts %.0f s\n", now,
               outlook.to_exit_s - outlook.to_entry_s, outlook.longest_s);
    }
    if (was_in_eclipse && !outlook.in_eclipse) {
        printf("%.0f sunlight\n", now);
    }
    was_in_eclipse = outlook.in_eclipse;
}

int main(void)
{
    /* 2026-08-12 00:00:00 UTC, at 550 km. */
    const ecl_state fix = {839764869.184, {-6278.932, 2927.915, 0.0}, {0.424, 0.909, 7.5186}};
    const ecl_status status = ecl_schedule_init(&schedule, events, sizeof events / sizeof events[0],
                                                eclipses, sizeof eclipses / sizeof eclipses[0]);

    if (status != ECL_OK) {
        printf("%s\n", ecl_status_text(status));
        return 1;
    }
    for (int second = 0; second < 3 * 3600; second++) {
        /* With no receiver here, the same fix comes each minute for ten minutes. */
        if ((second < 600) && ((second % 60) == 0)) {
            on_fix(&fix);
        }
        every_second(fix.time + second);
    }
    return 0;
}
