/*
 * The flight application: packets and storage around the service, and a power policy on top.
 * Time, orbit, schedule, margins and trust are all the service's. docs/flying/flight.md is the
 * guide.
 */
#ifndef FLIGHT_H
#define FLIGHT_H

#include "ecl_service.h"
#include "packets.h"
#include "parameters.h"
#include "storage.h"

/* The room in one schedule. The service keeps two: the one that is published, and a draft. */
#define MAX_EVENTS 160u
#define MAX_ECLIPSES 48u
#define SCHEDULES 2u

#define REMEMBERED_WARNINGS 4u

typedef enum {
    EVENT_STARTED = 1,
    EVENT_ECLIPSE_AHEAD = 2,
    EVENT_MODE_CHANGED = 3,
    EVENT_TABLE_COMMITTED = 4,
    EVENT_BAD_FRAME = 5,
    EVENT_PACKETS_LOST = 6,
    EVENT_PACKET_REPEATED = 7,
    EVENT_CLOCK_JUMPED = 8,
    EVENT_NAVIGATION_SILENT = 9,
    EVENT_FIX_REJECTED = 10,
    EVENT_ORBIT_CHANGED = 11,
    EVENT_PREDICTION_FAILED = 12,
    EVENT_ON_FALLBACK = 13,
    EVENT_MEMORY_CORRUPT = 14,
    EVENT_TABLE_CORRUPT = 15,
    EVENT_CYCLES_STOPPED = 16,
    EVENT_SENSOR_DISAGREES = 17,
    EVENT_STORAGE_DAMAGED = 18,
    EVENT_CLOCK_LOST = 19,
    EVENT_EPHEMERIS_ENDING = 20,
    EVENT_PACKET_LATE = 21,
    EVENT_TRUST_CHANGED = 22
} event_id;

/* The codes that events carry. */
typedef enum { PARAMETERS_MISSING, PARAMETERS_FOUND } stored_parameters;
typedef enum { FIX_DISAGREES, FIX_CANNOT_BE_FLOWN } fix_rejection;
typedef enum { IN_PREDICTOR, IN_SCHEDULE, IN_SERVICE, IN_APPLICATION } damage_site;
typedef enum { SEES_DARKNESS, SEES_LIGHT } sensor_objection;
typedef enum { DAMAGE_MENDED, DAMAGE_NOT_MENDED } storage_repair;

/* Why a command failed. Negative codes are the library's statuses. */
typedef enum {
    DONE = 0,
    UNKNOWN_COMMAND = 1,
    WRONG_LENGTH = 2,
    BAD_VALUE = 3,
    NO_UPLOAD = 4,
    PIECE_MISSING = 5,
    NOT_VALIDATED = 6,
    NOT_STORED = 7,
    TOO_LATE = 8
} command_outcome;

typedef enum { NOMINAL, PREPARING, IN_ECLIPSE, SHEDDING, REACTIVE } power_mode;

/* The bus's packet, which comes once a second. */
typedef struct {
    uint32_t count;
    double clock;
    double charge; /* 0 to 1 */
    double temperature_k;
    bool is_sunlit;
} cycle_packet;

typedef struct {
    power_mode mode;
    bool payload_on;
    bool heater_on;
    double charge_limit;
} power_outputs;

typedef struct {
    double start;
    double end;
    double dark_s;
    ecl_margins margins;
    bool is_open_ended; /* it outlasts the schedule */
} coming_eclipse;

/* The service's schedule from now on, kept here because power needs all of it in every cycle. */
typedef struct {
    ecl_status status;
    double end;
    uint32_t count;
    coming_eclipse eclipses[MAX_ECLIPSES];
} outlook;

/* The application's part of the checkpoint. Each field is 0 until it is known. */
typedef struct {
    double clock;
    double trusted_time; /* the last time that was held with full trust */
    double fix_time;     /* of the last fix that was accepted */
    double fix_interval_s;
} flight_checkpoint;

typedef struct {
    bool is_waiting; /* for the next tick */
    ecl_fix fix;
    ecl_fix_tag tag;
    ecl_status refusal;        /* of the last fix */
    double submitted_time;     /* of the fix that the service has in hand */
    double first_outlier_time; /* since a fix was accepted, or 0 */
    bool has_heard;
    double silent_s;
} fix_intake;

