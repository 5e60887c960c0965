/* The state at a time, from the constants that ecl_sgp4_init has fixed. */
#include "../src/ecl_constants.h"
#include "../src/ecl_math.h"
#include "ecl_limits.h"
#include "ecl_sgp4.h"

/* 2006: the limits on Kepler's equation, the eccentricity, and the divisor 1 + theta. */
#define KEPLER_ITERATIONS 10u
#define KEPLER_TOLERANCE 1.0e-12
#define KEPLER_LONGEST_STEP 0.95
#define LEAST_ECCENTRICITY 1.0e-6
#define LOST_ECCENTRICITY (-0.001)
#define NEARLY_RETROGRADE 1.5e-12

/* Less than any period, so that the estimated time of the last perigee never moves back. */
#define SHORT_TURN 75.0

/* Limits that keep every root, division and sine safe. No orbit that is aloft comes near them. */
#define MIN_AXIS 0.9
#define MAX_AXIS 10.0
#define MAX_ECCENTRICITY 0.95

#define KM_PER_S (RADIUS_KM / MINUTE)

typedef struct {
    double a;
    double e;
    double omega;
    double node;
    double m; /* IL - omega - Omega */
} mean_elements;

/* In the plane of the orbit, before or after the short-period terms. */
typedef struct {
    double r;
    double u;
    double r_dot;
    double r_f_dot;
} polar_state;

/* The ellipse that has the long-period terms. */
typedef struct {
    double a;
    double a_xn;
    double a_yn;
    double beta_l; /* sqrt(1 - e_L^2) */
    double p_l;
} ellipse;

/* Zero once drag has used it all up. The report's own square would grow again from there. */
static double a_at(const ecl_sgp4 *model, double t)
{
    const double loss = t * (model->c1 + (t * (model->d2 + (t * (model->d3 + (t * model->d4))))));
    const double root = ecl_max(1.0 - loss, 0.0);

    return model->a0 * root * root;
}

/* e without its term in sin M_p, about which it swings by B* C5 in each turn. */
static double middle_e_at(const ecl_sgp4 *model, double t)
{
    return model->elements.eccentricity - (model->bstar_c4 * t) + (model->bstar_c5 * model->sin_m0);
}

static bool is_perigee_clear(const ecl_sgp4 *model, double t)
{
    const double greatest_e = middle_e_at(model, t) + ecl_abs(model->bstar_c5);

    return (a_at(model, t) * (1.0 - ecl_max(greatest_e, 0.0))) >= LOWEST_PERIGEE;
}

/*
 * Not in the report, whose orbits can rise again from under the ground. The mean perigee has no dip
 * between two times, so the epoch and the last perigee that was passed speak for all those between.
 */
static bool has_come_down(const ecl_sgp4 *model, double t, double m)
{
    const double turns = m / ECL_TURN;
    const int32_t whole = (int32_t)turns;
    const double since_perigee = (turns - (double)whole) * SHORT_TURN;
    const bool has_passed_perigee =
        (turns < 0.0) || (whole > 0) || (ecl_abs(t) > DEEP_SPACE_PERIOD);

    return has_passed_perigee &&
           !(is_perigee_clear(model, 0.0) && is_perigee_clear(model, t - since_perigee));
}

