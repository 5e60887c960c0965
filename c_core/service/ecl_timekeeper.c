#include "ecl_timekeeper.h"

#include "../src/ecl_math.h"

/* s. So that trust does not come back with each fix while the sensor goes on objecting. */
#define HOLD 60.0

double ecl_now(const ecl_kept *kept)
{
    return kept->clock.reading + kept->clock.offset;
}

bool ecl_has_time(const ecl_kept *kept)
{
    return ecl_check_window(&kept->mission.window, ecl_now(kept)) == ECL_OK;
}

/* Times from before a change of the clock cannot be compared with those after it. */
static void forget_the_night(ecl_watch *watch)
{
    watch->seen_at = 0.0;
    watch->settled.latest = -DBL_MAX;
}

void ecl_read_clock(ecl_kept *kept, double reading)
{
    const ecl_mission *mission = &kept->mission;
    ecl_clock *clock = &kept->clock;
    const double jump = ecl_abs((reading - clock->reading) - mission->cycle_s);
    double growth = mission->clock_drift * mission->cycle_s;

    /* A tick that is late cannot be told from a clock that has stepped, so it counts as one. */
    if ((clock->uptime > 0.0) && (jump > (0.5 * mission->cycle_s))) {
        growth += jump;
        clock->has_stepped = true;
        kept->notices |= ECL_NOTICE_CLOCK_STEP;
        kept->receiver.sets_time = false;
        kept->receiver.run = 0u;
        forget_the_night(&kept->watch);
    }
    clock->reading = reading;
    clock->uptime += mission->cycle_s;
    clock->error_s += growth;
    if ((clock->reason == ECL_REASON_CONFIRMED) && (clock->error_s > mission->widest_margin_s)) {
        clock->reason = ECL_REASON_CLOCK_ASTRAY;
    }
}

void ecl_set_clock(ecl_kept *kept, double offset, double error_s)
{
    kept->clock.offset = offset;
    kept->clock.set_at = kept->clock.uptime;
    kept->clock.has_stepped = false;
    forget_the_night(&kept->watch);
    kept->clock.error_s = error_s;
    ecl_confirm_time(kept, error_s);
}

void ecl_confirm_time(ecl_kept *kept, double error_s)
{
    ecl_clock *clock = &kept->clock;
    const double defied_at = kept->watch.defied_at;

    if (clock->reason == ECL_REASON_CONFIRMED) {
        clock->error_s = ecl_min(clock->error_s, error_s);
    } else if ((defied_at <= 0.0) || ((clock->uptime - defied_at) >= HOLD)) {
        clock->reason = ECL_REASON_CONFIRMED;
        clock->error_s = error_s;
    } else {
        /* It stays in doubt. */
    }
}
