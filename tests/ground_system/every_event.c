/* Has the application's own code send each event, and a schedule of each length. */
#include <stdio.h>

#include "flight.h"
#include "port.h"

static flight app;

void port_send(const uint8_t *bytes, size_t size)
{
    (void)fwrite(bytes, 1u, size, stdout);
}

int main(void)
{
    app.state.cycle.clock = 1234.5;
    for (uint32_t id = EVENT_STARTED; id <= EVENT_TRUST_CHANGED; id++) {
        if (id != EVENT_ECLIPSE_AHEAD) {
            const bool names_a_stream = (id == EVENT_PACKETS_LOST) ||
                                        (id == EVENT_PACKET_REPEATED) || (id == EVENT_PACKET_LATE);
            const int32_t code = (id == EVENT_BAD_FRAME) ? FRAME_BAD_CRC : 1;
            send_event(&app, (event_id)id, names_a_stream ? (int32_t)APID_GROUND : code, id + 0.25);
        }
    }
    for (uint32_t k = 0u; k < MAX_ECLIPSES; k++) {
        coming_eclipse *eclipse = &app.state.ahead.eclipses[k];
        eclipse->start = 100.0 * k;
        eclipse->end = eclipse->start + 40.0;
        eclipse->dark_s = k + 0.5;
        eclipse->margins.start_s = 2.0;
        eclipse->margins.end_s = 3.0;
    }
    send_warning(&app, &app.state.ahead.eclipses[7]);
    app.state.ahead.status = ECL_ERROR_NO_SCHEDULE;
    for (uint32_t count = 0u; count <= MAX_ECLIPSES; count++) {
        app.state.ahead.count = count;
        send_schedule(&app);
    }
    return 0;
}
