/* The core's own functions, against the C library's. */
#include "ecl_math.h"
#include "ecl_root.h"
#include "harness.h"

static void sine_and_cosine_match_libm(void)
{
    for (int k = -20000; k <= 20000; k++) {
        const double angle = ((k % 2) != 0) ? (k * 0.00071) : (k * 249.37);
        double sine;
        double cosine;
        ecl_sincos(angle, &sine, &cosine);
        CHECK_NEAR(sine, sin(angle), 2e-15);
        CHECK_NEAR(cosine, cos(angle), 2e-15);
    }
}

static void arctangent_matches_libm(void)
{
    for (int y = -60; y <= 60; y++) {
        for (int x = -60; x <= 60; x++) {
            CHECK_NEAR(ecl_atan2(y * 0.37, x * 0.41), atan2(y * 0.37, x * 0.41), 1e-15);
        }
    }
}

static void exponential_matches_libm(void)
{
    for (int k = 0; k <= 600; k++) {
        CHECK_NEAR(ecl_exp(k * -0.01) / exp(k * -0.01), 1.0, 2e-11);
    }
}

static bool has_the_root_of_libm(double x)
{
    const double found = ecl_integer_sqrt(x);
    const double wanted = sqrt(x);

    return memcmp(&found, &wanted, sizeof found) == 0;
}

static void the_integer_square_root_is_correctly_rounded(void)
{
    static const double special[] = {0.0, -0.0, 4.9e-324, 1e-310, DBL_MIN, DBL_MAX, HUGE_VAL};
    uint64_t noise = 1u;

    for (size_t k = 0u; k < (sizeof special / sizeof *special); k++) {
        CHECK(has_the_root_of_libm(special[k]));
    }
    CHECK(isnan((float)ecl_integer_sqrt((double)NAN))); /* MinGW's isnan narrows. */
    for (int k = 0; k < 200000; k++) {
        double x;
        noise = (noise * 6364136223846793005u) + 1442695040888963407u;
        const uint64_t bits = (noise >> 1u) % 0x7FF0000000000000u;
        memcpy(&x, &bits, sizeof x);
        CHECK(has_the_root_of_libm(x));
        /* The hardest to round have a root close to a double, or to halfway between two. */
        const double root = sqrt(x);
        const double halfway = root * nextafter(root, 0.0);
        CHECK(has_the_root_of_libm(halfway) && has_the_root_of_libm(nextafter(halfway, DBL_MAX)));
        CHECK(has_the_root_of_libm(root * root));
    }
    for (int power = -1074; power < 1024; power++) {
        CHECK(has_the_root_of_libm(ldexp(1.0, power)));
        CHECK(has_the_root_of_libm(nextafter(ldexp(1.0, power), 0.0)));
    }
}

static double awkward(int shape, double time)
{
    const double x = time - 1234.5678;

    if (shape == 0) {
        return (x < 0.0) ? -1.0 : 1.0;
    }
    return (shape == 1) ? ((x < 0.0) ? (1e-3 * x) : x) : expm1(x / 200.0);
}

static void roots_end_within_their_bound_whatever_the_shape(void)
{
    for (int shape = 0; shape < 3; shape++) {
        ecl_root root;
        int trials = 1;
        ecl_root_begin(&root, &(ecl_trial){0.0, awkward(shape, 0.0)},
                       &(ecl_trial){3600.0, awkward(shape, 3600.0)});
        while (!ecl_root_update(&root, awkward(shape, root.next))) {
            trials++;
        }
        CHECK(trials <= 38);
        CHECK_NEAR(root.next, 1234.5678, 1e-4);
    }
}

void run_tests(void)
{
    sine_and_cosine_match_libm();
    arctangent_matches_libm();
    exponential_matches_libm();
    the_integer_square_root_is_correctly_rounded();
    roots_end_within_their_bound_whatever_the_shape();
}
