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

/* A scene that can be asked for any time, earlier ones too. */
typedef struct {
    ecl_scene scene;
    bool is_reading;
} ecl_backdrop;

typedef enum {
    ECL_TRACK_AT_REST = 0,
    ECL_TRACK_MOVING,    /* the state, by one step */
    ECL_TRACK_SPREADING, /* the covariance after it */
    ECL_TRACK_CLOSING    /* the step, with its noise and any burns */
} ecl_track_stage;

/* An estimate on its way to a later time. */
typedef struct {
    ecl_track_stage stage;
    double step_end;
    ecl_estimate estimate;
    ecl_backdrop backdrop;
    ecl_propagator propagator;
    ecl_arc arc;
} ecl_track;

typedef enum {
    ECL_FILTER_IDLE = 0,
    ECL_FILTER_TURNING,   /* the fix onto ICRF axes */
    ECL_FILTER_FOLLOWING, /* an estimate to the fix's time */
    ECL_FILTER_SLIDING,   /* it along its orbit, to the fix's place */
    ECL_FILTER_JUDGING,
    ECL_FILTER_LEARNING
} ecl_filter_stage;

/* What the fix in hand is compared with, in the order in which they are tried. */
typedef enum { ECL_TRY_ESTIMATE = 0, ECL_TRY_RIVAL, ECL_TRY_NOTHING } ecl_attempt;

typedef struct {
    ecl_estimate estimate;
    ecl_estimate coasted; /* the same at the last suspect, so that no stretch is flown twice */
    ecl_estimate rival;   /* from the latest suspects that agree with each other */
    ecl_fix fix;
    ecl_filter_stage stage;
    ecl_attempt attempt;
    uint32_t slides;
    ecl_track track;
    uint64_t checksum;
} ecl_filter;

#endif
