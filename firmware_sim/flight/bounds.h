/* Keeping a number within bounds. */
#ifndef BOUNDS_H
#define BOUNDS_H

#include <stdbool.h>

static inline double at_least(double x, double least)
{
    return (x > least) ? x : least;
}

static inline double at_most(double x, double most)
{
    return (x < most) ? x : most;
}

static inline double distance(double a, double b)
{
    return (a > b) ? (a - b) : (b - a);
}

/* False for a NaN. */
static inline bool is_within(double x, double least, double most)
{
    return (x >= least) && (x <= most);
}

#endif
