/* The record that outlives a reset. docs/flying/service.md gives its layout. */
#include "../navigation/ecl_estimate_propagator.h"
#include "../navigation/ecl_fix_checks.h"
#include "../src/ecl_table.h"
#include "ecl_guard.h"
#include "ecl_orbit.h"
#include "ecl_service.h"
#include "ecl_timekeeper.h"

#define RECORD_MAGIC 0x534C4345u /* "ECLS" */
#define RECORD_VERSION 1u
#define VALUES_AT 8u
#define CRC_AT (ECL_RECORD_SIZE - 4u)

/* Nothing that is saved is larger, so what is cannot be ours. */
#define LARGEST 1.0e13

typedef struct {
    double offset;
    uint32_t suspects;
    ecl_estimate estimate;
    uint32_t has_elements;
    ecl_elements elements;
    ecl_dynamics dynamics; /* of which only the burns are saved */
    ecl_fired fired;
} contents;

/* One walk over the fields serves both directions, so that they cannot drift apart. */
typedef struct {
    uint8_t *writing; /* or NULL */
    const uint8_t *reading;
    uint32_t index;
    bool is_sound;
} cursor;

static void write_u32(uint8_t *bytes, uint32_t value)
{
    for (uint32_t k = 0u; k < 4u; k++) {
        bytes[k] = (uint8_t)(value >> (8u * k));
    }
}

static void pass(cursor *at, double *value)
{
    if (at->writing != NULL) {
        uint8_t *bytes = &at->writing[(size_t)at->index * 8u];
        uint64_t bits;
        (void)memcpy(&bits, value, sizeof bits);
        write_u32(bytes, (uint32_t)bits);
        write_u32(&bytes[4], (uint32_t)(bits >> 32u));
    } else {
        *value = ecl_table_value(at->reading, at->index);
        at->is_sound = at->is_sound && (ecl_abs(*value) <= LARGEST);
    }
    at->index++;
}

static void pass_each(cursor *at, double values[], uint32_t count)
{
    for (uint32_t k = 0u; k < count; k++) {
        pass(at, &values[k]);
    }
}

static uint32_t pass_count(cursor *at, uint32_t count, uint32_t most)
{
    double value = (double)count;

    pass(at, &value);
    at->is_sound = at->is_sound && (value >= 0.0) && (value <= (double)most);
    return at->is_sound ? (uint32_t)value : 0u;
}

static void pass_estimate(cursor *at, ecl_estimate *estimate)
{
    estimate->fixes = pass_count(at, estimate->fixes, UINT32_MAX);
    pass(at, &estimate->state.time);
    pass_each(at, estimate->state.position, 3u);
    pass_each(at, estimate->state.velocity, 3u);
    pass(at, &estimate->drag_m2_kg);
    pass_each(at, estimate->noise_factor, 2u);
    pass(at, &estimate->bias);
    for (uint32_t i = 0u; i < ECL_UNKNOWNS; i++) {
        for (uint32_t j = 0u; j <= i; j++) {
            pass(at, &estimate->covariance[i][j]);
            estimate->covariance[j][i] = estimate->covariance[i][j];
        }
    }
}

static void pass_elements(cursor *at, ecl_elements *elements)
{
    pass(at, &elements->epoch);
    pass(at, &elements->mean_motion);
    pass(at, &elements->eccentricity);
    pass(at, &elements->inclination);
    pass(at, &elements->node);
    pass(at, &elements->argument);
    pass(at, &elements->mean_anomaly);
    pass(at, &elements->bstar);
}

static void pass_burns(cursor *at, ecl_dynamics *dynamics)
{
    dynamics->burn_count = pass_count(at, dynamics->burn_count, ECL_MAX_PLANNED_BURNS);
    for (uint32_t k = 0u; k < ECL_MAX_PLANNED_BURNS; k++) {
        ecl_burn *burn = &dynamics->burns[k];
        if (k >= dynamics->burn_count) {
            (void)memset(burn, 0, sizeof *burn);
        }
        pass(at, &burn->time);
        pass_each(at, burn->delta_v, 3u);
        burn->frame =
            (ecl_burn_frame)pass_count(at, (uint32_t)burn->frame, (uint32_t)ECL_FRAME_TNW);
    }
}

