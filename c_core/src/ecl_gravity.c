#include "ecl_gravity.h"

#include "ecl_constants.h"
#include "ecl_table.h"

/* Nodes of the step in which an impact happens lie underground, and could meet the centre. */
#define ECL_NEAREST_SQUARED 250000.0

/* No figure of a real field is further than this fraction from the point mass's. */
#define PLAUSIBLE 0.01

typedef struct {
    double real;
    double imaginary;
} complex_number;

/* Sums over the degrees of one order; each is the coefficient of a power of (x + iy) / r. */
typedef struct {
    complex_number potential;
    complex_number polar;  /* its derivative by z / r */
    complex_number radial; /* and its share of the derivative by r */
} harmonic_sums;

static bool is_near(double value, double nominal)
{
    return ecl_abs(value - nominal) < (PLAUSIBLE * nominal);
}

ecl_status ecl_gravity_init(ecl_gravity *gravity, const ecl_request *request)
{
    ecl_open_table *field = &gravity->field;

    gravity->gm = ecl_body_gm(request->centre);
    if (request->motion != ECL_MOTION_FULL) {
        return ECL_OK;
    }
    ecl_status status = ecl_table_open(request->gravity, ECL_TABLE_GRAVITY, field);
    if (status == ECL_OK) {
        status = ecl_table_verify(field, 0u);
    }
    if (status != ECL_OK) {
        return status;
    }
    const double radius = field->parameter[1];
    const double c20 = ecl_table_value(field->records, 0u);
    if ((field->body != (uint32_t)request->centre) || !is_near(field->parameter[0], gravity->gm) ||
        !is_near(radius, ecl_body_radius(request->centre)) || (ecl_abs(c20) > PLAUSIBLE)) {
        return ECL_ERROR_TABLE_CONTENT;
    }
    gravity->gm = field->parameter[0];
    gravity->oblateness = 1.5 * c20 * radius * radius;
    return ECL_OK;
}

double ecl_point_mass(double gm, const double offset[3])
{
    const double distance2 = ecl_max(ecl_dot(offset, offset), ECL_NEAREST_SQUARED);
    return -gm / (distance2 * sqrt(distance2));
}

void ecl_gravity_main(const ecl_gravity *gravity, const double pole[3], const double position[3],
                      double acceleration[3])
{
    const double inverse2 = 1.0 / ecl_max(ecl_dot(position, position), ECL_NEAREST_SQUARED);
    const double central = gravity->gm * inverse2 * sqrt(inverse2);
    const double bulge = gravity->oblateness * inverse2;
    const double height = ecl_dot(position, pole);

    ecl_scale(acceleration, central * ((bulge * (1.0 - (5.0 * height * height * inverse2))) - 1.0),
              position);
    ecl_add_scaled(acceleration, acceleration, central * (2.0 * bulge * height), pole);
}

/* One step of Horner's rule in the complex plane. */
static void multiply_add(complex_number *sum, const double direction[3], const complex_number *term)
{
    const double real = (sum->real * direction[0]) - (sum->imaginary * direction[1]);
    const double imaginary = (sum->real * direction[1]) + (sum->imaginary * direction[0]);

    sum->real = real + term->real;
    sum->imaginary = imaginary + term->imaginary;
}

static void add_term(complex_number *sum, double weight, double c, double s)
{
    sum->real += weight * c;
    sum->imaginary -= weight * s;
}

/*
 * legendre[n] is (radius / r)^n times the m-th derivative of the Legendre polynomial of degree n.
 * It comes in for order m + 1, with the diagonal value in legendre[m], and goes out for order m.
 */
static void sum_order(const ecl_open_table *field, uint32_t m, double ratio, double sine_latitude,
                      double legendre[], harmonic_sums *sums)
{
    const double rise = ratio * sine_latitude;
    const double ratio2 = ratio * ratio;
    double value = legendre[m];
    double below = 0.0;
    double slope = 0.0;

    (void)memset(sums, 0, sizeof *sums);
    for (uint32_t n = m; n <= field->degree; n++) {
        if (n > m) {
            const uint32_t odd = (2u * n) - 1u;
            const uint32_t back = (n + m) - 1u;
            const double next = (((double)odd * rise * value) - ((double)back * ratio2 * below)) *
                                ecl_reciprocal[(n - m) - 1u];
            below = value;
            value = next;
            slope = legendre[n];
            legendre[n] = value;
        }
        if ((n > 2u) || ((n == 2u) && (m > 0u))) {
            const uint32_t index = (n * (n + 1u)) + (2u * m) - 6u;
            const uint32_t power = n + 1u;
            const double c = ecl_table_value(field->records, index);
            const double s = ecl_table_value(field->records, index + 1u);
            add_term(&sums->potential, value, c, s);
            add_term(&sums->polar, slope, c, s);
            add_term(&sums->radial, (double)power * value, c, s);
        }
    }
}

/* Pines's form (AIAA Journal 11, 1973): direction cosines, so no trigonometry and no poles. */
bool ecl_gravity_rest(const ecl_gravity *gravity, const double position[3], double acceleration[3])
{
    const ecl_open_table *field = &gravity->field;
    const double inverse = 1.0 / sqrt(ecl_max(ecl_dot(position, position), ECL_NEAREST_SQUARED));
    /* The series diverges underground. */
    const double ratio = ecl_min(field->parameter[1] * inverse, 1.01);
    double legendre[ECL_MAX_DEGREE + 1u];
    double direction[3];
    harmonic_sums total;
    complex_number derivative = {0.0, 0.0};

    (void)memset(&total, 0, sizeof total);
    ecl_scale(direction, inverse, position);
    legendre[0] = 1.0;
    for (uint32_t m = 1u; m <= field->degree; m++) {
        const uint32_t odd = (2u * m) - 1u;
        legendre[m] = (double)odd * ratio * legendre[m - 1u];
    }
    for (uint32_t done = 0u; done <= field->degree; done++) {
        harmonic_sums order;
        sum_order(field, field->degree - done, ratio, direction[2], legendre, &order);
        multiply_add(&derivative, direction, &total.potential);
        multiply_add(&total.potential, direction, &order.potential);
        multiply_add(&total.polar, direction, &order.polar);
        multiply_add(&total.radial, direction, &order.radial);
    }
    double relative[3] = {derivative.real, -derivative.imaginary, total.polar.real};
    ecl_add_scaled(relative, relative, -(total.radial.real + ecl_dot(relative, direction)),
                   direction);
    ecl_scale(acceleration, gravity->gm * inverse * inverse, relative);
    return ecl_dot(relative, relative) < (PLAUSIBLE * PLAUSIBLE);
}
