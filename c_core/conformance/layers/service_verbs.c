#include "service_verbs.h"

#include "../predictor_verbs.h"
#include "../verbs.h"
#include "../words.h"
#include "navigation_verbs.h"

#define EVENT_SLOTS 128u
#define ECLIPSE_SLOTS 48u
#define NO_SIGHTING (-1)

static ecl_service service;
static uint8_t record[ECL_RECORD_SIZE];

static void read_trigger(void)
{
    ecl_mission *mission = mission_so_far();
    ecl_trigger *trigger = &mission->triggers[mission->trigger_count++ % ECL_MAX_TRIGGERS];

    trigger->kind = (ecl_trigger_kind)read_integer();
    trigger->lead_s = read_real();
    trigger->least_duration_s = read_real();
}

static void boot(void)
{
    static ecl_event events[EVENT_SLOTS];
    static ecl_eclipse eclipses[ECLIPSE_SLOTS];
    static ecl_margins margins[ECLIPSE_SLOTS];
    const ecl_storage storage = {events, EVENT_SLOTS, eclipses, margins, ECLIPSE_SLOTS};
    ecl_mission *mission = mission_so_far();
    ecl_status status;

    /* Burns come by the verb `plan`. */
    mission->dynamics.burn_count = 0u;
    METERED(status = ecl_service_init(&service, mission, &storage));
    write_status(status);
}

static void write_report(const ecl_report *report, uint32_t notices, uint32_t fired)
{
    write_text("report");
    write_real(report->time);
    write_real(report->clock_error_s);
    write_integer((int32_t)report->trust);
    write_integer((int32_t)report->reason);
    write_integer((int32_t)report->state);
    write_integer((int32_t)report->source);
    write_integer(report->renewal);
    write_integer((int32_t)notices);
    write_integer((int32_t)fired);
    write_text("\n");
}

static void run(void)
{
    const double first = read_real();
    const int32_t count = read_integer();
    const uint32_t slices = (uint32_t)read_integer();
    const int32_t sighting = read_integer();
    const double cycle = mission_so_far()->cycle_s;
    ecl_status status = ECL_ERROR_ARGUMENT;
    ecl_report report;
    uint32_t notices = 0u;
    uint32_t fired = 0u;

    for (int32_t k = 0; k < count; k++) {
        const double clock = first + ((double)k * cycle);
        /* The budget is for one slice to a call. */
        if (slices == 1u) {
            METERED(status = ecl_service_tick(&service, clock, slices, &report));
        } else {
            status = ecl_service_tick(&service, clock, slices, &report);
        }
        if ((status == ECL_OK) && (sighting != NO_SIGHTING)) {
            METERED(status = ecl_service_sense(&service, (ecl_sighting)sighting));
        }
        notices |= report.notices;
        fired |= report.fired;
    }
    if (status >= ECL_OK) {
        write_report(&report, notices, fired);
    }
    write_status(status);
}

static void fix(void)
{
    ecl_fix given;
    ecl_status status;

    read_fix(&given);
    METERED(status = ecl_service_fix(&service, &given));
    write_status(status);
}

static void elements(void)
{
    ecl_status status;

    METERED(status = ecl_service_elements(&service, elements_so_far()));
    write_status(status);
}

static void uplink(void)
{
    const ecl_table table = table_in((uint32_t)read_integer());
    ecl_status status;

    METERED(status = ecl_service_table(&service, table));
    write_status(status);
}

static void plan(void)
{
    const ecl_request *request = request_so_far();
    ecl_status status;

    METERED(status = ecl_service_burns(&service, request->burns, request->burn_count));
    write_status(status);
}

static void vouch(void)
{
    const double error_s = read_real();
    ecl_status status;

    METERED(status = ecl_service_vouch(&service, error_s));
    write_status(status);
}

static void write_margins(double first, double second)
{
    write_text("margins");
    write_real(first);
    write_real(second);
    write_text("\n");
}

static void forecast(void)
{
    ecl_forecast ahead;
    ecl_status status;

    METERED(status = ecl_service_forecast(&service, &ahead));
    if (status >= ECL_OK) {
        write_outlook(&ahead.outlook);
        write_margins(ahead.entry_margin_s, ahead.exit_margin_s);
    }
    write_status(status);
}

static void eclipse_ahead(void)
{
    const uint32_t index = (uint32_t)read_integer();
    ecl_eclipse eclipse;
    ecl_margins margins;
    ecl_status status;

    METERED(status = ecl_service_eclipse(&service, index, &eclipse, &margins));
    if (status >= ECL_OK) {
        write_eclipse(&eclipse);
        write_margins(margins.start_s, margins.end_s);
    }
    write_status(status);
}

static void sun(void)
{
    ecl_sun now;
    ecl_status status;

    METERED(status = ecl_service_sun(&service, &now));
    if (status >= ECL_OK) {
        write_text("direction");
        for (int axis = 0; axis < 3; axis++) {
            write_real(now.direction[axis]);
        }
        write_real(now.beta_rad);
        write_real(now.sunlight);
        write_text("\n");
    }
    write_status(status);
}

static void sunlit(void)
{
    const double from = read_real();
    const double to = read_real();
    double seconds;
    ecl_status status;

    METERED(status = ecl_service_sunlit(&service, from, to, &seconds));
    if (status >= ECL_OK) {
        write_text("seconds");
        write_real(seconds);
        write_text("\n");
    }
    write_status(status);
}

static void save(void)
{
    ecl_status status;

    METERED(status = ecl_service_save(&service, record, sizeof record));
    if (status >= ECL_OK) {
        write_text("crc");
        for (size_t at = sizeof record - 4u; at < sizeof record; at++) {
            write_integer(record[at]);
        }
        write_text("\n");
    }
    write_status(status);
}

static void restore(void)
{
    const size_t lost = (size_t)read_integer() % sizeof record;
    ecl_status status;

    METERED(status = ecl_service_restore(&service, record, sizeof record - lost));
    write_status(status);
}

bool obey_service(const char *verb)
{
    static const command commands[] = {{"trigger", read_trigger},
                                       {"boot", boot},
                                       {"run", run},
                                       {"fix", fix},
                                       {"elements", elements},
                                       {"uplink", uplink},
                                       {"plan", plan},
                                       {"vouch", vouch},
                                       {"forecast", forecast},
                                       {"ahead", eclipse_ahead},
                                       {"sun", sun},
                                       {"sunlit", sunlit},
                                       {"save", save},
                                       {"restore", restore}};

    return obey_one_of(commands, sizeof commands / sizeof commands[0], verb);
}
