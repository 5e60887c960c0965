/*
 * The layout of navigation's working memory. It is visible only so that callers can allocate it:
 * nothing here is a stable interface. Include ecl_navigation.h instead.
 */
#ifndef ECL_NAVIGATION_PRIVATE_H
#define ECL_NAVIGATION_PRIVATE_H

typedef struct {
    ecl_elements elements;
    double drag_lag; /* drag has moved the spacecraft along by this many seconds times age^2 */
} ecl_sgp4;

/* FILTER LAYOUT */

#endif
