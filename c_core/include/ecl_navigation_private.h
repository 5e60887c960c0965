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
    /* Polynomials in the age, from the constant up. */
    double anomaly[2]; /* without drag */
    double argument[2];
    double node[3];
    double eccentricity[2];
    double shrinking[5]; /* the share that is lost of the axis's root */
    double lead[6];      /* the minutes that drag gains along the orbit */
    /* Drag that is uneven around the orbit. */
    double eccentricity_swing; /* times the sine of the anomaly */
    double argument_drag;      /* times age */
    double anomaly_drag;       /* times the change in (1 + eta cos anomaly)^3 */
    double first_cycle;        /* that cube at the epoch */
    double eta;
} ecl_sgp4;

/* FILTER LAYOUT */

#endif
