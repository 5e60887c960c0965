/*
 * Near-Earth SGP4: the equations of Spacetrack Report No. 3 (Hoots and Roehrich 1980), as revised
 * by Vallado et al. (2006). Lengths are Earth radii, times minutes and angles radians. The
 * comments give the report's symbols.
 */
#include "ecl_sgp4.h"

#include "../src/ecl_constants.h"
#include "../src/ecl_math.h"
#include "ecl_clock.h"
#include "ecl_frames.h"

/* WGS 72 */
#define RADIUS_KM 6378.135
#define ROOT_GM 0.07436691613317342 /* k_e */
#define J2 0.001082616
#define J3_OVER_J2 (-0.00000253881 / J2)
#define J4 (-0.00000165597)

#define KM (1.0 / RADIUS_KM)
#define TURN (2.0 * ECL_PI)
#define DEGREE (ECL_PI / 180.0)
#define ELEMENT_NUMBERS 8u
#define ROOT_ITERATIONS 6u
#define KEPLER_ITERATIONS 10u

/* Limits that are part of SGP4. */
#define DEEP_SPACE_PERIOD 225.0
#define SIMPLE_DRAG_PERIGEE (1.0 + (220.0 * KM))
#define NEARLY_CIRCULAR 1.0e-4
#define LEAST_ECCENTRICITY 1.0e-6
#define LOST_ECCENTRICITY (-0.001)
#define NEARLY_RETROGRADE 1.5e-12

/* The periodic terms can bring a mean perigee of this height to the ground. */
#define LOWEST_PERIGEE (1.0 + (25.0 * KM))

/* Limits that keep every root, division and sine safe. No orbit that is aloft comes near them. */
#define MIN_AXIS 0.9
#define MAX_AXIS 10.0
#define MAX_ECCENTRICITY 0.95
#define MAX_ANGLE 5.0e6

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
    double density;      /* (q0 - s)^4 xi^4 */
    double peak_density; /* the same over |1 - eta^2|^3.5 */
    double oblateness;   /* J2 xi / |1 - eta^2| */
} air_model;

typedef struct {
    double axis;
    double eccentricity;
    double node;
    double argument;
    double anomaly;
} mean_orbit;

/* A place on the ellipse, with speeds in units of ROOT_GM. */
typedef struct {
    double radius;
    double radial_speed;
    double transverse_speed;
    double sine; /* of the angle from the node, u */
    double cosine;
    double beta;      /* sqrt(1 - e^2) */
    double parameter; /* p = a (1 - e^2) */
} orbit_place;

static double quadratic(double x, double constant, double linear, double square)
{
    return constant + (x * (linear + (x * square)));
}

/* term[0] x + ... + term[3] x^4 */
static double quartic(double x, const double term[4])
{
    return x * (term[0] + (x * quadratic(x, term[1], term[2], term[3])));
}

/* The clamp, which also takes a NaN, acts only on an angle that is refused afterwards. */
static double sine_of(double angle)
{
    double sine;
    double cosine;

    ecl_sincos(ecl_clamp(angle, -MAX_ANGLE, MAX_ANGLE), &sine, &cosine);
    return sine;
}

static double cosine_of(double angle)
{
    return sine_of(angle + (0.5 * ECL_PI));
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
    const double motion = turns_per_day * (TURN / 1440.0);
    const double bulge = ((0.75 * J2) * shape->zonal) / (shape->beta2 * sqrt(shape->beta2));
    const double first_axis = axis_of(motion);
    const double delta = bulge / (first_axis * first_axis);
    const double axis =
        first_axis * (1.0 - (delta * quadratic(delta, 1.0 / 3.0, 1.0, 134.0 / 81.0)));

    return motion / (1.0 + (bulge / (axis * axis)));
}

