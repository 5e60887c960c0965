/* A table on its own, read by the same code that a prediction reads it with. */
#include "ecl.h"
#include "ecl_ephemeris_cache.h"
#include "ecl_gravity.h"
#include "ecl_table.h"

/*@ requires is_given(table);
    assigns \nothing; */
ecl_status ecl_check_table(ecl_table table)
{
    ecl_open_table open;
    ecl_status status = ecl_table_open_any(table, &open);

    /*@ loop invariant status == ECL_OK ==> \at(status, LoopEntry) == ECL_OK;
        loop assigns index, status;
        loop variant open.record_count - index; */
    for (uint32_t index = 0u; (status == ECL_OK) && (index < open.record_count); index++) {
        status = ecl_table_verify(&open, index);
        if ((status == ECL_OK) && (open.kind == ECL_TABLE_EPHEMERIS)) {
            status = ecl_check_ephemeris_record(&open, index);
        }
    }
    if ((status == ECL_OK) && (open.kind == ECL_TABLE_GRAVITY) && !ecl_is_possible_field(&open)) {
        status = ECL_ERROR_TABLE_CONTENT;
    }
    return status;
}

/*@ requires is_given(table) && (header == \null || \valid(header));
    assigns *header; */
ecl_status ecl_read_table_header(ecl_table table, ecl_table_header *header)
{
    ecl_open_table open;

    if (header == NULL) {
        return ECL_ERROR_ARGUMENT;
    }
    const ecl_status status = ecl_table_open_any(table, &open);
    if (status != ECL_OK) {
        return status;
    }
    ecl_table_header found = {open.kind, open.header_crc, ECL_EARTH, 0.0, 0.0};
    if (open.kind == ECL_TABLE_EPHEMERIS) {
        found.start = ecl_record_start(&open, 0u);
        found.end = ecl_record_start(&open, open.record_count);
    } else {
        found.body = (ecl_body)open.body;
    }
    *header = found;
    return ECL_OK;
}
