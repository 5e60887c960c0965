#include "ecl_gravity.h"

#include "ecl_constants.h"
#include "ecl_table.h"

/* Nodes of the step in which an impact happens lie underground, and could meet the centre. */
#define ECL_NEAREST_SQUARED 250000.0

/* No figure of a real field is further than this fraction from the point mass's. */
#define PLAUSIBLE 0.01

#define BUILT_IN_DEGREE 4u
#define BUILT_IN_VALUES 24u
#define BUILT_IN_UNIT 1.0e-12

typedef struct {
    double real;
    double imaginary;
} complex_number;

/* Sums over the degrees of one order; each is the coefficient of a power of (x + iy) / r. */
#define POTENTIAL 0u
#define POLAR 1u  /* its derivative by z / r */
#define RADIAL 2u /* and its share of the derivative by r */
#define SUMS 3u

/* In the order of a table: unnormalised C and S, for n from 2 and m from 0 to n. */
static double coefficient(const ecl_open_table *field, uint32_t index)
{
    /* EGM96 and GRGM900C, scaled to ecl_body_radius. */
    static const int32_t built_in[ECL_BODIES][BUILT_IN_VALUES] = {
        {-1082626446, 0,       -241,   1543,    1574460, -903804, 2532656, 0,
         2192638,     268425,  308989, -211438, 100549,  197222,  1619621, 0,
         -508799,     -449145, 78418,  148178,  59210,   -12008,  -3984,   6526},
        {-203369044, 0,       -252,     1387,     22397002, 70,      -8468168, 0,
         28510230,   5897695, 4845523,  1667882,  1713495,  -247651, 9717781,  0,
         -5712759,   1581107, -1593425, -1517482, -80786,   -804602, -127096,  83078}};

    return (field->records != NULL) ? ecl_table_value(field->records, index)
                                    : ((double)built_in[field->body][index] * BUILT_IN_UNIT);
}

bool ecl_is_possible_field(const ecl_open_table *field)
{
    const ecl_body body = (ecl_body)field->body;
    const double nominal[2] = {ecl_body_gm(body), ecl_body_radius(body)};
    uint32_t index = 0u;

    for (uint32_t k = 0u; k < 2u; k++) {
        if (ecl_abs(field->parameter[k] - nominal[k]) >= (PLAUSIBLE * nominal[k])) {
            return false;
        }
    }
    for (uint32_t n = 2u; n <= field->degree; n++) {
        /* (n + m)! / (n - m)!, whose root bounds the Legendre function of a term. */
        double peak2 = 1.0;
        for (uint32_t m = 0u; m <= n; m++) {
            const uint32_t growth = ((n + m) + 1u) * (n - m);
            const double pair[3] = {coefficient(field, index), coefficient(field, index + 1u), 0.0};
            if ((ecl_dot(pair, pair) * peak2) > (PLAUSIBLE * PLAUSIBLE)) {
                return false;
            }
            peak2 *= (double)growth;
            index += 2u;
        }
    }
    return true;
}

/* Takes up the table; or, after a fault and if that is allowed, the built-in field for good. */
static ecl_status choose_field(ecl_gravity *gravity, ecl_status fault)
{
    ecl_open_table *field = &gravity->field;

    gravity->fault = fault;
    if (fault != ECL_OK) {
        if (!gravity->may_fall_back) {
            return fault;
        }
        field->records = NULL;
        field->body = (uint32_t)gravity->body;
        field->degree = BUILT_IN_DEGREE;
        field->parameter[0] = ecl_body_gm(gravity->body);
        field->parameter[1] = ecl_body_radius(gravity->body);
    }
    gravity->gm = field->parameter[0];
    gravity->oblateness = 1.5 * coefficient(field, 0u) * field->parameter[1] * field->parameter[1];
    return ECL_OK;
}

ecl_status ecl_gravity_init(ecl_gravity *gravity, const ecl_request *request)
{
    ecl_open_table *field = &gravity->field;

    (void)memset(gravity, 0, sizeof *gravity);
    gravity->may_fall_back = !request->require_gravity && !request->require_ephemeris;
    gravity->body = request->centre;
    gravity->gm = ecl_body_gm(request->centre);
    if (request->motion != ECL_MOTION_FULL) {
        return ECL_OK;
    }
    ecl_status status = ecl_table_open(request->gravity, ECL_TABLE_GRAVITY, field);
    if (status == ECL_OK) {
        status = ecl_table_verify(field, 0u);
    }
    if ((status == ECL_OK) &&
        ((field->body != (uint32_t)request->centre) || !ecl_is_possible_field(field))) {
        status = ECL_ERROR_TABLE_CONTENT;
    }
    return choose_field(gravity, status);
}

ecl_status ecl_gravity_verify(ecl_gravity *gravity)
{
    return (gravity->field.records != NULL)
               ? choose_field(gravity, ecl_table_verify(&gravity->field, 0u))
               : ECL_OK;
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

/*
 * legendre[n] is (radius / r)^n times the m-th derivative of the Legendre polynomial of degree n.
 * It comes in for order m + 1, with the diagonal value in legendre[m], and goes out for order m.
 */
static void sum_order(const ecl_open_table *field, uint32_t m, double ratio, double sine_latitude,
                      double legendre[], complex_number sums[SUMS])
{
    const double rise = ratio * sine_latitude;
    const double ratio2 = ratio * ratio;
    double value = legendre[m];
    double below = 0.0;
    double slope = 0.0;

    (void)memset(sums, 0, SUMS * sizeof *sums);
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
            const double c = coefficient(field, index);
            const double s = coefficient(field, index + 1u);
            const double weight[SUMS] = {value, slope, (double)power * value};
            for (uint32_t k = 0u; k < SUMS; k++) {
                sums[k].real += weight[k] * c;
                sums[k].imaginary -= weight[k] * s;
            }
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
    complex_number total[SUMS];
    complex_number derivative = {0.0, 0.0};

    (void)memset(total, 0, sizeof total);
    ecl_scale(direction, inverse, position);
    legendre[0] = 1.0;
    for (uint32_t m = 1u; m <= field->degree; m++) {
        const uint32_t odd = (2u * m) - 1u;
        legendre[m] = (double)odd * ratio * legendre[m - 1u];
    }
    for (uint32_t done = 0u; done <= field->degree; done++) {
        complex_number order[SUMS];
        sum_order(field, field->degree - done, ratio, direction[2], legendre, order);
        multiply_add(&derivative, direction, &total[POTENTIAL]);
        for (uint32_t k = 0u; k < SUMS; k++) {
            multiply_add(&total[k], direction, &order[k]);
        }
    }
    double relative[3] = {derivative.real, -derivative.imaginary, total[POLAR].real};
    ecl_add_scaled(relative, relative, -(total[RADIAL].real + ecl_dot(relative, direction)),
                   direction);
    ecl_scale(acceleration, gravity->gm * inverse * inverse, relative);
    return ecl_dot(relative, relative) < (PLAUSIBLE * PLAUSIBLE);
}
