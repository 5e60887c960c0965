/*
 * eclipse-predictor service: keeps a schedule that a spacecraft can trust, and says when it cannot.
 * Call ecl_service_tick once in each cycle, and hand in everything else as it comes. Units and
 * rules are those of ecl.h; docs/flying/service.md gives the behaviour.
 */
#ifndef ECL_SERVICE_H
#define ECL_SERVICE_H

#include "ecl_navigation.h"

#ifdef __cplusplus
extern "C" {
#endif

#define ECL_MAX_TRIGGERS 8u
#define ECL_RECORD_SIZE 820u

/* Bits of ecl_report.notices. Each is reported once, by the first tick after it arises. */
#define ECL_NOTICE_FIX_BELIEVED 1u
#define ECL_NOTICE_FIX_SUSPECT 2u
#define ECL_NOTICE_ORBIT_CHANGED 4u /* suspects have outvoted the estimate */
#define ECL_NOTICE_CLOCK_STEP 8u    /* the clock did not move on by one cycle */
#define ECL_NOTICE_UNEXPECTED_DARK 16u
#define ECL_NOTICE_UNEXPECTED_LIGHT 32u
#define ECL_NOTICE_RENEWED 64u
#define ECL_NOTICE_RENEWAL_FAILED 128u
#define ECL_NOTICE_REPAIRED 256u    /* memory was damaged, and has been put right */
#define ECL_NOTICE_FIX_REFUSED 512u /* it was of no possible orbit, or could not be turned */

typedef enum { ECL_BEFORE_ENTRY = 0, ECL_BEFORE_EXIT = 1 } ecl_trigger_kind;

/* Fires once for each eclipse that is long enough, at least lead_s before its edge. */
typedef struct {
    ecl_trigger_kind kind;
    double lead_s;
    double least_duration_s;
} ecl_trigger;

/* Start from ecl_mission_defaults, and set at least the window and the leap seconds. */
typedef struct {
    ecl_window window;
    ecl_dynamics dynamics;
    ecl_shadow_model shadow; /* ECL_SHADOW_REAL */
    double atmosphere_km;    /* 0; this and the next as in ecl_request */
    double threshold;        /* 0 */
    double horizon_s;        /* 86400: how far ahead a schedule reaches */
    double renewal_s;        /* 3600: how often it is made again */
    double cycle_s;          /* 1: from one tick to the next */
    double clock_drift;      /* 2e-5: the most that the clock gains or loses in a second */
    double fix_delay_s;      /* 2: the most by which a fix's time differs from the last tick's */
    double shadow_error_km;  /* 5: how far the true edge of a shadow may lie from the model's */
    double table_error_km;   /* 1: how far the spacecraft may be from a table of states */
    double widest_margin_s;  /* 60: trust ends when clock and orbit together may be further off */
    uint32_t trigger_count;
    ecl_trigger triggers[ECL_MAX_TRIGGERS];
} ecl_mission;

/* The seconds by which each edge of an eclipse may come sooner or later. */
typedef struct {
    double start_s;
    double end_s;
} ecl_margins;

/* As for ecl_schedule_init, each array holds two schedules. There are margins for each eclipse. */
typedef struct {
    ecl_event *events;
    uint32_t event_slots;
    ecl_eclipse *eclipses;
    ecl_margins *margins;
    uint32_t eclipse_slots;
} ecl_storage;

typedef enum {
    ECL_WAITING = 0,    /* for a time and an orbit */
    ECL_PREDICTING = 1, /* the next schedule */
    ECL_MEASURING = 2,  /* its margins */
    ECL_RESTING = 3     /* until the next renewal */
} ecl_service_state;

typedef enum {
    ECL_TRUST_NONE = 0,     /* there is no outlook */
    ECL_TRUST_DOUBTFUL = 1, /* there is one, but it may be outside its margins */
    ECL_TRUST_FULL = 2
} ecl_trust;

typedef enum {
    /* With ECL_TRUST_NONE. */
    ECL_REASON_NO_TIME = 0, /* it is outside the window */
    ECL_REASON_NO_ORBIT = 1,
    ECL_REASON_NO_SCHEDULE = 2,
    /* With ECL_TRUST_DOUBTFUL. */
    ECL_REASON_RESTARTED = 3, /* and nothing has confirmed the time since */
    ECL_REASON_CLOCK_ASTRAY = 4,
    ECL_REASON_UNEXPECTED_DARK = 5,
    ECL_REASON_UNEXPECTED_LIGHT = 6,
    ECL_REASON_LONE_FIX = 7,
    ECL_REASON_FIXES_DISAGREE = 8,
    ECL_REASON_OUTDATED = 9, /* the orbit has changed, and the work has yet to catch up */
    ECL_REASON_TOO_UNCERTAIN = 10,
    /* With ECL_TRUST_FULL. */
    ECL_REASON_CONFIRMED = 11
} ecl_reason;

typedef enum {
    ECL_FROM_NOTHING = 0,
    ECL_FROM_FIXES = 1,
    ECL_FROM_ELEMENTS = 2,
    ECL_FROM_TABLE = 3
} ecl_source;

typedef enum {
    ECL_SEES_NOTHING = 0, /* no Sun, but the attitude may hide it; or no reading */
    ECL_SEES_SUN = 1,
    ECL_SEES_DARK = 2 /* no Sun, and it would be in view if it shone */
} ecl_sighting;

/* What a tick says. All zeros mean no trust. */
typedef struct {
    double time;          /* the clock, as the last believed fix has corrected it */
    double clock_error_s; /* the most by which that is off, once it is confirmed */
    ecl_trust trust;
    ecl_reason reason;
    ecl_service_state state;
    ecl_source source;
    ecl_status renewal;         /* how the last one ended */
    ecl_status ephemeris_fault; /* this and the next as in the published ecl_result */
    ecl_status gravity_fault;
    uint32_t notices;
    uint32_t fired; /* bit k is for the mission's trigger k */
} ecl_report;

/* What the mission knows of a fix, besides its numbers. */
typedef struct {
    double clock;    /* the reading at the fix's own time, as a receiver's pulse latches it */
    bool is_checked; /* it rests on many measurements, as the ground's does, so one is enough */
} ecl_fix_tag;

/* An outlook with the margins of its waits. That of a wait whose edge is not known is 0. */
typedef struct {
    ecl_outlook outlook;
    double entry_margin_s;
    double exit_margin_s;
} ecl_forecast;

typedef struct {
    double direction[3]; /* a unit vector from the spacecraft */
    double beta_rad;     /* out of the orbit's plane, towards its angular momentum */
    double sunlight;     /* 0 to 1 */
} ecl_sun;

/* Defines ecl_service, so that it can be allocated. It is private. */
#include "ecl_service_private.h"

ecl_status ecl_mission_defaults(ecl_mission *mission);

/* Checks and copies the mission. The storage and all tables must stay in place. */
ecl_status ecl_service_init(ecl_service *service, const ecl_mission *mission,
                            const ecl_storage *storage);

/*
 * Does up to `slices` (1 to ECL_MAX_SLICES_PER_CALL) slices of work. `clock` is the spacecraft's
 * own: TT as well as it knows it or, with a receiver, any count of seconds. ECL_ERROR_MEMORY means
 * that the damage is past repair, and that the service must be initialised again.
 */
ecl_status ecl_service_tick(ecl_service *service, double clock, uint32_t slices,
                            ecl_report *report);

/* The next nine are taken as of the last tick. What is refused changes nothing. */

/* A later tick gives the verdict. Fixes are taken 30 s apart; the rest are ECL_ERROR_BUSY. */
ecl_status ecl_service_fix(ecl_service *service, const ecl_fix *fix);

/* The same for a fix that may be older than fix_delay_s. With no tag it is ecl_service_fix. */
ecl_status ecl_service_tagged_fix(ecl_service *service, const ecl_fix *fix, const ecl_fix_tag *tag);

ecl_status ecl_service_elements(ecl_service *service, const ecl_elements *elements);

/* Replaces the table of its kind. It checks only the header: call ecl_check_table first. */
ecl_status ecl_service_table(ecl_service *service, ecl_table table);

/* Replaces the burns that are still to come. They are in time order. */
ecl_status ecl_service_burns(ecl_service *service, const ecl_burn *burns, uint32_t count);

/* The sun sensor's reading. Give one in every cycle, dark or not. */
ecl_status ecl_service_sense(ecl_service *service, ecl_sighting sighting);

/*
 * Replaces the settings, but keeps the time, the tables and the burns. A new centre drops the
 * orbit, and takes the field and the burns from `mission`.
 */
ecl_status ecl_service_mission(ecl_service *service, const ecl_mission *mission);

/* The ground's word that the clock plus `offset` is TT within `error_s`. */
ecl_status ecl_service_set_time(ecl_service *service, double offset, double error_s);

/* The same with no offset. */
ecl_status ecl_service_vouch(ecl_service *service, double error_s);

/* The next four answer as of the last tick, whatever the trust is. */

ecl_status ecl_service_forecast(const ecl_service *service, ecl_forecast *forecast);

/* Index 0 is this eclipse or the next. One past the last is ECL_ERROR_OUTSIDE_SCHEDULE. */
ecl_status ecl_service_eclipse(const ecl_service *service, uint32_t index, ecl_eclipse *eclipse,
                               ecl_margins *margins);

ecl_status ecl_service_sun(const ecl_service *service, ecl_sun *sun);

/* The seconds of full sunlight, or their equivalent, between two times within the schedule. */
ecl_status ecl_service_sunlit(const ecl_service *service, double from, double to, double *seconds);

/* Writes ECL_RECORD_SIZE bytes, the same on any processor, to be kept across a reset. */
ecl_status ecl_service_save(const ecl_service *service, uint8_t *record, size_t size);

/* Takes back a record of this or any earlier version. The time is then not confirmed. */
ecl_status ecl_service_restore(ecl_service *service, const uint8_t *record, size_t size);

#ifdef __cplusplus
}
#endif

#endif
