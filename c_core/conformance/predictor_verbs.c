#include "predictor_verbs.h"

#include <string.h>

#include "verbs.h"
#include "words.h"

#define MAX_TABLE 8192u
#define MAX_SAMPLES 128u
#define MAX_POINTS 32u
#define MAX_EVENTS 64u

static struct {
    ecl_request request;
    ecl_table tables[TABLES];
    uint8_t bytes[TABLES][MAX_TABLE];
    ecl_sample samples[MAX_SAMPLES];
    ecl_point points[MAX_POINTS];
    uint32_t sample_count;
    uint32_t point_count;
    ecl_event events[2u * MAX_EVENTS];
    ecl_eclipse eclipses[2u * MAX_EVENTS];
    ecl_schedule schedule;
    ecl_predictor predictor;
    ecl_predictor second_predictor;
    ecl_table_role faulty_table;
} bench;

ecl_table table_in(uint32_t slot)
{
    return bench.tables[slot % TABLES];
}

const ecl_request *request_so_far(void)
{
    return &bench.request;
}

static void begin(void)
{
    const uint32_t events = (uint32_t)read_integer();
    const uint32_t eclipses = (uint32_t)read_integer();

    (void)memset(&bench, 0, sizeof bench);
    forget_cost();
    if ((events <= MAX_EVENTS) && (eclipses <= MAX_EVENTS)) {
        (void)ecl_schedule_init(&bench.schedule, bench.events, 2u * events, bench.eclipses,
                                2u * eclipses);
    }
}

static void read_table(void)
{
    const uint32_t slot = (uint32_t)read_integer() % TABLES;

    bench.tables[slot].bytes = bench.bytes[slot];
    bench.tables[slot].size = read_bytes(bench.bytes[slot], MAX_TABLE);
    bench.request.ephemeris = bench.tables[EPHEMERIS];
    bench.request.gravity = bench.tables[GRAVITY];
}

static void read_request(void)
{
    ecl_request *request = &bench.request;

    request->start = read_real();
    request->stop = read_real();
    request->centre = (ecl_body)read_integer();
    request->motion = (ecl_motion)read_integer();
    request->shadow = (ecl_shadow_model)read_integer();
    request->atmosphere_km = read_real();
    request->step_s = read_real();
    request->slice_limit = (uint32_t)read_integer();
    request->require_ephemeris = read_integer() != 0;
    request->drag_m2_kg = read_real();
    request->radiation_m2_kg = read_real();
}

static void read_threshold(void)
{
    bench.request.threshold = read_real();
}

static void read_require(void)
{
    bench.request.require_gravity = read_integer() != 0;
}

static void read_first_state(void)
{
    read_state(&bench.request.state);
}

static void read_burn(void)
{
    ecl_burn *burn = &bench.request.burns[bench.request.burn_count++ % ECL_MAX_BURNS];

    burn->time = read_real();
    read_vector(burn->delta_v);
    burn->frame = (ecl_burn_frame)read_integer();
}

static void read_sample(void)
{
    ecl_sample *sample = &bench.samples[bench.sample_count % MAX_SAMPLES];

    read_state(&sample->state);
    sample->starts_segment = read_integer() != 0;
    bench.sample_count += (bench.sample_count < MAX_SAMPLES) ? 1u : 0u;
}

static void read_point(void)
{
    bench.points[bench.point_count % MAX_POINTS].state.time = read_real();
    bench.point_count += (bench.point_count < MAX_POINTS) ? 1u : 0u;
}

static void unpack(void)
{
    ecl_status status;
    uint32_t remaining;

    bench.sample_count = 0u;
    do {
        METERED(status =
                    ecl_read_samples(bench.tables[STATES], bench.request.centre, bench.sample_count,
                                     &bench.samples[bench.sample_count], 1u, &remaining));
        bench.sample_count += (remaining > 0u) ? 1u : 0u;
    } while ((remaining > 1u) && (bench.sample_count < MAX_SAMPLES));
    write_status(status);
}

static void check(void)
{
    const ecl_table table = table_in((uint32_t)read_integer());
    ecl_status status;

    METERED(status = ecl_check_table(table));
    write_status(status);
}

static void start_on(ecl_predictor *predictor)
{
    ecl_plan plan;
    ecl_status status;

    bench.request.sample_count = bench.sample_count;
    METERED(status = ecl_init(predictor, &bench.request, &bench.schedule, &plan));
    write_status(status);
}

static void start(void)
{
    start_on(&bench.predictor);
}

static void rival(void)
{
    start_on(&bench.second_predictor);
}

static void finish(void)
{
    ecl_exchange exchange = {bench.samples, bench.sample_count, 0u,
                             bench.points,  bench.point_count,  0u};
    ecl_progress progress;
    ecl_status status;

    do {
        METERED(status = ecl_step(&bench.predictor, 1u, &exchange, &progress));
    } while (progress.activity == ECL_WORKING);
    bench.faulty_table = progress.faulty_table;
    for (uint32_t k = 0u; (k < exchange.points_filled) && (status >= ECL_OK); k++) {
        write_text("place");
        for (int axis = 0; axis < 3; axis++) {
            write_real(bench.points[k].state.position[axis]);
        }
        write_real(bench.points[k].illumination);
        write_text("\n");
    }
    write_status(status);
}

static void write_result(const ecl_result *result)
{
    write_text("schedule");
    write_real(result->complete_until);
    write_integer(result->ephemeris_fault);
    write_integer((int32_t)result->impact_body);
    write_text("\n");
    for (uint32_t k = 0u; k < result->event_count; k++) {
        write_event(&result->events[k]);
    }
    for (uint32_t k = 0u; k < result->eclipse_count; k++) {
        write_eclipse(&result->eclipses[k]);
    }
}

static void read_schedule(void)
{
    ecl_result result;
    ecl_status status;

    METERED(status = ecl_read_schedule(&bench.schedule, &result));
    if (status >= ECL_OK) {
        write_result(&result);
    }
    write_status(status);
}

static void blame(void)
{
    ecl_result result;

    (void)ecl_read_schedule(&bench.schedule, &result);
    write_text("faults");
    write_integer((int32_t)bench.faulty_table);
    write_integer(result.gravity_fault);
    write_text("\n");
    write_status(ECL_OK);
}

static void look(void)
{
    const double now = read_real();
    ecl_outlook outlook;
    ecl_status status;

    METERED(status = ecl_look_ahead(&bench.schedule, now, &outlook));
    if (status >= ECL_OK) {
        write_outlook(&outlook);
    }
    write_status(status);
}

static void light(void)
{
    const double time = read_real();
    double position[3];
    double fraction;
    ecl_status status;

    read_vector(position);
    METERED(status = ecl_illumination(&bench.request, time, position, &fraction));
    if (status >= ECL_OK) {
        write_text("sunlight");
        write_real(fraction);
        write_text("\n");
    }
    write_status(status);
}

bool obey_predictor(const char *verb)
{
    static const command commands[] = {{"begin", begin},
                                       {"table", read_table},
                                       {"request", read_request},
                                       {"state", read_first_state},
                                       {"burn", read_burn},
                                       {"sample", read_sample},
                                       {"point", read_point},
                                       {"unpack", unpack},
                                       {"check", check},
                                       {"start", start},
                                       {"rival", rival},
                                       {"finish", finish},
                                       {"read", read_schedule},
                                       {"look", look},
                                       {"light", light},
                                       {"blame", blame},
                                       {"require", read_require},
                                       {"cost", write_cost},
                                       {"threshold", read_threshold}};

    return obey_one_of(commands, sizeof commands / sizeof commands[0], verb);
}
