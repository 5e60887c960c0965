#include "ecl_gravity.h"

#include "ecl_checksum.h"
#include "ecl_constants.h"
#include "ecl_table.h"

/* Nodes of the step in which an impact happens lie underground, and could meet the centre. */
#define ECL_NEAREST_SQUARED 250000.0

/* No figure of a real field is further than this fraction from the point mass's. */
#define PLAUSIBLE 0.01

/* Of the radius to the distance. The series diverges underground. */
#define DEEPEST_RATIO 1.01

#define BUILT_IN_DEGREE 4u
#define BUILT_IN_VALUES 24u
#define BUILT_IN_UNIT 1.0e-12

/* A complex number is an array of its real and imaginary parts, as a term is of its C and S. */
#define PARTS 2u

/* Sums over the degrees of one order; each is the coefficient of a power of (x - iy) / r. */
#define POTENTIAL 0u
#define POLAR 1u  /* its derivative by z / r */
#define RADIAL 2u /* and its share of the derivative by r */
#define SUMS 3u

/* In the order of a table: unnormalised C and S, for n from 2 and m from 0 to n. */
/*@ requires \valid_read(field) && \valid(term + (0 .. PARTS - 1)) && index < 512;
    requires field->records != \null ==> \valid_read(field->records + (0 .. 8 * index + 15));
    requires field->records == \null ==> field->body < ECL_BODIES && index + 1 < BUILT_IN_VALUES;
    assigns term[0 .. PARTS - 1]; */
static void read_term(const ecl_open_table *field, size_t index, double term[PARTS])
{
    /* EGM96 and GRGM900C, scaled to ecl_body_radius. */
    static const int32_t built_in[ECL_BODIES][BUILT_IN_VALUES] = {
        {-1082626446, 0,       -241,   1543,    1574460, -903804, 2532656, 0,
         2192638,     268425,  308989, -211438, 100549,  197222,  1619621, 0,
         -508799,     -449145, 78418,  148178,  59210,   -12008,  -3984,   6526},
        {-203369044, 0,       -252,     1387,     22397002, 70,      -8468168, 0,
         28510230,   5897695, 4845523,  1667882,  1713495,  -247651, 9717781,  0,
         -5712759,   1581107, -1593425, -1517482, -80786,   -804602, -127096,  83078}};

    /*@ loop invariant part <= PARTS;
        loop assigns part, term[0 .. PARTS - 1];
        loop variant PARTS - part; */
    for (uint32_t part = 0u; part < PARTS; part++) {
        term[part] = (field->records != NULL)
                         ? ecl_table_value(&field->records[index * sizeof(double)], part)
                         : ((double)built_in[field->body][index + part] * BUILT_IN_UNIT);
    }
}

/*@ requires is_open(field) && field->kind == ECL_TABLE_GRAVITY && field->body < ECL_BODIES;
    assigns \nothing; */