typedef struct {
    bool is_open;
    bool is_valid;
    storage_item slot;
    uint32_t size;
    uint32_t received;
} table_upload;

typedef struct {
    uint32_t header_crc[TABLES];
    ecl_window ephemeris_span;
    uint32_t ending_reports; /* of that ephemeris */
} tables_in_use;

typedef struct {
    bool has_heard;
    uint32_t count;
    uint32_t crc;
} last_command;

typedef struct {
    double parameter[PARAMETERS];
    last_command heard[COMMAND_APIDS];
    uint32_t bad_frames;
    bool must_restart;

    bool has_cycled;
    cycle_packet cycle; /* the last that ran */
    uint32_t late_in_a_row;
    uint32_t seconds_without_cycle;
    uint32_t seconds_since_housekeeping;
    uint32_t cycles_since_checkpoint;

    ecl_report report;
    outlook ahead;
    flight_checkpoint checkpoint;
    fix_intake fixes;
    table_upload upload;
    tables_in_use tables;
    coming_eclipse warned[REMEMBERED_WARNINGS];

    power_outputs outputs;
    bool is_shedding;
    bool is_night_foreseen; /* trust has been full since the Sun was last seen */
} flight_state;

typedef struct {
    link_state link;
    flight_state state;
    flight_state mirror; /* equal to it between calls, unless one has been damaged */
    /* The service guards these itself. */
    ecl_service service;
    ecl_event events[SCHEDULES * MAX_EVENTS];
    ecl_eclipse eclipses[SCHEDULES * MAX_ECLIPSES];
    ecl_margins margins[SCHEDULES * MAX_ECLIPSES];
} flight;

/* flight.c: the ways in. The last two are for a caller that has its own frames or cycles. */
void flight_start(flight *app);
void flight_receive(flight *app, uint8_t byte);
void flight_second(flight *app);
void flight_take_frame(flight *app, frame_outcome outcome, command *received);
int32_t flight_take_cycle(flight *app, const cycle_packet *cycle);

/* commands.c */
void handle_command(flight *app, command *received);

/* cycle.c */
cycle_packet cycle_from(uint32_t count, double clock, uint32_t charge, uint32_t centikelvin,
                        bool is_sunlit);
int32_t run_cycle(flight *app, const cycle_packet *cycle);
void count_second(flight *app);

/* forecast.c. Before its own tick, `missed` more stand for the cycles that were lost. */
void start_service(flight *app);
void tick_service(flight *app, double previous_clock, uint32_t missed);
void read_outlook(flight *app);
void withdraw_trust(flight *app);

/* checkpoint.c */
void load_checkpoint(flight *app);
void restore_service(flight *app);
bool store_checkpoint(flight *app);

/* navigation.c */
int32_t take_state_fix(flight *app, command *received);
int32_t take_receiver_fix(flight *app, command *received);
int32_t take_elements(flight *app, const command *received);
int32_t take_burns(flight *app, command *received);
int32_t take_time(flight *app, command *received);
void attend_to_fixes(flight *app, uint32_t elapsed);

/* tables.c */
int32_t upload_begin(flight *app, command *received);
int32_t upload_piece(flight *app, command *received);
int32_t upload_validate(flight *app);
int32_t upload_commit(flight *app);
void use_stored_table(flight *app, storage_item slot);
void monitor_ephemeris_end(flight *app);

/* scrub.c */
void scrub_storage(flight *app);

/* warnings.c */
void warn_of_eclipses(flight *app);

/* power.c */
void manage_power(flight *app);
void make_safe(flight *app);

/* telemetry.c */
void send_event(flight *app, event_id id, int32_t code, double value);
void send_warning(flight *app, const coming_eclipse *eclipse);
void send_schedule(flight *app);
void send_housekeeping(flight *app);
void send_trust(flight *app);
void send_outputs(flight *app);
uint32_t packed_outputs(const flight_state *state);

/* injection.c */
int32_t flip_bit(flight *app, command *received);

#endif