/* The steady turning that J2 and J4 cause. Returns the part of the node's that is linear in J2. */
static double set_gravity_rates(ecl_sgp4 *model, const epoch_shape *shape)
{
    const double motion = model->motion;
    const double c2 = shape->cosine2;
    const double parameter = model->axis * shape->beta2;
    const double per_p2 = 1.0 / (parameter * parameter);
    const double by_j2 = (0.75 * J2) * per_p2 * motion;
    const double by_j2_squared = (J2 / 16.0) * per_p2 * by_j2;
    const double by_j4 = ((-15.0 / 32.0) * J4) * per_p2 * per_p2 * motion;
    const double node_rate = -2.0 * by_j2 * shape->cosine;

    model->anomaly_rate =
        motion + (sqrt(shape->beta2) *
                  ((by_j2 * shape->zonal) + (by_j2_squared * quadratic(c2, 13.0, -78.0, 137.0))));
    model->argument_rate = (by_j2 * ((5.0 * c2) - 1.0)) +
                           (by_j2_squared * quadratic(c2, 7.0, -114.0, 395.0)) +
                           (by_j4 * quadratic(c2, 3.0, -36.0, 49.0));
    model->node_rate =
        node_rate +
        (shape->cosine * ((by_j2_squared * (32.0 - (152.0 * c2))) + (by_j4 * (6.0 - (14.0 * c2)))));
    return node_rate;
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
    air->density = (ratio * ratio) * (ratio * ratio);
    air->peak_density = air->density / (gap * gap * gap * sqrt(gap));
    air->oblateness = (J2 * air->per_height) / gap;
}

/* C2: the rate at which the root of the axis shrinks, for a B* of one. */
static double axis_loss(const ecl_sgp4 *model, const epoch_shape *shape, const air_model *air)
{
    const double eta2 = model->eta * model->eta;
    const double e_eta = model->elements.eccentricity * model->eta;
    const double spherical = model->axis * (1.0 + (1.5 * eta2) + (e_eta * (4.0 + eta2)));
    const double oblate = air->oblateness * shape->zonal * quadratic(eta2, 3.0, 9.0, 1.125);

    return air->peak_density * model->motion * (spherical + oblate);
}

/* C4: the same for the eccentricity. */
static double eccentricity_loss(const ecl_sgp4 *model, const epoch_shape *shape,
                                const air_model *air)
{
    const double e = model->elements.eccentricity;
    const double eta2 = model->eta * model->eta;
    const double e_eta = e * model->eta;
    const double spherical = (model->eta * (2.0 + (0.5 * eta2))) + (e * (0.5 + (2.0 * eta2)));
    const double steady = shape->zonal * (3.0 + (4.5 * eta2) - (e_eta * (6.0 + (1.5 * eta2))));
    const double turning = 0.75 * (1.0 - shape->cosine2) * ((2.0 * eta2) - (e_eta * (1.0 + eta2))) *
                           cosine_of((2.0 * DEGREE) * model->elements.argument);

    return 2.0 * model->motion * air->peak_density * shape->beta2 *
           ((model->axis * spherical) + (air->oblateness * (steady - turning)));
}

/* D2 to D4, and the lead that they give: the air thickens as the orbit sinks. */
static void set_growing_drag(ecl_sgp4 *model, const air_model *air)
{
    const double a = model->axis;
    const double c1 = model->shrinking[0];
    const double c1_squared = c1 * c1;
    const double sinking = air->per_height * c1;
    const double d2 = 4.0 * a * sinking * c1;
    const double d3 = (1.0 / 3.0) * d2 * sinking * ((17.0 * a) + air->floor_radius);
    const double d4 =
        (1.0 / 6.0) * d2 * sinking * sinking * a * ((221.0 * a) + (31.0 * air->floor_radius));

    model->shrinking[1] = d2;
    model->shrinking[2] = d3;
    model->shrinking[3] = d4;
    model->lead[1] = d2 + (2.0 * c1_squared);
    model->lead[2] = (0.75 * d3) + (c1 * ((3.0 * d2) + (2.5 * c1_squared)));
    model->lead[3] = (0.6 * d4) + (2.4 * c1 * d3) + (1.2 * d2 * d2) +
                     (3.0 * c1_squared * (d2 + d2 + c1_squared));
}

/* (1 + eta cos M)^3 */
static double drag_cycle(const ecl_sgp4 *model, double anomaly)
{
    const double base = 1.0 + (model->eta * cosine_of(anomaly));

    return base * base * base;
}

/* C5, C3 and the term in M: drag is not even around the orbit. */
static void set_uneven_drag(ecl_sgp4 *model, const epoch_shape *shape, const air_model *air)
{
    const ecl_elements *elements = &model->elements;
    const double e = elements->eccentricity;
    const double eta2 = model->eta * model->eta;
    const double e_eta = e * model->eta;

    model->eccentricity_swing = 2.0 * elements->bstar * air->peak_density * model->axis *
                                shape->beta2 * (1.0 + (2.75 * (eta2 + e_eta)) + (e_eta * eta2));
    model->mid_eccentricity += model->eccentricity_swing * sine_of(DEGREE * elements->mean_anomaly);
    if (e > NEARLY_CIRCULAR) {
        const double drag = (elements->bstar * air->density) / e_eta;
        model->argument_drag = (-2.0 * J3_OVER_J2) * drag * model->eta * air->per_height *
                               model->motion * shape->sine * cosine_of(DEGREE * elements->argument);
        model->anomaly_drag = (-2.0 / 3.0) * drag;
        model->first_cycle = drag_cycle(model, DEGREE * elements->mean_anomaly);
    }
}

