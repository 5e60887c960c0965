/* The container that all uplink tables share: a header, then checksummed records of doubles. */
#ifndef ECL_TABLE_H
#define ECL_TABLE_H

#include "ecl.h"
#include "ecl_math.h"

#define ECL_TABLE_EPHEMERIS 1u
#define ECL_TABLE_GRAVITY 2u
#define ECL_TABLE_STATES 3u

#define ECL_EPHEMERIS_VALUES 96u
#define ECL_SHORTEST_RECORD 14400.0 /* s, of an ephemeris: one window of the sky */

/* Checks the header. */
ecl_status ecl_table_open_any(ecl_table table, ecl_open_table *open);

/* Checks the header, and that the table is of the given kind. */
ecl_status ecl_table_open(ecl_table table, uint32_t kind, ecl_open_table *open);

/* Checks one record, which must exist. Its values are then finite and below 2^40. */
ecl_status ecl_table_verify(const ecl_open_table *open, uint32_t index);

const uint8_t *ecl_table_record(const ecl_open_table *open, uint32_t index);

/* The time at which a record begins; for one past the last, at which the table ends. */
double ecl_record_start(const ecl_open_table *ephemeris, uint32_t index);

/* CRC-32 as in zlib and Ethernet, continued from `crc`, which is 0 at the start. */
uint32_t ecl_crc32(const uint8_t *bytes, size_t size, uint32_t crc);

uint32_t ecl_read_u32(const uint8_t *bytes);

double ecl_table_value(const uint8_t *record, uint32_t index);

#endif
