#include "ecl_series.h"

#ifdef ECL_NO_SERIES

bool ecl_series_covers(double from, double to)
{
    (void)from;
    (void)to;
    return false;
}

#else

#include "ecl_math.h"
#include "ecl_series_terms.h"

#define MIDDLE 962500000.0
#define HALF_SPAN 962600000.0
#define COS_OBLIQUITY 0.917482143065
#define SIN_OBLIQUITY 0.397776969113
#define DISTANCE_UNIT 1.0e-3
#define ANGLE_UNIT 3.0e-11
#define QUARTER 268435456u
#define SPARE_SECONDS 1073741824
#define SINE_TERMS 5u
#define TWO_TO_THE_32 4294967296.0

bool ecl_series_covers(double from, double to)
{
    return (from >= (MIDDLE - HALF_SPAN)) && (to <= (MIDDLE + HALF_SPAN));
}

static uint32_t fixed_product(uint32_t a, uint32_t b)
{
    return (uint32_t)(((uint64_t)a * b) >> 28u);
}

/*
 * 2^28 times the sine of turn / 2^30 of a circle, to 4 parts in a million. Integers keep the whole
 * series within one slice on a processor with no floating-point unit.
 */
static int32_t fixed_sine(uint32_t turn)
{
    /* (pi/2)^k / k! for k = 9, 7, 5, 3 and 1, times 2^28. */
    static const uint32_t term[SINE_TERMS] = {43068u, 1256749u, 21392326u, 173399667u, 421657428u};
    const uint32_t in_half = turn % (2u * QUARTER);
    const uint32_t x = (in_half > QUARTER) ? ((2u * QUARTER) - in_half) : in_half;
    const uint32_t square = fixed_product(x, x);
    uint32_t sum = 0u;

    for (uint32_t k = 0u; k < SINE_TERMS; k++) {
        sum = term[k] - fixed_product(square, sum);
    }
    const int32_t size = (int32_t)fixed_product(x, sum);
    return (turn == in_half) ? size : -size;
}

/* By halves, because a 32-bit processor may need a library routine for the whole. */
static double as_double(int64_t whole)
{
    const uint64_t bits = (uint64_t)whole;
    const int32_t high = (int32_t)(uint32_t)(bits >> 32u);

    return ((double)high * TWO_TO_THE_32) + (double)(uint32_t)bits;
}

/* From longitude, latitude and distance on the ecliptic of J2000, to a position on ICRF axes. */
static void to_position(double value[3])
{
    double sine;
    double cosine;

    ecl_sincos(value[1], &sine, &cosine);
    const double in_plane = value[2] * cosine;
    const double north = value[2] * sine;
    ecl_sincos(value[0], &sine, &cosine);
    const double ahead = in_plane * sine;
    value[0] = in_plane * cosine;
    value[1] = (COS_OBLIQUITY * ahead) - (SIN_OBLIQUITY * north);
    value[2] = (SIN_OBLIQUITY * ahead) + (COS_OBLIQUITY * north);
}

void ecl_series_at(double time, double value[ECL_EPHEMERIS_GROUPS][3])
{
    const double elapsed = time - MIDDLE;
    const double t = elapsed * (1.0 / HALF_SPAN);
    /* It is rounded down in this way because a signed conversion is one more library routine. */
    const double shifted = elapsed + (double)SPARE_SECONDS;
    const int64_t seconds = (int64_t)(uint32_t)shifted - SPARE_SECONDS;
    uint32_t next = 0u;

    for (uint32_t channel = 0u; channel < (3u * ECL_EPHEMERIS_GROUPS); channel++) {
        const ecl_series_line *line = &series_lines[channel];
        const bool is_distance = (channel == 2u) || (channel == 5u);
        const double unit = is_distance ? DISTANCE_UNIT : ANGLE_UNIT;
        /*
         * Of the steady waves, and of those that grow with time, which an odd rate marks. Neither
         * reaches 2^61.
         */
        int64_t sum[2] = {0, 0};
        for (uint32_t k = 0u; k < series_counts[channel]; k++) {
            const ecl_series_term *term = &series_terms[next + k];
            /* Unsigned arithmetic wraps, which drops the whole turns. */
            const uint32_t turned = (uint32_t)(((uint64_t)seconds * term->rate) >> 16u);
            const uint32_t amplitude = (uint32_t)term->root * term->root;
            sum[term->rate & 1u] +=
                (int64_t)amplitude * fixed_sine((turned + ((uint32_t)term->phase << 16u)) >> 2u);
        }
        next += series_counts[channel];
        const double waves = as_double(sum[0]) + (as_double(sum[1]) * t);
        value[channel / 3u][channel % 3u] =
            line->middle + (line->change * t) + (waves * unit * (1.0 / (double)QUARTER));
    }
    to_position(value[0]);
    to_position(value[1]);
}

#endif
