/*
 * The layout of the core's working memory. It is visible only so that callers can allocate it:
 * nothing here is a stable interface. Include ecl.h instead.
 *
 * Small and much-used fields come first, where shorter instructions reach them.
 */
#ifndef ECL_PRIVATE_H
#define ECL_PRIVATE_H

#define ECL_BODIES 2u
#define ECL_BOUNDARIES 5u
#define ECL_CROSSINGS ((ECL_BODIES * ECL_BOUNDARIES) + 1u) /* the last is the threshold */
#define ECL_CACHE_TERMS 4u
#define ECL_EPHEMERIS_GROUPS 4u
#define ECL_ARC_TERMS 8u
#define ECL_NODES 6u
#define ECL_WINDOW 4u
#define ECL_LIGHT_NODES 7u

/* A table whose header has been checked. */
typedef struct {
    const uint8_t *records;
    uint32_t kind;
    uint32_t record_count;
    uint32_t values_per_record;
    uint32_t body;
    uint32_t degree;
    uint32_t header_crc;
    double parameter[2];
} ecl_open_table;

/* Sun, Moon and both bodies' attitudes over a few hours, as cubics. */
typedef struct {
    bool may_fall_back;
    bool has_table;
    bool on_series;
    ecl_status fault;        /* why the series has stood in, or ECL_OK */
    uint32_t trusted_record; /* one more than the record verified in this call, or 0 */
    uint32_t points_read;
    double start;
    double end;
    ecl_open_table table;
    double term[ECL_EPHEMERIS_GROUPS][ECL_CACHE_TERMS][3];
    double pole[ECL_BODIES][3];
} ecl_ephemeris_cache;

/* Everything that the shadows depend on, other than the spacecraft. */
typedef struct {
    ecl_body centre;
    ecl_shadow_model shadow;
    double threshold; /* 0 if there is none */
    double radius[ECL_BODIES];
    double second_flattening[ECL_BODIES]; /* equatorial over polar radius, less one */
    ecl_ephemeris_cache ephemeris;
} ecl_scene;

/* The trajectory over one step: a polynomial in a variable that runs from -1 to 1. */
typedef struct {
    double start;
    double end;
    double per_second;
    double term[ECL_ARC_TERMS][3];
} ecl_arc;

typedef struct {
    bool may_fall_back;
    ecl_body body;
    ecl_status fault;     /* why the table was given up, or ECL_OK */
    ecl_open_table field; /* in use; the built-in one has no records */
    uint64_t checksum;    /* of its terms, when their CRC was right */
    double gm;
    double oblateness; /* 1.5 * C20 * radius^2 */
} ecl_gravity;

typedef struct {
    ecl_state state; /* at the start of the step in hand */
    double end;
    double half_step;
    uint32_t steps_done;
    uint32_t burns_done;
    uint32_t stage;
    bool is_round;   /* the orbit, as ecl_choose_step found it */
    bool was_plain;  /* the last step to open had its full length, and no burn */
    bool follows_on; /* the last step guides this one */
    bool has_light;
    double light;        /* at the node in hand, for radiation pressure */
    double last_node[3]; /* the position at the node before it */
    ecl_gravity gravity;
    double acceleration[2u * ECL_NODES][3]; /* at the last step's nodes, then at this one's */
    double held[ECL_NODES][3];              /* the part that is computed once per step */
} ecl_propagator;

typedef struct {
    uint32_t shifts;
    double worst_error_km;
    double worst_error_time;
    ecl_sample window[ECL_WINDOW]; /* the arc joins the middle two */
} ecl_follower;

/* The spacecraft at one instant, in the frame of one body's shadow. */
typedef struct {
    double across[3];        /* from the shadow's axis, */
    double off_axis;         /* and its length */
    double behind;           /* along the axis, from the body's centre and away from the Sun */
    double reach;            /* the same, from where the shadow's cones are as wide as the body */
    double range;            /* from the body's centre */
    double inverse_distance; /* of the Sun from the body */
    /* km outside each boundary, and last the fringe; negative inside */
    double signed_distance[ECL_BOUNDARIES + 1u];
} ecl_geometry;

/* One end of an interval of the search. */
typedef struct {
    double time;
    double light; /* only with a threshold */
    ecl_geometry of[ECL_BODIES];
} ecl_endpoint;

typedef struct {
    double time;
    double value;
} ecl_trial;

typedef struct {
    ecl_trial early;
    ecl_trial late;
    ecl_trial previous;
    double next;
    uint32_t trials;
} ecl_root;

typedef struct {
    double time;
    uint32_t crossing; /* body * ECL_BOUNDARIES + boundary */
} ecl_edge;

typedef struct {
    ecl_body centre;
    bool too_low;
    bool may_land;     /* whether the arc can reach the centre's surface */
    uint32_t watched;  /* one bit for each body */
    uint32_t stale;    /* the bodies that the left endpoint lacks */
    uint32_t inside;   /* one bit for each crossing, as of the left endpoint */
    uint32_t unsolved; /* the crossings between the endpoints that have no time yet */
    uint32_t ticks_done;
    uint32_t width;
    uint32_t right_tick;
    uint32_t spare_tick;
    uint32_t edge_count;
    double start;
    double end;
    double acceleration[ECL_BODIES];
    double clearance[ECL_BODIES];
    ecl_root root;
    ecl_endpoint left;
    ecl_endpoint right;
    ecl_endpoint spare;
    ecl_edge edges[ECL_CROSSINGS];
} ecl_search;

/* One half of a schedule's storage. */
typedef struct {
    ecl_event *events;
    ecl_eclipse *eclipses;
    uint32_t event_capacity;
    uint32_t eclipse_capacity;
} ecl_bank;

typedef struct {
    bool in_eclipse;
    uint32_t inside; /* one bit for each crossing, from recorded_until on */
    uint32_t lights_read;
    uint32_t event_slot[ECL_BODIES];
    uint64_t contents_checksum;
    double recorded_until; /* everything before this is recorded */
    ecl_bank bank;
    ecl_result result;
    ecl_event event[ECL_BODIES];
    ecl_eclipse eclipse;
    double light[ECL_LIGHT_NODES];
} ecl_recorder;

typedef struct {
    ecl_bank draft;
    ecl_bank published;
    uint32_t ticket; /* says which prediction may write the draft */
    ecl_result result;
    uint64_t contents_checksum;
    uint64_t checksum;
} ecl_schedule;

typedef enum {
    ECL_PREPARING_SUBSTEP = 0, /* its ephemeris and its arc */
    ECL_SEARCHING_SUBSTEP,     /* and recording what is found there */
    ECL_VERIFYING_DRAFT        /* which is whole, and is then published */
} ecl_predictor_phase;

typedef struct {
    ecl_status status;
    ecl_predictor_phase phase;
    uint32_t slots_verified; /* of the draft, */
    uint64_t draft_checksum; /* and the sum of their shares */
    ecl_schedule *schedule;
    uint32_t ticket;
    uint64_t burns_checksum; /* of the request's burns that will be read */
    ecl_progress progress;
    ecl_plan plan;
    ecl_recorder recorder;
    ecl_arc arc;
    ecl_request request;
    ecl_search search;
    ecl_scene scene;
    ecl_propagator propagator;
    ecl_follower follower;
    uint64_t checksum;
} ecl_predictor;

#endif
