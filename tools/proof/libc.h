/*
 * All that WP assumes of the C library. It is read before each source file.
 *
 * WP keeps each type in a memory of its own, so it cannot follow a pointer to void. Each use of
 * memcpy or memset is therefore given a contract for its own types. Any other use stays a call of
 * the real function, which has no contract here, and fails the proof.
 */

/* These guards keep out Frama-C's own <math.h> and <string.h>, and so their contracts. */
#define __FC_MATH
#define __FC_STRING_H_

#include <stddef.h>
#include <stdint.h>

#include "ecl.h"

/* In IEEE 754, an exponent field of at most 1023 + 39 is that of a finite number below 2^40. */
/*@ predicate has_small_exponent(integer bits) = \exists uint32_t low, high;
        bits == (low | (uint64_t)(high << 32)) && ((high >> 20) & 0x7FF) <= 1023 + 39; */

/*@ requires \valid(to) && \valid_read(from) && size == sizeof(double) == sizeof(uint64_t);
    assigns *to;
    ensures has_small_exponent(\old(*from)) ==> \is_finite(*to) && -0x1p40 < *to < 0x1p40; */
void memcpy_to_double(double *to, const uint64_t *from, size_t size);

/*@ requires \valid(to) && \valid_read(from) && size == sizeof(double) == sizeof(uint64_t);
    assigns *to; */
void memcpy_from_double(uint64_t *to, const double *from, size_t size);

/*@ requires \valid(cache) && byte == 0 && size == sizeof(ecl_ephemeris_cache);
    assigns *cache;
    ensures cache->may_fall_back == 0 && cache->points_read == 0; */
void memset_cache(ecl_ephemeris_cache *cache, int byte, size_t size);

/*@ requires size % sizeof(double[3]) == 0;
    requires \valid(vectors + (0 .. size / sizeof(double[3]) - 1));
    assigns vectors[0][0 .. size / sizeof(double) - 1]; */
void memset_vectors(double (*vectors)[3], int byte, size_t size);

/* It may return anything. It may also set errno, which the core never reads. */
/*@ assigns \nothing; */
double sqrt(double x);

/* Not of the library: no call can meet this contract, so the proof shows that there is none. */
/*@ requires \false;
    assigns \nothing; */
void ecl_series_at(double time, double value[ECL_EPHEMERIS_GROUPS][3]);

void *memcpy(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);

#define POINTS_TO(pointer, type) __builtin_types_compatible_p(__typeof__(*(pointer)), type)

#define memcpy(to, from, size)                                                                     \
    (POINTS_TO(to, double) && POINTS_TO(from, uint64_t)                                            \
         ? memcpy_to_double((double *)(to), (const uint64_t *)(from), size)                        \
     : POINTS_TO(to, uint64_t) && POINTS_TO(from, double)                                          \
         ? memcpy_from_double((uint64_t *)(to), (const double *)(from), size)                      \
         : (void)memcpy(to, from, size))

#define memset(to, byte, size)                                                                     \
    (POINTS_TO(to, ecl_ephemeris_cache) ? memset_cache((ecl_ephemeris_cache *)(to), byte, size)    \
     : POINTS_TO(to, double[3]) ? memset_vectors((double(*)[3])(to), byte, size)                   \
                                : (void)memset(to, byte, size))
