/*
 * The layout of navigation's working memory. It is visible only so that callers can allocate it:
 * nothing here is a stable interface. Include ecl_navigation.h instead.
 */
#ifndef ECL_NAVIGATION_PRIVATE_H
#define ECL_NAVIGATION_PRIVATE_H

/* After drag_lag, the symbols and units are those of ecl_sgp4.h. A name in _t2 is a factor on t^2.
 */
typedef struct {
    ecl_elements elements;
    double drag_lag; /* drag has moved the spacecraft ahead by this many seconds times age^2 */
    double n0;
    double a0;
    double eta;
    double m_dot;
    double omega_dot;
    double node_dot;
    double node_t2;
    double c1;
    double bstar_c4;
    double l_t2;
    /* The rest are zero for a perigee under 220 km. */
    double bstar_c5;
    double sin_m0;
    double d2;
    double d3;
    double d4;
    double l_t3;
    double l_t4;
    double l_t5;
    double delta_omega_t;
    double delta_m_factor; /* on the change in (1 + eta cos M)^3 */
    double drag_cube0;     /* that cube at the epoch */
} ecl_sgp4;

/* A scene that can be asked for any time, earlier ones too. */
typedef struct {
    ecl_scene scene;
    bool is_reading;
} ecl_scene_cache;

typedef enum {
    ECL_BETWEEN_STEPS = 0,
    ECL_STEPPING_STATE,
    ECL_STEPPING_COVARIANCE, /* the time update, over the same step */
    ECL_CLOSING_STEP         /* with its process noise and any burns */
} ecl_propagation_stage;

/* Propagates an estimate, which is a state with its covariance. */
typedef struct {
    ecl_propagation_stage stage;
    double step_end;
    ecl_estimate estimate;
    ecl_scene_cache scene_cache;
    ecl_propagator integrator; /* the predictor's own, for the state alone */
    ecl_arc arc;
} ecl_estimate_propagator;

typedef enum {
    ECL_FILTER_IDLE = 0,
    ECL_FILTER_ROTATING,    /* the fix onto ICRF axes */
    ECL_FILTER_PROPAGATING, /* an estimate to the fix's time */
    ECL_FILTER_SLIDING,     /* it along its orbit, to the fix's place */
    ECL_FILTER_GATING,
    ECL_FILTER_UPDATING
} ecl_filter_stage;

/* What the fix in hand is compared with, in the order in which they are tried. */
typedef enum { ECL_TRY_ESTIMATE = 0, ECL_TRY_ALTERNATIVE, ECL_TRY_NOTHING } ecl_attempt;

typedef struct {
    ecl_estimate estimate;
    ecl_estimate coasted;     /* the same at the last outlier, so that no stretch is flown twice */
    ecl_estimate alternative; /* the hypothesis of the latest outliers that agree with each other */
    ecl_fix fix;
    ecl_filter_stage stage;
    ecl_attempt attempt;
    uint32_t slides;
    ecl_estimate_propagator propagator;
    uint64_t checksum;
} ecl_filter;

#endif
