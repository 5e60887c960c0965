/* The constants that are fixed at the epoch. */
#include "ecl_sgp4.h"

#include "../src/ecl_constants.h"
#include "../src/ecl_math.h"
#include "ecl_limits.h"

#define ELEMENT_NUMBERS 8u
#define MINUTES_IN_DAY 1440.0

/* From this guess, Newton's cube root reaches the last bit for 5.9 to 20.1 turns in a day. */
#define ROOT_GUESS 1.2
#define ROOT_ITERATIONS 6u

/* With fewer turns in a day an orbit is surely of deep space, */
#define FEWEST_TURNS 6.0
/* and with more turns than that, this eccentricity puts its perigee under the ground. */
#define GROUNDED_ECCENTRICITY 0.6

/* The density function's q0, and its s, which is lowered under a perigee of 156 km. */
#define Q0 (1.0 + (120.0 * KM))
#define S_UNDER_PERIGEE (78.0 * KM)
#define USUAL_S (1.0 + S_UNDER_PERIGEE)
#define LOWEST_S (1.0 + (20.0 * KM))

/* Under this perigee the equations are truncated: the terms after C1 and C4 are dropped. */
#define TRUNCATING_PERIGEE (1.0 + (220.0 * KM))

/* 2006: the terms that divide by the eccentricity are dropped under this. */
#define NEARLY_CIRCULAR 1.0e-4

/* The symbols that several constants share. */
typedef struct {
    double e0;
    double omega0;
    double sin_i0;
    double theta; /* cos i0 */
    double theta2;
    double beta0;
    double beta0_2;
    double perigee;
    double s;
    double xi;
    double density;      /* (q0 - s)^4 xi^4 */
    double psi2;         /* 1 - eta^2 */
    double peak_density; /* (q0 - s)^4 xi^4 (1 - eta^2)^(-7/2) */
} epoch_symbols;

double ecl_sine_of(double angle)
{
    double sine;
    double cosine;

    ecl_sincos(ecl_clamp(angle, -MAX_ANGLE, MAX_ANGLE), &sine, &cosine);
    return sine;
}

static double cosine_of(double angle)
{
    return ecl_sine_of(angle + (0.5 * ECL_PI));
}

double ecl_drag_cube(double eta, double m)
{
    const double base = 1.0 + (eta * cosine_of(m));

    return base * base * base;
}

ecl_status ecl_check_elements(const ecl_elements *elements)
{
    static const ecl_range range[ELEMENT_NUMBERS] = {{-ECL_MAX_TIME, ECL_MAX_TIME}, /* epoch */
                                                     {1.0e-8, 20.0},   /* mean motion */
                                                     {0.0, 0.9999999}, /* eccentricity */
                                                     {0.0, 180.0},     /* inclination */
                                                     {0.0, 360.0},     /* node */
                                                     {0.0, 360.0},     /* argument of perigee */
                                                     {0.0, 360.0},     /* mean anomaly */
                                                     {-100.0, 100.0}}; /* B* */
    const double given[ELEMENT_NUMBERS] = {
        elements->epoch, elements->mean_motion, elements->eccentricity, elements->inclination,
        elements->node,  elements->argument,    elements->mean_anomaly, elements->bstar};

    return ecl_check_each(given, range, ELEMENT_NUMBERS);
}

/* (k_e / n)^(2/3) */
static double semi_major_axis(double n)
{
    const double cube = KE / n;
    double root = ROOT_GUESS;

    for (uint32_t k = 0u; k < ROOT_ITERATIONS; k++) {
        root = (root + root + (cube / (root * root))) * (1.0 / 3.0);
    }
    return root * root;
}

/* delta_1 from a_1, and delta_0 from a_0. */
static double delta_of(double a, const epoch_symbols *at)
{
    return ((3.0 / 2.0) * K2 * ((3.0 * at->theta2) - 1.0)) / (a * a * at->beta0_2 * at->beta0);
}

/* Brouwer's mean motion and semi-major axis, from Kozai's mean motion, which a TLE gives. */
static void recover_original_elements(ecl_sgp4 *model, const epoch_symbols *at)
{
    const double n_kozai = model->elements.mean_motion * (ECL_TURN / MINUTES_IN_DAY);
    const double a1 = semi_major_axis(n_kozai);
    const double delta1 = delta_of(a1, at);
    const double a0 = a1 * (1.0 - ((1.0 / 3.0) * delta1) - (delta1 * delta1) -
                            ((134.0 / 81.0) * delta1 * delta1 * delta1));

    model->n0 = n_kozai / (1.0 + delta_of(a0, at));
    model->a0 = semi_major_axis(model->n0); /* 2006: in place of a0 / (1 - delta_0) */
}

