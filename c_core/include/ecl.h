/*
 * eclipse-predictor flight core: predicts every Earth and Moon shadow ahead of a spacecraft.
 *
 * Unless a name says otherwise: times are TT seconds since J2000 (2000-01-01 12:00:00 TT), lengths
 * are km, speeds km/s, and vectors run from the centre body to the spacecraft on ICRF axes.
 *
 * The caller owns all memory. The core keeps no state of its own and takes no locks: calls that
 * share a predictor or a schedule must not overlap.
 */
#ifndef ECL_H
#define ECL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ECL_VERSION_MAJOR 0
#define ECL_VERSION_MINOR 1
#define ECL_VERSION_PATCH 0

#define ECL_MAX_BURNS 16u
#define ECL_MAX_DEGREE 20u
#define ECL_MAX_SLOTS 67108864u
#define ECL_MAX_SLICES_PER_CALL 1048576u

/* Zero is success, positive is a warning with a usable result, negative is an error. */
typedef enum {
    ECL_OK = 0,
    ECL_WARNING_ROUGH_SAMPLES = 1,
    ECL_WARNING_FALLBACK = 2,
    /* These end a prediction early: the schedule holds up to its complete_until. */
    ECL_WARNING_IMPACT = 3,
    ECL_WARNING_REENTRY = 4,
    ECL_WARNING_BUFFER_FULL = 5,
    ECL_WARNING_SAMPLES_END = 6,
    ECL_WARNING_SLICE_LIMIT = 7,
    /* This one ends nothing: the spacecraft is lower than the shadow model holds for. */
    ECL_WARNING_TOO_LOW = 8,

    ECL_ERROR_ARGUMENT = -1,
    ECL_ERROR_NOT_FINITE = -2,
    ECL_ERROR_OUT_OF_RANGE = -3,
    ECL_ERROR_CENTRE = -4,
    ECL_ERROR_ZERO_POSITION = -5,
    ECL_ERROR_INSIDE_BODY = -6,
    ECL_ERROR_SPAN = -7,
    ECL_ERROR_STEP_TOO_LONG = -8,
    ECL_ERROR_BURNS = -9,
    ECL_ERROR_EPHEMERIS_SPAN = -10,
    ECL_ERROR_TABLE_FORMAT = -11,
    ECL_ERROR_TABLE_VERSION = -12,
    ECL_ERROR_TABLE_CHECKSUM = -13,
    ECL_ERROR_TABLE_CONTENT = -14,
    ECL_ERROR_TIME_ORDER = -15,
    ECL_ERROR_SAMPLES_SPARSE = -16,
    ECL_ERROR_SAMPLES_START = -17,
    ECL_ERROR_ENDED_BEFORE_START = -18,
    ECL_ERROR_NO_SCHEDULE = -19,
    ECL_ERROR_OUTSIDE_SCHEDULE = -20,
    ECL_ERROR_SUPERSEDED = -21,
    ECL_ERROR_MEMORY = -22,
    ECL_ERROR_LEFT_OUT = -23,

    /* Of ecl_navigation.h and ecl_service.h. */
    ECL_ERROR_OUTSIDE_WINDOW = -24,
    ECL_ERROR_ELEMENTS = -25,
    ECL_ERROR_DEEP_SPACE = -26,
    ECL_ERROR_DECAYED = -27,
    ECL_ERROR_NO_LOCK = -28,
    ECL_ERROR_BUSY = -29,
    ECL_ERROR_NO_ORBIT = -30,
    ECL_ERROR_RECORD = -31
} ecl_status;

typedef enum { ECL_EARTH = 0, ECL_MOON = 1 } ecl_body;

typedef enum { ECL_SUNLIT = 0, ECL_PENUMBRA = 1, ECL_UMBRA = 2, ECL_ANTUMBRA = 3 } ecl_phase;

typedef enum {
    ECL_MOTION_FULL = 0,   /* gravity field, Sun, other body; drag and radiation if given */
    ECL_MOTION_KEPLER = 1, /* the centre's point mass alone */
    ECL_MOTION_SAMPLES = 2 /* follow the states handed to ecl_step */
} ecl_motion;

typedef enum {
    ECL_SHADOW_ELLIPSOID = 0, /* cones of the WGS 84 Earth and the spherical Moon */
    ECL_SHADOW_SPHERE = 1,    /* cones, with the Earth a sphere of its equatorial radius */
    ECL_SHADOW_CYLINDER = 2,  /* spheres in parallel light: umbra only */
    /* A limb-darkened Sun through the Earth's air. Its penumbra is from 99% to 1% light. */
    ECL_SHADOW_REAL = 3
} ecl_shadow_model;