/* The secular effects of drag and gravity. With ECL_OK, every number is within its limit. */
static ecl_status find_mean_elements(const ecl_sgp4 *model, double t, mean_elements *mean)
{
    const ecl_elements *epoch = &model->elements;
    const double m_df = (DEGREE * epoch->mean_anomaly) + (model->m_dot * t);
    const double omega_df = (DEGREE * epoch->argument) + (model->omega_dot * t);
    const double node_df = (DEGREE * epoch->node) + (model->node_dot * t);
    const double delta_omega = model->delta_omega_t * t;
    const double delta_m =
        model->delta_m_factor * (ecl_drag_cube(model->eta, m_df) - model->drag_cube0);
    const double m_p = m_df + delta_omega + delta_m;
    const double e = epoch->eccentricity - (model->bstar_c4 * t) -
                     (model->bstar_c5 * (ecl_sine_of(m_p) - model->sin_m0));
    const double drag_in_l =
        t * t * (model->l_t2 + (t * (model->l_t3 + (t * (model->l_t4 + (t * model->l_t5))))));
    /* Anywhere on the way, since e itself would be out of range for only a part of each turn. */
    const double least_e =
        ecl_min(middle_e_at(model, 0.0), middle_e_at(model, t)) - ecl_abs(model->bstar_c5);

    mean->omega = omega_df - delta_omega - delta_m;
    mean->node = node_df + (model->node_t2 * t * t);
    mean->e = ecl_max(e, LEAST_ECCENTRICITY);
    mean->a = a_at(model, t);
    mean->m = m_p + (model->n0 * drag_in_l);
    if (!((mean->a >= MIN_AXIS) && (least_e >= LOST_ECCENTRICITY) && (e <= MAX_ECCENTRICITY))) {
        return ECL_ERROR_DECAYED;
    }
    const double angles =
        ecl_abs(m_df) + ecl_abs(mean->node) + ecl_abs(mean->omega) + ecl_abs(mean->m);
    if (!((mean->a <= MAX_AXIS) && (angles <= MAX_ANGLE))) {
        return ECL_ERROR_OUT_OF_RANGE;
    }
    return has_come_down(model, t, mean->m) ? ECL_ERROR_DECAYED : ECL_OK;
}

/* Returns U, which is IL_T - Omega. */
static double add_long_period_terms(const mean_elements *mean, double sin_i0, double theta,
                                    ellipse *orbit)
{
    const double beta2 = 1.0 - (mean->e * mean->e);
    double sin_omega;
    double cos_omega;

    ecl_sincos(mean->omega, &sin_omega, &cos_omega);
    const double a_ynl = (A30 * sin_i0) / (4.0 * K2 * mean->a * beta2);
    orbit->a = mean->a;
    orbit->a_xn = mean->e * cos_omega;
    orbit->a_yn = (mean->e * sin_omega) + a_ynl;

    const double e_l2 = (orbit->a_xn * orbit->a_xn) + (orbit->a_yn * orbit->a_yn);
    orbit->beta_l = ecl_sqrt(1.0 - e_l2);
    orbit->p_l = mean->a * (1.0 - e_l2);

    /* The report's first factor, A30 sin i0 / (8 k2 a beta^2), is half of a_yNL. */
    const double l_l = (0.5 * a_ynl * orbit->a_xn * (3.0 + (5.0 * theta))) /
                       ecl_max(1.0 + theta, NEARLY_RETROGRADE);
    return mean->m + mean->omega + l_l;
}

/* The unknown is (E + omega) - U, which keeps its digits when U is many turns. */
static void solve_keplers_equation(const ellipse *orbit, double big_u, polar_state *polar)
{
    double ahead = 0.0;
    double sine; /* of E + omega */
    double cosine;
    double e_sin_e = 0.0;
    double e_cos_e = 0.0;

    for (uint32_t k = 0u; k < KEPLER_ITERATIONS; k++) {
        ecl_sincos(big_u + ahead, &sine, &cosine);
        e_cos_e = (orbit->a_xn * cosine) + (orbit->a_yn * sine);
        e_sin_e = (orbit->a_xn * sine) - (orbit->a_yn * cosine);
        const double step = ecl_clamp((e_sin_e - ahead) / (1.0 - e_cos_e), -KEPLER_LONGEST_STEP,
                                      KEPLER_LONGEST_STEP);
        if (ecl_abs(step) < KEPLER_TOLERANCE) {
            break;
        }
        ahead += step;
    }
    polar->r = orbit->a * (1.0 - e_cos_e);
    const double speed = (KE * ecl_sqrt(orbit->a)) / polar->r;
    polar->r_dot = speed * e_sin_e;
    polar->r_f_dot = speed * orbit->beta_l; /* k_e sqrt(p_L) / r */

    /* sin u and cos u share the factor a / r, which the arctangent does not need. */
    const double skew = e_sin_e / (1.0 + orbit->beta_l);
    polar->u = ecl_atan2(sine - orbit->a_yn - (orbit->a_xn * skew),
                         cosine - orbit->a_xn + (orbit->a_yn * skew));
}

