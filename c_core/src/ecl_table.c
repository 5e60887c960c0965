/* The layout is given in docs/flying/tables.md. */
#include "ecl_table.h"

#define MAGIC 0x544C4345u /* "ECLT" */
#define VERSION 1u

/* Where the header's fields are. The first word and the last each hold two of 16 bits. */
#define VERSION_AND_KIND_AT 4u
#define RECORD_COUNT_AT 8u
#define VALUE_COUNT_AT 12u
#define PARAMETERS_AT 16u
#define BODY_AND_DEGREE_AT 32u

#define HEADER_SIZE 40u
#define TRAILER_SIZE 8u
#define CRC_SIZE 4u
#define STATE_VALUES 8u
#define MAX_RECORDS 16777216u
#define MAX_BIASED_EXPONENT (1023u + 39u) /* of a double under 2^40 */

/*@ logic integer u32_at(uint8_t *bytes) = bytes[0] | (uint32_t)(bytes[1] << 8) |
        (uint32_t)(bytes[2] << 16) | (uint32_t)(bytes[3] << 24);

    predicate has_moderate_exponent(uint8_t *values, integer index) =
        ((u32_at(values + 8 * index + 4) >> 20) & 0x7FF) <= MAX_BIASED_EXPONENT; */

/*@ requires \valid_read(bytes + (0 .. 3));
    assigns \nothing;
    ensures \result == u32_at(bytes); */
uint32_t ecl_read_u32(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] | ((uint32_t)bytes[1] << 8u) | ((uint32_t)bytes[2] << 16u) |
           ((uint32_t)bytes[3] << 24u);
}

/*@ requires index < 512 && \valid_read(record + (0 .. 8 * index + 7));
    assigns \nothing;
    ensures has_moderate_exponent(record, index) ==> is_moderate(\result); */
double ecl_table_value(const uint8_t *record, uint32_t index)
{
    const uint8_t *bytes = &record[(size_t)index * 8u];
    const uint64_t bits =
        (uint64_t)ecl_read_u32(bytes) | ((uint64_t)ecl_read_u32(&bytes[4]) << 32u);
    double value;
    (void)memcpy(&value, &bits, sizeof value);
    return value;
}

/* Four bits at a time. */
/*@ requires \valid_read(bytes + (0 .. size - 1));
    assigns \nothing; */
uint32_t ecl_crc32(const uint8_t *bytes, size_t size, uint32_t crc)
{
    static const uint32_t remainder_of[16] = {0x00000000u, 0x1DB71064u, 0x3B6E20C8u, 0x26D930ACu,
                                              0x76DC4190u, 0x6B6B51F4u, 0x4DB26158u, 0x5005713Cu,
                                              0xEDB88320u, 0xF00F9344u, 0xD6D6A3E8u, 0xCB61B38Cu,
                                              0x9B64C2B0u, 0x86D3D2D4u, 0xA00AE278u, 0xBDBDF21Cu};
    uint32_t sum = ~crc;

    /*@ loop invariant at <= size;
        loop assigns at, sum;
        loop variant size - at; */
    for (size_t at = 0u; at < size; at++) {
        sum ^= bytes[at];
        sum = (sum >> 4u) ^ remainder_of[sum & 15u];
        sum = (sum >> 4u) ^ remainder_of[sum & 15u];
    }
    return ~sum;
}

/* Looks at the exponents alone, which also rules out infinities and NaNs. */
/*@ requires count <= 512 && \valid_read(values + (0 .. 8 * count - 1));
    assigns \nothing;
    ensures \result ==> \forall integer j; 0 <= j < count ==> has_moderate_exponent(values, j); */
static bool all_moderate(const uint8_t *values, uint32_t count)
{
    /*@ loop invariant k <= count;
        loop invariant \forall integer j; 0 <= j < k ==> has_moderate_exponent(values, j);
        loop assigns k;
        loop variant count - k; */
    for (size_t k = 0u; k < count; k++) {
        if (((ecl_read_u32(&values[(8u * k) + 4u]) >> 20u) & 0x7FFu) > MAX_BIASED_EXPONENT) {
            return false;
        }
    }
    return true;
}

/*@ requires \valid_read(open) && has_shape(open);
    assigns \nothing;
    ensures \result == record_bytes(open); */
static size_t record_size(const ecl_open_table *open)
{
    return (8u * (size_t)open->values_per_record) + TRAILER_SIZE;
}

