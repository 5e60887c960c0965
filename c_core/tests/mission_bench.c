#include "mission_bench.h"

#define CYCLE 10.0
#define RECORD_SIZE 72u

ecl_mission test_mission(void)
{
    const ecl_request tables = low_orbit(ECL_MOTION_FULL, 1.0);
    ecl_mission mission;

    CHECK_STATUS(ecl_mission_defaults(&mission), ECL_OK);
    mission.window = (ecl_window){EPOCH - 1.0e8, EPOCH + 1.0e8};
    mission.dynamics.earth.leap_seconds = 37;
    mission.dynamics.earth.ephemeris = tables.ephemeris;
    mission.dynamics.gravity = tables.gravity;
    mission.cycle_s = CYCLE;
    mission.fix_delay_s = 0.5 * CYCLE;
    mission.horizon_s = 14400.0;
    return mission;
}

ecl_storage storage_of(mission_bench *bench)
{
    return (ecl_storage){bench->events, EVENT_SLOTS, bench->eclipses, bench->margins,
                         ECLIPSE_SLOTS};
}

ecl_fix true_fix(double time)
{
    static test_bench flight;
    ecl_request request = low_orbit(ECL_MOTION_FULL, 1.0);
    ecl_point point = {.state.time = time};
    ecl_exchange exchange = {NULL, 0u, 0u, &point, 1u, 0u};

    request.stop = time + 1.0;
    request.drag_m2_kg = 0.02;
    CHECK_STATUS(predict(&flight, &request, &exchange), ECL_OK);
    return (ecl_fix){point.state, 0.01, 5.0e-5, ECL_AXES_ICRF};
}

ecl_elements test_elements(void)
{
    return (ecl_elements){EPOCH, 15.2, 0.001, 97.5, 150.0, 0.0, 0.0, 1.0e-4};
}

void make_states(table_copy *copy, uint32_t count, double step, uint32_t gap)
{
    copy_table(copy, low_orbit(ECL_MOTION_FULL, 1.0).gravity);
    copy->table.size = 40u + (count * RECORD_SIZE);
    put_unsigned(copy, 6u, 2u, 3u);
    put_unsigned(copy, 8u, 4u, count);
    put_unsigned(copy, 12u, 4u, 8u);
    put_unsigned(copy, 32u, 4u, 0u);
    for (uint32_t k = 0u; k < count; k++) {
        const ecl_state state = true_fix(EPOCH + (step * k)).state;
        const size_t at = 40u + (k * RECORD_SIZE);
        put_double(copy, at, state.time);
        for (size_t axis = 0u; axis < 3u; axis++) {
            put_double(copy, at + 8u + (8u * axis), state.position[axis]);
            put_double(copy, at + 32u + (8u * axis), state.velocity[axis]);
        }
        put_double(copy, at + 56u, (k == gap) ? 1.0 : 0.0);
    }
    update_table_crcs(copy);
}

void boot(mission_bench *bench, const ecl_mission *mission)
{
    const ecl_storage storage = storage_of(bench);

    memset(bench, 0, sizeof *bench);
    CHECK_STATUS(ecl_service_init(&bench->service, mission, &storage), ECL_OK);
    bench->clock = EPOCH - CYCLE;
    run_ticks(bench, 1u, 1u);
}

void run_ticks(mission_bench *bench, uint32_t ticks, uint32_t slices)
{
    for (uint32_t k = 0u; k < ticks; k++) {
        bench->clock += CYCLE;
        CHECK_STATUS(ecl_service_tick(&bench->service, bench->clock, slices, &bench->report),
                     ECL_OK);
        bench->notices |= bench->report.notices;
        bench->fired += bench->report.fired;
    }
}

void give_fixes(mission_bench *bench, uint32_t count)
{
    for (uint32_t k = 0u; k < count; k++) {
        const ecl_fix fix = true_fix(bench->clock);
        CHECK_STATUS(ecl_service_fix(&bench->service, &fix), ECL_OK);
        run_ticks(bench, 3u, 100000u);
    }
}