/* Gives the osculating quantities, which have the subscript k in the report. */
static void add_short_period_terms(const ellipse *orbit, double sin_i0, double theta,
                                   polar_state *polar, double *node, double *inclination)
{
    const double theta2 = theta * theta;
    const double n = KE / (orbit->a * ecl_sqrt(orbit->a));
    const double k2_over_p = K2 / orbit->p_l;
    const double k2_over_p2 = k2_over_p / orbit->p_l;
    double sin_2u;
    double cos_2u;

    ecl_sincos(2.0 * polar->u, &sin_2u, &cos_2u);
    const double delta_r = (1.0 / 2.0) * k2_over_p * (1.0 - theta2) * cos_2u;
    const double delta_u = (-1.0 / 4.0) * k2_over_p2 * ((7.0 * theta2) - 1.0) * sin_2u;
    const double delta_node = (3.0 / 2.0) * k2_over_p2 * theta * sin_2u;
    const double delta_i = (3.0 / 2.0) * k2_over_p2 * theta * sin_i0 * cos_2u;
    const double delta_r_dot = -k2_over_p * n * (1.0 - theta2) * sin_2u;
    const double delta_r_f_dot =
        k2_over_p * n * (((1.0 - theta2) * cos_2u) - ((3.0 / 2.0) * (1.0 - (3.0 * theta2))));

    polar->r *= 1.0 - ((3.0 / 2.0) * k2_over_p2 * orbit->beta_l * ((3.0 * theta2) - 1.0));
    polar->r += delta_r;
    polar->u += delta_u;
    *node += delta_node;
    *inclination += delta_i;
    polar->r_dot += delta_r_dot;
    polar->r_f_dot += delta_r_f_dot;
}

/* From the unit vectors U, which is radial, and V, which is transverse. */
static void orient(const polar_state *polar, double node, double inclination, ecl_state *state)
{
    double sin_node;
    double cos_node;
    double sin_i;
    double cos_i;
    double sin_u;
    double cos_u;

    ecl_sincos(node, &sin_node, &cos_node);
    ecl_sincos(inclination, &sin_i, &cos_i);
    ecl_sincos(polar->u, &sin_u, &cos_u);
    const double big_m[3] = {-sin_node * cos_i, cos_node * cos_i, sin_i};
    const double big_n[3] = {cos_node, sin_node, 0.0};

    for (uint32_t axis = 0u; axis < 3u; axis++) {
        const double big_u = (big_m[axis] * sin_u) + (big_n[axis] * cos_u);
        const double big_v = (big_m[axis] * cos_u) - (big_n[axis] * sin_u);
        state->position[axis] = RADIUS_KM * polar->r * big_u;
        state->velocity[axis] = KM_PER_S * ((polar->r_dot * big_u) + (polar->r_f_dot * big_v));
    }
}

static ecl_status find_state(const mean_elements *mean, double i0, ecl_state *state)
{
    double node = mean->node;
    double inclination = i0;
    double sin_i0;
    double theta;
    ellipse orbit;
    polar_state polar;

    ecl_sincos(i0, &sin_i0, &theta);
    const double big_u = add_long_period_terms(mean, sin_i0, theta, &orbit);
    solve_keplers_equation(&orbit, big_u, &polar);
    add_short_period_terms(&orbit, sin_i0, theta, &polar, &node, &inclination);
    if (polar.r < 1.0) {
        return ECL_ERROR_DECAYED;
    }
    orient(&polar, node, inclination, state);
    return ECL_OK;
}

ecl_status ecl_sgp4_state(const ecl_sgp4 *model, double time, ecl_state *state)
{
    mean_elements mean;

    if ((model == NULL) || (state == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    if (ecl_check_elements(&model->elements) != ECL_OK) {
        return ECL_ERROR_ELEMENTS;
    }
    ecl_status status = ecl_check_number(time, -ECL_MAX_TIME, ECL_MAX_TIME);
    if (status == ECL_OK) {
        status = find_mean_elements(model, (time - model->elements.epoch) / MINUTE, &mean);
    }
    if (status == ECL_OK) {
        status = find_state(&mean, DEGREE * model->elements.inclination, state);
    }
    if (status == ECL_OK) {
        state->time = time;
    }
    return status;
}
