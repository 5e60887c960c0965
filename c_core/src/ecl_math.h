/*
 * Arithmetic. Only + - * / and sqrt are used, which IEEE 754 defines to the last bit, so every
 * processor gives the same results. The order of operations is part of that promise.
 */
#ifndef ECL_MATH_H
#define ECL_MATH_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if (DBL_MANT_DIG != 53) || (FLT_EVAL_METHOD == 2) || defined(__FAST_MATH__)
#error "the core needs 64-bit IEEE doubles, without excess precision or -ffast-math"
#endif

#define ECL_PI 3.141592653589793
#define ECL_TURN (2.0 * ECL_PI)

/* Terms for the contracts in ACSL, which are the comments that start with @. */
/*@ predicate is_vector(double *a) = \valid_read(a + (0 .. 2));
    predicate is_room(double *out) = \valid(out + (0 .. 2));
    logic double rounded(real x) = (double)x; */

/* 1 / k from k = 1: a division is dear without a floating-point unit. */
#define ECL_RECIPROCALS 25u
extern const double ecl_reciprocal[ECL_RECIPROCALS];

/* The same bits as sqrt, for x that is not negative. A negative x is returned as it is. */
double ecl_integer_sqrt(double x);

/* An Arm processor says whether it has an instruction for it. Any other can define the macro. */
/*@ assigns \nothing; */
static inline double ecl_sqrt(double x)
{
#if defined(ECL_INTEGER_SQRT) || (defined(__arm__) && !(defined(__ARM_FP) && ((__ARM_FP & 8) != 0)))
    return ecl_integer_sqrt(x);
#else
    return sqrt(x);
#endif
}

/* For |angle| < 1e7 rad. */
void ecl_sincos(double angle, double *sine, double *cosine);

/* In [-pi, pi]; 0 at the origin. */
double ecl_atan2(double y, double x);

/* For -6 <= x <= 0, to a relative 1e-11. */
double ecl_exp(double x);

static inline bool ecl_has_bit(uint32_t bits, uint32_t index)
{
    return ((bits >> index) & 1u) != 0u;
}

double ecl_abs(double x);
double ecl_min(double a, double b);
double ecl_max(double a, double b);
double ecl_clamp(double x, double low, double high);

double ecl_dot(const double a[3], const double b[3]);
double ecl_norm(const double a[3]);
void ecl_copy(double out[3], const double a[3]);
void ecl_cross(double out[3], const double a[3], const double b[3]);

/* In these, `out` may be one of the inputs. */
void ecl_scale(double out[3], double factor, const double a[3]);
void ecl_add(double out[3], const double a[3], const double b[3]);
void ecl_subtract(double out[3], const double a[3], const double b[3]);
void ecl_add_scaled(double out[3], const double a[3], double factor, const double b[3]);

/*
 * The sum of `count` (at least 1) vectors, each times its weight. Here and in ecl_fit they are only
 * read, but before C23 an array of them cannot become const without a cast.
 */
void ecl_weigh(double vector[][3], const double weight[], uint32_t count, double out[3]);

/*
 * Makes `count` terms, even and odd in turn, from values at 2 * `pairs` places that mirror each
 * other. A term has a weight for each pair, from the outermost in: on the pair's sum if the term is
 * even, and otherwise on its rise. `term` may be `value`.
 */
#define ECL_MOST_PAIRS 3u
void ecl_fit(double value[][3], uint32_t pairs, const double weight[], uint32_t count,
             double term[][3]);

/*
 * A polynomial in z with `count` (at least 2) vectors for coefficients; and its derivative, unless
 * `slope` is NULL.
 */
void ecl_curve(const double term[][3], uint32_t count, double z, double value[3], double slope[3]);

#endif
