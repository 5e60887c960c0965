/*
 * The sum, modulo 2^64, of each 32-bit word times a weight. The weights are cubes modulo 2^32 of
 * the odd numbers from 3, so they are odd, all different, and never 1.
 *
 * An odd weight keeps the lowest bit of a word's change in its place. So changes to two words, or
 * to one and the stored sum, can cancel only if they start at the same bit of each. No burst of 32
 * bits holds the same bit of two words, in either byte order. Two lone flips of one bit b change
 * the sum by 2^b times the sum or difference of two weights (the stored sum's is 1), which is not 0
 * and is under 2^64.
 *
 * The cube is for parts that change places, which with evenly spaced weights would pass whenever
 * their words have the same sum.
 */
#include "ecl_checksum.h"

#include <string.h>

uint64_t ecl_checksum(const uint8_t *bytes, size_t size, uint32_t place)
{
    uint64_t sum = UINT64_MAX;
    uint32_t odd = (2u * place) + 3u;

    /* Tested at its end, the loop takes a Cortex-M seven instructions for each word, not nine. */
    if (size > 0u) {
        const uint8_t *at = bytes;
        do {
            const uint32_t weight = odd * odd * odd;
            uint32_t word;
            (void)memcpy(&word, at, sizeof word);
            sum += (uint64_t)word * weight;
            odd += 2u;
            at = &at[sizeof word];
        } while (at != &bytes[size]);
    }
    return sum;
}
