/* The terms that are fixed at the epoch. */
#include "ecl_sgp4.h"

#include "../src/ecl_constants.h"
#include "../src/ecl_math.h"
#include "ecl_frames.h"
#include "ecl_limits.h"

#define ELEMENT_NUMBERS 8u
#define ROOT_ITERATIONS 6u

/* Limits that are part of SGP4. */
#define SIMPLE_DRAG_PERIGEE (1.0 + (220.0 * KM))
#define NEARLY_CIRCULAR 1.0e-4

/* What the terms at the epoch share. */
typedef struct {
    double sine; /* of the inclination */
    double cosine;
    double cosine2;
    double zonal; /* 3 cosine^2 - 1 */
    double beta2; /* 1 - e^2 */
    double perigee;
} epoch_shape;

/* The density falls as the fourth power of the height over a floor. */
typedef struct {
    double floor_radius; /* s */
    double per_height;   /* xi = 1 / (a - s) */
    double drag;         /* B* (q0 - s)^4 xi^4 */
    double peak_drag;    /* the same over |1 - eta^2|^3.5 */
    double oblateness;   /* J2 xi / |1 - eta^2| */
} air_model;

/* Whole coefficients, from the constant up, take a quarter of the flash of doubles. */
static double quadratic(const int16_t term[3], double x)
{
    double sum = 0.0;

    for (uint32_t k = 3u; k > 0u; k--) {
        sum = (sum * x) + (double)term[k - 1u];
    }
    return sum;
}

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

ecl_status ecl_check_elements(const ecl_elements *elements)
{
    static const double least[ELEMENT_NUMBERS] = {-ECL_MAX_TIME, 1.0e-8, 0.0, 0.0,
                                                  0.0,           0.0,    0.0, -100.0};
    static const double most[ELEMENT_NUMBERS] = {ECL_MAX_TIME, 20.0,  0.9999999, 180.0,
                                                 360.0,        360.0, 360.0,     100.0};
    const double given[ELEMENT_NUMBERS] = {
        elements->epoch, elements->mean_motion, elements->eccentricity, elements->inclination,
        elements->node,  elements->argument,    elements->mean_anomaly, elements->bstar};

    return ecl_check_each(given, least, most, ELEMENT_NUMBERS);
}

/* Kepler's third law. Newton's cube root reaches the last bit for 5.9 to 20.1 turns in a day. */
static double axis_of(double motion)
{
    const double cube = ROOT_GM / motion;
    double root = 1.2;

    for (uint32_t k = 0u; k < ROOT_ITERATIONS; k++) {
        root = (root + root + (cube / (root * root))) * (1.0 / 3.0);
    }
    return root * root;
}

/* Brouwer's mean motion, from Kozai's, which a TLE gives. */
static double recovered_motion(double turns_per_day, const epoch_shape *shape)
{
    static const int16_t in_81sts[3] = {27, 81, 134};
    const double motion = turns_per_day * (TURN / 1440.0);
    const double bulge = ((0.75 * J2) * shape->zonal) / (shape->beta2 * ecl_sqrt(shape->beta2));
    const double first_axis = axis_of(motion);
    const double delta = bulge / (first_axis * first_axis);
    const double axis = first_axis * (1.0 - ((delta / 81.0) * quadratic(in_81sts, delta)));

    return motion / (1.0 + (bulge / (axis * axis)));
}

/* The steady turning that J2 and J4 cause. Returns the part of the node's that is linear in J2. */
static double set_gravity_rates(ecl_sgp4 *model, const epoch_shape *shape)
{
    /* For each angle and each cause, a quadratic in the square of the inclination's cosine. */
    static const int16_t weight[3][3][3] = {
        {{-1, 3, 0}, {13, -78, 137}, {0, 0, 0}},    /* anomaly */
        {{-1, 5, 0}, {7, -114, 395}, {3, -36, 49}}, /* argument */
        {{-2, 0, 0}, {32, -152, 0}, {6, -14, 0}}};  /* node */
    const double parameter = model->axis * shape->beta2;
    const double oblateness = J2 / (parameter * parameter);
    const double by_j2 = 0.75 * oblateness * model->motion;
    const double by_j2_squared = (1.0 / 16.0) * oblateness * by_j2;
    const double by_j4 = ((-10.0 * J4) / (J2 * J2)) * by_j2_squared;
    const double cause[3] = {by_j2, by_j2_squared, by_j4};
    double rate[3] = {0.0, 0.0, 0.0};

    for (uint32_t angle = 0u; angle < 3u; angle++) {
        for (uint32_t k = 0u; k < 3u; k++) {
            rate[angle] += cause[k] * quadratic(weight[angle][k], shape->cosine2);
        }
    }
    model->anomaly[1] = model->motion + (ecl_sqrt(shape->beta2) * rate[0]);
    model->argument[1] = rate[1];
    model->node[1] = shape->cosine * rate[2];
    return -2.0 * shape->cosine * by_j2;
}