/*@ requires \valid_read(open);
    assigns \nothing;
    ensures \result ==> has_shape(open); */
static bool has_shape_of_kind(const ecl_open_table *open)
{
    const uint32_t degree = open->degree;

    if (open->kind == ECL_TABLE_EPHEMERIS) {
        return open->values_per_record == ECL_EPHEMERIS_VALUES;
    }
    if (open->kind == ECL_TABLE_GRAVITY) {
        return (degree >= 2u) && (degree <= ECL_MAX_DEGREE) && (open->record_count == 1u) &&
               (open->values_per_record == (((degree + 1u) * (degree + 2u)) - 6u));
    }
    return (open->kind == ECL_TABLE_STATES) && (open->values_per_record == STATE_VALUES);
}

/*@ requires is_given(table) && \valid(open);
    assigns *open;
    ensures \result == ECL_OK ==> is_open(open);
    ensures \result == ECL_OK && open->kind == ECL_TABLE_EPHEMERIS ==> has_times(open);
    ensures \result == ECL_OK && open->kind != ECL_TABLE_EPHEMERIS ==> open->body < ECL_BODIES; */
ecl_status ecl_table_open_any(ecl_table table, ecl_open_table *open)
{
    const uint8_t *header = table.bytes;

    if ((header == NULL) || (table.size < HEADER_SIZE) || (ecl_read_u32(header) != MAGIC)) {
        return ECL_ERROR_TABLE_FORMAT;
    }
    const uint32_t version_and_kind = ecl_read_u32(&header[VERSION_AND_KIND_AT]);
    const uint32_t body_and_degree = ecl_read_u32(&header[BODY_AND_DEGREE_AT]);
    if ((version_and_kind & 0xFFFFu) != VERSION) {
        return ECL_ERROR_TABLE_VERSION;
    }
    open->header_crc = ecl_read_u32(&header[HEADER_SIZE - CRC_SIZE]);
    if (ecl_crc32(header, HEADER_SIZE - CRC_SIZE, 0u) != open->header_crc) {
        return ECL_ERROR_TABLE_CHECKSUM;
    }
    open->records = &header[HEADER_SIZE];
    open->kind = version_and_kind >> 16u;
    open->record_count = ecl_read_u32(&header[RECORD_COUNT_AT]);
    open->values_per_record = ecl_read_u32(&header[VALUE_COUNT_AT]);
    open->body = body_and_degree & 0xFFFFu;
    open->degree = body_and_degree >> 16u;
    if (!has_shape_of_kind(open) || (open->record_count == 0u) ||
        (open->record_count > MAX_RECORDS) ||
        (((uint64_t)open->record_count * record_size(open)) != (table.size - HEADER_SIZE))) {
        return ECL_ERROR_TABLE_FORMAT;
    }
    /*@ assert has_shape(open) && 8 <= record_bytes(open) <= 4096; */
    /*@ assert 0 <= open->record_count * record_bytes(open) <= 4096 * MAX_RECORDS; */
    /*@ assert open->record_count * record_bytes(open) == table.size - HEADER_SIZE; */
    if (!all_moderate(&header[PARAMETERS_AT], 2u)) {
        return ECL_ERROR_TABLE_CONTENT;
    }
    open->parameter[0] = ecl_table_value(&header[PARAMETERS_AT], 0u);
    open->parameter[1] = ecl_table_value(&header[PARAMETERS_AT], 1u);
    const bool is_possible = (open->kind == ECL_TABLE_EPHEMERIS)
                                 ? (open->parameter[1] >= ECL_SHORTEST_RECORD)
                                 : (open->body < ECL_BODIES);
    return is_possible ? ECL_OK : ECL_ERROR_TABLE_CONTENT;
}

/*@ requires is_given(table) && \valid(open);
    assigns *open;
    ensures \result == ECL_OK ==> is_open(open) && open->kind == kind; */
ecl_status ecl_table_open(ecl_table table, uint32_t kind, ecl_open_table *open)
{
    const ecl_status status = ecl_table_open_any(table, open);
    return ((status == ECL_OK) && (open->kind != kind)) ? ECL_ERROR_TABLE_FORMAT : status;
}

/*@ requires is_open(open) && index < open->record_count;
    assigns \nothing;
    ensures \valid_read(\result + (0 .. record_bytes(open) - 1)); */
const uint8_t *ecl_table_record(const ecl_open_table *open, uint32_t index)
{
    return &open->records[index * record_size(open)];
}