/* Begins with what is kept now, which a reading cursor then replaces. */
static void pass_contents(cursor *at, const ecl_kept *kept, contents *saved)
{
    saved->offset = kept->clock.offset;
    saved->estimate = kept->orbit.estimate;
    saved->elements = kept->orbit.sgp4.elements;
    saved->dynamics = kept->mission.dynamics;
    saved->fired = kept->fired;

    pass(at, &saved->offset);
    saved->suspects = pass_count(at, kept->receiver.suspects, 2u);
    pass_estimate(at, &saved->estimate);
    saved->has_elements = pass_count(at, kept->orbit.has_elements ? 1u : 0u, 1u);
    pass_elements(at, &saved->elements);
    pass_burns(at, &saved->dynamics);
    pass(at, &saved->fired.last_at);
    pass_each(at, saved->fired.until, ECL_MAX_TRIGGERS);
}

ecl_status ecl_service_save(const ecl_service *service, uint8_t *record, size_t size)
{
    contents saved;

    if ((service == NULL) || (record == NULL) || (size < ECL_RECORD_SIZE)) {
        return ECL_ERROR_ARGUMENT;
    }
    const ecl_kept *kept = ecl_sound_copy(service);
    if (kept == NULL) {
        return ECL_ERROR_MEMORY;
    }
    cursor at = {&record[VALUES_AT], NULL, 0u, true};
    write_u32(record, RECORD_MAGIC);
    write_u32(&record[4], RECORD_VERSION);
    pass_contents(&at, kept, &saved);
    write_u32(&record[CRC_AT], ecl_crc32(record, CRC_AT, 0u));
    return ECL_OK;
}

static bool is_whole(const uint8_t *record, size_t size)
{
    return (size >= ECL_RECORD_SIZE) && (ecl_read_u32(record) == RECORD_MAGIC) &&
           (ecl_read_u32(&record[4]) == RECORD_VERSION) &&
           (ecl_read_u32(&record[CRC_AT]) == ecl_crc32(record, CRC_AT, 0u));
}

static ecl_status take_record(ecl_service *service, const uint8_t *record)
{
    ecl_kept *kept = &service->kept;
    cursor at = {NULL, &record[VALUES_AT], 0u, true};
    contents saved;
    ecl_sgp4 model;

    (void)memset(&model, 0, sizeof model);
    pass_contents(&at, kept, &saved);
    if (!at.is_sound || (ecl_check_dynamics(&saved.dynamics) != ECL_OK) ||
        ((saved.estimate.fixes > 0u) &&
         ((ecl_check_estimate(&saved.estimate) != ECL_OK) ||
          !ecl_suits_mission(&saved.estimate.state, &saved.dynamics))) ||
        ((saved.has_elements > 0u) && (ecl_sgp4_init(&model, &saved.elements) != ECL_OK))) {
        return ECL_ERROR_RECORD;
    }
    kept->orbit.estimate = saved.estimate;
    kept->orbit.has_elements = saved.has_elements > 0u;
    kept->orbit.sgp4 = model;
    kept->mission.dynamics = saved.dynamics;
    kept->receiver.suspects = saved.suspects;
    kept->fired = saved.fired;
    ecl_set_clock(kept, saved.offset, 0.0);
    kept->clock.reason = ECL_REASON_RESTARTED;
    ecl_note_new_orbit(kept);
    ecl_drop_work_between_ticks(&service->work);
    ecl_restart_filter(service);
    return ECL_OK;
}

ecl_status ecl_service_restore(ecl_service *service, const uint8_t *record, size_t size)
{
    ecl_status status = (record == NULL) ? ECL_ERROR_ARGUMENT : ecl_open_kept(service);

    if (status == ECL_OK) {
        status = is_whole(record, size) ? take_record(service, record) : ECL_ERROR_RECORD;
        ecl_close_kept(service);
    }
    return status;
}