static void set_air(ecl_sgp4 *model, const epoch_shape *shape, air_model *air)
{
    air->floor_radius =
        ecl_clamp(shape->perigee - (78.0 * KM), 1.0 + (20.0 * KM), 1.0 + (78.0 * KM));
    air->per_height = 1.0 / (model->axis - air->floor_radius);
    model->eta = model->axis * model->elements.eccentricity * air->per_height;

    const double ratio = ((1.0 + (120.0 * KM)) - air->floor_radius) * air->per_height;
    /* This is zero for a perigee on the floor itself. */
    const double gap = ecl_max(ecl_abs(1.0 - (model->eta * model->eta)), DBL_EPSILON);
    air->drag = model->elements.bstar * (ratio * ratio) * (ratio * ratio);
    air->peak_drag = air->drag / (gap * gap * gap * ecl_sqrt(gap));
    air->oblateness = (J2 * air->per_height) / gap;
}

/* Drag's averages over a turn have the form P(eta^2) + e eta Q(eta^2). */
static double average(const ecl_sgp4 *model, const int16_t p_and_q[2][3])
{
    const double eta2 = model->eta * model->eta;

    return quadratic(p_and_q[0], eta2) +
           (model->eccentricity[0] * model->eta * quadratic(p_and_q[1], eta2));
}

/* C1: the rate at which the root of the axis shrinks. */
static double axis_loss(const ecl_sgp4 *model, const epoch_shape *shape, const air_model *air)
{
    static const int16_t spherical[2][3] = {{8, 12, 0}, {32, 8, 0}};
    static const int16_t oblate[2][3] = {{24, 72, 9}, {0, 0, 0}};

    return 0.125 * air->peak_drag * model->motion *
           ((model->axis * average(model, spherical)) +
            (air->oblateness * shape->zonal * average(model, oblate)));
}

/* B* C4: the same for the eccentricity. */
static double eccentricity_loss(const ecl_sgp4 *model, const epoch_shape *shape,
                                const air_model *air)
{
    static const int16_t with_eta[3] = {8, 2, 0};
    static const int16_t with_e[3] = {2, 8, 0};
    static const int16_t steady[2][3] = {{12, 18, 0}, {-24, -6, 0}};
    static const int16_t turning[2][3] = {{0, -6, 0}, {3, 3, 0}};
    const double eta2 = model->eta * model->eta;
    const double spherical = (model->eta * quadratic(with_eta, eta2)) +
                             (model->eccentricity[0] * quadratic(with_e, eta2));
    const double oblate =
        (shape->zonal * average(model, steady)) +
        (shape->sine * shape->sine * cosine_of(2.0 * model->argument[0]) * average(model, turning));

    return 0.5 * air->peak_drag * model->motion * shape->beta2 *
           ((model->axis * spherical) + (air->oblateness * oblate));
}

/* D2 to D4: the air thickens as the orbit sinks. */
static void set_growing_drag(ecl_sgp4 *model, const air_model *air)
{
    const double a = model->axis;
    const double c1 = model->shrinking[1];
    const double sinking = air->per_height * c1;
    const double d2 = 4.0 * a * sinking * c1;
    const double common = (d2 * sinking) / 3.0;

    model->shrinking[2] = d2;
    model->shrinking[3] = common * ((17.0 * a) + air->floor_radius);
    model->shrinking[4] = common * a * sinking * ((110.5 * a) + (15.5 * air->floor_radius));
}

