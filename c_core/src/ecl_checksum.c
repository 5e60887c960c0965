#include "ecl_checksum.h"

#include <string.h>

uint32_t ecl_checksum(const uint8_t *bytes, size_t size, uint32_t seed)
{
    /* The seed is made odd so that memory full of zeros does not pass as sound. */
    uint32_t checksum = (2u * seed) + 1u;

    for (size_t at = 0u; at < size; at += sizeof(uint32_t)) {
        uint32_t word;
        (void)memcpy(&word, &bytes[at], sizeof word);
        /* An odd multiplier loses no information, so a difference can never die out. */
        checksum = (checksum * 2654435761u) + word;
    }
    return checksum;
}
