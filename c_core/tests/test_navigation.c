/* Clocks, frames, TLEs and SGP4: every refusal, and known values from ERFA and the sgp4 package. */
#include <float.h>
#include <stdlib.h>

#include "ecl_navigation.h"
#include "harness.h"

#define DAY 86400.0
#define COUNT(array) (sizeof(array) / sizeof(array)[0])
#define NOT_A_NUMBER ((double)NAN)
#define UNTOUCHED 123.0

#ifdef ECL_NO_SERIES
#define WITHOUT_TABLE(error) (error)
#else
#define WITHOUT_TABLE(error) ECL_WARNING_FALLBACK
#endif

static const ecl_window always = {-3e10, 3e10};
static const ecl_window mission = {8.2e8, 1.3e9};
static const char *const tle[2] = {
    "1 99999U 26001A   26224.50000000  .00001000  00000-0 -12345-3 0  9995",
    "2 99999  97.5000 120.2500 0012345  45.0000 315.1250 15.12345678 12341"};
static const ecl_elements usual = {EPOCH, 15.2, 0.001, 51.6, 10.0, 20.0, 30.0, 3e-4};

static void check_vector(const double v[3], double x, double y, double z, double tolerance)
{
    CHECK_NEAR(v[0], x, tolerance);
    CHECK_NEAR(v[1], y, tolerance);
    CHECK_NEAR(v[2], z, tolerance);
}

static void a_window_refuses_other_clocks(void)
{
    const ecl_window empty = {0.0, 0.0}, no_start = {NOT_A_NUMBER, 1e9}, no_end = {0.0, HUGE_VAL};
    const ecl_window vast = {0.0, 1e11};

    CHECK_STATUS(ecl_check_window(&mission, mission.earliest), ECL_OK);
    CHECK_STATUS(ecl_check_window(&mission, mission.latest), ECL_OK);
    CHECK_STATUS(ecl_check_window(&mission, 1786492800.0), ECL_ERROR_OUTSIDE_WINDOW);
    CHECK_STATUS(ecl_check_window(&mission, 1470528018.0), ECL_ERROR_OUTSIDE_WINDOW);
    CHECK_STATUS(ecl_check_window(&mission, 0.0), ECL_ERROR_OUTSIDE_WINDOW);
    CHECK_STATUS(ecl_check_window(&mission, NOT_A_NUMBER), ECL_ERROR_NOT_FINITE);
    CHECK_STATUS(ecl_check_window(NULL, EPOCH), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_check_window(&empty, 0.0), ECL_ERROR_SPAN);
    CHECK_STATUS(ecl_check_window(&no_start, EPOCH), ECL_ERROR_NOT_FINITE);
    CHECK_STATUS(ecl_check_window(&no_end, EPOCH), ECL_ERROR_NOT_FINITE);
    CHECK_STATUS(ecl_check_window(&vast, EPOCH), ECL_ERROR_OUT_OF_RANGE);
}

static void every_clock_gives_the_same_instant(void)
{
    const ecl_date date = {2026, 8, 12, 0, 0, 0.0};
    double time[4] = {0.0};

    CHECK_STATUS(ecl_time_from_gps(&mission, 2431u, (3.0 * DAY) + 18.0, &time[0]), ECL_OK);
    CHECK_STATUS(ecl_time_from_tai(&mission, 2165184037.0, &time[1]), ECL_OK);
    CHECK_STATUS(ecl_time_from_unix(&mission, 1786492800.0, 37, &time[2]), ECL_OK);
    CHECK_STATUS(ecl_time_from_utc(&mission, &date, 37, &time[3]), ECL_OK);
    for (size_t k = 0u; k < COUNT(time); k++) {
        CHECK_NEAR(time[k], EPOCH, 2e-7);
    }
}

