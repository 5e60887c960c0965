/* Polynomials; and sine, arctangent and exponential by a range reduction and a Taylor series. */
#include "ecl_math.h"

#define TRIG_TERMS 8u
#define ATAN_TERMS 13u
#define EXP_TERMS 11u
#define EXP_SQUARINGS 4u
#define EXP_REDUCTION (1.0 / 16.0) /* which those squarings undo */
#define SPARE_QUARTERS 8388608.0

/* 1 / k! from k = 0. The cosine takes the even ones, the sine the odd, and the exponential all. */
static const double inverse_factorial[2u * TRIG_TERMS] = {1.0,
                                                          1.0,
                                                          1.0 / 2.0,
                                                          1.0 / 6.0,
                                                          1.0 / 24.0,
                                                          1.0 / 120.0,
                                                          1.0 / 720.0,
                                                          1.0 / 5040.0,
                                                          1.0 / 40320.0,
                                                          1.0 / 362880.0,
                                                          1.0 / 3628800.0,
                                                          1.0 / 39916800.0,
                                                          1.0 / 479001600.0,
                                                          1.0 / 6227020800.0,
                                                          1.0 / 87178291200.0,
                                                          1.0 / 1307674368000.0};

const double ecl_reciprocal[ECL_RECIPROCALS] = {
    1.0,        1.0 / 2.0,  1.0 / 3.0,  1.0 / 4.0,  1.0 / 5.0,  1.0 / 6.0,  1.0 / 7.0,
    1.0 / 8.0,  1.0 / 9.0,  1.0 / 10.0, 1.0 / 11.0, 1.0 / 12.0, 1.0 / 13.0, 1.0 / 14.0,
    1.0 / 15.0, 1.0 / 16.0, 1.0 / 17.0, 1.0 / 18.0, 1.0 / 19.0, 1.0 / 20.0, 1.0 / 21.0,
    1.0 / 22.0, 1.0 / 23.0, 1.0 / 24.0, 1.0 / 25.0};

/* The coefficient of x^k is term[k * stride]. */
static double polynomial(const double *term, size_t stride, size_t count, double x)
{
    double sum = term[(count - 1u) * stride];
    for (size_t k = count - 1u; k > 0u; k--) {
        sum = (sum * x) + term[(k - 1u) * stride];
    }
    return sum;
}

/* These three are apart from the vector helpers, which GCC 14 would otherwise copy into them. */
/*@ requires count >= 1 && \valid_read(vector + (0 .. count - 1));
    requires \valid_read(weight + (0 .. count - 1)) && is_room(out);
    assigns out[0 .. 2]; */
void ecl_weigh(double vector[][3], const double weight[], uint32_t count, double out[3])
{
    double sum[3];

    ecl_scale(sum, weight[0], vector[0]);
    /*@ loop invariant 1 <= k <= count;
        loop assigns k, sum[0 .. 2];
        loop variant count - k; */
    for (uint32_t k = 1u; k < count; k++) {
        ecl_add_scaled(sum, sum, weight[k], vector[k]);
    }
    ecl_copy(out, sum);
}

/*@ requires 1 <= pairs <= ECL_MOST_PAIRS && \valid_read(value + (0 .. 2 * pairs - 1));
    requires count <= 2 * pairs && \valid(term + (0 .. count - 1));
    requires \valid_read(weight + (0 .. count * pairs - 1));
    assigns term[0][0 .. 3 * count - 1]; */
void ecl_fit(double value[][3], uint32_t pairs, const double weight[], uint32_t count,
             double term[][3])
{
    double folded[2][ECL_MOST_PAIRS][3];

    /*@ loop invariant j <= pairs;
        loop assigns j, folded[0 .. 1][0 .. 2][0 .. 2];
        loop variant pairs - j; */
    for (uint32_t j = 0u; j < pairs; j++) {
        const double *mirrored = value[((2u * pairs) - 1u) - j];
        ecl_add(folded[0][j], mirrored, value[j]);
        ecl_subtract(folded[1][j], mirrored, value[j]);
    }
    /*@ loop invariant k <= count;
        loop assigns k, term[0][0 .. 3 * count - 1];
        loop variant count - k; */
    for (uint32_t k = 0u; k < count; k++) {
        ecl_weigh(folded[k % 2u], &weight[(size_t)k * pairs], pairs, term[k]);
    }
}

void ecl_curve(const double term[][3], uint32_t count, double z, double value[3], double slope[3])
{
    double sum[3];
    double derivative[3];

    ecl_copy(derivative, term[count - 1u]);
    ecl_add_scaled(sum, term[count - 2u], z, derivative);
    for (uint32_t k = count - 2u; k > 0u; k--) {
        if (slope != NULL) {
            ecl_add_scaled(derivative, sum, z, derivative);
        }
        ecl_add_scaled(sum, term[k - 1u], z, sum);
    }
    ecl_copy(value, sum);
    if (slope != NULL) {
        ecl_copy(slope, derivative);
    }
}

void ecl_sincos(double angle, double *sine, double *cosine)
{
    /* pi/2 in two parts; the first has 30 bits, so its product with `whole` is exact. */
    const double quarter_high = 1.570796325802803;
    const double quarter_low = 9.920935796805404e-10;

    /* Whole turns are added, so that the count is never negative. */
    const double rounded = (angle * (2.0 / ECL_PI)) + (SPARE_QUARTERS + 0.5);
    const uint32_t quarters = (uint32_t)rounded;
    const double whole = (double)quarters - SPARE_QUARTERS;
    const double x = (angle - (whole * quarter_high)) - (whole * quarter_low);
    const double s = x * polynomial(&inverse_factorial[1], 2u, TRIG_TERMS, -(x * x));
    const double c = polynomial(inverse_factorial, 2u, TRIG_TERMS, -(x * x));
    const bool odd = (quarters & 1u) != 0u;
    const bool opposite = (quarters & 2u) != 0u;
    const double turned_sine = odd ? c : s;
    const double turned_cosine = odd ? -s : c;

    *sine = opposite ? -turned_sine : turned_sine;
    *cosine = opposite ? -turned_cosine : turned_cosine;
}

/* atan(low / high) for 0 <= low <= high, high > 0. */
static double first_octant(double low, double high)
{
    const double tan_15_degrees = 0.2679491924311227;
    const double tan_30_degrees = 0.5773502691896257;
    double base = 0.0;
    double x;

    if (low > (tan_15_degrees * high)) {
        base = ECL_PI / 6.0;
        x = (low - (tan_30_degrees * high)) / (high + (tan_30_degrees * low));
    } else {
        x = low / high;
    }
    return base + (x * polynomial(ecl_reciprocal, 2u, ATAN_TERMS, -(x * x)));
}

double ecl_atan2(double y, double x)
{
    const double rise = ecl_abs(y);
    const double run = ecl_abs(x);
    double angle = 0.0;

    if (rise > run) {
        angle = (ECL_PI / 2.0) - first_octant(run, rise);
    } else if (run > 0.0) {
        angle = first_octant(rise, run);
    } else {
        return 0.0;
    }
    if (x < 0.0) {
        angle = ECL_PI - angle;
    }
    return (y < 0.0) ? -angle : angle;
}

double ecl_exp(double x)
{
    double power = polynomial(inverse_factorial, 1u, EXP_TERMS, x * EXP_REDUCTION);

    for (uint32_t k = 0u; k < EXP_SQUARINGS; k++) {
        power *= power;
    }
    return power;
}
