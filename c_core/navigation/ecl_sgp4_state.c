/* The state at a time, from the terms that ecl_sgp4_init has fixed. */
#include "../src/ecl_constants.h"
#include "../src/ecl_math.h"
#include "ecl_frames.h"
#include "ecl_limits.h"
#include "ecl_sgp4.h"

#define KEPLER_ITERATIONS 10u
#define KEPLER_TOLERANCE 1.0e-12 /* rad, as in the revision of 2006 */

/* Limits that are part of SGP4. */
#define LEAST_ECCENTRICITY 1.0e-6
#define LOST_ECCENTRICITY (-0.001)
#define NEARLY_RETROGRADE 1.5e-12

/* Less than any period, so that the estimated age of the last perigee never moves back. */
#define SHORT_TURN 75.0

/* Limits that keep every root, division and sine safe. No orbit that is aloft comes near them. */
#define MIN_AXIS 0.9
#define MAX_AXIS 10.0
#define MAX_ECCENTRICITY 0.95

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
    double angle;     /* from the node: u */
    double beta;      /* sqrt(1 - e^2) */
    double parameter; /* p = a (1 - e^2) */
} orbit_place;

/* Zero once drag has used it all up. SGP4's own square would grow again from there. */
static double axis_at(const ecl_sgp4 *model, double age)
{
    const double root = ecl_max(1.0 - ecl_power_series(model->shrinking, 5u, age), 0.0);

    return model->axis * root * root;
}

static bool is_perigee_clear(const ecl_sgp4 *model, double age)
{
    const double most =
        ecl_power_series(model->eccentricity, 2u, age) + ecl_abs(model->eccentricity_swing);

    return (axis_at(model, age) * (1.0 - ecl_max(most, 0.0))) >= LOWEST_PERIGEE;
}

/*
 * SGP4 alone lets an orbit rise again from under the ground. The mean perigee has no dip between
 * two ages, so the epoch and the last perigee that was passed speak for all those between.
 */
static bool has_come_down(const ecl_sgp4 *model, double age, double anomaly)
{
    const double turns = anomaly / TURN;
    const int32_t whole = (int32_t)turns;
    const double since_perigee = (turns - (double)whole) * SHORT_TURN;
    const bool has_passed_perigee =
        (turns < 0.0) || (whole > 0) || (ecl_abs(age) > DEEP_SPACE_PERIOD);

    return has_passed_perigee &&
           !(is_perigee_clear(model, 0.0) && is_perigee_clear(model, age - since_perigee));
}

/* The secular effects of gravity and drag. With ECL_OK, every number is within its limit. */
static ecl_status find_mean_orbit(const ecl_sgp4 *model, double age, mean_orbit *mean)
{
    const double coasting = ecl_power_series(model->anomaly, 2u, age);
    const double shift =
        (model->argument_drag * age) +
        (model->anomaly_drag * (ecl_drag_cycle(model, coasting) - model->first_cycle));
    const double middle = ecl_power_series(model->eccentricity, 2u, age);
    const double e = middle - (model->eccentricity_swing * ecl_sine_of(coasting + shift));
    /* Anywhere on the way, since SGP4 alone would fail for only a part of each turn. */
    const double least_e =
        ecl_min(model->eccentricity[0], middle) - ecl_abs(model->eccentricity_swing);

    mean->axis = axis_at(model, age);
    if (!((mean->axis >= MIN_AXIS) && (least_e >= LOST_ECCENTRICITY) && (e <= MAX_ECCENTRICITY))) {
        return ECL_ERROR_DECAYED;
    }
    mean->eccentricity = ecl_max(e, LEAST_ECCENTRICITY);
    mean->node = ecl_power_series(model->node, 3u, age);
    mean->argument = ecl_power_series(model->argument, 2u, age) - shift;
    mean->anomaly = (coasting + shift) + (model->motion * ecl_power_series(model->lead, 6u, age));

    const double angles =
        ecl_abs(coasting) + ecl_abs(mean->node) + ecl_abs(mean->argument) + ecl_abs(mean->anomaly);
    if (!((mean->axis <= MAX_AXIS) && (angles <= MAX_ANGLE))) {
        return ECL_ERROR_OUT_OF_RANGE;
    }
    return has_come_down(model, age, mean->anomaly) ? ECL_ERROR_DECAYED : ECL_OK;
}

/*
 * Kepler's equation, with angles from the node. (ex, ey) is the eccentricity vector on axes that
 * start there too, so nothing is singular for a circle.
 */
static void place_on_ellipse(double axis, double ex, double ey, double mean_angle,
                             orbit_place *place)
{
    double ahead = 0.0; /* of the mean angle */
    double sine;
    double cosine;
    double e_sine = 0.0;
    double nearness = 1.0; /* r / a */

    for (uint32_t k = 0u; k < KEPLER_ITERATIONS; k++) {
        ecl_sincos(mean_angle + ahead, &sine, &cosine);
        e_sine = (ex * sine) - (ey * cosine);
        nearness = 1.0 - ((ex * cosine) + (ey * sine));
        const double change = ecl_clamp((e_sine - ahead) / nearness, -0.95, 0.95);
        if (ecl_abs(change) < KEPLER_TOLERANCE) {
            break;
        }
        ahead += change;
    }
    const double beta2 = 1.0 - ((ex * ex) + (ey * ey));
    const double speed = 1.0 / (ecl_sqrt(axis) * nearness);
    place->beta = ecl_sqrt(beta2);
    place->parameter = axis * beta2;
    place->radius = axis * nearness;
    place->radial_speed = speed * e_sine;
    place->transverse_speed = speed * place->beta;

    const double skew = e_sine / (1.0 + place->beta);
    place->angle = ecl_atan2((sine - ey) - (ex * skew), (cosine - ex) + (ey * skew));
}

/* Adds the long-period terms of J3, the pear shape. `sine` and `cosine` are of the inclination. */
static void find_place(const mean_orbit *mean, double sine, double cosine, orbit_place *place)
{
    const double e = mean->eccentricity;
    double toward[2]; /* the perigee */

    ecl_sincos(mean->argument, &toward[1], &toward[0]);
    const double pear = ((-0.5 * J3_OVER_J2) * sine) / (mean->axis * (1.0 - (e * e)));
    const double ex = e * toward[0];
    const double ey = (e * toward[1]) + pear;
    const double along = pear * ex * (2.5 - (1.0 / ecl_max(1.0 + cosine, NEARLY_RETROGRADE)));

    place_on_ellipse(mean->axis, ex, ey, mean->anomaly + mean->argument + along, place);
}

/* Adds the short-period terms of J2, and turns the orbit into place. */
static ecl_status find_state(const mean_orbit *mean, double inclination, ecl_state *state)
{
    orbit_place place;
    double sine;
    double cosine;
    double sine_2u;
    double cosine_2u;

    ecl_sincos(inclination, &sine, &cosine);
    find_place(mean, sine, cosine, &place);
    ecl_sincos(2.0 * place.angle, &sine_2u, &cosine_2u);

    const double sine2 = sine * sine;
    const double zonal = 3.0 - (4.5 * sine2); /* 1.5 (3 cosine^2 - 1) */
    const double of_length = (0.5 * J2) / place.parameter;
    const double of_angle = of_length / place.parameter;
    const double of_speed = of_length / (mean->axis * ecl_sqrt(mean->axis));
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
    ecl_turn_state(state, ECL_Z, place.angle - (of_angle * (1.5 - (1.75 * sine2)) * sine_2u));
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
    ecl_status status = ecl_check_number(time, -ECL_MAX_TIME, ECL_MAX_TIME);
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
