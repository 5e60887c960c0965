#include "ecl_coast.h"

#include "../src/ecl_gravity.h"

static void advance(double out[3], const ecl_state *state, double duration,
                    const double acceleration[3])
{
    double velocity[3];

    ecl_add_scaled(velocity, state->velocity, 0.5 * duration, acceleration);
    ecl_add_scaled(out, state->position, duration, velocity);
}

void ecl_coast(const ecl_gravity *gravity, const double pole[3], double duration, ecl_state *state)
{
    double first[3];
    double middle[3];
    double last[3];
    double place[3];
    double mean[3];

    ecl_gravity_main(gravity, pole, state->position, first);
    advance(place, state, 0.5 * duration, first);
    ecl_gravity_main(gravity, pole, place, middle);
    advance(place, state, duration, middle);
    ecl_gravity_main(gravity, pole, place, last);

    ecl_add_scaled(mean, first, 2.0, middle);
    ecl_scale(mean, 1.0 / 3.0, mean);
    advance(state->position, state, duration, mean);
    ecl_add_scaled(mean, first, 4.0, middle);
    ecl_add_scaled(mean, mean, 1.0, last);
    ecl_add_scaled(state->velocity, state->velocity, duration * (1.0 / 6.0), mean);
    state->time += duration;
}