static void impossible_counts_of_seconds_are_refused(void)
{
    const int32_t wrong[] = {0, 18, 36, 38, INT32_MIN, INT32_MAX};
    const double new_year_2017 = 1483228800.0;
    double time = UNTOUCHED;

    CHECK_STATUS(ecl_time_from_gps(&mission, 2431u, 604800.0, &time), ECL_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(ecl_time_from_gps(&mission, 2431u, -0.5, &time), ECL_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(ecl_time_from_gps(&mission, 2431u, NOT_A_NUMBER, &time), ECL_ERROR_NOT_FINITE);
    CHECK_STATUS(ecl_time_from_gps(&mission, 383u, 0.0, &time), ECL_ERROR_OUTSIDE_WINDOW);
    CHECK_STATUS(ecl_time_from_gps(&mission, 2431u, 0.0, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_time_from_tai(NULL, 2165184037.0, &time), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_time_from_tai(&mission, 2165184037.0, NULL), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_time_from_unix(&mission, NOT_A_NUMBER, 37, &time), ECL_ERROR_NOT_FINITE);
    CHECK_STATUS(ecl_time_from_unix(&mission, 0.0, 37, &time), ECL_ERROR_OUTSIDE_WINDOW);
    CHECK_STATUS(ecl_time_from_unix(&always, 0.0, 10, &time), ECL_ERROR_OUT_OF_RANGE);
    for (size_t k = 0u; k < COUNT(wrong); k++) {
        CHECK_STATUS(ecl_time_from_unix(&always, 1786492800.0, wrong[k], &time),
                     ECL_ERROR_OUT_OF_RANGE);
    }
    CHECK(time == UNTOUCHED);
    CHECK_STATUS(ecl_time_from_unix(&always, new_year_2017 + 0.5, 36, &time), ECL_OK);
    CHECK_STATUS(ecl_time_from_unix(&always, new_year_2017 - 0.5, 37, &time), ECL_OK);
}

static void only_dates_that_exist_are_taken(void)
{
    static const struct {
        ecl_date date;
        int32_t leap_seconds;
        bool exists;
    } cases[] = {
        {{2024, 2, 29, 0, 0, 0.0}, 37, true},      {{2026, 2, 29, 0, 0, 0.0}, 37, false},
        {{0, 1, 1, 0, 0, 0.0}, 37, false},         {{INT32_MAX, 1, 1, 0, 0, 0.0}, 37, false},
        {{1971, 12, 31, 0, 0, 0.0}, 10, false},    {{2026, 13, 1, 0, 0, 0.0}, 37, false},
        {{2026, 0, 1, 0, 0, 0.0}, 37, false},      {{2026, 1, 0, 0, 0, 0.0}, 37, false},
        {{2026, 1, 1, 24, 0, 0.0}, 37, false},     {{2026, 1, 1, 0, 60, 0.0}, 37, false},
        {{2026, 1, 1, 0, 0, -1.0}, 37, false},     {{2026, 1, 1, 0, 0, 0.0}, 18, false},
        {{2016, 12, 31, 23, 59, 60.5}, 36, true},  {{2016, 12, 31, 23, 59, 60.5}, 37, false},
        {{2016, 12, 31, 23, 59, 61.0}, 36, false}, {{2016, 12, 31, 23, 58, 60.0}, 36, false},
        {{2016, 12, 31, 22, 59, 60.0}, 36, false}, {{2017, 12, 31, 23, 59, 60.0}, 37, false},
        {{2030, 6, 30, 23, 59, 60.0}, 37, true},   {{2030, 6, 29, 23, 59, 60.0}, 37, false},
        {{2027, 7, 1, 0, 0, 0.0}, 36, true},       {{2027, 7, 1, 0, 0, 0.0}, 35, false},
        {{2027, 7, 1, 0, 0, 0.0}, 39, false},      {{2060, 1, 1, 0, 0, 0.0}, 18, false}};
    const ecl_date no_second = {2026, 1, 1, 0, 0, NOT_A_NUMBER};
    double time;

    for (size_t k = 0u; k < COUNT(cases); k++) {
        time = UNTOUCHED;
        CHECK_STATUS(ecl_time_from_utc(&always, &cases[k].date, cases[k].leap_seconds, &time),
                     cases[k].exists ? ECL_OK : ECL_ERROR_OUT_OF_RANGE);
        CHECK((time != UNTOUCHED) == cases[k].exists);
    }
    CHECK_STATUS(ecl_time_from_utc(&always, &no_second, 37, &time), ECL_ERROR_NOT_FINITE);
    CHECK_STATUS(ecl_time_from_utc(&mission, &cases[0].date, 37, &time), ECL_ERROR_OUTSIDE_WINDOW);
    CHECK_STATUS(ecl_time_from_utc(&always, NULL, 37, &time), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_time_from_utc(&always, &cases[0].date, 37, NULL), ECL_ERROR_ARGUMENT);
}

static ecl_earth example_earth(void)
{
    const ecl_earth earth = {low_orbit(ECL_MOTION_KEPLER, 1.0).ephemeris, 37, 0.3, 0.2, -0.4};
    return earth;
}

static ecl_state example_fix(double time)
{
    const ecl_state state = {time, {4000.0, -3000.0, 5000.0}, {3.0, 6.5, 1.5}};
    return state;
}

static void the_frames_give_the_values_of_erfa(void)
{
    const ecl_earth earth = example_earth();
    ecl_state state = example_fix(EPOCH);

    CHECK_STATUS(ecl_from_earth_fixed(&earth, &state), ECL_OK);
    check_vector(state.position, 1159.06312, -4866.73348, 4997.14698, 5e-4);
    check_vector(state.velocity, 6.82860139, 3.14815631, 1.48213725, 1e-6);
    state = example_fix(EPOCH);
    CHECK_STATUS(ecl_from_teme(&earth, &state), ECL_OK);
    check_vector(state.position, 3995.08668, -3023.59483, 4989.70507, 5e-4);
    check_vector(state.velocity, 3.04252271, 6.48207921, 1.49187961, 1e-6);
}

/* Both frames give this status, and change the state only if it is no error. */
static void check_frames(const ecl_earth *earth, ecl_state given, ecl_status wanted)
{
    ecl_state fixed = given, teme = given;

    CHECK_STATUS(ecl_from_earth_fixed(earth, &fixed), wanted);
    CHECK_STATUS(ecl_from_teme(earth, &teme), wanted);
    CHECK((memcmp(&fixed, &given, sizeof given) == 0) == (wanted < ECL_OK));
    CHECK((memcmp(&teme, &given, sizeof given) == 0) == (wanted < ECL_OK));
}

static void the_frames_refuse_bad_input(void)
{
    ecl_earth earth = example_earth();
    ecl_state state = example_fix(EPOCH);

    check_frames(NULL, state, ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_from_teme(&earth, NULL), ECL_ERROR_ARGUMENT);
    check_frames(&earth, example_fix(NOT_A_NUMBER), ECL_ERROR_NOT_FINITE);
    earth.leap_seconds = 0;
    check_frames(&earth, state, ECL_ERROR_OUT_OF_RANGE);
    earth = example_earth();
    earth.pole_y_arcsec = 400.0; /* milliarcseconds */
    check_frames(&earth, state, ECL_ERROR_OUT_OF_RANGE);
    earth.ut1_minus_utc_s = NOT_A_NUMBER;
    check_frames(&earth, state, ECL_ERROR_NOT_FINITE);
    earth = example_earth();
    memset(state.position, 0, sizeof state.position);
    check_frames(&earth, state, ECL_ERROR_ZERO_POSITION);
}

static void the_series_stands_in_for_a_bad_table(void)
{
    const size_t pole_x = 40u + (8u * 72u);
    const ecl_state state = example_fix(EPOCH);
    static table_copy copy;
    ecl_earth earth = example_earth();

    check_frames(&earth, example_fix(EPOCH - (30.0 * DAY)),
                 WITHOUT_TABLE(ECL_ERROR_EPHEMERIS_SPAN));
    check_frames(&earth, example_fix(2e9), ECL_ERROR_EPHEMERIS_SPAN);
    copy_table(&copy, earth.ephemeris);
    earth.ephemeris = copy.table;
    put_double(&copy, pole_x, 0.5);
    check_frames(&earth, state, WITHOUT_TABLE(ECL_ERROR_TABLE_CHECKSUM));
    update_table_crcs(&copy);
    check_frames(&earth, state, WITHOUT_TABLE(ECL_ERROR_TABLE_CONTENT));
    put_double(&copy, 24u, 0.0);
    update_table_crcs(&copy);
    check_frames(&earth, state, WITHOUT_TABLE(ECL_ERROR_TABLE_CONTENT));
    earth.ephemeris.bytes = NULL;
    check_frames(&earth, state, WITHOUT_TABLE(ECL_ERROR_TABLE_FORMAT));
}

/* Writes `text` over the example at a column of one line, and mends the checksums. */
static ecl_status read_changed(size_t index, size_t column, const char *text, int32_t leap_seconds,
                               ecl_elements *elements)
{
    char lines[2][69]; /* with no NUL, so that the sanitizer sees any read past the end */

    memcpy(lines[0], tle[0], 69u);
    memcpy(lines[1], tle[1], 69u);
    memcpy(&lines[index][column], text, strlen(text));
    for (size_t line = 0u; line < 2u; line++) {
        int sum = 0;
        for (size_t k = 0u; k < 68u; k++) {
            const char c = lines[line][k];
            sum += ((c >= '0') && (c <= '9')) ? (c - '0') : (c == '-');
        }
        lines[line][68] = (char)('0' + (sum % 10));
    }
    return ecl_read_tle(lines[0], lines[1], leap_seconds, elements);
}

static void a_tle_is_read_to_the_last_bit(void)
{
    ecl_elements found;

    CHECK_STATUS(ecl_read_tle(tle[0], tle[1], 37, &found), ECL_OK);
    CHECK_NEAR(found.epoch, EPOCH + (0.5 * DAY), 2e-7);
    CHECK((found.mean_motion == 15.12345678) && (found.eccentricity == 0.0012345));
    CHECK((found.inclination == 97.5) && (found.node == 120.25));
    CHECK((found.argument == 45.0) && (found.mean_anomaly == 315.125));
    CHECK_NEAR(found.bstar, -0.12345e-3, 1e-19);
    CHECK_STATUS(read_changed(0u, 53u, "+50000+1", 37, &found), ECL_OK);
    CHECK(found.bstar == 5.0);
    CHECK_STATUS(read_changed(0u, 18u, "99365", 32, &found), ECL_OK);
    CHECK_NEAR(found.epoch, 64.184 - DAY, 1e-9);
    CHECK_STATUS(read_changed(0u, 18u, "24366", 37, &found), ECL_OK);
    CHECK_STATUS(read_changed(0u, 62u, " ", 37, &found), ECL_OK);
    CHECK_STATUS(read_changed(0u, 62u, "2", 37, &found), ECL_ERROR_ELEMENTS);
}

static void a_malformed_tle_is_refused(void)
{
    static const struct {
        size_t line, column;
        const char *text;
    } changes[] = {{0u, 0u, "2"},    {0u, 6u, "8"},    {0u, 9u, "\t"},  {0u, 9u, "\177"},
                   {0u, 20u, "000"}, {0u, 20u, "366"}, {0u, 53u, "*"},  {0u, 56u, " "},
                   {0u, 62u, "4"},   {1u, 8u, "181"},  {1u, 17u, "-2"}, {1u, 12u, "O"}};
    ecl_elements found = usual;
    char line[70];

    for (size_t k = 0u; k < COUNT(changes); k++) {
        CHECK_STATUS(read_changed(changes[k].line, changes[k].column, changes[k].text, 37, &found),
                     ECL_ERROR_ELEMENTS);
    }
    for (size_t length = 0u; length < 69u; length++) {
        char *cut = calloc(length + 1u, 1u);
        memcpy(cut, tle[0], length);
        CHECK_STATUS(ecl_read_tle(cut, tle[1], 37, &found), ECL_ERROR_ELEMENTS);
        free(cut);
    }
    memcpy(line, tle[1], sizeof line);
    line[9] = '8';
    CHECK_STATUS(ecl_read_tle(tle[0], line, 37, &found), ECL_ERROR_ELEMENTS);
    CHECK_STATUS(ecl_read_tle(tle[0], tle[1], 18, &found), ECL_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(ecl_read_tle(NULL, tle[1], 37, &found), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_read_tle(tle[0], NULL, 37, &found), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_read_tle(tle[0], tle[1], 37, NULL), ECL_ERROR_ARGUMENT);
    CHECK(memcmp(&found, &usual, sizeof found) == 0);
}

static ecl_status state_of(double motion, double e, double bstar, double days, ecl_state *state)
{
    ecl_elements elements = usual;
    ecl_sgp4 model;

    elements.mean_motion = motion;
    elements.eccentricity = e;
    elements.bstar = bstar;
    const ecl_status status = ecl_sgp4_init(&model, &elements);
    return (status == ECL_OK) ? ecl_sgp4_state(&model, EPOCH + (days * DAY), state) : status;
}

static void sgp4_gives_the_values_of_the_package(void)
{
    ecl_state state;

    CHECK_STATUS(state_of(15.2, 0.001, 3e-4, 3.0, &state), ECL_OK);
    CHECK(state.time == (EPOCH + (3.0 * DAY)));
    check_vector(state.position, 489.770727, -4300.696717, -5362.226063, 1e-5);
    check_vector(state.velocity, 7.565962941, -0.001184452, 0.701265734, 1e-8);
    CHECK_STATUS(state_of(15.2, 0.0, -3e-4, -3.0, &state), ECL_OK);
    check_vector(state.position, -6168.453276, -3042.599518, -308.080698, 1e-5);
    CHECK_STATUS(state_of(16.2, 0.01, 1e-4, 0.5, &state), ECL_OK);
    check_vector(state.position, -482.054128, 4050.341743, 5142.252560, 1e-5);
}

static void sgp4_refuses_what_it_cannot_follow(void)
{
    ecl_elements elements = usual;
    ecl_sgp4 model;
    ecl_state state;

    CHECK_STATUS(state_of(1.0027, 0.0, 0.0, 0.0, &state), ECL_ERROR_DEEP_SPACE);
    CHECK_STATUS(state_of(6.39, 0.0, 0.0, 0.0, &state), ECL_ERROR_DEEP_SPACE);
    CHECK_STATUS(state_of(15.2, 0.9, 0.0, 0.0, &state), ECL_ERROR_DECAYED);
    CHECK_STATUS(state_of(17.5, 0.0, 0.0, 0.0, &state), ECL_ERROR_DECAYED);
    CHECK_STATUS(state_of(0.0, 0.0, 0.0, 0.0, &state), ECL_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(state_of(15.2, 1.0, 0.0, 0.0, &state), ECL_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(state_of(15.2, 0.0, NOT_A_NUMBER, 0.0, &state), ECL_ERROR_NOT_FINITE);
    CHECK_STATUS(state_of(15.2, 0.0, 0.0, NOT_A_NUMBER, &state), ECL_ERROR_NOT_FINITE);
    CHECK_STATUS(state_of(15.2, 0.0, 0.0, 1e5, &state), ECL_ERROR_OUT_OF_RANGE);
    CHECK_STATUS(ecl_sgp4_init(NULL, &usual), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_sgp4_init(&model, NULL), ECL_ERROR_ARGUMENT);
    memset(&model, 0, sizeof model);
    CHECK_STATUS(ecl_sgp4_state(&model, EPOCH, &state), ECL_ERROR_ELEMENTS);
    CHECK_STATUS(ecl_sgp4_state(NULL, EPOCH, &state), ECL_ERROR_ARGUMENT);
    CHECK_STATUS(ecl_sgp4_state(&model, EPOCH, NULL), ECL_ERROR_ARGUMENT);

    /* A bad uplink does not cost the last good model. */
    CHECK_STATUS(ecl_sgp4_init(&model, &usual), ECL_OK);
    const ecl_sgp4 before = model;
    elements.mean_motion = 2.0;
    CHECK_STATUS(ecl_sgp4_init(&model, &elements), ECL_ERROR_DEEP_SPACE);
    CHECK(memcmp(&model, &before, sizeof model) == 0);
}

static void a_decay_is_final(void)
{
    /* Mean motion, eccentricity and B*: slow and fast decays, and a perigee under the ground. */
    static const double sets[][3] = {
        {16.0, 0.001, 0.01}, {16.2, 0.005, 0.01}, {15.9, 0.002, 0.1}, {15.2, 0.075, 0.0}};
    ecl_state state;

    for (size_t k = 0u; k < COUNT(sets); k++) {
        bool is_down = false, has_risen = false;
        for (double days = 0.0; days < 1000.0; days += 0.001 + (0.001 * days)) {
            const ecl_status status = state_of(sets[k][0], sets[k][1], sets[k][2], days, &state);
            has_risen = has_risen || (is_down && (status != ECL_ERROR_DECAYED));
            is_down = is_down || (status == ECL_ERROR_DECAYED);
        }
        CHECK(is_down && !has_risen);
    }
}

static void a_damaged_model_gives_an_error_or_a_finite_state(void)
{
    const double values[] = {NOT_A_NUMBER, HUGE_VAL, -HUGE_VAL, DBL_MAX, 1e30,
                             -1e30,        1.0,      -1.0,      0.0};
    const double ages[] = {0.0, 600.0, -DAY, 1e10};
    ecl_sgp4 good;
    double words[sizeof good / sizeof(double)];

    CHECK(sizeof good < 340u);
    CHECK_STATUS(ecl_sgp4_init(&good, &usual), ECL_OK);
    for (size_t word = 0u; word < COUNT(words); word++) {
        for (size_t k = 0u; k < (COUNT(values) * COUNT(ages)); k++) {
            ecl_state state = example_fix(UNTOUCHED);
            ecl_sgp4 model;
            memcpy(words, &good, sizeof good);
            words[word] = values[k % COUNT(values)];
            memcpy(&model, words, sizeof model);
            const ecl_status status =
                ecl_sgp4_state(&model, EPOCH + ages[k / COUNT(values)], &state);
            CHECK((status == ECL_OK) == (state.time != UNTOUCHED));
            check_vector(state.position, 0.0, 0.0, 0.0, 2e5);
            check_vector(state.velocity, 0.0, 0.0, 0.0, 20.0);
        }
    }
}

void run_tests(void)
{
    a_window_refuses_other_clocks();
    every_clock_gives_the_same_instant();
    impossible_counts_of_seconds_are_refused();
    only_dates_that_exist_are_taken();
    the_frames_give_the_values_of_erfa();
    the_frames_refuse_bad_input();
    the_series_stands_in_for_a_bad_table();
    a_tle_is_read_to_the_last_bit();
    a_malformed_tle_is_refused();
    sgp4_gives_the_values_of_the_package();
    sgp4_refuses_what_it_cannot_follow();
    a_decay_is_final();
    a_damaged_model_gives_an_error_or_a_finite_state();
}
