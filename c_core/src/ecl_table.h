/* The container that all uplink tables share: a header, then checksummed records of doubles. */
#ifndef ECL_TABLE_H
#define ECL_TABLE_H

#include "ecl.h"
#include "ecl_math.h"

#define ECL_EPHEMERIS_VALUES 96u
#define ECL_SHORTEST_RECORD 14400.0 /* s, of an ephemeris: one window of its cache */

/*
 * The comments that start with @ are contracts in ACSL, which scripts/prove checks. These are their
 * terms: `is_given` is all that is asked of a caller, and `is_open` is what a good header ensures.
 */
/*@ predicate is_given(ecl_table table) =
        table.bytes == \null || \valid_read(table.bytes + (0 .. table.size - 1));

    predicate is_moderate(double x) = \is_finite(x) && -0x1p40 < x < 0x1p40;

    logic integer record_bytes(ecl_open_table *open) = 8 * open->values_per_record + 8;

    predicate has_shape(ecl_open_table *open) =
        (open->kind == ECL_TABLE_EPHEMERIS && open->values_per_record == ECL_EPHEMERIS_VALUES) ||
        (open->kind == ECL_TABLE_STATES && open->values_per_record == 8) ||
        (open->kind == ECL_TABLE_GRAVITY && 2 <= open->degree <= ECL_MAX_DEGREE &&
         open->values_per_record == (open->degree + 1) * (open->degree + 2) - 6 <= 456);

    predicate is_open(ecl_open_table *open) =
        \valid_read(open) && has_shape(open) && 1 <= open->record_count <= 0x1000000 &&
        open->record_count * record_bytes(open) <= SIZE_MAX &&
        \valid_read(open->records + (0 .. open->record_count * record_bytes(open) - 1));

    predicate has_times(ecl_open_table *open) =
        is_moderate(open->parameter[0]) && is_moderate(open->parameter[1]) &&
        open->parameter[1] >= ECL_SHORTEST_RECORD;

    logic double start_at(double first, double length, integer index) =
        rounded(first + rounded(index * length));

    logic double start_of(ecl_open_table *open, integer index) =
        start_at(open->parameter[0], open->parameter[1], index); */

/* Checks the header. */
ecl_status ecl_table_open_any(ecl_table table, ecl_open_table *open);

/* Checks the header, and that the table is of the given kind. */
ecl_status ecl_table_open(ecl_table table, uint32_t kind, ecl_open_table *open);

/* Checks one record, which must exist. Its values are then finite and below 2^40. */
ecl_status ecl_table_verify(const ecl_open_table *open, uint32_t index);

const uint8_t *ecl_table_record(const ecl_open_table *open, uint32_t index);

/* The time at which a record begins; for one past the last, at which the table ends. */
double ecl_record_start(const ecl_open_table *ephemeris, uint32_t index);

uint32_t ecl_read_u32(const uint8_t *bytes);

double ecl_table_value(const uint8_t *record, uint32_t index);

#endif