static void set_density_function(ecl_sgp4 *model, epoch_symbols *at)
{
    at->s = ecl_clamp(at->perigee - S_UNDER_PERIGEE, LOWEST_S, USUAL_S);
    at->xi = 1.0 / (model->a0 - at->s);
    model->eta = model->a0 * at->e0 * at->xi;

    const double root = (Q0 - at->s) * at->xi;
    at->density = (root * root) * (root * root);
    /* A perigee under s makes this negative, and one on s makes it zero. */
    at->psi2 = ecl_max(ecl_abs(1.0 - (model->eta * model->eta)), DBL_EPSILON);
    at->peak_density = at->density / (at->psi2 * at->psi2 * at->psi2 * ecl_sqrt(at->psi2));
}

static double c2_of(const ecl_sgp4 *model, const epoch_symbols *at)
{
    const double e0 = at->e0;
    const double eta = model->eta;
    const double eta2 = eta * eta;
    const double spherical =
        model->a0 * (1.0 + ((3.0 / 2.0) * eta2) + (4.0 * e0 * eta) + (e0 * eta * eta2));
    const double oblate = (((3.0 / 2.0) * K2 * at->xi) / at->psi2) *
                          ((-1.0 / 2.0) + ((3.0 / 2.0) * at->theta2)) *
                          (8.0 + (24.0 * eta2) + (3.0 * eta2 * eta2));

    return at->peak_density * model->n0 * (spherical + oblate);
}

static double c3_of(const ecl_sgp4 *model, const epoch_symbols *at)
{
    return (at->density * at->xi * A30 * model->n0 * at->sin_i0) / (K2 * at->e0);
}

static double c4_of(const ecl_sgp4 *model, const epoch_symbols *at)
{
    const double e0 = at->e0;
    const double eta = model->eta;
    const double eta2 = eta * eta;
    const double eta3 = eta * eta2;
    const double spherical = (2.0 * eta * (1.0 + (e0 * eta))) + (0.5 * e0) + (0.5 * eta3);
    const double steady = 3.0 * (1.0 - (3.0 * at->theta2)) *
                          (1.0 + ((3.0 / 2.0) * eta2) - (2.0 * e0 * eta) - (0.5 * e0 * eta3));
    const double periodic = (3.0 / 4.0) * (1.0 - at->theta2) *
                            ((2.0 * eta2) - (e0 * eta) - (e0 * eta3)) * cosine_of(2.0 * at->omega0);
    const double oblate = ((2.0 * K2 * at->xi) / (model->a0 * at->psi2)) * (steady + periodic);

    return 2.0 * model->n0 * at->peak_density * model->a0 * at->beta0_2 * (spherical - oblate);
}

static double c5_of(const ecl_sgp4 *model, const epoch_symbols *at)
{
    const double eta = model->eta;

    return 2.0 * at->peak_density * model->a0 * at->beta0_2 *
           (1.0 + ((11.0 / 4.0) * eta * (eta + at->e0)) + (at->e0 * eta * eta * eta));
}

static void set_d2_to_d4(ecl_sgp4 *model, const epoch_symbols *at)
{
    const double a0 = model->a0;
    const double xi = at->xi;
    const double c1 = model->c1;
    const double c1_2 = c1 * c1;

    model->d2 = 4.0 * a0 * xi * c1_2;
    model->d3 = (4.0 / 3.0) * a0 * (xi * xi) * ((17.0 * a0) + at->s) * (c1_2 * c1);
    /* The factor a0 is squared, as it is in the code of 2006. */
    model->d4 =
        (2.0 / 3.0) * (a0 * a0) * (xi * xi * xi) * ((221.0 * a0) + (31.0 * at->s)) * (c1_2 * c1_2);
}

/* The factors on t in M_DF, omega_DF and Omega_DF, and that on t^2 in Omega. */
static void set_secular_rates(ecl_sgp4 *model, const epoch_symbols *at)
{
    const double theta = at->theta;
    const double theta2 = at->theta2;
    const double theta4 = theta2 * theta2;
    const double p2 = (model->a0 * at->beta0_2) * (model->a0 * at->beta0_2);
    const double k2_term = K2 / p2;             /* k2 / (a0^2 beta0^4) */
    const double k2_2_term = k2_term * k2_term; /* k2^2 / (a0^4 beta0^8) */
    const double k4_term = K4 / (p2 * p2);      /* k4 / (a0^4 beta0^8) */

    model->m_dot =
        model->n0 *
        (1.0 + ((3.0 / 2.0) * k2_term * at->beta0 * (-1.0 + (3.0 * theta2))) +
         ((3.0 / 16.0) * k2_2_term * at->beta0 * (13.0 - (78.0 * theta2) + (137.0 * theta4))));
    model->omega_dot =
        model->n0 * (((-3.0 / 2.0) * k2_term * (1.0 - (5.0 * theta2))) +
                     ((3.0 / 16.0) * k2_2_term * (7.0 - (114.0 * theta2) + (395.0 * theta4))) +
                     ((5.0 / 4.0) * k4_term * (3.0 - (36.0 * theta2) + (49.0 * theta4))));
    model->node_dot =
        model->n0 * ((-3.0 * k2_term * theta) +
                     ((3.0 / 2.0) * k2_2_term * ((4.0 * theta) - (19.0 * theta * theta2))) +
                     ((5.0 / 2.0) * k4_term * theta * (3.0 - (7.0 * theta2))));
    model->node_t2 = (-21.0 / 2.0) * model->n0 * k2_term * at->beta0_2 * theta * model->c1;
}