/*@ requires \valid_read(ephemeris) && has_times(ephemeris);
    assigns \nothing;
    ensures \is_finite(\result) && \result == start_of(ephemeris, index);
    ensures index <= ephemeris->record_count <= MAX_RECORDS ==>
        ephemeris->parameter[0] <= \result <= start_of(ephemeris, ephemeris->record_count);
    ensures index <= MAX_RECORDS ==> \result <= 0x1p27 * ephemeris->parameter[1]; */
double ecl_record_start(const ecl_open_table *ephemeris, uint32_t index)
{
    /* Rounding keeps numbers in order, so the records start in order. */
    /*@ assert \let length = ephemeris->parameter[1]; \let count = ephemeris->record_count;
        0 <= index * length <= 0x1p72 && 0 <= count * length <= 0x1p72 &&
        (index <= count ==> index * length <= count * length) &&
        (index <= MAX_RECORDS ==> index * length <= MAX_RECORDS * length); */
    /*@ assert \let length = ephemeris->parameter[1]; \let count = ephemeris->record_count;
        index <= count ==> 0 <= rounded(index * length) <= rounded(count * length) <= 0x1p73; */
    /*@ assert rounded(ephemeris->parameter[0]) == ephemeris->parameter[0]; */
    /*@ assert index <= ephemeris->record_count ==> ephemeris->parameter[0] <=
        start_of(ephemeris, index) <= start_of(ephemeris, ephemeris->record_count); */
    return ephemeris->parameter[0] + ((double)index * ephemeris->parameter[1]);
}

/*@ requires is_open(open) && index < open->record_count;
    assigns \nothing; */
ecl_status ecl_table_verify(const ecl_open_table *open, uint32_t index)
{
    const uint8_t *record = ecl_table_record(open, index);
    const size_t size = record_size(open);

    /* The index and the header's CRC tie a record to its place in this very table. */
    if ((ecl_read_u32(&record[size - TRAILER_SIZE]) != index) ||
        (ecl_read_u32(&record[size - CRC_SIZE]) !=
         ecl_crc32(record, size - CRC_SIZE, open->header_crc))) {
        return ECL_ERROR_TABLE_CHECKSUM;
    }
    return all_moderate(record, open->values_per_record) ? ECL_OK : ECL_ERROR_TABLE_CONTENT;
}

/*@ requires \valid_read(record + (0 .. 8 * STATE_VALUES - 1)) && \valid(sample);
    assigns *sample; */
static void decode_sample(const uint8_t *record, ecl_sample *sample)
{
    sample->state.time = ecl_table_value(record, 0u);
    /*@ loop invariant axis <= 3;
        loop assigns axis, sample->state.position[0 .. 2], sample->state.velocity[0 .. 2];
        loop variant 3 - axis; */
    for (uint32_t axis = 0u; axis < 3u; axis++) {
        sample->state.position[axis] = ecl_table_value(record, 1u + axis);
        sample->state.velocity[axis] = ecl_table_value(record, 4u + axis);
    }
    sample->starts_segment = ecl_table_value(record, 7u) > 0.0;
}

/*@ requires is_given(table);
    requires samples == \null || \valid(samples + (0 .. capacity - 1));
    requires remaining == \null || \valid(remaining);
    assigns samples[0 .. capacity - 1], *remaining; */
ecl_status ecl_read_samples(ecl_table table, ecl_body centre, uint32_t first, ecl_sample *samples,
                            uint32_t capacity, uint32_t *remaining)
{
    ecl_open_table open;
    ecl_status status;

    if ((samples == NULL) || (remaining == NULL)) {
        return ECL_ERROR_ARGUMENT;
    }
    *remaining = 0u;
    status = ecl_table_open(table, ECL_TABLE_STATES, &open);
    if (status != ECL_OK) {
        return status;
    }
    if (open.body != (uint32_t)centre) {
        return ECL_ERROR_TABLE_CONTENT;
    }
    const uint32_t count = (first < open.record_count) ? (open.record_count - first) : 0u;
    /*@ loop invariant k <= count;
        loop assigns k, status, samples[0 .. capacity - 1];
        loop variant count - k; */
    for (uint32_t k = 0u; (k < count) && (k < capacity); k++) {
        status = ecl_table_verify(&open, first + k);
        if (status != ECL_OK) {
            return status;
        }
        decode_sample(ecl_table_record(&open, first + k), &samples[k]);
    }
    *remaining = count;
    return ECL_OK;
}
