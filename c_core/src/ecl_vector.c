/* Not inline, which saves flash. Link-time optimisation inlines them where speed matters more. */
#include "ecl_math.h"

/* Clears the sign bit: a comparison would be a library call without a floating-point unit. */
/*@ assigns \nothing; */
double ecl_abs(double x)
{
    uint64_t bits;
    double magnitude;
    (void)memcpy(&bits, &x, sizeof bits);
    bits &= UINT64_MAX >> 1u;
    (void)memcpy(&magnitude, &bits, sizeof magnitude);
    return magnitude;
}

double ecl_min(double a, double b)
{
    return (a < b) ? a : b;
}

/*@ assigns \nothing;
    ensures \is_finite(a) && \is_finite(b) ==> \is_finite(\result) && \result == \max(a, b); */
double ecl_max(double a, double b)
{
    return (a > b) ? a : b;
}

double ecl_clamp(double x, double low, double high)
{
    return ecl_min(ecl_max(x, low), high);
}

/*@ requires is_vector(a) && is_vector(b);
    assigns \nothing; */
double ecl_dot(const double a[3], const double b[3])
{
    return (a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]);
}

/*@ requires is_vector(a);
    assigns \nothing; */
double ecl_norm(const double a[3])
{
    return ecl_sqrt(ecl_dot(a, a));
}

/*@ requires is_room(out) && is_vector(a);
    assigns out[0 .. 2]; */
void ecl_copy(double out[3], const double a[3])
{
    out[0] = a[0];
    out[1] = a[1];
    out[2] = a[2];
}

/*@ requires is_room(out) && is_vector(a);
    assigns out[0 .. 2]; */
void ecl_scale(double out[3], double factor, const double a[3])
{
    out[0] = factor * a[0];
    out[1] = factor * a[1];
    out[2] = factor * a[2];
}

/*@ requires is_room(out) && is_vector(a) && is_vector(b);
    assigns out[0 .. 2]; */
void ecl_add_scaled(double out[3], const double a[3], double factor, const double b[3])
{
    out[0] = a[0] + (factor * b[0]);
    out[1] = a[1] + (factor * b[1]);
    out[2] = a[2] + (factor * b[2]);
}

/*@ requires is_room(out) && is_vector(a) && is_vector(b);
    assigns out[0 .. 2]; */
void ecl_add(double out[3], const double a[3], const double b[3])
{
    ecl_add_scaled(out, a, 1.0, b);
}

/*@ requires is_room(out) && is_vector(a) && is_vector(b);
    assigns out[0 .. 2]; */
void ecl_subtract(double out[3], const double a[3], const double b[3])
{
    ecl_add_scaled(out, a, -1.0, b);
}

void ecl_cross(double out[3], const double a[3], const double b[3])
{
    for (uint32_t i = 0u; i < 3u; i++) {
        const uint32_t j = (i + 1u) % 3u;
        const uint32_t k = (j + 1u) % 3u;
        out[i] = (a[j] * b[k]) - (a[k] * b[j]);
    }
}