/* The factors on t^3 to t^5 in IL. */
static void set_higher_longitude_terms(ecl_sgp4 *model)
{
    const double c1 = model->c1;
    const double c1_2 = c1 * c1;
    const double d2 = model->d2;
    const double d3 = model->d3;

    model->l_t3 = d2 + (2.0 * c1_2);
    model->l_t4 = (1.0 / 4.0) * ((3.0 * d3) + (12.0 * c1 * d2) + (10.0 * c1 * c1_2));
    model->l_t5 = (1.0 / 5.0) * ((3.0 * model->d4) + (12.0 * c1 * d3) + (6.0 * d2 * d2) +
                                 (30.0 * c1_2 * d2) + (15.0 * c1_2 * c1_2));
}

/* All that a low perigee leaves at zero. */
static void set_untruncated_terms(ecl_sgp4 *model, const epoch_symbols *at)
{
    const double bstar = model->elements.bstar;
    const double m0 = DEGREE * model->elements.mean_anomaly;

    model->bstar_c5 = bstar * c5_of(model, at);
    model->sin_m0 = ecl_sine_of(m0);
    set_d2_to_d4(model, at);
    set_higher_longitude_terms(model);
    if (at->e0 > NEARLY_CIRCULAR) {
        model->delta_omega_t = bstar * c3_of(model, at) * cosine_of(at->omega0);
        model->delta_m_factor = ((-2.0 / 3.0) * at->density * bstar) / (at->e0 * model->eta);
        model->drag_cube0 = ecl_drag_cube(model->eta, m0);
    }
}

static void set_constants(ecl_sgp4 *model, epoch_symbols *at)
{
    set_density_function(model, at);
    model->c1 = model->elements.bstar * c2_of(model, at);
    model->bstar_c4 = model->elements.bstar * c4_of(model, at);
    model->l_t2 = (3.0 / 2.0) * model->c1;
    model->drag_lag = model->l_t2 / MINUTE;
    set_secular_rates(model, at);
    if (at->perigee >= TRUNCATING_PERIGEE) {
        set_untruncated_terms(model, at);
    }
}

static ecl_status fill_model(ecl_sgp4 *model)
{
    const ecl_elements *elements = &model->elements;
    epoch_symbols at;

    /* Plain cases come first, since the recovery of the mean motion does not hold for them. */
    if (elements->mean_motion < FEWEST_TURNS) {
        return ECL_ERROR_DEEP_SPACE;
    }
    if (elements->eccentricity > GROUNDED_ECCENTRICITY) {
        return ECL_ERROR_DECAYED;
    }
    at.e0 = elements->eccentricity;
    at.omega0 = DEGREE * elements->argument;
    ecl_sincos(DEGREE * elements->inclination, &at.sin_i0, &at.theta);
    at.theta2 = at.theta * at.theta;
    at.beta0_2 = 1.0 - (at.e0 * at.e0);
    at.beta0 = ecl_sqrt(at.beta0_2);
    recover_original_elements(model, &at);
    at.perigee = model->a0 * (1.0 - at.e0);
    if (model->n0 <= (ECL_TURN / DEEP_SPACE_PERIOD)) {
        return ECL_ERROR_DEEP_SPACE;
    }
    if (model->a0 < LOWEST_PERIGEE) {
        return ECL_ERROR_DECAYED;
    }
    set_constants(model, &at);
    return ECL_OK;
}

ecl_status ecl_sgp4_init(ecl_sgp4 *model, const ecl_elements *elements)
{
    ecl_sgp4 draft;

    if ((model == NULL) || (elements == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    (void)memset(&draft, 0, sizeof draft);
    draft.elements = *elements;
    ecl_status status = ecl_check_elements(elements);
    if (status == ECL_OK) {
        status = fill_model(&draft);
    }
    if (status == ECL_OK) {
        *model = draft;
    }
    return status;
}
