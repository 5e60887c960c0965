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

double sample_sgp4(const ecl_sgp4 *model, const sampling_axes *axes, double first, double step,
                   size_t count, double *positions, double *velocities)
{
    double least = DBL_MAX;

    for (size_t k = 0u; k < count; k++) {
        ecl_state state;
        double teme[3][3];

        if (ecl_sgp4_state(model, first + ((double)k * step), &state) != ECL_OK) {
            return 0.0;
        }
        least = ecl_min(least, ecl_norm(state.position));
        axes_at(axes, state.time, teme);
        ecl_weigh(teme, state.position, 3u, &positions[3u * k]);
        ecl_weigh(teme, state.velocity, 3u, &velocities[3u * k]);
    }
    return least;
}

void find_rates(const double *positions, const double *velocities, double step, size_t count,
                double *rates)
{
    for (size_t k = 6u; (k + 6u) < (3u * count); k++) {
        const double *r = &positions[k];
        const double *v = &velocities[k];
        /* For a true rate these two means are equal. */
        const double by_positions = ((160.0 * (r[3] - r[-3])) + (25.0 * (r[6] - r[-6]))) / step;
        const double by_velocities =
            (216.0 * v[0]) + (96.0 * (v[3] + v[-3])) + (6.0 * (v[6] + v[-6]));

        rates[k] = v[0] + ((by_positions - by_velocities) / 420.0);
    }
}
