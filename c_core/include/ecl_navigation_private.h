/*
 * The layout of navigation's working memory. It is visible only so that callers can allocate it:
 * nothing here is a stable interface. Include ecl_navigation.h instead.
 */
#ifndef ECL_NAVIGATION_PRIVATE_H
#define ECL_NAVIGATION_PRIVATE_H

/* After drag_lag, the units are Earth radii, minutes and radians. */
typedef struct {
    ecl_elements elements;
    double drag_lag; /* drag has moved the spacecraft ahead by this many seconds times age^2 */
    double motion;   /* Brouwer's mean motion and semi-major axis, at the epoch */
    double axis;
    double anomaly_rate; /* from gravity alone */
    double argument_rate;
    double node_rate;
    double shrinking[4]; /* the share lost of the axis's root: terms in age to age^4 */
    double lead[4];      /* the minutes gained along the orbit: terms in age^2 to age^5 */
    double node_drag;    /* times age^2 */
    double mid_eccentricity;
    double eccentricity_rate;
    double eccentricity_swing; /* times the sine of the anomaly */
    double argument_drag;      /* times age */
    double anomaly_drag;       /* times the change in (1 + eta cos anomaly)^3 */
    double first_cycle;        /* that cube at the epoch */
    double eta;
} ecl_sgp4;

/* FILTER LAYOUT */

#endif
