/*
 * Decides what each fix is. It is tried against the estimate, and then against the alternative
 * hypothesis that earlier outliers have built. Failing both, it starts a new alternative. A stray
 * fix's alternative ends at the next good fix, and a burn's grows until it takes over.
 */
#include "../src/ecl_checksum.h"
#include "../src/ecl_math.h"
#include "ecl_covariance.h"
#include "ecl_estimate_propagator.h"
#include "ecl_fix_checks.h"
#include "ecl_limits.h"
#include "ecl_navigation.h"
#include "ecl_update.h"

/* s. No estimate is flown further than this to meet a fix. */
#define LONGEST_GAP (4.0 * ECL_DAY)

/* So many outliers that agree outvote any estimate. */
#define QUORUM 3u

/* Half a turn, at the sweep of one slide, and some to spare. */
#define MOST_SLIDES 32u

/* The air is up to five times thinner or thicker than the model's, so the first guess is loose. */
#define GUESS_ERROR 2.0
#define LEAST_GUESS 0.01

/* Drag may have changed along with the orbit, or have been misled by the change. */
#define RESTART_ERROR 0.5

static uint64_t filter_checksum(const ecl_filter *filter)
{
    return ecl_checksum((const uint8_t *)filter, offsetof(ecl_filter, checksum), 0u);
}

