/* A quick checksum that guards working memory between calls. */
#ifndef ECL_CHECKSUM_H
#define ECL_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

/*
 * Finds every error of two bits and every burst of up to 32, in the bytes and a checksum that is
 * stored after them. Memory that is all zeros does not pass. `size` is a multiple of 4.
 *
 * `place` numbers the first word, and is 0 for a lone object. The checksums of parts whose words
 * all have different numbers, under 2^30, can be added in any order to guard them as one.
 */
uint64_t ecl_checksum(const uint8_t *bytes, size_t size, uint32_t place);

#endif
