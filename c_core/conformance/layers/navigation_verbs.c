#include "navigation_verbs.h"

#include <string.h>

#include "../predictor_verbs.h"
#include "../verbs.h"
#include "../words.h"

#define TLE_LINE 69u

static ecl_mission mission;
static ecl_elements elements;
static ecl_sgp4 model;
static ecl_filter filter;

ecl_mission *mission_so_far(void)
{
    const ecl_request *request = request_so_far();

    mission.dynamics.earth.ephemeris = table_in(EPHEMERIS);
    mission.dynamics.gravity = table_in(GRAVITY);
    mission.dynamics.burn_count = request->burn_count;
    (void)memcpy(mission.dynamics.burns, request->burns, sizeof mission.dynamics.burns);
    return &mission;
}

const ecl_elements *elements_so_far(void)
{
    return &elements;
}

static void read_mission(void)
{
    ecl_earth *earth = &mission.dynamics.earth;

    (void)ecl_mission_defaults(&mission);
    mission.window.earliest = read_real();
    mission.window.latest = read_real();
    earth->leap_seconds = read_integer();
    earth->ut1_minus_utc_s = read_real();
    earth->pole_x_arcsec = read_real();
    earth->pole_y_arcsec = read_real();
    mission.threshold = read_real();
    mission.horizon_s = read_real();
    mission.renewal_s = read_real();
    mission.cycle_s = read_real();
    mission.fix_delay_s = read_real();
    (void)memset(&elements, 0, sizeof elements);
    (void)memset(&model, 0, sizeof model);
    (void)ecl_filter_init(&filter, NULL);
}

static void write_time(ecl_status status, double time)
{
    if (status >= ECL_OK) {
        write_text("time");
        write_real(time);
        write_text("\n");
    }
    write_status(status);
}

static void from_gps(void)
{
    const uint32_t week = (uint32_t)read_integer();
    const double seconds = read_real();
    double time = 0.0;
    ecl_status status;

    METERED(status = ecl_time_from_gps(&mission.window, week, seconds, &time));
    write_time(status, time);
}

static void from_tai(void)
{
    const double seconds = read_real();
    double time = 0.0;
    ecl_status status;

    METERED(status = ecl_time_from_tai(&mission.window, seconds, &time));
    write_time(status, time);
}

static void from_unix(void)
{
    const double seconds = read_real();
    double time = 0.0;
    ecl_status status;

    METERED(status = ecl_time_from_unix(&mission.window, seconds,
                                        mission.dynamics.earth.leap_seconds, &time));
    write_time(status, time);
}

static void from_utc(void)
{
    ecl_date date;
    double time = 0.0;
    ecl_status status;

    date.year = read_integer();
    date.month = read_integer();
    date.day = read_integer();
    date.hour = read_integer();
    date.minute = read_integer();
    date.second = read_real();
    METERED(status = ecl_time_from_utc(&mission.window, &date, mission.dynamics.earth.leap_seconds,
                                       &time));
    write_time(status, time);
}

static void write_state(ecl_status status, const ecl_state *state)
{
    if (status >= ECL_OK) {
        write_text("orbit");
        write_real(state->time);
        for (int axis = 0; axis < 6; axis++) {
            write_real((axis < 3) ? state->position[axis] : state->velocity[axis - 3]);
        }
        write_text("\n");
    }
    write_status(status);
}

static void turn(void)
{
    const ecl_earth *earth = &mission_so_far()->dynamics.earth;
    const bool is_teme = read_integer() != 0;
    ecl_state state;
    ecl_status status;

    read_state(&state);
    METERED(status = is_teme ? ecl_from_teme(earth, &state) : ecl_from_earth_fixed(earth, &state));
    write_state(status, &state);
}

static void read_tle(void)
{
    const ecl_table text = table_in(STATES);
    ecl_status status = ECL_ERROR_ARGUMENT;

    if (text.size == (2u * TLE_LINE)) {
        METERED(status = ecl_read_tle((const char *)text.bytes, (const char *)&text.bytes[TLE_LINE],
                                      mission.dynamics.earth.leap_seconds, &elements));
    }
    if (status == ECL_OK) {
        METERED(status = ecl_sgp4_init(&model, &elements));
    }
    write_status(status);
}

static void sgp4(void)
{
    const double time = read_real();
    ecl_state state;
    ecl_status status;

    METERED(status = ecl_sgp4_state(&model, time, &state));
    write_state(status, &state);
}

void read_fix(ecl_fix *fix)
{
    read_state(&fix->state);
    fix->position_error_km = read_real();
    fix->velocity_error_km_s = read_real();
    fix->axes = (ecl_axes)read_integer();
}

static void judge(void)
{
    const ecl_dynamics *dynamics = &mission_so_far()->dynamics;
    ecl_verdict verdict = ECL_FIX_PENDING;
    ecl_fix fix;
    ecl_status status;

    read_fix(&fix);
    METERED(status = ecl_filter_add(&filter, &fix));
    while ((status == ECL_OK) && (verdict == ECL_FIX_PENDING)) {
        METERED(status = ecl_filter_step(&filter, dynamics, 1u, &verdict));
    }
    if (status >= ECL_OK) {
        write_text("verdict");
        write_integer((int32_t)verdict);
        write_text("\n");
    }
    write_status(status);
}

static void estimate(void)
{
    ecl_estimate known;
    ecl_status status;

    METERED(status = ecl_filter_read(&filter, &known));
    if (status >= ECL_OK) {
        write_text("learned");
        write_integer((int32_t)known.fixes);
        write_real(known.drag_m2_kg);
        for (uint32_t k = 0u; k < ECL_UNKNOWNS; k++) {
            write_real(known.covariance[k][k]);
        }
        write_text("\n");
    }
    write_state(status, &known.state);
}

bool obey_navigation(const char *verb)
{
    static const command commands[] = {
        {"mission", read_mission}, {"gps", from_gps},     {"tai", from_tai}, {"unix", from_unix},
        {"utc", from_utc},         {"turn", turn},        {"tle", read_tle}, {"sgp4", sgp4},
        {"judge", judge},          {"estimate", estimate}};

    return obey_one_of(commands, sizeof commands / sizeof commands[0], verb);
}
