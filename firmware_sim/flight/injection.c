/* Damages memory on request. Define FLIGHT_NO_INJECTION for a build that will fly. */
#include "flight.h"

#define IN_PREDICTOR 0u
#define IN_SCHEDULE 1u
#define IN_EPHEMERIS 2u

int32_t flip_bit(flight *app, const command *received)
{
#ifdef FLIGHT_NO_INJECTION
    (void)app;
    (void)received;
    return UNKNOWN_COMMAND;
#else
    const uint32_t region = received->data[0];
    const uint32_t bit = link_unsigned(&received->data[1], 4u);
    forecast *ahead = &app->ahead;
    uint8_t *bytes = NULL;
    size_t size = 0u;

    if (region == IN_PREDICTOR) {
        /* The part that every processor has and checksums, so that all of them notice alike. */
        bytes = (uint8_t *)&ahead->predictor;
        size = 3072u;
    } else if ((region == IN_SCHEDULE) && (ahead->result.status >= ECL_OK)) {
        bytes = (uint8_t *)&ahead->eclipses[ahead->result.eclipses - ahead->eclipses];
        size = ahead->result.eclipse_count * sizeof(ecl_eclipse);
    } else if ((region >= IN_EPHEMERIS) && (region < (IN_EPHEMERIS + TABLES))) {
        const uint32_t slot = region - IN_EPHEMERIS;
        bytes = app->kept->banks[slot][app->kept->active_bank[slot] & 1u].bytes;
        size = storage_table(app->kept, slot).size;
    } else {
        /* There is no such region. */
    }
    if (size == 0u) {
        return BAD_VALUE;
    }
    bytes[(bit / 8u) % size] ^= (uint8_t)(1u << (bit % 8u));
    return DONE;
#endif
}