ecl_status ecl_filter_init(ecl_filter *filter, const ecl_estimate *estimate)
{
    if (filter == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    const ecl_status status = (estimate == NULL) ? ECL_OK : ecl_check_estimate(estimate);

    (void)memset(filter, 0, sizeof *filter);
    if ((estimate != NULL) && (status == ECL_OK)) {
        filter->estimate = *estimate;
    }
    filter->checksum = filter_checksum(filter);
    return status;
}

ecl_status ecl_filter_add(ecl_filter *filter, const ecl_fix *fix)
{
    if ((filter == NULL) || (fix == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    if (filter->checksum != filter_checksum(filter)) {
        return ECL_ERROR_MEMORY;
    }
    const ecl_status status = ecl_check_fix(fix);
    if (status != ECL_OK) {
        return status;
    }
    if ((filter->stage != ECL_FILTER_IDLE) && (fix->state.time >= filter->fix.state.time)) {
        return ECL_ERROR_BUSY;
    }
    filter->fix = *fix;
    filter->stage = ECL_FILTER_ROTATING;
    filter->checksum = filter_checksum(filter);
    return ECL_OK;
}

static bool can_reach(const ecl_estimate *estimate, const ecl_fix *fix)
{
    const double gap = fix->state.time - estimate->state.time;

    return (estimate->fixes > 0u) && (gap > 0.0) && (gap <= LONGEST_GAP);
}

/* An estimate that is already at the fix, and holds only what is known of drag. */
static void start_afresh(ecl_filter *filter, const ecl_dynamics *dynamics)
{
    ecl_estimate *fresh = &filter->propagator.estimate;
    const double guess = ecl_max(dynamics->drag_m2_kg, LEAST_GUESS);

    ecl_start_estimate_propagator(&filter->propagator, &filter->estimate);
    fresh->state = filter->fix.state;
    if (filter->estimate.fixes == 0u) {
        fresh->drag_m2_kg = dynamics->drag_m2_kg;
        fresh->covariance[ECL_DRAG][ECL_DRAG] = GUESS_ERROR * GUESS_ERROR * guess * guess;
    } else {
        const double error = RESTART_ERROR * ecl_max(fresh->drag_m2_kg, guess);
        fresh->covariance[ECL_DRAG][ECL_DRAG] =
            ecl_max(fresh->covariance[ECL_DRAG][ECL_DRAG], error * error);
    }
}

/* Begins the first attempt, from `attempt` on, that has something to compare the fix with. */
static void begin_attempt(ecl_filter *filter, const ecl_dynamics *dynamics, ecl_attempt attempt)
{
    const ecl_fix *fix = &filter->fix;

    filter->stage = ECL_FILTER_PROPAGATING;
    filter->slides = 0u;
    if ((attempt == ECL_TRY_ESTIMATE) && can_reach(&filter->estimate, fix)) {
        filter->attempt = ECL_TRY_ESTIMATE;
        ecl_start_estimate_propagator(&filter->propagator, can_reach(&filter->coasted, fix)
                                                               ? &filter->coasted
                                                               : &filter->estimate);
    } else if ((attempt != ECL_TRY_NOTHING) && can_reach(&filter->alternative, fix)) {
        filter->attempt = ECL_TRY_ALTERNATIVE;
        ecl_start_estimate_propagator(&filter->propagator, &filter->alternative);
    } else {
        filter->attempt = ECL_TRY_NOTHING;
        start_afresh(filter, dynamics);
    }
}

static void try_the_next(ecl_filter *filter, const ecl_dynamics *dynamics)
{
    begin_attempt(filter, dynamics,
                  (filter->attempt == ECL_TRY_ESTIMATE) ? ECL_TRY_ALTERNATIVE : ECL_TRY_NOTHING);
}

/* The propagator holds the fix, taken into whatever it was tried against. */
static ecl_verdict conclude(ecl_filter *filter)
{
    const ecl_estimate *outcome = &filter->propagator.estimate;
    ecl_verdict verdict = ECL_FIX_BELIEVED;

    if (filter->attempt != ECL_TRY_ESTIMATE) {
        if ((outcome->fixes < QUORUM) && (outcome->fixes <= filter->estimate.fixes)) {
            filter->alternative = *outcome;
            return ECL_FIX_SUSPECT;
        }
        verdict = (outcome->fixes == 1u) ? ECL_FIX_FIRST : ECL_FIX_ADOPTED;
    }
    filter->estimate = *outcome;
    filter->coasted.fixes = 0u;
    filter->alternative.fixes = 0u;
    return verdict;
}

static ecl_status rotate_fix(ecl_filter *filter, const ecl_dynamics *dynamics)
{
    if (ecl_centre_of_fix(&filter->fix) != dynamics->centre) {
        return ECL_ERROR_CENTRE;
    }
    if (filter->fix.axes == ECL_AXES_EARTH_FIXED) {
        const ecl_status status = ecl_from_earth_fixed(&dynamics->earth, &filter->fix.state);
        if (status < ECL_OK) {
            return status;
        }
    }
    begin_attempt(filter, dynamics, ECL_TRY_ESTIMATE);
    return ecl_suits_mission(&filter->fix.state, dynamics) ? ECL_OK : ECL_ERROR_NO_LOCK;
}

static ecl_status propagate_to_fix(ecl_filter *filter, const ecl_dynamics *dynamics)
{
    const bool is_afresh = filter->attempt == ECL_TRY_NOTHING;
    ecl_request request;
    bool has_arrived;

    (void)memset(&request, 0, sizeof request);
    const ecl_status status = ecl_propagate_estimate(&filter->propagator, dynamics, &request,
                                                     filter->fix.state.time, &has_arrived);
    if (status != ECL_OK) {
        /* An estimate that cannot be flown to the fix disagrees with it. */
        try_the_next(filter, dynamics);
        return is_afresh ? status : ECL_OK;
    }
    if (has_arrived) {
        filter->stage = is_afresh ? ECL_FILTER_UPDATING : ECL_FILTER_SLIDING;
        if (filter->attempt == ECL_TRY_ESTIMATE) {
            filter->coasted = filter->propagator.estimate;
        }
    }
    return ECL_OK;
}

static void slide_to_fix(ecl_filter *filter)
{
    filter->slides++;
    if ((filter->slides > MOST_SLIDES) || !ecl_slide(&filter->propagator, &filter->fix)) {
        ecl_straighten(&filter->propagator, &filter->fix);
        filter->stage = ECL_FILTER_GATING;
    }
}

static void apply_gate(ecl_filter *filter, const ecl_dynamics *dynamics)
{
    if (ecl_passes_gate(&filter->propagator, &filter->fix)) {
        filter->stage = ECL_FILTER_UPDATING;
    } else {
        try_the_next(filter, dynamics);
    }
}

static ecl_verdict update_with_fix(ecl_filter *filter, const ecl_dynamics *dynamics)
{
    const ecl_estimate *before =
        (filter->attempt == ECL_TRY_ALTERNATIVE) ? &filter->alternative : &filter->estimate;

    if (filter->attempt == ECL_TRY_NOTHING) {
        ecl_seed(&filter->propagator, &filter->fix);
        return conclude(filter);
    }
    ecl_measurement_update(&filter->propagator, &filter->fix,
                           filter->fix.state.time - before->state.time);
    if ((ecl_check_estimate(&filter->propagator.estimate) != ECL_OK) ||
        !ecl_suits_mission(&filter->propagator.estimate.state, dynamics)) {
        try_the_next(filter, dynamics);
        return ECL_FIX_PENDING;
    }
    return conclude(filter);
}

static ecl_status do_filter_slice(ecl_filter *filter, const ecl_dynamics *dynamics,
                                  ecl_verdict *verdict)
{
    ecl_status status = ECL_OK;

    if (filter->stage == ECL_FILTER_ROTATING) {
        status = rotate_fix(filter, dynamics);
    } else if (filter->stage == ECL_FILTER_PROPAGATING) {
        status = propagate_to_fix(filter, dynamics);
    } else if (filter->stage == ECL_FILTER_SLIDING) {
        slide_to_fix(filter);
    } else if (filter->stage == ECL_FILTER_GATING) {
        apply_gate(filter, dynamics);
    } else {
        *verdict = update_with_fix(filter, dynamics);
    }
    if (status != ECL_OK) {
        *verdict = ECL_FIX_REFUSED;
    }
    if (*verdict != ECL_FIX_PENDING) {
        filter->stage = ECL_FILTER_IDLE;
    }
    return status;
}

ecl_status ecl_filter_step(ecl_filter *filter, const ecl_dynamics *dynamics, uint32_t slices,
                           ecl_verdict *verdict)
{
    if (verdict == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    /* So that a loop which looks only at the verdict ends on any error. */
    *verdict = ECL_FIX_NONE;
    if ((filter == NULL) || (dynamics == NULL) || (slices == 0u) ||
        (slices > ECL_MAX_SLICES_PER_CALL)) {
        return ECL_ERROR_ARGUMENT;
    }
    if (filter->checksum != filter_checksum(filter)) {
        return ECL_ERROR_MEMORY;
    }
    ecl_status status = ecl_check_dynamics(dynamics);
    if ((status == ECL_OK) && (filter->stage != ECL_FILTER_IDLE)) {
        *verdict = ECL_FIX_PENDING;
        for (uint32_t k = 0u; (k < slices) && (*verdict == ECL_FIX_PENDING); k++) {
            status = do_filter_slice(filter, dynamics, verdict);
        }
        filter->checksum = filter_checksum(filter);
    }
    return status;
}

ecl_status ecl_filter_read(const ecl_filter *filter, ecl_estimate *estimate)
{
    if ((filter == NULL) || (estimate == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    if (filter->checksum != filter_checksum(filter)) {
        return ECL_ERROR_MEMORY;
    }
    *estimate = filter->estimate;
    return (estimate->fixes > 0u) ? ECL_OK : ECL_ERROR_NO_ORBIT;
}
