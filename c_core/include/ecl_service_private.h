/*
 * The layout of the service's working memory. It is visible only so that callers can allocate it:
 * nothing here is a stable interface. Include ecl_service.h instead.
 */
#ifndef ECL_SERVICE_PRIVATE_H
#define ECL_SERVICE_PRIVATE_H

/* Everything that the orbit can come from. */
typedef struct {
    ecl_source source;
    uint32_t version; /* rises whenever a schedule from before may be wrong */
    ecl_estimate estimate;
    bool has_elements;
    ecl_sgp4 sgp4;
    ecl_table states;
    ecl_window states_span;
    ecl_body states_centre;
} ecl_orbit;

typedef struct {
    double uptime; /* the cycles so far, in seconds: it cannot step */
    double reading;
    double offset; /* from the clock to the time */
    double error_s;
    double set_at;     /* uptime */
    bool has_stepped;  /* since then */
    ecl_reason reason; /* why the time is in doubt, or ECL_REASON_CONFIRMED */
} ecl_clock;

typedef struct {
    double taken_at;   /* the uptime of the last fix that was taken */
    double offset;     /* and what it makes the clock's */
    double error_s;    /* the most by which that is off */
    uint32_t run;      /* the fixes in a row that have agreed on that, since any step */
    bool is_pending;   /* the filter has a fix in hand */
    bool is_checked;   /* as its tag says */
    bool sets_time;    /* if it is believed */
    uint32_t suspects; /* since the last one that was believed */
    double suspect_at; /* the uptime of the first of them */
} ecl_receiver;

typedef struct {
    double seen_at;    /* the last time that the Sun was seen, */
    double dark_from;  /* and the first and last since then when it was surely hidden */
    double dark_until; /* each is 0 if there is none */
    double odd_since;  /* the uptime of the first reading in a run that defies the prediction */
    double defied_at;  /* and of the last that withdrew trust */
    ecl_sighting expected;
    ecl_window settled; /* no edge is near, so until this ends the same is expected */
} ecl_watch;

typedef struct {
    double until[ECL_MAX_TRIGGERS]; /* each has fired for any eclipse that starts before this */
    double last_at;
} ecl_fired;

/* About the published schedule. */
typedef struct {
    uint32_t version; /* of the orbit */
    ecl_window fresh; /* outside it, the next renewal is due */
    double earlier_s; /* how long its first eclipse had lasted when it starts */
    ecl_status renewal;
    uint64_t margins_checksum;
} ecl_edition;

/* What cannot be worked out again. There are two copies. */
typedef struct {
    ecl_mission mission;
    ecl_storage storage;
    ecl_orbit orbit;
    ecl_clock clock;
    ecl_receiver receiver;
    ecl_watch watch;
    ecl_fired fired;
    ecl_edition edition;
    uint32_t notices;
    uint32_t job_turn;
    uint32_t trigger_turn;
    uint64_t checksum;
} ecl_kept;

/* The spacecraft at one time, and the most that it is off by. */
typedef struct {
    ecl_state state;
    double timing_s;
    double lateral_km;
} ecl_place;

/* Finds places at later and later times, from any source. Only fixes need all of the track. */
typedef struct {
    bool is_on_teme;
    ecl_place place;
    ecl_estimate_propagator track;
} ecl_course;

/* Finds the margins of later and later edges. */
typedef struct {
    bool is_placed;
    ecl_body body; /* whose shadow is weighed next */
    double margin_s;
    ecl_course course;
} ecl_gauge;

/* Hands the predictor its samples, from elements or a table. */
typedef struct {
    bool has_sample;
    bool has_run_out;
    uint32_t next;
    double start;
    ecl_sample sample;
} ecl_feed;

/* The next schedule. */
typedef struct {
    bool is_stopgap;
    uint32_t version;
    uint32_t edges_done;
    uint64_t slices_done; /* by the predictor */
    uint64_t margins_checksum;
    ecl_window span;
    ecl_schedule schedule;
    ecl_feed feed;
    ecl_gauge gauge;
} ecl_renewal;

/* A place near now, and the next one on its way. */
typedef struct {
    bool is_known;
    bool is_looking;
    uint32_t version;        /* of the orbit that the place is from, */
    uint32_t course_version; /* and that the course is */
    uint32_t course_fixes;
    double next_time;
    double retry_at; /* uptime */
    ecl_place place;
    ecl_scene scene;
} ecl_present;

/* What can be worked out again: the part that every tick reads, */
typedef struct {
    ecl_service_state state;
    ecl_present present;
    uint64_t checksum;
} ecl_work;

/* and the far larger part that only slices do. Dropping the work drops this too. */
typedef struct {
    ecl_renewal renewal;
    ecl_course course; /* to the present's next place */
    uint64_t checksum;
} ecl_scratch;

/* Each part has a checksum of its own. */
typedef struct {
    ecl_kept kept;
    ecl_kept spare;
    ecl_work work;
    ecl_scratch scratch;
    ecl_schedule published;
    ecl_predictor predictor;
    ecl_filter filter;
} ecl_service;

#endif
