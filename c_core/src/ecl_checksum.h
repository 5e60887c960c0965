/* A quick checksum that guards working memory between calls. */
#ifndef ECL_CHECKSUM_H
#define ECL_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

/* Any change within one 32-bit word changes the result. `size` is a multiple of 4. */
uint32_t ecl_checksum(const uint8_t *bytes, size_t size, uint32_t seed);

#endif