static void set_rates(ecl_sgp4 *model, const epoch_shape *shape)
{
    air_model air;

    set_air(model, shape, &air);
    const double c1 = model->elements.bstar * axis_loss(model, shape, &air);
    const double node_rate = set_gravity_rates(model, shape);
    model->shrinking[0] = c1;
    model->lead[0] = 1.5 * c1;
    model->drag_lag = model->lead[0] * (1.0 / 60.0);
    model->node_drag = 3.5 * shape->beta2 * node_rate * c1;
    model->mid_eccentricity = model->elements.eccentricity;
    model->eccentricity_rate = -model->elements.bstar * eccentricity_loss(model, shape, &air);
    if (shape->perigee >= SIMPLE_DRAG_PERIGEE) {
        set_growing_drag(model, &air);
        set_uneven_drag(model, shape, &air);
    }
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
    set_rates(model, &shape);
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

/* Zero once drag has used it all up. SGP4's own square would grow again from there. */
static double axis_at(const ecl_sgp4 *model, double age)
{
    const double root = ecl_max(1.0 - quartic(age, model->shrinking), 0.0);

    return model->axis * root * root;
}

/* Whether a whole turn of the orbit, as it is at this age, would stay above the ground. */
static bool survives_a_turn(const ecl_sgp4 *model, double age)
{
    const double middle = model->mid_eccentricity + (model->eccentricity_rate * age);
    const double swing = ecl_abs(model->eccentricity_swing);
    const double perigee = axis_at(model, age) * (1.0 - ecl_max(middle + swing, 0.0));

    return (perigee >= LOWEST_PERIGEE) && ((middle - swing) >= LOST_ECCENTRICITY);
}

/* The mean perigee has no dip between two ages, so the two ends speak for all the way. */
static bool has_come_down(const ecl_sgp4 *model, double age)
{
    const double anomaly = (DEGREE * model->elements.mean_anomaly) + (model->anomaly_rate * age);
    const bool has_passed_perigee = ecl_abs(anomaly - ECL_PI) > ECL_PI;

    return has_passed_perigee && !(survives_a_turn(model, 0.0) && survives_a_turn(model, age));
}

/* The secular effects of gravity and drag. With ECL_OK, every number is within its limit. */
static ecl_status find_mean_orbit(const ecl_sgp4 *model, double age, mean_orbit *mean)
{
    const ecl_elements *elements = &model->elements;
    const double coasting = (DEGREE * elements->mean_anomaly) + (model->anomaly_rate * age);
    const double shift = (model->argument_drag * age) +
                         (model->anomaly_drag * (drag_cycle(model, coasting) - model->first_cycle));
    const double e = (model->mid_eccentricity + (model->eccentricity_rate * age)) -
                     (model->eccentricity_swing * sine_of(coasting + shift));

    mean->axis = axis_at(model, age);
    mean->eccentricity = ecl_max(e, LEAST_ECCENTRICITY);
    mean->node = quadratic(age, DEGREE * elements->node, model->node_rate, model->node_drag);
    mean->argument = ((DEGREE * elements->argument) + (model->argument_rate * age)) - shift;
    mean->anomaly = (coasting + shift) + (model->motion * age * quartic(age, model->lead));
    if (has_come_down(model, age) || (mean->axis < MIN_AXIS) ||
        (ecl_check_between(e, LOST_ECCENTRICITY, MAX_ECCENTRICITY) != ECL_OK)) {
        return ECL_ERROR_DECAYED;
    }
    const double angles =
        ecl_abs(coasting) + ecl_abs(mean->node) + ecl_abs(mean->argument) + ecl_abs(mean->anomaly);
    return ((mean->axis <= MAX_AXIS) && (angles <= MAX_ANGLE)) ? ECL_OK : ECL_ERROR_OUT_OF_RANGE;
}

/*
 * Kepler's equation, with angles from the node. (ex, ey) is the eccentricity vector on axes that
 * start there too, so nothing is singular for a circle.
 */
static void place_on_ellipse(double axis, double ex, double ey, double mean_angle,
                             orbit_place *place)
{
    double ahead = 0.0; /* of the mean angle */
    double sine = 0.0;
    double cosine = 0.0;
    double e_sine = 0.0;
    double nearness = 1.0; /* r / a */

    for (uint32_t k = 0u; k < KEPLER_ITERATIONS; k++) {
        ecl_sincos(mean_angle + ahead, &sine, &cosine);
        e_sine = (ex * sine) - (ey * cosine);
        nearness = 1.0 - ((ex * cosine) + (ey * sine));
        ahead += ecl_clamp((e_sine - ahead) / nearness, -0.95, 0.95);
    }
    const double beta2 = 1.0 - ((ex * ex) + (ey * ey));
    const double speed = 1.0 / (sqrt(axis) * nearness);
    place->beta = sqrt(beta2);
    place->parameter = axis * beta2;
    place->radius = axis * nearness;
    place->radial_speed = speed * e_sine;
    place->transverse_speed = speed * place->beta;

    const double skew = e_sine / (1.0 + place->beta);
    place->sine = ((sine - ey) - (ex * skew)) / nearness;
    place->cosine = ((cosine - ex) + (ey * skew)) / nearness;
}

/* Adds the long-period terms of J3. `sine` and `cosine` are of the inclination. */
static void find_place(const mean_orbit *mean, double sine, double cosine, orbit_place *place)
{
    const double e = mean->eccentricity;
    const double pear = ((-0.5 * J3_OVER_J2) * sine) / (mean->axis * (1.0 - (e * e)));
    const double ex = e * cosine_of(mean->argument);
    const double ey = (e * sine_of(mean->argument)) + pear;
    const double along =
        (pear * ex * (1.5 + (2.5 * cosine))) / ecl_max(1.0 + cosine, NEARLY_RETROGRADE);

    place_on_ellipse(mean->axis, ex, ey, mean->anomaly + mean->argument + along, place);
}

/* Adds the short-period terms of J2, and turns the orbit into place. */
static ecl_status find_state(const mean_orbit *mean, double inclination, ecl_state *state)
{
    orbit_place place;
    double sine;
    double cosine;

    ecl_sincos(inclination, &sine, &cosine);
    find_place(mean, sine, cosine, &place);

    const double sine2 = sine * sine;
    const double zonal = 3.0 - (4.5 * sine2); /* 1.5 (3 cosine^2 - 1) */
    const double sine_2u = 2.0 * place.sine * place.cosine;
    const double cosine_2u = 1.0 - (2.0 * place.sine * place.sine);
    const double of_length = (0.5 * J2) / place.parameter;
    const double of_angle = of_length / place.parameter;
    const double of_speed = of_length / (mean->axis * sqrt(mean->axis));
    const double of_plane = 1.5 * of_angle * cosine;
    const double radius = (place.radius * (1.0 - (of_angle * place.beta * zonal))) +
                          (0.5 * of_length * sine2 * cosine_2u);
    const double km_per_s = (RADIUS_KM * ROOT_GM) / 60.0;

    if (radius < 1.0) {
        return ECL_ERROR_DECAYED;
    }
    (void)memset(state, 0, sizeof *state);
    state->position[0] = RADIUS_KM * radius;
    state->velocity[0] = km_per_s * (place.radial_speed - (of_speed * sine2 * sine_2u));
    state->velocity[1] =
        km_per_s * (place.transverse_speed + (of_speed * ((sine2 * cosine_2u) + zonal)));
    ecl_turn_state(state, ECL_Z,
                   ecl_atan2(place.sine, place.cosine) -
                       (of_angle * (1.5 - (1.75 * sine2)) * sine_2u));
    ecl_turn_state(state, ECL_X, inclination + (of_plane * sine * cosine_2u));
    ecl_turn_state(state, ECL_Z, mean->node + (of_plane * sine_2u));
    return ECL_OK;
}

ecl_status ecl_sgp4_state(const ecl_sgp4 *model, double time, ecl_state *state)
{
    mean_orbit mean;

    if ((model == NULL) || (state == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    if (ecl_check_elements(&model->elements) != ECL_OK) {
        return ECL_ERROR_ELEMENTS;
    }
    ecl_status status = ecl_check_between(time, -ECL_MAX_TIME, ECL_MAX_TIME);
    if (status == ECL_OK) {
        status = find_mean_orbit(model, (time - model->elements.epoch) / 60.0, &mean);
    }
    if (status == ECL_OK) {
        status = find_state(&mean, DEGREE * model->elements.inclination, state);
    }
    if (status == ECL_OK) {
        state->time = time;
    }
    return status;
}
