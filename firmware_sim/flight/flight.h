/*
 * The flight application: a 1 Hz task that predicts eclipses, warns of them, and manages power.
 * It keeps to the core's rules. All that it knows is in a `flight` and its `storage`.
 */
#ifndef FLIGHT_H
#define FLIGHT_H

#include "ecl.h"
#include "link.h"
#include "storage.h"

#define MAX_EVENTS 160u
#define MAX_ECLIPSES 48u
#define SCRATCH_SLOTS 12u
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
    EVENT_TABLE_CORRUPT = 15
} event_id;

/* Why a command failed. Negative codes are the core's statuses. */
typedef enum {
    DONE = 0,
    UNKNOWN_COMMAND = 1,
    WRONG_LENGTH = 2,
    BAD_VALUE = 3,
    NO_UPLOAD = 4,
    PIECE_MISSING = 5,
    NOT_VALIDATED = 6
} command_outcome;

typedef enum { NOMINAL, PREPARING, IN_ECLIPSE, SHEDDING, REACTIVE } power_mode;

typedef enum { IDLE, CHECKING_AGAINST_FIX, CHECKING_AGAINST_SUSPECT, PREDICTING } job_kind;

typedef struct {
    double charge; /* 0 to 1 */
    double temperature_k;
    bool is_sunlit;
} sensor_readings;

typedef struct {
    power_mode mode;
    bool payload_on;
    bool heater_on;
    double charge_limit;
} power_outputs;

/* How far each edge may be off, in seconds. */
typedef struct {
    double entry;
    double exit;
} edge_margins;

typedef struct {
    double start;
    double end;
    edge_margins margins;
} eclipse_warning;

typedef struct {
    job_kind job;
    ecl_predictor predictor;
    ecl_schedule schedule;
    ecl_event events[2u * MAX_EVENTS];
    ecl_eclipse eclipses[2u * MAX_ECLIPSES];
    edge_margins margins[MAX_ECLIPSES];
    ecl_result result; /* as verified in this cycle */
    double due;        /* when to predict again, even with no new fix */

    /* A new fix is checked by flying an earlier one to its time. */
    navigation_fix newest;
    navigation_fix checked;
    navigation_fix suspect;
    double possible_burn; /* km/s between the suspect and the fix that is believed */
    bool has_newest;
    bool has_suspect;
    bool has_heard_fix;
    ecl_schedule scratch;
    ecl_event scratch_events[SCRATCH_SLOTS];
    ecl_eclipse scratch_eclipses[SCRATCH_SLOTS];
    ecl_point point;
    uint32_t points_filled;
    uint32_t cycles_since_fix;
} forecast;

typedef struct {
    bool is_open;
    bool is_valid;
    uint32_t slot;
    uint32_t size;
    uint32_t received;
} table_upload;

typedef struct {
    storage *kept;
    link_state link;
    bool has_heard[COMMAND_APIDS];
    uint32_t last_sequence[COMMAND_APIDS];
    uint32_t bad_frames;
    uint32_t cycles;
    double clock;
    double now; /* TT */
    sensor_readings sensors;
    power_outputs outputs;
    bool is_shedding;
    forecast ahead;
    eclipse_warning warned[REMEMBERED_WARNINGS];
    table_upload upload;
    bool must_restart;
} flight;

/* commands.c */
void flight_start(flight *app, storage *kept);
void flight_receive(flight *app, uint8_t byte);

/* cycle.c. `elapsed` is the number of cycles since the last that ran, or 0 if none has. */
void run_cycle(flight *app, const command *received, uint32_t elapsed);

/* forecast.c */
void forecast_start(forecast *ahead);
void forecast_again(forecast *ahead);
bool forecast_take_fix(flight *app, const navigation_fix *fix, double clock);
void forecast_work(flight *app);
bool forecast_covers_now(const flight *app);

/* margins.c */
bool fixes_agree(const storage *kept, const navigation_fix *earlier, const ecl_state *flown,
                 const navigation_fix *later);
double velocity_difference(const ecl_state *a, const ecl_state *b);
/* `possible_burn` adds to the stated error of the fix's velocity. */
edge_margins margins_of(const storage *kept, double possible_burn, const ecl_result *result,
                        const ecl_eclipse *eclipse);

/* power.c */
void manage_power(flight *app);

/* upload.c */
int32_t upload_begin(flight *app, const command *received);
int32_t upload_piece(flight *app, const command *received);
int32_t upload_validate(flight *app);
int32_t upload_commit(flight *app);

/* telemetry.c */
void send_event(flight *app, event_id id, int32_t code, double value);
void send_warning(flight *app, const eclipse_warning *warning);
void send_schedule(flight *app);
void send_housekeeping(flight *app);
void send_outputs(flight *app, uint32_t sequence);

/* injection.c */
int32_t flip_bit(flight *app, const command *received);

#endif