bool ecl_is_possible_field(const ecl_open_table *field)
{
    const ecl_body body = (ecl_body)field->body;
    const double nominal[2] = {ecl_body_gm(body), ecl_body_radius(body)};
    uint32_t index = 0u;

    /*@ loop invariant k <= 2;
        loop assigns k;
        loop variant 2 - k; */
    for (uint32_t k = 0u; k < 2u; k++) {
        if (ecl_abs(field->parameter[k] - nominal[k]) >= (PLAUSIBLE * nominal[k])) {
            return false;
        }
    }
    /*@ loop invariant 2 <= n <= field->degree + 1 && index == n * (n + 1) - 6;
        loop assigns n, index;
        loop variant field->degree - n; */
    for (uint32_t n = 2u; n <= field->degree; n++) {
        /* (n + m)! / (n - m)!, whose root bounds the Legendre function of a term. */
        double peak2 = 1.0;
        /*@ loop invariant m <= n + 1 && index == n * (n + 1) - 6 + 2 * m;
            loop assigns m, index, peak2;
            loop variant n - m; */
        for (uint32_t m = 0u; m <= n; m++) {
            const uint32_t growth = ((n + m) + 1u) * (n - m);
            double term[3] = {0.0, 0.0, 0.0};
            read_term(field, index, term);
            if ((ecl_dot(term, term) * peak2) > (PLAUSIBLE * PLAUSIBLE)) {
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
    double first[PARTS];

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
    read_term(field, 0u, first);
    gravity->gm = field->parameter[0];
    gravity->oblateness = 1.5 * first[0] * field->parameter[1] * field->parameter[1];
    return ECL_OK;
}

/* A tenth of the cost of the table's own CRC. */
static uint64_t checksum_of_terms(const ecl_open_table *field)
{
    return ecl_checksum(field->records, field->values_per_record * sizeof(double), 0u);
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
        gravity->checksum = checksum_of_terms(field);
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
    const ecl_open_table *field = &gravity->field;

    return ((field->records == NULL) || (checksum_of_terms(field) == gravity->checksum))
               ? ECL_OK
               : choose_field(gravity, ECL_ERROR_TABLE_CHECKSUM);
}

static double squared_distance(const double offset[3])
{
    return ecl_max(ecl_dot(offset, offset), ECL_NEAREST_SQUARED);
}

double ecl_point_mass(double gm, const double offset[3])
{
    const double distance2 = squared_distance(offset);
    /* In this form the division need not wait for the root. */
    return (-gm / (distance2 * distance2)) * ecl_sqrt(distance2);
}

void ecl_add_pull(double gm, const double source[3], const double position[3],
                  double acceleration[3])
{
    double offset[3];

    ecl_subtract(offset, position, source);
    ecl_add_scaled(acceleration, acceleration, ecl_point_mass(gm, offset), offset);
}

void ecl_gravity_main(const ecl_gravity *gravity, const double pole[3], const double position[3],
                      double acceleration[3])
{
    const double inverse2 = 1.0 / squared_distance(position);
    const double central = gravity->gm * inverse2 * ecl_sqrt(inverse2);
    const double bulge = gravity->oblateness * inverse2;
    const double height = ecl_dot(position, pole);

    ecl_scale(acceleration, central * ((bulge * (1.0 - (5.0 * height * height * inverse2))) - 1.0),
              position);
    ecl_add_scaled(acceleration, acceleration, central * (2.0 * bulge * height), pole);
}

/* One step of Horner's rule in the complex plane, in the variable (x - iy) / r. */
static void multiply_add(double sum[PARTS], const double direction[3], const double term[PARTS])
{
    const double across[PARTS] = {direction[1], -direction[1]};
    const double swapped[PARTS] = {sum[1], sum[0]};

    for (uint32_t part = 0u; part < PARTS; part++) {
        sum[part] = (sum[part] * direction[0]) + (swapped[part] * across[part]) + term[part];
    }
}

/*
 * legendre[n] is (radius / r)^n times the m-th derivative of the Legendre polynomial of degree n.
 * It comes in for order m + 1, with the diagonal value in legendre[m], and goes out for order m.
 * This recurrence loses digits at high degrees, but by 20 no more than 8, of terms that are tiny.
 */
static void sum_order(const ecl_open_table *field, size_t m, double ratio, double sine_latitude,
                      double legendre[], double sums[SUMS][PARTS])
{
    const size_t degree = field->degree;
    const size_t lowest = (m >= 2u) ? m : (3u - m);
    const double diagonal = legendre[m];
    size_t index = (degree * (degree + 1u)) + (2u * m) - 6u;

    legendre[m] = 0.0;
    (void)memset(sums, 0, SUMS * sizeof *sums);
    for (size_t n = degree; n >= lowest; n--) {
        const double slope = legendre[n];
        const double value = (n > m) ? (((sine_latitude * slope) - (ratio * legendre[n - 1u])) *
                                        ecl_reciprocal[(n - m) - 1u])
                                     : diagonal;
        double term[PARTS];

        legendre[n] = value;
        read_term(field, index, term);
        for (uint32_t part = 0u; part < PARTS; part++) {
            sums[POTENTIAL][part] += value * term[part];
            sums[POLAR][part] += slope * term[part];
            sums[RADIAL][part] += sums[POTENTIAL][part];
        }
        index -= 2u * n;
    }
    /* The running sum has taken degree n's term n - lowest + 1 times, of n + 1. */
    for (uint32_t part = 0u; part < PARTS; part++) {
        sums[RADIAL][part] += (double)(uint32_t)lowest * sums[POTENTIAL][part];
    }
}

/* Pines's form (AIAA Journal 11, 1973): direction cosines, so no trigonometry and no poles. */
bool ecl_gravity_rest(const ecl_gravity *gravity, const double position[3], double acceleration[3])
{
    const ecl_open_table *field = &gravity->field;
    const double inverse = 1.0 / ecl_sqrt(squared_distance(position));
    const double ratio = ecl_min(field->parameter[1] * inverse, DEEPEST_RATIO);
    double legendre[ECL_MAX_DEGREE + 1u];
    double direction[3];
    double total[SUMS][PARTS];
    double relative[3] = {0.0, 0.0, 0.0}; /* the gradient, as a share of the point mass's pull */

    (void)memset(total, 0, sizeof total);
    ecl_scale(direction, inverse, position);
    legendre[0] = 1.0;
    for (uint32_t m = 1u; m <= field->degree; m++) {
        const uint32_t odd = (2u * m) - 1u;
        legendre[m] = (double)odd * ratio * legendre[m - 1u];
    }
    for (uint32_t done = 0u; done <= field->degree; done++) {
        double order[SUMS][PARTS];
        sum_order(field, field->degree - done, ratio, direction[2], legendre, order);
        multiply_add(relative, direction, total[POTENTIAL]);
        for (uint32_t k = 0u; k < SUMS; k++) {
            multiply_add(total[k], direction, order[k]);
        }
    }
    relative[2] = total[POLAR][0];
    ecl_add_scaled(relative, relative, -(total[RADIAL][0] + ecl_dot(relative, direction)),
                   direction);
    ecl_scale(acceleration, gravity->gm * inverse * inverse, relative);
    return ecl_dot(relative, relative) < (PLAUSIBLE * PLAUSIBLE);
}
