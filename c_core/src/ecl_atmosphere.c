#include "ecl_atmosphere.h"

#include "ecl_math.h"

#define LAYERS 19u
#define TOP 2500.0

typedef struct {
    uint32_t base_km;
    uint32_t scale_height_m;
    float density; /* at the base */
} layer;

double ecl_air_density(double height)
{
    /* The exponential model of Vallado, Fundamentals of Astrodynamics and Applications. */
    static const layer layers[LAYERS] = {
        {100u, 5877u, 5.297e-7f},    {110u, 7263u, 9.661e-8f},    {120u, 9473u, 2.438e-8f},
        {130u, 12636u, 8.484e-9f},   {140u, 16149u, 3.845e-9f},   {150u, 22523u, 2.070e-9f},
        {180u, 29740u, 5.464e-10f},  {200u, 37105u, 2.789e-10f},  {250u, 45546u, 7.248e-11f},
        {300u, 53628u, 2.418e-11f},  {350u, 53298u, 9.518e-12f},  {400u, 58515u, 3.725e-12f},
        {450u, 60828u, 1.585e-12f},  {500u, 63822u, 6.967e-13f},  {600u, 71835u, 1.454e-13f},
        {700u, 88667u, 3.614e-14f},  {800u, 124640u, 1.170e-14f}, {900u, 181050u, 5.245e-15f},
        {1000u, 268000u, 3.019e-15f}};
    uint32_t k = 0u;

    if (height > TOP) {
        return 0.0;
    }
    while (((k + 1u) < LAYERS) && (height >= (double)layers[k + 1u].base_km)) {
        k++;
    }
    const double scale_height = (double)layers[k].scale_height_m / 1000.0;

    return (double)layers[k].density * ecl_exp(((double)layers[k].base_km - height) / scale_height);
}