typedef enum {
    ECL_FRAME_ICRF = 0,
    ECL_FRAME_RTN = 1, /* radial, transverse, orbit normal */
    ECL_FRAME_TNW = 2  /* along the velocity, inward normal, orbit normal */
} ecl_burn_frame;

typedef enum { ECL_WORKING = 0, ECL_NEEDS_SAMPLES = 1, ECL_FINISHED = 2 } ecl_activity;

/* An uplink table as it was received. It needs no alignment. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
} ecl_table;

/* The kinds of uplink table. */
#define ECL_TABLE_EPHEMERIS 1u
#define ECL_TABLE_GRAVITY 2u
#define ECL_TABLE_STATES 3u

/* What a table says that it is for. */
typedef struct {
    uint32_t kind;
    uint32_t crc;  /* of the header. Tables that differ only in their records share it */
    ecl_body body; /* of a gravity field, or the centre of states; ECL_EARTH for an ephemeris */
    double start;  /* the span of an ephemeris; 0 for the other kinds */
    double end;
} ecl_table_header;

typedef enum { ECL_NO_TABLE = 0, ECL_EPHEMERIS_TABLE = 1, ECL_GRAVITY_TABLE = 2 } ecl_table_role;

typedef struct {
    double time;
    double position[3];
    double velocity[3];
} ecl_state;

typedef struct {
    ecl_state state;
    bool starts_segment; /* interpolation never joins this sample to earlier ones */
} ecl_sample;

typedef struct {
    double time;
    double delta_v[3];
    ecl_burn_frame frame;
} ecl_burn;

/* What to predict. Zero is the default for every optional field. */
typedef struct {
    double start;
    double stop;
    ecl_body centre;
    ecl_motion motion;
    ecl_shadow_model shadow;
    double atmosphere_km;   /* opaque height added to the Earth, 0 to 1000; 0 for real sunlight */
    double step_s;          /* 0.1 to 3600, or 0 to have it chosen from the orbit */
    uint64_t slice_limit;   /* end early after this many slices; 0 leaves it to the core */
    ecl_table ephemeris;    /* must stay in place until the prediction finishes */
    bool require_ephemeris; /* never fall back on the built-in series; implies require_gravity */

    /* ECL_MOTION_FULL and ECL_MOTION_KEPLER */
    ecl_state state; /* at or before start */
    uint32_t burn_count;
    ecl_burn burns[ECL_MAX_BURNS]; /* in time order, none before the state */

    /* ECL_MOTION_FULL */
    ecl_table gravity;      /* the centre's field; must stay in place too */
    double drag_m2_kg;      /* Cd * area / mass, 0 to 100; acts only when the centre is the Earth */
    double radiation_m2_kg; /* Cr * area / mass, 0 to 100 */

    /* ECL_MOTION_SAMPLES */
    uint32_t sample_count; /* in all pieces together */

    /* Any motion. If over 0 (and under 1), an eclipse is a time with less light than this. */
    double threshold;

    /* ECL_MOTION_FULL */
    bool require_gravity; /* never fall back on the built-in field, which is of degree 4 */
} ecl_request;

typedef struct {
    double step_s;
    uint64_t max_slices; /* the prediction finishes within this many, plus one for each point */
} ecl_plan;

/* A look at the trajectory on the way: the caller sets state.time and the core fills the rest. */
typedef struct {
    ecl_state state;
    double illumination;
} ecl_point;

/* Arrays for one ecl_step call. The core advances the two cursors and keeps no pointer. */
typedef struct {
    const ecl_sample *samples;
    uint32_t sample_count;
    uint32_t samples_taken;
    ecl_point *points; /* in time order, none before the request's start */
    uint32_t point_count;
    uint32_t points_filled;
} ecl_exchange;

typedef struct {
    ecl_activity activity;
    double reached;              /* after an error, about where it arose */
    uint64_t slices;             /* done so far, not counting points */
    ecl_table_role faulty_table; /* the table that caused the error, if one did */
} ecl_progress;

/* One phase of one body's shadow. A clipped edge is an end of the schedule, not of the shadow. */
typedef struct {
    double start;
    double end;
    ecl_body body;
    ecl_phase kind;
    bool clipped_start;
    bool clipped_end;
} ecl_event;

/* All the phases of both bodies that touch; or, with a threshold, a time with less light. */
typedef struct {
    double start;
    double end;
    double min_illumination;
    double dark_equivalent_s; /* the integral of the lost fraction of sunlight */
    bool clipped_start;
    bool clipped_end;
} ecl_eclipse;