/*
 * The mean motion goes as (1 - shrinking)^-3, and the lead is the integral of what it gains. The
 * recurrence for a power of a series gives the report's terms, up to that in age^(order + 1).
 */
static void set_lead(ecl_sgp4 *model, uint32_t order)
{
    double motion[5] = {1.0, 0.0, 0.0, 0.0, 0.0};

    for (uint32_t k = 1u; k <= order; k++) {
        const uint32_t next = k + 1u;
        double sum = 0.0;
        for (uint32_t j = 1u; j <= k; j++) {
            const uint32_t weight = k + (2u * j);
            sum += (double)weight * model->shrinking[j] * motion[k - j];
        }
        motion[k] = sum / (double)k;
        model->lead[next] = motion[k] / (double)next;
    }
}

double ecl_drag_cycle(const ecl_sgp4 *model, double anomaly)
{
    const double base = 1.0 + (model->eta * cosine_of(anomaly));

    return base * base * base;
}

/* C5, C3 and the term in M: drag is not even around the orbit. */
static void set_uneven_drag(ecl_sgp4 *model, const epoch_shape *shape, const air_model *air)
{
    static const int16_t swing[2][3] = {{4, 11, 0}, {11, 4, 0}};
    const double e = model->eccentricity[0];

    model->eccentricity_swing =
        0.5 * air->peak_drag * model->axis * shape->beta2 * average(model, swing);
    if (e > NEARLY_CIRCULAR) {
        const double drag = air->drag / e;
        model->argument_drag = (-2.0 * J3_OVER_J2) * drag * air->per_height * model->motion *
                               shape->sine * cosine_of(model->argument[0]);
        model->anomaly_drag = ((-2.0 / 3.0) * drag) / model->eta;
        model->first_cycle = ecl_drag_cycle(model, model->anomaly[0]);
    }
    /* From here on it is the middle of the swing. */
    model->eccentricity[0] += model->eccentricity_swing * ecl_sine_of(model->anomaly[0]);
}

static void set_secular_terms(ecl_sgp4 *model, const epoch_shape *shape)
{
    air_model air;

    model->eccentricity[0] = model->elements.eccentricity;
    model->node[0] = DEGREE * model->elements.node;
    model->argument[0] = DEGREE * model->elements.argument;
    model->anomaly[0] = DEGREE * model->elements.mean_anomaly;
    set_air(model, shape, &air);

    const double c1 = axis_loss(model, shape, &air);
    model->node[2] = 3.5 * shape->beta2 * c1 * set_gravity_rates(model, shape);
    model->eccentricity[1] = -eccentricity_loss(model, shape, &air);
    model->shrinking[1] = c1;

    const bool has_full_drag = shape->perigee >= SIMPLE_DRAG_PERIGEE;
    if (has_full_drag) {
        set_growing_drag(model, &air);
        set_uneven_drag(model, shape, &air);
    }
    set_lead(model, has_full_drag ? 4u : 1u);
    model->drag_lag = model->lead[2] / 60.0;
}

static ecl_status fill_model(ecl_sgp4 *model)
{
    const ecl_elements *elements = &model->elements;
    const double e = elements->eccentricity;
    epoch_shape shape;

    /* Plain cases come first, since the recovery of the mean motion does not hold for them. */
    if (elements->mean_motion < 6.0) {
        return ECL_ERROR_DEEP_SPACE;
    }
    if (e > 0.6) {
        return ECL_ERROR_DECAYED;
    }
    ecl_sincos(DEGREE * elements->inclination, &shape.sine, &shape.cosine);
    shape.cosine2 = shape.cosine * shape.cosine;
    shape.zonal = (3.0 * shape.cosine2) - 1.0;
    shape.beta2 = 1.0 - (e * e);
    model->motion = recovered_motion(elements->mean_motion, &shape);
    model->axis = axis_of(model->motion);
    shape.perigee = model->axis * (1.0 - e);
    if (model->motion <= (TURN / DEEP_SPACE_PERIOD)) {
        return ECL_ERROR_DEEP_SPACE;
    }
    if (model->axis < LOWEST_PERIGEE) {
        return ECL_ERROR_DECAYED;
    }
    set_secular_terms(model, &shape);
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
