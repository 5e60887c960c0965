#include "sampling.h"

#include "ecl_math.h"

static void axes_at(const sampling_axes *axes, double time, double out[3][3])
{
    const double place = (time - axes->start) / axes->spacing;
    const size_t index = (size_t)place;
    const double *before = &axes->matrices[9u * index];

    for (size_t k = 0u; k < 9u; k++) {
        out[k / 3u][k % 3u] = before[k] + ((place - (double)index) * (before[9u + k] - before[k]));
    }
}

double sample_sgp4(const ecl_sgp4 *model, const sampling_axes *axes, double moment,
                   const double *times, size_t count, double *positions, double *velocities)
{
    double least = DBL_MAX;

    for (size_t k = 0u; k < count; k++) {
        ecl_state now;
        ecl_state soon;
        double rate[3];
        double gain[3];
        double teme[3][3];

        if ((ecl_sgp4_state(model, times[k], &now) != ECL_OK) ||
            (ecl_sgp4_state(model, times[k] + moment, &soon) != ECL_OK)) {
            return 0.0;
        }
        least = ecl_min(least, ecl_norm(now.position));
        ecl_subtract(rate, soon.position, now.position);
        ecl_scale(rate, 1.0 / moment, rate);
        ecl_subtract(gain, soon.velocity, now.velocity);
        ecl_add_scaled(rate, rate, -0.5, gain);
        axes_at(axes, times[k], teme);
        ecl_weigh(teme, now.position, 3u, &positions[3u * k]);
        ecl_weigh(teme, rate, 3u, &velocities[3u * k]);
    }
    return least;
}