/* A finished prediction. Both arrays are in order of start time. */
typedef struct {
    ecl_status status;
    double start;
    double complete_until;
    const ecl_event *events;
    uint32_t event_count;
    const ecl_eclipse *eclipses;
    uint32_t eclipse_count;
    ecl_status ephemeris_fault; /* why the built-in series stood in; ECL_OK if it never did */
    ecl_body impact_body;       /* with ECL_WARNING_IMPACT */
    double sample_doubt_km;     /* the largest estimated error of interpolation */
    double sample_doubt_time;   /* and where it is */
    bool too_low;               /* ECL_WARNING_TOO_LOW applies, whatever the status is */
    ecl_status gravity_fault;   /* why the built-in field stood in; ECL_OK if it never did */
} ecl_result;

/* What lies ahead of an instant. A wait whose edge is not known equals horizon_s. */
typedef struct {
    bool in_eclipse; /* in one of the schedule's eclipses */
    bool in_umbra;   /* in either body's umbra */
    bool entry_known;
    bool exit_known;
    double to_entry_s;
    double to_exit_s;
    double horizon_s;    /* to the end of the schedule */
    double longest_s;    /* the longest eclipse ahead, or what is left of this one; 0 if none */
    ecl_eclipse longest; /* that eclipse, whole */
} ecl_outlook;

/* Defines ecl_predictor and ecl_schedule, so that they can be allocated. They are private. */
#include "ecl_private.h"

/*
 * Prepares an empty schedule. Half of each array (2 to ECL_MAX_SLOTS elements) holds the last
 * finished prediction while the next is written to the other half.
 */
ecl_status ecl_schedule_init(ecl_schedule *schedule, ecl_event *events, uint32_t event_slots,
                             ecl_eclipse *eclipses, uint32_t eclipse_slots);

/*
 * Checks and copies the request, and abandons any unfinished prediction into the same schedule.
 * After a refusal, ecl_step repeats the error and says whether a table is at fault.
 */
ecl_status ecl_init(ecl_predictor *predictor, const ecl_request *request, ecl_schedule *schedule,
                    ecl_plan *plan);

/*
 * Does up to `slices` (1 to ECL_MAX_SLICES_PER_CALL) slices of work, each of bounded cost. The
 * result does not depend on how the slices are spread over calls. `exchange` may be NULL.
 *
 * Returns ECL_OK until the activity is ECL_FINISHED, and from then on the prediction's status. With
 * success or a warning, the schedule then holds the new result; after an error it keeps the old.
 * The last slices verify the new result, and damage to it is ECL_ERROR_MEMORY.
 */
ecl_status ecl_step(ecl_predictor *predictor, uint32_t slices, ecl_exchange *exchange,
                    ecl_progress *progress);

/*
 * Verifies the last finished prediction and returns its status. The arrays stay valid until a newer
 * prediction has finished.
 */
ecl_status ecl_read_schedule(const ecl_schedule *schedule, ecl_result *result);

/* Answers from the last finished prediction, for start <= now <= complete_until. */
ecl_status ecl_look_ahead(const ecl_schedule *schedule, double now, ecl_outlook *outlook);

/*
 * The fraction of full sunlight, 0 to 1, at one time and place. Of the request it uses
 * centre, shadow, atmosphere_km, ephemeris and require_ephemeris.
 */
ecl_status ecl_illumination(const ecl_request *request, double time, const double position[3],
                            double *fraction);

/*
 * Checks a table of any kind: its layout, every checksum, and that its numbers are possible. A
 * table that passes is refused by ecl_init only if it is for another use, body or time.
 *
 * Only a prediction can find:
 * - an ephemeris that becomes impossible after the first hour of a record;
 * - gravity terms that are each possible, but together pull with over 1% of the body's gravity.
 *   That is always an error, because the orbit so far is already wrong;
 * - states that are out of range, out of order or too far apart.
 */
ecl_status ecl_check_table(ecl_table table);

/*
 * Reads the header of a table of any kind, at a cost that does not grow with the table. It checks
 * the header's layout and CRC, and the table's size. Only ecl_check_table checks the records, and
 * that a gravity field's GM and radius are its body's. An error leaves `header` as it was.
 */
ecl_status ecl_read_table_header(ecl_table table, ecl_table_header *header);

/*
 * The CRC-32 of zlib and Ethernet, which tables and saved records carry. `crc` is 0 at the start,
 * or the result for the bytes before these. `bytes` may be NULL only if `size` is 0.
 */
uint32_t ecl_crc32(const uint8_t *bytes, size_t size, uint32_t crc);

/*
 * Decodes up to `capacity` samples of a table of states about `centre`, from index `first` on.
 * `*remaining` is the number in the table from `first` on, so the lesser of the two was decoded.
 */
ecl_status ecl_read_samples(ecl_table table, ecl_body centre, uint32_t first, ecl_sample *samples,
                            uint32_t capacity, uint32_t *remaining);

/* One line of English. Never NULL. */
const char *ecl_status_text(ecl_status status);

#ifdef __cplusplus
}
#endif

#endif
