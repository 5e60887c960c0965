/* Two-line element sets. Columns count from 0 here, and from 1 in the format's descriptions. */
#include "ecl_clock.h"
#include "ecl_limits.h"
#include "ecl_sgp4.h"

#define LINE_LENGTH 69u
#define CHECKSUM_COLUMN 68u
#define TYPE_COLUMN 62u
#define OBJECT_COLUMN 2u
#define OBJECT_WIDTH 5u
#define EPOCH_COLUMN 18u
#define BSTAR_COLUMN 53u
#define INCLINATION_COLUMN 8u
#define NODE_COLUMN 17u
#define ECCENTRICITY_COLUMN 25u
#define ARGUMENT_COLUMN 34u
#define ANOMALY_COLUMN 43u
#define MOTION_COLUMN 52u
#define FIRST_YEAR 57 /* two digits stand for 1957 to 2056 */

static bool is_digit(char c)
{
    return (c >= '0') && (c <= '9');
}

/* Zero for anything but a digit. */
static int32_t digit_value(char c)
{
    return is_digit(c) ? ((int32_t)c - (int32_t)'0') : 0;
}

/* In a form, 9 is a digit, _ a digit or a leading blank, s a sign or a blank, and ? any text. */
static bool fits(char c, char wanted, bool may_be_blank)
{
    bool result;

    switch (wanted) {
    case '9':
        result = is_digit(c);
        break;
    case '_':
        result = is_digit(c) || (may_be_blank && (c == ' '));
        break;
    case 's':
        result = (c == ' ') || (c == '+') || (c == '-');
        break;
    case '?':
        result = (c >= ' ') && (c <= '~');
        break;
    default:
        result = c == wanted;
        break;
    }
    return result;
}

/* No form allows a NUL, so nothing is read past the end of a short line. */
static bool is_well_formed(const char *line, const char *form)
{
    bool may_be_blank = true;
    int32_t sum = 0;

    /*@ loop variant LINE_LENGTH - k; */
    for (uint32_t k = 0u; k < LINE_LENGTH; k++) {
        if (!fits(line[k], form[k], may_be_blank)) {
            return false;
        }
        may_be_blank = (form[k] != '_') || (line[k] == ' ');
    }
    /*@ loop variant CHECKSUM_COLUMN - k; */
    for (uint32_t k = 0u; k < CHECKSUM_COLUMN; k++) {
        sum += (line[k] == '-') ? 1 : digit_value(line[k]);
    }
    return (sum % 10) == digit_value(line[CHECKSUM_COLUMN]);
}

static bool is_one_sgp4_set(const char *line1, const char *line2)
{
    if (!is_well_formed(line1,
                        "1 ?____? ???????? 99___.99999999 ?.99999999 s_____s9 s_____s9 ? ____9") ||
        !is_well_formed(line2,
                        "2 ?____ ___.9999 ___.9999 _______ ___.9999 ___.9999 __.99999999_____9")) {
        return false;
    }
    /*@ loop variant OBJECT_COLUMN + OBJECT_WIDTH - k; */
    for (uint32_t k = OBJECT_COLUMN; k < (OBJECT_COLUMN + OBJECT_WIDTH); k++) {
        if (line1[k] != line2[k]) {
            return false;
        }
    }
    /*
     * Published sets have type 0, and some old ones a blank. Type 2 has two meanings, and 4 is
     * SGP4-XP.
     */
    const char type = line1[TYPE_COLUMN];
    return (type == '0') || (type == ' ');
}

/* Of up to 9 digits. */
static int32_t whole_number(const char *text, uint32_t width)
{
    int32_t value = 0;

    /*@ loop variant width - k; */
    for (uint32_t k = 0u; k < width; k++) {
        value = (10 * value) + digit_value(text[k]);
    }
    return value;
}

static double power_of_ten(uint32_t exponent)
{
    double power = 1.0;

    /*@ loop variant exponent - k; */
    for (uint32_t k = 0u; k < exponent; k++) {
        power *= 10.0;
    }
    return power;
}

/* Digits either side of a point. Only the division rounds, so this is the nearest double. */
static double decimal(const char *text, uint32_t before, uint32_t after)
{
    const double scale = power_of_ten(after);

    return (((double)whole_number(text, before) * scale) +
            (double)whole_number(&text[before + 1u], after)) /
           scale;
}

/* "-12345-6" is -0.12345e-6. */
static double with_exponent(const char *text)
{
    double size = decimal(text, 0u, 5u);
    const double power = power_of_ten((uint32_t)digit_value(text[7]));

    if (text[6] == '-') {
        size /= power;
    } else {
        size *= power;
    }
    return (text[0] == '-') ? -size : size;
}

/* From "yyddd.dddddddd". False if the year has no such day. */
static bool read_epoch(const char *text, int32_t leap_seconds, double *epoch)
{
    const int32_t short_year = whole_number(text, 2u);
    const int32_t year = short_year + ((short_year < FIRST_YEAR) ? 2000 : 1900);
    const int32_t day_of_year = whole_number(&text[2], 3u);
    const int32_t days = ecl_days_to_month(year, 1) + (day_of_year - 1);

    *epoch = ecl_time_of_day(days, decimal(&text[5], 0u, 8u) * ECL_DAY, leap_seconds);
    return (day_of_year >= 1) && (days < ecl_days_to_month(year + 1, 1));
}

ecl_status ecl_read_tle(const char *line1, const char *line2, int32_t leap_seconds,
                        ecl_elements *elements)
{
    ecl_elements found;

    if ((line1 == NULL) || (line2 == NULL) || (elements == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    if (!is_one_sgp4_set(line1, line2)) {
        return ECL_ERROR_ELEMENTS;
    }
    const bool has_epoch = read_epoch(&line1[EPOCH_COLUMN], leap_seconds, &found.epoch);
    found.bstar = with_exponent(&line1[BSTAR_COLUMN]);
    found.inclination = decimal(&line2[INCLINATION_COLUMN], 3u, 4u);
    found.node = decimal(&line2[NODE_COLUMN], 3u, 4u);
    found.eccentricity =
        decimal(&line2[ECCENTRICITY_COLUMN], 0u, 7u); /* a blank stands for its point */
    found.argument = decimal(&line2[ARGUMENT_COLUMN], 3u, 4u);
    found.mean_anomaly = decimal(&line2[ANOMALY_COLUMN], 3u, 4u);
    found.mean_motion = decimal(&line2[MOTION_COLUMN], 2u, 8u);
    if (!has_epoch || (ecl_check_elements(&found) != ECL_OK)) {
        return ECL_ERROR_ELEMENTS;
    }
    const ecl_status status = ecl_check_leap_seconds(found.epoch, leap_seconds);
    if (status == ECL_OK) {
        *elements = found;
    }
    return status;
}
