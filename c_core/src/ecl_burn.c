#include "ecl_burn.h"

#include "ecl_math.h"

#define LEAST_MOMENTUM 1.0e-6 /* km^2/s */

bool ecl_apply_burn(const ecl_burn *burn, ecl_state *state)
{
    double delta_v[3];

    ecl_copy(delta_v, burn->delta_v);
    if (burn->frame != ECL_FRAME_ICRF) {
        double axes[3][3];
        const double *first = (burn->frame == ECL_FRAME_RTN) ? state->position : state->velocity;
        ecl_cross(axes[2], state->position, state->velocity);
        const double momentum = ecl_norm(axes[2]);
        if (momentum < LEAST_MOMENTUM) {
            return false;
        }
        ecl_scale(axes[2], 1.0 / momentum, axes[2]);
        ecl_scale(axes[0], 1.0 / ecl_norm(first), first);
        ecl_cross(axes[1], axes[2], axes[0]);
        ecl_weigh(axes, burn->delta_v, 3u, delta_v);
    }
    ecl_add(state->velocity, state->velocity, delta_v);
    return true;
}
