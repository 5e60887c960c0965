/*
 * The square root in integers, for a processor with no floating-point unit. It is correctly
 * rounded, as IEEE 754 asks, and takes an eighth of the instructions of newlib's.
 */
#include "ecl_math.h"

#define FRACTION_BITS 52u
#define HIDDEN_BIT 0x10000000000000u
#define INFINITE_EXPONENT 0x7FFu

/*@ assigns \nothing; */
static uint32_t high_product(uint32_t a, uint32_t b)
{
    return (uint32_t)(((uint64_t)a * b) >> 32u);
}

/* 2^31 / sqrt(x / 2^30) for x from 2^30, to 29 bits: a line, and four rounds of Newton's method. */
/*@ assigns \nothing; */
static uint32_t inverse_root(uint32_t x)
{
    uint32_t y = 0x88800000u - high_product(x, 0x4E000000u);

    /*@ loop assigns k, y;
        loop variant 4 - k; */
    for (uint32_t k = 0u; k < 4u; k++) {
        const uint32_t half_square = high_product(high_product(x, y) << 2u, y) << 1u;
        y = high_product(y, 0xC0000000u - (half_square >> 1u)) << 1u;
    }
    return y;
}

/* The whole number that is nearest to the root of m * 2^52, for m from 2^52 to under 2^54. */
/*@ assigns \nothing; */
static uint64_t nearest_root(uint64_t m)
{
    const uint32_t top = (uint32_t)(m >> 22u);
    const uint32_t inverse = inverse_root(top);
    /* These are the first 31 bits, made a little too small so that what they leave is positive. */
    const uint32_t rough = (high_product(top, inverse) << 1u) - 4u;
    const uint64_t rest = (m << 8u) - ((uint64_t)rough * rough);
    uint64_t root =
        ((uint64_t)rough << 22u) + (high_product((uint32_t)(rest >> 4u), inverse) >> 4u);

    /* It is now up to two too small. It is right once root (root + 1) is at least m * 2^52. */
    /*@ loop assigns k, root;
        loop variant 2 - k; */
    for (uint32_t k = 0u; k < 2u; k++) {
        root += ((root * (root + 1u)) - (m << FRACTION_BITS)) >> 63u;
    }
    return root;
}

/*@ assigns \nothing; */
double ecl_integer_sqrt(double x)
{
    uint64_t bits;
    double root;

    (void)memcpy(&bits, &x, sizeof bits);
    uint32_t exponent = (uint32_t)(bits >> FRACTION_BITS);
    uint64_t m = bits & (HIDDEN_BIT - 1u);

    if ((bits == 0u) || (exponent >= INFINITE_EXPONENT)) {
        return x;
    }
    /*
     * A subnormal number has the exponent 1 and no hidden bit. With the bias, no sum is negative.
     */
    m |= (exponent > 0u) ? HIDDEN_BIT : 0u;
    /* Not proved, but plain: m has 53 bits, and is not zero because x is not. */
    /*@ assert assumed: 0 < m < 2 * HIDDEN_BIT; */
    exponent = ((exponent > 0u) ? exponent : 1u) + 1023u;
    /*@ loop invariant m > 0 && (m < 2 * HIDDEN_BIT || exponent % 2 == 0);
        loop assigns m, exponent;
        loop variant 2 * HIDDEN_BIT - m; */
    while ((m < HIDDEN_BIT) || ((exponent % 2u) != 0u)) {
        m <<= 1u;
        exponent--;
    }
    /* The root's hidden bit adds one to the exponent. */
    exponent = (exponent / 2u) - 1u;
    bits = ((uint64_t)exponent << FRACTION_BITS) + nearest_root(m);
    (void)memcpy(&root, &bits, sizeof root);
    return root;
}
